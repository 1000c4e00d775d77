//! Adds up rows of 8-bit samples as they are looked up, which saves storing their light.

use super::Layout;
use crate::run::{Simd, prefetch, vectorised};

/// Several rows are read in turns, in short pieces, which the processor does not foresee.
pub(super) const READ_AHEAD: usize = 128 << 10;

/// `weights[i]` times the light of `rows[i]`, to be added in order to `sums`, or to nothing if `is_first`.
pub(crate) struct RowSums<'a> {
    pub rows: &'a [&'a [u8]],
    pub weights: &'a [f32],
    pub is_first: bool,
    /// As many values as a row has samples, rounded up to a multiple of [`Self::BLOCK`].
    pub sums: &'a mut [f32],
    /// The last row's weight in other sums, which it begins.
    pub next: Option<(f32, &'a mut [f32])>,
}

impl RowSums<'_> {
    pub const MOST_ROWS: usize = 6;
    pub const BLOCK: usize = 64;

    /// Has `kernel` do the rows' whole blocks, and then a padded copy of what is left.
    pub(super) fn in_blocks(self, kernel: impl Fn(RowSums)) {
        let Self { rows, weights, is_first, sums, next } = self;
        let whole = rows[0].len() / Self::BLOCK * Self::BLOCK;
        let (sums, last_sums) = sums.split_at_mut(whole);
        let (next, last_next) = next
            .map(|(weight, sums)| (weight, sums.split_at_mut(whole)))
            .map(|(weight, (sums, last))| ((weight, sums), (weight, last)))
            .unzip();
        kernel(RowSums { rows, weights, is_first, sums, next });
        let mut rests = [[0; Self::BLOCK]; Self::MOST_ROWS];
        for (rest, row) in rests.iter_mut().zip(&rows[..weights.len()]) {
            rest[..row.len() - whole].copy_from_slice(&row[whole..]);
        }
        let rows = &rests.each_ref().map(|rest| &rest[..]);
        kernel(RowSums { rows, weights, is_first, sums: last_sums, next: last_next });
    }
}

/// As many samples as leave their sums in registers.
const PIECE: usize = 32;

vectorised! {
    /// For pixels whose samples are all colours, in standard order.
    pub(super) fn add_colors(simd: Simd, table: &[f32; 256], job: RowSums) {
        add_pieces(job, #[inline(always)] |bytes, light| {
            // Loads are the limit, so four samples come from one.
            for (light, &four) in light.as_chunks_mut().0.iter_mut().zip(bytes.as_chunks().0) {
                let value = |shift: u32| table[(u32::from_le_bytes(four) >> shift & 255) as usize];
                *light = [value(0), value(8), value(16), value(24)];
            }
        });
    }
}

vectorised! {
    /// For three colours and straight alpha, in any order.
    pub(super) fn add_colors_with_alpha(simd: Simd, table: &[f32; 256], layout: Layout, job: RowSums) {
        let [red, green, blue, alpha] = std::array::from_fn(|channel| 8 * (layout.positions()[channel] as u32 & 3));
        add_pieces(job, #[inline(always)] |bytes, light| {
            for (light, &pixel) in light.as_chunks_mut::<4>().0.iter_mut().zip(bytes.as_chunks().0) {
                let sample = |shift: u32| (u32::from_le_bytes(pixel) >> shift & 255) as usize;
                let colors = [table[sample(red)], table[sample(green)], table[sample(blue)], 1.0];
                let weights = ALPHAS[sample(alpha)];
                *light = std::array::from_fn(|channel| colors[channel] * weights[channel]);
            }
        });
    }
}

/// Every alpha byte's value, once for each channel, so that one instruction weights a pixel.
static ALPHAS: [[f32; 4]; 256] = {
    let (mut alphas, mut byte) = ([[0.0; 4]; 256], 0);
    while byte < 256 {
        alphas[byte] = [(byte as f32 * (1.0 / 255.0)).min(1.0); 4];
        byte += 1;
    }
    alphas
};

#[inline(always)]
fn add_pieces(job: RowSums, look_up: impl Fn(&[u8; PIECE], &mut [f32; PIECE])) {
    let RowSums { rows, weights, is_first, sums, mut next } = job;
    for (piece, sums) in sums.as_chunks_mut::<PIECE>().0.iter_mut().enumerate() {
        let mut totals = if is_first { [-0.0; PIECE] } else { *sums };
        let mut light = totals;
        for (row, &weight) in rows.iter().zip(weights) {
            let bytes = &row.as_chunks::<PIECE>().0[piece];
            prefetch(bytes.as_ptr().wrapping_add(READ_AHEAD));
            look_up(bytes, &mut light);
            totals.iter_mut().zip(&light).for_each(|(total, light)| *total += light * weight);
        }
        *sums = totals;
        if let Some((weight, sums)) = &mut next {
            let sums = &mut sums.as_chunks_mut::<PIECE>().0[piece];
            sums.iter_mut().zip(&light).for_each(|(sum, light)| *sum = light * *weight);
        }
    }
}

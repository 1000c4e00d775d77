//! Runs a formula over the 3x3 surroundings of every pixel, a vector of pixels at a time.

use super::rounded;
use crate::error::Result;
use crate::pixels::Plane;
use crate::run::Run;

const REACH: usize = 1;
const SIDE: usize = 2 * REACH + 1;
const BLOCK: usize = 16;

#[derive(Clone, Copy)]
pub(super) struct Around<'a> {
    rows: &'a [&'a [f32; BLOCK + 2 * REACH]; SIDE],
    lane: usize,
}

impl Around<'_> {
    #[inline(always)]
    pub fn get(self, right: isize, down: isize) -> f32 {
        self.rows[REACH.wrapping_add_signed(down)][(self.lane + REACH).wrapping_add_signed(right)]
    }
}

/// Replaces each value of `out` by `formula` of the surroundings in `plane` and of that value.
pub(super) fn map_windows(
    run: Run,
    plane: &Plane<u16>,
    out: &mut Plane<u16>,
    formula: impl Fn(Around, f32) -> f32,
) -> Result<()> {
    let (width, height) = (plane.width(), plane.height());
    let padded = width.next_multiple_of(BLOCK);
    let stride = padded + 2 * REACH;
    let (mut ring, mut results) = (run.buffer::<f32>(SIDE * stride)?, run.buffer::<u16>(padded)?);
    run.simd.vectorise(
        #[inline(always)]
        || {
            for incoming in 0..height + 2 * REACH {
                let (from, to) = (
                    plane.row(incoming.saturating_sub(REACH).min(height - 1)),
                    &mut ring[incoming % SIDE * stride..][..stride],
                );
                to[REACH..].iter_mut().zip(from).for_each(|(to, &value)| *to = value.into());
                to[..REACH].fill(from[0].into());
                to[REACH + width..].fill(from[width - 1].into());
                let Some(y) = incoming.checked_sub(2 * REACH) else { continue };
                let lines: [&[f32]; SIDE] =
                    std::array::from_fn(|row| &ring[(y + row) % SIDE * stride..][..stride]);
                results[..width].copy_from_slice(out.row(y));
                for (block, values) in results.as_chunks_mut::<BLOCK>().0.iter_mut().enumerate() {
                    let piece =
                        |row: usize| lines[row][block * BLOCK..].first_chunk().expect("the rows are padded");
                    let rows = [piece(0), piece(1), piece(2)];
                    let mut computed = *values;
                    for (lane, value) in computed.iter_mut().enumerate() {
                        *value = rounded(formula(Around { rows: &rows, lane }, f32::from(*value)));
                    }
                    *values = computed;
                }
                out.row_mut(y).copy_from_slice(&results[..width]);
                run.report(0.0)?;
            }
            Ok(())
        },
    )
}

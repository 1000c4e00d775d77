//! The energies that depend on a few pixels around each one, a row at a time.
//!
//! They are cheap enough for the search to compute every row as it comes to it, and to store none. This file has
//! their portable form; `vector` gives the same bits.

#[allow(unsafe_code)]
mod vector;

pub(in crate::carve) use vector::{Block, Sink};

use crate::carve::options::Energy;
use crate::run::Simd;
use crate::run::lanes::with_lanes;

/// Energies and costs are computed in blocks of this many pixels: one, two or four vectors.
pub(in crate::carve) const BLOCK: usize = 32;

/// How far the largest window reaches from its centre.
pub(in crate::carve) const REACH: usize = 2;

/// The rows of one guide from `REACH` above a row to `REACH` below it, with the image's edges repeated.
/// Each starts `REACH` before the first pixel, and goes on as far past the last block.
pub(in crate::carve) type WindowRows<'a> = [&'a [u16]; 2 * REACH + 1];

/// Where in the image the pixels to compute lie.
#[derive(Clone, Copy)]
pub(in crate::carve) struct Place {
    pub is_last_row: bool,
    /// The image's last column, counted from the first pixel to compute.
    pub last_column: usize,
    /// How far ahead of a row's values to prefetch.
    pub prefetch_distance: usize,
}

/// An energy with a small window.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::carve) struct Local(Energy);

impl Local {
    /// Forward energy has no value for a pixel alone, and gets the L1 gradient.
    pub fn of(energy: Energy) -> Option<Self> {
        (!matches!(energy, Energy::Entropy | Energy::Hog | Energy::Saliency)).then_some(Self(energy))
    }

    /// Which of a field's guides it looks at.
    pub fn guides(self) -> std::ops::Range<usize> {
        if self.0 == Energy::Neighbours { 1..4 } else { 0..1 }
    }

    /// Fills `out`, of whole blocks, from the rows of each of its guides.
    pub fn compute(self, simd: Simd, guides: &[WindowRows], place: Place, out: &mut [u16]) {
        let out = out.as_chunks_mut::<BLOCK>().0;
        with_lanes!(
            simd.without_avx512(),
            |lanes| self.compute_into(lanes, guides, place, out.len(), out),
            self.compute_portably(guides, place, out.as_flattened_mut())
        )
    }

    fn compute_portably(self, guides: &[WindowRows], place: Place, out: &mut [u16]) {
        let luma = &guides[0];
        match self.0 {
            Energy::Gradient => each_pixel(luma, out, |at, _| length(at.across(), at.down(), 1.0)),
            Energy::Roberts => each_pixel(luma, out, |at, _| {
                length(at.difference((0, 0), (1, 1)), at.difference((1, 0), (0, 1)), 1.0)
            }),
            Energy::Prewitt => each_pixel(luma, out, |at, _| at.smoothed_gradient(1)),
            Energy::Sobel => each_pixel(luma, out, |at, _| at.smoothed_gradient(2)),
            Energy::Laplacian => each_pixel(luma, out, |at, _| at.distance_from_centre(at.ring(1, 0))),
            // The rings have the weights 2, 1 and 1, and the centre -16; all over 4. Means keep that in 16 bits.
            Energy::Log => each_pixel(luma, out, |at, _| {
                at.distance_from_centre(mean(at.ring(1, 0), mean(at.ring(1, 1), at.ring(2, 0))))
            }),
            Energy::Neighbours => {
                out.fill(0);
                for color in guides {
                    each_pixel(color, out, |at, sum| sum.wrapping_add(at.neighbours(place.is_last_row)));
                }
                if let Some(last) = out.get_mut(place.last_column) {
                    *last = neighbours_of_last_column(guides, place);
                }
            }
            _ => each_pixel(luma, out, |at, _| {
                at.across().unsigned_abs().wrapping_add(at.down().unsigned_abs())
            }),
        }
    }
}

/// Replaces each value of `out` by `energy(window, value)`.
#[inline(always)]
fn each_pixel(rows: &WindowRows, out: &mut [u16], energy: impl Fn(Window, u16) -> u16) {
    for (index, block) in out.as_chunks_mut::<BLOCK>().0.iter_mut().enumerate() {
        let rows = rows.map(|row| row[index * BLOCK..].first_chunk().expect("the rows are padded"));
        *block = std::array::from_fn(|x| energy(Window { rows: &rows, x }, block[x]));
    }
}

/// The surroundings of a pixel. Guides have under 14 bits, so a sum of four fits in 16.
#[derive(Clone, Copy)]
struct Window<'a> {
    rows: &'a [&'a [u16; BLOCK + 2 * REACH]; 2 * REACH + 1],
    x: usize,
}

// The padding past a row's end holds any values, so all sums here wrap.
impl Window<'_> {
    #[inline(always)]
    fn get(self, (right, down): (isize, isize)) -> u16 {
        self.rows[REACH.wrapping_add_signed(down)][self.x + REACH.wrapping_add_signed(right)]
    }

    #[inline(always)]
    fn difference(self, first: (isize, isize), second: (isize, isize)) -> i16 {
        self.get(first).wrapping_sub(self.get(second)) as i16
    }

    #[inline(always)]
    fn across(self) -> i16 {
        self.difference((1, 0), (-1, 0))
    }

    #[inline(always)]
    fn down(self) -> i16 {
        self.difference((0, 1), (0, -1))
    }

    /// The sum of a pixel and its three images under quarter turns about the centre.
    #[inline(always)]
    fn ring(self, x: isize, y: isize) -> u16 {
        [(x, y), (-x, -y), (-y, x), (y, -x)].into_iter().fold(0, |sum, at| self.get(at).wrapping_add(sum))
    }

    /// How far a sum of four pixels is from four times the centre.
    #[inline(always)]
    fn distance_from_centre(self, sum: u16) -> u16 {
        sum.abs_diff(self.get((0, 0)).wrapping_mul(4))
    }

    /// Prewitt's operator, whose middle weight is 1, or Sobel's, whose is 2. It is divided by the sum of its weights,
    /// so that an edge costs its height. Only an edge from black to far above white can saturate.
    #[inline(always)]
    fn smoothed_gradient(self, middle_weight: i16) -> u16 {
        let (falling, rising) = (self.difference((1, 1), (-1, -1)), self.difference((1, -1), (-1, 1)));
        let x = falling.wrapping_add(rising).saturating_add(self.across().wrapping_mul(middle_weight));
        let y = falling.wrapping_sub(rising).saturating_add(self.down().wrapping_mul(middle_weight));
        length(x, y, 1.0 / f32::from(middle_weight + 2))
    }

    /// The mean of the differences to the right and lower neighbours. The last row has only the first.
    #[inline(always)]
    fn neighbours(self, is_last_row: bool) -> u16 {
        let right = self.difference((1, 0), (0, 0)).unsigned_abs();
        right.wrapping_add(self.difference((0, 1), (0, 0)).unsigned_abs()) >> u16::from(!is_last_row)
    }
}

/// The last column has only a lower neighbour, so its differences are not halved.
#[inline(always)]
fn neighbours_of_last_column(colors: &[WindowRows], place: Place) -> u16 {
    let x = REACH + place.last_column;
    colors.iter().map(|rows| rows[REACH][x].abs_diff(rows[REACH + 1][x])).sum()
}

/// Rounded up.
#[inline(always)]
fn mean(first: u16, second: u16) -> u16 {
    (u32::from(first) + u32::from(second)).div_ceil(2) as u16
}

/// The rounded length of a gradient, times `scale`.
#[inline(always)]
fn length(x: i16, y: i16, scale: f32) -> u16 {
    let (x, y) = (i32::from(x), i32::from(y));
    // Adding 2^23 leaves the rounded value in the low bits. Unlike a cast, it vectorises well.
    (((x * x).wrapping_add(y * y) as f32).sqrt() * scale + 8_388_608.0).to_bits() as u16
}

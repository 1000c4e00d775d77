//! The energies that depend on a few pixels around each one, a row at a time.
//!
//! They are cheap enough for the search to compute every row as it comes to it, and to store none.

use crate::carve::blocks::{Arithmetic, LANES, Portable, Strips, Values};
use crate::carve::options::Energy;
use crate::run::{Simd, prefetch};

/// How far the largest window reaches from its centre.
pub(in crate::carve) const REACH: usize = 2;

/// The rows of one guide from `REACH` above a row to `REACH` below it, with the image's edges repeated.
/// Each starts `REACH` before the first pixel, and goes on as far past the last block.
pub(in crate::carve) type Rows<'a> = [&'a [u16]; 2 * REACH + 1];

/// Where the pixels to compute lie.
#[derive(Clone, Copy)]
pub(in crate::carve) struct Place {
    pub is_last_row: bool,
    /// The image's last column, counted from the first pixel to compute.
    pub last_column: usize,
    /// The distance from a row's values to those that are worth fetching early.
    pub ahead: usize,
}

/// Takes a row's energy, block after block.
pub(in crate::carve) trait Sink<I: Arithmetic> {
    fn put(&mut self, isa: I, index: usize, energy: I::Block);
}

impl<I: Arithmetic> Sink<I> for &mut [Values] {
    #[inline(always)]
    fn put(&mut self, isa: I, index: usize, energy: I::Block) {
        isa.store(energy, &mut self[index]);
    }
}

/// An energy with a small window.
#[derive(Clone, Copy, PartialEq)]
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
    pub fn compute(self, simd: Simd, guides: &[Rows], place: Place, out: &mut [u16]) {
        let out = out.as_chunks_mut().0;
        #[cfg(target_arch = "x86_64")]
        if let Some(isa) = simd.avx2() {
            return isa.vectorise(
                #[inline(always)]
                || self.compute_into(isa, guides, place, out.len(), out),
            );
        }
        let _ = simd;
        self.compute_into(Portable, guides, place, out.len(), out)
    }

    /// Gives `sink` the first `len` blocks.
    #[inline(always)]
    pub fn compute_into<I: Arithmetic>(
        self,
        isa: I,
        guides: &[Rows],
        place: Place,
        len: usize,
        mut sink: impl Sink<I>,
    ) {
        macro_rules! each_block {
            (|$at:ident| $values:expr) => {{
                let rows = Strips::new(guides[0], len);
                for index in 0..len {
                    let $at = Window::new(isa, &rows, index, place);
                    sink.put(isa, index, $values);
                }
            }};
        }
        match self.0 {
            Energy::Gradient => each_block!(|at| isa.length(at.across(), at.down(), 1.0)),
            Energy::Roberts => {
                each_block!(|at| isa.length(
                    at.difference((0, 0), (1, 1)),
                    at.difference((1, 0), (0, 1)),
                    1.0
                ))
            }
            Energy::Prewitt => each_block!(|at| at.smoothed_gradient(at.across(), at.down(), 3.0)),
            Energy::Sobel => {
                each_block!(|at| at.smoothed_gradient(at.twice(at.across()), at.twice(at.down()), 4.0))
            }
            Energy::Laplacian => each_block!(|at| at.distance_from_centre(at.ring(1, 0))),
            // The rings have the weights 2, 1 and 1, and the centre -16; all over 4. Means keep that in 16 bits.
            Energy::Log => {
                each_block!(|at| at
                    .distance_from_centre(isa.mean(at.ring(1, 0), isa.mean(at.ring(1, 1), at.ring(2, 0)))))
            }
            Energy::Neighbours => neighbours(isa, guides, place, len, sink),
            _ => each_block!(|at| isa.add(isa.abs(at.across()), isa.abs(at.down()))),
        }
    }
}

type Surroundings<'a> = Strips<'a, { 2 * REACH + 1 }, { 2 * REACH }>;

/// The surroundings of a block of pixels. Guides have under 14 bits, so a sum of four fits in 16.
#[derive(Clone, Copy)]
struct Window<'a, I> {
    isa: I,
    rows: &'a Surroundings<'a>,
    index: usize,
}

impl<'a, I: Arithmetic> Window<'a, I> {
    #[inline(always)]
    fn new(isa: I, rows: &'a Surroundings<'a>, index: usize, place: Place) -> Self {
        prefetch(rows.get(REACH, index, 0).as_ptr().wrapping_add(place.ahead));
        Self { isa, rows, index }
    }

    #[inline(always)]
    fn get(self, (right, down): (isize, isize)) -> I::Block {
        self.isa.load(self.rows.get(
            REACH.wrapping_add_signed(down),
            self.index,
            REACH.wrapping_add_signed(right),
        ))
    }

    #[inline(always)]
    fn difference(self, first: (isize, isize), second: (isize, isize)) -> I::Block {
        self.isa.sub(self.get(first), self.get(second))
    }

    #[inline(always)]
    fn across(self) -> I::Block {
        self.difference((1, 0), (-1, 0))
    }

    #[inline(always)]
    fn down(self) -> I::Block {
        self.difference((0, 1), (0, -1))
    }

    #[inline(always)]
    fn twice(self, block: I::Block) -> I::Block {
        self.isa.add(block, block)
    }

    /// The sum of a pixel and its three images under quarter turns about the centre.
    #[inline(always)]
    fn ring(self, x: isize, y: isize) -> I::Block {
        let isa = self.isa;
        isa.add(isa.add(self.get((x, y)), self.get((-x, -y))), isa.add(self.get((-y, x)), self.get((y, -x))))
    }

    /// How far a sum of four pixels is from four times the centre.
    #[inline(always)]
    fn distance_from_centre(self, sum: I::Block) -> I::Block {
        let (isa, centre) = (self.isa, self.twice(self.twice(self.get((0, 0)))));
        isa.add(isa.saturating_sub(sum, centre), isa.saturating_sub(centre, sum))
    }

    /// Prewitt's or Sobel's operator, from its weighted middle differences and the sum of its weights, which
    /// makes an edge cost its height. Only an edge from black to far above white can saturate.
    #[inline(always)]
    fn smoothed_gradient(self, across: I::Block, down: I::Block, weights: f32) -> I::Block {
        let isa = self.isa;
        let (falling, rising) = (self.difference((1, 1), (-1, -1)), self.difference((1, -1), (-1, 1)));
        let x = isa.saturating_add_signed(isa.add(falling, rising), across);
        isa.length(x, isa.saturating_add_signed(isa.sub(falling, rising), down), 1.0 / weights)
    }

    /// The mean of the differences to the right and lower neighbours, or in the last row their sum.
    #[inline(always)]
    fn neighbours(self, is_last_row: bool) -> I::Block {
        let (isa, here) = (self.isa, self.get((0, 0)));
        let sum = isa.add(isa.contrast(self.get((1, 0)), here), isa.contrast(self.get((0, 1)), here));
        if is_last_row { sum } else { isa.halve(sum) }
    }
}

/// For each colour, the integer mean of the differences to the right and lower neighbours that exist.
#[inline(always)]
fn neighbours<I: Arithmetic>(isa: I, colors: &[Rows], place: Place, len: usize, mut sink: impl Sink<I>) {
    let (red, green, blue) =
        (Strips::new(colors[0], len), Strips::new(colors[1], len), Strips::new(colors[2], len));
    let last = place.last_column / LANES;
    macro_rules! sum_at {
        ($index:expr, $is_last_row:expr) => {{
            let red = Window::new(isa, &red, $index, place).neighbours($is_last_row);
            let green = Window::new(isa, &green, $index, place).neighbours($is_last_row);
            isa.add(isa.add(red, green), Window::new(isa, &blue, $index, place).neighbours($is_last_row))
        }};
    }
    let plain = if place.is_last_row { 0 } else { len.min(last) };
    for index in 0..plain {
        sink.put(isa, index, sum_at!(index, false));
    }
    for index in plain..len {
        let (mut values, at) = ([0; LANES], REACH + place.last_column);
        isa.store(sum_at!(index, place.is_last_row), &mut values);
        if index == last {
            values[place.last_column % LANES] =
                colors.iter().map(|rows| rows[REACH][at].abs_diff(rows[REACH + 1][at])).sum();
        }
        sink.put(isa, index, isa.load(&values));
    }
}

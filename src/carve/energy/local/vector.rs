//! The local energies on [`Lanes`]. Each function has a portable twin of its name, which says what it computes.

use super::{BLOCK, Local, Place, REACH, WindowRows, neighbours_of_last_column};
use crate::carve::options::Energy;
use crate::run::lanes::Lanes;
use crate::run::prefetch;
use crate::run::simd::in_register;

/// Takes a row's energy from left to right. `part` counts the vectors within a block.
pub(in crate::carve) trait Sink<L: Lanes> {
    fn put(&mut self, lanes: L, block: usize, part: usize, energy: L::Vector);
}

impl<L: Lanes> Sink<L> for &mut [[u16; BLOCK]] {
    #[inline(always)]
    fn put(&mut self, lanes: L, block: usize, part: usize, energy: L::Vector) {
        lanes.store(&mut self[block], part, energy);
    }
}

impl Local {
    /// Gives `sink` the first `blocks` blocks.
    #[inline(always)]
    pub fn compute_into<L: Lanes>(
        self,
        lanes: L,
        guides: &[WindowRows],
        place: Place,
        blocks: usize,
        mut sink: impl Sink<L>,
    ) {
        macro_rules! each_vector {
            (|$at:ident| $energy:expr) => {{
                let rows = CheckedRows::new(guides[0], blocks);
                for block in 0..blocks {
                    rows.prefetch(block, place);
                    for part in 0..BLOCK / L::WORDS {
                        let $at = Window { lanes, rows: &rows, block, part };
                        sink.put(lanes, block, part, $energy);
                    }
                }
            }};
        }
        match self.0 {
            Energy::Gradient => each_vector!(|at| length(lanes, at.across(), at.down(), 1.0)),
            Energy::Roberts => {
                each_vector!(|at| length(
                    lanes,
                    at.difference((0, 0), (1, 1)),
                    at.difference((1, 0), (0, 1)),
                    1.0
                ))
            }
            Energy::Prewitt => each_vector!(|at| at.smoothed_gradient(1)),
            Energy::Sobel => each_vector!(|at| at.smoothed_gradient(2)),
            Energy::Laplacian => each_vector!(|at| at.distance_from_centre(at.ring(1, 0))),
            Energy::Log => each_vector!(|at| {
                let outer_rings = lanes.mean_unsigned16(at.ring(1, 1), at.ring(2, 0));
                at.distance_from_centre(lanes.mean_unsigned16(at.ring(1, 0), outer_rings))
            }),
            Energy::Neighbours => neighbours(lanes, guides, place, blocks, sink),
            _ => each_vector!(|at| lanes.add16(lanes.abs16(at.across()), lanes.abs16(at.down()))),
        }
    }
}

/// Rows whose lengths were checked once, so that a loop over their blocks needs no further checks.
struct CheckedRows<'a> {
    rows: WindowRows<'a>,
    blocks: usize,
}

impl<'a> CheckedRows<'a> {
    #[inline(always)]
    fn new(rows: WindowRows<'a>, blocks: usize) -> Self {
        assert!(
            rows.iter().all(|row| row.len().checked_sub(2 * REACH).is_some_and(|len| len / BLOCK >= blocks))
        );
        Self { rows, blocks }
    }

    /// Where a block of a row starts, with its `REACH` values on the left.
    #[inline(always)]
    fn start(&self, row: usize, block: usize) -> *const u16 {
        in_register(self.rows[row].as_ptr().wrapping_add(block * BLOCK))
    }

    /// The vector at `offset` from the start of a block.
    #[inline(always)]
    fn load<L: Lanes>(&self, row: usize, block: usize, offset: usize) -> L::Vector {
        assert!(block < self.blocks && offset + L::WORDS <= BLOCK + 2 * REACH);
        // SAFETY: `new` has checked the length, and any bytes are a valid vector.
        unsafe { self.start(row, block).add(offset).cast::<L::Vector>().read_unaligned() }
    }

    #[inline(always)]
    fn prefetch(&self, block: usize, place: Place) {
        prefetch(self.start(REACH, block).wrapping_add(place.prefetch_distance));
    }
}

/// The surroundings of a vector of pixels.
#[derive(Clone, Copy)]
struct Window<'a, L> {
    lanes: L,
    rows: &'a CheckedRows<'a>,
    block: usize,
    part: usize,
}

impl<L: Lanes> Window<'_, L> {
    #[inline(always)]
    fn get(self, (right, down): (isize, isize)) -> L::Vector {
        let offset = self.part * L::WORDS + REACH.wrapping_add_signed(right);
        self.rows.load::<L>(REACH.wrapping_add_signed(down), self.block, offset)
    }

    #[inline(always)]
    fn difference(self, first: (isize, isize), second: (isize, isize)) -> L::Vector {
        self.lanes.sub16(self.get(first), self.get(second))
    }

    #[inline(always)]
    fn across(self) -> L::Vector {
        self.difference((1, 0), (-1, 0))
    }

    #[inline(always)]
    fn down(self) -> L::Vector {
        self.difference((0, 1), (0, -1))
    }

    #[inline(always)]
    fn times(self, words: L::Vector, factor: i16) -> L::Vector {
        self.lanes.mul16(words, self.lanes.repeat([factor; 8]))
    }

    #[inline(always)]
    fn ring(self, x: isize, y: isize) -> L::Vector {
        let lanes = self.lanes;
        let opposite = lanes.add16(self.get((x, y)), self.get((-x, -y)));
        lanes.add16(opposite, lanes.add16(self.get((-y, x)), self.get((y, -x))))
    }

    #[inline(always)]
    fn distance_from_centre(self, sum: L::Vector) -> L::Vector {
        let (lanes, centre) = (self.lanes, self.times(self.get((0, 0)), 4));
        lanes
            .add16(lanes.sub_saturating_unsigned16(sum, centre), lanes.sub_saturating_unsigned16(centre, sum))
    }

    #[inline(always)]
    fn smoothed_gradient(self, middle_weight: i16) -> L::Vector {
        let lanes = self.lanes;
        let (falling, rising) = (self.difference((1, 1), (-1, -1)), self.difference((1, -1), (-1, 1)));
        let (across, down) =
            (self.times(self.across(), middle_weight), self.times(self.down(), middle_weight));
        let x = lanes.add_saturating_signed16(lanes.add16(falling, rising), across);
        let y = lanes.add_saturating_signed16(lanes.sub16(falling, rising), down);
        length(lanes, x, y, 1.0 / f32::from(middle_weight + 2))
    }

    #[inline(always)]
    fn neighbours(self, is_last_row: bool) -> L::Vector {
        let (lanes, here) = (self.lanes, self.get((0, 0)));
        let sum =
            lanes.add16(lanes.abs_diff16(self.get((1, 0)), here), lanes.abs_diff16(self.get((0, 1)), here));
        if is_last_row { sum } else { lanes.shift_right_unsigned16(sum, 1) }
    }
}

#[inline(always)]
fn length<L: Lanes>(lanes: L, x: L::Vector, y: L::Vector, scale: f32) -> L::Vector {
    let ([low, high], scale) = (lanes.zip16(x, y), lanes.repeat([scale; 4]));
    lanes.pack32(
        lanes.scaled_root32(lanes.mul_add_pairs16(low, low), scale),
        lanes.scaled_root32(lanes.mul_add_pairs16(high, high), scale),
    )
}

#[inline(always)]
fn neighbours<L: Lanes>(
    lanes: L,
    colors: &[WindowRows],
    place: Place,
    blocks: usize,
    mut sink: impl Sink<L>,
) {
    let rows = [
        CheckedRows::new(colors[0], blocks),
        CheckedRows::new(colors[1], blocks),
        CheckedRows::new(colors[2], blocks),
    ];
    let last_block = place.last_column / BLOCK;
    let inner_blocks = if place.is_last_row { 0 } else { blocks.min(last_block) };
    for block in 0..inner_blocks {
        rows.iter().for_each(|rows| rows.prefetch(block, place));
        for part in 0..BLOCK / L::WORDS {
            sink.put(lanes, block, part, sum_of_neighbours(lanes, &rows, block, part, false));
        }
    }
    for block in inner_blocks..blocks {
        let mut energy = [0; BLOCK];
        for part in 0..BLOCK / L::WORDS {
            lanes.store(&mut energy, part, sum_of_neighbours(lanes, &rows, block, part, place.is_last_row));
        }
        if block == last_block {
            energy[place.last_column % BLOCK] = neighbours_of_last_column(colors, place);
        }
        for part in 0..BLOCK / L::WORDS {
            sink.put(lanes, block, part, lanes.load(&energy, part));
        }
    }
}

#[inline(always)]
fn sum_of_neighbours<L: Lanes>(
    lanes: L,
    [red, green, blue]: &[CheckedRows; 3],
    block: usize,
    part: usize,
    is_last_row: bool,
) -> L::Vector {
    let red = Window { lanes, rows: red, block, part }.neighbours(is_last_row);
    let green = Window { lanes, rows: green, block, part }.neighbours(is_last_row);
    let blue = Window { lanes, rows: blue, block, part }.neighbours(is_last_row);
    lanes.add16(lanes.add16(red, green), blue)
}

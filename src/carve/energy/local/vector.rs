//! The local energies on [`Lanes`]. Each function has a portable twin of its name, which says what it computes.

use super::{BLOCK, Local, Place, REACH, WindowRows, neighbours_of_last_column};
use crate::carve::options::Energy;
use crate::run::lanes::Lanes;
use crate::run::prefetch;
use crate::run::simd::in_register;

/// The vectors of a block, which are called its parts. If they are wider than 16 bytes, the last ones are unused.
pub(in crate::carve) type Block<L> = [<L as Lanes>::Vector; 4];

/// Takes a row's energy, block after block.
pub(in crate::carve) trait Sink<L: Lanes> {
    fn put(&mut self, lanes: L, energy: Block<L>);
}

impl<L: Lanes> Sink<L> for &mut [[u16; BLOCK]] {
    #[inline(always)]
    fn put(&mut self, lanes: L, energy: Block<L>) {
        let out = self.split_off_first_mut().expect("there is room for every block");
        for (part, &energy) in energy[..BLOCK / L::WORDS].iter().enumerate() {
            lanes.store(out, part, energy);
        }
    }
}

/// A [`Block`] from an expression for each part. A closure would not be compiled for the vector level.
macro_rules! block {
    ($lanes:ident, |$part:ident| $vector:expr) => {{
        let mut block = [$lanes.repeat([0u16; 8]); 4];
        for ($part, vector) in block[..BLOCK / L::WORDS].iter_mut().enumerate() {
            *vector = $vector;
        }
        block
    }};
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
                    let energy = block!(lanes, |part| {
                        let $at = Window { lanes, rows: &rows, block, part };
                        $energy
                    });
                    sink.put(lanes, energy);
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
        sink.put(lanes, sum_of_neighbours(lanes, &rows, block, Place { is_last_row: false, ..place }));
    }
    for block in inner_blocks..blocks {
        let mut energy = [0; BLOCK];
        std::slice::from_mut(&mut energy).put(lanes, sum_of_neighbours(lanes, &rows, block, place));
        if block == last_block {
            energy[place.last_column % BLOCK] = neighbours_of_last_column(colors, place);
        }
        sink.put(lanes, block!(lanes, |part| lanes.load(&energy, part)));
    }
}

#[inline(always)]
fn sum_of_neighbours<L: Lanes>(lanes: L, colors: &[CheckedRows; 3], block: usize, place: Place) -> Block<L> {
    // One colour after the other. With the loads of all three together, the sweep takes a fifth longer.
    macro_rules! of_color {
        ($rows:expr) => {{
            $rows.prefetch(block, place);
            block!(lanes, |part| Window { lanes, rows: $rows, block, part }.neighbours(place.is_last_row))
        }};
    }
    let (red, green, blue) = (of_color!(&colors[0]), of_color!(&colors[1]), of_color!(&colors[2]));
    block!(lanes, |part| lanes.add16(lanes.add16(red[part], green[part]), blue[part]))
}

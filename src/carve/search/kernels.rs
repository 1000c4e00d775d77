//! The usual search with intrinsics: 16-bit costs, for seams that move by up to one pixel.
//!
//! These give the costs and the steps that the portable code gives. They are faster because a row of costs is
//! changed in place, and many rows go by with little between them.

use super::EnergySource;
use super::lines::{LANES, Lines, ROWS_AHEAD, Span};
use crate::carve::blocks::{Arithmetic, InPlace, Shuffles, Strips, Values};
use crate::carve::energy::local::{Local, Sink};
use crate::run::simd::Avx2;
use crate::run::{Simd, prefetch, prefetch_near};

type Block = <Avx2 as Arithmetic>::Block;

/// The new costs of a block and the steps to them, from the luma and the old costs to its left, above it and to
/// its right.
#[inline(always)]
fn relax_block(isa: Avx2, luma: [&Values; 3], previous: [Block; 3]) -> [Block; 2] {
    let (left, above, right) = (isa.load(luma[0]), isa.load(luma[1]), isa.load(luma[2]));
    let by_left = isa.saturating_add(previous[0], isa.contrast(above, left));
    let by_right = isa.saturating_add(previous[2], isa.contrast(above, right));
    let best = isa.min(isa.min(previous[1], by_left), by_right);
    [isa.saturating_add(best, isa.contrast(left, right)), isa.steps(best, previous[1], by_left)]
}

/// A fenced row of costs that is replaced from left to right.
struct Advancing<'a> {
    costs: InPlace<'a>,
    /// The left neighbours of the next block, the first of which has been replaced by then.
    lefts: Block,
}

impl<'a> Advancing<'a> {
    #[inline(always)]
    fn new(isa: Avx2, costs: &'a mut [u16], len: usize) -> Self {
        let costs = InPlace::new(costs, len);
        Self { lefts: isa.load(costs.get(0, LANES - 1)), costs }
    }

    /// The old costs to the left of the next block, in it and to its right.
    #[inline(always)]
    fn take(&mut self, isa: Avx2, index: usize) -> [Block; 3] {
        let lefts = std::mem::replace(&mut self.lefts, isa.load(self.costs.get(index, 2 * LANES - 1)));
        [lefts, isa.load(self.costs.get(index, LANES)), isa.load(self.costs.get(index, LANES + 1))]
    }
}

impl Sink<Avx2> for Advancing<'_> {
    #[inline(always)]
    fn put(&mut self, isa: Avx2, index: usize, energy: Block) {
        let [left, above, right] = self.take(isa, index);
        isa.store(isa.saturating_add(isa.min(isa.min(left, above), right), energy), self.costs.block(index));
    }
}

/// Turns the fenced costs of row `y - 1` into those of row `y`, and writes them to `copy` too. Both then need
/// a new fence on the right.
#[inline(always)]
pub(super) fn advance_forward(
    isa: Avx2,
    lines: &Lines,
    row: Span,
    costs: &mut [u16],
    copy: Option<&mut [u16]>,
) {
    let len = row.width.div_ceil(LANES);
    let luma = Strips::<2, { LANES + 1 }>::new([lines.luma(row.y, 0), lines.luma(row.y - 1, 0)], len);
    let (mut costs, ahead) = (Advancing::new(isa, costs, len), ROWS_AHEAD * lines.stride() + LANES);
    macro_rules! relax_at {
        ($at:expr) => {{
            let around = [luma.get(0, $at, LANES - 1), luma.get(1, $at, LANES), luma.get(0, $at, LANES + 1)];
            prefetch_near(around[0].as_ptr().wrapping_add(ahead));
            let [block, _] = relax_block(isa, around, costs.take(isa, $at));
            isa.store(block, costs.costs.block($at));
            block
        }};
    }
    let Some(copy) = copy else {
        for at in 0..len {
            relax_at!(at);
        }
        return;
    };
    let next_copy = copy.as_ptr().wrapping_add(copy.len());
    for (at, copy) in (0..len).zip(&mut copy[LANES..].as_chunks_mut().0[..len]) {
        prefetch(next_copy.wrapping_add(at * LANES));
        isa.store(relax_at!(at), copy);
    }
}

/// As [`advance_forward`], for a local energy. Its square roots leave time for the costs in between.
#[inline(never)]
pub(super) fn advance_local(isa: Avx2, lines: &Lines, row: Span, energy: Local, costs: &mut [u16]) {
    isa.vectorise(
        #[inline(always)]
        || {
            let (len, (guides, place)) = (row.width.div_ceil(LANES), lines.surroundings(row));
            energy.compute_into(isa, &guides, place, len, Advancing::new(isa, costs, len));
        },
    )
}

/// A block of columns of a row whose costs were kept, from which the rows below it are computed again.
pub(super) struct Cone<'a> {
    pub top: usize,
    pub left: usize,
    /// How many of the columns are inside the image.
    pub inside: usize,
    pub width: usize,
    pub costs: &'a Values,
    /// What the sweep took off these costs.
    pub lowered_by: u16,
}

/// Writes, for each row below the cone's top, the step from each column to the row before. Those that columns
/// outside the block could affect are not valid.
#[inline(always)]
pub(super) fn steps_in_cone(isa: Avx2, lines: &Lines, cone: &Cone, steps: &mut [Values]) {
    static FREE_THEN_FENCED: [Values; 2] = [[0; LANES], [u16::MAX; LANES]];
    #[inline(always)]
    fn block(values: &[u16], at: usize) -> &Values {
        values[at..].first_chunk().expect("the rows are padded")
    }
    let fence = isa.load(&FREE_THEN_FENCED[1]);
    let outside = isa.load(block(FREE_THEN_FENCED.as_flattened(), LANES - cone.inside));
    let mut costs = isa.saturating_sub(isa.load(cone.costs), isa.load(&[cone.lowered_by; LANES]));
    for (y, steps) in (cone.top + 1..).zip(steps) {
        let here = isa.saturating_add(costs, outside);
        let [from_left, from_right] = isa.neighbours([fence, here, fence]);
        let step;
        if let EnergySource::Local(local) = lines.source {
            let span = Span { y, left: cone.left, len: cone.inside, width: cone.width };
            let ((guides, place), mut energy) = (lines.surroundings(span), [0; LANES]);
            local.compute(Simd::Avx2(isa), &guides, place, &mut energy);
            let best = isa.min(isa.min(from_left, here), from_right);
            (costs, step) = (isa.saturating_add(best, isa.load(&energy)), isa.steps(best, here, from_left));
        } else {
            let (luma, above) = (&lines.luma(y, cone.left)[LANES - 1..], lines.luma(y - 1, cone.left));
            let around = [block(luma, 0), block(above, LANES), block(luma, 2)];
            [costs, step] = relax_block(isa, around, [from_left, here, from_right]);
        }
        isa.store(step, steps);
    }
}

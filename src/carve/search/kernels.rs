//! The usual search with intrinsics: 16-bit costs, for seams that move by up to one pixel.
//!
//! These give the costs and the steps that the portable code gives. They are faster because a row of costs is
//! changed in place and its neighbours come from shuffles: on x86, loads that cross a cache line bound the rest.

use super::lines::{LANES, Lines, Span};
use crate::carve::blocks::{Shuffles, Values};
use crate::carve::energy::local::{Local, Sink};
use crate::run::{Simd, prefetch};

/// Calls a kernel that is generic over [`Shuffles`] with the best token; false if there is none.
macro_rules! with_token {
    ($simd:expr, $kernel:ident($($argument:expr),*)) => {
        match $simd {
            Simd::Avx512(token) => token.vectorise(#[inline(always)] || { $kernel(token, $($argument),*); true }),
            Simd::Avx2(token) => token.vectorise(#[inline(always)] || { $kernel(token, $($argument),*); true }),
            Simd::Scalar => false,
        }
    };
}

/// The new costs of a block and the steps to them, from the luma to its left, above it and to its right.
#[inline(always)]
fn relax_block<I: Shuffles>(isa: I, luma: [&Values; 3], previous: [I::Block; 3]) -> [I::Block; 2] {
    let (left, above, right) = (isa.load(luma[0]), isa.load(luma[1]), isa.load(luma[2]));
    let [from_left, from_right] = isa.neighbours(previous);
    let by_left = isa.saturating_add(from_left, isa.contrast(above, left));
    let by_right = isa.saturating_add(from_right, isa.contrast(above, right));
    let best = isa.min(isa.min(previous[1], by_left), by_right);
    [isa.saturating_add(best, isa.contrast(left, right)), isa.steps(best, previous[1], by_left)]
}

/// Turns the fenced costs of row `y - 1` into those of row `y`, and writes them to `copy` too. Both then need
/// a new fence. Returns false, having done nothing, if this level has no kernel.
pub(super) fn advance_forward(
    simd: Simd,
    lines: &Lines,
    row: Span,
    costs: &mut [u16],
    copy: Option<&mut [u16]>,
) -> bool {
    with_token!(simd, forward_with(lines, row.y, row.width.div_ceil(LANES), costs, copy))
}

#[inline(always)]
fn forward_with<I: Shuffles>(
    isa: I,
    lines: &Lines,
    y: usize,
    len: usize,
    costs: &mut [u16],
    copy: Option<&mut [u16]>,
) {
    let (luma, above) = (lines.luma(y, 0), &lines.luma(y - 1, 0)[LANES..].as_chunks().0[..len]);
    let (lefts, rights) = (&luma[LANES - 1..].as_chunks().0[..len], &luma[LANES + 1..].as_chunks().0[..len]);
    let costs = &mut costs[LANES..].as_chunks_mut().0[..len + 1];
    let ahead = luma.as_ptr().wrapping_add(2 * lines.stride() + LANES);
    let (mut before, mut here) = (isa.load(&[u16::MAX; LANES]), isa.load(&costs[0]));
    macro_rules! relax_at {
        ($at:expr) => {{
            let after = isa.load(&costs[$at + 1]);
            let [block, _] =
                relax_block(isa, [&lefts[$at], &above[$at], &rights[$at]], [before, here, after]);
            isa.store(block, &mut costs[$at]);
            (before, here) = (here, after);
            block
        }};
    }
    let Some(copy) = copy else {
        for at in 0..len {
            isa.prefetch_near(ahead.wrapping_add(at * LANES));
            relax_at!(at);
        }
        return;
    };
    let next_copy = copy.as_ptr().wrapping_add(copy.len());
    for (at, copy) in (0..len).zip(&mut copy[LANES..].as_chunks_mut().0[..len]) {
        prefetch(ahead.wrapping_add(at * LANES));
        prefetch(next_copy.wrapping_add(at * LANES));
        isa.store(relax_at!(at), copy);
    }
}

/// As [`advance_forward`], for a local energy. Its square roots leave time for the costs in between.
pub(super) fn advance_local(simd: Simd, lines: &Lines, row: Span, energy: Local, costs: &mut [u16]) -> bool {
    with_token!(simd, local_with(lines, row, energy, costs))
}

#[inline(always)]
fn local_with<I: Shuffles>(isa: I, lines: &Lines, row: Span, energy: Local, costs: &mut [u16]) {
    let (len, (guides, place)) = (row.width.div_ceil(LANES), lines.surroundings(row));
    let costs = &mut costs[LANES..].as_chunks_mut().0[..len + 1];
    let sink = Advancing { before: isa.load(&[u16::MAX; LANES]), here: isa.load(&costs[0]), costs };
    energy.compute_into(isa, &guides, place, len, sink);
}

/// A row of costs that takes on each block of the next row's energy as it comes.
struct Advancing<'a, I: Shuffles> {
    costs: &'a mut [Values],
    /// The old costs of the last block, and of the next.
    before: I::Block,
    here: I::Block,
}

impl<I: Shuffles> Sink<I> for Advancing<'_, I> {
    #[inline(always)]
    fn put(&mut self, isa: I, index: usize, energy: I::Block) {
        let after = isa.load(&self.costs[index + 1]);
        let [left, right] = isa.neighbours([self.before, self.here, after]);
        isa.store(
            isa.saturating_add(isa.min(isa.min(left, right), self.here), energy),
            &mut self.costs[index],
        );
        (self.before, self.here) = (self.here, after);
    }
}

/// A block of columns of a row whose costs were kept, from which the rows below it are computed again.
pub(super) struct Cone<'a> {
    pub top: usize,
    pub left: usize,
    /// How many of the columns are inside the image.
    pub inside: usize,
    pub costs: &'a Values,
    /// What the sweep took off these costs.
    pub lowered_by: u16,
}

/// Writes, for each row below the cone's top, the step from each column to the row before. Those that columns
/// outside the block could affect are not valid. Returns false if this level has no kernel.
pub(super) fn steps_in_cone(simd: Simd, lines: &Lines, cone: &Cone, steps: &mut [Values]) -> bool {
    with_token!(simd, steps_with(lines, cone, steps))
}

#[inline(always)]
fn steps_with<I: Shuffles>(isa: I, lines: &Lines, cone: &Cone, steps: &mut [Values]) {
    static FREE_THEN_FENCED: [Values; 2] = [[0; LANES], [u16::MAX; LANES]];
    #[inline(always)]
    fn block(values: &[u16], at: usize) -> &Values {
        values[at..].first_chunk().expect("the rows are padded")
    }
    let fence = isa.load(&FREE_THEN_FENCED[1]);
    let outside = isa.load(block(FREE_THEN_FENCED.as_flattened(), LANES - cone.inside));
    let mut costs = isa.saturating_sub(isa.load(cone.costs), isa.load(&[cone.lowered_by; LANES]));
    let mut above = block(lines.luma(cone.top, cone.left), LANES);
    for (y, steps) in (cone.top + 1..).zip(steps) {
        let luma = &lines.luma(y, cone.left)[LANES - 1..][..LANES + 2];
        let previous = [fence, isa.saturating_add(costs, outside), fence];
        let [next, step] = relax_block(isa, [block(luma, 0), above, block(luma, 2)], previous);
        isa.store(step, steps);
        (costs, above) = (next, block(luma, 1));
    }
}

//! Means of 8-bit rows with vectors. A pair of rows has weight in few output rows, so it is added to them as it is
//! decoded: the multiplying then runs beside the decoder's shuffles, on other ports.

use super::batch::{Blocks, PairShare, Places};
use super::pairs::{MeanKernel, MeanWork, PairSink, Sums};
use crate::resample::vertical::BLOCK;
use crate::run::lanes::Lanes;
use crate::run::prefetch;

/// All pairs of a batch are added to this many blocks of accumulators before the next ones, so that those stay in L1.
const RUN: usize = 32;

impl<L: Lanes> MeanWork<L> for Blocks<'_, '_> {
    #[inline(always)]
    fn run<K: MeanKernel<L>>(self, l: L) {
        l.apart(
            #[inline(always)]
            || add::<L, K>(l, self),
        );
    }
}

#[inline(always)]
fn add<L: Lanes, K: MeanKernel<L>>(l: L, Blocks { batch, rows, places, ahead }: Blocks) {
    let (count, shares, lower) = (rows[0][0].len(), batch.shares, batch.lower);
    let (kernel, scaling) = (K::new(l, &batch.fixed.decoder), &batch.fixed.scaling);
    // The next batch is prefetched row after row, as memory is quickest that way.
    let (mut next_row, mut next_block) = (0, 0);
    for first in (0..count).step_by(RUN / K::PARTS) {
        let (len, mut open) = ((RUN / K::PARTS).min(count - first), 0..0);
        let places = Places { first: places.of(first), ..places };
        for (pair, [above, below]) in rows.iter().enumerate() {
            while shares.get(open.end).is_some_and(|share| share.pairs().start <= pair) {
                open.end += 1;
            }
            while shares[open.start].pairs().end <= pair {
                open.start += 1;
            }
            let upcoming = rows.as_flattened()[next_row][next_block..].as_ptr().wrapping_byte_offset(ahead);
            next_block += 2 * len;
            while next_block >= count {
                (next_row, next_block) = (next_row + 1, next_block - count);
            }
            let rows = [&above[first..][..len], &below[first..][..len]];
            let run = PairRun { l, kernel: &kernel, rows, places, lower, upcoming };
            for shares in shares[open.clone()].chunks(2) {
                // With constant flags, the usual cases get loops without branches.
                let (one, other) =
                    (Term::new(l, &shares[0], pair), Term::new(l, &shares[shares.len() - 1], pair));
                match (shares.len(), one.is_first, other.is_first) {
                    (1, false, _) => run.add(batch.ring, [one.with(false)]),
                    (1, true, _) => run.add(batch.ring, [one.with(true)]),
                    (_, false, true) => run.add(batch.ring, [one.with(false), other.with(true)]),
                    _ => run.add(batch.ring, [one, other]),
                }
            }
            for share in &shares[open.clone()] {
                if share.is_last != 0 && pair + 1 == share.pairs().end {
                    let (row, scaling) = (&mut batch.ring[share.row..], *scaling);
                    for block in 0..len {
                        kernel.finish(l, &scaling, &mut row[places.of(block)..], lower);
                    }
                }
            }
        }
    }
}

/// What a pair of rows gives to one output row.
#[derive(Clone, Copy)]
struct Term<L: Lanes> {
    /// The output row's first block in the ring.
    row: usize,
    weights: L::Vector,
    is_first: bool,
}

impl<L: Lanes> Term<L> {
    #[inline(always)]
    fn new(l: L, share: &PairShare, pair: usize) -> Self {
        Self {
            row: share.row,
            weights: l.repeat([bytemuck::cast::<_, i32>(share.pair_weights()[pair]); 4]),
            is_first: share.is_first != 0 && pair == share.pairs().start,
        }
    }

    #[inline(always)]
    fn with(self, is_first: bool) -> Self {
        Self { is_first, ..self }
    }
}

/// Some blocks of a pair of rows.
struct PairRun<'a, L, K> {
    l: L,
    kernel: &'a K,
    rows: [&'a [[u8; BLOCK]]; 2],
    places: Places,
    lower: usize,
    upcoming: *const [u8; BLOCK],
}

impl<L: Lanes, K: MeanKernel<L>> PairRun<'_, L, K> {
    #[inline(always)]
    fn add<const N: usize>(&self, ring: &mut [Sums], terms: [Term<L>; N]) {
        let last = self.places.of(self.rows[0].len() - 1) + (K::PARTS - 1) * self.lower;
        assert!(terms.iter().all(|term| term.row + last < ring.len()));
        for (block, (above, below)) in self.rows[0].iter().zip(self.rows[1]).enumerate() {
            prefetch(self.upcoming.wrapping_add(2 * block));
            prefetch(self.upcoming.wrapping_add(2 * block + 1));
            let places = [self.places.of(block), self.places.of(block) + (K::PARTS - 1) * self.lower];
            self.kernel.read(self.l, above, below, &mut Adding { ring, places, terms });
        }
    }
}

/// Adds the pairs of one block to their accumulators. For each term, `row` plus either of `places` is inside the ring.
struct Adding<'a, L: Lanes, const N: usize> {
    ring: &'a mut [Sums],
    places: [usize; 2],
    terms: [Term<L>; N],
}

impl<L: Lanes, const N: usize> PairSink<L> for Adding<'_, L, N> {
    #[inline(always)]
    fn put(&mut self, l: L, part: usize, index: usize, pairs: L::Vector) {
        for term in self.terms {
            // SAFETY: `PairRun::add` has checked the last place.
            let sums = unsafe { self.ring.get_unchecked_mut(term.row + self.places[part]) };
            let product = l.mul_add_pairs16(pairs, term.weights);
            let sum = if term.is_first { product } else { l.add32(product, l.load(sums, index)) };
            l.store(sums, index, sum);
        }
    }
}

//! The vector code that makes pairs on the curve of segments, and hands them on in registers.

use super::columns::Patterns;
use super::{OPAQUE_SEGMENT, PairDecoder, Scaling, Sums};
use crate::pixels::srgb::segments::{self, Tables};
use crate::resample::vertical::BLOCK;
use crate::run::lanes::Lanes;

/// What the extra channel is, if there is one.
const COLORS: u8 = 0;
const PADDING: u8 = 1;
const ALPHA: u8 = 2;

/// Takes the pairs of a block.
pub(in crate::resample::route::integers) trait PairSink<L: Lanes> {
    /// Takes vector number `index` of the upper or the lower part.
    fn put(&mut self, l: L, part: usize, index: usize, pairs: L::Vector);
}

/// Decodes one kind of pixel, and holds the constants for that. Each kernel orders the pairs in a block as suits it.
pub(in crate::resample::route::integers) trait MeanKernel<L: Lanes> {
    /// As [`PairDecoder::parts`].
    const PARTS: usize;

    fn new(l: L, decoder: &PairDecoder) -> Self;
    fn read(&self, l: L, above: &[u8; BLOCK], below: &[u8; BLOCK], sink: &mut impl PairSink<L>);
    /// Turns the first block of `sums` into floats in the order of the samples. Block `lower` has its lower parts.
    fn finish(&self, l: L, scaling: &Scaling, sums: &mut [Sums], lower: usize);
}

/// A loop that is compiled once for each kernel.
pub(in crate::resample::route::integers) trait MeanWork<L: Lanes> {
    fn run<K: MeanKernel<L>>(self, l: L);
}

impl PairDecoder {
    /// For a decoder that [`is_for_means`](Self::is_for_means).
    #[inline(always)]
    pub fn with_mean_kernel<L: Lanes>(&self, l: L, work: impl MeanWork<L>) {
        match self.alpha_at {
            None if self.extra == [false; 4] => work.run::<Packed<L, COLORS>>(l),
            None => work.run::<Packed<L, PADDING>>(l),
            Some([first, .., last]) if const { 2 * L::BYTES <= BLOCK } && first == last => {
                work.run::<Split<L>>(l)
            }
            Some(_) => work.run::<Packed<L, ALPHA>>(l),
        }
    }
}

/// Decodes all samples alike, in their order.
struct Packed<L: Lanes, const EXTRA: u8> {
    tables: Tables<L::Vector>,
    patterns: Patterns,
}

impl<L: Lanes, const EXTRA: u8> MeanKernel<L> for Packed<L, EXTRA> {
    const PARTS: usize = if EXTRA == ALPHA { 2 } else { 1 };

    #[inline(always)]
    fn new(l: L, decoder: &PairDecoder) -> Self {
        Self { tables: Tables::new(l), patterns: decoder.patterns }
    }

    #[inline(always)]
    fn read(&self, l: L, above: &[u8; BLOCK], below: &[u8; BLOCK], sink: &mut impl PairSink<L>) {
        let extra = l.repeat(self.patterns.extra_bytes);
        let past_white = l.and(extra, l.repeat([(OPAQUE_SEGMENT - segments::WHITE as i16) as u8; 16]));
        for index in 0..BLOCK / L::BYTES {
            for (half, codes) in l.zip8(l.load(above, index), l.load(below, index)).into_iter().enumerate() {
                // Give the alpha lane the linear value of white, so that multiplying by alpha leaves alpha in it. Give
                // the padding lane that of black, and add its code.
                let (colors, more) = match EXTRA {
                    ALPHA => (l.add_saturating8(codes, extra), past_white),
                    PADDING => (l.xor(codes, l.and(codes, extra)), l.and(codes, extra)),
                    _ => (codes, l.repeat([0u8; 16])),
                };
                for (side, light) in self.tables.light(l, colors, more).into_iter().enumerate() {
                    let at = 4 * index + 2 * half + side;
                    if EXTRA == ALPHA {
                        put_weighted(
                            l,
                            sink,
                            at,
                            light,
                            l.shuffle(codes, l.repeat(self.patterns.alpha_sources[side])),
                        );
                    } else {
                        sink.put(l, 0, at, light);
                    }
                }
            }
        }
    }

    #[inline(always)]
    fn finish(&self, l: L, scaling: &Scaling, sums: &mut [Sums], lower: usize) {
        for index in 0..BLOCK / L::BYTES {
            let lower = if EXTRA == ALPHA { Some(&sums[lower][index * L::BYTES..]) } else { None };
            let light = scaling.light_of_vectors(l, four(l, &sums[0], 4 * index, 1), lower);
            store_four(l, &mut sums[0], index, light);
        }
    }
}

/// For three colours and alpha. It splits two vectors of each row into channels, so that alpha is not decoded.
struct Split<L: Lanes> {
    tables: Tables<L::Vector>,
    /// The shuffle that gathers each channel of four pixels, alpha last.
    by_channels: L::Vector,
    is_alpha_first: bool,
}

impl<L: Lanes> MeanKernel<L> for Split<L> {
    const PARTS: usize = 2;

    #[inline(always)]
    fn new(l: L, decoder: &PairDecoder) -> Self {
        const ALPHA_LAST: [u8; 16] = [0, 4, 8, 12, 1, 5, 9, 13, 2, 6, 10, 14, 3, 7, 11, 15];
        const ALPHA_FIRST: [u8; 16] = [1, 5, 9, 13, 2, 6, 10, 14, 3, 7, 11, 15, 0, 4, 8, 12];
        let is_alpha_first = decoder.extra[0];
        let by_channels = l.repeat(if is_alpha_first { ALPHA_FIRST } else { ALPHA_LAST });
        Self { tables: Tables::new(l), by_channels, is_alpha_first }
    }

    #[inline(always)]
    fn read(&self, l: L, above: &[u8; BLOCK], below: &[u8; BLOCK], sink: &mut impl PairSink<L>) {
        let zero = l.repeat([0u8; 16]);
        for first in (0..BLOCK / L::BYTES).step_by(2) {
            let mut sides = [[zero; 2]; 2];
            for (index, side) in (first..).zip(&mut sides) {
                let (above, below) = (l.load(above, index), l.load(below, index));
                *side = l.zip8(l.shuffle(above, self.by_channels), l.shuffle(below, self.by_channels));
            }
            let ([reds, greens], [blues, alphas]) =
                (l.zip64(sides[0][0], sides[1][0]), l.zip64(sides[0][1], sides[1][1]));
            let alphas = l.zip8(zero, alphas);
            for (side, alphas) in alphas.into_iter().enumerate() {
                let halved = l.shift_right_unsigned16(alphas, 1);
                sink.put(l, 0, 4 * first + 6 + side, l.mul_fraction16(l.repeat([OPAQUE_SEGMENT; 8]), halved));
            }
            macro_rules! put_colors {
                ($($channel:literal: $codes:ident),*) => {$(
                    for (side, light) in self.tables.light(l, $codes, zero).into_iter().enumerate() {
                        put_weighted(l, sink, 4 * first + 2 * $channel + side, light, alphas[side]);
                    }
                )*};
            }
            put_colors!(0: reds, 1: greens, 2: blues);
        }
    }

    #[inline(always)]
    fn finish(&self, l: L, scaling: &Scaling, sums: &mut [Sums], lower: usize) {
        for first in (0..BLOCK / L::BYTES).step_by(2) {
            let uppers = [four(l, &sums[0], 4 * first, 2), four(l, &sums[0], 4 * first + 1, 2)];
            for (side, upper) in uppers.into_iter().enumerate() {
                let lower = four(l, &sums[lower], 4 * first + side, 2);
                let [red, green, blue, alpha] =
                    scaling.light_of_channels(l, upper, lower, self.is_alpha_first);
                let [a, b, c, d] =
                    if self.is_alpha_first { [alpha, red, green, blue] } else { [red, green, blue, alpha] };
                let (starts, ends) = (l.zip32(a, b), l.zip32(c, d));
                let ([a, b], [c, d]) = (l.zip64(starts[0], ends[0]), l.zip64(starts[1], ends[1]));
                store_four(l, &mut sums[0], first + side, l.order_after_zips([a, b, c, d]));
            }
        }
    }
}

/// `alphas` are in the upper bytes of their words.
#[inline(always)]
fn put_weighted<L: Lanes>(
    l: L,
    sink: &mut impl PairSink<L>,
    index: usize,
    light: L::Vector,
    alphas: L::Vector,
) {
    sink.put(l, 0, index, l.mul_fraction16(light, l.shift_right_unsigned16(alphas, 1)));
    sink.put(l, 1, index, l.mul16(light, alphas));
}

/// Four vectors, `step` apart.
#[inline(always)]
fn four<L: Lanes>(l: L, sums: &Sums, first: usize, step: usize) -> [L::Vector; 4] {
    [
        l.load(sums, first),
        l.load(sums, first + step),
        l.load(sums, first + 2 * step),
        l.load(sums, first + 3 * step),
    ]
}

#[inline(always)]
fn store_four<L: Lanes>(l: L, sums: &mut Sums, index: usize, vectors: [L::Vector; 4]) {
    for (at, vector) in vectors.into_iter().enumerate() {
        l.store(sums, 4 * index + at, vector);
    }
}

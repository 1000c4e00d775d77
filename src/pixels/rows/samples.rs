//! Samples of each type to floats and back. The same pass can take an [`AlphaStep`], and with any step but
//! `Keep` it also moves four channels between memory order and standard order.

use bytemuck::{cast, pod_read_unaligned};

use super::alpha::{AlphaLanes, AlphaStep, for_steps};
use super::channels::{memory_lanes, standard_lanes};
use super::decode::Batch;
use crate::pixels::{Format, Sample};
use crate::run::lanes::floats::{FloatLanes, LARGEST_HALF, WIDTH, with_floats};
use crate::run::{Simd, prefetch};

/// Float samples are clamped to this size, and NaN reads as 0, so that no sum can stop being finite.
pub(in crate::pixels) const LARGEST_FLOAT: f32 = 1e30;

/// A large result is in no cache, so it is prefetched this far ahead.
const BYTES_AHEAD: usize = 2048;
/// The samples in one turn of a loop.
const TURN: usize = 2 * WIDTH;

/// Evaluates `$body` with `$sample` as a constant, and `$step` as one of those that its kind of sample can have.
macro_rules! for_samples {
    ($sample:ident, $step:ident: integers $integers:tt, floats $floats:tt => $body:expr) => {
        match $sample {
            Sample::U8 => for_samples!(@one $sample = U8, $step $integers $body),
            Sample::U16 => for_samples!(@one $sample = U16, $step $integers $body),
            Sample::U15 => for_samples!(@one $sample = U15, $step $integers $body),
            Sample::F16 => for_samples!(@one $sample = F16, $step $floats $body),
            Sample::F32 => for_samples!(@one $sample = F32, $step $floats $body),
        }
    };
    (@one $sample:ident = $variant:ident, $step:ident $steps:tt $body:expr) => {{
        let $sample = Sample::$variant;
        for_steps!($step: $steps => $body)
    }};
}

#[inline(always)]
fn largest(sample: Sample) -> f32 {
    if sample == Sample::F16 { LARGEST_HALF } else { LARGEST_FLOAT }
}

/// Stored values, from 0 to 1 for integers. A `step` other than `Keep` needs two or four channels.
#[inline(never)]
pub(super) fn widen(simd: Simd, format: Format, step: AlphaStep, batch: &mut Batch) {
    let (sample, order, scale) =
        (format.sample, memory_lanes(format.layout), 1.0 / format.sample.full_scale());
    with_floats!(simd, |l| {
        let (lanes, scale, order) = (AlphaLanes::new(l, format, 0.0), l.splat(scale), l.order(order));
        for_samples!(sample, step: integers [Keep, Premultiply, DropHidden], floats [Keep, Premultiply, ClampCoverage] => {
            batch.for_each_row(#[inline(always)] move |raw, values, upcoming| {
                let (turn_bytes, mut padded) = (TURN * sample.bytes(), [0; 4 * TURN]);
                let (turns, rest) = values[..raw.len() / sample.bytes()].as_chunks_mut::<TURN>();
                macro_rules! turn {
                    ($raw:expr) => {{
                        let (first, second) = $raw[..turn_bytes].split_at(turn_bytes / 2);
                        let mut vectors = [read(l, sample, scale, first), read(l, sample, scale, second)];
                        for values in vectors.iter_mut().filter(|_| step != AlphaStep::Keep) {
                            *values = lanes.apply(l, step, l.reorder(*values, order));
                        }
                        cast::<_, [f32; TURN]>([l.write(vectors[0]), l.write(vectors[1])])
                    }};
                }
                for (values, raw) in turns.iter_mut().zip(raw.chunks_exact(turn_bytes)) {
                    upcoming.prefetch(&raw[0]);
                    *values = turn!(raw);
                }
                if !rest.is_empty() {
                    padded[..raw.len() % turn_bytes].copy_from_slice(&raw[turns.len() * turn_bytes..]);
                    rest.copy_from_slice(&turn!(padded)[..rest.len()]);
                }
            })
        })
    })
}

/// One vector of samples. `scale` takes an integer's white to 1.
#[inline(always)]
fn read<L: FloatLanes>(l: L, sample: Sample, scale: L::Floats, raw: &[u8]) -> L::Floats {
    let floats = match sample {
        Sample::U8 => return l.mul(l.widen_bytes(pod_read_unaligned(raw)), scale),
        Sample::U16 => return l.mul(l.widen_words(pod_read_unaligned(raw)), scale),
        Sample::U15 => {
            return l.at_most(l.mul(l.widen_words(pod_read_unaligned(raw)), scale), l.splat(1.0));
        }
        Sample::F16 => l.widen_halves(pod_read_unaligned(raw)),
        Sample::F32 => l.read(&pod_read_unaligned(raw)),
    };
    l.and_bits(l.clamp(floats, l.splat(-largest(sample)), l.splat(largest(sample))), l.equal(floats, floats))
}

/// The inverse of [`widen`]. It rounds to nearest, and clamps to the sample's range.
#[inline(never)]
pub(super) fn narrow(simd: Simd, format: Format, step: AlphaStep, values: &[f32], raw: &mut [u8]) {
    let (sample, order) = (format.sample, standard_lanes(format.layout));
    let (low, high) = if sample.is_float() { (-largest(sample), largest(sample)) } else { (0.0, 1.0) };
    with_floats!(simd, |l| {
        let order = l.order(order);
        let (lanes, scale) =
            (AlphaLanes::new(l, format, sample.invisible_alpha()), l.splat(sample.full_scale()));
        let is_alpha =
            if step == AlphaStep::Keep { l.reorder(lanes.is_alpha, order) } else { lanes.is_alpha };
        let (low, high) =
            (l.select(is_alpha, l.splat(0.0), l.splat(low)), l.select(is_alpha, l.splat(1.0), l.splat(high)));
        for_samples!(sample, step: integers [Keep, Unpremultiply, ClampColors], floats [Keep, Unpremultiply, ClampCoverage] => {
            let (turn_bytes, len) = (TURN * sample.bytes(), raw.len() / sample.bytes());
            let (turns, rest) = values[..len].as_chunks::<TURN>();
            macro_rules! turn {
                ($values:expr, $raw:expr) => {{
                    let [first, second] = cast::<[f32; TURN], [[f32; WIDTH]; 2]>($values);
                    let mut vectors = [l.read(&first), l.read(&second)];
                    for values in &mut vectors {
                        *values = lanes.apply(l, step, *values);
                        // Integers are clamped at zero as they are narrowed.
                        *values = match (sample.is_float(), step) {
                            (true, _) => l.clamp(*values, low, high),
                            (false, AlphaStep::ClampColors) => *values,
                            (false, _) => l.at_most(*values, high),
                        };
                        if step != AlphaStep::Keep {
                            *values = l.reorder(*values, order);
                        }
                    }
                    write(l, sample, scale, vectors, $raw)
                }};
            }
            for (values, raw) in turns.iter().zip(raw.chunks_exact_mut(turn_bytes)) {
                prefetch(raw.as_ptr().wrapping_add(BYTES_AHEAD));
                turn!(*values, raw);
            }
            if !rest.is_empty() {
                let (mut padded, mut out) = ([0.0; TURN], [0; 4 * TURN]);
                padded[..rest.len()].copy_from_slice(rest);
                turn!(padded, &mut out[..turn_bytes]);
                raw[turns.len() * turn_bytes..].copy_from_slice(&out[..rest.len() * sample.bytes()]);
            }
        })
    })
}

/// Two vectors of samples. `scale` is an integer's white.
#[inline(always)]
fn write<L: FloatLanes>(l: L, sample: Sample, scale: L::Floats, values: [L::Floats; 2], raw: &mut [u8]) {
    let levels = [l.mul(values[0], scale), l.mul(values[1], scale)];
    match sample {
        Sample::U8 => raw.copy_from_slice(&l.narrow_to_bytes(levels)),
        Sample::U16 | Sample::U15 => raw.copy_from_slice(bytemuck::bytes_of(&l.narrow_to_words(levels))),
        Sample::F16 => raw.copy_from_slice(bytemuck::bytes_of(&l.narrow_to_halves(values))),
        Sample::F32 => raw.copy_from_slice(bytemuck::bytes_of(&[l.write(values[0]), l.write(values[1])])),
    }
}

/// Gives packed float samples that were only copied what decoding would: 0 for NaN, and a finite size.
pub(crate) fn make_finite(simd: Simd, sample: Sample, raw: &mut [u8]) {
    /// As integers, the bits of floats without their signs sort as the floats do, with NaN above infinity.
    macro_rules! clamp {
        ($bits:ty, $largest:expr, $infinity:expr) => {
            for bytes in raw.as_chunks_mut().0 {
                let bits = <$bits>::from_ne_bytes(*bytes);
                let size = bits & <$bits>::MAX >> 1;
                *bytes = (if size > $infinity { 0 } else { bits - size + size.min($largest) }).to_ne_bytes();
            }
        };
    }
    simd.vectorise(
        #[inline(always)]
        || match sample {
            Sample::F32 => clamp!(u32, LARGEST_FLOAT.to_bits(), f32::INFINITY.to_bits()),
            Sample::F16 => clamp!(u16, 0x7bff, 0x7c00),
            _ => {}
        },
    )
}

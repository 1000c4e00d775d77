//! Rows of samples between a file's numbers and a frame's. The two directions undo each other.

use std::collections::BTreeSet;

use half::f16;

use super::sample_format::{FLOAT, SIGNED, UNDEFINED, UNSIGNED};
use crate::error::Result;
use crate::files::codecs::reorder_bytes;
use crate::files::native::{Native, Numbers};
use crate::files::unsupported;
use crate::pixels::Sample;

/// From here on, the rounding errors of floats can change an integer.
const LARGE_VALUE: i64 = 1 << 19;
const MOST_FLAT_VALUES: usize = 1 << 16;
pub(super) const NO_PREDICTOR: usize = 1;
pub(super) const DIFFERENCES: usize = 2;
pub(super) const FLOAT_DIFFERENCES: usize = 3;

/// How a file stores one sample.
#[derive(Clone, Copy)]
pub(super) struct Storage {
    pub bits: usize,
    pub numbers: Numbers,
    /// What a frame holds it as.
    pub sample: Sample,
    pub big_endian: bool,
}

/// What was seen of numbers that floats hold only nearly.
#[derive(Default)]
pub(super) struct Rounding {
    pub has_occurred: bool,
    pub flat_values: BTreeSet<i64>,
    /// This value is written back exactly, so its rounding does not count.
    pub no_data: Option<f64>,
}

impl Storage {
    pub fn new(bits: usize, format: usize, big_endian: bool) -> Result<Self> {
        let (numbers, sample) = match (format, bits) {
            (UNSIGNED | UNDEFINED, 1..=8) => (Numbers::AsInFrames, Sample::U8),
            (UNSIGNED | UNDEFINED, 9..=16) => (Numbers::AsInFrames, Sample::U16),
            (UNSIGNED | UNDEFINED, 32) => (Numbers::Unsigned32, Sample::F32),
            (SIGNED, 8) => (Numbers::Signed, Sample::U8),
            (SIGNED, 16) => (Numbers::Signed, Sample::U16),
            (SIGNED, 32) => (Numbers::Signed32, Sample::F32),
            (FLOAT, 16) => (Numbers::Half, Sample::F32),
            (FLOAT, 32) => (Numbers::AsInFrames, Sample::F32),
            (FLOAT, 64) => (Numbers::Double, Sample::F32),
            _ => {
                let kind = ["unsigned", "signed", "float"].get(format.wrapping_sub(1)).unwrap_or(&"complex");
                return Err(unsupported(format!("TIFF with {bits}-bit {kind} samples")));
            }
        };
        Ok(Self { bits, numbers, sample, big_endian })
    }

    pub fn for_frames(numbers: Numbers, sample: Sample, big_endian: bool) -> Self {
        let bits = match numbers {
            Numbers::Half => 16,
            Numbers::Double => 64,
            _ => 8 * sample.bytes(),
        };
        Self { bits, numbers, sample, big_endian }
    }

    pub fn format(self) -> usize {
        match (self.numbers, self.sample) {
            (Numbers::Signed | Numbers::Signed32, _) => SIGNED,
            (Numbers::Unsigned32, _) | (_, Sample::U8 | Sample::U16) => UNSIGNED,
            _ => FLOAT,
        }
    }

    /// Whether a sample is 1, 2, 4 or 8 bytes.
    pub fn is_whole(self) -> bool {
        matches!(self.bits, 8 | 16 | 32 | 64)
    }

    /// The stored integer that a frame holds as 1.
    fn full_scale(self) -> f64 {
        if self.numbers == Numbers::Signed32 { 2_147_483_648.0 } else { 4_294_967_296.0 }
    }

    /// Brings a stored row into the machine's byte order, and undoes its predictor. `spare` is as long.
    pub fn restore(self, row: &mut [u8], samples: usize, predictor: usize, spare: &mut [u8]) {
        let size = self.bits / 8;
        if predictor == FLOAT_DIFFERENCES {
            // The samples' highest bytes come first, then their second highest, and so on.
            accumulate::<1>(row, samples);
            spare.copy_from_slice(row);
            let count = row.len() / size;
            for (index, sample) in row.chunks_exact_mut(size).enumerate() {
                sample.iter_mut().enumerate().for_each(|(byte, to)| *to = spare[byte * count + index]);
            }
            return reorder_bytes(row, size, true);
        }
        if self.is_whole() {
            reorder_bytes(row, size, self.big_endian);
        }
        match (predictor, size) {
            (DIFFERENCES, 1) if samples == 1 => accumulate_pixels::<1>(row),
            (DIFFERENCES, 1) if samples == 3 => accumulate_pixels::<3>(row),
            (DIFFERENCES, 1) if samples == 4 => accumulate_pixels::<4>(row),
            (DIFFERENCES, 1) => accumulate::<1>(row, samples),
            (DIFFERENCES, 2) => accumulate::<2>(row, samples),
            (DIFFERENCES, 4) => accumulate::<4>(row, samples),
            (DIFFERENCES, _) => accumulate::<8>(row, samples),
            _ => {}
        }
    }

    /// Fills `to` with as many samples of a restored row as it holds.
    pub fn unpack(self, row: &[u8], samples: usize, to: &mut [u8], rounding: &mut Rounding) {
        let floats = to.as_chunks_mut::<4>().0.iter_mut();
        match self.numbers {
            Numbers::AsInFrames if !self.is_whole() => self.unpack_bits(row, to),
            Numbers::AsInFrames | Numbers::Signed => {
                to.copy_from_slice(&row[..to.len()]);
                self.flip_signs(to);
            }
            Numbers::Half => {
                floats
                    .zip(row.as_chunks().0)
                    .for_each(|(to, &from)| *to = f16::from_ne_bytes(from).to_f32().to_ne_bytes());
            }
            Numbers::Double => {
                for (to, value) in floats.zip(row.as_chunks().0.iter().map(|&from| f64::from_ne_bytes(from)))
                {
                    rounding.has_occurred |= f64::from(value as f32) != value
                        && !value.is_nan()
                        && rounding.no_data != Some(value);
                    *to = (value as f32).to_ne_bytes();
                }
            }
            Numbers::Unsigned32 | Numbers::Signed32 => {
                let stored = row.as_chunks().0;
                for (index, (to, &from)) in floats.zip(stored).enumerate() {
                    let is_signed = self.numbers == Numbers::Signed32;
                    let value: i64 = if is_signed {
                        i32::from_ne_bytes(from).into()
                    } else {
                        u32::from_ne_bytes(from).into()
                    };
                    *to = ((value as f64 / self.full_scale()) as f32).to_ne_bytes();
                    let is_same =
                        |distance| index.checked_sub(distance).is_some_and(|left| stored[left] == from);
                    if value.abs() < LARGE_VALUE || is_same(samples) && is_same(2 * samples) {
                        continue;
                    }
                    if is_same(samples) && rounding.flat_values.len() < MOST_FLAT_VALUES {
                        rounding.flat_values.insert(value);
                    } else if stored.get(index + samples) != Some(&from) {
                        rounding.has_occurred |=
                            value as f32 as i64 != value && rounding.no_data != Some(value as f64);
                    }
                }
            }
        }
    }

    /// Packed samples start at the highest bit, whatever the byte order.
    fn unpack_bits(self, row: &[u8], to: &mut [u8]) {
        let (largest, full) = ((1u32 << self.bits) - 1, if self.sample == Sample::U8 { 255 } else { 65535 });
        let (mut bytes, mut buffer, mut count) = (row.iter(), 0u32, 0);
        for to in to.chunks_exact_mut(self.sample.bytes()) {
            while count < self.bits {
                (buffer, count) = (buffer << 8 | u32::from(*bytes.next().unwrap_or(&0)), count + 8);
            }
            count -= self.bits;
            match (to, ((buffer >> count & largest) * full + largest / 2) / largest) {
                ([to], value) => *to = value as u8,
                (to, value) => to.copy_from_slice(&(value as u16).to_ne_bytes()),
            }
        }
    }

    /// Turns signed samples into ones that are offset by half their range, and back.
    fn flip_signs(self, row: &mut [u8]) {
        if self.numbers == Numbers::Signed {
            let size = self.sample.bytes();
            let highest = if cfg!(target_endian = "big") { 0 } else { size - 1 };
            row.chunks_exact_mut(size).for_each(|sample| sample[highest] ^= 0x80);
        }
    }

    /// The predictor of [`Self::pack`]. With it, photos compress far better.
    pub fn predictor(self) -> usize {
        if self.sample == Sample::F32 { NO_PREDICTOR } else { DIFFERENCES }
    }

    /// Makes a stored row of a frame's.
    pub fn pack(self, row: &[u8], samples: usize, native: &Native, to: &mut [u8]) {
        let floats = row.as_chunks().0.iter().map(|&bytes| f32::from_ne_bytes(bytes));
        let hole = |value: f32| {
            native.no_data.as_ref().filter(|no_data| no_data.in_frames == value).map(|no_data| no_data.stored)
        };
        match self.numbers {
            Numbers::AsInFrames | Numbers::Signed => {
                to.copy_from_slice(row);
                self.flip_signs(to);
            }
            Numbers::Half => {
                for (to, value) in to.as_chunks_mut().0.iter_mut().zip(floats) {
                    // A filter's overshoot must not turn the largest values into infinity.
                    let largest = if value.is_finite() { f16::MAX.to_f32() } else { f32::INFINITY };
                    *to = f16::from_f32(value.clamp(-largest, largest)).to_ne_bytes();
                }
            }
            Numbers::Double => {
                to.as_chunks_mut()
                    .0
                    .iter_mut()
                    .zip(floats)
                    .for_each(|(to, value)| *to = hole(value).unwrap_or(value.into()).to_ne_bytes());
            }
            Numbers::Unsigned32 | Numbers::Signed32 => {
                for (to, value) in to.as_chunks_mut().0.iter_mut().zip(floats) {
                    let scaled = (f64::from(value) * self.full_scale()).round();
                    let value = hole(value).unwrap_or_else(|| snapped(scaled, &native.flat_values));
                    let is_signed = self.numbers == Numbers::Signed32;
                    *to = if is_signed { (value as i32).to_ne_bytes() } else { (value as u32).to_ne_bytes() };
                }
            }
        }
        match self.sample {
            Sample::U8 => subtract_left::<1>(to, samples),
            Sample::U16 => subtract_left::<2>(to, samples),
            _ => {}
        }
        reorder_bytes(to, self.bits / 8, self.big_endian);
    }
}

/// The nearest flat value of the source if only rounding can tell `value` from it, and else `value`.
fn snapped(value: f64, flat_values: &[i64]) -> f64 {
    let above = flat_values.partition_point(|&flat| (flat as f64) < value);
    let around = flat_values[above.max(1) - 1..].iter().take(2).map(|&flat| flat as f64);
    let nearest = around.min_by(|a, b| (a - value).abs().total_cmp(&(b - value).abs()));
    nearest.filter(|flat| (flat - value).abs() <= value.abs() / LARGE_VALUE as f64).unwrap_or(value)
}

/// Applies `operation` to two integers of `N` bytes in the machine's order.
#[inline(always)]
fn combine<const N: usize>(first: [u8; N], second: [u8; N], operation: fn(u64, u64) -> u64) -> [u8; N] {
    let place = if cfg!(target_endian = "big") { 8 - N..8 } else { 0..N };
    let widen = |bytes: [u8; N]| {
        let mut wide = [0; 8];
        wide[place.clone()].copy_from_slice(&bytes);
        u64::from_ne_bytes(wide)
    };
    let mut result = [0; N];
    result.copy_from_slice(&operation(widen(first), widen(second)).to_ne_bytes()[place.clone()]);
    result
}

fn accumulate<const N: usize>(row: &mut [u8], distance: usize) {
    let row = row.as_chunks_mut::<N>().0;
    (distance..row.len()).for_each(|at| row[at] = combine(row[at], row[at - distance], u64::wrapping_add));
}

/// As [`accumulate`] for bytes, with the sums in registers.
fn accumulate_pixels<const SAMPLES: usize>(row: &mut [u8]) {
    let mut sums = [0u8; SAMPLES];
    for pixel in row.as_chunks_mut::<SAMPLES>().0 {
        for (sum, sample) in sums.iter_mut().zip(pixel) {
            *sum = sum.wrapping_add(*sample);
            *sample = *sum;
        }
    }
}

fn subtract_left<const N: usize>(row: &mut [u8], distance: usize) {
    let row = row.as_chunks_mut::<N>().0;
    (distance..row.len())
        .rev()
        .for_each(|at| row[at] = combine(row[at], row[at - distance], u64::wrapping_sub));
}

//! Arithmetic coding: the binary decoder (ITU-T T.81, annex D), and its models of a block (annexes F and G).

use std::ops::Range;

use super::entropy::Bits;
use super::scan::{Block, coefficient};

/// The standard's states of estimation (table D.3): the probability of the less probable symbol in each, and the
/// states that follow that symbol and the other.
const PROBABILITIES: [u16; 113] = [
    0x5a1d, 0x2586, 0x1114, 0x080b, 0x03d8, 0x01da, 0x00e5, 0x006f, 0x0036, 0x001a, 0x000d, 0x0006, 0x0003,
    0x0001, 0x5a7f, 0x3f25, 0x2cf2, 0x207c, 0x17b9, 0x1182, 0x0cef, 0x09a1, 0x072f, 0x055c, 0x0406, 0x0303,
    0x0240, 0x01b1, 0x0144, 0x00f5, 0x00b7, 0x008a, 0x0068, 0x004e, 0x003b, 0x002c, 0x5ae1, 0x484c, 0x3a0d,
    0x2ef1, 0x261f, 0x1f33, 0x19a8, 0x1518, 0x1177, 0x0e74, 0x0bfb, 0x09f8, 0x0861, 0x0706, 0x05cd, 0x04de,
    0x040f, 0x0363, 0x02d4, 0x025c, 0x01f8, 0x01a4, 0x0160, 0x0125, 0x00f6, 0x00cb, 0x00ab, 0x008f, 0x5b12,
    0x4d04, 0x412c, 0x37d8, 0x2fe8, 0x293c, 0x2379, 0x1edf, 0x1aa9, 0x174e, 0x1424, 0x119c, 0x0f6b, 0x0d51,
    0x0bb6, 0x0a40, 0x5832, 0x4d1c, 0x438e, 0x3bdd, 0x34ee, 0x2eae, 0x299a, 0x2516, 0x5570, 0x4ca9, 0x44d9,
    0x3e22, 0x3824, 0x32b4, 0x2e17, 0x56a8, 0x4f46, 0x47e5, 0x41cf, 0x3c3d, 0x375e, 0x5231, 0x4c0f, 0x4639,
    0x415e, 0x5627, 0x50e7, 0x4b85, 0x5597, 0x504f, 0x5a10, 0x5522, 0x59eb,
];
const AFTER_LESS_PROBABLE: [u8; 113] = [
    1, 14, 16, 18, 20, 23, 25, 28, 30, 33, 35, 9, 10, 12, 15, 36, 38, 39, 40, 42, 43, 45, 46, 48, 49, 51, 52,
    54, 56, 57, 59, 60, 62, 63, 32, 33, 37, 64, 65, 67, 68, 69, 70, 72, 73, 74, 75, 77, 78, 79, 48, 50, 50,
    51, 52, 53, 54, 55, 56, 57, 58, 59, 61, 61, 65, 80, 81, 82, 83, 84, 86, 87, 87, 72, 72, 74, 74, 75, 77,
    77, 80, 88, 89, 90, 91, 92, 93, 86, 88, 95, 96, 97, 99, 99, 93, 95, 101, 102, 103, 104, 99, 105, 106,
    107, 103, 105, 108, 109, 110, 111, 110, 112, 112,
];

fn after_more_probable(state: u8) -> u8 {
    match state {
        13 => 13,
        35 => 9,
        63 => 32,
        79 => 48,
        87 => 71,
        94 => 86,
        100 => 93,
        104 => 99,
        107 => 103,
        109 => 107,
        111 => 109,
        112 => 111,
        _ => state + 1,
    }
}

/// In these states, the less probable symbol becomes the more probable one when it occurs.
fn switches(state: u8) -> bool {
    matches!(state, 0 | 14 | 36 | 64 | 80 | 88 | 95 | 105 | 110 | 112)
}

/// What has been learnt of one kind of decision.
#[derive(Clone, Copy, Default)]
struct Bin {
    state: u8,
    more_probable: bool,
}

/// Where the bins for a value's size start, for DC and for low and high frequencies. Those for its bits follow.
const DC_SIZES: usize = 20;
const AC_SIZES: [usize; 2] = [189, 217];
const SIZES_TO_BITS: usize = 14;

/// The conditioning of the four tables for DC, and then of the four for AC, where a file states none.
pub(super) const USUAL_CONDITIONING: [u8; 8] = [0x10, 0x10, 0x10, 0x10, 5, 5, 5, 5];

pub(super) struct Decoder {
    code: u32,
    /// 0 until the first decision of a scan or a restart interval.
    interval: u32,
    spare_bits: u32,
    conditioning: [u8; 8],
    bins: [[Bin; 256]; 8],
    /// For each of the scan's components, the first bin for its next DC difference.
    dc_contexts: [usize; 4],
}

impl Decoder {
    pub fn new(conditioning: [u8; 8]) -> Self {
        Self {
            code: 0,
            interval: 0,
            spare_bits: 0,
            conditioning,
            bins: [[Bin::default(); _]; _],
            dc_contexts: [0; _],
        }
    }

    pub fn restart(&mut self) {
        *self = Self::new(self.conditioning);
    }

    fn decode(&mut self, bits: &mut Bits, bin: &mut Bin) -> bool {
        if self.interval == 0 {
            (self.code, self.interval) = (bits.byte() << 24 | bits.byte() << 16, 0x10000);
        }
        let probability = u32::from(PROBABILITIES[usize::from(bin.state)]);
        let lower = self.interval - probability;
        let is_lower = self.code >> 16 < lower;
        if is_lower && lower >= 0x8000 {
            self.interval = lower;
            return bin.more_probable;
        }
        // The larger part of the interval always stands for the more probable symbol.
        let is_more_probable = is_lower == (lower >= probability);
        (self.code, self.interval) =
            if is_lower { (self.code, lower) } else { (self.code - (lower << 16), probability) };
        let decision = bin.more_probable == is_more_probable;
        if is_more_probable {
            bin.state = after_more_probable(bin.state);
        } else {
            bin.more_probable ^= switches(bin.state);
            bin.state = AFTER_LESS_PROBABLE[usize::from(bin.state)];
        }
        while self.interval < 0x8000 {
            if self.spare_bits == 0 {
                (self.code, self.spare_bits) = (self.code | bits.byte() << 8, 8);
            }
            (self.code, self.interval, self.spare_bits) =
                (self.code << 1, self.interval << 1, self.spare_bits - 1);
        }
        decision
    }

    fn decide(&mut self, bits: &mut Bits, table: usize, at: usize) -> bool {
        let mut bin = self.bins[table][at];
        let decision = self.decode(bits, &mut bin);
        self.bins[table][at] = bin;
        decision
    }

    /// A decision whose two sides are equally likely.
    pub fn bit(&mut self, bits: &mut Bits) -> bool {
        self.decode(bits, &mut Bin::default())
    }

    /// A magnitude less one, whose highest bit is at least `highest`. The bin at `at` tells whether it is higher.
    fn magnitude(&mut self, bits: &mut Bits, table: usize, mut at: usize, mut highest: u32) -> i32 {
        while self.decide(bits, table, at) {
            (at, highest) = (at + 1, highest + 1);
            if highest == 15 {
                bits.is_damaged = true;
                return 0;
            }
        }
        (0..highest).fold(1, |value, _| value << 1 | i32::from(self.decide(bits, table, at + SIZES_TO_BITS)))
    }

    pub fn dc_difference(&mut self, bits: &mut Bits, table: usize, member: usize) -> i32 {
        let first = std::mem::take(&mut self.dc_contexts[member]);
        if !self.decide(bits, table, first) {
            return 0;
        }
        let sign = usize::from(self.decide(bits, table, first + 1));
        let more = if self.decide(bits, table, first + 2 + sign) {
            self.magnitude(bits, table, DC_SIZES, 0)
        } else {
            0
        };
        let [lower, upper] = [0, 4].map(|shift| 1 << (self.conditioning[table] >> shift & 15));
        self.dc_contexts[member] = match more {
            _ if more < lower >> 1 => 0,
            _ if more >= upper => 12 + 4 * sign,
            _ => 4 + 4 * sign,
        };
        if sign == 1 { -more - 1 } else { more + 1 }
    }

    /// Reads the coefficients of a band, or one more bit of each if it `refines`. `table` is from 4 on.
    pub fn read_band(
        &mut self,
        bits: &mut Bits,
        table: usize,
        block: &mut Block,
        band: Range<usize>,
        (shift, refines): (u32, bool),
    ) {
        // The band cannot end before the last coefficient that is known already.
        let known = band.clone().rev().take_while(|_| refines).find(|&index| *coefficient(block, index) != 0);
        let mut may_end = true;
        for index in band {
            let (first, value) = (3 * (index - 1), coefficient(block, index));
            if may_end && known.is_none_or(|known| index > known) && self.decide(bits, table, first) {
                return;
            }
            if refines && *value != 0 {
                let grows = self.decide(bits, table, first + 2);
                (*value, may_end) = (value.wrapping_add((i16::from(grows) * value.signum()) << shift), true);
                continue;
            }
            may_end = self.decide(bits, table, first + 1);
            if may_end {
                let sign = if self.bit(bits) { -1 } else { 1 };
                let more = match () {
                    () if refines || !self.decide(bits, table, first + 2) => 0,
                    () if !self.decide(bits, table, first + 2) => 1,
                    () => self.magnitude(
                        bits,
                        table,
                        AC_SIZES[usize::from(index > self.conditioning[table].into())],
                        1,
                    ),
                };
                *value = ((sign * (more + 1)) << shift) as i16;
            }
        }
        // Zeros never run to the band's end.
        bits.is_damaged |= !may_end;
    }
}

//! Huffman codes, and the bits of a scan (ITU-T T.81, annexes C and F).
//!
//! Reading never fails: past the data it gives zeros, and a bad code gives symbol 0. Both are remembered.

/// Codes of up to so many bits are found by one look-up.
const QUICK_BITS: u32 = 10;

/// What a run of [`QUICK_BITS`] starts with.
#[derive(Clone, Copy, Default)]
struct Quick {
    symbol: u8,
    /// The code's length; 0 if it is longer.
    len: u8,
    /// The value after the code, times 16, plus the length of both; 0 if they are longer, or there is no value.
    value_and_len: i16,
}

pub(super) struct Table {
    quick: [Quick; 1 << QUICK_BITS],
    /// For each length, the first code that is too large for it, and what turns a code into an index.
    limits: [(u32, i32); 17],
    symbols: [u8; 256],
}

/// The value that `size` bits stand for.
#[inline(always)]
fn extend(bits: u32, size: u32) -> i32 {
    let (bits, half) = (bits as i32, (1 << size) >> 1);
    bits + (((bits - half) >> 31) & (1 - (1 << size)))
}

impl Table {
    /// `counts` has the number of codes of each length. `None` if there are more than the lengths allow.
    pub fn new(counts: &[u8; 16], symbols: &[u8]) -> Option<Box<Self>> {
        let mut table = Box::new(Self { quick: [Quick::default(); _], limits: [(0, 0); _], symbols: [0; _] });
        table.symbols.get_mut(..symbols.len())?.copy_from_slice(symbols);
        let (mut code, mut index) = (0u32, 0);
        for (len, &count) in (1u32..).zip(counts) {
            let limit = Some(code + u32::from(count)).filter(|&limit| limit <= 1 << len)?;
            table.limits[len as usize] = (limit, index as i32 - code as i32);
            for (code, &symbol) in (code..limit).zip(&symbols[index..]).filter(|_| len <= QUICK_BITS) {
                let (spare, size) = (QUICK_BITS - len, u32::from(symbol & 15));
                for after in 0..1 << spare {
                    let value = (size > 0 && size <= spare).then(|| extend(after >> (spare - size), size));
                    let value_and_len = value.map_or(0, |value| (value * 16 + (len + size) as i32) as i16);
                    table.quick[(code << spare | after) as usize] =
                        Quick { symbol, len: len as u8, value_and_len };
                }
            }
            (code, index) = (limit << 1, index + usize::from(count));
        }
        Some(table)
    }

    /// The symbol and the length of the long code that 16 bits start with.
    #[cold]
    fn find(&self, bits: u32) -> Option<(u8, u32)> {
        (QUICK_BITS + 1..=16).find_map(|len| {
            let (code, (limit, offset)) = (bits >> (16 - len), self.limits[len as usize]);
            (code < limit).then(|| (self.symbols[(code as i32 + offset) as usize & 255], len))
        })
    }
}

#[derive(Clone, Copy)]
pub(super) struct Bits<'a> {
    /// The bytes that have not been taken. They start at the marker, once that has been reached.
    pub rest: &'a [u8],
    /// The next bits, from the top down.
    buffer: u64,
    count: u32,
    /// How many zeros have been made up for want of data.
    made_up: u64,
    pub is_damaged: bool,
}

impl<'a> Bits<'a> {
    pub fn new(rest: &'a [u8]) -> Self {
        Self { rest, buffer: 0, count: 0, made_up: 0, is_damaged: false }
    }

    /// Whether more bits were read than the scan has.
    pub fn has_run_out(&self) -> bool {
        self.made_up > self.count.into()
    }

    /// How many whole bytes were taken from the data, and not used.
    pub fn spare_bytes(&self) -> u64 {
        u64::from(self.count).saturating_sub(self.made_up) / 8
    }

    /// The next byte of arithmetic coding, whose writer may leave out the zeros before a marker.
    pub fn byte(&mut self) -> u32 {
        while let [0xff, 0xff, ..] = self.rest {
            self.rest = &self.rest[1..];
        }
        match *self.rest {
            [byte @ 0xff, 0, ref rest @ ..] | [byte @ ..=0xfe, ref rest @ ..] => {
                self.rest = rest;
                return byte.into();
            }
            [0xff, _, ..] => {}
            _ => self.made_up += 8,
        }
        0
    }

    /// Makes sure of 32 bits, enough for a code and its value.
    #[inline(always)]
    pub fn fill(&mut self) {
        if self.count >= 32 {
            return;
        }
        if let Some((&bytes, rest)) = self.rest.split_first_chunk() {
            let word = u32::from_be_bytes(bytes);
            let has_ff = (!word).wrapping_sub(0x0101_0101) & word & 0x8080_8080 != 0;
            if !has_ff {
                self.buffer |= u64::from(word) << (32 - self.count);
                (self.count, self.rest) = (self.count + 32, rest);
                return;
            }
        }
        *self = self.filled_bytewise();
    }

    /// By value, so that the caller's copy can stay in registers.
    #[cold]
    fn filled_bytewise(mut self) -> Self {
        while self.count <= 48 {
            match *self.rest {
                [0xff, 0xff, ..] => {
                    self.rest = &self.rest[1..];
                    continue;
                }
                [byte @ 0xff, 0, ref rest @ ..] | [byte @ ..=0xfe, ref rest @ ..] => {
                    self.buffer |= u64::from(byte) << (56 - self.count);
                    self.rest = rest;
                }
                _ => self.made_up += 8,
            }
            self.count += 8;
        }
        self
    }

    #[inline(always)]
    fn skip(&mut self, len: u32) {
        self.buffer <<= len;
        self.count -= len;
    }

    /// Up to 16 bits, of those that [`Self::fill`] made sure of.
    #[inline(always)]
    pub fn take(&mut self, len: u32) -> u32 {
        let bits = (self.buffer >> 32 >> (32 - len)) as u32;
        self.skip(len);
        bits
    }

    #[inline(always)]
    pub fn bit(&mut self) -> bool {
        self.fill();
        self.take(1) != 0
    }

    #[inline(always)]
    pub fn symbol(&mut self, table: &Table) -> u8 {
        self.fill();
        let Quick { symbol, len, .. } = table.quick[(self.buffer >> (64 - QUICK_BITS)) as usize];
        let found = if len > 0 { Some((symbol, len.into())) } else { table.find((self.buffer >> 48) as u32) };
        self.is_damaged |= found.is_none();
        let (symbol, len) = found.unwrap_or((0, 16));
        self.skip(len);
        symbol
    }

    /// A symbol's upper half, and the value whose size is its lower half. That is 0 only for size 0.
    #[inline(always)]
    pub fn run_and_value(&mut self, table: &Table) -> (usize, i32) {
        self.fill();
        let quick = table.quick[(self.buffer >> (64 - QUICK_BITS)) as usize];
        if quick.value_and_len != 0 {
            self.skip(quick.value_and_len as u32 & 15);
            return (usize::from(quick.symbol >> 4), i32::from(quick.value_and_len >> 4));
        }
        let symbol = self.symbol(table);
        let size = u32::from(symbol & 15);
        (usize::from(symbol >> 4), extend(self.take(size), size))
    }
}

//! The rows of a fax (ITU-T T.4 and T.6), on the code tables of the `fax` crate, whose own decoders know neither
//! two-dimensional Group 3 nor rows without end-of-line codes.

use std::convert::Infallible;

use fax::BitReader;
use fax::maps::{Mode, black, mode, white};

use super::decompress::{Rows, cut_short};
use crate::error::Result;
use crate::files::content::Loaded;
use crate::files::notes::Notes;

/// An end-of-line code is at least so many zeros, and a one.
const END_OF_LINE_ZEROS: usize = 11;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Coding {
    /// Runs alone, with each row starting at a multiple of so many bits.
    Runs(usize),
    Group3 {
        is_two_dimensional: bool,
    },
    Group4,
}

/// Past the data it gives zeros, which are no code.
struct Bits<'a> {
    data: Loaded<'a>,
    at: usize,
}

impl BitReader for Bits<'_> {
    type Error = Infallible;

    fn peek(&self, len: u8) -> Option<u16> {
        let word = (0..4)
            .fold(0u32, |word, at| word << 8 | u32::from(*self.data.get(self.at / 8 + at).unwrap_or(&0)));
        Some((word << (self.at % 8) >> 16 >> (16 - len)) as u16)
    }

    fn consume(&mut self, len: u8) -> std::result::Result<(), Infallible> {
        self.at += usize::from(len);
        Ok(())
    }

    fn bits_to_byte_boundary(&self) -> u8 {
        (self.at.wrapping_neg() % 8) as u8
    }
}

impl Bits<'_> {
    fn bit(&mut self) -> Option<bool> {
        let byte = self.data.get(self.at / 8)?;
        self.at += 1;
        Some(byte << ((self.at - 1) % 8) & 0x80 != 0)
    }

    fn is_at_end_of_line(&self) -> bool {
        self.peek(END_OF_LINE_ZEROS as u8) == Some(0)
    }

    /// Goes past the next end-of-line code.
    fn pass_end_of_line(&mut self) -> Option<()> {
        let mut zeros = 0;
        loop {
            match self.bit()? {
                true if zeros >= END_OF_LINE_ZEROS => return Some(()),
                true => zeros = 0,
                false => zeros += 1,
            }
        }
    }

    fn run(&mut self, is_black: bool) -> Option<usize> {
        let mut len = 0usize;
        loop {
            let part = usize::from(if is_black { black::decode(self) } else { white::decode(self) }?);
            len = len.saturating_add(part).min(usize::MAX / 4);
            if part < 64 {
                return Some(len);
            }
        }
    }
}

pub(super) struct Fax<'a> {
    bits: Bits<'a>,
    coding: Coding,
    width: usize,
    /// The columns where the colour changes, rising, from white. Of this row and of the one above.
    changes: Vec<usize>,
    above: Vec<usize>,
    /// Whether end-of-line codes part the rows, and whether the next row has none before it all the same.
    has_ends_of_line: bool,
    is_at_bare_row: bool,
    has_ended: bool,
    is_damaged: bool,
}

impl<'a> Fax<'a> {
    pub fn new(data: Loaded<'a>, coding: Coding, width: usize) -> Self {
        let (bits, changes, above) = (Bits { data, at: 0 }, Vec::new(), Vec::new());
        let mut fax = Self {
            bits,
            coding,
            width,
            changes,
            above,
            has_ends_of_line: false,
            is_at_bare_row: false,
            has_ended: false,
            is_damaged: false,
        };
        if let Coding::Group3 { is_two_dimensional } = coding {
            fax.has_ends_of_line = fax.bits.pass_end_of_line().is_some();
            // Some writers leave out the first end-of-line code, with or without the bit that follows it.
            let start = (0..=usize::from(is_two_dimensional)).rev().find(|&start| {
                (fax.bits.at, fax.is_damaged) = (start, false);
                fax.changes.clear();
                fax.read_runs().is_some()
                    && !fax.is_damaged
                    && (fax.bits.is_at_end_of_line() || !fax.has_ends_of_line)
            });
            (fax.bits.at, fax.is_at_bare_row, fax.is_damaged) = (start.unwrap_or(0), start.is_some(), false);
            fax.changes.clear();
        }
        fax
    }

    /// Changes the colour at `column`, and returns where that is within the row.
    fn change(&mut self, column: usize) -> usize {
        self.is_damaged |= column > self.width;
        let column = column.min(self.width);
        if self.changes.pop_if(|last| *last >= column).is_none() {
            self.changes.push(column);
        }
        column
    }

    fn read_run(&mut self, from: usize) -> Option<usize> {
        let len = self.bits.run(self.changes.len() % 2 == 1)?;
        Some(self.change(from + len))
    }

    fn read_runs(&mut self) -> Option<()> {
        let mut column = 0;
        while column < self.width {
            column = self.read_run(column)?;
        }
        Some(())
    }

    /// Reads a row that is coded by how it differs from the one above.
    fn read_differences(&mut self) -> Option<()> {
        // The first column that a change above may lie in. Only at the row's start is that the current one.
        let (mut column, mut first_free) = (0, 0);
        while column < self.width {
            let next = self.above.partition_point(|&change| change < first_free);
            let next = next + (next + self.changes.len()) % 2;
            let above = |index: usize| self.above.get(index).copied().unwrap_or(self.width);
            column = match mode::decode(&mut self.bits)? {
                Mode::Pass => above(next + 1),
                Mode::Vertical(offset) => {
                    self.change(above(next).checked_add_signed(offset.into()).filter(|&to| to >= column)?)
                }
                Mode::Horizontal => self.read_run(column).and_then(|middle| self.read_run(middle))?,
                Mode::EOF if self.coding == Coding::Group4 && first_free == 0 => {
                    self.has_ended = true;
                    self.width
                }
                _ => return None,
            };
            first_free = column + 1;
        }
        Some(())
    }

    /// A row with a wrong code is kept as far as it goes, since the next end-of-line code finds the step again.
    fn read_group_3(&mut self, is_two_dimensional: bool) -> Option<()> {
        let mut has_runs = true;
        while !std::mem::take(&mut self.is_at_bare_row) {
            if self.has_ends_of_line {
                self.is_damaged |= !self.bits.is_at_end_of_line();
                self.bits.pass_end_of_line()?;
            }
            has_runs = !is_two_dimensional || self.bits.bit()?;
            self.is_at_bare_row = !self.has_ends_of_line || !self.bits.is_at_end_of_line();
        }
        let start = self.bits.at;
        if (if has_runs { self.read_runs() } else { self.read_differences() }).is_none() {
            (self.bits.at, self.is_damaged) = (start, true);
            self.bits.pass_end_of_line()?;
            self.bits.at = start;
            self.changes.truncate(self.changes.len() & !1);
        }
        Some(())
    }

    fn read_row(&mut self) -> Option<()> {
        std::mem::swap(&mut self.changes, &mut self.above);
        self.changes.clear();
        match self.coding {
            Coding::Runs(unit) => {
                self.bits.at = self.bits.at.next_multiple_of(unit);
                self.read_runs()
            }
            Coding::Group3 { is_two_dimensional } => self.read_group_3(is_two_dimensional),
            // Some writers leave out the white rows before the end code.
            Coding::Group4 if self.has_ended => Some(()),
            Coding::Group4 => self.read_differences(),
        }
        .filter(|()| self.bits.at <= 8 * self.bits.data.len())
    }
}

impl Rows for Fax<'_> {
    fn read(&mut self, rows: &mut [u8]) -> Result<()> {
        rows.fill(0);
        for row in rows.chunks_exact_mut(self.width.div_ceil(8)) {
            self.read_row().ok_or_else(cut_short)?;
            for black in self.changes.chunks(2) {
                (black[0]..*black.get(1).unwrap_or(&self.width)).for_each(|x| row[x / 8] |= 0x80 >> (x % 8));
            }
        }
        Ok(())
    }

    fn finish(&mut self, notes: &mut Notes) -> Result<()> {
        if self.is_damaged {
            notes.damage("the fax has damaged rows");
        }
        Ok(())
    }
}

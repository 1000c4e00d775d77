//! The coefficients of one scan, sequential or progressive (ITU-T T.81, annexes F and G).

use std::ops::Range;

use super::arithmetic;
use super::decoder::{Component, Frame};
use super::entropy::{Bits, Table};
use super::segments::starts_with_marker;
use crate::error::{Error, Result};
use crate::files::bad_data;

/// Coefficients by horizontal and then vertical frequency, which saves the inverse transform a transposition.
pub(super) type Block = [i16; 64];

/// Where each coefficient of the stream's zigzag order lies in a [`Block`].
pub(super) const ZIGZAG: [u8; 64] = {
    let (mut order, mut index, mut across, mut down) = ([0; 64], 0, 0, 0);
    while index < 64 {
        order[index] = 8 * across + down;
        (across, down) = match ((across + down) % 2 == 0, across, down) {
            (true, 7, _) | (false, 0, ..7) => (across, down + 1),
            (true, _, 0) | (false, _, 7) => (across + 1, down),
            (true, ..) => (across + 1, down - 1),
            (false, ..) => (across - 1, down + 1),
        };
        index += 1;
    }
    order
};

#[inline(always)]
pub(super) fn coefficient(block: &mut Block, index: usize) -> &mut i16 {
    &mut block[usize::from(ZIGZAG[index & 63]) & 63]
}

#[derive(Clone, Copy, PartialEq)]
enum Pass {
    Sequential,
    FirstDc,
    RefineDc,
    FirstAc,
    RefineAc,
}

struct Member<'a> {
    component: usize,
    dc: &'a Table,
    ac: &'a Table,
    /// The numbers of its tables for arithmetic coding.
    table_numbers: [usize; 2],
    last_dc: i16,
}

pub(super) struct Scan<'a> {
    pub bits: Bits<'a>,
    members: Vec<Member<'a>>,
    arithmetic: Option<Box<arithmetic::Decoder>>,
    pass: Pass,
    /// The coefficients that it holds.
    pub band: Range<usize>,
    /// The lowest bit that it holds of each.
    pub shift: u32,
    /// How many more blocks have nothing new in the band.
    empty_blocks: u32,
    restart_interval: usize,
    units_done: usize,
    /// The lowest bit that earlier scans should have given; 0 for the first scan of its band.
    pub earlier_shift: u32,
    has_skipped_data: bool,
}

pub(super) fn cut_short() -> Error {
    bad_data("it ends before its last pixel")
}

impl<'a> Scan<'a> {
    /// `tables` has the four for DC, and then the four for AC.
    pub fn new(
        header: &[u8],
        data: &'a [u8],
        frame: &Frame,
        tables: &'a [Option<Box<Table>>; 8],
        (restart_interval, conditioning): (usize, [u8; 8]),
    ) -> Option<Self> {
        let (&count, rest) = header.split_first().filter(|(count, _)| (1..=4).contains(*count))?;
        let (selectors, rest) = rest.split_at_checked(2 * usize::from(count))?;
        let &[first, last, approximation] = rest.first_chunk()?;
        let pass = match (first, approximation >> 4) {
            _ if !frame.is_progressive => Pass::Sequential,
            _ if first > last || last > 63 || approximation & 15 > 13 => return None,
            (0, _) if last > 0 => return None,
            (0, 0) => Pass::FirstDc,
            (0, _) => Pass::RefineDc,
            _ if count > 1 => return None,
            (_, 0) => Pass::FirstAc,
            _ => Pass::RefineAc,
        };
        let mut members = Vec::<Member>::new();
        for &[id, numbers] in selectors.as_chunks().0 {
            // Some writers give all components the same number.
            let is_new = |index: usize| members.iter().all(|member| member.component != index);
            let component =
                (0..frame.components.len()).find(|&at| frame.components[at].id == id && is_new(at))?;
            let table = |at: u8| tables.get(usize::from(at)).and_then(Option::as_deref);
            let (dc, ac) = (table(numbers >> 4), table(4 + (numbers & 15)));
            let (dc, ac) = match pass {
                _ if frame.is_arithmetic => table(0).zip(table(0)).filter(|_| numbers & 0xcc == 0)?,
                Pass::Sequential => (dc?, ac?),
                Pass::FirstDc => (dc?, dc?),
                Pass::FirstAc | Pass::RefineAc => (ac?, ac?),
                Pass::RefineDc => (table(0)?, table(0)?),
            };
            let table_numbers = [numbers >> 4, 4 + (numbers & 15)].map(usize::from);
            members.push(Member { component, dc, ac, table_numbers, last_dc: 0 });
        }
        let (band, shift) = match pass {
            Pass::Sequential => (0..64, 0),
            _ => (first.into()..usize::from(last) + 1, u32::from(approximation & 15)),
        };
        Some(Self {
            bits: Bits::new(data),
            members,
            arithmetic: frame.is_arithmetic.then(|| Box::new(arithmetic::Decoder::new(conditioning))),
            pass,
            band,
            shift,
            empty_blocks: 0,
            restart_interval,
            units_done: 0,
            earlier_shift: if pass == Pass::Sequential { 0 } else { u32::from(approximation >> 4) },
            has_skipped_data: false,
        })
    }

    pub fn components(&self) -> impl Iterator<Item = usize> {
        self.members.iter().map(|member| member.component)
    }

    /// Reads the blocks that lie in one of the frame's rows of minimum coded units.
    pub fn read_row(&mut self, frame: &Frame, row: usize, blocks: &mut [Block]) -> Result<()> {
        if let [Member { component, .. }] = self.members[..] {
            // A lone component is coded block by block, and only as far as it has pixels.
            let Component { width, height, down, blocks_across, first_block, .. } =
                frame.components[component];
            for y in 0..down.min(height.div_ceil(8).saturating_sub(row * down)) {
                for block in &mut blocks[first_block + y * blocks_across..][..width.div_ceil(8)] {
                    self.start_unit()?;
                    self.read_block(0, block);
                }
            }
            return self.check();
        }
        for unit in 0..frame.units_across {
            self.start_unit()?;
            for member in 0..self.members.len() {
                let Component { across, down, blocks_across, first_block, .. } =
                    frame.components[self.members[member].component];
                for y in 0..down {
                    for block in &mut blocks[first_block + y * blocks_across + unit * across..][..across] {
                        self.read_block(member, block);
                    }
                }
            }
        }
        self.check()
    }

    /// Whether the blocks so far ended before their data did, as they do when the decoder has lost its step.
    pub fn has_data_left_over(&self) -> bool {
        self.has_skipped_data || self.bits.spare_bytes() > 0 || !starts_with_marker(self.bits.rest)
    }

    /// What follows the blocks so far in `stream`, which ends as the scan's data does.
    pub fn rest_of<'s>(&self, stream: &'s [u8]) -> &'s [u8] {
        let step_back = |end: usize, _| end - if stream[..end].ends_with(&[0xff, 0]) { 2 } else { 1 };
        &stream[(0..self.bits.spare_bytes()).fold(stream.len() - self.bits.rest.len(), step_back)..]
    }

    fn check(&self) -> Result<()> {
        match (self.bits.has_run_out(), self.bits.is_damaged) {
            (true, _) => Err(cut_short()),
            (_, true) => Err(bad_data("a scan holds a code that cannot be")),
            _ => Ok(()),
        }
    }

    #[inline]
    fn start_unit(&mut self) -> Result<()> {
        if self.restart_interval > 0
            && self.units_done > 0
            && self.units_done.is_multiple_of(self.restart_interval)
        {
            self.restart()?;
        }
        self.units_done += 1;
        Ok(())
    }

    fn restart(&mut self) -> Result<()> {
        self.check()?;
        self.has_skipped_data = self.has_data_left_over();
        let rest = self.bits.rest;
        let at = rest.windows(2).position(|pair| matches!(pair, [0xff, 1..=0xfe])).ok_or_else(cut_short)?;
        match usize::from(rest[at + 1]) {
            marker if marker == 0xd0 + (self.units_done / self.restart_interval - 1) % 8 => {}
            0xd9 => return Err(cut_short()),
            _ => return Err(bad_data("a part of a scan is missing")),
        }
        (self.bits, self.empty_blocks) = (Bits::new(&rest[at + 2..]), 0);
        self.members.iter_mut().for_each(|member| member.last_dc = 0);
        self.arithmetic.iter_mut().for_each(|decoder| decoder.restart());
        Ok(())
    }

    #[inline(never)]
    fn read_arithmetic_block(&mut self, index: usize, block: &mut Block) {
        let (Some(decoder), bits, member) = (&mut self.arithmetic, &mut self.bits, &mut self.members[index])
        else {
            return;
        };
        let [dc, ac] = member.table_numbers;
        if matches!(self.pass, Pass::Sequential | Pass::FirstDc) {
            member.last_dc = member.last_dc.wrapping_add(decoder.dc_difference(bits, dc, index) as i16);
            block[0] = member.last_dc << self.shift;
        }
        match self.pass {
            Pass::FirstDc => {}
            Pass::RefineDc => block[0] |= i16::from(decoder.bit(bits)) << self.shift,
            pass => decoder.read_band(
                bits,
                ac,
                block,
                self.band.start.max(1)..self.band.end,
                (self.shift, pass == Pass::RefineAc),
            ),
        }
    }

    #[inline(always)]
    fn read_block(&mut self, member: usize, block: &mut Block) {
        if self.arithmetic.is_some() {
            return self.read_arithmetic_block(member, block);
        }
        let (member, mut bits) = (&mut self.members[member], self.bits);
        if matches!(self.pass, Pass::Sequential | Pass::FirstDc) {
            let (run, difference) = bits.run_and_value(member.dc);
            bits.is_damaged |= run > 0;
            member.last_dc = member.last_dc.wrapping_add(difference as i16);
            block[0] = member.last_dc << self.shift;
        }
        match self.pass {
            Pass::Sequential => read_ac(&mut bits, member.ac, block),
            Pass::FirstDc => {}
            Pass::RefineDc => block[0] |= i16::from(bits.bit()) << self.shift,
            Pass::FirstAc if self.empty_blocks > 0 => self.empty_blocks -= 1,
            Pass::FirstAc => {
                self.empty_blocks = read_band(&mut bits, member.ac, block, self.band.clone(), self.shift)
            }
            Pass::RefineAc => {
                refine_band(
                    &mut bits,
                    member.ac,
                    block,
                    self.band.clone(),
                    self.shift,
                    &mut self.empty_blocks,
                );
            }
        }
        self.bits = bits;
    }
}

#[inline(always)]
fn read_ac(bits: &mut Bits, table: &Table, block: &mut Block) {
    let mut index = 1;
    while index < 64 {
        match bits.run_and_value(table) {
            (15, 0) => index += 16,
            (_, 0) => break,
            (run, value) => {
                index += run;
                bits.is_damaged |= index > 63;
                *coefficient(block, index) = value as i16;
                index += 1;
            }
        }
    }
}

/// Returns how many of the following blocks are empty.
#[inline(always)]
fn read_band(bits: &mut Bits, table: &Table, block: &mut Block, band: Range<usize>, shift: u32) -> u32 {
    let mut index = band.start;
    while index < band.end {
        match bits.run_and_value(table) {
            (15, 0) => index += 16,
            (run, 0) => return (1 << run) + bits.take(run as u32) - 1,
            (run, value) => {
                index += run;
                bits.is_damaged |= index > 63;
                *coefficient(block, index) = (value << shift) as i16;
                index += 1;
            }
        }
    }
    0
}

#[inline(always)]
fn refine_band(
    bits: &mut Bits,
    table: &Table,
    block: &mut Block,
    band: Range<usize>,
    shift: u32,
    empty_blocks: &mut u32,
) {
    let (step, mut index) = (1i16 << shift, band.start);
    while index < band.end {
        // The new value, if any, goes to the first zero after `zeros` others.
        let (mut zeros, value) = match (*empty_blocks == 0).then(|| bits.run_and_value(table)) {
            Some((15, 0)) => (15, 0),
            Some((run, 0)) => {
                *empty_blocks = (1 << run) + bits.take(run as u32);
                (64, 0)
            }
            Some((run, sign)) => {
                bits.is_damaged |= sign.abs() > 1;
                (run, sign.signum() as i16 * step)
            }
            None => (64, 0),
        };
        while index < band.end {
            let old = coefficient(block, index);
            index += 1;
            if *old != 0 {
                let grows = bits.bit() & (*old & step == 0);
                *old = old.wrapping_add(i16::from(grows) * old.signum() * step);
            } else if zeros == 0 {
                *old = value;
                break;
            } else {
                zeros -= 1;
            }
        }
    }
    *empty_blocks = empty_blocks.saturating_sub(1);
}

//! Decodes a JPEG stream. Pixels come back only if every block of every component was read.
//!
//! A frame in one scan is decoded a few rows at a time. Any other needs all its coefficients at once.

use bytemuck::cast_slice_mut;

use super::arithmetic::USUAL_CONDITIONING;
use super::entropy::Table;
use super::idct;
use super::scan::{Block, Scan, cut_short};
use super::segments::*;
use super::upsample::Upsampler;
use crate::error::Result;
use crate::files::notes::Notes;
use crate::files::outlet::{Outlet, RowLayout};
use crate::files::pipe::pipe;
use crate::files::{bad_data, unsupported};
use crate::pixels::{Format, Layout, Sample};
use crate::run::{Buffer, Run};

/// A scan may be a few bytes long, and still cost a pass over the frame.
const MOST_SCANS: usize = 1000;
/// With arithmetic coding, the frame may be of any size too.
const MOST_ARITHMETIC_SCANS: usize = 100;
const LEFT_OVER: &str = "the JPEG has data left over after a scan, and may be damaged";

/// What the components stand for.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::files::codecs) enum Coding {
    /// The channels themselves.
    Plain,
    YCbCr,
    /// CMYK, in which 255 is no ink.
    InvertedInks,
    /// The three colours' inks coded as if they were light, and inverted black.
    Ycck,
}

pub(super) struct Component {
    pub id: u8,
    /// Its blocks in a minimum coded unit, across and down.
    pub across: usize,
    pub down: usize,
    /// Its size in samples.
    pub width: usize,
    pub height: usize,
    table: usize,
    /// From the quantization table as it was at the component's first scan.
    pub scales: Option<Box<[f32; 64]>>,
    /// For each coefficient in zigzag order, the lowest bit that has been read.
    lowest_bits: [Option<u8>; 64],
    pub blocks_across: usize,
    /// Where its rows of blocks start among those of a row of units.
    pub first_block: usize,
}

pub(super) struct Frame {
    pub width: usize,
    pub height: usize,
    pub is_progressive: bool,
    pub is_arithmetic: bool,
    pub components: Vec<Component>,
    /// The blocks of a full-resolution component in a minimum coded unit, across and down.
    pub unit: (usize, usize),
    pub units_across: usize,
    units_down: usize,
}

impl Frame {
    fn new(marker: u8, header: &[u8]) -> Result<Self> {
        let wrong = || bad_data("its frame header is wrong");
        let (&start, rest) = header.split_first_chunk().ok_or_else(wrong)?;
        let FrameSize { width, height, components: count } = FrameSize::parse(marker, start)?;
        let given = rest.as_chunks::<3>().0.get(..count).filter(|_| width > 0).ok_or_else(wrong)?;
        let factors = |&[_, both, _]: &[u8; 3]| {
            if count == 1 { (1, 1) } else { (usize::from(both >> 4), usize::from(both & 15)) }
        };
        if given.iter().map(factors).any(|both| !matches!(both, (1..=4, 1..=4))) {
            return Err(wrong());
        }
        let unit = given.iter().map(factors).fold((1, 1), |most, own| (most.0.max(own.0), most.1.max(own.1)));
        let (units_across, units_down) = (width.div_ceil(8 * unit.0), height.div_ceil(8 * unit.1));
        let mut blocks = 0;
        let component = |given: &[u8; 3]| {
            let (across, down) = factors(given);
            let first_block = blocks;
            blocks += units_across * across * down;
            Component {
                id: given[0],
                across,
                down,
                width: (width * across).div_ceil(unit.0),
                height: (height * down).div_ceil(unit.1),
                table: given[2].into(),
                scales: None,
                lowest_bits: [None; 64],
                blocks_across: units_across * across,
                first_block,
            }
        };
        let components = given.iter().map(component).collect();
        let (is_progressive, is_arithmetic) = (marker & 3 == 2, marker & 8 != 0);
        Ok(Self { width, height, is_progressive, is_arithmetic, components, unit, units_across, units_down })
    }

    fn is_finished(&self) -> bool {
        self.components.iter().all(|component| component.lowest_bits == [Some(0); 64])
    }

    /// The blocks in a row of units: those of one component after another.
    pub fn blocks_per_row(&self) -> usize {
        self.components.iter().map(|own| own.blocks_across * own.down).sum()
    }

    pub fn layout(&self) -> RowLayout {
        let layout = [Layout::Gray, Layout::GrayAlpha, Layout::Rgb, Layout::Cmyk][self.components.len() - 1];
        let band_rows = 8 * self.unit.1 * self.units_per_band();
        RowLayout { size: (self.width, self.height), format: Format::new(layout, Sample::U8), band_rows }
    }

    /// How many rows of units are made into pixels at a time.
    pub fn units_per_band(&self) -> usize {
        if self.unit.1 == 1 { 2 } else { 1 }
    }

    /// Makes the pixels of the rows of units that `read_row` gives. That is about half of the work.
    fn render(
        &self,
        run: Run,
        coding: Coding,
        outlet: &mut Outlet,
        read_row: &mut dyn FnMut(usize, &mut [Block]) -> Result<()>,
    ) -> Result<()> {
        let (mut upsampler, per_band, len) =
            (Upsampler::new(run, self, coding)?, self.units_per_band(), self.blocks_per_row());
        let rows_of = |band: usize| band * per_band..self.units_down.min((band + 1) * per_band);
        pipe(
            run,
            (self.units_down.div_ceil(per_band), per_band * len * size_of::<Block>()),
            &mut |index, band| {
                rows_of(index)
                    .zip(cast_slice_mut(band).chunks_mut(len))
                    .try_for_each(|(row, blocks)| read_row(row, blocks))
            },
            &mut |index, band| {
                for (row, blocks) in rows_of(index).zip(cast_slice_mut(band).chunks(len)) {
                    upsampler.transform(self, row, blocks)?;
                }
                upsampler.give(self, index, outlet)
            },
        )
    }
}

/// What the segments before a scan have set.
#[derive(Default)]
struct Tables {
    quantization: [Option<[u16; 64]>; 4],
    huffman: [Option<Box<Table>>; 8],
    restart_interval: usize,
    conditioning: Option<[u8; 8]>,
    is_jfif: bool,
    adobe_transform: Option<u8>,
}

impl Tables {
    fn read(&mut self, marker: u8, mut content: &[u8]) -> Option<()> {
        let slot = |kind: u8| matches!(kind, 0..4 | 16..20).then_some(usize::from(kind >> 2 | kind & 3));
        match marker {
            QUANTIZATION_TABLES => {
                while let Some(&kind) = content.split_off_first() {
                    let size = if kind < 16 { 1 } else { 2 };
                    let steps = content.split_off(..64 * size)?;
                    let step = |at: usize| {
                        steps[at * size..][..size].iter().fold(0, |step, &byte| step << 8 | u16::from(byte))
                    };
                    *self.quantization.get_mut(usize::from(kind & 15))? = Some(std::array::from_fn(step));
                }
            }
            HUFFMAN_TABLES => {
                while let Some((&[kind, ref counts @ ..], rest)) = content.split_first_chunk::<17>() {
                    let symbols;
                    (symbols, content) =
                        rest.split_at_checked(counts.iter().map(|&count| usize::from(count)).sum())?;
                    self.huffman[slot(kind)?] = Some(Table::new(counts, symbols)?);
                }
            }
            ARITHMETIC_CONDITIONING => {
                for &[kind, value] in content.as_chunks().0 {
                    *self.conditioning.get_or_insert(USUAL_CONDITIONING).get_mut(slot(kind)?)? = value;
                }
            }
            RESTART_INTERVAL => self.restart_interval = u16::from_be_bytes(*content.first_chunk()?).into(),
            APPLICATION => self.is_jfif |= content.starts_with(b"JFIF\0"),
            0xee if content.starts_with(b"Adobe") => self.adobe_transform = content.get(11).copied(),
            _ => {}
        }
        Some(())
    }

    /// Motion JPEG leaves out the standard's example tables. The encoder writes just those.
    fn add_standard_huffman(&mut self) {
        let (mut sample, mut standard) = (Vec::new(), Self::default());
        if [0, 1, 4, 5].iter().any(|&slot| self.huffman[slot].is_none()) {
            let _ = jpeg_encoder::Encoder::new(&mut sample, 50).encode(
                &[0; 3],
                1,
                1,
                jpeg_encoder::ColorType::Rgb,
            );
        }
        Segments { rest: &sample }.for_each(|(marker, content)| _ = standard.read(marker, content));
        self.huffman
            .iter_mut()
            .zip(standard.huffman)
            .for_each(|(own, standard)| *own = own.take().or(standard));
    }

    /// `tagged` is what a TIFF's tag says. Writers get that wrong, so it counts only where the stream says nothing.
    fn coding(&self, frame: &Frame, tagged: Option<Coding>) -> Coding {
        let is_named_rgb = frame.components.iter().map(|component| component.id).eq(*b"RGB");
        let is_subsampled = frame.components.iter().any(|own| (own.across, own.down) != frame.unit);
        match (frame.components.len(), self.adobe_transform, tagged) {
            (3, Some(0), Some(_)) => Coding::Plain,
            (3, None, Some(_)) if is_named_rgb => Coding::Plain,
            (3, ..) if self.is_jfif => Coding::YCbCr,
            (3, Some(1..), _) => Coding::YCbCr,
            (3, None, _) if !is_named_rgb && (is_subsampled || tagged.is_none()) => Coding::YCbCr,
            (_, _, Some(tagged)) => tagged,
            (4, Some(1..), _) => Coding::Ycck,
            (4, ..) => Coding::InvertedInks,
            _ => Coding::Plain,
        }
    }
}

/// Puts the pixels, with one channel for each component, into the outlet that `open` gives. Returns that, and what
/// follows the image.
///
/// A TIFF file gives `shared_tables` and a `coding`.
pub(in crate::files::codecs) fn decode_stream<'a>(
    run: Run,
    (shared_tables, stream): (&[u8], &'a [u8]),
    coding: Option<Coding>,
    open: &mut dyn FnMut(RowLayout) -> Result<Outlet>,
    notes: &mut Notes,
) -> Result<(Outlet, &'a [u8])> {
    let (mut tables, mut segments) = (Tables::default(), Segments { rest: stream });
    let wrong_table = || bad_data("one of its tables is wrong");
    Segments { rest: shared_tables }
        .try_for_each(|(marker, content)| tables.read(marker, content))
        .ok_or_else(wrong_table)?;
    let (mut started, mut scans, mut is_rendered, mut has_end) = (None::<(Outlet, Frame)>, 0, false, false);
    let mut all_blocks = Buffer::<Block>::default();
    loop {
        let unread = segments.rest;
        let next = segments.next_with_strays();
        // Once the frame is whole, only segments may lead to the end marker. All else is another's data.
        let is_whole = started.as_ref().is_some_and(|(_, frame)| frame.is_finished());
        let is_foreign = |&(marker, _, has_strays): &(u8, &[u8], bool)| {
            has_strays || marker < HUFFMAN_TABLES || starts_frame(marker) || marker == START_OF_SCAN
        };
        let Some((marker, content, has_strays)) = next.filter(|next| !is_whole || !is_foreign(next)) else {
            segments.rest = unread;
            break;
        };
        if has_strays {
            notes.damage("the JPEG has stray bytes between its segments, and may be damaged");
        }
        let done = |rest: &[u8]| 0.7 * (1.0 - rest.len() as f32 / stream.len() as f32);
        run.report(0.0)?;
        match marker {
            END_OF_IMAGE => {
                has_end = true;
                break;
            }
            APPLICATION.. if scans > 0 => notes.pass_over("a segment after the start of the pixels"),
            _ if is_whole => {}
            _ if starts_frame(marker) => {
                let frame = Frame::new(marker, content)?;
                if started.is_some() {
                    return Err(bad_data("its headers contradict each other"));
                }
                // Under Huffman coding each block takes a bit, so a small file cannot ask for much memory.
                if !frame.is_arithmetic
                    && segments.rest.len() < frame.width.div_ceil(8) * frame.height.div_ceil(8) / 32
                {
                    return Err(cut_short());
                }
                started = Some((open(frame.layout())?, frame));
            }
            START_OF_SCAN => {
                let (outlet, frame) =
                    started.as_mut().ok_or_else(|| bad_data("a scan comes before its frame"))?;
                scans += 1;
                match (scans, frame.is_arithmetic) {
                    (1, _) => tables.add_standard_huffman(),
                    (MOST_SCANS, _) | (MOST_ARITHMETIC_SCANS, true) => {
                        return Err(unsupported(format!("JPEG with {scans} scans or more")));
                    }
                    _ => {}
                }
                let mut scan = Scan::new(
                    content,
                    segments.rest,
                    frame,
                    &tables.huffman,
                    (tables.restart_interval, tables.conditioning.unwrap_or(USUAL_CONDITIONING)),
                )
                .ok_or_else(|| bad_data("a scan's header is wrong"))?;
                if !note_progress(&scan, frame, &tables).ok_or_else(wrong_table)? {
                    notes.damage("the JPEG's scans do not fit together, so it may be damaged");
                }
                if !frame.is_progressive && !content.ends_with(&[0, 63, 0]) {
                    notes.warn("a scan of the JPEG has parameters that only a progressive one can have");
                }
                is_rendered = scans == 1
                    && !frame.is_progressive
                    && scan.components().count() == frame.components.len();
                if is_rendered {
                    frame.render(run, tables.coding(frame, coding), outlet, &mut |row, blocks| {
                        blocks.as_flattened_mut().fill(0);
                        scan.read_row(frame, row, blocks)
                    })?;
                } else {
                    if scans == 1 {
                        all_blocks = run.buffer(frame.blocks_per_row().saturating_mul(frame.units_down))?;
                    }
                    for (row, blocks) in all_blocks.chunks_mut(frame.blocks_per_row()).enumerate() {
                        scan.read_row(frame, row, blocks)?;
                        run.report(done(scan.bits.rest))?;
                    }
                }
                segments.rest = scan.rest_of(stream);
                if scan.has_data_left_over() {
                    notes.damage(LEFT_OVER);
                }
            }
            _ => tables.read(marker, content).ok_or_else(wrong_table)?,
        }
    }
    let (mut outlet, frame) = started.ok_or_else(cut_short)?;
    if !has_end && segments.rest.iter().any(|&byte| byte != 0xff) {
        notes.damage(LEFT_OVER);
    }
    if !is_rendered {
        let is_finished = frame.is_finished();
        if frame.components.iter().any(|component| component.lowest_bits[0].is_none())
            || (!is_finished && !has_end)
        {
            return Err(cut_short());
        }
        if !is_finished {
            notes.damage(
                "the progressive JPEG lacks its last scans, so it may show less detail than it should",
            );
        }
        frame.render(
            run.part(0.7, 1.0),
            tables.coding(&frame, coding),
            &mut outlet,
            &mut |row, blocks| {
                blocks.copy_from_slice(&all_blocks[row * blocks.len()..][..blocks.len()]);
                Ok(())
            },
        )?;
    }
    Ok((outlet, segments.rest))
}

/// Notes what `scan` will give its components, and returns whether that follows on from the earlier scans.
/// `None` if a component has no quantization table.
fn note_progress(scan: &Scan, frame: &mut Frame, tables: &Tables) -> Option<bool> {
    let mut follows = scan.earlier_shift == 0 || scan.earlier_shift == scan.shift + 1;
    for index in scan.components() {
        let component = &mut frame.components[index];
        if component.scales.is_none() {
            component.scales =
                Some(Box::new(idct::scales(tables.quantization.get(component.table)?.as_ref()?)));
        }
        follows &= scan.band.start == 0 || component.lowest_bits[0].is_some();
        for lowest in &mut component.lowest_bits[scan.band.clone()] {
            follows &= lowest.replace(scan.shift as u8).map_or(0, u32::from) == scan.earlier_shift;
        }
    }
    Some(follows)
}

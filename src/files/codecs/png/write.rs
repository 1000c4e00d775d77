//! Writing PNG. A source of few colours keeps a palette if the result allows, and a frame holds only what changed.

use std::borrow::Cow;
use std::io::Write;

use png::{BitDepth, ColorType, Filter};

use super::chunks::{SIGNATURE, write_chunk};
use super::{INCH, texts};
use crate::error::Result;
use crate::files::animation::Area;
use crate::files::codecs::palette::ColorSet;
use crate::files::codecs::streams::room_for_codec;
use crate::files::codecs::{Sink, encoding_failed, reorder_bytes};
use crate::files::metadata::Metadata;
use crate::files::prepare::Prepared;
use crate::files::rows::{all_pixels, share};
use crate::pixels::{Format, Image, Layout, Sample};
use crate::run::Run;

const CHUNK_BYTES: usize = 1 << 16;

/// How pixels are stored.
struct Packing {
    color: ColorType,
    bits: u8,
    palette: Option<ColorSet>,
}

fn key(pixel: &[u8]) -> u32 {
    u32::from_le_bytes([pixel[0], pixel[1], pixel[2], pixel.get(3).copied().unwrap_or(u8::MAX)])
}

impl Packing {
    fn choose(run: Run, frames: &[Cow<Image>], had_few_colors: bool) -> Result<Self> {
        let format = frames[0].format();
        let color = [ColorType::Grayscale, ColorType::GrayscaleAlpha, ColorType::Rgb, ColorType::Rgba]
            [format.channels() - 1];
        let plain = Self { color, bits: 8 * format.sample.bytes() as u8, palette: None };
        if !had_few_colors || format.sample != Sample::U8 || format.layout == Layout::GrayAlpha {
            return Ok(plain);
        }
        let (mut set, is_grey) = (ColorSet::new(), format.layout == Layout::Gray);
        for frame in frames {
            if !all_pixels(run, frame, |pixel| set.add(if is_grey { pixel[0].into() } else { key(pixel) }))? {
                return Ok(plain);
            }
        }
        let holds_all = |&bits: &u8| match is_grey {
            true => set.colors.iter().all(|grey| grey % (255 / ((1 << bits) - 1)) == 0),
            false => set.colors.len() <= 1 << bits,
        };
        let bits = [1, 2, 4].into_iter().find(holds_all).unwrap_or(8);
        Ok(if is_grey {
            Self { bits, ..plain }
        } else {
            Self { color: ColorType::Indexed, bits, palette: Some(set) }
        })
    }

    fn pack(&self, row: &[u8], format: Format, stored: &mut [u8]) {
        let bits = usize::from(self.bits);
        if self.palette.is_none() && bits >= 8 {
            stored.copy_from_slice(row);
            return reorder_bytes(stored, bits / 8, true);
        }
        stored.fill(0);
        for (x, pixel) in row.chunks_exact(format.channels()).enumerate() {
            let value =
                self.palette.as_ref().map_or_else(|| pixel[0] >> (8 - bits), |set| set.index(key(pixel)));
            stored[x * bits / 8] |= value << (8 - bits - x * bits % 8);
        }
    }
}

pub(in crate::files::codecs) fn encode(run: Run, sink: &mut Sink, prepared: &Prepared) -> Result<()> {
    let (frames, metadata) = (&prepared.frames, &prepared.metadata);
    let packing = Packing::choose(run, frames, metadata.has_few_colors)?;
    sink.push(SIGNATURE)?;
    let size = numbers([frames[0].width(), frames[0].height()].map(|side| side as u32));
    write_chunk(sink, b"IHDR", &[&size, &[packing.bits, packing.color as u8, 0, 0, 0]])?;
    write_color(sink, metadata)?;
    if let Some(set) = &packing.palette {
        let entries = || set.colors.iter().map(|color| color.to_le_bytes());
        write_chunk(
            sink,
            b"PLTE",
            &[&entries().flat_map(|[red, green, blue, _]| [red, green, blue]).collect::<Vec<_>>()],
        )?;
        if frames[0].format().has_alpha() {
            let used = entries().rposition(|entry| entry[3] != u8::MAX).unwrap_or(0) + 1;
            write_chunk(sink, b"tRNS", &[&entries().take(used).map(|entry| entry[3]).collect::<Vec<_>>()])?;
        }
    }
    if let Some(resolution) = metadata.resolution {
        write_chunk(sink, b"pHYs", &[&numbers(resolution.map(|value| (value / INCH).round() as u32)), &[1]])?;
    }
    texts::write_metadata(sink, metadata)?;
    if frames.len() > 1 {
        write_chunk(sink, b"acTL", &[&numbers([frames.len() as u32, metadata.plays])])?;
    }
    let mut sequence = 0;
    for (index, frame) in frames.iter().enumerate() {
        let run = share(run, index, frames.len());
        let area = Area::changed(run, frames, index)?;
        if frames.len() > 1 {
            let place = [area.columns.len(), area.rows.len(), area.columns.start, area.rows.start]
                .map(|at| at as u32);
            let (numerator, denominator) = delay_fraction(metadata.delays.get(index).copied().unwrap_or(0.0));
            let delay = [numerator.to_be_bytes(), denominator.to_be_bytes()];
            // The zeros say that the patch replaces what is under it, and stays.
            write_chunk(
                sink,
                b"fcTL",
                &[&numbers([sequence]), &numbers(place), delay.as_flattened(), &[0, 0]],
            )?;
            sequence += 1;
        }
        let mut data = DataChunks {
            sink,
            pending: Vec::new(),
            skipped: 0,
            sequence: (index > 0).then_some(&mut sequence),
        };
        compress(run, &mut data, frame, &area, &packing)?;
    }
    write_chunk(sink, b"IEND", &[])
}

fn numbers<const N: usize>(values: [u32; N]) -> Vec<u8> {
    values.into_iter().flat_map(u32::to_be_bytes).collect()
}

fn write_color(sink: &mut Sink, metadata: &Metadata) -> Result<()> {
    let (icc, png) = (metadata.color.icc.as_ref(), &metadata.color.png);
    let primaries = png.primaries.map(|given| {
        let points = [given.white, given.red, given.green, given.blue];
        points.into_iter().flat_map(|(x, y)| numbers([x.into_scaled(), y.into_scaled()])).collect()
    });
    let icc_chunk = icc
        .map(|icc| texts::packed(icc))
        .transpose()?
        .map(|packed| [b"ICC profile\0\0", &packed[..]].concat());
    let all = [
        (b"cICP", png.code_points.map(|[primaries, transfer]| vec![primaries, transfer, 0, 1])),
        (b"mDCV", png.mastering_display.map(Vec::from)),
        (b"cLLI", png.light_levels.map(Vec::from)),
        (b"iCCP", icc_chunk),
        (b"sRGB", png.srgb.filter(|_| icc.is_none()).map(|intent| vec![intent as u8])),
        (b"gAMA", png.gamma.map(|gamma| numbers([gamma.into_scaled()]))),
        (b"cHRM", primaries),
    ];
    all.into_iter().try_for_each(|(name, data)| data.map_or(Ok(()), |data| write_chunk(sink, name, &[&data])))
}

/// Has the codec filter and compress an area, as if that were a file of its own.
fn compress(run: Run, data: &mut DataChunks, frame: &Image, area: &Area, packing: &Packing) -> Result<()> {
    let (width, height) = (area.columns.len(), area.rows.len());
    let mut stored =
        run.buffer::<u8>((width * packing.color.samples() * usize::from(packing.bits)).div_ceil(8))?;
    let _rows = room_for_codec(run, 4 * stored.len())?;
    let mut encoder = png::Encoder::new(data, width as u32, height as u32);
    encoder.set_color(if packing.palette.is_some() { ColorType::Grayscale } else { packing.color });
    encoder.set_depth(BitDepth::from_u8(packing.bits).unwrap_or(BitDepth::Eight));
    // Differences between indices, or between packed samples, mean nothing.
    if packing.palette.is_some() || packing.bits < 8 {
        encoder.set_filter(Filter::NoFilter);
    }
    let mut writer = encoder.write_header().map_err(encoding_failed)?;
    let mut stream = writer.stream_writer_with_size(CHUNK_BYTES).map_err(encoding_failed)?;
    for (y, row) in area.rows_in(frame).enumerate() {
        packing.pack(row, frame.format(), &mut stored);
        stream.write_all(&stored).map_err(encoding_failed)?;
        run.report(y as f32 / height as f32)?;
    }
    stream.finish().and_then(|()| writer.finish()).map_err(encoding_failed)
}

/// Takes the file that the codec writes, and passes on only its image data.
struct DataChunks<'a, 'r> {
    sink: &'a mut Sink<'r>,
    /// The start of the next chunk.
    pending: Vec<u8>,
    /// How much of the signature has been passed over.
    skipped: usize,
    /// The next number, for a frame after the first.
    sequence: Option<&'a mut u32>,
}

impl Write for DataChunks<'_, '_> {
    fn write(&mut self, bytes: &[u8]) -> std::io::Result<usize> {
        let skip = bytes.len().min(SIGNATURE.len() - self.skipped);
        self.skipped += skip;
        self.pending.extend_from_slice(&bytes[skip..]);
        while let Some(chunk) = self
            .pending
            .first_chunk()
            .and_then(|&len| self.pending.get(..12 + u32::from_be_bytes(len) as usize))
        {
            let outcome = match &mut self.sequence {
                _ if &chunk[4..8] != b"IDAT" => Ok(()),
                None => self.sink.push(chunk),
                Some(next) => {
                    **next += 1;
                    write_chunk(self.sink, b"fdAT", &[&numbers([**next - 1]), &chunk[8..chunk.len() - 4]])
                }
            };
            let len = chunk.len();
            self.pending.drain(..len);
            outcome.map_err(|error| self.sink.fail(error))?;
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> std::io::Result<()> {
        Ok(())
    }
}

/// A delay in milliseconds as a fraction of a second, exactly if 16 bits allow.
fn delay_fraction(milliseconds: f64) -> (u16, u16) {
    let numerator = |denominator: u16| milliseconds * f64::from(denominator) / 1000.0;
    let fits = |&denominator: &u16| numerator(denominator) < 65535.5;
    let exact = (1..=1000)
        .rev()
        .filter(fits)
        .find(|&denominator| (numerator(denominator) - numerator(denominator).round()).abs() < 1e-6);
    let denominator = exact.or((1..=1000).rev().find(fits)).unwrap_or(1);
    (numerator(denominator).round() as u16, denominator)
}

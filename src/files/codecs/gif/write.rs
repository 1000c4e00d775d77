//! Writing GIF. All frames share one palette where it serves them, and each paints only what has changed.

use std::borrow::Cow;

use gif::{AnyExtension, DisposalMethod, Encoder, Frame, Repeat};
use weezl::BitOrder;

use super::quantize::{Census, Palette, channels};
use crate::error::Result;
use crate::files::animation::{Area, delays_in_ticks};
use crate::files::codecs::{Sink, encoding_failed};
use crate::files::metadata::Metadata;
use crate::files::prepare::Prepared;
use crate::files::rows::share;
use crate::pixels::Image;
use crate::run::{Buffer, Run};

/// Every other colour is opaque, and so has a byte that is not zero.
const TRANSPARENT: u32 = 0;
/// With a larger mean squared error under the shared palette, a frame gets one of its own.
const LARGEST_ERROR: u64 = 100;
/// A frame also gets its own exact colours if it paints so many pixels for each.
const PIXELS_FOR_A_COLOR: u64 = 32;
const COMMENT_EXTENSION: u8 = 0xfe;

/// A frame's pixels, by index, as GIF can show them.
#[derive(Clone, Copy)]
struct Colors<'a> {
    bytes: &'a [u8],
    channels: usize,
}

impl<'a> Colors<'a> {
    fn of(image: &'a Image) -> Self {
        Self { bytes: image.as_bytes(), channels: image.format().channels() }
    }

    #[inline]
    fn at(self, index: usize) -> u32 {
        match self.bytes[index * self.channels..][..self.channels] {
            [red, green, blue] | [red, green, blue, 128..=255] => u32::from_le_bytes([red, green, blue, 255]),
            _ => TRANSPARENT,
        }
    }
}

pub(in crate::files::codecs) fn encode(run: Run, sink: &mut Sink, prepared: &Prepared) -> Result<()> {
    let (frames, metadata) = (&prepared.frames, &prepared.metadata);
    let (width, height) = (frames[0].width(), frames[0].height());
    let (mut census, mut has_transparency) = (Census::new(run)?, false);
    for (index, frame) in frames.iter().enumerate() {
        let colors = Colors::of(frame);
        for_pixels(share(run.part(0.0, 0.2), index, frames.len()), width, &Area::whole(frame), |at| {
            match colors.at(at) {
                TRANSPARENT => has_transparency = true,
                color => census.add(color),
            }
        })?;
    }
    // An index that paints nothing is worth a palette entry, unless that would cost an exact colour.
    let skips = has_transparency || (frames.len() > 1 && census.exact_count() != Some(256));
    let shared = census.into_palette(run, 256 - usize::from(skips))?;
    let mut encoder =
        Encoder::new(sink, width as u16, height as u16, &table(&shared, skips)).map_err(encoding_failed)?;
    if frames.len() > 1 && metadata.plays != 1 {
        let repeats = metadata.plays.checked_sub(1).map(|repeats| repeats.min(65535) as u16);
        encoder.set_repeat(repeats.map_or(Repeat::Infinite, Repeat::Finite)).map_err(encoding_failed)?;
    }
    write_metadata(&mut encoder, metadata)?;
    let shown = run.buffer(if frames.len() > 1 { width * height } else { 0 })?;
    let mut painter = Painter { frames, shared, shown, skips, has_transparency };
    let mut delays = delays_in_ticks(&metadata.delays, 10.0);
    for index in 0..frames.len() {
        let (mut frame, mut codes) = painter.paint(share(run.part(0.2, 1.0), index, frames.len()), index)?;
        frame.delay = delays.next().unwrap_or(0).min(65535) as u16;
        frame.buffer = Cow::Owned(std::mem::take(&mut codes.bytes));
        encoder.write_lzw_pre_encoded_frame(&frame).map_err(encoding_failed)?;
    }
    encoder.into_inner().map(drop).map_err(encoding_failed)
}

fn write_metadata(encoder: &mut Encoder<&mut Sink>, metadata: &Metadata) -> Result<()> {
    for text in &metadata.texts {
        encoder
            .write_raw_extension(AnyExtension(COMMENT_EXTENSION), &[&text.bytes])
            .map_err(encoding_failed)?;
    }
    if let Some(packet) = &metadata.xmp {
        // The packet is not cut into blocks. A reader that takes its bytes for lengths is led to the end.
        let ramp: Vec<u8> = (0..=255).rev().collect();
        encoder.get_mut().push_all(&[b"\x21\xff\x0bXMP DataXMP", packet.as_bytes(), &[1], &ramp, &[0]])?;
    }
    Ok(())
}

/// The palette's bytes, with a last entry for the index that paints nothing.
fn table(palette: &Palette, skips: bool) -> Vec<u8> {
    palette.colors.iter().copied().chain(skips.then_some(TRANSPARENT)).flat_map(channels).collect()
}

/// Visits the index of each pixel of `area`, in an image of `width`.
fn for_pixels(run: Run, width: usize, area: &Area, mut visit: impl FnMut(usize)) -> Result<()> {
    area.rows.clone().enumerate().try_for_each(|(done, y)| {
        area.columns.clone().for_each(|x| visit(y * width + x));
        run.report(done as f32 / area.rows.len() as f32)
    })
}

struct Painter<'a> {
    frames: &'a [Cow<'a, Image>],
    shared: Palette,
    /// What a viewer has on its canvas. Empty for a still.
    shown: Buffer<u32>,
    skips: bool,
    has_transparency: bool,
}

impl Painter<'_> {
    /// A frame without its delay, and its compressed indices.
    fn paint<'r>(&mut self, run: Run<'r>, index: usize) -> Result<(Frame<'static>, Sink<'r>)> {
        let (image, count) = (&*self.frames[index], self.frames.len());
        let [before, now, next] =
            [index.max(1) - 1, index, (index + 1) % count].map(|at| Colors::of(&self.frames[at]));
        let (width, shown) = (image.width(), &mut self.shown[..]);
        let is_new = |shown: &[u32], at: usize| {
            now.at(at) != TRANSPARENT
                && (index == 0 || shown[at] == TRANSPARENT || before.at(at) != now.at(at))
        };
        // A pixel can turn transparent only by being cleared with the frame before.
        let vanishes =
            |at: usize| self.has_transparency && next.at(at) == TRANSPARENT && now.at(at) != TRANSPARENT;
        let area = match index {
            0 => Area::whole(image),
            _ => Area::around(run, image, |at| is_new(shown, at) || vanishes(at))?,
        };
        let mut own = None;
        if count > 1 && !self.shared.is_exact() {
            let color = |at: usize| is_new(shown, at).then(|| now.at(at));
            own = own_palette(run.part(0.0, 0.2), width, &area, &mut self.shared, &color)?;
        }
        let own_table = own.as_ref().map(|own| table(own, true));
        let palette = own.as_mut().unwrap_or(&mut self.shared);
        let skip = self.skips.then_some(palette.colors.len() as u8);

        // Unchanged pixels may be skipped or painted again. Either can compress better, so both are tried.
        let len = area.columns.len() * area.rows.len();
        let mut repainting = run.buffer::<u8>(len)?;
        let mut skipping = run.buffer::<u8>(if index > 0 && self.skips { len } else { 0 })?;
        let (mut done, mut clears) = (0, false);
        for_pixels(run.part(0.2, 0.5), width, &area, |at| {
            let (color, was_shown) = (now.at(at), shown.get(at).copied());
            let entry = if color == TRANSPARENT { 0 } else { palette.index(color) };
            let painted = palette.colors.get(usize::from(entry)).copied().filter(|_| color != TRANSPARENT);
            let (is_same, is_new) = (painted.is_some() && painted == was_shown, is_new(shown, at));
            repainting[done] = if is_new || is_same { entry } else { skip.unwrap_or(entry) };
            if let Some(to) = skipping.get_mut(done) {
                *to = if is_new && !is_same { entry } else { skip.unwrap_or(entry) };
            }
            if let Some((to, painted)) = shown.get_mut(at).zip(painted).filter(|_| is_new) {
                *to = painted;
            }
            (done, clears) = (done + 1, clears || vanishes(at));
        })?;
        if clears {
            for_pixels(run.part(0.5, 0.5), width, &area, |at| shown[at] = TRANSPARENT)?;
        }
        let entries = palette.colors.len() + usize::from(self.skips);
        let mut codes = compress(run.part(0.5, 1.0), &repainting, entries)?;
        if !skipping.is_empty() {
            let other = compress(run.part(1.0, 1.0), &skipping, entries)?;
            codes = std::cmp::min_by_key(codes, other, |codes| codes.bytes.len());
        }
        let frame = Frame {
            left: area.columns.start as u16,
            top: area.rows.start as u16,
            width: area.columns.len() as u16,
            height: area.rows.len() as u16,
            dispose: if clears { DisposalMethod::Background } else { DisposalMethod::Keep },
            transparent: skip.filter(|_| index > 0 || self.has_transparency),
            palette: own_table,
            ..Frame::default()
        };
        Ok((frame, codes))
    }
}

/// A palette for the colours that a frame paints, if the shared one serves them badly or theirs costs little.
fn own_palette(
    run: Run,
    width: usize,
    area: &Area,
    shared: &mut Palette,
    color: &dyn Fn(usize) -> Option<u32>,
) -> Result<Option<Palette>> {
    let (mut census, mut error, mut count) = (Census::new(run)?, 0, 0);
    for_pixels(run, width, area, |at| {
        if let Some(color) = color(at) {
            let entry = usize::from(shared.index(color));
            let pairs = channels(color).into_iter().zip(channels(shared.colors[entry]));
            error += pairs.map(|(wanted, given)| u64::from(wanted.abs_diff(given)).pow(2)).sum::<u64>();
            count += 1;
            census.add(color);
        }
    })?;
    let is_cheap = census
        .exact_count()
        .is_some_and(|colors| colors < 256 && count >= PIXELS_FOR_A_COLOR * colors as u64);
    (error > LARGEST_ERROR * count || (error > 0 && is_cheap))
        .then(|| census.into_palette(run, 255))
        .transpose()
}

/// The size of the smallest code, and then the LZW codes.
fn compress<'r>(run: Run<'r>, indices: &[u8], entries: usize) -> Result<Sink<'r>> {
    let (code_size, mut codes) = (entries.next_power_of_two().trailing_zeros().max(2) as u8, Sink::new(run));
    codes.push(&[code_size])?;
    let (mut encoder, mut buffer) = (weezl::encode::Encoder::new(BitOrder::Lsb, code_size), vec![0; 1 << 14]);
    let mut done = 0;
    loop {
        let piece = &indices[done..indices.len().min(done + (1 << 16))];
        if piece.is_empty() {
            encoder.finish();
        }
        let step = encoder.encode_bytes(piece, &mut buffer);
        codes.push(&buffer[..step.consumed_out])?;
        done += step.consumed_in;
        run.report(done as f32 / indices.len() as f32)?;
        if matches!(step.status.map_err(encoding_failed)?, weezl::LzwStatus::Done) {
            return Ok(codes);
        }
    }
}

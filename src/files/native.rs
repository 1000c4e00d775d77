//! Channels and numbers beyond grey and RGB: inks, extra channels, and signed or 32-bit samples.
//!
//! Decoders always give them. One conversion makes them ordinary, whether a reader or a file format asks.

use super::Picture;
use super::color::{self, ColorSpace};
use super::metadata::Metadata;
use super::no_data::{self, NoData};
use super::notes::Notes;
use super::rows::{layout_of, map_rows, share};
use crate::context::Context;
use crate::error::Result;
use crate::pixels::{self, Alpha, Format, Image, ImageView, Layout, Sample, Transfer};
use crate::run::Run;

/// How a file stores the samples of a frame.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) enum Numbers {
    #[default]
    AsInFrames,
    /// In 8 or 16 bits. Frames hold them offset by half their range.
    Signed,
    /// Frames hold them as floats, divided by 2^32.
    Unsigned32,
    /// Frames hold them as floats, divided by 2^31.
    Signed32,
    Half,
    Double,
}

impl Numbers {
    /// Whether they are integers of a kind that holds measurements, and hardly ever colours on a curve.
    pub fn are_measurements(self) -> bool {
        matches!(self, Self::Signed | Self::Unsigned32 | Self::Signed32)
    }
}

/// The meaning of plain channels: colours first, and then others.
#[derive(Clone, Copy, Debug)]
pub(super) struct PlainChannels {
    /// 1, 3 or 4.
    pub colors: usize,
    /// Which channel is straight alpha.
    pub alpha: Option<usize>,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Native {
    pub numbers: Numbers,
    pub plain: Option<PlainChannels>,
    /// The large values of flat areas in 32-bit integers, rising. Floats hold them only nearly, so a result
    /// that is as near is written as that value.
    pub flat_values: Vec<i64>,
    pub no_data: Option<NoData>,
}

impl Native {
    /// Forgets how the file stored its samples, for frames that are or become ordinary.
    pub fn take(&mut self, notes: &mut Notes) -> Self {
        self.no_data.iter().for_each(|_| notes.lose_part(no_data::NAME));
        std::mem::take(self)
    }

    /// The format of a frame without its extra channels.
    pub fn model(&self, format: Format) -> Format {
        let layout = self.plain.map(|plain| layout_of(plain.colors, plain.alpha.is_some()));
        Format { layout: layout.unwrap_or(format.layout), ..format }
    }

    /// Which channel of a frame is alpha.
    pub fn alpha(&self, format: Format) -> Option<usize> {
        self.plain.map_or(format.has_alpha().then_some(format.channels() - 1), |plain| plain.alpha)
    }
}

/// Whether every file format could start from such frames.
pub(super) fn is_ordinary(format: Format) -> bool {
    matches!(format.layout, Layout::Gray | Layout::GrayAlpha | Layout::Rgb | Layout::Rgba)
        && matches!(format.sample, Sample::U8 | Sample::U16 | Sample::F32)
        && format.alpha == Alpha::Straight
}

pub(super) fn needs_conversion(format: Format, native: &Native) -> bool {
    !is_ordinary(format) || native.numbers.are_measurements()
}

/// Gives decoded frames the transfer that their metadata states.
pub(super) fn with_curves_of(metadata: &Metadata, frames: Vec<Image>) -> Vec<Image> {
    let (native, model) = (&metadata.native, metadata.native.model(frames[0].format()));
    let is_data = native.numbers.are_measurements() && !metadata.color.is_stated();
    let (transfer, mut curves) = match is_data || model.layout.color_channels() == 4 {
        true => (Transfer::Linear, None),
        false => metadata.color.transfer(model),
    };
    if native.plain.is_some() {
        // Plain channels share one curve.
        curves = curves.and_then(|curves| {
            pixels::Curves::new(1, curves.values()[..curves.values().len() / curves.channels()].to_vec()).ok()
        });
    }
    let with_curve = |frame: Image| match &curves {
        Some(curves) => frame.with_curves(curves.clone()),
        None => frame.with_transfer(transfer),
    };
    frames.into_iter().map(with_curve).collect()
}

/// A copy in grey or RGB, with unsigned or float samples.
pub(super) fn to_ordinary(run: Run, picture: &Picture) -> Result<Picture> {
    let (mut metadata, mut notes) = (picture.metadata.clone(), picture.notes.clone());
    let (native, given) = (metadata.native.take(&mut notes), picture.frames[0].format());
    let mut model = native.model(given);
    let (colors, alpha) = (model.layout.color_channels(), native.alpha(given));
    notes.lose_some(given.channels() - model.channels(), "extra channel");
    if matches!(native.numbers, Numbers::Signed | Numbers::Signed32) {
        notes.lose("the samples' sign", "signed samples were made unsigned, with zero at middle grey");
    }
    if matches!(native.numbers, Numbers::Unsigned32 | Numbers::Signed32) {
        notes.lose("the 32-bit depth", "32-bit samples were reduced to 16 bits");
        model.sample = Sample::U16;
    }
    let (scale, offset) = if native.numbers == Numbers::Signed32 { (0.5, 0.5) } else { (1.0, 0.0) };
    let mut frames = Vec::new();
    for (index, frame) in picture.frames.iter().enumerate() {
        let run = share(run, index, picture.frames.len());
        let mut select = |from: &[f32], to: &mut [f32]| {
            for (from, to) in from.chunks_exact(given.channels()).zip(to.chunks_exact_mut(model.channels())) {
                to.iter_mut()
                    .zip((0..colors).chain(alpha))
                    .for_each(|(to, at)| *to = from[at] * scale + offset);
            }
            Ok(())
        };
        frames.push(match (colors, model == given) {
            (4, true) => color::cmyk_to_srgb(run, frame, &metadata.color, &mut notes)?,
            (4, false) => {
                let inks = map_rows(run.part(0.0, 0.3), frame, model, &mut select)?;
                color::cmyk_to_srgb(run.part(0.3, 1.0), &inks, &metadata.color, &mut notes)?
            }
            _ => map_rows(run, frame, model, &mut select)?,
        });
    }
    if colors == 4 {
        metadata.become_srgb();
    } else if metadata.color.is_stated() || native.numbers.are_measurements() {
        frames = with_curves_of(&metadata, frames);
    }
    Ok(Picture { frames, metadata, format: picture.format, notes })
}

/// A grey profile does not fit RGB, so grey that has one is converted to sRGB.
pub(super) fn grey_to_rgb(run: Run, mut picture: Picture) -> Result<Picture> {
    let (given, count) = (picture.frames[0].format(), picture.frames.len());
    if given.layout.color_channels() != 1 {
        return Ok(picture);
    }
    let color = &mut picture.metadata.color;
    let has_profile = color.icc.is_some() && color.png.code_points.is_none();
    let to_srgb = if has_profile { color.to_srgb(run, given)? } else { None };
    *color = if has_profile { ColorSpace::default() } else { ColorSpace { icc: None, png: color.png } };
    let transfer = if has_profile { Transfer::Srgb } else { given.transfer };
    let format = Format { layout: layout_of(3, given.has_alpha()), transfer, ..given };
    let mut converted = run.buffer::<f32>(picture.width() * given.channels())?;
    for (index, frame) in picture.frames.iter_mut().enumerate() {
        let colored = map_rows(share(run, index, count), frame, format, &mut |from, to| {
            converted.copy_from_slice(from);
            to_srgb.iter().try_for_each(|to_srgb| to_srgb(from, &mut converted))?;
            for (at, to) in (0..).step_by(given.channels()).zip(to.chunks_exact_mut(format.channels())) {
                to[..3].fill(converted[at]);
                to[3..].copy_from_slice(&from[at + 1..at + given.channels()]);
            }
            Ok(())
        })?;
        *frame = match frame.curves().filter(|_| !has_profile) {
            Some(curves) => colored.with_curves(curves.clone()),
            None => colored,
        };
    }
    Ok(picture)
}

pub(super) fn stored_color(picture: &Picture, srgb: [u8; 3]) -> Result<Vec<f32>> {
    let (metadata, format) = (&picture.metadata, picture.frames[0].format());
    let mut model = metadata.native.model(format);
    if metadata.native.numbers.are_measurements() {
        model.transfer = Transfer::Srgb;
    }
    let mut values = Context::new().run(|run| metadata.color.stored_color(run, model, srgb))?;
    if metadata.native.numbers == Numbers::Signed32 {
        values.iter_mut().for_each(|value| *value = 2.0 * *value - 1.0);
    }
    values.resize(format.channels(), 0.0);
    metadata.native.alpha(format).into_iter().for_each(|at| values[at] = 1.0);
    Ok(values)
}

/// A copy in grey or RGB order, with straight alpha or none, and a sample type and a curve that files have.
/// Plain channels stay as they are; the first three count as RGB, or else the first as grey.
pub(super) fn storable(run: Run, image: ImageView) -> Result<(Image, Native)> {
    let given = image.format();
    let colors = given.layout.color_channels();
    let is_plain = given.layout.is_plain();
    let is_cmyk = !is_plain && colors == 4;
    let format = Format {
        layout: if is_plain { given.layout } else { layout_of(colors, given.channels() > colors) },
        sample: match given.sample {
            Sample::U8 => Sample::U8,
            Sample::U15 | Sample::U16 => Sample::U16,
            _ => Sample::F32,
        },
        alpha: if given.alpha == Alpha::Ignored { Alpha::Ignored } else { Alpha::Straight },
        transfer: if given.transfer == Transfer::Custom { Transfer::Srgb } else { given.transfer },
    };
    let mut copy = Image::temporary(run, image.width(), image.height(), format)?;
    pixels::copy(run.part(0.0, 0.6), image, copy.view_mut())?;
    let layout = if is_plain { given.layout } else { layout_of(colors.min(3), given.has_alpha()) };
    let stored = Format { layout, alpha: Alpha::Straight, ..format };
    if stored.layout == format.layout {
        let plain = is_plain.then_some(PlainChannels { colors: if colors < 3 { 1 } else { 3 }, alpha: None });
        let frame = Image::from_bytes(copy.into_bytes(), image.width(), image.height(), stored)?;
        return Ok((frame, Native { plain, ..Native::default() }));
    }
    let light = |value: f32| if given.transfer == Transfer::Linear { 1.0 - value } else { value };
    let stored = if is_cmyk { stored.with_transfer(Transfer::Srgb) } else { stored };
    let frame = map_rows(run.part(0.6, 1.0), &copy, stored, &mut |from, to| {
        for (from, to) in from.chunks_exact(given.channels()).zip(to.chunks_exact_mut(stored.channels())) {
            for (at, value) in to.iter_mut().enumerate() {
                *value = match (is_cmyk, at) {
                    (true, 3) => from[4],
                    (true, _) => light(from[at]) * light(from[3]),
                    _ => from[at],
                };
            }
        }
        Ok(())
    })?;
    Ok((frame, Native::default()))
}

//! Fits a picture to what a file format can hold, and says what that took.

use std::borrow::Cow;

use super::color::{self, ColorSpace};
use super::{FileFormat, Metadata, Picture, WriteOptions, exif};
use crate::context::Context;
use crate::error::{Error, ErrorKind, Result};
use crate::pixels::{
    self, Alpha, Format, Image, ImageView, ImageViewMut, Layout, RowReader, RowWriter, Sample, Transfer,
};
use crate::run::{Run, zeroed_vec};

/// The most that a JPEG segment holds, less the EXIF prefix.
const LARGEST_JPEG_EXIF: usize = 65527;

pub(super) struct Prepared<'a> {
    pub frames: Vec<Cow<'a, Image>>,
    pub metadata: Metadata,
    pub warnings: Vec<String>,
}

fn layout_of(is_grey: bool, has_alpha: bool) -> Layout {
    [[Layout::Rgb, Layout::Rgba], [Layout::Gray, Layout::GrayAlpha]][usize::from(is_grey)]
        [usize::from(has_alpha)]
}

/// Has `map` turn each row of stored values, from 0 to 1 and not multiplied by alpha, into one of `format`.
pub(super) fn map_rows(
    image: &Image,
    format: Format,
    mut map: impl FnMut(&[f32], &mut [f32]) -> Result<()>,
) -> Result<Image> {
    let mut mapped = Image::new(image.width(), image.height(), format)?;
    Context::new().run(|run| {
        let mut reader =
            RowReader::new(run, image.view().with_transfer(Transfer::Linear).with_alpha(Alpha::Ignored))?;
        let plain = format.with_transfer(Transfer::Linear).with_alpha(Alpha::Ignored);
        let mut writer = RowWriter::new(
            run,
            ImageViewMut::new(mapped.as_bytes_mut(), image.width(), image.height(), plain)?,
        )?;
        let (mut from, mut to) = (
            run.buffer(image.width() * image.format().channels())?,
            run.buffer(image.width() * format.channels())?,
        );
        (0..image.height()).try_for_each(|y| {
            reader.read(y, &mut from);
            map(&from, &mut to)?;
            writer.write(y, &mut to);
            Ok(())
        })
    })?;
    Ok(mapped)
}

/// A copy in grey or RGB order, with straight alpha or none, and a sample type and a curve that files have.
pub(super) fn storable(run: Run, image: ImageView) -> Result<Image> {
    let given = image.format();
    let colors = given.layout.color_channels();
    let layout = if colors == 4 { given.layout } else { layout_of(colors == 1, given.channels() > colors) };
    let format = Format {
        layout,
        sample: if given.sample == Sample::U15 { Sample::U16 } else { given.sample },
        alpha: if given.alpha == Alpha::Ignored { Alpha::Ignored } else { Alpha::Straight },
        transfer: if given.transfer == Transfer::Custom { Transfer::Srgb } else { given.transfer },
    };
    let mut copy = Image::new(image.width(), image.height(), format)?;
    pixels::copy(run, image, copy.view_mut())?;
    let plain =
        Format { layout: layout_of(colors == 1, given.has_alpha()), alpha: Alpha::Straight, ..format };
    if colors < 4 && plain.layout == layout {
        return Image::from_bytes(copy.into_bytes(), image.width(), image.height(), plain);
    }
    let light = |value: f32| if given.transfer == Transfer::Linear { 1.0 - value } else { value };
    map_rows(&copy, if colors == 4 { plain.with_transfer(Transfer::Srgb) } else { plain }, |from, to| {
        for (from, to) in from.chunks_exact(given.channels()).zip(to.chunks_exact_mut(plain.channels())) {
            for (at, value) in to.iter_mut().enumerate() {
                *value = match (colors, at) {
                    (4, 3) => from[4],
                    (4, _) => light(from[at]) * light(from[3]),
                    _ => from[at],
                };
            }
        }
        Ok(())
    })
}

fn has_transparency(image: &Image) -> bool {
    let format = image.format();
    let opaque: &[u8] = &if format.sample == Sample::F32 { 1f32.to_ne_bytes() } else { [u8::MAX; 4] }
        [..format.sample.bytes()];
    format.has_alpha()
        && image.as_bytes().chunks_exact(format.pixel_bytes()).any(|pixel| !pixel.ends_with(opaque))
}

pub(super) fn prepare<'a>(
    run: Run,
    picture: &'a Picture,
    file: FileFormat,
    options: &WriteOptions,
) -> Result<Prepared<'a>> {
    let (name, size, given) = (file.name(), (picture.width(), picture.height()), picture.frames[0].format());
    if size.0.max(size.1) > file.longest_side() {
        let message = format!(
            "the image is {}x{}, but {name} holds at most {} pixels a side",
            size.0,
            size.1,
            file.longest_side()
        );
        return Err(Error::new(ErrorKind::TooLarge, message));
    }
    let (mut frames, mut warnings) = (&picture.frames[..], Vec::new());
    if frames.len() > 1 && !file.holds_animation() {
        warnings.push(format!(
            "only the first of {} frames was written; write GIF or PNG to keep the animation",
            frames.len()
        ));
        frames = &frames[..1];
    }
    let sample = file.sample_for(given.sample);
    if sample != given.sample {
        let depth = if given.sample == Sample::F32 { "float" } else { "16-bit" };
        warnings.push(format!(
            "{name} holds no {depth} samples; they were reduced to {} bits",
            8 * sample.bytes()
        ));
    }
    let keeps_alpha = given.has_alpha() && file != FileFormat::Jpeg;
    let flattens = !keeps_alpha && has_transparency(&frames[0]);
    let [red, green, blue] = options.background;
    if flattens {
        warnings.push(format!("{name} holds no alpha; transparent areas were put on the background #{red:02x}{green:02x}{blue:02x}"));
    }
    if file == FileFormat::Gif && picture.format != Some(file) {
        warnings.push(
            "GIF holds at most 256 colours a frame and no partial transparency; any more were rounded".into(),
        );
    }
    let was_grey = given.layout.color_channels() == 1;
    let is_grey = was_grey && file.holds_grey(keeps_alpha) && !(flattens && (red != green || green != blue));
    // Eight bits of linear light would band, and the background is given in sRGB.
    let needs_srgb = options.strip
        || !file.holds_metadata()
        || is_grey != was_grey
        || (given.transfer == Transfer::Linear && sample == Sample::U8 && given.sample != sample)
        || (flattens && options.background != [0; 3] && options.background != [255; 3]);
    let profile = needs_srgb.then(|| picture.metadata.color.profile(given)).flatten();
    if profile.is_some() && !options.strip {
        warnings.push(format!("colours were converted to sRGB for {name}"));
    }
    let format = Format { layout: layout_of(is_grey, keeps_alpha), sample, ..given };
    let fit = |frame: &'a Image| {
        run.report(0.0)?;
        if format == given && profile.is_none() {
            return Ok(Cow::Borrowed(frame));
        }
        fitted(frame, format, profile.as_ref(), options.background).map(Cow::Owned)
    };
    let frames = frames.iter().map(fit).collect::<Result<Vec<_>>>()?;

    let source = &picture.metadata;
    let mut metadata = Metadata { delays: source.delays.clone(), plays: source.plays, ..Metadata::default() };
    if !options.strip {
        metadata.resolution = source.resolution;
        metadata.color = if needs_srgb {
            ColorSpace::default()
        } else {
            source.color.stated(given, file == FileFormat::Png)
        };
        metadata.exif = source.exif.as_deref().and_then(|block| exif::updated(block, size, needs_srgb));
        let room = if file == FileFormat::Jpeg { LARGEST_JPEG_EXIF } else { usize::MAX };
        if metadata.exif.take_if(|block| !file.holds_metadata() || block.len() > room).is_some() {
            warnings.push(format!("{name} has no room for the EXIF data, which was left out"));
        }
    }
    Ok(Prepared { frames, metadata, warnings })
}

fn fitted(
    frame: &Image,
    format: Format,
    profile: Option<&moxcms::ColorProfile>,
    background: [u8; 3],
) -> Result<Image> {
    let given = frame.format();
    let transform = profile.map(|profile| color::to_srgb(profile, given.layout, given.layout)).transpose()?;
    let mut converted = zeroed_vec(frame.width() * given.channels())?;
    let (colors, colors_out) = (given.layout.color_channels(), format.layout.color_channels());
    map_rows(frame, format, |from, to| {
        transform.as_ref().map_or(Ok(()), |transform| transform(from, &mut converted))?;
        let colored = if transform.is_some() { &converted } else { from }.chunks_exact(given.channels());
        for ((from, colored), to) in
            from.chunks_exact(given.channels()).zip(colored).zip(to.chunks_exact_mut(format.channels()))
        {
            let alpha = from.get(colors).copied().unwrap_or(1.0);
            // Stored values are mixed, as viewers do when they show the source on that colour.
            let cover = if format.has_alpha() { 1.0 } else { alpha };
            for (at, value) in to[..colors_out].iter_mut().enumerate() {
                *value = colored[at % colors] * cover + f32::from(background[at]) / 255.0 * (1.0 - cover);
            }
            to[colors_out..].fill(alpha);
        }
        Ok(())
    })
}

//! Fits a picture to what a file format can hold, and says what that took.

use std::borrow::Cow;

use super::color::RowMap;
use super::metadata::Metadata;
use super::native;
use super::notes::Notes;
use super::rows::{is_opaque, layout_of, map_rows, share};
use super::{FileFormat, Picture, WriteOptions, unsupported};
use crate::error::{Error, ErrorKind, Result};
use crate::pixels::{Format, Image, Layout, Sample, Transfer};
use crate::run::Run;

/// Frames and metadata that the format's encoder takes as they are.
pub(super) struct Prepared<'a> {
    pub frames: Vec<Cow<'a, Image>>,
    pub metadata: Metadata,
    pub notes: Notes,
}

pub(super) fn prepare<'a>(
    run: Run,
    picture: &'a Picture,
    file: FileFormat,
    options: &WriteOptions,
) -> Result<Prepared<'a>> {
    let (name, (width, height)) = (file.name(), picture.size());
    if !file.is_writable() {
        return Err(unsupported(format!("writing {name}")));
    }
    if width.max(height) > file.longest_side() {
        let message = format!(
            "the image is {width}x{height}, but {name} holds at most {} pixels a side",
            file.longest_side()
        );
        return Err(Error::new(ErrorKind::TooLarge, message));
    }
    let (run, frames, mut metadata, mut notes) =
        if native::needs_conversion(picture.frames[0].format(), &picture.metadata.native)
            && !holds_native(picture, file, options)
        {
            let Picture { frames, metadata, mut notes, .. } =
                native::to_ordinary(run.part(0.0, 0.5), picture)?;
            notes.warnings.drain(..picture.notes.warnings.len());
            notes.losses.drain(..picture.notes.losses.len());
            (run.part(0.5, 1.0), frames.into_iter().map(Cow::Owned).collect(), metadata, notes)
        } else {
            let frames: Vec<_> = picture.frames.iter().map(Cow::Borrowed).collect();
            (run, frames, picture.metadata.clone(), Notes::default())
        };
    if file == FileFormat::Gif && picture.format != Some(file) {
        notes
            .warn("GIF holds at most 256 colours a frame and no partial transparency; any more were rounded");
    }
    let frames = fit_frames(run, frames, file, options, &mut metadata, &mut notes)?;
    if metadata.native.no_data.as_ref().is_some_and(|no_data| no_data.is_ignored) {
        notes
            .warn("the value that marks missing data was kept, but any holes were taken for ordinary values");
    }
    if options.strip {
        metadata.strip();
    }
    metadata.fit(file, (width, height), &mut notes);
    Ok(Prepared { frames, metadata, notes })
}

fn holds_native(picture: &Picture, file: FileFormat, options: &WriteOptions) -> bool {
    let (metadata, layout) = (&picture.metadata, picture.frames[0].format().layout);
    let is_jpeg_cmyk =
        file == FileFormat::Jpeg && layout == Layout::Cmyk && !metadata.native.numbers.are_measurements();
    (file == FileFormat::Tiff || is_jpeg_cmyk) && !(options.strip && metadata.color.is_stated())
}

/// Converts the frames, and sets the colour space that the file is to state.
fn fit_frames<'a>(
    run: Run,
    mut frames: Vec<Cow<'a, Image>>,
    file: FileFormat,
    options: &WriteOptions,
    metadata: &mut Metadata,
    notes: &mut Notes,
) -> Result<Vec<Cow<'a, Image>>> {
    let (name, given) = (file.name(), frames[0].format());
    if frames.len() > 1 && !file.holds_animation() {
        let count = frames.len();
        let warning = format!(
            "only the first of {count} frames was written; write GIF, PNG or WebP to keep the animation"
        );
        notes.lose(format!("{} of {count} frames", count - 1), warning);
        frames.truncate(1);
    }
    let sample = file.sample_for(given.sample);
    if sample != given.sample {
        let (depth, bits) =
            (if given.sample == Sample::F32 { "float" } else { "16-bit" }, 8 * sample.bytes());
        let warning = format!("{name} holds no {depth} samples; they were reduced to {bits} bits");
        notes.lose(format!("the {depth} depth"), warning);
    }
    if !native::is_ordinary(given) || metadata.native.numbers.are_measurements() {
        let is_unstated_data = metadata.native.numbers.are_measurements() && !metadata.color.is_stated();
        if !is_unstated_data {
            metadata.color = metadata.color.stated(metadata.native.model(given), false);
        }
        return convert(run, frames, Format { sample, ..given }, None, [0; 3]);
    }

    let keeps_alpha = given.has_alpha() && file != FileFormat::Jpeg;
    let flattens = !keeps_alpha && !is_opaque(run, &frames[0])?;
    let [red, green, blue] = options.background;
    if flattens {
        let warning = format!(
            "{name} holds no alpha; transparent areas were put on the background #{red:02x}{green:02x}{blue:02x}"
        );
        notes.lose("the alpha channel", warning);
    }
    let was_grey = given.layout.color_channels() == 1;
    let is_grey = was_grey && file.holds_grey(keeps_alpha) && !(flattens && (red != green || green != blue));
    let color = &metadata.color;
    // Floats without a profile count as linear, so stripping them changes nothing.
    let is_bare_float = sample == Sample::F32 && given.transfer == Transfer::Linear && !color.is_stated();
    // Only PNG's code points, or the file's own profile at its own depth, tell a viewer of PQ or HLG.
    let holds_hdr = file == FileFormat::Png || (color.png.code_points.is_none() && sample == given.sample);
    let needs_srgb = (options.strip && !is_bare_float)
        || !file.holds_profile()
        || is_grey != was_grey
        || (color.is_hdr() && (!holds_hdr || flattens))
        // Eight bits of linear light would band.
        || (given.transfer == Transfer::Linear && sample == Sample::U8 && given.sample != sample)
        // The background is given in sRGB.
        || (flattens && options.background != [0; 3] && options.background != [255; 3]);
    let to_srgb = if needs_srgb { color.to_srgb(run, given)? } else { None };
    if needs_srgb && color.is_hdr() {
        notes.lose("the high dynamic range", "the high dynamic range was tone-mapped to sRGB");
    } else if to_srgb.is_some() && !options.strip {
        notes.warn(format!("colours were converted to sRGB for {name}"));
    }
    if needs_srgb {
        metadata.become_srgb();
    } else {
        metadata.color = color.stated(Format { sample, ..given }, file == FileFormat::Png);
    }
    if file != FileFormat::Tiff || (to_srgb.is_some() && metadata.native.no_data.is_some()) {
        metadata.native.take(notes);
    }
    let format = Format { layout: layout_of(if is_grey { 1 } else { 3 }, keeps_alpha), sample, ..given };
    convert(run, frames, format, to_srgb, options.background)
}

fn convert<'a>(
    run: Run,
    mut frames: Vec<Cow<'a, Image>>,
    format: Format,
    to_srgb: Option<RowMap>,
    background: [u8; 3],
) -> Result<Vec<Cow<'a, Image>>> {
    let (given, count) = (frames[0].format(), frames.len());
    if format == given && to_srgb.is_none() {
        return Ok(frames);
    }
    let mut converted = run.buffer::<f32>(frames[0].width() * given.channels())?;
    let (colors, colors_out) = (given.layout.color_channels(), format.layout.color_channels());
    let background = [0, 1, 2, 2].map(|at| f32::from(background[at]) / 255.0);
    let mut map = |from: &[f32], to: &mut [f32]| {
        to_srgb.iter().try_for_each(|to_srgb| to_srgb(from, &mut converted))?;
        let colored = if to_srgb.is_some() { &converted } else { from }.chunks_exact(given.channels());
        for ((from, colored), to) in
            from.chunks_exact(given.channels()).zip(colored).zip(to.chunks_exact_mut(format.channels()))
        {
            let alpha = from.get(colors).copied().unwrap_or(1.0);
            // Stored values are mixed, as viewers do when they show the source on that colour.
            let cover = if format.has_alpha() { 1.0 } else { alpha };
            for (at, value) in to[..colors_out].iter_mut().enumerate() {
                *value = colored[at.min(colors - 1)] * cover + background[at] * (1.0 - cover);
            }
            to[colors_out..].fill(alpha);
        }
        Ok(())
    };
    for (index, frame) in frames.iter_mut().enumerate() {
        *frame = Cow::Owned(map_rows(share(run, index, count), frame, format, &mut map)?);
    }
    Ok(frames)
}

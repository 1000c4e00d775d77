//! Reading JPEG XL. All of the codec's work runs aside, as it neither reports nor suits a small stack.

use std::io::Read;

use jxl_oxide::image::BitDepth;
use jxl_oxide::{AllocTracker, AuxBoxData, ImageStream, InitializeResult, JxlImage, JxlThreadPool};

use super::{Decoded, Dimensions, Source};
use crate::error::{Error, ErrorKind, Result};
use crate::files::aside::{Link, aside};
use crate::files::content::Content;
use crate::files::metadata::{Exif, Metadata};
use crate::files::notes::Notes;
use crate::files::rows::{change_in_steps, layout_of, share, unpremultiplied};
use crate::files::{Header, ReadOptions, appended, bad_data, io_error};
use crate::pixels::{Format, Image, Sample};
use crate::run::Run;

/// The codec is given so much at a time.
const PIECE_BYTES: usize = 1 << 14;
/// The header follows the metadata that may come before it, and is looked for this far.
const LONGEST_START: u64 = 64 << 20;
/// What the codec may allocate for a header and its profile.
const HEADER_MEMORY: usize = 64 << 20;
/// The primaries and the transfer function of sRGB.
const SRGB: [u8; 2] = [1, 13];

type Failure = Box<dyn std::error::Error + Send + Sync>;

fn failed(error: Failure) -> Error {
    let first: &dyn std::error::Error = &*error;
    let causes = std::iter::successors(Some(first), |error| error.source());
    // The codec wraps a refused allocation in types of its own.
    if causes
        .map(|cause| cause.to_string())
        .any(|cause| cause.contains("allocate") || cause.contains("out of memory"))
    {
        Error::new(
            ErrorKind::OutOfMemory,
            "decoding needs more memory than the limit allows, or the system has",
        )
    } else {
        bad_data(error)
    }
}

/// Reads the header, and all the rest unless `only_header`. `None` if the bytes end before the header does.
fn load(
    bytes: &[u8],
    tracker: &AllocTracker,
    only_header: bool,
    link: &Link,
) -> std::result::Result<Option<JxlImage>, Failure> {
    let mut waiting =
        JxlImage::builder().pool(JxlThreadPool::none()).alloc_tracker(tracker.clone()).build_uninit();
    let (mut taken, mut given) = (0, 0);
    let mut image = loop {
        if given == bytes.len() || !link.report(0.0) {
            return Ok(None);
        }
        given = bytes.len().min(2 * given + PIECE_BYTES);
        taken += waiting.feed_bytes(&bytes[taken..given])?;
        match waiting.try_init()? {
            InitializeResult::NeedMoreData(again) => waiting = again,
            InitializeResult::Initialized(image) => break image,
        }
    };
    while !only_header && given < bytes.len() && link.report(0.0) {
        given = bytes.len().min(given + PIECE_BYTES);
        taken += image.feed_bytes(&bytes[taken..given])?;
    }
    if !only_header {
        image.finalize()?;
    }
    Ok(Some(image))
}

fn format_of(image: &JxlImage) -> Format {
    let (metadata, pixel) = (&image.image_header().metadata, image.pixel_format());
    let sample = match metadata.bit_depth {
        BitDepth::IntegerSample { bits_per_sample: ..=8 } => Sample::U8,
        BitDepth::IntegerSample { bits_per_sample: ..=16 } => Sample::U16,
        _ => Sample::F32,
    };
    Format::new(layout_of(pixel.channels() - usize::from(pixel.has_alpha()), pixel.has_alpha()), sample)
}

pub(super) fn probe(run: Run, source: &mut dyn Source) -> Result<Dimensions> {
    let mut start = Vec::new();
    loop {
        let more = (3 * start.len()).max(1024) as u64;
        if source.take(more).read_to_end(&mut start).map_err(io_error)? == 0 || more > LONGEST_START {
            return Err(bad_data("it ends within its header"));
        }
        let found = aside(run, &|| (), |link| {
            let image = load(&start, &AllocTracker::with_limit(HEADER_MEMORY), true, link).map_err(failed)?;
            Ok(image.map(|image| {
                let (size, pixel_bytes) =
                    (&image.image_header().size, format_of(&image).pixel_bytes() as u32);
                Dimensions { width: size.width, height: size.height, frames: 1, pixel_bytes }
            }))
        })?;
        if let Some(dimensions) = found {
            return Ok(dimensions);
        }
    }
}

pub(super) fn decode(run: Run, bytes: &[u8], header: Header, options: &ReadOptions) -> Result<Decoded> {
    // Frames may be larger than the image, so the limit on pixels bounds the codec's memory too.
    let bound = options
        .max_pixels
        .min(header.pixels().saturating_mul(4096))
        .saturating_mul(256)
        .saturating_add(64 << 20);
    let allowance = usize::try_from(run.budget.left().min(bound)).unwrap_or(usize::MAX).min(usize::MAX / 2);
    let tracker = AllocTracker::with_limit(allowance);
    // With no memory left to it, the codec fails at its next allocation.
    let interrupt = || (0..usize::BITS - 1).rev().for_each(|power| _ = tracker.shrink_limit(1 << power));
    let cut_short = || bad_data("it ends before its last pixel");
    let loaded = aside(run.part(0.0, 0.0), &interrupt, |link| {
        Ok(load(bytes, &tracker, false, link).map_err(failed)?.map(Box::new))
    })?;
    let image = loaded.filter(|image| image.is_loading_done()).ok_or_else(cut_short)?;
    let (count, format) = (image.num_loaded_keyframes(), format_of(&image));
    Header { frames: count.try_into().unwrap_or(u32::MAX), ..header }.check(options)?;

    let (mut frames, mut notes) = (Vec::new(), Notes::default());
    let mut metadata = read_metadata(&image, format, &mut notes);
    account_for_boxes(run, bytes, &mut notes)?;
    let about = &image.image_header().metadata;
    for index in 0..count {
        let run = share(run, index, count);
        let mut frame = Image::temporary(run, image.width() as usize, image.height() as usize, format)?;
        tracker.shrink_limit(frame.as_bytes().len()).map_err(|error| failed(error.into()))?;
        let ticks = aside(run, &interrupt, |link| {
            let render = image.render_frame(index).map_err(failed)?;
            copy_pixels(&mut render.stream(), &mut frame, link)?;
            Ok(render.duration())
        })?;
        if let Some(animation) = about.animation.as_ref().filter(|_| count > 1) {
            let tick =
                1000.0 * f64::from(animation.tps_denominator) / f64::from(animation.tps_numerator.max(1));
            metadata.delays.push(f64::from(ticks) * tick);
            metadata.plays = animation.num_loops;
        }
        let colors = format.layout.color_channels();
        if about.ec_info.iter().find_map(|channel| channel.alpha_associated()) == Some(true) {
            frame = unpremultiplied(run.part(1.0, 1.0), &frame, colors, colors)?;
        }
        if colors == 4 {
            invert_inks(run, &mut frame)?;
        }
        frames.push(frame);
    }
    Ok(Decoded { notes, is_upright: true, ..Decoded::new(frames, metadata) })
}

/// Names what the container holds beside the image, EXIF and XMP. A bare codestream has no boxes.
fn account_for_boxes(run: Run, file: &[u8], notes: &mut Notes) -> Result<()> {
    let mut rest = if file.starts_with(&[0xff]) { &[] } else { file };
    while let Some((&[len, name], after)) = rest
        .split_first_chunk::<8>()
        .map(|(head, after)| (bytemuck::cast_ref::<_, [[u8; 4]; 2]>(head), after))
    {
        let len = match u32::from_be_bytes(len) {
            0 => rest.len() as u64,
            1 => after.first_chunk().map_or(0, |&len| u64::from_be_bytes(len)),
            len => len.into(),
        };
        if !(8..=rest.len() as u64).contains(&len) {
            break;
        }
        // A compressed box starts with the name that it stands for.
        match after.first_chunk().filter(|_| &name == b"brob").unwrap_or(&name) {
            b"JXL " | b"ftyp" | b"jxlc" | b"jxlp" | b"jxll" | b"jxli" | b"jbrd" | b"Exif" | b"xml "
            | b"free" => {}
            b"jhgm" => notes.lose_part(appended::GAIN_MAP),
            name => notes.pass_over(format!("the {} box", name.escape_ascii())),
        }
        rest = &rest[len as usize..];
    }
    appended::account_for(run, Content::Memory(file), file.len() - rest.len()..file.len(), notes)
}

fn copy_pixels(stream: &mut ImageStream, frame: &mut Image, link: &Link) -> Result<()> {
    let (format, size) = (frame.format(), (stream.width() as usize, stream.height() as usize));
    if size != (frame.width(), frame.height()) || stream.channels() as usize != format.channels() {
        return Err(bad_data("a frame contradicts its header"));
    }
    let (mut words, mut floats) = (vec![0u16; 4096], vec![0f32; 4096]);
    let pieces = frame.as_bytes_mut().chunks_mut(4096 * format.sample.bytes());
    let count = pieces.len();
    for (_, piece) in
        pieces.enumerate().take_while(|&(index, _)| link.report(0.7 + 0.3 * index as f32 / count as f32))
    {
        match format.sample {
            Sample::U8 => _ = stream.write_to_buffer(piece),
            Sample::U16 => {
                stream.write_to_buffer(&mut words);
                piece.copy_from_slice(&bytemuck::cast_slice(&words)[..piece.len()]);
            }
            _ => {
                stream.write_to_buffer(&mut floats);
                piece.copy_from_slice(&bytemuck::cast_slice(&floats)[..piece.len()]);
            }
        }
    }
    Ok(())
}

/// In JPEG XL, 0 is full ink.
fn invert_inks(run: Run, frame: &mut Image) -> Result<()> {
    let format = frame.format();
    change_in_steps(run, frame.as_bytes_mut(), format.pixel_bytes(), &mut |pixels| {
        for inks in
            pixels.chunks_exact_mut(format.pixel_bytes()).map(|pixel| &mut pixel[..4 * format.sample.bytes()])
        {
            match format.sample {
                Sample::F32 => inks
                    .as_chunks_mut()
                    .0
                    .iter_mut()
                    .for_each(|ink| *ink = (1.0 - f32::from_ne_bytes(*ink)).to_ne_bytes()),
                _ => inks.iter_mut().for_each(|byte| *byte = !*byte),
            }
        }
    })
}

fn read_metadata(image: &JxlImage, format: Format, notes: &mut Notes) -> Metadata {
    let about = &image.image_header().metadata;
    let is_recompressed_jpeg =
        image.frame_header(0).is_some_and(|frame| frame.encoding == jxl_oxide::frame::Encoding::VarDct);
    let mut metadata =
        Metadata { is_lossy: about.xyb_encoded || is_recompressed_jpeg, ..Metadata::default() };
    match image.rendered_cicp().map(|[primaries, transfer, ..]| [primaries, transfer]) {
        // Integers that say nothing count as sRGB, and floats as linear.
        Some(SRGB) if format.sample != Sample::F32 => {}
        Some(codes @ [_, 16 | 18]) => metadata.color.set_code_points(Some(codes)),
        _ => metadata.color.icc = Some(image.rendered_icc()),
    }
    if let Ok(AuxBoxData::Data(exif)) = image.aux_boxes().first_exif() {
        let block = exif.payload().get(exif.tiff_header_offset() as usize..).unwrap_or_default();
        metadata.exif = Exif::parse(block, notes);
    }
    if let AuxBoxData::Data(packet) = image.aux_boxes().first_xml() {
        metadata.set_xmp(packet, notes);
    }
    let kept = usize::from(format.has_alpha()) + usize::from(format.layout.color_channels() == 4);
    notes.lose_some(about.ec_info.len().saturating_sub(kept), "extra channel");
    metadata
}

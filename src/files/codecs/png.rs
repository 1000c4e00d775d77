//! PNG and animated PNG.

use std::io::{Cursor, SeekFrom, Write};

use png::{BitDepth, BlendOp, ColorType, DisposeOp, Info, PixelDimensions, Transformations, Unit};

use super::{Claim, Decoded, Sink, Source, check_room, encoding_failed, read_at, reorder_bytes};
use crate::error::Result;
use crate::files::animation::{Canvas, Disposal, Patch};
use crate::files::color::PngColor;
use crate::files::prepare::Prepared;
use crate::files::{ColorSpace, Metadata, bad_data, exif};
use crate::pixels::{Format, Image, Layout, Sample};
use crate::run::zeroed_vec;

const INCH: f64 = 0.0254;
/// For the codec's rows and text chunks; the frames are ours.
const CODEC_MEMORY: usize = 256 << 20;

pub(super) fn probe(source: &mut dyn Source) -> Result<Claim> {
    let header: [u8; 10] = read_at(source, SeekFrom::Start(16))?;
    let [width, height] = [0, 1].map(|index| u32::from_be_bytes(header.as_chunks().0[index]));
    let (mut at, mut frames) = (8, 1);
    // A file that ends early is reported by the decoder, after its size has been checked.
    while let Ok([l3, l2, l1, l0, name @ .., f3, f2, f1, f0]) = read_at::<12>(source, SeekFrom::Start(at)) {
        match &name {
            b"IDAT" => break,
            b"acTL" => frames = u32::from_be_bytes([f3, f2, f1, f0]).max(1),
            _ => {}
        }
        at += 12 + u64::from(u32::from_be_bytes([l3, l2, l1, l0]));
    }
    let channels = if matches!(header[9], 0 | 4) { 2 } else { 4 };
    Ok([width, height, frames, channels * u32::from(header[8]).div_ceil(8)])
}

pub(super) fn decode(bytes: &[u8]) -> Result<Decoded> {
    let mut decoder = png::Decoder::new_with_limits(Cursor::new(bytes), png::Limits { bytes: CODEC_MEMORY });
    decoder.set_transformations(Transformations::EXPAND);
    decoder.set_ignore_text_chunk(true);
    let mut reader = decoder.read_info().map_err(bad_data)?;
    let (color, depth) = reader.output_color_type();
    let layout = [Layout::Gray, Layout::GrayAlpha, Layout::Rgb, Layout::Rgba][color.samples() - 1];
    let format = Format::new(layout, if depth == BitDepth::Sixteen { Sample::U16 } else { Sample::U8 });
    let (width, height) = (reader.info().width as usize, reader.info().height as usize);
    let mut image = Image::new(width, height, format)?;
    let read_next = |reader: &mut png::Reader<_>, image: &mut Image| -> Result<usize> {
        let len = reader.next_frame(image.as_bytes_mut()).map_err(bad_data)?.buffer_size();
        reorder_bytes(&mut image.as_bytes_mut()[..len], format.sample.bytes(), true);
        Ok(len)
    };
    let mut metadata = Metadata::default();
    let frames = match reader.info().animation_control.filter(|control| control.num_frames > 0) {
        None => read_next(&mut reader, &mut image).map(|_| vec![image])?,
        Some(control) => {
            // A default image without a frame control is not part of the animation.
            if reader.info().frame_control.is_none() {
                read_next(&mut reader, &mut image)?;
            }
            let mut canvas = Canvas::new(width, height, format)?;
            for _ in 0..control.num_frames {
                let len = read_next(&mut reader, &mut image)?;
                let frame =
                    reader.info().frame_control.ok_or_else(|| bad_data("a frame has no control chunk"))?;
                canvas.add(&patch(&frame, &image.as_bytes()[..len]))?;
                let per_second = if frame.delay_den == 0 { 100 } else { frame.delay_den };
                metadata.delays.push(f64::from(frame.delay_num) * 1000.0 / f64::from(per_second));
            }
            metadata.plays = control.num_plays;
            canvas.finish()?
        }
    };
    // EXIF may follow the pixels. Damage after them loses nothing else.
    let _ = reader.finish();
    let info = reader.info();
    let code_points = info.coding_independent_code_points.map(|codes| {
        [
            codes.color_primaries,
            codes.transfer_function,
            codes.matrix_coefficients,
            codes.is_video_full_range_image.into(),
        ]
    });
    let png = PngColor { srgb: info.srgb, gamma: info.gama_chunk, primaries: info.chrm_chunk, code_points };
    metadata.color = ColorSpace { icc: info.icc_profile.as_deref().map(Vec::from), png };
    metadata.exif = info.exif_metadata.as_deref().and_then(exif::block_in);
    let metric = info.pixel_dims.filter(|given| given.unit == Unit::Meter && given.xppu.min(given.yppu) > 0);
    metadata.resolution = metric.map(|given| [given.xppu, given.yppu].map(|value| f64::from(value) * INCH));
    Ok(Decoded::new(frames, metadata))
}

fn patch<'a>(frame: &png::FrameControl, pixels: &'a [u8]) -> Patch<'a> {
    let disposal = match frame.dispose_op {
        DisposeOp::None => Disposal::Keep,
        DisposeOp::Background => Disposal::Clear,
        DisposeOp::Previous => Disposal::Restore,
    };
    let (left, top, width) = (frame.x_offset as usize, frame.y_offset as usize, frame.width as usize);
    Patch { pixels, left, top, width, blends: frame.blend_op == BlendOp::Over, disposal }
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

pub(super) fn encode(sink: &mut Sink, prepared: &Prepared) -> Result<()> {
    let (first, metadata) = (&prepared.frames[0], &prepared.metadata);
    let (format, color) = (first.format(), &metadata.color);
    let mut info = Info::with_size(first.width() as u32, first.height() as u32);
    info.color_type = [ColorType::Grayscale, ColorType::GrayscaleAlpha, ColorType::Rgb, ColorType::Rgba]
        [format.channels() - 1];
    info.bit_depth = if format.sample == Sample::U8 { BitDepth::Eight } else { BitDepth::Sixteen };
    info.icc_profile = color.icc.as_deref().map(Into::into);
    (info.srgb, info.source_gamma, info.source_chromaticities) =
        (color.png.srgb.filter(|_| color.icc.is_none()), color.png.gamma, color.png.primaries);
    info.exif_metadata = metadata.exif.as_deref().map(Into::into);
    let per_metre = metadata.resolution.map(|both| both.map(|value| (value / INCH).round() as u32));
    info.pixel_dims = per_metre.map(|[xppu, yppu]| PixelDimensions { xppu, yppu, unit: Unit::Meter });
    let mut encoder = png::Encoder::with_info(sink, info).map_err(encoding_failed)?;
    let is_animated = prepared.frames.len() > 1;
    if is_animated {
        encoder.set_animated(prepared.frames.len() as u32, metadata.plays).map_err(encoding_failed)?;
    }
    let mut writer = encoder.write_header().map_err(encoding_failed)?;
    color
        .png
        .code_points
        .iter()
        .try_for_each(|codes| writer.write_chunk(png::chunk::cICP, codes))
        .map_err(encoding_failed)?;
    if is_animated {
        let mut stored = zeroed_vec(first.as_bytes().len())?;
        for (frame, &delay) in prepared.frames.iter().zip(&metadata.delays) {
            stored.copy_from_slice(frame.as_bytes());
            reorder_bytes(&mut stored, format.sample.bytes(), true);
            check_room(2 * stored.len())?;
            let (numerator, denominator) = delay_fraction(delay);
            writer
                .set_frame_delay(numerator, denominator)
                .and_then(|()| writer.write_image_data(&stored))
                .map_err(encoding_failed)?;
        }
    } else {
        let mut stream = writer.stream_writer_with_size(1 << 15).map_err(encoding_failed)?;
        let mut stored = zeroed_vec(first.view().row_bytes())?;
        for row in first.as_bytes().chunks_exact(stored.len()) {
            stored.copy_from_slice(row);
            reorder_bytes(&mut stored, format.sample.bytes(), true);
            stream.write_all(&stored).map_err(encoding_failed)?;
        }
        stream.finish().map_err(encoding_failed)?;
    }
    writer.finish().map_err(encoding_failed)
}

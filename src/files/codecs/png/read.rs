//! Reading PNG.

use png::{BitDepth, BlendOp, ColorType, DisposeOp, Transformations, Unit};

use super::{INCH, chunks};
use crate::error::{Error, Result};
use crate::files::animation::{Canvas, Disposal, Patch};
use crate::files::codecs::streams::{Reporting, read_at, room_for_codec};
use crate::files::codecs::{Decoded, Dimensions, Source, reorder_bytes};
use crate::files::color::{ColorSpace, PngColor};
use crate::files::metadata::Metadata;
use crate::files::notes::Notes;
use crate::files::rows::{change_in_steps, map_rows};
use crate::files::{bad_data, out_of_memory};
use crate::pixels::{Format, Image, Layout, Sample};
use crate::run::Run;

/// For the codec's rows and the profile; the frames are ours.
const CODEC_MEMORY: u64 = 64 << 20;
/// About so many rows are in the codec's own buffers.
const CODEC_ROWS: usize = 8;

pub(in crate::files::codecs) fn probe(run: Run, source: &mut dyn Source) -> Result<Dimensions> {
    let header: [u8; 10] = read_at(source, 16)?;
    let [width, height] = [0, 1].map(|index| u32::from_be_bytes(header.as_chunks().0[index]));
    let (mut at, mut frames) = (8, 1);
    // A file that ends early is reported by the decoder, after its size has been checked.
    while let Ok([l3, l2, l1, l0, name @ .., f3, f2, f1, f0]) = read_at::<12>(source, at) {
        match &name {
            b"IDAT" => break,
            b"acTL" => frames = u32::from_be_bytes([f3, f2, f1, f0]).max(1),
            _ => {}
        }
        run.report(0.0)?;
        at += 12 + u64::from(u32::from_be_bytes([l3, l2, l1, l0]));
    }
    let channels = if matches!(header[9], 0 | 4) { 2 } else { 4 };
    Ok(Dimensions { width, height, frames, pixel_bytes: channels * u32::from(header[8]).div_ceil(8) })
}

fn failed(error: png::DecodingError) -> Error {
    if matches!(error, png::DecodingError::LimitsExceeded) { out_of_memory() } else { bad_data(error) }
}

pub(in crate::files::codecs) fn decode(run: Run, bytes: &[u8]) -> Result<Decoded> {
    let mut decoder = png::Decoder::new_with_limits(
        Reporting::new(run, bytes),
        png::Limits { bytes: run.budget.left().min(CODEC_MEMORY) as usize },
    );
    decoder.set_transformations(Transformations::EXPAND);
    decoder.set_ignore_text_chunk(true);
    let mut reader = decoder.read_info().map_err(failed)?;
    let (color, depth) = reader.output_color_type();
    let layout = [Layout::Gray, Layout::GrayAlpha, Layout::Rgb, Layout::Rgba][color.samples() - 1];
    let format = Format::new(layout, if depth == BitDepth::Sixteen { Sample::U16 } else { Sample::U8 });
    let (width, height) = (reader.info().width as usize, reader.info().height as usize);
    let _rows = room_for_codec(run, CODEC_ROWS * width * format.pixel_bytes())?;
    let mut image = Image::temporary(run, width, height, format)?;
    let read_next = |reader: &mut png::Reader<_>, image: &mut Image| -> Result<usize> {
        let len = reader.next_frame(image.as_bytes_mut()).map_err(failed)?.buffer_size();
        let size = format.sample.bytes();
        change_in_steps(run, &mut image.as_bytes_mut()[..len], size, &mut |bytes| {
            reorder_bytes(bytes, size, true)
        })?;
        Ok(len)
    };
    let mut metadata = Metadata::default();
    let mut frames = match reader.info().animation_control.filter(|control| control.num_frames > 0) {
        None => read_next(&mut reader, &mut image).map(|_| vec![image])?,
        Some(control) => {
            // A default image without a frame control is not part of the animation.
            if reader.info().frame_control.is_none() {
                read_next(&mut reader, &mut image)?;
            }
            let mut canvas = Canvas::new(run, width, height, format)?;
            for _ in 0..control.num_frames {
                let len = read_next(&mut reader, &mut image)?;
                let frame =
                    reader.info().frame_control.ok_or_else(|| bad_data("a frame has no control chunk"))?;
                canvas.add(run, &patch(&frame, &image.as_bytes()[..len]))?;
                let per_second = if frame.delay_den == 0 { 100 } else { frame.delay_den };
                metadata.delays.push(f64::from(frame.delay_num) * 1000.0 / f64::from(per_second));
            }
            metadata.plays = control.num_plays;
            canvas.finish()?
        }
    };
    let (info, mut notes) = (reader.info(), Notes::default());
    let png = PngColor {
        srgb: info.srgb,
        gamma: info.gama_chunk,
        primaries: info.chrm_chunk,
        ..PngColor::default()
    };
    metadata.color = ColorSpace { icc: info.icc_profile.as_deref().map(Vec::from), png };
    let metric = info.pixel_dims.filter(|given| given.unit == Unit::Meter && given.xppu.min(given.yppu) > 0);
    metadata.resolution = metric.map(|given| [given.xppu, given.yppu].map(|value| f64::from(value) * INCH));
    metadata.has_few_colors = info.color_type == ColorType::Indexed || (info.bit_depth as u8) < 8;
    if chunks::read_metadata(run, bytes, &mut metadata, &mut notes)? {
        frames = frames
            .into_iter()
            .map(|frame| in_full_range(run.part(1.0, 1.0), &frame))
            .collect::<Result<_>>()?;
    }
    Ok(Decoded { notes, ..Decoded::new(frames, metadata) })
}

/// Video's black is 16 and its white 235, times 256 in 16 bits. Alpha is always of full range.
fn in_full_range(run: Run, frame: &Image) -> Result<Image> {
    let format = frame.format();
    let step = if format.sample == Sample::U8 { 1.0 / 255.0 } else { 256.0 / 65535.0 };
    map_rows(run, frame, format, &mut |from, to| {
        to.copy_from_slice(from);
        for pixel in to.chunks_exact_mut(format.channels()) {
            pixel[..format.layout.color_channels()]
                .iter_mut()
                .for_each(|value| *value = (*value / step - 16.0) / 219.0);
        }
        Ok(())
    })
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

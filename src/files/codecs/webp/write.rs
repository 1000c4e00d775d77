//! Writing WebP. A frame of an animation holds only the area that changed.

use super::{HAS_ALPHA, HAS_EXIF, HAS_PROFILE, HAS_XMP, IS_ANIMATED, REPLACES, library};
use crate::error::Result;
use crate::files::WriteOptions;
use crate::files::animation::{Area, delays_in_ticks};
use crate::files::codecs::{Sink, encoding_failed};
use crate::files::prepare::Prepared;
use crate::files::rows::{are_opaque, share};
use crate::run::Run;

const LARGEST_NUMBER: usize = (1 << 24) - 1;

/// The container's numbers of three bytes.
fn numbers<const N: usize>(values: [usize; N]) -> Vec<u8> {
    values
        .into_iter()
        .flat_map(|value| (value.min(LARGEST_NUMBER) as u32).to_le_bytes().into_iter().take(3))
        .collect()
}

/// Writes a chunk whose data `fill` appends.
fn write_chunk(sink: &mut Sink, name: &[u8; 4], fill: &mut dyn FnMut(&mut Sink) -> Result<()>) -> Result<()> {
    sink.push_all(&[name, &[0; 4]])?;
    let start = sink.bytes.len();
    fill(sink)?;
    let len = u32::try_from(sink.bytes.len() - start)
        .map_err(|_| encoding_failed("a WebP file holds at most 4 GiB"))?;
    sink.bytes[start - 4..start].copy_from_slice(&len.to_le_bytes());
    sink.push(&[0][..len as usize % 2])
}

pub(in crate::files::codecs) fn encode(
    run: Run,
    sink: &mut Sink,
    prepared: &Prepared,
    options: &WriteOptions,
) -> Result<()> {
    let (frames, metadata, quality) =
        (&prepared.frames, &prepared.metadata, options.lossy.then_some(options.quality));
    let (icc, exif) = (metadata.color.icc.as_deref(), metadata.exif.as_ref().map(|exif| exif.to_block()));
    let xmp = metadata.xmp.as_ref().map(String::as_bytes);
    let has_alpha = !are_opaque(run, frames.iter().map(AsRef::as_ref))?;
    let features = [
        (icc.is_some(), HAS_PROFILE),
        (has_alpha, HAS_ALPHA),
        (exif.is_some(), HAS_EXIF),
        (xmp.is_some(), HAS_XMP),
        (frames.len() > 1, IS_ANIMATED),
    ];
    let flags: u8 = features.into_iter().filter_map(|(is_set, flag)| is_set.then_some(flag)).sum();
    let optional = |sink: &mut Sink, name, data: Option<&[u8]>| {
        data.map_or(Ok(()), |data| write_chunk(sink, name, &mut |sink| sink.push(data)))
    };
    write_chunk(sink, b"RIFF", &mut |sink| {
        sink.push(b"WEBP")?;
        // A lossless bitstream tells of its alpha itself.
        if flags != 0 && (flags != HAS_ALPHA || options.lossy) {
            let size = numbers([frames[0].width() - 1, frames[0].height() - 1]);
            write_chunk(sink, b"VP8X", &mut |sink| sink.push_all(&[&[flags, 0, 0, 0], &size]))?;
        }
        optional(sink, b"ICCP", icc)?;
        match &frames[..] {
            [still] => library::encode(run, sink, still, &Area::whole(still), quality)?,
            _ => write_animation(run, sink, prepared, quality)?,
        }
        optional(sink, b"EXIF", exif.as_deref())?;
        optional(sink, b"XMP ", xmp)
    })
}

fn write_animation(run: Run, sink: &mut Sink, prepared: &Prepared, quality: Option<u8>) -> Result<()> {
    let (frames, metadata) = (&prepared.frames, &prepared.metadata);
    let plays = metadata.plays.min(65535) as u16;
    write_chunk(sink, b"ANIM", &mut |sink| sink.push_all(&[&[0; 4], &plays.to_le_bytes()]))?;
    let mut delays = delays_in_ticks(&metadata.delays, 1.0);
    for (index, frame) in frames.iter().enumerate() {
        let run = share(run, index, frames.len());
        let mut area = Area::changed(run, frames, index)?;
        // A frame starts at even coordinates.
        (area.columns.start, area.rows.start) = (area.columns.start & !1, area.rows.start & !1);
        let (columns, rows, delay) = (&area.columns, &area.rows, delays.next().unwrap_or(0) as usize);
        let header = numbers([columns.start / 2, rows.start / 2, columns.len() - 1, rows.len() - 1, delay]);
        write_chunk(sink, b"ANMF", &mut |sink| {
            sink.push_all(&[&header, &[REPLACES]])?;
            library::encode(run, sink, frame, &area, quality)
        })?;
    }
    Ok(())
}

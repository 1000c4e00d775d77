//! Passes over whole images, which keep to the memory limit and report as they go.

use crate::error::Result;
use crate::pixels::{Alpha, Format, Image, Layout, RowReader, RowWriter, Sample, Transfer};
use crate::run::Run;

/// The slowest pass takes a few milliseconds for so many bytes.
const STEP_BYTES: usize = 256 << 10;

type MapRow<'a> = dyn FnMut(&[f32], &mut [f32]) -> Result<()> + 'a;

/// The layout of 1, 3 or 4 colours.
pub(super) fn layout_of(colors: usize, has_alpha: bool) -> Layout {
    let choices = match colors {
        1 => [Layout::Gray, Layout::GrayAlpha],
        3 => [Layout::Rgb, Layout::Rgba],
        _ => [Layout::Cmyk, Layout::Cmyka],
    };
    choices[usize::from(has_alpha)]
}

/// The part of `run` for the item at `index` of `count`.
pub(super) fn share(run: Run, index: usize, count: usize) -> Run {
    run.part(index as f32 / count as f32, (index + 1) as f32 / count as f32)
}

/// Has `map` turn each row of stored values, from 0 to 1 and not multiplied by alpha, into one of `format`.
pub(super) fn map_rows(run: Run, image: &Image, format: Format, map: &mut MapRow) -> Result<Image> {
    let (width, height) = (image.width(), image.height());
    let mut mapped = Image::temporary(run, width, height, format)?;
    let mut reader =
        RowReader::new(run, image.view().with_transfer(Transfer::Linear).with_alpha(Alpha::Ignored))?;
    let mut writer =
        RowWriter::new(run, mapped.view_mut().with_transfer(Transfer::Linear).with_alpha(Alpha::Ignored))?;
    let (mut from, mut to) =
        (run.buffer(width * image.format().channels())?, run.buffer(width * format.channels())?);
    for y in 0..height {
        reader.read(y, &mut from);
        map(&from, &mut to)?;
        writer.write(y, &mut to);
        run.report(y as f32 / height as f32)?;
    }
    drop(writer);
    Ok(mapped)
}

/// Has `change` work on `bytes` piece by piece, each a multiple of `unit` long.
pub(super) fn change_in_steps(
    run: Run,
    bytes: &mut [u8],
    unit: usize,
    change: &mut dyn FnMut(&mut [u8]),
) -> Result<()> {
    bytes.chunks_mut(STEP_BYTES.next_multiple_of(unit)).try_for_each(|piece| {
        change(piece);
        run.report(0.0)
    })
}

pub(super) fn copy_in_steps(run: Run, from: &[u8], to: &mut [u8]) -> Result<()> {
    from.chunks(STEP_BYTES).zip(to.chunks_mut(STEP_BYTES)).try_for_each(|(from, to)| {
        to.copy_from_slice(from);
        run.report(0.0)
    })
}

/// Whether `test` holds for every pixel's bytes.
pub(super) fn all_pixels(run: Run, image: &Image, mut test: impl FnMut(&[u8]) -> bool) -> Result<bool> {
    let size = image.format().pixel_bytes();
    for piece in image.as_bytes().chunks(STEP_BYTES.next_multiple_of(size)) {
        if !piece.chunks_exact(size).all(&mut test) {
            return Ok(false);
        }
        run.report(0.0)?;
    }
    Ok(true)
}

pub(super) fn is_opaque(run: Run, image: &Image) -> Result<bool> {
    let format = image.format();
    let opaque = if format.sample == Sample::F32 { 1f32.to_ne_bytes() } else { [u8::MAX; 4] };
    Ok(!format.has_alpha()
        || match format.sample.bytes() {
            1 => all_pixels(run, image, |pixel| pixel[pixel.len() - 1] == u8::MAX)?,
            size => all_pixels(run, image, |pixel| pixel.ends_with(&opaque[..size]))?,
        })
}

/// Divides the first `colors` channels by the one at `alpha`.
pub(super) fn unpremultiplied(run: Run, image: &Image, colors: usize, alpha: usize) -> Result<Image> {
    map_rows(run, image, image.format(), &mut |from, to| {
        to.copy_from_slice(from);
        for pixel in to.chunks_exact_mut(image.format().channels()) {
            let cover = pixel[alpha];
            pixel[..colors]
                .iter_mut()
                .for_each(|value| *value = if cover > 0.0 { *value / cover } else { 0.0 });
        }
        Ok(())
    })
}

pub(super) fn are_opaque<'a>(run: Run, mut frames: impl Iterator<Item = &'a Image>) -> Result<bool> {
    frames.try_fold(true, |all, frame| Ok(all && is_opaque(run, frame)?))
}

/// Frames of 8-bit RGBA become RGB if none has a transparent pixel.
pub(super) fn without_alpha_if_opaque(run: Run, frames: Vec<Image>) -> Result<Vec<Image>> {
    if !are_opaque(run, frames.iter())? {
        return Ok(frames);
    }
    frames.into_iter().map(|frame| without_alpha(run, frame)).collect()
}

fn without_alpha(run: Run, frame: Image) -> Result<Image> {
    let mut opaque = Image::temporary(run, frame.width(), frame.height(), Format::RGB8)?;
    let (to, from) = (opaque.as_bytes_mut().as_chunks_mut().0, frame.as_bytes().as_chunks().0);
    for (to, from) in to.chunks_mut(1 << 16).zip(from.chunks(1 << 16)) {
        to.iter_mut().zip(from).for_each(|(to, &[red, green, blue, _])| *to = [red, green, blue]);
        run.report(0.0)?;
    }
    Ok(opaque)
}

//! Reading a TIFF page: its channels and its metadata, and what becomes of its pixels.

use super::chunks::{Place, Reader, row_layout};
use super::colors::Colors;
use super::decompress::Compression;
use super::directory::Directory;
use super::pages::{Survey, survey};
use super::samples::Rounding;
use super::scheme::Scheme;
use super::{extra_sample, sample_format, tag};
use crate::error::Result;
use crate::files::codecs::{Decoded, Dimensions, webp};
use crate::files::color::ColorSpace;
use crate::files::content::Content;
use crate::files::metadata::{Exif, Metadata};
use crate::files::native::{Native, PlainChannels};
use crate::files::no_data::{self, NoData};
use crate::files::notes::Notes;
use crate::files::outlet::{Outlet, Request};
use crate::files::rows::{layout_of, unpremultiplied};
use crate::files::{bad_data, unsupported};
use crate::pixels::{Format, Image, Layout, Size};
use crate::run::Run;

pub(in crate::files::codecs) fn probe(run: Run, file: Content) -> Result<Dimensions> {
    let page = survey(run, file)?.page;
    let (bits, samples) = (page.number(tag::BITS, 1), page.number(tag::SAMPLES, 1));
    if bits > 64 || samples > 16 {
        return Err(unsupported(format!("TIFF with {samples} channels of {bits} bits")));
    }
    // Half floats are widened, and an index becomes three colours.
    let is_float = page.number(tag::SAMPLE_FORMAT, 0) == sample_format::FLOAT;
    let pixel_bytes = if is_float { 4 } else { bits.div_ceil(8).min(4) as u32 } * samples.max(3) as u32;
    let [width, height] =
        [tag::WIDTH, tag::HEIGHT].map(|side| page.number(side, 0).try_into().unwrap_or(u32::MAX));
    Ok(Dimensions { width, height, frames: 1, pixel_bytes })
}

pub(in crate::files::codecs) fn decode(
    run: Run,
    file: Content,
    size: Size,
    request: Request,
) -> Result<Decoded> {
    let Survey { page: directory, mut claimed, mut notes } = survey(run, file)?;
    for &tag in &directory.table.unreadable {
        if tag::is_essential(tag) {
            return Err(bad_data(format!("the value of its tag {tag} is missing")));
        }
        notes.pass_over(format!("the TIFF tag {tag}, which is cut short or damaged"));
    }
    let scheme = Scheme::of(&directory, size)?;
    let colors = Colors::of(&directory, scheme.photometric, scheme.storage)?;
    let (layout, plain, is_premultiplied) = channels(&directory, scheme, &colors, &mut notes)?;
    let (format, storage) = (Format::new(layout, scheme.storage.sample), scheme.storage);
    let mut metadata = read_metadata(&directory, scheme, &colors, &mut notes);
    metadata.native = Native { numbers: storage.numbers, plain, ..metadata.native };

    let (rows, no_data) = (row_layout(scheme, format), metadata.native.no_data.clone());
    let mut outlet =
        if is_premultiplied { Outlet::whole(run, rows) } else { request.outlet(run, rows, &metadata) }?;
    let mut rounding =
        Rounding { no_data: no_data.as_ref().map(|no_data| no_data.stored), ..Rounding::default() };
    let mut missing = Vec::new();
    let on_missing = &mut |place| missing.extend(no_data.is_some().then_some(place));
    Reader { directory: &directory, scheme, claimed: &mut claimed, notes: &mut notes, on_missing }.read(
        run.part(0.0, 0.95),
        format,
        &colors,
        &mut rounding,
        &mut outlet,
    )?;

    let (run, (mut frames, resized_from)) = (run.part(0.95, 1.0), outlet.finish());
    if let Some(no_data) = no_data {
        missing
            .into_iter()
            .try_for_each(|place| fill(run, &mut frames[0], scheme, place, no_data.in_frames))?;
    }
    if is_premultiplied {
        let colors = metadata.native.model(format).layout.color_channels();
        frames[0] =
            unpremultiplied(run, &frames[0], colors, metadata.native.alpha(format).unwrap_or(colors))?;
    }
    if rounding.has_occurred {
        let bits = storage.bits;
        notes.lose(
            format!("the {bits}-bit depth"),
            format!("{bits}-bit samples were rounded to 24 significant bits"),
        );
    }
    metadata.native.flat_values = rounding.flat_values.into_iter().collect();
    claimed.account_for_rest(run, file, &mut notes)?;
    Ok(Decoded { notes, resized_from, ..Decoded::new(frames, metadata) })
}

/// A frame's layout, the meaning of its channels if they are plain, and whether alpha is premultiplied.
fn channels(
    directory: &Directory,
    scheme: Scheme,
    meaning: &Colors,
    notes: &mut Notes,
) -> Result<(Layout, Option<PlainChannels>, bool)> {
    let Scheme { colors, samples, .. } = scheme;
    // Without a word on it, a single further channel is alpha, as early writers meant it.
    let unstated =
        (!directory.has(tag::EXTRA_SAMPLES) && samples == colors + 1).then_some(extra_sample::STRAIGHT_ALPHA);
    let mut kinds = (colors..samples).zip(directory.numbers(tag::EXTRA_SAMPLES).chain(unstated));
    let alpha = kinds.find(|&(_, kind)| kind != extra_sample::UNSPECIFIED);
    let (others, is_premultiplied) = (
        samples - colors - usize::from(alpha.is_some()),
        matches!(alpha, Some((_, extra_sample::PREMULTIPLIED_ALPHA))),
    );
    Ok(match meaning {
        Colors::Palette(_) => {
            notes.lose_some(others, "extra channel");
            (layout_of(3, alpha.is_some()), None, is_premultiplied)
        }
        _ if others == 0 => (layout_of(colors, alpha.is_some()), None, is_premultiplied),
        _ => (
            Layout::plain(samples)?,
            Some(PlainChannels { colors, alpha: alpha.map(|(at, _)| at) }),
            is_premultiplied,
        ),
    })
}

/// Where a file names a value for no data, that is what its missing tiles hold.
fn fill(run: Run, frame: &mut Image, scheme: Scheme, place: Place, value: f32) -> Result<()> {
    let (format, count) = (frame.format(), scheme.plane_samples());
    let rows = frame.as_bytes_mut().chunks_exact_mut(scheme.size.0 * format.pixel_bytes());
    for row in rows.take(place.rows.end).skip(place.rows.start) {
        for pixel in
            row.chunks_exact_mut(format.pixel_bytes()).take(place.columns.end).skip(place.columns.start)
        {
            (place.plane..place.plane + count)
                .for_each(|channel| no_data::write(pixel, channel, format.sample, value));
        }
        run.report(0.0)?;
    }
    Ok(())
}

fn read_metadata(directory: &Directory, scheme: Scheme, colors: &Colors, notes: &mut Notes) -> Metadata {
    let Scheme { compression, storage, .. } = scheme;
    let (exif, resolution) =
        Exif::of_tiff(directory.dialect, directory.file, &directory.table.entries, notes);
    let first = directory.chunks().next().unwrap_or_default();
    let is_lossy_webp = || {
        directory
            .file
            .get(first.start..first.end.min(directory.file.len()))
            .is_some_and(|data| webp::is_lossy(&data))
    };
    let mut metadata = Metadata {
        exif,
        resolution,
        is_lossy: compression.is_jpeg() || (compression == Compression::WebP && is_lossy_webp()),
        has_few_colors: matches!(colors, Colors::Palette(_)) || (scheme.colors == 1 && storage.bits < 8),
        ..Metadata::default()
    };
    match colors {
        Colors::Lab { .. } => {
            notes.lose("the Lab colours", "Lab was converted to sRGB, which clips the colours outside it")
        }
        _ => {
            metadata.color =
                ColorSpace::from_icc(directory.bytes(tag::ICC_PROFILE).map(|icc| icc.into_owned()))
        }
    }
    directory.bytes(tag::XMP).into_iter().for_each(|packet| metadata.set_xmp(&packet, notes));
    for bytes in [tag::IPTC, tag::PHOTOSHOP].into_iter().filter_map(|tag| directory.bytes(tag)) {
        metadata.iptc.add(&bytes, notes);
    }
    if let Some(text) = directory.bytes(tag::NO_DATA) {
        let keeps_values = matches!(colors, Colors::AsStored) && storage.is_whole();
        metadata.native.no_data =
            NoData::parse(&text, storage.numbers, storage.sample).filter(|_| keeps_values);
        if metadata.native.no_data.is_none() {
            notes.lose_part(no_data::NAME);
        }
    }
    if directory.has(tag::PHOTOSHOP_LAYERS) {
        notes.lose_part("Photoshop's layers");
    }
    if tag::GEOREFERENCING.iter().any(|&tag| directory.has(tag)) {
        notes.lose_part("the georeferencing");
    }
    for entry in directory.table.entries.iter().filter(|entry| tag::is_unknown(entry.tag)) {
        notes.pass_over(format!("the TIFF tag {}", entry.tag));
    }
    metadata
}

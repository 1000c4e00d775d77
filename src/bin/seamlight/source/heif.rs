//! HEIC and AVIF. Sizes are checked before any pixel is decoded, and whatever is left out is named.

use seamlight::files::{Embedded, FileFormat, Picture, ReadOptions};
use seamlight::{Alpha, Context, Format, Image, Layout, MAX_SIDE, Sample};

use super::boxes;
use super::libheif::{Facts, File, Pixels};
use super::loaded::{Probe, Source};
use crate::failure::{Failure, Outcome};
use crate::output::counted;

const UNSPECIFIED: u8 = 2;

/// The brands that a file's opening `ftyp` box lists, the major one first.
fn brands(start: &[u8]) -> impl Iterator<Item = &[u8; 4]> {
    let words = match start.as_chunks().0 {
        [size, [b'f', b't', b'y', b'p'], words @ ..] => {
            &words[..words.len().min((u32::from_be_bytes(*size) as usize / 4).saturating_sub(2))]
        }
        _ => &[],
    };
    // The second word is a version.
    words.iter().take(1).chain(words.iter().skip(2))
}

/// "AVIF", "HEIC" or "HEIF", if that is what a file's first bytes show.
pub fn name_of(start: &[u8]) -> Option<&'static str> {
    let has = |wanted: &[&[u8; 4]]| brands(start).any(|brand| wanted.contains(&brand));
    [
        ("AVIF", has(&[b"avif", b"avis"])),
        ("HEIC", has(&[b"heic", b"heix", b"heim", b"heis", b"hevc", b"hevx"])),
        ("HEIF", has(&[b"mif1", b"msf1"])),
    ]
    .into_iter()
    .find_map(|(name, fits)| fits.then_some(name))
}

fn unreadable(bytes: &[u8], cause: String) -> Failure {
    Failure::Failed(format!("this {} file cannot be read: {cause}", name_of(bytes).unwrap_or("HEIF")))
}

/// A photo stays a lossy file, unless JPEG would drop its alpha or its depth.
fn substitute(facts: &Facts) -> FileFormat {
    if facts.has_alpha || facts.bits > 8 { FileFormat::Png } else { FileFormat::Jpeg }
}

pub fn probe(bytes: &[u8]) -> Outcome<Probe> {
    let facts = File::open(bytes).map_err(|cause| unreadable(bytes, cause))?.facts();
    Ok(Probe {
        pixels: u64::from(facts.width) * u64::from(facts.height),
        pixel_bytes: if facts.bits > 8 { 8 } else { 4 },
        stored_size: None,
        substitute: Some(substitute(&facts)),
    })
}

fn check_size(width: u64, height: u64, options: &ReadOptions) -> Outcome {
    let limit = if width * height > options.max_pixels {
        format!("{} pixels", options.max_pixels)
    } else if width.max(height) > MAX_SIDE as u64 {
        format!("{MAX_SIDE} pixels a side")
    } else {
        return Ok(());
    };
    Err(Failure::Failed(format!(
        "the image is too large: it claims {width}x{height}, and the limit is {limit}"
    )))
}

pub fn decode(context: &mut Context, bytes: &[u8], options: &ReadOptions) -> Outcome<Source> {
    let file = File::open(bytes).map_err(|cause| unreadable(bytes, cause))?;
    let facts = file.facts();
    check_size(facts.width.into(), facts.height.into(), options)?;
    let pixels = file.decode(&facts).map_err(|cause| unreadable(bytes, cause))?;
    check_size(pixels.width as u64, pixels.height as u64, options)?;

    let mut embedded = Embedded::default();
    embedded.icc = file.icc_profile();
    let codes = file.color_codes(&pixels);
    // Beside a profile, the codes only serve the decoder's step from YCbCr to RGB.
    let in_container = file.container_codes().map(|codes| [codes.primaries as u8, codes.transfer as u8]);
    let stated =
        in_container.filter(|codes| *codes != [UNSPECIFIED; 2]).or_else(|| boxes::bitstream_colors(bytes));
    embedded.code_points = stated.filter(|_| embedded.icc.is_none()).and_then(as_viewers_show);
    embedded.exif = file.metadata(c"Exif", "");
    embedded.xmp = file.metadata(c"mime", "application/rdf+xml");
    embedded.lossy = true;
    let is_grey = embedded.icc.as_ref().is_some_and(|icc| icc.get(16..20) == Some(b"GRAY"));
    let is_narrow = codes.is_some_and(|codes| codes.full_range == 0) && is_bare_luma(&file, &facts, &pixels);
    let image = to_image(context, pixels, &facts, is_grey, is_narrow)?;

    let mut source = Source::from(Picture::from_decoded(context, image, embedded)?);
    source.default_format = substitute(&facts);
    let left_out = [
        (facts.other_images > 0, counted(facts.other_images, "further image")),
        (facts.has_depth_map, "the depth map".into()),
        (
            facts.auxiliary_images > 0,
            format!(
                "{} (a gain map, a matte, or alpha of another size)",
                counted(facts.auxiliary_images, "auxiliary image")
            ),
        ),
    ];
    let told = left_out.into_iter().filter_map(|(is_there, what)| is_there.then_some(what));
    for what in told.chain(boxes::other_parts(bytes)) {
        source.warnings.push(format!("only the main image was read, without {what}"));
        source.losses.push(what);
    }
    Ok(source)
}

/// H.273 codes of primaries and transfer; `None` for sRGB. Encoders write "unspecified", or video's BT.709 curve,
/// on sRGB pixels, and viewers take it so.
fn as_viewers_show([primaries, transfer]: [u8; 2]) -> Option<[u8; 2]> {
    const SRGB: [u8; 2] = [1, 13];
    let primaries = if matches!(primaries, 0 | UNSPECIFIED) { SRGB[0] } else { primaries };
    let transfer = if matches!(transfer, 0..=2 | 6 | 14 | 15) { SRGB[1] } else { transfer };
    Some([primaries, transfer]).filter(|codes| *codes != SRGB)
}

/// Whether the RGB pixels are copies of the stored luma. libheif 1.15 makes them so for a monochrome image, and
/// forgets to widen video's narrow range.
fn is_bare_luma(file: &File, facts: &Facts, pixels: &Pixels) -> bool {
    let size = 1 + usize::from(facts.bits > 8);
    let all = || pixels.rows().flat_map(|row| row.chunks_exact(size * (3 + usize::from(facts.has_alpha))));
    all().all(|pixel| pixel[..2 * size] == pixel[size..3 * size])
        && file.decode_luma(facts).is_ok_and(|luma| {
            luma.rows().flat_map(|row| row.chunks_exact(size)).eq(all().map(|pixel| &pixel[..size]))
        })
}

/// Packed pixels with straight alpha, whose samples fill 8 or 16 bits.
fn to_image(
    context: &mut Context,
    pixels: Pixels,
    facts: &Facts,
    is_grey: bool,
    is_narrow: bool,
) -> Outcome<Image> {
    let (layout, kept): (_, &[usize]) = match (is_grey, facts.has_alpha) {
        (false, false) => (Layout::Rgb, &[0, 1, 2]),
        (false, true) => (Layout::Rgba, &[0, 1, 2, 3]),
        (true, false) => (Layout::Gray, &[0]),
        (true, true) => (Layout::GrayAlpha, &[0, 3]),
    };
    let straight = Format::new(layout, if facts.bits > 8 { Sample::U16 } else { Sample::U8 });
    let is_premultiplied = facts.has_alpha && facts.is_premultiplied;
    let format = if is_premultiplied { straight.with_alpha(Alpha::Premultiplied) } else { straight };
    let (width, height, white) = (pixels.width, pixels.height, (1u32 << pixels.bits) - 1);
    let full = if format.sample == Sample::U8 { 255 } else { 65535 };
    let stretched = |low: u32, high: u32| -> Vec<u16> {
        (0..=white)
            .map(|value| (((value.clamp(low, high) - low) * full + (high - low) / 2) / (high - low)) as u16)
            .collect()
    };
    let alphas = stretched(0, white);
    let colors =
        if is_narrow { stretched(16 << (pixels.bits - 8), 235 << (pixels.bits - 8)) } else { alphas.clone() };
    let pixel_bytes = (3 + usize::from(facts.has_alpha)) * format.sample.bytes();
    let mut image = Image::new(width, height, format)?;
    for (to, from) in image.as_bytes_mut().chunks_exact_mut(width * format.pixel_bytes()).zip(pixels.rows()) {
        if format.sample == Sample::U8 && !is_grey && !is_narrow {
            to.copy_from_slice(from);
            continue;
        }
        for (to, from) in to.chunks_exact_mut(format.pixel_bytes()).zip(from.chunks_exact(pixel_bytes)) {
            for (at, &channel) in kept.iter().enumerate() {
                let table = if channel == 3 { &alphas } else { &colors };
                if format.sample == Sample::U8 {
                    to[at] = table[usize::from(from[channel])] as u8;
                } else {
                    let value = u32::from(u16::from_le_bytes(from.as_chunks().0[channel])).min(white);
                    to.as_chunks_mut().0[at] = table[value as usize].to_ne_bytes();
                }
            }
        }
    }
    drop(pixels);
    if !is_premultiplied {
        return Ok(image);
    }
    let mut converted = Image::new(width, height, straight)?;
    seamlight::convert(context, image.view(), converted.view_mut())?;
    Ok(converted)
}

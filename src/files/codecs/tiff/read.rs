//! Reading a TIFF page. Strips are tiles as wide as the page, and interleaved samples are a single plane.

use super::decompress::{Compression, Shape};
use super::directory::Directory;
use super::pages::{Survey, survey};
use super::samples::{DIFFERENCES, FLOAT_DIFFERENCES, NO_PREDICTOR, Rounding, Storage};
use super::{extra_sample, photometric, sample_format, tag};
use crate::error::Result;
use crate::files::codecs::{Decoded, Dimensions, webp};
use crate::files::color::ColorSpace;
use crate::files::content::Content;
use crate::files::metadata::{Exif, Metadata};
use crate::files::native::{Native, Numbers, PlainChannels};
use crate::files::notes::Notes;
use crate::files::rows::{change_in_steps, layout_of, map_rows, share, unpremultiplied};
use crate::files::{bad_data, unsupported};
use crate::pixels::{Format, Image, Layout, Sample};
use crate::run::Run;

/// A tile may be larger than a small page, but not without bound.
const LARGEST_OVERSIZED_TILE: usize = 4096;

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

/// How a page's pixels are stored.
#[derive(Clone, Copy)]
struct Scheme {
    compression: Compression,
    storage: Storage,
    photometric: usize,
    predictor: usize,
    samples: usize,
    colors: usize,
    planes: usize,
}

impl Scheme {
    fn of(directory: &Directory) -> Result<Self> {
        let (bits, samples) = (directory.number(tag::BITS, 1), directory.number(tag::SAMPLES, 1));
        let compression = Compression::of(directory)?;
        let format = directory.number(tag::SAMPLE_FORMAT, sample_format::UNSIGNED);
        let differs = |tag, first| directory.numbers(tag).take(samples).any(|own| own != first);
        if differs(tag::BITS, bits) || differs(tag::SAMPLE_FORMAT, format) {
            return Err(unsupported("TIFF whose channels differ in their samples"));
        }
        let storage = Storage::new(bits, format, directory.dialect.big_endian)?;
        let is_fax = matches!(compression, Compression::Group3 | Compression::Group4);
        let usual = match samples {
            3.. => photometric::RGB,
            _ if is_fax => photometric::WHITE_IS_ZERO,
            _ => photometric::BLACK_IS_ZERO,
        };
        let photometric = directory.number(tag::PHOTOMETRIC, usual);
        let planes = if directory.number(tag::PLANAR, 1) == 2 { samples } else { 1 };
        let refused = |what: &str| Err(unsupported(format!("TIFF {what}")));
        let colors = match photometric {
            photometric::WHITE_IS_ZERO | photometric::BLACK_IS_ZERO => 1,
            photometric::PALETTE
                if samples <= 2 && storage.format() == sample_format::UNSIGNED && bits <= 16 =>
            {
                1
            }
            photometric::PALETTE => return refused("with a palette and such samples"),
            photometric::RGB => 3,
            photometric::YCBCR if compression == Compression::Jpeg && planes == 1 => 3,
            photometric::YCBCR => return refused("in YCbCr, unless interleaved and compressed as JPEG,"),
            photometric::INKS if samples >= 4 && directory.number(tag::INK_SET, 1) == 1 => 4,
            photometric::INKS => return refused("with other inks than CMYK"),
            8..=10 => return refused("in Lab"),
            other => return refused(&format!("with photometric interpretation {other}")),
        };
        let predictor =
            if compression.has_predictor() { directory.number(tag::PREDICTOR, 1) } else { NO_PREDICTOR };
        let is_sound = match compression {
            Compression::Group3 | Compression::Group4 => bits == 1 && samples == planes,
            Compression::Jpeg | Compression::WebP => bits == 8,
            _ => true,
        };
        match predictor {
            _ if samples < colors => Err(bad_data("it has fewer channels than colours")),
            _ if !is_sound => refused(&format!("with {samples} channels of {bits} bits in this compression")),
            _ if directory.number(tag::IMAGE_DEPTH, 1) > 1 => refused("that holds a volume"),
            NO_PREDICTOR | DIFFERENCES | FLOAT_DIFFERENCES
                if predictor == NO_PREDICTOR || storage.is_whole() =>
            {
                Ok(Self { compression, storage, photometric, predictor, samples, colors, planes })
            }
            _ => refused(&format!("with predictor {predictor} for {bits}-bit samples")),
        }
    }
}

pub(in crate::files::codecs) fn decode(
    run: Run,
    file: Content,
    (width, height): (usize, usize),
) -> Result<Decoded> {
    let Survey { page: directory, claimed, mut notes } = survey(run, file)?;
    for &tag in &directory.table.unreadable {
        if tag::is_essential(tag) {
            return Err(bad_data(format!("the value of its tag {tag} is missing")));
        }
        notes.pass_over(format!("the TIFF tag {tag}, which is cut short or damaged"));
    }
    let scheme = Scheme::of(&directory)?;
    let Scheme { colors, samples, storage, .. } = scheme;

    // Without a word on it, a single further channel is alpha, as early writers meant it.
    let unstated = (directory.entry(tag::EXTRA_SAMPLES).is_none() && samples == colors + 1)
        .then_some(extra_sample::STRAIGHT_ALPHA);
    let kinds = (colors..samples).zip(directory.numbers(tag::EXTRA_SAMPLES).chain(unstated));
    let alpha = kinds.into_iter().find(|&(_, kind)| kind != extra_sample::UNSPECIFIED);
    let plain = (samples > colors + usize::from(alpha.is_some()))
        .then_some(PlainChannels { colors, alpha: alpha.map(|(at, _)| at) });
    let layout = if plain.is_some() { Layout::plain(samples)? } else { layout_of(colors, alpha.is_some()) };
    let mut image = Image::temporary(run, width, height, Format::new(layout, storage.sample))?;
    let mut rounding = Rounding::default();
    read_pixels(run.part(0.0, 0.9), &directory, &scheme, &mut image, &mut rounding, &mut notes)?;

    let (run, mut native) =
        (run.part(0.9, 1.0), Native { numbers: storage.numbers, plain, ..Native::default() });
    match scheme.photometric {
        photometric::WHITE_IS_ZERO => invert_grey(run, &mut image, storage.numbers)?,
        photometric::PALETTE => {
            image = look_up_colors(run, &directory, &image, storage.bits, alpha.is_some())?;
            native.plain.take().into_iter().for_each(|_| notes.lose_part("1 extra channel"));
        }
        _ => {}
    }
    if let Some((_, extra_sample::PREMULTIPLIED_ALPHA)) = alpha {
        let colors = native.model(image.format()).layout.color_channels();
        image = unpremultiplied(run, &image, colors, native.alpha(image.format()).unwrap_or(colors))?;
    }
    if rounding.has_occurred {
        let bits = storage.bits;
        notes.lose(
            format!("the {bits}-bit depth"),
            format!("{bits}-bit samples were rounded to 24 significant bits"),
        );
    }
    native.flat_values = rounding.flat_values.into_iter().collect();
    claimed.account_for_rest(run, file, &mut notes)?;
    let first = directory.extents(directory.chunk_tags()).next().unwrap_or_default();
    let is_lossy_webp =
        || file.get(first.start..first.end.min(file.len())).is_some_and(|data| webp::is_lossy(&data));
    let metadata = Metadata {
        native,
        is_lossy: scheme.compression == Compression::Jpeg
            || (scheme.compression == Compression::WebP && is_lossy_webp()),
        has_few_colors: scheme.photometric == photometric::PALETTE || (colors == 1 && storage.bits < 8),
        ..read_metadata(&directory, &mut notes)
    };
    Ok(Decoded { notes, ..Decoded::new(vec![image], metadata) })
}

fn read_metadata(directory: &Directory, notes: &mut Notes) -> Metadata {
    let (exif, resolution) =
        Exif::of_tiff(directory.dialect, directory.file, &directory.table.entries, notes);
    let color = ColorSpace::from_icc(directory.bytes(tag::ICC_PROFILE).map(|icc| icc.into_owned()));
    let mut metadata = Metadata { color, exif, resolution, ..Metadata::default() };
    directory.bytes(tag::XMP).into_iter().for_each(|packet| metadata.set_xmp(&packet, notes));
    for bytes in [tag::IPTC, tag::PHOTOSHOP].into_iter().filter_map(|tag| directory.bytes(tag)) {
        metadata.iptc.add(&bytes, notes);
    }
    if directory.entry(tag::PHOTOSHOP_LAYERS).is_some() {
        notes.lose_part("Photoshop's layers");
    }
    if tag::GEOREFERENCING.iter().any(|&tag| directory.entry(tag).is_some()) {
        notes.lose_part("the georeferencing");
    }
    for entry in directory.table.entries.iter().filter(|entry| tag::is_unknown(entry.tag)) {
        notes.pass_over(format!("the TIFF tag {}", entry.tag));
    }
    metadata
}

fn read_pixels(
    run: Run,
    directory: &Directory,
    scheme: &Scheme,
    image: &mut Image,
    rounding: &mut Rounding,
    notes: &mut Notes,
) -> Result<()> {
    let (width, height, Scheme { storage, compression, planes, .. }) =
        (image.width(), image.height(), *scheme);
    let (chunk_width, chunk_height) = match directory.entry(tag::TILE_WIDTH) {
        Some(_) => (directory.number(tag::TILE_WIDTH, 0), directory.number(tag::TILE_HEIGHT, 0)),
        None => (
            width,
            Some(directory.number(tag::ROWS_PER_STRIP, 0))
                .filter(|rows| (1..height).contains(rows))
                .unwrap_or(height),
        ),
    };
    let is_sound = |tile: usize, side: usize| (1..=(2 * side).max(LARGEST_OVERSIZED_TILE)).contains(&tile);
    if !is_sound(chunk_width, width) || !is_sound(chunk_height, height) {
        return Err(bad_data(format!("it claims tiles of {chunk_width}x{chunk_height}")));
    }
    let shape = Shape { width: chunk_width, height: chunk_height, samples: scheme.samples / planes };
    let (sample_bytes, pixel_bytes) = (storage.sample.bytes(), image.format().pixel_bytes());
    let row_len = (shape.width * shape.samples * storage.bits).div_ceil(8);
    let (mut stored, mut spare) = (run.buffer::<u8>(row_len)?, run.buffer::<u8>(row_len)?);
    let mut plane_row = run.buffer::<u8>(if planes > 1 { shape.width * sample_bytes } else { 0 })?;
    // The fill order does not apply to JPEG, whose stream has one of its own.
    let is_reversed = directory.number(tag::FILL_ORDER, 1) == 2 && compression != Compression::Jpeg;
    let (across, down, mut chunks) = (
        width.div_ceil(shape.width),
        height.div_ceil(shape.height),
        directory.extents(directory.chunk_tags()),
    );
    for index in 0..planes * down * across {
        let run = share(run, index, planes * down * across);
        let (plane, top, left) =
            (index / across / down, index / across % down * shape.height, index % across * shape.width);
        let extent = chunks.next().filter(|extent| extent.start < directory.file.len());
        let extent = extent.ok_or_else(|| bad_data("a strip or tile is missing"))?;
        let loaded =
            directory.file.load(run.part(0.0, 0.0), extent.start..extent.end.min(directory.file.len()))?;
        let mut data = &*loaded;
        // A sparse file leaves out the tiles that are all zeros.
        let is_sparse = data.is_empty();
        let mut reversed = run.buffer::<u8>(if is_reversed { data.len() } else { 0 })?;
        if is_reversed {
            let mut given = data.iter();
            change_in_steps(run, &mut reversed, 1, &mut |bytes| {
                bytes.iter_mut().zip(&mut given).for_each(|(to, from)| *to = from.reverse_bits());
            })?;
            data = &reversed;
        }
        let mut rows = (!is_sparse)
            .then(|| compression.rows(run.part(0.0, 0.8), directory, data, shape, notes))
            .transpose()?;
        let visible = shape.width.min(width - left);
        for y in top..height.min(top + shape.height) {
            match &mut rows {
                Some(rows) => rows(&mut stored)?,
                None => stored.fill(0),
            }
            storage.restore(&mut stored, shape.samples, scheme.predictor, &mut spare);
            let pixels =
                &mut image.as_bytes_mut()[(y * width + left) * pixel_bytes..][..visible * pixel_bytes];
            if planes == 1 {
                storage.unpack(&stored, shape.samples, pixels, rounding);
            } else {
                storage.unpack(&stored, 1, &mut plane_row[..visible * sample_bytes], rounding);
                for (pixel, sample) in
                    pixels.chunks_exact_mut(pixel_bytes).zip(plane_row.chunks_exact(sample_bytes))
                {
                    pixel[plane * sample_bytes..].iter_mut().zip(sample).for_each(|(to, from)| *to = *from);
                }
            }
            run.report((y - top) as f32 / shape.height as f32)?;
        }
    }
    Ok(())
}

fn invert_grey(run: Run, image: &mut Image, numbers: Numbers) -> Result<()> {
    let (format, white) = (image.format(), if numbers == Numbers::Signed32 { 0.0 } else { 1.0 });
    change_in_steps(run, image.as_bytes_mut(), format.pixel_bytes(), &mut |pixels| {
        for pixel in pixels.chunks_exact_mut(format.pixel_bytes()) {
            match pixel.first_chunk_mut().filter(|_| format.sample == Sample::F32) {
                Some(grey) => *grey = (white - f32::from_ne_bytes(*grey)).to_ne_bytes(),
                None => pixel[..format.sample.bytes()].iter_mut().for_each(|byte| *byte = !*byte),
            }
        }
    })
}

/// `indices` were scaled to full range as grey is.
fn look_up_colors(
    run: Run,
    directory: &Directory,
    indices: &Image,
    bits: usize,
    has_alpha: bool,
) -> Result<Image> {
    let (entries, given) = (1 << bits, indices.format());
    let map: Vec<_> = directory.numbers(tag::COLOR_MAP).take(3 * entries).map(|value| value as f32).collect();
    if map.len() < 3 * entries {
        return Err(bad_data("its palette is incomplete"));
    }
    // Some writers give 8 bits for each value instead of 16.
    let white = if map.iter().all(|&value| value < 256.0) { 255.0 } else { 65535.0 };
    let format = Format::new(layout_of(3, has_alpha), given.sample);
    map_rows(run, indices, format, &mut |from, to| {
        for (from, to) in from.chunks_exact(given.channels()).zip(to.chunks_exact_mut(format.channels())) {
            let index = (from[0] * (entries - 1) as f32 + 0.5) as usize;
            (0..3).for_each(|at| to[at] = map[at * entries + index] / white);
            to[3..].fill(from[from.len() - 1]);
        }
        Ok(())
    })
}

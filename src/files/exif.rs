//! EXIF blocks. They are edited in place, as maker notes break when they move.

use super::ifd::{Dialect, Entry, Field, LONG};

const WIDTH: u16 = 0x100;
const HEIGHT: u16 = 0x101;
const ORIENTATION: u16 = 0x112;
const X_RESOLUTION: u16 = 0x11a;
const Y_RESOLUTION: u16 = 0x11b;
const RESOLUTION_UNIT: u16 = 0x128;
const THUMBNAIL: u16 = 0x201;
const THUMBNAIL_LENGTH: u16 = 0x202;
const STRIP_OFFSETS: u16 = 0x111;
const STRIP_LENGTHS: u16 = 0x117;
const EXIF_DIRECTORY: u16 = 0x8769;
const GPS_DIRECTORY: u16 = 0x8825;
const INTEROPERABILITY_DIRECTORY: u16 = 0xa005;
const COLOR_SPACE: u16 = 0xa001;
const PIXEL_WIDTH: u16 = 0xa002;
const PIXEL_HEIGHT: u16 = 0xa003;

/// The tags of a first directory that tell of the picture, and not of how its pixels are stored: the
/// description, make, model, orientation, software, date, artist, rating, copyright and Windows' texts.
const DESCRIPTIVE: &[u16] = &[
    0x10e,
    0x10f,
    0x110,
    ORIENTATION,
    0x131,
    0x132,
    0x13b,
    0x4746,
    0x8298,
    0x9c9b,
    0x9c9c,
    0x9c9d,
    0x9c9e,
    0x9c9f,
];

/// No block that is copied out of a TIFF file grows past this, whatever its entries claim.
const LARGEST_COPY: usize = 4 << 20;

fn first_directory(block: &[u8]) -> Option<(Dialect, Vec<Entry>, usize)> {
    let dialect = Dialect::of(block)?;
    let (entries, link) = dialect.directory(block, dialect.first_directory(block)?)?;
    Some((dialect, entries, link))
}

/// A block as containers hold it, without the prefix that some writers add.
pub(super) fn block_in(bytes: &[u8]) -> Option<Vec<u8>> {
    let block = bytes.strip_prefix(b"Exif\0\0").unwrap_or(bytes);
    first_directory(block).filter(|(dialect, ..)| dialect.word == 4).map(|_| block.to_vec())
}

/// From 1, which is upright, to 8.
pub(super) fn orientation(block: &[u8]) -> u32 {
    let given =
        first_directory(block).and_then(|(dialect, entries, _)| dialect.number(block, &entries, ORIENTATION));
    given.filter(|given| (1..=8).contains(given)).unwrap_or(1) as u32
}

/// In pixels an inch. It serves whole TIFF files too.
pub(super) fn resolution(block: &[u8]) -> Option<[f64; 2]> {
    let (dialect, entries, _) = first_directory(block)?;
    let per_inch = match dialect.number(block, &entries, RESOLUTION_UNIT).unwrap_or(2) {
        2 => 1.0,
        3 => 2.54,
        _ => return None,
    };
    let along = |tag: u16| {
        let mut parts = dialect.numbers(block, entries.iter().find(|entry| entry.tag == tag)?);
        Some(parts.next()? as f64 / parts.next().unwrap_or(1) as f64 * per_inch)
            .filter(|value| value.is_normal())
    };
    Some([along(X_RESOLUTION)?, along(Y_RESOLUTION)?])
}

/// The block for an upright result of this size, without the thumbnail.
pub(super) fn updated(block: &[u8], (width, height): (usize, usize), became_srgb: bool) -> Option<Vec<u8>> {
    let (dialect, entries, link) = first_directory(block)?;
    let inner = dialect.number(block, &entries, EXIF_DIRECTORY).and_then(|at| dialect.directory(block, at));
    let mut out = block.to_vec();
    for entry in entries.iter().chain(inner.iter().flat_map(|(entries, _)| entries)) {
        match entry.tag {
            WIDTH | PIXEL_WIDTH | HEIGHT | PIXEL_HEIGHT => {
                let side = if matches!(entry.tag, WIDTH | PIXEL_WIDTH) { width } else { height };
                for (range, value) in [(2..4, LONG.into()), (4..8, 1), (8..12, side)] {
                    dialect.write(&mut out[entry.at..][range], value);
                }
            }
            ORIENTATION if entry.value.len() <= 4 => dialect.write(&mut out[entry.value.clone()], 1),
            COLOR_SPACE if became_srgb && entry.value.len() <= 4 => {
                dialect.write(&mut out[entry.value.clone()], 1)
            }
            X_RESOLUTION | Y_RESOLUTION if orientation(block) >= 5 => {
                let other = entries.iter().find(|other| other.tag == X_RESOLUTION + Y_RESOLUTION - entry.tag);
                if let Some(other) = other {
                    out[entry.at + 2..entry.at + 12].copy_from_slice(&block[other.at + 2..other.at + 12]);
                }
            }
            _ => {}
        }
    }
    if let Some((thumbnail, _)) = dialect.read(block, link, 4).and_then(|at| dialect.directory(block, at)) {
        out[link..link + 4].fill(0);
        // The old picture must not stay behind unlinked: it may show what was erased.
        for (starts, lengths) in [(THUMBNAIL, THUMBNAIL_LENGTH), (STRIP_OFFSETS, STRIP_LENGTHS)] {
            let numbers = |tag: u16| {
                thumbnail
                    .iter()
                    .find(|entry| entry.tag == tag)
                    .into_iter()
                    .flat_map(|entry| dialect.numbers(block, entry))
            };
            for (start, len) in
                numbers(starts).zip(numbers(lengths)).take(64).filter(|&(start, _)| start > link)
            {
                let end = start.saturating_add(len).min(out.len());
                out[start.min(end)..end].fill(0);
                if end + 1 >= out.len() {
                    out.truncate(start);
                }
            }
        }
    }
    Some(out)
}

/// The descriptive tags of a block's first directory, and its links to the others, which must stay in place.
pub(super) fn descriptive_fields(block: &[u8]) -> Vec<Field> {
    let is_wanted = |entry: &Entry| {
        DESCRIPTIVE.contains(&entry.tag) || [EXIF_DIRECTORY, GPS_DIRECTORY].contains(&entry.tag)
    };
    let mut entries: Vec<_> =
        first_directory(block).into_iter().flat_map(|(_, entries, _)| entries).filter(is_wanted).collect();
    entries.sort_by_key(|entry| entry.tag);
    entries.dedup_by_key(|entry| entry.tag);
    entries
        .into_iter()
        .map(|entry| Field { tag: entry.tag, kind: entry.kind, bytes: block[entry.value].to_vec() })
        .collect()
}

/// Copies the EXIF of a TIFF file into a block of its own.
pub(super) fn block_of_tiff(file: &[u8]) -> Option<Vec<u8>> {
    let (dialect, mut entries, _) = first_directory(file)?;
    entries.retain(|entry| {
        DESCRIPTIVE.contains(&entry.tag) || [EXIF_DIRECTORY, GPS_DIRECTORY].contains(&entry.tag)
    });
    let mut out = dialect.header();
    let start = copy_directory(dialect, file, &entries, &mut out, &mut { LARGEST_COPY }, 0)?;
    dialect.write(&mut out[4..8], start);
    Some(out)
}

fn copy_directory(
    dialect: Dialect,
    file: &[u8],
    entries: &[Entry],
    out: &mut Vec<u8>,
    room: &mut usize,
    depth: usize,
) -> Option<usize> {
    let mut copy = |entry: &Entry| {
        *room = room.checked_sub(entry.value.len() + 16)?;
        if ![EXIF_DIRECTORY, GPS_DIRECTORY, INTEROPERABILITY_DIRECTORY].contains(&entry.tag) {
            return (entry.kind <= 12).then(|| Field {
                tag: entry.tag,
                kind: entry.kind,
                bytes: file[entry.value.clone()].to_vec(),
            });
        }
        let (inner, _) =
            dialect.directory(file, dialect.numbers(file, entry).next().filter(|_| depth < 2)?)?;
        Some(dialect.field(entry.tag, LONG, &[copy_directory(dialect, file, &inner, out, room, depth + 1)?]))
    };
    let fields: Vec<_> = entries.iter().filter_map(&mut copy).collect();
    (!fields.is_empty()).then(|| dialect.append_directory(out, fields))
}

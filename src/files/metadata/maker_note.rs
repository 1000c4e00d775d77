//! Cameras' private notes in EXIF. One that is carried over holds no preview, and its offsets still hold.

use std::ops::Range;

use super::ifd::{Dialect, Field, Table};
use crate::files::content::Content;
use crate::files::find;

/// Notes that begin so count offsets from their own start, and may lie anywhere.
const SELF_CONTAINED: &[&[u8]] =
    &[b"Nikon\0\x02", b"OLYMPUS\0", b"OM SYSTEM\0", b"FUJIFILM", b"Apple iOS\0", b"PENTAX \0"];
/// An entry for a JPEG's length, up to its value, in either byte order.
const PREVIEW_LENGTH_ENTRIES: [&[u8]; 2] = [b"\x02\x02\x04\0\x01\0\0\0", b"\x02\x02\0\x04\0\0\0\x01"];
/// The lengths of the names that makers put before a note's directory.
const HEADER_LENGTHS: [usize; 6] = [0, 6, 8, 10, 12, 14];
/// Any other note stays at its offset, unless the zeros before it would not fit a JPEG segment.
const LARGEST_FIXED_OFFSET: usize = 60_000;

/// The note that lies at `offset` in `block`, ready for a new block; `None` if its offsets would break.
pub(super) fn carried_over(
    dialect: Dialect,
    block: Content,
    offset: usize,
    mut note: Field,
) -> Option<Field> {
    if note.bytes.len() > 4 && !SELF_CONTAINED.iter().any(|start| note.bytes.starts_with(start)) {
        let place = offset..offset + note.bytes.len();
        if !(8..=LARGEST_FIXED_OFFSET).contains(&offset) || points_outside(dialect, block, place) {
            return None;
        }
        note.fixed_offset = Some(offset);
    }
    let mut done = 0;
    while let Some(start) = find_preview(&note.bytes[done..]).map(|found| done + found) {
        done = start + jpeg_length(&note.bytes[start..]);
        note.bytes[start..done].fill(0);
        clear_length_fields(&mut note.bytes[..start], done - start);
    }
    // Nikon's notes may point to a preview outside them, where the new file has other data.
    for entry in PREVIEW_LENGTH_ENTRIES {
        clear_value(&mut note.bytes, entry, entry.len());
    }
    Some(note)
}

/// Whether the note's directory has values elsewhere in the block, which a copy of the note would lack.
fn points_outside(dialect: Dialect, block: Content, note: Range<usize>) -> bool {
    let dialects =
        [dialect.big_endian, !dialect.big_endian].map(|big_endian| Dialect { big_endian, word: 4 });
    let candidates = dialects.into_iter().flat_map(|dialect| HEADER_LENGTHS.map(|skip| (dialect, skip)));
    let mut directories = candidates.filter_map(|(dialect, skip)| {
        let Table { entries, link, .. } = dialect.directory(block, note.start + skip)?;
        let claimed = (link - note.start - skip) / 12;
        (link <= note.end && 2 * entries.len() > claimed).then_some(entries)
    });
    directories.next().is_some_and(|entries| {
        entries.iter().any(|entry| entry.value.start < note.start || entry.value.end > note.end)
    })
}

/// Where the first JPEG or PNG stream starts. Minolta and Sony overwrite a JPEG's first byte.
pub(super) fn find_preview(bytes: &[u8]) -> Option<usize> {
    bytes.windows(6).position(|start| {
        matches!(
            start,
            [0xff, 0xd8, 0xff, 0xc0 | 0xc4 | 0xdb | 0xdd | 0xe0..=0xef | 0xfe, ..]
                | [_, 0xd8, 0xff, 0xdb | 0xe0 | 0xe1, 0, _]
                | [0x89, b'P', b'N', b'G', b'\r', b'\n']
        )
    })
}

/// The length of the stream that `bytes` start with; all of them if it is no JPEG or has no end.
fn jpeg_length(bytes: &[u8]) -> usize {
    let mut at = 2;
    // A segment before the scan may hold a thumbnail with an end marker of its own.
    while let Some(&[0xff, marker, high, low]) = bytes.get(at..at + 4) {
        at += 2 + usize::from(u16::from_be_bytes([high, low]));
        if marker == 0xda {
            return bytes
                .get(at..)
                .and_then(|scan| find(scan, &[0xff, 0xd9]))
                .map_or(bytes.len(), |end| at + end + 2);
        }
    }
    bytes.len()
}

/// Sets to zero the entries of one LONG that give a preview's length, so that readers do not look for it.
fn clear_length_fields(directories: &mut [u8], len: usize) {
    let len = len as u32;
    let little = [&[4, 0, 1, 0, 0, 0][..], &len.to_le_bytes()].concat();
    let big = [&[0, 4, 0, 0, 0, 1][..], &len.to_be_bytes()].concat();
    clear_value(directories, &little, 6);
    clear_value(directories, &big, 6);
}

/// Sets to zero the four bytes that lie `distance` after the start of `pattern`.
fn clear_value(directories: &mut [u8], pattern: &[u8], distance: usize) {
    let found = find(&directories[..directories.len().min(1 << 16)], pattern);
    if let Some(value) = found.and_then(|at| directories.get_mut(at + distance..at + distance + 4)) {
        value.fill(0);
    }
}

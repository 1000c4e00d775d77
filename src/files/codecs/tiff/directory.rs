//! The tags of one directory. Their values stay in the file until they are asked for.

use std::borrow::Cow;
use std::io::Read;
use std::ops::Range;

use super::tag;
use crate::files::content::Content;
use crate::files::metadata::ifd::{Dialect, Entry, RATIONAL, Table, number_size};

pub(super) struct Directory<'a> {
    pub file: Content<'a>,
    pub dialect: Dialect,
    pub table: Table,
}

impl<'a> Directory<'a> {
    pub fn entry(&self, tag: u16) -> Option<&Entry> {
        self.table.entries.iter().find(|entry| entry.tag == tag)
    }

    pub fn has(&self, tag: u16) -> bool {
        self.entry(tag).is_some()
    }

    pub fn bytes(&self, tag: u16) -> Option<Cow<'a, [u8]>> {
        self.file.get(self.entry(tag)?.value.clone())
    }

    /// A rational gives two.
    pub fn numbers(&self, tag: u16) -> impl Iterator<Item = usize> + use<'a> {
        let (range, size) =
            self.entry(tag).map_or((0..0, 1), |entry| (entry.value.clone(), number_size(entry.kind)));
        let (mut reader, dialect, mut bytes) = (self.file.reader(range), self.dialect, [0; 8]);
        std::iter::from_fn(move || {
            reader.read_exact(&mut bytes[..size]).ok()?;
            // No file is so long, and sums of such offsets cannot overflow.
            Some(dialect.read(&bytes, 0, size).unwrap_or(usize::MAX).min(usize::MAX / 4))
        })
    }

    pub fn number(&self, tag: u16, default: usize) -> usize {
        self.entry(tag).and_then(|entry| self.dialect.number(self.file, entry)).unwrap_or(default)
    }

    /// Rationals, or the integers that some writers give in their place.
    pub fn fractions(&self, tag: u16) -> impl Iterator<Item = f32> + use<'a> {
        let (mut numbers, is_rational) =
            (self.numbers(tag), self.entry(tag).is_some_and(|entry| entry.kind == RATIONAL));
        std::iter::from_fn(move || {
            Some(numbers.next()? as f32 / if is_rational { numbers.next()? as f32 } else { 1.0 })
        })
    }

    /// How many columns and rows share their chroma in YCbCr.
    pub fn subsampling(&self) -> [usize; 2] {
        let mut factors = self.numbers(tag::SUBSAMPLING);
        [(); 2].map(|()| factors.next().unwrap_or(2))
    }

    /// Where each strip or tile lies.
    pub fn chunks(&self) -> impl Iterator<Item = Range<usize>> + use<'a> {
        self.extents(self.chunk_tags())
    }

    /// The tags for the places of the strips or tiles, and for their lengths. Early writers called tiles strips.
    pub fn chunk_tags(&self) -> [u16; 2] {
        match self.has(tag::TILE_OFFSETS) {
            true => [tag::TILE_OFFSETS, tag::TILE_LENGTHS],
            false if !self.has(tag::STRIP_OFFSETS) => tag::OLD_JPEG_STREAM,
            false => [tag::STRIP_OFFSETS, tag::STRIP_LENGTHS],
        }
    }

    /// Where the directory says that its data lies, which may pass the file's end. A sparse file's missing
    /// tiles are empty. Data of no stated length runs to the next offset, or else to the end.
    pub fn extents(&self, [offsets, lengths]: [u16; 2]) -> impl Iterator<Item = Range<usize>> + use<'a> {
        let (mut offsets, mut lengths, end) =
            (self.numbers(offsets).peekable(), self.numbers(lengths), self.file.len());
        std::iter::from_fn(move || {
            let start = offsets.next()?;
            Some(match lengths.next().unwrap_or(0) {
                0 if start == 0 => 0..0,
                0 => {
                    start..offsets.peek().copied().filter(|&next| next > start).unwrap_or(end.max(start + 1))
                }
                len => start..start + len,
            })
        })
    }
}

//! Image file directories: the tables of tags in TIFF files and in EXIF blocks.

use std::ops::Range;

pub(super) const SHORT: u16 = 3;
pub(super) const LONG: u16 = 4;
pub(super) const RATIONAL: u16 = 5;
pub(super) const UNDEFINED: u16 = 7;

/// A tag with its value's bytes, in the byte order of the block that it is for.
#[derive(Clone)]
pub(super) struct Field {
    pub tag: u16,
    pub kind: u16,
    pub bytes: Vec<u8>,
}

/// A tag, and where its parts lie in the block.
#[derive(Clone)]
pub(super) struct Entry {
    pub tag: u16,
    pub kind: u16,
    pub at: usize,
    pub value: Range<usize>,
}

fn unit_size(kind: u16) -> Option<usize> {
    match kind {
        1 | 2 | 6 | 7 | 129 => Some(1),
        3 | 8 => Some(2),
        4 | 9 | 11 | 13 => Some(4),
        5 | 10 | 12 | 16..=18 => Some(8),
        _ => None,
    }
}

#[derive(Clone, Copy)]
pub(super) struct Dialect {
    pub big_endian: bool,
    /// The size of offsets and counts: 4, or 8 in BigTIFF.
    pub word: usize,
}

impl Dialect {
    pub const LITTLE: Self = Self { big_endian: false, word: 4 };

    pub fn of(block: &[u8]) -> Option<Self> {
        match block {
            [b'I', b'I', version @ (42 | 43), 0, ..] | [b'M', b'M', 0, version @ (42 | 43), ..] => {
                Some(Self { big_endian: block[0] == b'M', word: if *version == 42 { 4 } else { 8 } })
            }
            _ => None,
        }
    }

    pub fn read(self, block: &[u8], at: usize, size: usize) -> Option<usize> {
        let bytes = block.get(at..at.checked_add(size)?)?.iter();
        let push = |value: u64, &byte: &u8| value << 8 | u64::from(byte);
        usize::try_from(if self.big_endian { bytes.fold(0, push) } else { bytes.rev().fold(0, push) }).ok()
    }

    pub fn write(self, to: &mut [u8], value: usize) {
        to.copy_from_slice(&(value as u64).to_le_bytes()[..to.len()]);
        if self.big_endian {
            to.reverse();
        }
    }

    fn push(self, out: &mut Vec<u8>, value: usize, size: usize) {
        let start = out.len();
        out.resize(start + size, 0);
        self.write(&mut out[start..], value);
    }

    /// A classic header that points nowhere yet.
    pub fn header(self) -> Vec<u8> {
        Vec::from(if self.big_endian { *b"MM\0*\0\0\0\0" } else { *b"II*\0\0\0\0\0" })
    }

    pub fn first_directory(self, block: &[u8]) -> Option<usize> {
        self.read(block, self.word, self.word)
    }

    /// A directory's sound entries, and where its link to the next one lies.
    pub fn directory(self, block: &[u8], at: usize) -> Option<(Vec<Entry>, usize)> {
        let (count_size, entry_size) = (if self.word == 4 { 2 } else { 8 }, 4 + 2 * self.word);
        let count = self.read(block, at, count_size).filter(|&count| at >= 8 && count <= 1024)?;
        let link = at + count_size + count * entry_size;
        block.get(..link)?;
        let entry = |at: usize| {
            let (tag, kind) = (self.read(block, at, 2)? as u16, self.read(block, at + 2, 2)? as u16);
            let len = self.read(block, at + 4, self.word)?.checked_mul(unit_size(kind)?)?;
            let start = if len <= self.word {
                at + 4 + self.word
            } else {
                self.read(block, at + 4 + self.word, self.word)?
            };
            let value = start..start.checked_add(len).filter(|&end| end <= block.len())?;
            Some(Entry { tag, kind, at, value })
        };
        Some(((at + count_size..link).step_by(entry_size).filter_map(entry).collect(), link))
    }

    /// The integers of an entry; a rational gives two.
    pub fn numbers<'a>(self, block: &'a [u8], entry: &Entry) -> impl Iterator<Item = usize> + use<'a> {
        let size = if entry.kind == RATIONAL { 4 } else { unit_size(entry.kind).unwrap_or(1) };
        entry.value.clone().step_by(size).filter_map(move |at| self.read(block, at, size))
    }

    pub fn number(self, block: &[u8], entries: &[Entry], tag: u16) -> Option<usize> {
        self.numbers(block, entries.iter().find(|entry| entry.tag == tag)?).next()
    }

    pub fn field(self, tag: u16, kind: u16, numbers: &[usize]) -> Field {
        let mut bytes = Vec::new();
        numbers.iter().for_each(|&number| self.push(&mut bytes, number, if kind == SHORT { 2 } else { 4 }));
        Field { tag, kind, bytes }
    }

    /// Appends a classic directory after its long values, and returns where it starts.
    pub fn append_directory(self, out: &mut Vec<u8>, mut fields: Vec<Field>) -> usize {
        fields.sort_by_key(|field| field.tag);
        fields.dedup_by_key(|field| field.tag);
        let mut table = Vec::new();
        self.push(&mut table, fields.len(), 2);
        for Field { tag, kind, mut bytes } in fields {
            let count = bytes.len() / unit_size(kind).unwrap_or(1);
            for (value, size) in [(tag.into(), 2), (kind.into(), 2), (count, 4)] {
                self.push(&mut table, value, size);
            }
            if bytes.len() <= 4 {
                bytes.resize(4, 0);
                table.append(&mut bytes);
            } else {
                out.resize(out.len().next_multiple_of(2), 0);
                self.push(&mut table, out.len(), 4);
                out.append(&mut bytes);
            }
        }
        self.push(&mut table, 0, 4);
        out.resize(out.len().next_multiple_of(2), 0);
        out.extend(&table);
        out.len() - table.len()
    }
}

//! Image file directories: the tables of tags in TIFF files and in EXIF blocks. No offset is trusted.

use std::ops::Range;

use crate::files::content::Content;

pub(in crate::files) const BYTE: u16 = 1;
pub(in crate::files) const ASCII: u16 = 2;
pub(in crate::files) const SHORT: u16 = 3;
pub(in crate::files) const LONG: u16 = 4;
pub(in crate::files) const RATIONAL: u16 = 5;
pub(in crate::files) const UNDEFINED: u16 = 7;

/// A tag with its value, in the byte order of the block that it is for.
#[derive(Clone, Debug)]
pub(in crate::files) struct Field {
    pub tag: u16,
    pub kind: u16,
    pub bytes: Vec<u8>,
    /// The directory that it links to, in place of `bytes`.
    pub directory: Vec<Field>,
    /// Where `bytes` must lie in the block, because they hold offsets from its start.
    pub fixed_offset: Option<usize>,
}

impl Field {
    pub fn new(tag: u16, kind: u16, bytes: Vec<u8>) -> Self {
        Self { tag, kind, bytes, directory: Vec::new(), fixed_offset: None }
    }
}

/// A tag, and where its parts lie in the block.
#[derive(Clone)]
pub(in crate::files) struct Entry {
    pub tag: u16,
    pub kind: u16,
    pub value: Range<usize>,
}

/// A directory as it was read.
pub(in crate::files) struct Table {
    pub entries: Vec<Entry>,
    /// The tags whose values pass the block's end, or are of no known type.
    pub unreadable: Vec<u16>,
    /// Where its link to the next one lies.
    pub link: usize,
}

/// Cameras and editors write under 200 entries in a directory.
const MOST_ENTRIES: usize = 1024;

/// The size of each integer in a value; a rational has two.
pub(in crate::files) fn number_size(kind: u16) -> usize {
    if kind == RATIONAL { 4 } else { unit_size(kind).unwrap_or(1) }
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

#[derive(Clone, Copy, Debug)]
pub(in crate::files) struct Dialect {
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

    pub fn first_directory(self, block: &[u8]) -> Option<usize> {
        self.read(block, self.word, self.word)
    }

    pub fn directory(self, block: Content, at: usize) -> Option<Table> {
        let (count_size, entry_size) = (if self.word == 4 { 2 } else { 8 }, 4 + 2 * self.word);
        let first = at.checked_add(count_size).filter(|_| at >= 8)?;
        let count =
            self.read(&block.get(at..first)?, 0, count_size).filter(|&count| count <= MOST_ENTRIES)?;
        let mut table =
            Table { entries: Vec::new(), unreadable: Vec::new(), link: first + count * entry_size };
        for (fields, at) in
            block.get(first..table.link)?.chunks(entry_size).zip((first..).step_by(entry_size))
        {
            let (tag, kind) = (self.read(fields, 0, 2)? as u16, self.read(fields, 2, 2)? as u16);
            let (count, last) = (self.read(fields, 4, self.word), 4 + self.word);
            let value = count.zip(unit_size(kind)).and_then(|(count, size)| {
                let len = count.checked_mul(size)?;
                let start = if len <= self.word { at + last } else { self.read(fields, last, self.word)? };
                Some(start..start.checked_add(len).filter(|&end| end <= block.len())?)
            });
            match value {
                Some(value) => table.entries.push(Entry { tag, kind, value }),
                None if count == Some(0) => {}
                None => table.unreadable.push(tag),
            }
        }
        Some(table)
    }

    /// The first integer of an entry.
    pub fn number(self, block: Content, entry: &Entry) -> Option<usize> {
        let (start, size) = (entry.value.start, number_size(entry.kind));
        self.read(&block.get(start..entry.value.end.min(start + size))?, 0, size)
    }

    pub fn field(self, tag: u16, kind: u16, numbers: &[usize]) -> Field {
        let size = if kind == SHORT { 2 } else { 4 };
        let mut bytes = vec![0; size * numbers.len()];
        bytes.chunks_exact_mut(size).zip(numbers).for_each(|(bytes, &number)| self.write(bytes, number));
        Field::new(tag, kind, bytes)
    }

    pub fn resolution_field(self, tag: u16, per_inch: f64) -> Field {
        self.field(tag, RATIONAL, &[(per_inch * 1000.0).round().min(4e9) as usize, 1000])
    }

    /// A classic header and a first directory with all that it links to. It holds no other bytes but zeros.
    pub fn block(self, fields: &[Field]) -> Vec<u8> {
        let bytes = Vec::from(if self.big_endian { *b"MM\0*\0\0\0\0" } else { *b"II*\0\0\0\0\0" });
        let mut nested = fields.iter().flat_map(|field| &field.directory);
        let fixed = nested.find_map(|field| field.fixed_offset.map(|start| start..start + field.bytes.len()));
        let mut block = Block { dialect: self, free: bytes.len(), bytes, fixed: fixed.unwrap_or(0..0) };
        let start = block.add_directory(fields);
        block.put(4, 4, start);
        block.bytes
    }
}

/// A block that is being written.
struct Block {
    dialect: Dialect,
    bytes: Vec<u8>,
    /// Where the next value may start.
    free: usize,
    /// Kept for the value with a fixed offset.
    fixed: Range<usize>,
}

impl Block {
    fn allocate(&mut self, len: usize) -> usize {
        let mut start = self.free.next_multiple_of(2);
        if start < self.fixed.end && start + len > self.fixed.start {
            start = self.fixed.end.next_multiple_of(2);
        }
        self.free = start + len;
        self.bytes.resize(self.free.max(self.fixed.end), 0);
        start
    }

    fn put(&mut self, at: usize, size: usize, number: usize) {
        self.dialect.write(&mut self.bytes[at..at + size], number);
    }

    fn add_directory(&mut self, fields: &[Field]) -> usize {
        let mut fields: Vec<_> = fields.iter().collect();
        fields.sort_by_key(|field| field.tag);
        fields.dedup_by_key(|field| field.tag);
        let start = self.allocate(2 + 12 * fields.len() + 4);
        self.put(start, 2, fields.len());
        for (field, at) in fields.into_iter().zip((start + 2..).step_by(12)) {
            let len = field.bytes.len();
            self.put(at, 2, field.tag.into());
            self.put(at + 2, 2, field.kind.into());
            if !field.directory.is_empty() {
                let inner = self.add_directory(&field.directory);
                self.put(at + 4, 4, 1);
                self.put(at + 8, 4, inner);
                continue;
            }
            self.put(at + 4, 4, len / unit_size(field.kind).unwrap_or(1));
            let mut place = at + 8;
            if len > 4 {
                let fixed = field.fixed_offset.filter(|&start| (start..start + len) == self.fixed);
                place = fixed.unwrap_or_else(|| self.allocate(len));
                self.put(at + 8, 4, place);
            }
            self.bytes[place..place + len].copy_from_slice(&field.bytes);
        }
        start
    }
}

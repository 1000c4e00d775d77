//! The chunks of a file: their places, their checksums, and the image data that runs through them.

use std::io::{self, BufReader, Read};
use std::ops::Range;

use crate::error::Result;
use crate::files::codecs::Sink;
use crate::files::content::{Content, Stretch};

pub(super) const SIGNATURE: &[u8] = b"\x89PNG\r\n\x1a\n";

pub(super) struct Chunk {
    pub name: [u8; 4],
    pub data: Range<usize>,
}

impl Chunk {
    pub fn start(&self) -> usize {
        self.data.start - 8
    }
}

/// Gives the chunks up to where the file is cut, or holds something else.
pub(super) struct Chunks<'a> {
    reader: BufReader<Stretch<'a>>,
    file_len: usize,
    /// Where the reader stands.
    position: usize,
    /// Where the next chunk starts.
    pub next: usize,
}

impl<'a> Chunks<'a> {
    pub fn new(file: Content<'a>, start: usize) -> Self {
        // Little is read ahead, as most of a file is passed over.
        let reader = BufReader::with_capacity(512, file.reader(start..file.len()).into_inner());
        Self { reader, file_len: file.len(), position: start, next: start }
    }

    /// Reads on in the latest chunk.
    pub fn read(&mut self, to: &mut [u8]) -> io::Result<()> {
        self.position += to.len();
        self.reader.read_exact(to)
    }
}

impl Iterator for Chunks<'_> {
    type Item = Chunk;

    fn next(&mut self) -> Option<Chunk> {
        let mut head = [[0; 4]; 2];
        self.reader.seek_relative(self.next as i64 - self.position as i64).ok()?;
        self.position = self.next;
        self.read(head.as_flattened_mut()).ok()?;
        let (len, name) = (u32::from_be_bytes(head[0]) as usize, head[1]);
        let data = self.position..self.position.checked_add(len)?;
        self.next = data.end.checked_add(4).filter(|&end| end <= self.file_len && name.is_ascii())?;
        Some(Chunk { name, data })
    }
}

/// The compressed rows of one image, from a run of IDAT or fdAT chunks.
pub(super) struct ImageData<'a> {
    chunks: Chunks<'a>,
    name: [u8; 4],
    /// The bytes of the current chunk that have not been read, and the checksum of the others.
    current: Option<(usize, crc32fast::Hasher)>,
    has_ended: bool,
}

impl<'a> ImageData<'a> {
    pub fn new(file: Content<'a>, first: &Chunk) -> Self {
        Self { chunks: Chunks::new(file, first.start()), name: first.name, current: None, has_ended: false }
    }

    fn read_part(&mut self, to: &mut [u8]) -> io::Result<usize> {
        let mut word = [0; 4];
        let Some((left, checksum)) = &mut self.current else {
            let skipped = if &self.name == b"fdAT" { 4 } else { 0 };
            match self.chunks.next().filter(|chunk| chunk.name == self.name && chunk.data.len() >= skipped) {
                Some(chunk) => {
                    let mut checksum = crc32fast::Hasher::new();
                    self.chunks.read(&mut word[..skipped])?;
                    [&self.name, &word[..skipped]].iter().for_each(|part| checksum.update(part));
                    self.current = Some((chunk.data.len() - skipped, checksum));
                }
                None => self.has_ended = true,
            }
            return Ok(0);
        };
        let len = to.len().min(*left);
        self.chunks.read(&mut to[..len])?;
        checksum.update(&to[..len]);
        *left -= len;
        if let Some((_, checksum)) = self.current.take_if(|(left, _)| *left == 0) {
            self.chunks.read(&mut word)?;
            if checksum.finalize() != u32::from_be_bytes(word) {
                return Err(io::Error::new(
                    io::ErrorKind::InvalidData,
                    "its image data has a wrong checksum",
                ));
            }
        }
        Ok(len)
    }
}

impl Read for ImageData<'_> {
    fn read(&mut self, to: &mut [u8]) -> io::Result<usize> {
        let mut filled = 0;
        while filled < to.len() && !self.has_ended {
            filled += self.read_part(&mut to[filled..])?;
        }
        Ok(filled)
    }
}

pub(super) fn checksum(parts: &[&[u8]]) -> u32 {
    let mut hasher = crc32fast::Hasher::new();
    parts.iter().for_each(|part| hasher.update(part));
    hasher.finalize()
}

pub(super) fn write_chunk(sink: &mut Sink, name: &[u8; 4], parts: &[&[u8]]) -> Result<()> {
    let len: usize = parts.iter().map(|part| part.len()).sum();
    let named = [&[&name[..]], parts].concat();
    sink.push(&(len as u32).to_be_bytes())?;
    sink.push_all(&named)?;
    sink.push(&checksum(&named).to_be_bytes())
}

//! A file's bytes, in memory or still on disk, so that a large file need not be held whole.

use std::borrow::Cow;
use std::fs::File;
use std::io::{self, BufReader, Read, Seek, SeekFrom};
use std::ops::{Deref, Range};
use std::sync::{Mutex, PoisonError};

use super::{bad_data, io_error};
use crate::error::Result;
use crate::run::{Buffer, Run, zeroed_vec};

const BUFFER_BYTES: usize = 32 << 10;
/// So much is read between two reports.
const STEP_BYTES: usize = 1 << 20;

#[derive(Clone, Copy)]
pub(super) enum Content<'a> {
    Memory(&'a [u8]),
    /// A regular file, and its length.
    File(&'a Mutex<File>, usize),
}

/// A part of the content. One that had to be read counts against the memory limit.
pub(super) enum Loaded<'a> {
    Borrowed(&'a [u8]),
    Read(Buffer<u8>),
}

impl Deref for Loaded<'_> {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        match self {
            Self::Borrowed(bytes) => bytes,
            Self::Read(bytes) => bytes,
        }
    }
}

impl AsRef<[u8]> for Loaded<'_> {
    fn as_ref(&self) -> &[u8] {
        self
    }
}

impl<'a> Content<'a> {
    pub fn len(self) -> usize {
        match self {
            Self::Memory(bytes) => bytes.len(),
            Self::File(_, len) => len,
        }
    }

    fn fill(self, at: usize, to: &mut [u8]) -> io::Result<()> {
        match self {
            Self::Memory(bytes) => bytes.get(at..).unwrap_or_default().read_exact(to),
            Self::File(file, _) => {
                let mut file = file.lock().unwrap_or_else(PoisonError::into_inner);
                file.seek(SeekFrom::Start(at as u64)).and_then(|_| file.read_exact(to))
            }
        }
    }

    /// A header's field or some metadata; `None` if it passes the end, or cannot be had.
    pub fn get(self, range: Range<usize>) -> Option<Cow<'a, [u8]>> {
        if let Self::Memory(bytes) = self {
            return bytes.get(range).map(Cow::Borrowed);
        }
        let mut bytes = zeroed_vec((range.end <= self.len()).then_some(range.len())?).ok()?;
        self.fill(range.start, &mut bytes).ok().map(|()| Cow::Owned(bytes))
    }

    pub fn load(self, run: Run, range: Range<usize>) -> Result<Loaded<'a>> {
        if range.end > self.len() {
            return Err(bad_data("it is shorter than its header says"));
        }
        if let Self::Memory(bytes) = self {
            return Ok(Loaded::Borrowed(&bytes[range]));
        }
        let mut bytes = run.buffer(range.len())?;
        for (piece, done) in bytes.chunks_mut(STEP_BYTES).zip((0..).step_by(STEP_BYTES)) {
            self.fill(range.start + done, piece).map_err(io_error)?;
            run.report(done as f32 / range.len() as f32)?;
        }
        Ok(Loaded::Read(bytes))
    }

    /// Reads `range`, as far as the content goes.
    pub fn reader(self, range: Range<usize>) -> BufReader<Stretch<'a>> {
        let range = range.start..range.end.min(self.len());
        BufReader::with_capacity(range.len().min(BUFFER_BYTES), Stretch { content: self, range })
    }

    /// How many bytes of `range` are no padding, counted until there are more than `enough`.
    pub fn count_data(self, run: Run, range: Range<usize>, enough: usize) -> Result<usize> {
        let mut count = 0;
        for start in range.clone().step_by(BUFFER_BYTES) {
            let piece = self.load(run.part(0.0, 0.0), start..range.end.min(start + BUFFER_BYTES))?;
            count += piece.iter().filter(|byte| !matches!(byte, 0 | 0xff | b' ' | b'\r' | b'\n')).count();
            if count > enough {
                break;
            }
            run.report(0.0)?;
        }
        Ok(count)
    }
}

/// Its positions count from the start of the content.
pub(super) struct Stretch<'a> {
    content: Content<'a>,
    /// What has not been read.
    range: Range<usize>,
}

impl Read for Stretch<'_> {
    fn read(&mut self, to: &mut [u8]) -> io::Result<usize> {
        let len = to.len().min(self.range.len());
        self.content.fill(self.range.start, &mut to[..len])?;
        self.range.start += len;
        Ok(len)
    }
}

impl Seek for Stretch<'_> {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        let position = match to {
            SeekFrom::Start(position) => position,
            SeekFrom::Current(step) => (self.range.start as u64).saturating_add_signed(step),
            SeekFrom::End(step) => (self.range.end as u64).saturating_add_signed(step),
        };
        self.range.start = position.try_into().unwrap_or(usize::MAX);
        Ok(position)
    }
}

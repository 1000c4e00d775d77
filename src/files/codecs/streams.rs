//! The readers and writers that codecs are given. Through them a codec reports, can be cancelled, and keeps
//! to the memory limit.

use std::io::{self, BufRead, Read, Seek, SeekFrom, Write};

use crate::error::{Error, Result};
use crate::files::{bad_data, io_error, out_of_memory};
use crate::run::{Reservation, Run};

/// Compression can make a few thousand pixels of each byte, so reports must follow the bytes closely.
const REPORT_BYTES: usize = 1024;
const LARGEST_WRITE: usize = 1 << 20;

pub(in crate::files) trait Source: BufRead + Seek {}

impl<T: BufRead + Seek> Source for T {}

pub(super) fn read_at<const N: usize>(source: &mut dyn Source, position: u64) -> Result<[u8; N]> {
    let mut bytes = [0; N];
    // A relative seek keeps the reader's buffer.
    source
        .stream_position()
        .and_then(|now| source.seek_relative(position.min(i64::MAX as u64) as i64 - now as i64))
        .and_then(|()| source.read_exact(&mut bytes))
        .map_err(|_| bad_data("it ends within its header"))?;
    Ok(bytes)
}

/// Tells data that is wrong or cut short from a disk that fails.
pub(super) fn read_failed(error: io::Error) -> Error {
    match error.kind() {
        io::ErrorKind::InvalidData | io::ErrorKind::UnexpectedEof => bad_data(error),
        _ => io_error(error),
    }
}

/// Reads a file in memory, and reports the share that has been read.
pub(super) struct Reporting<'a> {
    run: Run<'a>,
    bytes: &'a [u8],
    position: usize,
    /// The bytes from `position` up to here can be had without a report.
    released: usize,
}

impl<'a> Reporting<'a> {
    pub fn new(run: Run<'a>, bytes: &'a [u8]) -> Self {
        Self { run, bytes, position: 0, released: 0 }
    }
}

impl BufRead for Reporting<'_> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        if self.position >= self.released {
            self.run.report(self.position as f32 / self.bytes.len() as f32).map_err(io::Error::other)?;
            self.released = self.bytes.len().min(self.position.saturating_add(4 * REPORT_BYTES));
        }
        Ok(self.bytes.get(self.position..self.released).unwrap_or_default())
    }

    fn consume(&mut self, len: usize) {
        self.position += len;
    }
}

impl Read for Reporting<'_> {
    fn read(&mut self, to: &mut [u8]) -> io::Result<usize> {
        let len = self.fill_buf()?.read(to)?;
        self.consume(len);
        Ok(len)
    }
}

impl Seek for Reporting<'_> {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        let mut cursor = io::Cursor::new(self.bytes);
        cursor.set_position(self.position as u64);
        let position = cursor.seek(to)?;
        (self.position, self.released) = (position.try_into().unwrap_or(usize::MAX), 0);
        Ok(position)
    }
}

/// A growing file in memory, which counts against the memory limit.
pub(in crate::files) struct Sink<'a> {
    pub bytes: Vec<u8>,
    /// About how long it will be, if progress is to be told from that.
    pub expected_len: Option<usize>,
    run: Run<'a>,
    reservations: Vec<Reservation>,
    next_report: usize,
    /// Codecs see only I/O errors, so the real one waits here.
    failure: Option<Error>,
}

impl<'a> Sink<'a> {
    pub fn new(run: Run<'a>) -> Self {
        Self {
            bytes: Vec::new(),
            expected_len: None,
            run,
            reservations: Vec::new(),
            next_report: 0,
            failure: None,
        }
    }

    /// Makes room for exactly `more` bytes after those that it has.
    pub fn reserve(&mut self, more: usize) -> Result<()> {
        let missing = more.saturating_sub(self.bytes.capacity() - self.bytes.len());
        if missing > 0 {
            self.reservations.push(self.run.budget.reserve(missing as u64)?);
            self.bytes.try_reserve_exact(more).map_err(|_| out_of_memory())?;
        }
        Ok(())
    }

    pub fn push(&mut self, more: &[u8]) -> Result<()> {
        if more.len() > self.bytes.capacity() - self.bytes.len() {
            self.reserve(more.len().max(self.bytes.len() / 4).max(4096))?;
        }
        for piece in more.chunks(LARGEST_WRITE) {
            self.bytes.extend_from_slice(piece);
            let len = self.bytes.len();
            if len >= self.next_report {
                self.next_report = len + REPORT_BYTES;
                // The share nears 1 without reaching it, however wrong the guess was.
                let done = self.expected_len.map_or(0.0, |expected| len as f32 / (len + expected / 2) as f32);
                self.run.report(done)?;
            }
        }
        Ok(())
    }

    pub fn push_all(&mut self, parts: &[&[u8]]) -> Result<()> {
        parts.iter().try_for_each(|part| self.push(part))
    }

    /// Keeps `error` for [`Self::explain`], and gives one that stops a codec.
    pub fn fail(&mut self, error: Error) -> io::Error {
        self.failure.get_or_insert(error);
        io::ErrorKind::Other.into()
    }

    /// The outcome of a codec that wrote here, with the real cause if a write failed.
    pub fn explain<T>(&mut self, outcome: Result<T>) -> Result<T> {
        self.failure.take().map_or(outcome, Err)
    }
}

impl Write for Sink<'_> {
    fn write(&mut self, more: &[u8]) -> io::Result<usize> {
        self.push(more).map(|()| more.len()).map_err(|error| self.fail(error))
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Counts memory that a codec allocates itself, without a way to fail. Asking the system for as much first
/// turns most aborts into errors.
pub(super) fn room_for_codec(run: Run, bytes: usize) -> Result<Reservation> {
    let (reservation, mut trial) = (run.budget.reserve(bytes as u64)?, Vec::<u8>::new());
    trial.try_reserve_exact(bytes).map_err(|_| out_of_memory())?;
    std::hint::black_box(&trial);
    Ok(reservation)
}

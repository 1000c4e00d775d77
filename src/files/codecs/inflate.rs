//! A zlib stream whose length is known, as PNG and TIFF hold their rows.

use std::io::BufRead;

use flate2::{Decompress, FlushDecompress, Status};

use super::streams::read_failed;
use crate::error::Result;
use crate::files::bad_data;

pub(super) struct Inflater<R> {
    pub source: R,
    state: Decompress,
    /// How the stream has ended, once it has.
    ending: Option<Ending>,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Ending {
    /// With the right checksum.
    Sound,
    /// Before its checksum.
    Cut,
    Damaged,
}

impl<R: BufRead> Inflater<R> {
    pub fn new(source: R) -> Self {
        Self { source, state: Decompress::new(true), ending: None }
    }

    /// Returns how much of `to` was filled, which is all of it unless the stream ends.
    fn fill(&mut self, to: &mut [u8]) -> Result<usize> {
        let start = self.state.total_out();
        loop {
            let (taken, filled) = (self.state.total_in(), (self.state.total_out() - start) as usize);
            if filled == to.len() || self.ending.is_some() {
                return Ok(filled);
            }
            let given = self.source.fill_buf().map_err(read_failed)?;
            self.ending = match self.state.decompress(given, &mut to[filled..], FlushDecompress::None) {
                Ok(Status::StreamEnd) => Some(Ending::Sound),
                Ok(Status::BufError) if given.is_empty() => Some(Ending::Cut),
                Ok(Status::Ok) => None,
                _ => Some(Ending::Damaged),
            };
            self.source.consume((self.state.total_in() - taken) as usize);
        }
    }

    pub fn read(&mut self, to: &mut [u8]) -> Result<()> {
        match (self.fill(to)? == to.len(), self.ending) {
            (true, _) => Ok(()),
            (_, Some(Ending::Damaged)) => Err(bad_data("its compressed data cannot be unpacked")),
            _ => Err(bad_data("its compressed data ends before its last row")),
        }
    }

    /// Passes over at most `spare` more bytes to reach the checksum. `None` if the stream holds more.
    pub fn finish(&mut self, spare: usize) -> Result<Option<Ending>> {
        let (mut unused, mut left) = ([0; 2048], spare + 1);
        while left > 0 && self.ending.is_none() {
            left -= self.fill(&mut unused[..left.min(2048)])?;
        }
        Ok(self.ending.filter(|_| left > 0))
    }
}

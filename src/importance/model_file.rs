//! Reads the file of either model, within the memory limit.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use crate::error::{Error, ErrorKind, Result};
use crate::run::{Buffer, Run};

/// YuNet's files have about 300 kB, and U2-Netp's 4.6 MB.
const LARGEST_FILE: usize = 8 << 20;
/// What a pipe, whose size is unknown, is given at first.
const FIRST_ROOM: usize = 64 << 10;

#[derive(Clone, Copy)]
pub(crate) enum ModelFile<'a> {
    Path(&'a Path),
    Bytes(&'a [u8]),
}

impl ModelFile<'_> {
    /// Hands the bytes to `parse`. `name` says which model is expected.
    pub(super) fn load<T>(self, run: Run, name: &str, parse: fn(Run, &[u8]) -> Result<T>) -> Result<T> {
        if !cfg!(feature = "faces") {
            let message = format!("this build cannot run a {name}; it needs the feature \"faces\"");
            return Err(Error::new(ErrorKind::Unsupported, message));
        }
        match self {
            Self::Bytes(bytes) => check_size(bytes.len() as u64, name).and_then(|()| parse(run, bytes)),
            Self::Path(path) => read(run, path, name)
                .and_then(|(bytes, len)| parse(run, &bytes[..len]))
                .map_err(|error| error.about(path.display())),
        }
    }
}

fn check_size(size: u64, name: &str) -> Result<()> {
    if size > LARGEST_FILE as u64 {
        return Err(Error::new(
            ErrorKind::BadData,
            format!("not a {name}: it has more than {LARGEST_FILE} bytes"),
        ));
    }
    Ok(())
}

/// A buffer, and how much of it the file fills.
fn read(run: Run, path: &Path, name: &str) -> Result<(Buffer<u8>, usize)> {
    let unreadable = |error: io::Error| Error::new(ErrorKind::Io, format!("cannot read the {name}: {error}"));
    let mut file = File::open(path).map_err(unreadable)?;
    let size = file.metadata().map_err(unreadable)?.len();
    check_size(size, name)?;
    let (mut bytes, mut len) = (run.buffer(if size == 0 { FIRST_ROOM } else { size as usize + 1 })?, 0);
    loop {
        if len == bytes.len() {
            let mut larger = run.buffer(2 * len)?;
            larger[..len].copy_from_slice(&bytes);
            bytes = larger;
        }
        match file.read(&mut bytes[len..]) {
            Ok(0) => return Ok((bytes, len)),
            Ok(more) => len += more,
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            Err(error) => return Err(unreadable(error)),
        }
        check_size(len as u64, name)?;
        run.report(0.0)?;
    }
}

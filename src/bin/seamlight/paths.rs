//! Telling paths apart, and writing to them.

use std::path::{Component, Path, PathBuf};

use seamlight::Context;
use seamlight::files::{FileFormat, Picture, WriteOptions, replace_file};

use crate::failure::{Failure, Outcome};
use crate::output;

pub fn is_standard_input(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// Opening one of the longer names anew would lose the stream's position, and fails for a socket.
pub fn is_standard_output(path: &Path) -> bool {
    ["-", "/dev/stdout", "/dev/fd/1", "/proc/self/fd/1"].iter().any(|name| path.as_os_str() == *name)
}

/// The path with links and dots resolved, as far as it exists.
pub fn resolved(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| match (path.parent(), path.components().next_back()) {
        (Some(parent), Some(last)) => {
            let folder = resolved(if parent.as_os_str().is_empty() { Path::new(".") } else { parent });
            // Folders that are missing now get made, and then ".." leads back out of them.
            let joined = if last == Component::ParentDir {
                folder.parent().unwrap_or(&folder).to_owned()
            } else {
                folder.join(last)
            };
            joined.canonicalize().unwrap_or(joined)
        }
        _ => path.to_owned(),
    })
}

pub fn is_same_file(first: &Path, second: &Path) -> bool {
    resolved(first) == resolved(second)
}

/// Writes to standard output, or a file whole or not at all, making its folder if need be.
pub fn write_file(path: &Path, bytes: &[u8]) -> Outcome {
    if is_standard_output(path) {
        return output::print(bytes);
    }
    path.parent().map_or(Ok(()), std::fs::create_dir_all).map_err(|error| Failure::file(path, error))?;
    Ok(replace_file(path, bytes)?)
}

/// Writes a picture in the format of the path's extension, or else as PNG.
pub fn write_picture(path: &Path, picture: &Picture) -> Outcome {
    let format = FileFormat::from_path(path).unwrap_or(FileFormat::Png);
    write_file(path, &picture.encode(&mut Context::new(), format, &WriteOptions::default())?.bytes)
}

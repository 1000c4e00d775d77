//! Lists the files of a folder and its subfolders.

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use seamlight::files::{FileFormat, Header};
use walkdir::{DirEntry, WalkDir};

pub enum Found {
    /// A regular file, or a link to one. Its path starts with the root.
    File(PathBuf),
    /// Something that holds no further image, and why: a link loop, a dead link, a pipe or a device.
    Skipped(PathBuf, &'static str),
    /// A folder or file that could not be looked into, and why.
    Unreadable(PathBuf, String),
}

/// Everything under `root` in order of name, following links. The folder `except` is left out wherever it
/// turns up below the root.
pub fn files(root: &Path, except: Option<&Path>) -> Vec<Found> {
    let except = except.and_then(|folder| folder.canonicalize().ok());
    let is_excepted = |entry: &DirEntry| {
        except.is_some()
            && entry.depth() > 0
            && entry.file_type().is_dir()
            && entry.path().canonicalize().ok() == except
    };
    let walk = WalkDir::new(root).follow_links(true).sort_by_file_name().into_iter();
    walk.filter_entry(|entry| !is_excepted(entry))
        .filter_map(|entry| match entry {
            Ok(entry) if entry.file_type().is_dir() => None,
            Ok(entry) if entry.file_type().is_file() => Some(Found::File(entry.into_path())),
            Ok(entry) => Some(Found::Skipped(entry.into_path(), "not a regular file")),
            Err(error) => Some(explain(root, &error)),
        })
        .collect()
}

fn explain(root: &Path, error: &walkdir::Error) -> Found {
    let path = error.path().unwrap_or(root).to_owned();
    match error.io_error() {
        None => Found::Skipped(path, "a link back to a folder above it"),
        Some(cause) if path.is_symlink() && cause.kind() != std::io::ErrorKind::PermissionDenied => {
            Found::Skipped(path, "a link that leads nowhere")
        }
        Some(cause) => Found::Unreadable(path, cause.to_string()),
    }
}

/// A file's header; `None` if neither its content nor its name says that it is an image.
pub fn image_header(path: &Path) -> seamlight::Result<Option<Header>> {
    let is_other_file = || {
        let mut start = Vec::new();
        let is_read = File::open(path).and_then(|file| file.take(32).read_to_end(&mut start)).is_ok();
        // macOS keeps a file's attributes in a companion of the same extension.
        let is_companion = path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"._"));
        is_read
            && FileFormat::from_content(&start).is_none()
            && (is_companion || FileFormat::from_path(path).is_none())
    };
    Header::read(path).map(Some).or_else(|error| if is_other_file() { Ok(None) } else { Err(error) })
}

//! Lists the files of a folder and its subfolders.

use std::path::{Path, PathBuf};

use walkdir::{DirEntry, WalkDir};

pub enum Found {
    /// A regular file, or a link to one. Its path starts with the root.
    File(PathBuf),
    /// Something that holds no further image, and why: a link loop, a dead link, a pipe or a device.
    Skipped(PathBuf, &'static str),
    /// A folder or file that could not be looked into, and why.
    Unreadable(PathBuf, String),
}

/// Everything under `root` in order of name, following links. The folders in `except` are left out wherever
/// they turn up below the root.
pub fn files(root: &Path, except: &[impl AsRef<Path>]) -> Vec<Found> {
    let except: Vec<_> = except.iter().filter_map(|folder| folder.as_ref().canonicalize().ok()).collect();
    let is_excepted = |entry: &DirEntry| {
        !except.is_empty()
            && entry.depth() > 0
            && entry.file_type().is_dir()
            && entry.path().canonicalize().is_ok_and(|folder| except.contains(&folder))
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

//! Reads the pictures of a folder into fingerprints.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use seamlight::Context;
use seamlight::files::FileFormat;

use super::fingerprint::Fingerprint;
use crate::failure::{Failure, Outcome};
use crate::limits::Limits;
use crate::progress::Progress;
use crate::size::Dimensions;
use crate::walk::{self, Found};
use crate::{interrupt, parallel, source};

pub struct Item {
    pub path: PathBuf,
    pub size: Dimensions,
    pub is_lossy: bool,
    pub bytes: u64,
}

#[derive(Default)]
pub struct Collection {
    pub items: Vec<Item>,
    pub fingerprints: Vec<Fingerprint>,
    has_failures: bool,
}

fn read_one(path: &Path, limits: &Limits) -> Outcome<(Item, Fingerprint)> {
    let mut context = Context::new();
    let picture = source::read(&mut context, path, &limits.read_options())?.picture;
    let item = Item {
        path: path.to_owned(),
        size: (picture.width(), picture.height()),
        is_lossy: picture.is_lossy() || picture.file_format() == Some(FileFormat::Gif),
        bytes: path.metadata().map_or(0, |about| about.len()),
    };
    Ok((item, Fingerprint::of(&mut context, picture.frames()[0].view())?))
}

impl Collection {
    /// The images under `folder`, but not under `except`. A file that links make appear twice counts once.
    pub fn of_folder(folder: &Path, except: Option<&Path>, limits: &Limits) -> Outcome<Self> {
        if !folder.is_dir() {
            return Err(Failure::file(folder, "not a folder"));
        }
        let (mut found, mut seen) = (walk::files(folder, except.as_slice()), HashSet::new());
        // The real file is met before a link to it.
        found.sort_by_key(|found| matches!(found, Found::File(path) if path.is_symlink()));
        found.retain(|found| !matches!(found, Found::File(path) if path.canonicalize().is_ok_and(|real| !seen.insert(real))));
        Self::read(&found, limits, |path| !matches!(source::probe(path), Ok(None)))
    }

    pub fn of_files(paths: &[PathBuf], limits: &Limits) -> Outcome<Self> {
        Self::read(&paths.iter().cloned().map(Found::File).collect::<Vec<_>>(), limits, |_| true)
    }

    fn read(found: &[Found], limits: &Limits, is_wanted: impl Fn(&Path) -> bool + Sync) -> Outcome<Self> {
        /// Files are read this many at a time, because a round's fingerprints are in memory twice.
        const ROUND: usize = 4096;
        interrupt::watch();
        let (progress, mut collection) = (Progress::new(found.len(), limits.quiet), Self::default());
        let read = |found: &Found| {
            let (Found::File(path) | Found::Skipped(path, _) | Found::Unreadable(path, _)) = found;
            let _task = progress.task(path);
            let outcome = match found {
                Found::File(_) if is_wanted(path) => read_one(path, limits),
                Found::Unreadable(_, cause) => Err(Failure::file(path, cause)),
                _ => return None,
            };
            Some(outcome.inspect_err(|failure| progress.message(format_args!("error: {failure}"))))
        };
        for outcome in
            found.chunks(ROUND).flat_map(|round| parallel::map(round, limits.threads(), read)).flatten()
        {
            collection.has_failures |= outcome
                .map(|(item, fingerprint)| {
                    (collection.items.push(item), collection.fingerprints.push(fingerprint))
                })
                .is_err();
        }
        interrupt::check().map(|()| collection)
    }

    /// Fails if a file could not be read, which has been reported.
    pub fn check_all_read(&self) -> Outcome {
        if self.has_failures { Err(Failure::Reported) } else { Ok(()) }
    }
}

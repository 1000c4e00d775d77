//! Writing a file so that it appears whole or not at all.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::aside::aside;
use super::io_error;
use crate::context::Context;
use crate::error::Result;
use crate::run::Run;

/// So much is written between two reports.
const PIECE_BYTES: usize = 1 << 20;
/// As many as Linux follows.
const MOST_LINKS: usize = 40;

/// Writes `bytes` to a temporary file beside `path`, and renames that.
///
/// An existing file keeps its permissions, and a link its target. A read-only file is refused. Pipes and
/// devices are written directly, and `/dev/stdout` and `/dev/fd/N` through the descriptor that they name.
pub fn replace_file(path: &Path, bytes: &[u8]) -> Result<()> {
    let staged = Context::new().run(|run| stage(run, path, bytes));
    staged.and_then(Staged::commit).map_err(|error| error.about(path.display()))
}

/// Content that waits to take its place. Dropping it removes the temporary file.
pub(super) struct Staged {
    /// `None` if the content was written directly, or has taken its place.
    temporary: Option<PathBuf>,
    target: PathBuf,
}

impl Staged {
    pub fn commit(mut self) -> Result<()> {
        if let Some(temporary) = &self.temporary {
            fs::rename(temporary, &self.target).map_err(io_error)?;
        }
        self.temporary = None;
        Ok(())
    }
}

impl Drop for Staged {
    fn drop(&mut self) {
        if let Some(temporary) = &self.temporary {
            let _ = fs::remove_file(temporary);
        }
    }
}

pub(super) fn stage(run: Run, path: &Path, bytes: &[u8]) -> Result<Staged> {
    let (staged, mut file) = open(path).map_err(io_error)?;
    for (index, piece) in bytes.chunks(PIECE_BYTES).enumerate() {
        file.write_all(piece).map_err(io_error)?;
        run.report(0.5 * (index * PIECE_BYTES) as f32 / bytes.len() as f32)?;
    }
    match staged.temporary {
        Some(_) if bytes.len() > PIECE_BYTES => aside(run, &|| (), |_| file.sync_all().map_err(io_error))?,
        Some(_) => file.sync_all().map_err(io_error)?,
        None => {}
    }
    Ok(staged)
}

fn open(path: &Path) -> io::Result<(Staged, File)> {
    let mut target = path.to_owned();
    for _ in 0..MOST_LINKS {
        if let Some(file) = named_descriptor(&target) {
            return Ok((Staged { temporary: None, target }, file?));
        }
        let Ok(link) = fs::read_link(&target) else { break };
        target = target.parent().unwrap_or(Path::new("")).join(link);
    }
    let existing = fs::metadata(path).ok();
    if existing.as_ref().is_some_and(|existing| !existing.is_file()) || target.is_symlink() {
        return Ok((Staged { temporary: None, target }, File::create(path)?));
    }
    if let Some(existing) = &existing {
        check_writable(&target, existing)?;
    }
    let (temporary, file) = create_beside(&target)?;
    if let Some(existing) = existing {
        // Some file systems have no owners or permissions, and only root may give a file away.
        #[cfg(unix)]
        {
            use std::os::unix::fs::{MetadataExt, fchown};
            let _ = fchown(&file, Some(existing.uid()), Some(existing.gid()))
                .or_else(|_| fchown(&file, None, Some(existing.gid())));
        }
        let _ = file.set_permissions(existing.permissions());
    }
    Ok((Staged { temporary: Some(temporary), target }, file))
}

/// Renaming asks only for the folder's permission, so the file's own is checked here.
fn check_writable(path: &Path, about: &fs::Metadata) -> io::Result<()> {
    let is_denied = |error: io::Error| error.kind() == io::ErrorKind::PermissionDenied;
    if about.permissions().readonly() || File::options().write(true).open(path).is_err_and(is_denied) {
        return Err(io::Error::new(
            io::ErrorKind::PermissionDenied,
            "the file is read-only, and was left alone",
        ));
    }
    Ok(())
}

/// A copy of the descriptor that a path such as `/dev/fd/1` names. Opening the path would lose its position,
/// and whether it appends.
#[cfg(unix)]
#[allow(unsafe_code)]
fn named_descriptor(path: &Path) -> Option<io::Result<File>> {
    use std::os::fd::FromRawFd;

    let number: libc::c_int = path.file_name()?.to_str()?.parse().ok()?;
    let folder = fs::canonicalize(path.parent()?).ok()?;
    let is_same = |own: &str| fs::canonicalize(own).is_ok_and(|own| own == folder);
    ["/dev/fd", "/proc/self/fd", "/proc/thread-self/fd"].into_iter().any(is_same).then(|| {
        // SAFETY: the call fails for a number that is not open, and else gives a descriptor that is ours alone.
        unsafe {
            match libc::fcntl(number, libc::F_DUPFD_CLOEXEC, 3) {
                -1 => Err(io::Error::last_os_error()),
                copy => Ok(File::from_raw_fd(copy)),
            }
        }
    })
}

#[cfg(not(unix))]
fn named_descriptor(path: &Path) -> Option<io::Result<File>> {
    let is_device = path.as_os_str().eq_ignore_ascii_case("NUL")
        || path.as_os_str().as_encoded_bytes().starts_with(br"\\.\pipe\");
    is_device.then(|| File::options().write(true).open(path))
}

/// The usual crate for this seeds its names from thread-local state, which must not outlive the library.
fn create_beside(path: &Path) -> io::Result<(PathBuf, File)> {
    let mut attempt = 0u32;
    loop {
        let temporary = path.with_file_name(format!(".seamlight-{}-{attempt}.tmp", std::process::id()));
        match File::create_new(&temporary) {
            Err(error) if error.kind() == io::ErrorKind::AlreadyExists && attempt < 10_000 => attempt += 1,
            outcome => return outcome.map(|file| (temporary, file)),
        }
    }
}

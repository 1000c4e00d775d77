//! Copies clusters into folders, never over a file that is there.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

use crate::failure::{Failure, Outcome};

/// Copies `source` into `folder` under its own name, or with a number if another file has that.
pub fn copy_into(source: &Path, folder: &Path) -> Outcome<PathBuf> {
    let copy = || -> io::Result<PathBuf> {
        fs::create_dir_all(folder)?;
        let bytes = fs::read(source)?;
        for number in 1.. {
            let mut name = source.file_stem().unwrap_or_default().to_owned();
            name.push(if number > 1 { format!("-{number}") } else { String::new() });
            source.extension().into_iter().for_each(|extension| name.extend([".".as_ref(), extension]));
            let target = folder.join(name);
            // The empty file claims the name, and is then replaced whole.
            match File::create_new(&target).map(drop) {
                Ok(()) => {
                    seamlight::files::replace_file(&target, &bytes)
                        .map_err(io::Error::other)
                        .inspect_err(|_| _ = fs::remove_file(&target))?;
                    return Ok(target);
                }
                Err(error) if error.kind() != io::ErrorKind::AlreadyExists => return Err(error),
                Err(_) if target.is_file() && fs::read(&target).is_ok_and(|there| there == bytes) => {
                    return Ok(target);
                }
                Err(_) => {}
            }
        }
        unreachable!("a folder holds fewer files than there are numbers")
    };
    copy()
        .map_err(|error| Failure::file(source, format!("cannot copy it into {}: {error}", folder.display())))
}

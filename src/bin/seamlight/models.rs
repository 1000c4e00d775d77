//! Where the face model and the subject model are found.

use std::env;
use std::path::{Path, PathBuf};

use crate::failure::{Failure, Outcome};

/// How one of the models is named, if no option names it.
pub struct Lookup {
    variable: &'static str,
    /// What the name of its file in the user's folder contains.
    name: &'static str,
}

pub const FACES: Lookup = Lookup { variable: "SEAMLIGHT_FACE_MODEL", name: "yunet" };
pub const SUBJECTS: Lookup = Lookup { variable: "SEAMLIGHT_SUBJECT_MODEL", name: "u2netp" };

impl Lookup {
    /// The model that is `given`, or else the variable's, or else the folder's.
    pub fn open<T>(
        &self,
        given: Option<&Path>,
        open: fn(PathBuf) -> seamlight::Result<T>,
    ) -> Outcome<Option<T>> {
        if let (None, Some(path)) = (given, path_in(self.variable)) {
            return open(path)
                .map(Some)
                .map_err(|error| Failure::Failed(format!("{}: {error}", self.variable)));
        }
        Ok(given.map(Path::to_owned).or_else(|| self.in_folder()).map(open).transpose()?)
    }

    fn in_folder(&self) -> Option<PathBuf> {
        let is_its =
            |name: String| name.contains(self.name) && name.ends_with(".onnx") && !name.starts_with('.');
        let files = folder()?.read_dir().ok()?.flatten();
        files
            .filter(|file| is_its(file.file_name().to_string_lossy().to_lowercase()))
            .map(|file| file.path())
            .min()
    }
}

fn path_in(variable: &str) -> Option<PathBuf> {
    env::var_os(variable).filter(|path| !path.is_empty()).map(PathBuf::from)
}

/// The plug-ins look in the same one.
fn folder() -> Option<PathBuf> {
    let data = if cfg!(windows) {
        path_in("APPDATA")
    } else {
        path_in("XDG_DATA_HOME").or_else(|| Some(path_in("HOME")?.join(".local/share")))
    };
    Some(data?.join("seamlight").join("models"))
}

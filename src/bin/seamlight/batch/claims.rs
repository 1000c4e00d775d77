//! Who may write where. No file is written twice, and an input gives way to its own result only.

use std::collections::hash_map::Entry;
use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use crate::paths::{is_standard_input, is_standard_output, resolved};

/// All paths in here are resolved.
pub struct Claims {
    images: HashSet<PathBuf>,
    /// Masks and the like.
    other_inputs: HashSet<PathBuf>,
    force: bool,
    /// The input of each result.
    taken: Mutex<HashMap<PathBuf, PathBuf>>,
}

impl Claims {
    pub fn new<'a>(images: impl Iterator<Item = &'a Path>, other_inputs: &[&Path], force: bool) -> Self {
        Self {
            images: images.filter(|path| !is_standard_input(path)).map(resolved).collect(),
            other_inputs: other_inputs.iter().copied().map(resolved).collect(),
            force,
            taken: Mutex::default(),
        }
    }

    /// Reserves `output` for a result of `input`, or says why not.
    pub fn claim(&self, output: &Path, input: &Path) -> Result<(), String> {
        if is_standard_output(output) {
            return Ok(());
        }
        let (target, shown) = (resolved(output), output.display());
        if self.images.contains(&target) && target != resolved(input) {
            return Err(format!("{shown} is another input, which the result of this one may not replace"));
        }
        if !self.force && (self.images.contains(&target) || self.other_inputs.contains(&target)) {
            return Err(format!("{shown} is an input; add --force to replace it"));
        }
        match self.taken.lock().unwrap_or_else(PoisonError::into_inner).entry(target) {
            Entry::Occupied(first) => {
                Err(format!("{shown} is already a result of {}", first.get().display()))
            }
            Entry::Vacant(free) => {
                free.insert(input.to_owned());
                Ok(())
            }
        }
    }
}

/// Whether writing `output` would replace the file that `input` was read from.
pub fn replaces_input(output: &Path, input: &Path) -> bool {
    let input = if is_standard_input(input) { Path::new("/dev/stdin") } else { input };
    !is_standard_output(output) && output.is_file() && resolved(output) == resolved(input)
}

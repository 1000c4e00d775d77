//! Which file becomes which, settled before anything is written.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};

use seamlight::files::{FileFormat, Header};

use super::summary::Status;
use super::{Batch, Needs, is_standard_stream};
use crate::failure::{Failure, Outcome};
use crate::walk::{self, Found};

/// Working memory for each pixel, beside the source and a result of its size.
const WORKING_BYTES: u64 = 8;

pub struct Task {
    pub input: PathBuf,
    pub output: PathBuf,
    /// An estimate, in bytes.
    pub memory: u64,
    /// Set if there is nothing to do.
    pub settled: Option<Status>,
}

impl Task {
    fn new(input: PathBuf, output: PathBuf) -> Self {
        Self { input, output, memory: 0, settled: None }
    }

    pub fn name(&self) -> &Path {
        if is_standard_stream(&self.input) { Path::new("standard input") } else { &self.input }
    }
}

/// The path with links and dots resolved, as far as it exists.
fn resolved(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| match (path.parent(), path.components().next_back()) {
        (Some(parent), Some(last)) => {
            let folder = resolved(if parent.as_os_str().is_empty() { Path::new(".") } else { parent });
            // Folders that are missing now get made, and then ".." leads back out of them.
            let joined = if last == std::path::Component::ParentDir {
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

pub fn list(batch: &Batch, needs: &Needs) -> Outcome<Vec<Task>> {
    let usage = |message: &str| Err(Failure::Usage(message.into()));
    let (output, is_single) = (&batch.output, batch.is_single_file());
    let is_piped = batch.inputs.iter().any(|input| is_standard_stream(input));
    let is_folder = !is_standard_stream(output)
        && (output.is_dir() || output.to_string_lossy().ends_with(std::path::is_separator));
    if !is_single && (is_piped || is_standard_stream(output) || !needs.writes.is_empty()) {
        return usage("several inputs cannot share standard input, standard output or an extra output file");
    }
    if is_standard_stream(output) && batch.json {
        return usage("--json and -o - would both write to standard output");
    }
    if is_piped && is_folder {
        return usage("standard input has no name, so OUT must be a file");
    }
    if !is_single && !is_folder && (output.exists() || FileFormat::from_path(output).is_some()) {
        return Err(Failure::Usage(format!(
            "several inputs need a folder as OUT, and {} names a file",
            output.display()
        )));
    }
    let mut tasks = if is_single && !is_folder {
        let has_format = batch.format.is_some() || needs.extension.is_some() || output.extension().is_none();
        if !has_format && FileFormat::from_path(output).is_none() {
            return Err(Failure::Usage(format!(
                "{}: the extension names no format; use png, jpg, bmp, tif, webp or gif, or --format",
                output.display()
            )));
        }
        vec![Task::new(batch.inputs[0].clone(), output.clone())]
    } else {
        let extension = needs.extension.or(batch.format.map(|format| format.extensions()[0]));
        batch.inputs.iter().flat_map(|input| into_folder(input, output, extension, is_single)).collect()
    };
    let inputs: HashSet<_> = tasks
        .iter()
        .map(|task| &*task.input)
        .chain(needs.reads.iter().copied())
        .filter(|path| !is_standard_stream(path))
        .map(resolved)
        .collect();
    let mut claimed = HashMap::new();
    for task in tasks.iter_mut().filter(|task| task.settled.is_none()) {
        let outputs = std::iter::once(&*task.output).chain(needs.writes.iter().copied());
        let conflict = outputs.filter(|output| !is_standard_stream(output)).find_map(|output| {
            let target = resolved(output);
            if inputs.contains(&target) && !batch.force {
                return Some(format!("{} is an input; add --force to replace it", output.display()));
            }
            let first: PathBuf =
                claimed.get(&target).cloned().or_else(|| claimed.insert(target, task.input.clone()))?;
            Some(format!("{} is already a result of {}", output.display(), first.display()))
        });
        task.settled = match conflict {
            Some(message) if is_single => return Err(Failure::Usage(message)),
            Some(message) => Some(Status::Failed(Failure::file(&task.input, message))),
            None => (batch.skip_existing && !is_standard_stream(&task.output) && task.output.exists())
                .then_some(Status::Skipped("the result exists")),
        };
    }
    Ok(tasks)
}

/// The tasks for one argument. A folder's content keeps its shape under `output`.
fn into_folder(input: &Path, output: &Path, extension: Option<&str>, must_be_image: bool) -> Vec<Task> {
    let task = |path: PathBuf, name: &Path| {
        let mut task = Task::new(path, output.join(name));
        extension.into_iter().for_each(|extension| _ = task.output.set_extension(extension));
        match walk::image_header(&task.input) {
            Ok(Some(header)) => task.memory = memory_for(header),
            Ok(None) if !must_be_image => task.settled = Some(Status::Skipped("not an image")),
            // Reading it gives the message.
            _ => {}
        }
        task
    };
    if !input.is_dir() {
        return vec![task(input.to_owned(), input.file_name().map_or(input, Path::new))];
    }
    let settled = |path: PathBuf, status| Task { settled: Some(status), ..Task::new(path, PathBuf::new()) };
    let from_found = |found| match found {
        Found::File(path) => task(path.clone(), path.strip_prefix(input).unwrap_or(&path)),
        Found::Skipped(path, reason) => settled(path, Status::Skipped(reason)),
        Found::Unreadable(path, cause) => settled(path.clone(), Status::Failed(Failure::file(&path, cause))),
    };
    walk::files(input, Some(output)).into_iter().map(from_found).collect()
}

fn memory_for(header: Header) -> u64 {
    header.pixels().saturating_mul(2 * u64::from(header.pixel_bytes) + WORKING_BYTES)
}

//! Which file becomes which. Names are settled before anything is written, unless they hold the result's
//! width or height.

use std::path::{Path, PathBuf, is_separator};

use seamlight::files::FileFormat;

use super::claims::Claims;
use super::names::{Pattern, typed_extension};
use super::options::{Batch, Needs};
use super::summary::Status;
use crate::failure::{Failure, Outcome};
use crate::paths::{is_standard_input, is_standard_output};
use crate::size::Dimensions;
use crate::source;
use crate::walk::{self, Found};

/// Working memory for each pixel, beside the source and a result of its size.
const WORKING_BYTES: u64 = 8;

/// One input, which is decoded once.
pub struct Task {
    pub input: PathBuf,
    /// One for each size.
    pub outputs: Vec<Output>,
    /// An estimate, in bytes.
    pub memory: u64,
    /// The size before any turn, if it is a file that the library reads.
    pub stored_size: Option<Dimensions>,
}

pub struct Output {
    pub name: Pattern,
    /// Set if there is nothing to do.
    pub settled: Option<Status>,
}

impl Task {
    fn settled(input: PathBuf, status: Status) -> Self {
        Self {
            input,
            outputs: vec![Output { name: Pattern::default(), settled: Some(status) }],
            memory: 0,
            stored_size: None,
        }
    }

    pub fn name(&self) -> &Path {
        if is_standard_input(&self.input) { Path::new("standard input") } else { &self.input }
    }

    pub fn has_work(&self) -> bool {
        self.outputs.iter().any(|output| output.settled.is_none())
    }
}

pub fn list(batch: &Batch, needs: &Needs) -> Outcome<(Vec<Task>, Claims)> {
    let pattern = pattern_of(batch, needs).map_err(Failure::Usage)?;
    let mut patterns: Vec<_> = needs.size_labels.iter().map(|label| pattern.with_size_label(label)).collect();
    if patterns.is_empty() {
        patterns.push(pattern.with_size_label("result"));
    }
    let extension = needs.extension.or(batch.format.map(|format| format.extensions()[0]));
    let lister = Lister { patterns, extension, is_single_file: batch.is_single_file() };
    let mut tasks: Vec<_> = batch.inputs.iter().flat_map(|input| lister.tasks_of(input)).collect();
    let claims = Claims::new(tasks.iter().map(|task| &*task.input), &needs.reads, batch.force);
    for Task { input, outputs, .. } in &mut tasks {
        for output in outputs.iter_mut().filter(|output| output.settled.is_none()) {
            let Some(path) = output.name.path() else { continue };
            output.settled = match claims.claim(&path, input) {
                Err(message) if batch.is_single_file() => return Err(Failure::Usage(message)),
                Err(message) => Some(Status::Failed(Failure::file(input, message))),
                Ok(()) => skipped_as_existing(batch, &path),
            };
        }
        needs.writes.iter().try_for_each(|path| claims.claim(path, input)).map_err(Failure::Usage)?;
    }
    Ok((tasks, claims))
}

pub fn skipped_as_existing(batch: &Batch, path: &Path) -> Option<Status> {
    (batch.skip_existing && !is_standard_output(path) && path.exists())
        .then_some(Status::Skipped("the result exists"))
}

/// What OUT means for these inputs and sizes, or why it cannot serve them.
fn pattern_of(batch: &Batch, needs: &Needs) -> Result<Pattern, String> {
    let (output, shown) = (&batch.output, batch.output.display());
    let (has_several_inputs, has_several_sizes) = (!batch.is_single_file(), needs.size_labels.len() > 1);
    let is_piped = batch.inputs.iter().any(|input| is_standard_input(input));
    if has_several_inputs && (is_piped || is_standard_output(output) || !needs.writes.is_empty()) {
        return Err(
            "several inputs cannot share standard input, standard output or an extra output file".into()
        );
    }
    if is_standard_output(output) && batch.json {
        return Err(format!("--json and -o {shown} would both write to standard output"));
    }
    let is_folder = output.is_dir() || output.to_string_lossy().ends_with(is_separator);
    let names_a_file = is_standard_output(output)
        || (!is_folder && (output.exists() || FileFormat::from_path(output).is_some()));
    let (pattern, extension) = match Pattern::parse(output) {
        Some(pattern) => (pattern, typed_extension(output)),
        None if has_several_inputs && names_a_file => {
            return Err(format!("several inputs need a folder as OUT, and {shown} names a file"));
        }
        None if !names_a_file && (is_folder || has_several_inputs || has_several_sizes) => {
            (Pattern::folder(output, has_several_sizes), None)
        }
        None => (Pattern::file(output), output.extension()),
    };
    if extension.is_some()
        && FileFormat::from_path(output).or(batch.format).is_none()
        && needs.extension.is_none()
    {
        return Err(format!(
            "{shown}: the extension names no format that can be written; use png, jpg, bmp, tif, webp or gif, or --format"
        ));
    }
    if has_several_sizes && !pattern.has_size() {
        return Err(format!(
            "several sizes need a folder as OUT, or a pattern with {{size}}, {{width}} or {{height}}; {shown} is neither"
        ));
    }
    if has_several_inputs && !pattern.has_name() {
        return Err(format!("several inputs need {{name}} in the pattern {shown}"));
    }
    if is_piped && pattern.has_name() {
        return Err("standard input has no name, so OUT must be a file, or a pattern without {name}".into());
    }
    Ok(pattern)
}

struct Lister {
    /// One for each size.
    patterns: Vec<Pattern>,
    /// The results' extension, if the inputs do not decide it.
    extension: Option<&'static str>,
    is_single_file: bool,
}

impl Lister {
    /// The tasks for one argument.
    fn tasks_of(&self, input: &Path) -> Vec<Task> {
        if !input.is_dir() {
            return vec![self.task(input, input.file_name().map_or(input, Path::new))];
        }
        let from_found = |found| match found {
            Found::File(path) => self.task(&path, path.strip_prefix(input).unwrap_or(&path)),
            Found::Skipped(path, reason) => Task::settled(path, Status::Skipped(reason)),
            Found::Unreadable(path, cause) => {
                Task::settled(path.clone(), Status::Failed(Failure::file(&path, cause)))
            }
        };
        let roots: Vec<_> = self.patterns.iter().map(Pattern::root).collect();
        walk::files(input, &roots).into_iter().map(from_found).collect()
    }

    /// `name` is the input's path below its folder.
    fn task(&self, input: &Path, name: &Path) -> Task {
        // A look at a pipe would eat its first bytes.
        let probe =
            if is_standard_input(input) || !input.is_file() { None } else { Some(source::probe(input)) };
        let header = match probe {
            Some(Ok(None)) if !self.is_single_file => {
                return Task::settled(input.into(), Status::Skipped("not an image"));
            }
            // A file that cannot be read must not take a name from one that can.
            Some(Err(failure)) => return Task::settled(input.into(), Status::Failed(failure.about(input))),
            Some(Ok(header)) => header,
            None => None,
        };
        let substitute =
            header.and_then(|header| header.substitute).filter(|_| FileFormat::from_path(name).is_none());
        let extension = self.extension.or(substitute.map(|format| format.extensions()[0]));
        let output = |pattern: &Pattern| Output { name: pattern.with_input(name, extension), settled: None };
        let memory =
            header.map_or(0, |header| header.pixels.saturating_mul(2 * header.pixel_bytes + WORKING_BYTES));
        let stored_size = header.and_then(|header| header.stored_size);
        Task { input: input.into(), stored_size, outputs: self.patterns.iter().map(output).collect(), memory }
    }
}

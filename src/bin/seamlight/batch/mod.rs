//! Runs one operation on a file, on several, or on folders.

mod budget;
mod job;
mod summary;
mod tasks;

use std::io::Read;
use std::path::{Path, PathBuf};

use seamlight::Context;
use seamlight::files::{FileFormat, Picture, ReadOptions, WriteOptions, replace_file};

pub use job::{Job, Product};
pub use tasks::is_same_file;

use crate::failure::{Failure, Outcome};
use crate::progress::Progress;
use crate::{interrupt, output, parallel, values};
use budget::Budget;
use summary::{Record, Status};
use tasks::Task;

#[derive(clap::Args)]
pub struct Limits {
    /// Refuse a file that claims more pixels than this, counting all frames
    #[arg(long, value_name = "N", default_value_t = ReadOptions::default().max_pixels, value_parser = values::within(1..=u64::MAX))]
    max_pixels: u64,
    /// The most threads to use [default: all cores]
    #[arg(long, value_name = "N", value_parser = values::within(0..=256usize))]
    threads: Option<usize>,
    /// Show no progress bar, notes or summary; warnings and errors still appear
    #[arg(short, long)]
    pub quiet: bool,
}

impl Limits {
    pub fn read_options(&self) -> ReadOptions {
        let mut options = ReadOptions::default();
        options.max_pixels = self.max_pixels;
        options
    }

    pub fn threads(&self) -> usize {
        self.threads.filter(|&count| count > 0).unwrap_or_else(parallel::all_cores)
    }
}

#[derive(clap::Args)]
pub struct Batch {
    /// Image files or folders, or - for standard input
    #[arg(value_name = "IN", required = true)]
    inputs: Vec<PathBuf>,
    /// The result's file, or - for standard output; a folder if there are several
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,
    /// The format to write [default: by OUT's extension, or else the input's]
    #[arg(long, help_heading = "Files", value_parser = values::file_format())]
    format: Option<FileFormat>,
    /// JPEG quality, from 1 to 100
    #[arg(long, help_heading = "Files", value_name = "N", default_value_t = WriteOptions::default().quality, value_parser = values::within(1..=100u8))]
    quality: u8,
    /// Leave out all metadata, converting colours to sRGB
    #[arg(long, help_heading = "Files")]
    strip: bool,
    /// The colour behind transparent pixels in formats without alpha
    #[arg(long, help_heading = "Files", value_name = "COLOR", default_value = "white", value_parser = values::color)]
    pub background: [u8; 3],
    /// Leave results that exist already as they are
    #[arg(long, help_heading = "Files")]
    skip_existing: bool,
    /// Allow a result to replace an input
    #[arg(long, help_heading = "Files")]
    force: bool,
    /// Print what happened to each file as JSON
    #[arg(long, help_heading = "Running")]
    json: bool,
    /// Start no more files at once than fit in this many megabytes
    #[arg(long, help_heading = "Running", value_name = "MB", default_value_t = 2048, value_parser = values::within(1..=1u64 << 40))]
    memory: u64,
    #[command(flatten, next_help_heading = "Running")]
    limits: Limits,
}

/// What a command tells the batch beside its operation.
#[derive(Default)]
pub struct Needs<'a> {
    /// Other files that it reads, which results must not replace.
    pub reads: Vec<&'a Path>,
    /// Other files that it writes, which allows only one input.
    pub writes: Vec<&'a Path>,
    /// The extension of its results, if they are not images.
    pub extension: Option<&'static str>,
}

type Operation<'a> = &'a (dyn Fn(&mut Job) -> Outcome<Product> + Sync);

fn is_standard_stream(path: &Path) -> bool {
    path.as_os_str() == "-"
}

impl Batch {
    pub fn output_has_extension(&self, extension: &str) -> bool {
        self.output.extension().is_some_and(|given| given.eq_ignore_ascii_case(extension))
    }

    pub fn run(&self, needs: Needs, operation: impl Fn(&mut Job) -> Outcome<Product> + Sync) -> Outcome {
        let tasks = tasks::list(self, &needs)?;
        let mut piped = Vec::new();
        if is_standard_stream(&self.inputs[0]) {
            std::io::stdin()
                .read_to_end(&mut piped)
                .map_err(|error| Failure::Failed(format!("standard input: {error}")))?;
        }
        interrupt::watch();
        let (progress, budget) =
            (Progress::new(tasks.len(), self.limits.quiet), Budget::new(self.memory << 20));
        let threads_each = (self.limits.threads()
            / tasks.iter().filter(|task| task.settled.is_none()).count().max(1))
        .max(1);
        let records = parallel::map(&tasks, self.limits.threads(), |task| {
            let (bar, mut record) = (progress.task(&task.input), Record::new(task));
            if task.settled.is_none() {
                let mut context = Context::new();
                context.set_threads(threads_each);
                let _share = budget.take(task.memory);
                let outcome = self.process(task, &piped, &mut context, &bar, &mut record, &operation);
                record.status = outcome
                    .map_or_else(|failure| Status::Failed(failure.about(task.name())), |()| Status::Done);
            }
            record.lines(self.limits.quiet).for_each(|line| progress.message(line));
            record
        });
        drop(progress);
        interrupt::check()?;
        summary::finish(&records, self.json, !self.limits.quiet && !self.is_single_file())
    }

    fn is_single_file(&self) -> bool {
        self.inputs.len() == 1 && !self.inputs[0].is_dir()
    }

    fn process(
        &self,
        task: &Task,
        piped: &[u8],
        context: &mut Context,
        bar: &crate::progress::Task,
        record: &mut Record,
        operation: Operation,
    ) -> Outcome {
        interrupt::check()?;
        let options = self.limits.read_options();
        let source = if is_standard_stream(&task.input) {
            Picture::decode(context, piped, &options)
        } else {
            Picture::read(context, &task.input, &options)
        }?;
        record.warnings.extend_from_slice(source.warnings());
        let bytes = match operation(&mut Job { context, source: &source, bar, record })? {
            Product::Bytes(bytes) => bytes,
            Product::Picture(result) => {
                let format = self
                    .format
                    .or(FileFormat::from_path(&task.output))
                    .or(source.file_format())
                    .unwrap_or(FileFormat::Png);
                drop(source);
                let mut options = WriteOptions::default();
                (options.quality, options.strip, options.background) =
                    (self.quality, self.strip, self.background);
                bar.follow(context, 0.9..1.0);
                let encoded = result.encode(context, format, &options)?;
                record.size = Some((result.width(), result.height()));
                record.warnings.extend(encoded.warnings);
                encoded.bytes
            }
        };
        interrupt::check()?;
        if is_standard_stream(&task.output) { output::print(bytes) } else { write_file(&task.output, &bytes) }
    }
}

/// Writes a file whole or not at all, making its folder if need be.
pub fn write_file(path: &Path, bytes: &[u8]) -> Outcome {
    path.parent().map_or(Ok(()), std::fs::create_dir_all).map_err(|error| Failure::file(path, error))?;
    Ok(replace_file(path, bytes)?)
}

/// Writes a picture in the format of the path's extension, or else as PNG.
pub fn write_picture(path: &Path, picture: &Picture) -> Outcome {
    let format = FileFormat::from_path(path).unwrap_or(FileFormat::Png);
    write_file(path, &picture.encode(&mut Context::new(), format, &WriteOptions::default())?.bytes)
}

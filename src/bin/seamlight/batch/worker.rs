//! Makes all results of one input. A result never replaces its input while dropping a part of it.

use std::path::PathBuf;

use seamlight::Context;
use seamlight::files::{FileFormat, Picture, ReadOptions};

use super::claims::{Claims, replaces_input};
use super::job::{Job, Product};
use super::options::{Batch, Needs, Reduction};
use super::summary::{Record, Status};
use super::tasks::{Output, Task, skipped_as_existing};
use crate::failure::{Failure, Outcome};
use crate::paths::{is_standard_input, write_file};
use crate::progress::TaskBar;
use crate::source::{self, Source};
use crate::{interrupt, size};

pub type Operation<'a> = &'a (dyn Fn(&mut Job) -> Outcome<Product> + Sync);

pub struct Worker<'a> {
    pub batch: &'a Batch,
    pub claims: &'a Claims,
    /// What came on standard input.
    pub piped: &'a [u8],
    pub operation: Operation<'a>,
    pub needs: &'a Needs<'a>,
    pub read_options: ReadOptions,
    pub threads: usize,
}

/// The state of one task.
struct Work<'a> {
    task: &'a Task,
    bar: &'a TaskBar,
    context: Context,
    /// Given up before the last result is encoded, to lower the peak of memory.
    source: Option<Source>,
    /// The results that reading has made already, one for each size, or none.
    reduced: Vec<Option<Picture>>,
    /// The name and checksum of each result so far.
    written: Vec<(PathBuf, u32)>,
}

impl Worker<'_> {
    pub fn run(&self, task: &Task, bar: &TaskBar) -> Vec<Record> {
        let record =
            |output: &Output| Record::new(task.name(), output.settled.clone().unwrap_or(Status::Done));
        let mut records: Vec<_> = task.outputs.iter().map(record).collect();
        if !task.has_work() {
            return records;
        }
        let mut work = Work {
            task,
            bar,
            context: Context::new(),
            source: None,
            reduced: Vec::new(),
            written: Vec::new(),
        };
        work.context.set_threads(self.threads);
        let failed = |failure: Failure| Status::Failed(failure.about(task.name()));
        match self.read(&mut work) {
            Ok(source) => work.source = Some(source),
            Err(failure) => return vec![Record::new(task.name(), failed(failure))],
        }
        for (index, record) in records.iter_mut().enumerate() {
            if task.outputs[index].settled.is_none() {
                record.status = self.make(&mut work, index, record).unwrap_or_else(failed);
            }
        }
        records
    }

    /// How to make the results while reading, if they are reductions of the source as it is stored, or turned.
    fn reduction_for(&self, task: &Task) -> Option<Reduction<'_>> {
        let (reduction, (width, height)) = self.needs.reduction.zip(task.stored_size)?;
        let sizes = (reduction.sizes)((width, height)).or_else(|| (reduction.sizes)((height, width)))?;
        // A stream has one thread to resample on, which is too few for large results if there are more to be had.
        let pixels: u64 = sizes.iter().map(|size| size.0 as u64 * size.1 as u64).sum();
        (self.threads <= 2 || 3 * pixels <= width as u64 * height as u64).then_some(reduction)
    }

    fn read(&self, work: &mut Work) -> Outcome<Source> {
        interrupt::check()?;
        if let Some(Reduction { options, sizes }) = self.reduction_for(work.task) {
            work.bar.follow(&mut work.context, 0.0..0.9 / work.task.outputs.len() as f32);
            let sizes = |width, height| sizes((width, height)).unwrap_or_default();
            let results = Picture::read_resized(
                &mut work.context,
                &work.task.input,
                &self.read_options,
                &options,
                sizes,
            )?;
            if let Some(first) = results.first() {
                let source = Source::new(first, first.blank_like(1, 1)?);
                work.reduced = results.into_iter().map(Some).collect();
                return Ok(source);
            }
        }
        work.bar.follow(&mut work.context, 0.0..0.05 / work.task.outputs.len() as f32);
        if is_standard_input(&work.task.input) {
            source::decode(&mut work.context, self.piped, &self.read_options)
        } else {
            source::read(&mut work.context, &work.task.input, &self.read_options)
        }
    }

    fn make(&self, work: &mut Work, index: usize, record: &mut Record) -> Outcome<Status> {
        interrupt::check()?;
        let Work { task, bar, context, .. } = work;
        let source = work.source.as_ref().expect("it is kept until the last result");
        record.warnings.clone_from(&source.warnings);
        let mut job = Job {
            context,
            source: &source.picture,
            size_index: index,
            size_count: task.outputs.len(),
            bar,
            record,
        };
        if let Some(warning) =
            self.needs.size_labels.get(index).and_then(|label| size::mistaken_factor(label))
        {
            job.warn(warning);
        }
        let product = match work.reduced.get_mut(index).and_then(Option::take) {
            Some(result) => result.into(),
            None => (self.operation)(&mut job)?,
        };
        job.show_progress(0.9..1.0);

        let name = &task.outputs[index].name;
        let path = name.with_dimensions(product.size()).path().expect("all gaps are filled");
        let earlier =
            work.written.iter().find(|(earlier, _)| *earlier == path).map(|&(_, checksum)| checksum);
        if name.path().is_none() && earlier.is_none() {
            self.claims.claim(&path, &task.input).map_err(Failure::Failed)?;
            if let Some(status) = skipped_as_existing(self.batch, &path) {
                work.written.push((path, 0));
                return Ok(status);
            }
        }
        let mut losses = source.losses.clone();
        let bytes = match product {
            Product::Bytes(bytes, _) => {
                losses.push("the picture itself".into());
                bytes
            }
            Product::Picture(result) => {
                losses.extend(dropped_by_operation(&source.picture, &result));
                let format =
                    self.batch.format.or(FileFormat::from_path(&path)).unwrap_or(source.default_format);
                let options = self.batch.write_options(&source.picture);
                if index + 1 == task.outputs.len() {
                    work.source = None;
                }
                let encoded = result.encode(context, format, &options)?;
                record.size = Some((result.width(), result.height()));
                encoded.warnings.into_iter().for_each(|warning| record.warn(warning));
                losses.extend(encoded.losses);
                encoded.bytes
            }
        };
        if !losses.is_empty() && replaces_input(&path, &task.input) {
            return Err(Failure::Failed(format!(
                "not replaced, because that would lose {}; write the result to another file",
                losses.join(" and ")
            )));
        }
        let checksum = crc32fast::hash(&bytes);
        match earlier {
            None => interrupt::check().and_then(|()| write_file(&path, &bytes))?,
            // Boxes that are all larger than a small source lead to one and the same result.
            Some(earlier) if earlier == checksum || self.batch.skip_existing => {
                return Ok(Status::Skipped("another size gave the same result"));
            }
            Some(_) => {
                let message = format!("two sizes lead to {}; put {{size}} in the pattern", path.display());
                return Err(Failure::Failed(message));
            }
        }
        work.written.push((path.clone(), checksum));
        record.output = path;
        Ok(Status::Done)
    }
}

/// What the source has and the operation's result has not, as when a map is drawn of it.
fn dropped_by_operation(source: &Picture, result: &Picture) -> impl Iterator<Item = String> {
    let (before, after) = (source.frames()[0].format(), result.frames()[0].format());
    [
        (result.frames().len() < source.frames().len(), "frames"),
        (after.channels() < before.channels(), "channels"),
        (after.sample.bytes() < before.sample.bytes(), "depth"),
    ]
    .into_iter()
    .filter(|&(is_dropped, _)| is_dropped)
    .map(|(_, what)| what.to_owned())
}

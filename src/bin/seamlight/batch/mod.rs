//! Runs one operation on a file, on several, or on folders. A file that fails stops no other.

mod budget;
mod claims;
mod job;
mod names;
mod options;
mod summary;
mod tasks;
mod worker;

use std::collections::HashSet;
use std::io::Read;

pub use job::{Job, Product};
pub use options::{Batch, Needs, Reduction};

use crate::failure::{Failure, Outcome};
use crate::paths::is_standard_input;
use crate::progress::Progress;
use crate::{interrupt, parallel};
use budget::Budget;
use worker::Worker;

impl Batch {
    /// Calls `operation` for each input, and for each of its sizes.
    pub fn run(&self, needs: Needs, operation: impl Fn(&mut Job) -> Outcome<Product> + Sync) -> Outcome {
        self.run_all(&needs, &operation)
    }

    fn run_all(&self, needs: &Needs, operation: worker::Operation) -> Outcome {
        let (tasks, claims) = tasks::list(self, needs)?;
        let mut piped = Vec::new();
        if is_standard_input(&self.inputs[0]) {
            std::io::stdin()
                .read_to_end(&mut piped)
                .map_err(|error| Failure::Failed(format!("standard input: {error}")))?;
        }
        interrupt::watch();
        let (threads, quiet) = (self.limits.threads(), self.limits.quiet);
        let (progress, budget) = (Progress::new(tasks.len(), quiet), Budget::new(self.memory << 20));
        let threads_each = (threads / tasks.iter().filter(|task| task.has_work()).count().max(1)).max(1);
        let read_options = self.limits.read_options().native(!needs.grey_or_rgb);
        let worker = Worker {
            batch: self,
            claims: &claims,
            piped: &piped,
            operation,
            needs,
            read_options,
            threads: threads_each,
        };
        let records = parallel::map(&tasks, threads, |task| {
            let bar = progress.task(&task.input);
            let _share = task.has_work().then(|| budget.take(task.memory));
            let records = worker.run(task, &bar);
            // Each size repeats the warnings about the input, which are printed once.
            let mut printed = HashSet::new();
            let lines = records.iter().flat_map(|record| record.lines(quiet));
            lines.filter(|line| printed.insert(line.clone())).for_each(|line| progress.message(line));
            records
        });
        drop(progress);
        interrupt::check()?;
        let records: Vec<_> = records.into_iter().flatten().collect();
        summary::finish(&records, self.json, !quiet && !self.is_single_file())
    }
}

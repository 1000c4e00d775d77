//! One progress bar for a command's files, drawn only if standard error is a terminal.

use std::fmt::Display;
use std::ops::{ControlFlow, Range};
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use indicatif::{ProgressBar, ProgressStyle};
use seamlight::Context;

use crate::{interrupt, output};

const STEPS_PER_TASK: u64 = 1000;

pub struct Progress {
    bar: ProgressBar,
}

impl Progress {
    pub fn new(tasks: usize, quiet: bool) -> Self {
        let bar = if quiet { ProgressBar::hidden() } else { ProgressBar::new(tasks as u64 * STEPS_PER_TASK) };
        let files = if tasks > 1 { "  {files}" } else { "" };
        let template = format!("{{bar:30.cyan/dim}} {{percent:>3}}%{files}  {{eta}} left  {{wide_msg}}");
        let style = ProgressStyle::with_template(&template).expect("the template is fixed");
        let count = move |state: &indicatif::ProgressState, text: &mut dyn std::fmt::Write| {
            let _ = write!(text, "{}/{tasks}", state.pos() / STEPS_PER_TASK);
        };
        bar.set_style(style.progress_chars("━╸─").with_key("files", count));
        Self { bar }
    }

    /// Begins one of the tasks. It counts as done when it is dropped.
    pub fn task(&self, path: &Path) -> TaskBar {
        self.bar.set_message(output::printable(path.file_name().unwrap_or(path.as_os_str()).display()));
        TaskBar { bar: self.bar.clone(), steps: Arc::default() }
    }

    /// Prints a line above the bar.
    pub fn message(&self, text: impl Display) {
        self.bar.suspend(|| output::message(text));
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.bar.finish_and_clear();
    }
}

/// One task's share of the bar.
pub struct TaskBar {
    bar: ProgressBar,
    steps: Arc<AtomicU64>,
}

impl TaskBar {
    /// Makes `context`'s operations fill `part` of this task's share of the bar, and stop at an interrupt.
    pub fn follow(&self, context: &mut Context, part: Range<f32>) {
        let (bar, steps) = (self.bar.clone(), Arc::clone(&self.steps));
        context.set_progress(move |done| {
            let share = part.start + done * (part.end - part.start);
            advance(&bar, &steps, (share * STEPS_PER_TASK as f32) as u64);
            if interrupt::check().is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        });
    }
}

impl Drop for TaskBar {
    fn drop(&mut self) {
        advance(&self.bar, &self.steps, STEPS_PER_TASK);
    }
}

fn advance(bar: &ProgressBar, steps: &AtomicU64, to: u64) {
    bar.inc(to.saturating_sub(steps.fetch_max(to, Relaxed)));
}

//! What happened to each file.

use std::path::{Path, PathBuf};

use serde_json::{Map, Value, json};

use crate::failure::{Failure, Outcome};
use crate::output::{self, path_json};
use crate::size::Dimensions;

#[derive(Clone)]
pub enum Status {
    Done,
    Skipped(&'static str),
    Failed(Failure),
}

/// One result, or one input that has none.
pub struct Record {
    input: PathBuf,
    pub output: PathBuf,
    pub status: Status,
    pub size: Option<Dimensions>,
    pub warnings: Vec<String>,
    pub notes: Vec<String>,
    pub details: Map<String, Value>,
}

impl Record {
    pub fn new(input: &Path, status: Status) -> Self {
        Self {
            input: input.into(),
            output: PathBuf::new(),
            status,
            size: None,
            warnings: Vec::new(),
            notes: Vec::new(),
            details: Map::new(),
        }
    }

    pub fn warn(&mut self, warning: String) {
        if !self.warnings.contains(&warning) {
            self.warnings.push(warning);
        }
    }

    pub fn lines(&self, quiet: bool) -> impl Iterator<Item = String> {
        let notes =
            self.notes.iter().filter(move |_| !quiet).map(|note| format!("{}: {note}", self.input.display()));
        let warnings =
            self.warnings.iter().map(|warning| format!("warning: {}: {warning}", self.input.display()));
        let error = match &self.status {
            Status::Failed(failure) if *failure != Failure::Interrupted => Some(format!("error: {failure}")),
            _ => None,
        };
        notes.chain(warnings).chain(error)
    }

    fn json(&self) -> Value {
        let mut entry = match &self.status {
            Status::Done => json!({ "status": "done", "output": path_json(&self.output) }),
            Status::Skipped(reason) => json!({ "status": "skipped", "reason": reason }),
            Status::Failed(failure) => json!({ "status": "failed", "error": failure.to_string() }),
        };
        entry["input"] = path_json(&self.input);
        entry["warnings"] = json!(self.warnings);
        if let (Status::Done, Some((width, height))) = (&self.status, self.size) {
            (entry["width"], entry["height"]) = (width.into(), height.into());
        }
        self.details.iter().for_each(|(key, value)| entry[key] = value.clone());
        entry
    }
}

pub fn finish(records: &[Record], as_json: bool, in_words: bool) -> Outcome {
    let done = records.iter().filter(|record| matches!(record.status, Status::Done)).count();
    let failed = records.iter().filter(|record| matches!(record.status, Status::Failed(_))).count();
    let skipped = records.len() - done - failed;
    if as_json {
        let files: Vec<_> = records.iter().map(Record::json).collect();
        output::print_json(&json!({ "done": done, "skipped": skipped, "failed": failed, "files": files }))?;
    } else if in_words {
        output::message(format!("{done} done, {skipped} skipped, {failed} failed"));
    }
    if failed == 0 { Ok(()) } else { Err(Failure::Reported) }
}

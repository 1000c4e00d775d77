//! Masks and subjects together: all that steers content-aware work, apart from the pixels.

use std::path::Path;

use crate::batch::Job;
use crate::failure::Outcome;
use crate::masks::{MaskOptions, Masks};
use crate::subjects::{SubjectOptions, Subjects};

#[derive(clap::Args)]
pub struct GuideOptions {
    #[command(flatten)]
    masks: MaskOptions,
    #[command(flatten)]
    pub subjects: SubjectOptions,
}

/// The options, with their files read.
pub struct Guides<'a> {
    masks: Masks<'a>,
    subjects: Option<Subjects<'a>>,
}

impl GuideOptions {
    pub fn are_given(&self) -> bool {
        self.masks.paths().next().is_some() || self.subjects.are_given()
    }

    pub fn paths(&self) -> impl Iterator<Item = &Path> {
        self.masks.paths().chain(self.subjects.paths())
    }

    pub fn read(&self, uses_subjects: bool) -> Outcome<Guides<'_>> {
        let subjects = uses_subjects.then(|| self.subjects.read()).transpose()?;
        Ok(Guides { masks: self.masks.read()?, subjects })
    }
}

impl Guides<'_> {
    /// Hands them to the job's context.
    pub fn set(&self, job: &mut Job) -> Outcome {
        self.masks.set(job)?;
        self.subjects.as_ref().map_or(Ok(()), |subjects| subjects.set(job))
    }
}

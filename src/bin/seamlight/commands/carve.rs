//! `carve`, `erase` and `seam-order`.

use std::path::{Path, PathBuf};

use seamlight::Context;
use seamlight::carve::{self, Axis, Direction, Report, SeamOrder};

use super::seam_options::SeamOptions;
use super::target::Target;
use crate::batch::{Batch, Job, Needs, Product};
use crate::failure::{Failure, Outcome};
use crate::output::counted;
use crate::size::{Dimensions, Missing, Size};
use crate::values::{choice, within};

#[derive(clap::Args)]
#[command(mut_arg("fit", |fit| fit.help("Carve each side that passes this box down to it, which changes the shape. Never enlarges")))]
pub struct Carve {
    #[command(flatten)]
    target: Target,
    /// Scale up by this share, from 0 to 3, before carving, so that subjects grow; try 0.2 with --size 100%
    #[arg(long, value_name = "SHARE", default_value_t = 0.0, value_parser = within(0.0..=3.0f32))]
    amplify: f32,
    /// Use the seams that `seam-order` saved, and search for none
    #[arg(long, value_name = "FILE", conflicts_with_all = ["amplify", "protect", "remove", "energy", "draft", "bias", "subject", "importance", "face_model", "straight_lines"])]
    seam_order: Option<PathBuf>,
    #[command(flatten)]
    seams: SeamOptions,
    #[command(flatten, next_help_heading = None)]
    batch: Batch,
}

fn warn_of(job: &mut Job, report: Report) {
    if report.protected_lost > 0 {
        job.warn(format!(
            "{} could not be spared",
            counted(report.protected_lost as usize, "protected pixel")
        ));
    }
    if report.marked_left > 0 {
        job.warn(format!("{} could not be removed", counted(report.marked_left as usize, "marked pixel")));
    }
}

impl Carve {
    pub fn run(self) -> Outcome {
        if let Some(path) = &self.seam_order {
            return self.run_saved(path);
        }
        let (seams, goals) = (self.seams.read(false)?, self.target.goals(None));
        self.batch.run(Needs { size_labels: goals.labels(), ..self.seams.needs() }, |job| {
            let (mut options, (width, height)) =
                (seams.prepare(job)?, goals.of(job).resolve(job.size(), Missing::Unchanged)?);
            options.amplify = self.amplify;
            let (plan, report) =
                job.analyse(|context, frames| carve::plan(context, frames, width, height, &options))?;
            warn_of(job, report);
            job.apply(&plan)
        })
    }

    fn run_saved(&self, path: &Path) -> Outcome {
        let bytes = std::fs::read(path).map_err(|error| Failure::file(path, error))?;
        let order =
            SeamOrder::from_bytes(&mut Context::new(), &bytes).map_err(|error| Failure::file(path, error))?;
        let goals = self.target.goals(None);
        self.batch.run(Needs { reads: vec![path], size_labels: goals.labels(), ..Needs::default() }, |job| {
            job.each_frame(goals.of(job).resolve(job.size(), Missing::Unchanged)?, |context, src, dst| {
                order.apply(context, src, dst)
            })
        })
    }
}

#[derive(clap::Args)]
#[command(mut_arg("remove", |remove| remove.required(true)))]
pub struct Erase {
    /// Enlarge back to the original size afterwards
    #[arg(long)]
    keep_size: bool,
    /// The side that shrinks. auto takes the one whose seams do less harm
    #[arg(long, default_value = "auto", value_parser = choice(Direction::ALL, Direction::name))]
    direction: Direction,
    #[command(flatten)]
    seams: SeamOptions,
    #[command(flatten, next_help_heading = None)]
    batch: Batch,
}

impl Erase {
    pub fn run(self) -> Outcome {
        let seams = self.seams.read(self.keep_size)?;
        self.batch.run(self.seams.needs(), |job| {
            let (mut options, size) = (seams.prepare(job)?, self.keep_size.then_some(job.size()));
            options.direction = self.direction;
            let (plan, report) =
                job.analyse(|context, frames| carve::plan_erase(context, frames, size, &options))?;
            warn_of(job, report);
            job.apply(&plan)
        })
    }
}

/// The axis and the number of seams that lead from one size to another.
pub fn seams_towards(size: Size, source: Dimensions) -> Outcome<(Axis, usize)> {
    let (width, height) = size.resolve(source, Missing::Unchanged).map_err(Failure::Failed)?;
    match (width.abs_diff(source.0), height.abs_diff(source.1)) {
        (count, 0) => Ok((Axis::Width, count)),
        (0, count) => Ok((Axis::Height, count)),
        _ => Err(Failure::Failed("a seam order changes one side only; give the size as Wx or xH".into())),
    }
}

#[derive(clap::Args)]
pub struct SaveOrder {
    /// The smallest size to serve, as Wx or xH. The order serves as much larger too
    #[arg(short, long, default_value = "50%x")]
    size: Size,
    #[command(flatten)]
    seams: SeamOptions,
    #[command(flatten, next_help_heading = None)]
    batch: Batch,
}

impl SaveOrder {
    pub fn run(self) -> Outcome {
        let seams = self.seams.read(false)?;
        self.batch.run(Needs { extension: Some("seams"), ..self.seams.needs() }, |job| {
            let (options, (axis, count)) = (seams.prepare(job)?, seams_towards(self.size, job.size())?);
            job.analyse(|context, frames| {
                SeamOrder::compute(context, frames, axis, count, &options)?.to_bytes()
            })
            .map(|bytes| Product::Bytes(bytes, job.size()))
        })
    }
}

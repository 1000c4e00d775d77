//! `show`: pictures of what the content-aware methods see.

use seamlight::carve::{self, SeamOrder};
use seamlight::retarget;

use super::carve::seams_towards;
use super::seam_options::SeamOptions;
use crate::batch::{Batch, Product};
use crate::failure::Outcome;
use crate::masks::grey_picture;
use crate::size::Size;

#[derive(Clone, Copy, clap::ValueEnum)]
enum Subject {
    /// What seams pay for each pixel
    Energy,
    /// What `retarget` and --auto-protect spare
    Importance,
    /// The seams, from red for the first to yellow for the last
    Seams,
}

#[derive(clap::Args)]
pub struct Show {
    subject: Subject,
    /// Draw the seams that lead to this size, as Wx or xH
    #[arg(short, long, default_value = "80%x")]
    size: Size,
    #[command(flatten)]
    seams: SeamOptions,
    #[command(flatten, next_help_heading = None)]
    batch: Batch,
}

impl Show {
    pub fn run(self) -> Outcome {
        let loaded = self.seams.load()?;
        self.batch.run(self.seams.needs(), |job| {
            let (options, size) = (loaded.prepare(job)?, job.size());
            if let Subject::Seams = self.subject {
                let (axis, count) = seams_towards(self.size, size)?;
                let order =
                    job.study(|context, frames| SeamOrder::compute(context, frames, axis, count, &options))?;
                return job.each_frame(size, |context, src, dst| order.draw(context, src, dst, count));
            }
            let src = job.first_frame();
            let map = grey_picture(size, |dst| match self.subject {
                Subject::Energy => carve::energy_map(job.context, src, dst, &options),
                _ => retarget::importance_map(job.context, src, dst),
            });
            map.map(Product::from)
        })
    }
}

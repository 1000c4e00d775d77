//! `show`: pictures of what the content-aware methods see.

use seamlight::carve::{self, SeamOrder};
use seamlight::files::Picture;
use seamlight::{Format, Image, retarget};

use super::carve::seams_towards;
use super::seam_options::SeamOptions;
use crate::batch::{Batch, Needs, Product};
use crate::failure::Outcome;
use crate::size::Size;

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Drawing {
    /// What seams pay for each pixel
    Energy,
    /// What `retarget` and --auto-protect spare
    Importance,
    /// The seams, from red for the first to yellow for the last
    Seams,
}

#[derive(clap::Args)]
pub struct Show {
    #[arg(value_name = "WHAT")]
    drawing: Drawing,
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
        let seams = self.seams.read(self.drawing == Drawing::Importance)?;
        self.batch.run(Needs { grey_or_rgb: true, ..self.seams.needs() }, |job| {
            let (options, size) = (seams.prepare(job)?, job.size());
            if let Drawing::Seams = self.drawing {
                let (axis, count) = seams_towards(self.size, size)?;
                let order = job
                    .analyse(|context, frames| SeamOrder::compute(context, frames, axis, count, &options))?;
                return job
                    .each_frame(size, |context, src, dst| order.draw(context, src, dst, count))
                    .map(Product::only_scaled);
            }
            let (src, mut map) = (job.first_frame(), Image::new(size.0, size.1, Format::GRAY8)?);
            match self.drawing {
                Drawing::Energy => carve::energy_map(job.context, src, map.view_mut(), &options),
                _ => retarget::importance_map(job.context, src, map.view_mut()),
            }?;
            Ok(Picture::from_image(job.context, map.view())?.into())
        })
    }
}

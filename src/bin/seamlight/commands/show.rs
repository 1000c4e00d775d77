//! `show`: pictures of what the content-aware methods see.

use std::ops::Range;

use seamlight::carve::{self, SeamOrder};
use seamlight::files::Picture;
use seamlight::importance::{Subject, find_subjects};
use seamlight::resample::Rect;
use seamlight::retarget::{self, RetargetOptions};
use seamlight::{Format, Image};

use super::carve::seams_towards;
use super::seam_options::SeamOptions;
use crate::batch::{Batch, Job, Needs, Product};
use crate::failure::{Failure, Outcome};
use crate::size::{Missing, Size};

const SUBJECT_COLOR: [u8; 3] = [0, 220, 0];
const CROP_COLOR: [u8; 3] = [255, 40, 40];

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
    /// Draw the seams that lead to this size, as Wx or xH; or the crop that does
    #[arg(short, long, default_value = "80%x")]
    size: Size,
    /// On the importance, outline the subjects in green, and in red what `retarget` keeps for --size
    #[arg(long)]
    outlines: bool,
    #[command(flatten)]
    seams: SeamOptions,
    #[command(flatten, next_help_heading = None)]
    batch: Batch,
}

impl Show {
    pub fn run(self) -> Outcome {
        if self.outlines && self.drawing != Drawing::Importance {
            return Err(Failure::Usage("--outlines are drawn only by `show importance`".into()));
        }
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
            if self.outlines {
                map = with_outlines(job, &map, self.size)?;
            }
            Ok(Picture::from_image(job.context, map.view())?.into())
        })
    }
}

fn with_outlines(job: &mut Job, map: &Image, target: Size) -> Outcome<Image> {
    let (width, height) = target.resolve(job.size(), Missing::Unchanged).map_err(Failure::Failed)?;
    let subjects = job.analyse(find_subjects)?;
    let (_, mix) = job
        .analyse(|context, frames| retarget::plan(context, frames, width, height, &RetargetOptions::new()))?;
    let mut drawing = Image::new(map.width(), map.height(), Format::RGB8)?;
    seamlight::convert(job.context, map.view(), drawing.view_mut())?;
    for Subject { x, y, width, height, .. } in subjects {
        outline(&mut drawing, Rect { x, y, width, height }, SUBJECT_COLOR);
    }
    outline(&mut drawing, mix.crop, CROP_COLOR);
    Ok(drawing)
}

/// Draws along the inside of the rectangle's edges.
fn outline(drawing: &mut Image, rect: Rect, color: [u8; 3]) {
    let (width, height) = (drawing.width(), drawing.height());
    let thickness = width.max(height).div_ceil(400);
    let pixels =
        |start: f64, length: f64, side: usize| start as usize..((start + length).ceil() as usize).min(side);
    let (columns, rows) = (pixels(rect.x, rect.width, width), pixels(rect.y, rect.height, height));
    let is_edge = |at: usize, span: &Range<usize>| at < span.start + thickness || at + thickness >= span.end;
    let all = drawing.as_bytes_mut().as_chunks_mut().0;
    for y in rows.clone() {
        columns
            .clone()
            .filter(|&x| is_edge(x, &columns) || is_edge(y, &rows))
            .for_each(|x| all[y * width + x] = color);
    }
}

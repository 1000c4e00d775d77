//! `affine`.

use seamlight::resample::{self, AffineOptions};

use super::canvas;
use super::scale::Filtering;
use crate::batch::{Batch, Needs};
use crate::failure::{Failure, Outcome};
use crate::size::{Dimensions, Missing, Size};
use crate::values::{numbers, within};

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Flip {
    Horizontal,
    Vertical,
}

#[derive(clap::Args)]
pub struct Affine {
    /// Mirror the image, before all else
    #[arg(long)]
    flip: Option<Flip>,
    /// Then scale by this factor
    #[arg(long, value_name = "FACTOR", default_value_t = 1.0, value_parser = within(1e-6..=1e6))]
    scale: f64,
    /// Then move each row right by this share of its distance from the top
    #[arg(long, value_name = "SHARE", default_value_t = 0.0, allow_negative_numbers = true, value_parser = within(-1e3..=1e3))]
    shear: f64,
    /// Then turn clockwise
    #[arg(long, value_name = "DEGREES", default_value_t = 0.0, allow_negative_numbers = true, value_parser = within(-3600.0..=3600.0))]
    rotate: f64,
    /// Instead, take the point (x, y) to (Ax + By + C, Dx + Ey + F)
    #[arg(long, value_name = "A,B,C,D,E,F", allow_hyphen_values = true, value_parser = numbers::<6>, conflicts_with_all = ["flip", "scale", "shear", "rotate"])]
    matrix: Option<[f64; 6]>,
    /// The canvas, as WxH, Wx, xH, N% or W:H of the source [default: all of the result, or with --matrix the source's]
    #[arg(short, long)]
    size: Option<Size>,
    /// The colour around the result [default: transparent, or --background for images without alpha]
    #[arg(long, value_name = "COLOR", value_parser = crate::values::color)]
    fill: Option<[u8; 3]>,
    #[command(flatten)]
    filtering: Filtering,
    #[command(flatten)]
    batch: Batch,
}

impl Affine {
    /// The matrix, and the canvas. Unless the matrix is given, the result lies in the canvas's middle.
    fn placement(&self, source: Dimensions) -> Outcome<([f64; 6], Dimensions)> {
        let canvas = self
            .size
            .map(|size| size.resolve(source, Missing::Unchanged))
            .transpose()
            .map_err(Failure::Failed)?;
        if let Some(matrix) = self.matrix {
            return Ok((matrix, canvas.unwrap_or(source)));
        }
        // Quarter turns must be exact, so that they only move pixels.
        let snapped = |value: f64| if (value - value.round()).abs() < 1e-12 { value.round() } else { value };
        let (sine, cosine) =
            (snapped(libm::sin(self.rotate.to_radians())), snapped(libm::cos(self.rotate.to_radians())));
        let [x, y] = [Flip::Horizontal, Flip::Vertical]
            .map(|flip| if self.flip == Some(flip) { -self.scale } else { self.scale });
        let [a, b, d, e] =
            [cosine * x, (cosine * self.shear - sine) * y, sine * x, (sine * self.shear + cosine) * y];
        let (width, height) = (source.0 as f64, source.1 as f64);
        let extent = |along_x: f64, along_y: f64| {
            ((along_x.abs() * width + along_y.abs() * height - 1e-6).ceil() as usize).max(1)
        };
        let canvas = canvas.unwrap_or((extent(a, b), extent(d, e)));
        let offset = |side: usize, along_x: f64, along_y: f64| {
            (side as f64 - along_x * width - along_y * height) / 2.0
        };
        Ok(([a, b, offset(canvas.0, a, b), d, e, offset(canvas.1, d, e)], canvas))
    }

    pub fn run(self) -> Outcome {
        self.batch.run(Needs::default(), |job| {
            let size;
            let mut options = AffineOptions::default();
            (options.matrix, size) = self.placement(job.size())?;
            Filtering { filter: options.filter, stored_values: options.stored_values } = self.filtering;
            let color = self.fill.or(self.batch.background).unwrap_or(canvas::WHITE);
            let is_seen = self.fill.is_some() || !job.source.frames()[0].format().has_alpha();
            let result = canvas::blank(job, size, is_seen.then_some(color))?;
            for (fill, value) in options.fill.iter_mut().zip(result.stored_color(color)?) {
                *fill = value;
            }
            options.fill_alpha = f32::from(self.fill.is_some());
            job.draw_on(result, |context, src, dst| resample::affine(context, src, dst, &options))
        })
    }
}

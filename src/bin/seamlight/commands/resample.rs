//! `downscale`, `resize` and `affine`.

use seamlight::resample::{self, AffineOptions, DownscaleOptions, Filter, Rect, ResizeOptions};

use super::Target;
use crate::batch::{Batch, Needs};
use crate::failure::{Failure, Outcome};
use crate::size::{Dimensions, Missing, Size};
use crate::values::{choice, numbers, within};

#[derive(clap::Args)]
struct Finish {
    /// From -8 to 8: 0 is off, and negative values soften
    #[arg(long, value_name = "S", default_value_t = 0.0, allow_negative_numbers = true, value_parser = within(-8.0..=8.0f32))]
    sharpness: f32,
    /// Sharpen luminance only, which leaves hues as they are
    #[arg(long)]
    sharpen_luminance: bool,
    /// Stretch the result to the darkest and the lightest value of the source
    #[arg(long)]
    level_contrast: bool,
}

#[derive(clap::Args)]
pub struct Downscale {
    #[command(flatten)]
    target: Target,
    #[command(flatten)]
    finish: Finish,
    #[command(flatten)]
    batch: Batch,
}

impl Downscale {
    pub fn run(self) -> Outcome {
        let mut options = DownscaleOptions::default();
        Finish {
            sharpness: options.sharpness,
            sharpen_luminance: options.sharpen_luminance,
            level_contrast: options.level_contrast,
        } = self.finish;
        self.batch.run(Needs::default(), |job| {
            let size = self.target.resolve(job.size(), Missing::Proportional)?;
            job.each_frame(size, |context, src, dst| resample::downscale(context, src, dst, &options))
        })
    }
}

#[derive(clap::Args)]
struct Filtering {
    /// The method
    #[arg(long, default_value = "lanczos3", value_parser = choice(Filter::ALL, Filter::name))]
    filter: Filter,
    /// Average the stored values in place of linear light
    #[arg(long)]
    stored_values: bool,
}

#[derive(clap::Args)]
pub struct Resize {
    #[command(flatten)]
    target: Target,
    #[command(flatten)]
    filtering: Filtering,
    /// Keep the filter's own window (2x2 for bilinear, 4x4 for bicubic) when reducing, which aliases
    #[arg(long)]
    fixed_window: bool,
    /// Hold each result between the nearest source values, which removes halos
    #[arg(long)]
    anti_ringing: bool,
    /// Resize only this rectangle, whose edges may lie between pixels
    #[arg(long, value_name = "X,Y,W,H", value_parser = numbers::<4>)]
    source: Option<[f64; 4]>,
    #[command(flatten)]
    finish: Finish,
    #[command(flatten)]
    batch: Batch,
}

impl Resize {
    pub fn run(self) -> Outcome {
        let mut options = ResizeOptions::default();
        Finish {
            sharpness: options.sharpness,
            sharpen_luminance: options.sharpen_luminance,
            level_contrast: options.level_contrast,
        } = self.finish;
        Filtering { filter: options.filter, stored_values: options.stored_values } = self.filtering;
        (options.fixed_window, options.anti_ringing) = (self.fixed_window, self.anti_ringing);
        options.source = self.source.map(|[x, y, width, height]| Rect { x, y, width, height });
        self.batch.run(Needs::default(), |job| {
            let whole = |side: f64| (side.round() as usize).max(1);
            let source = options.source.map_or(job.size(), |rect| (whole(rect.width), whole(rect.height)));
            let size = self.target.resolve(source, Missing::Proportional)?;
            job.each_frame(size, |context, src, dst| resample::resize(context, src, dst, &options))
        })
    }
}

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
    /// The canvas, as WxH, Wx, xH or N% of the source [default: all of the result, or with --matrix the source's]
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
            let canvas;
            let mut options = AffineOptions::default();
            (options.matrix, canvas) = self.placement(job.size())?;
            Filtering { filter: options.filter, stored_values: options.stored_values } = self.filtering;
            let [red, green, blue] =
                self.fill.unwrap_or(self.batch.background).map(|level| f32::from(level) / 255.0);
            let is_grey = job.source.frames()[0].format().layout.color_channels() == 1;
            options.fill = if is_grey {
                [0.299 * red + 0.587 * green + 0.114 * blue; 4]
            } else {
                [red, green, blue, 0.0]
            };
            options.fill_alpha = f32::from(self.fill.is_some());
            job.each_frame(canvas, |context, src, dst| resample::affine(context, src, dst, &options))
        })
    }
}

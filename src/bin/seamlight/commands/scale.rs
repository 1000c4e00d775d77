//! `downscale` and `resize`.

use seamlight::resample::{self, DownscaleOptions, Filter, Rect, ResizeOptions};

use super::guides::GuideOptions;
use super::target::{Boxes, Scaling, Target};
use crate::batch::{Batch, Needs, Reduction};
use crate::failure::{Failure, Outcome};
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

/// The options that both commands end with.
#[derive(clap::Args)]
struct Shared {
    #[command(flatten)]
    finish: Finish,
    #[command(flatten)]
    guides: GuideOptions,
    #[command(flatten, next_help_heading = None)]
    batch: Batch,
}

impl Shared {
    /// `options` must do all that `scaling` does, as a file may be reduced by them alone while it is read. Sizes
    /// refer to their part of the source, if they have one.
    fn run(&self, target: &Target, boxes: &Boxes, options: ResizeOptions, scaling: Scaling) -> Outcome {
        if self.guides.are_given() && !boxes.has_cover() {
            return Err(Failure::Usage(
                "masks and subjects steer only --cover here; use retarget or carve to change the shape around them".into(),
            ));
        }
        let (goals, guides) = (target.goals(Some(boxes)), self.guides.read(boxes.has_cover())?);
        let whole = |side: f64| (side.round() as usize).max(1);
        let part = options.source.map(|rect| (whole(rect.width), whole(rect.height)));
        let sizes = |source| goals.reductions(source);
        let needs = Needs {
            reads: self.guides.paths().collect(),
            size_labels: goals.labels(),
            reduction: part.is_none().then_some(Reduction { options, sizes: &sizes }),
            ..Needs::default()
        };
        self.batch.run(needs, |job| {
            guides.set(job)?;
            scaling.make(job, goals.of(job), part)
        })
    }
}

#[derive(clap::Args)]
#[command(mut_arg("pad", |pad| pad.help(
    "Reduce to fit inside this box, and fill the rest of it with --background. A shape such as 1:1 only pads"
)))]
pub struct Downscale {
    #[command(flatten)]
    target: Target,
    #[command(flatten)]
    boxes: Boxes,
    #[command(flatten)]
    shared: Shared,
}

impl Downscale {
    pub fn run(self) -> Outcome {
        let mut options = DownscaleOptions::default();
        Finish {
            sharpness: options.sharpness,
            sharpen_luminance: options.sharpen_luminance,
            level_contrast: options.level_contrast,
        } = self.shared.finish;
        let scaling = Scaling {
            scale: &|context, src, dst| resample::downscale(context, src, dst, &options),
            enlarges: false,
            background: self.shared.batch.background,
        };
        let mut as_resize = ResizeOptions::new().filter(Filter::Area);
        Finish {
            sharpness: as_resize.sharpness,
            sharpen_luminance: as_resize.sharpen_luminance,
            level_contrast: as_resize.level_contrast,
        } = self.shared.finish;
        self.shared.run(&self.target, &self.boxes, as_resize, scaling)
    }
}

#[derive(clap::Args)]
pub struct Filtering {
    /// The method. auto is Lanczos3, without halos where it enlarges
    #[arg(long, default_value = "auto", value_parser = choice(Filter::ALL, Filter::name))]
    pub filter: Filter,
    /// Average the stored values in place of linear light
    #[arg(long)]
    pub stored_values: bool,
}

#[derive(clap::Args)]
pub struct Resize {
    #[command(flatten)]
    target: Target,
    #[command(flatten)]
    boxes: Boxes,
    #[command(flatten)]
    filtering: Filtering,
    /// Keep the filter's own window (2x2 for bilinear, 4x4 for bicubic) when reducing, which aliases
    #[arg(long)]
    fixed_window: bool,
    /// Hold each result between the nearest source values, which removes halos
    #[arg(long)]
    anti_ringing: bool,
    /// Resize only this rectangle, whose edges may lie between pixels
    #[arg(long, value_name = "X,Y,W,H", value_parser = numbers::<4>, conflicts_with = "cover")]
    source: Option<[f64; 4]>,
    #[command(flatten)]
    shared: Shared,
}

impl Resize {
    pub fn run(self) -> Outcome {
        let mut options = ResizeOptions::default();
        Finish {
            sharpness: options.sharpness,
            sharpen_luminance: options.sharpen_luminance,
            level_contrast: options.level_contrast,
        } = self.shared.finish;
        Filtering { filter: options.filter, stored_values: options.stored_values } = self.filtering;
        (options.fixed_window, options.anti_ringing) = (self.fixed_window, self.anti_ringing);
        options.source = self.source.map(|[x, y, width, height]| Rect { x, y, width, height });
        let scaling = Scaling {
            scale: &|context, src, dst| resample::resize(context, src, dst, &options),
            enlarges: true,
            background: self.shared.batch.background,
        };
        self.shared.run(&self.target, &self.boxes, options, scaling)
    }
}

//! `downscale` and `resize`.

use seamlight::resample::{self, DownscaleOptions, Edge, Filter, Rect, ResizeOptions};
use seamlight::{Alpha, Context, ImageView, ImageViewMut};

use super::guides::GuideOptions;
use super::target::{Boxes, Scaling, Target};
use crate::batch::{Batch, Needs, Reduction};
use crate::failure::{Failure, Outcome};
use crate::values::{choice, edges, numbers, within};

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
    /// What lies past the edges: clamp, wrap, reflect, zero, or cut for nothing. Two, as in wrap,clamp, are for
    /// across and down
    #[arg(long, value_name = "KIND", default_value = "cut", value_parser = edges, conflicts_with = "cover")]
    edges: [Edge; 2],
    /// What alpha means
    #[arg(long, value_enum, default_value_t)]
    alpha: AlphaRole,
    /// Scale alpha so that the same share of pixels reaches this threshold, such as 0.5, as in the source
    #[arg(long, value_name = "T", value_parser = within(0.0..=1.0f32))]
    alpha_coverage: Option<f32>,
}

#[derive(Clone, Copy, Default, PartialEq, clap::ValueEnum)]
enum AlphaRole {
    /// Colours count as much as they show
    #[default]
    Opacity,
    /// Alpha is data: it is resized on its own, and the colour under it is kept
    Independent,
}

impl Finish {
    fn resize_options(&self, filter: Filter) -> ResizeOptions {
        let options = ResizeOptions::new()
            .filter(filter)
            .sharpness(self.sharpness)
            .sharpen_luminance(self.sharpen_luminance);
        options
            .level_contrast(self.level_contrast)
            .edges(self.edges)
            .alpha_coverage(self.alpha_coverage.unwrap_or(0.0))
    }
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
        let (sizes, is_independent) =
            (|source| goals.reductions(source), self.finish.alpha == AlphaRole::Independent);
        let ignoring_alpha = |context: &mut Context, src: ImageView, dst: ImageViewMut| {
            (scaling.scale)(context, src.with_alpha(Alpha::Ignored), dst.with_alpha(Alpha::Ignored))
        };
        let independent = Scaling { scale: &ignoring_alpha, ..scaling };
        let needs = Needs {
            reads: self.guides.paths().collect(),
            size_labels: goals.labels(),
            reduction: (part.is_none() && !is_independent).then_some(Reduction { options, sizes: &sizes }),
            ..Needs::default()
        };
        self.batch.run(needs, |job| {
            guides.set(job)?;
            // Holes in measurements pass through as an alpha of their own, which must count.
            let has_alpha = job.source.frames()[0].format().has_alpha();
            if is_independent && has_alpha { &independent } else { &scaling }.make(job, goals.of(job), part)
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
        let all = self.shared.finish.resize_options(Filter::Area);
        let options =
            DownscaleOptions::new().sharpness(all.sharpness).sharpen_luminance(all.sharpen_luminance);
        let options =
            options.level_contrast(all.level_contrast).edges(all.edges).alpha_coverage(all.alpha_coverage);
        let scaling = Scaling {
            scale: &|context, src, dst| resample::downscale(context, src, dst, &options),
            enlarges: false,
            background: self.shared.batch.background,
        };
        self.shared.run(&self.target, &self.boxes, all, scaling)
    }
}

#[derive(clap::Args)]
pub struct Filtering {
    /// The method. auto is Lanczos3, without halos where it enlarges or around light past white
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
    /// Clamp each result between the nearest source values, which removes halos
    #[arg(long)]
    anti_ringing: bool,
    /// Resize only this rectangle, whose edges may lie between pixels. With --edges it may pass the image
    #[arg(long, value_name = "X,Y,W,H", allow_hyphen_values = true, value_parser = numbers::<4>, conflicts_with = "cover")]
    source: Option<[f64; 4]>,
    #[command(flatten)]
    shared: Shared,
}

impl Resize {
    pub fn run(self) -> Outcome {
        let mut options = self.shared.finish.resize_options(self.filtering.filter);
        options.stored_values = self.filtering.stored_values;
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

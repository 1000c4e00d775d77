//! `--size`, `--fit`, `--cover` and `--pad`: the sizes that a command makes of each input.

use seamlight::resample::Rect;
use seamlight::retarget::{self, Method, Mix, RetargetOptions};
use seamlight::{Context, ImageView, ImageViewMut};
use serde_json::json;

use super::canvas;
use crate::batch::{Job, Product};
use crate::failure::{Failure, Outcome};
use crate::output::counted;
use crate::size::{Dimensions, Missing, Size, scaled_into};

#[derive(clap::Args)]
#[group(id = "target", required = true, multiple = true)]
pub struct Target {
    /// WxH, Wx, xH, N%, or W:H for the largest such shape inside the source. A missing side keeps the proportions
    /// when scaling, and else stays as it is. Several sizes, between commas, give a result each
    #[arg(short, long, value_delimiter = ',')]
    size: Vec<Size>,
    /// The largest size inside this box, never enlarging
    #[arg(long, value_name = "WxH", value_delimiter = ',')]
    fit: Vec<Size>,
}

/// The targets of commands that scale. They take the place of `--size` and `--fit`, or add to them.
#[derive(clap::Args)]
pub struct Boxes {
    /// Fill this box, cropping around what matters. A shape such as 16:9 only crops
    #[arg(long, value_name = "WxH", value_delimiter = ',', group = "target")]
    cover: Vec<Size>,
    /// Scale to fit inside this box, and fill the rest of it with --background. A shape such as 1:1 only pads
    #[arg(long, value_name = "WxH", value_delimiter = ',', group = "target")]
    pad: Vec<Size>,
}

impl Boxes {
    pub fn has_cover(&self) -> bool {
        !self.cover.is_empty()
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Size,
    Fit,
    Cover,
    Pad,
}

/// One size that was asked for.
#[derive(Clone, Copy, PartialEq)]
pub struct Goal {
    pub kind: Kind,
    size: Size,
}

pub struct Goals(Vec<Goal>);

impl Target {
    pub fn goals(&self, boxes: Option<&Boxes>) -> Goals {
        let (cover, pad) = boxes.map_or((&[][..], &[][..]), |boxes| (&boxes.cover[..], &boxes.pad[..]));
        let lists = [
            (Kind::Size, &self.size[..]),
            (Kind::Fit, &self.fit[..]),
            (Kind::Cover, cover),
            (Kind::Pad, pad),
        ];
        let mut goals = Vec::new();
        for goal in
            lists.into_iter().flat_map(|(kind, sizes)| sizes.iter().map(move |&size| Goal { kind, size }))
        {
            if !goals.contains(&goal) {
                goals.push(goal);
            }
        }
        Goals(goals)
    }
}

impl Goals {
    /// What `{size}` stands for. A size that two options share gets the option's name in front.
    pub fn labels(&self) -> Vec<String> {
        let label = |goal: &Goal| {
            let is_shared = self.0.iter().any(|other| other.size == goal.size && other.kind != goal.kind);
            let prefix = if is_shared { ["size-", "fit-", "cover-", "pad-"][goal.kind as usize] } else { "" };
            format!("{prefix}{}", goal.size.label())
        };
        self.0.iter().map(label).collect()
    }

    /// The sizes, if each is all of `source` made no larger.
    pub fn reductions(&self, source: Dimensions) -> Option<Vec<Dimensions>> {
        let reduction = |goal: &Goal| {
            let size = goal.resolve(source, Missing::Proportional).ok()?;
            (matches!(goal.kind, Kind::Size | Kind::Fit) && size.0 <= source.0 && size.1 <= source.1)
                .then_some(size)
        };
        self.0.iter().map(reduction).collect()
    }

    pub fn of(&self, job: &Job) -> Goal {
        self.0[job.size_index]
    }
}

impl Goal {
    /// The result's size.
    pub fn resolve(self, source: Dimensions, missing: Missing) -> Outcome<Dimensions> {
        match self.kind {
            Kind::Size | Kind::Cover => self.size.resolve(source, missing),
            Kind::Fit => Ok(self.size.fit(source, missing)),
            Kind::Pad => self.size.canvas(source, missing),
        }
        .map_err(Failure::Failed)
    }
}

/// How a command that scales meets a goal.
pub struct Scaling<'a> {
    /// Brings all of an image to the size of another.
    pub scale: &'a (dyn Fn(&mut Context, ImageView, ImageViewMut) -> seamlight::Result<()> + Sync),
    /// Whether `--pad` enlarges a small source to its box.
    pub enlarges: bool,
    pub background: Option<[u8; 3]>,
}

impl Scaling<'_> {
    /// `part` is the size of what `scale` takes from the source, if that is not all of it.
    pub fn make(&self, job: &mut Job, goal: Goal, part: Option<Dimensions>) -> Outcome<Product> {
        let source = part.unwrap_or(job.size());
        let size = goal.resolve(source, Missing::Proportional)?;
        match goal.kind {
            Kind::Size | Kind::Fit if part.is_some() => job.each_frame(size, self.scale),
            Kind::Size | Kind::Fit => job.each_frame(size, self.scale).map(Product::only_scaled),
            Kind::Cover => {
                let [x, y, width, height] = best_crop(job, size)?;
                job.each_frame(size, |context, src, dst| {
                    (self.scale)(context, src.crop(x, y, width, height)?, dst)
                })
            }
            Kind::Pad => self.pad(job, source, size),
        }
    }

    /// Scales a `source` of this size to fit a canvas of `size`.
    pub fn pad(&self, job: &mut Job, source: Dimensions, size: Dimensions) -> Outcome<Product> {
        let fitted = scaled_into(source, size);
        let is_larger = fitted.0 > source.0 || fitted.1 > source.1;
        let (width, height) = if is_larger && !self.enlarges { source } else { fitted };
        let (x, y) = ((size.0 - width) / 2, (size.1 - height) / 2);
        let result = canvas::filled(job, size, self.background)?;
        job.draw_on(result, |context, src, dst| (self.scale)(context, src, dst.crop(x, y, width, height)?))
    }
}

/// X, Y, width and height of the part with `shape`'s proportions that holds the most of what matters. It lies on
/// whole pixels, so that a crop which needs no scaling stays sharp.
fn best_crop(job: &mut Job, shape: Dimensions) -> Outcome<[usize; 4]> {
    let mut options = RetargetOptions::default();
    options.method = Method::Crop;
    let (_, mix) =
        job.analyse(|context, frames| retarget::plan(context, frames, shape.0, shape.1, &options))?;
    let (source, Rect { x, y, width, height }) = (job.size(), mix.crop);
    let span = |start: f64, length: f64, side: usize| {
        let length = (length.round() as usize).clamp(1, side);
        ((start.round() as usize).min(side - length), length)
    };
    let ((x, width), (y, height)) = (span(x, width, source.0), span(y, height, source.1));
    job.note(
        format!("used {width}x{height} at {x},{y}"),
        "crop",
        json!({ "x": x, "y": y, "width": width, "height": height }),
    );
    warn_of_harm(job, &mix);
    Ok([x, y, width, height])
}

pub fn warn_of_harm(job: &mut Job, mix: &Mix) {
    if mix.protected_lost > 0 {
        job.warn(format!(
            "{} did not fit in the crop",
            counted(mix.protected_lost as usize, "protected pixel")
        ));
    }
    if mix.marked_left > 0 {
        job.warn(format!("{} could not be removed", counted(mix.marked_left as usize, "marked pixel")));
    }
    for (count, harm) in [(mix.subjects_cut, "cut"), (mix.subjects_harmed - mix.subjects_cut, "distorted")] {
        if count > 0 {
            job.warn(format!("{count} of {} had to be {harm}", counted(mix.subjects, "subject")));
        }
    }
}

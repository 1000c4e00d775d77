//! `retarget`.

use seamlight::resample::{self, Filter, ResizeOptions};
use seamlight::retarget::{self, Method, Mix, RetargetOptions};
use serde_json::json;

use super::guides::GuideOptions;
use super::target::{Boxes, Kind, Scaling, Target, warn_of_cropped};
use crate::batch::{Batch, Job, Needs};
use crate::failure::Outcome;
use crate::size::Missing;
use crate::values::{choice, within};

#[derive(clap::Args)]
#[command(mut_arg("fit", |fit| fit.help(
    "Take this box's shape, and not the source's as with downscale and resize: each side that passes the box is cut to it. Never enlarges"
)))]
pub struct Retarget {
    #[command(flatten)]
    target: Target,
    #[command(flatten)]
    boxes: Boxes,
    /// auto crops what can go and warps the rest, keeping subjects and lines in shape; crop and warp do only that
    #[arg(long, default_value = "auto", value_parser = choice(Method::ALL, Method::name))]
    method: Method,
    /// How much of the change is content-aware, from 0 to 1; ordinary scaling does the rest
    #[arg(long, default_value_t = 1.0, value_parser = within(0.0..=1.0f32))]
    amount: f32,
    #[command(flatten)]
    guides: GuideOptions,
    #[command(flatten, next_help_heading = None)]
    batch: Batch,
}

impl Retarget {
    pub fn run(self) -> Outcome {
        let (goals, guides) = (self.target.goals(Some(&self.boxes)), self.guides.read(true)?);
        let (mut options, mut resizing) = (RetargetOptions::default(), ResizeOptions::default());
        (options.method, options.amount, resizing.filter) = (self.method, self.amount, Filter::Auto);
        let scaling = Scaling {
            scale: &|context, src, dst| resample::resize(context, src, dst, &resizing),
            enlarges: true,
            background: self.batch.background,
        };
        let needs =
            Needs { reads: self.guides.paths().collect(), size_labels: goals.labels(), ..Needs::default() };
        self.batch.run(needs, |job| {
            guides.set(job)?;
            let goal = goals.of(job);
            if matches!(goal.kind, Kind::Cover | Kind::Pad) {
                return scaling.make(job, goal, None);
            }
            let (width, height) = goal.resolve(job.size(), Missing::Unchanged)?;
            let (plan, mix) =
                job.analyse(|context, frames| retarget::plan(context, frames, width, height, &options))?;
            report(job, mix);
            job.apply(&plan)
        })
    }
}

fn report(job: &mut Job, Mix { scale, crop, cropped, carved, warped, stretched, protected_lost, .. }: Mix) {
    let mut words = format!(
        "used {:.0}x{:.0} at {:.0},{:.0}; scaled to {:.0}%",
        crop.width,
        crop.height,
        crop.x,
        crop.y,
        100.0 * scale
    );
    for (name, share) in
        [("cropped", cropped), ("carved", carved), ("warped", warped), ("stretched", stretched)]
    {
        if share >= 0.005 {
            words += &format!(", {name} {:.0}%", 100.0 * share);
        }
    }
    let crop = json!({ "x": crop.x, "y": crop.y, "width": crop.width, "height": crop.height });
    job.note(words, "mix", json!({ "scale": scale, "crop": crop, "cropped": cropped, "carved": carved, "warped": warped, "stretched": stretched }));
    warn_of_cropped(job, protected_lost);
}

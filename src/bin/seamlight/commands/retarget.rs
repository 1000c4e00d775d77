//! `retarget`.

use seamlight::resample::{self, Filter, ResizeOptions};
use seamlight::retarget::{self, Method, Mix, RetargetOptions};
use serde_json::json;

use super::guides::GuideOptions;
use super::target::{Boxes, Kind, Scaling, Target, warn_of_harm};
use crate::batch::{Batch, Job, Needs};
use crate::failure::Outcome;
use crate::size::Missing;
use crate::values::{choice, numbers, within};

#[derive(clap::Args)]
#[command(mut_arg("fit", |fit| fit.help(
    "Take this box's shape, and not the source's as with downscale and resize: each side that passes the box is cut to it. Never enlarges"
)))]
pub struct Retarget {
    #[command(flatten)]
    target: Target,
    #[command(flatten)]
    boxes: Boxes,
    /// auto takes the mildest crop or warp that keeps subjects and lines in shape; crop and warp do only that
    #[arg(long, default_value = "auto", value_parser = choice(Method::ALL, Method::name))]
    method: Method,
    /// How much of the change is content-aware, from 0 to 1; ordinary scaling does the rest
    #[arg(long, default_value_t = 1.0, value_parser = within(0.0..=1.0f32))]
    amount: f32,
    /// The largest share of the picture that may be cropped off, from 0 to 1
    #[arg(long, value_name = "SHARE", default_value_t = 1.0, value_parser = within(0.0..=1.0f32))]
    max_crop: f32,
    /// Crop around this point, given as shares of the sides: 0.5,0 keeps the top
    #[arg(long, value_name = "X,Y", value_parser = focus)]
    focus: Option<(f32, f32)>,
    /// Pad a picture to the size instead, if a subject would be cut or distorted, or protected pixels lost
    #[arg(long)]
    or_pad: bool,
    #[command(flatten)]
    guides: GuideOptions,
    #[command(flatten, next_help_heading = None)]
    batch: Batch,
}

fn focus(text: &str) -> Result<(f32, f32), String> {
    match numbers(text)? {
        [x @ 0.0..=1.0, y @ 0.0..=1.0] => Ok((x as f32, y as f32)),
        _ => Err("expected two numbers from 0 to 1".into()),
    }
}

impl Retarget {
    pub fn run(self) -> Outcome {
        let (goals, guides) = (self.target.goals(Some(&self.boxes)), self.guides.read(true)?);
        let (mut options, mut resizing) = (RetargetOptions::default(), ResizeOptions::default());
        (options.method, options.amount, resizing.filter) = (self.method, self.amount, Filter::Auto);
        (options.max_crop, options.focus) = (self.max_crop, self.focus);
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
            if self.or_pad && (mix.subjects_harmed > 0 || mix.protected_lost > 0) {
                report_padding(job, &mix)?;
                return scaling.pad(job, job.size(), (width, height));
            }
            report(job, &mix);
            job.apply(&plan)
        })
    }
}

fn report_padding(job: &mut Job, rejected: &Mix) -> Outcome {
    let cause = if rejected.subjects_harmed > 0 { "a subject" } else { "what is protected" };
    job.note(
        format!("padded, to spare {cause}"),
        "mix",
        json!({ "step": "pad", "subjects": rejected.subjects }),
    );
    // Padding keeps all marked pixels, as a plan that changes nothing does.
    let (width, height) = job.size();
    let (_, unchanged) = job
        .analyse(|context, frames| retarget::plan(context, frames, width, height, &RetargetOptions::new()))?;
    warn_of_harm(job, &unchanged);
    Ok(())
}

fn report(job: &mut Job, mix: &Mix) {
    let Mix { scale, crop, cropped, carved, warped, stretched, step, .. } = *mix;
    let mut words = format!(
        "{}: used {:.0}x{:.0} at {:.0},{:.0}; scaled to {:.0}%",
        step.name(),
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
    let details = json!({
        "scale": scale,
        "crop": { "x": crop.x, "y": crop.y, "width": crop.width, "height": crop.height },
        "cropped": cropped,
        "carved": carved,
        "warped": warped,
        "stretched": stretched,
        "step": step.name(),
        "subjects": mix.subjects,
        "subjects_cut": mix.subjects_cut,
        "subjects_harmed": mix.subjects_harmed,
        "protected_lost": mix.protected_lost,
        "marked_left": mix.marked_left,
    });
    job.note(words, "mix", details);
    warn_of_harm(job, mix);
}

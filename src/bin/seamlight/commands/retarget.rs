//! `retarget`.

use seamlight::retarget::{self, Method, Mix, RetargetOptions};
use serde_json::json;

use super::Target;
use crate::batch::{Batch, Job, Needs};
use crate::failure::Outcome;
use crate::masks::MaskFiles;
use crate::output::counted;
use crate::size::Missing;
use crate::values::{choice, within};

#[derive(clap::Args)]
pub struct Retarget {
    #[command(flatten)]
    target: Target,
    /// auto crops dead margins, carves cheap seams and warps the rest; crop and warp do only that
    #[arg(long, default_value = "auto", value_parser = choice(Method::ALL, Method::name))]
    method: Method,
    /// How much of the change is content-aware, from 0 to 1; ordinary scaling does the rest
    #[arg(long, default_value_t = 1.0, value_parser = within(0.0..=1.0f32))]
    amount: f32,
    #[command(flatten)]
    masks: MaskFiles,
    #[command(flatten, next_help_heading = None)]
    batch: Batch,
}

impl Retarget {
    pub fn run(self) -> Outcome {
        let (masks, mut options) = (self.masks.read()?, RetargetOptions::default());
        (options.method, options.amount) = (self.method, self.amount);
        self.batch.run(Needs { reads: self.masks.paths().collect(), ..Needs::default() }, |job| {
            let source = job.size();
            masks.set(job.context, source)?;
            let (width, height) = self.target.resolve(source, Missing::Unchanged)?;
            let (plan, mix) =
                job.study(|context, frames| retarget::plan(context, frames, width, height, &options))?;
            tell(job, mix);
            job.apply(&plan)
        })
    }
}

fn tell(job: &mut Job, Mix { scale, crop, cropped, carved, warped, stretched, protected_lost, .. }: Mix) {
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
    if protected_lost > 0 {
        job.warn(format!("{} did not fit in the crop", counted(protected_lost as usize, "protected pixel")));
    }
}

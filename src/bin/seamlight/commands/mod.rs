//! The commands that turn one image into another.

pub mod carve;
pub mod pixel_art;
pub mod resample;
pub mod retarget;
pub mod show;
pub mod step;

mod seam_options;

use crate::failure::{Failure, Outcome};
use crate::size::{Dimensions, Missing, Size};

#[derive(clap::Args)]
#[group(required = true, multiple = false)]
pub struct Target {
    /// WxH, Wx, xH or N%. A missing side keeps the proportions when scaling, and else stays as it is
    #[arg(short, long)]
    size: Option<Size>,
    /// The largest size inside this box, never enlarging
    #[arg(long, value_name = "WxH")]
    fit: Option<Size>,
}

impl Target {
    fn resolve(&self, source: Dimensions, missing: Missing) -> Outcome<Dimensions> {
        match (self.size, self.fit) {
            (Some(size), _) => size.resolve(source, missing).map_err(Failure::Failed),
            (None, fit) => Ok(fit.map_or(source, |fit| fit.fit(source, missing))),
        }
    }
}

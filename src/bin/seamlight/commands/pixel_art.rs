//! `pixel-art`.

use seamlight::pixel_art::{self, Scaler};

use crate::batch::{Batch, Needs, Product};
use crate::failure::{Failure, Outcome};
use crate::size::{Missing, Size};
use crate::values::choice;

const DEPIXELIZE_FACTOR: usize = 8;

#[derive(clap::Args)]
pub struct PixelArt {
    /// The method
    #[arg(long, value_parser = choice(Scaler::ALL, Scaler::name))]
    scaler: Scaler,
    /// For depixelize: WxH, Wx, xH or N% [default: 800%]
    #[arg(short, long)]
    size: Option<Size>,
    /// For depixelize: write SVG, as an OUT that ends in .svg also does
    #[arg(long, conflicts_with = "format")]
    svg: bool,
    #[command(flatten)]
    batch: Batch,
}

impl PixelArt {
    pub fn run(self) -> Outcome {
        let as_svg = self.svg || self.batch.output_has_extension("svg");
        if self.scaler != Scaler::Depixelize && (as_svg || self.size.is_some()) {
            return Err(Failure::Usage(format!(
                "{} has one size and writes no SVG; use --scaler depixelize",
                self.scaler.name()
            )));
        }
        self.batch.run(Needs { extension: as_svg.then_some("svg"), ..Needs::default() }, |job| {
            let (source, factor) = (job.size(), self.scaler.factor().unwrap_or(DEPIXELIZE_FACTOR));
            let size = self.size.map_or(Ok((source.0 * factor, source.1 * factor)), |size| {
                size.resolve(source, Missing::Proportional)
            });
            let (width, height) = size.map_err(Failure::Failed)?;
            if as_svg {
                let src = job.first_frame();
                return Ok(Product::Bytes(
                    pixel_art::depixelize_to_svg(job.context, src, width, height)?.into_bytes(),
                ));
            }
            job.each_frame((width, height), |context, src, dst| {
                pixel_art::scale(context, src, dst, self.scaler)
            })
        })
    }
}

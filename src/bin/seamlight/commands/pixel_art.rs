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
    /// For depixelize: WxH, Wx, xH or N%, or several between commas [default: 800%]
    #[arg(short, long, value_delimiter = ',')]
    size: Vec<Size>,
    /// For depixelize: write SVG, as an OUT that ends in .svg also does
    #[arg(long, conflicts_with = "format")]
    svg: bool,
    #[command(flatten)]
    batch: Batch,
}

impl PixelArt {
    pub fn run(self) -> Outcome {
        let as_svg = self.svg || self.batch.output_has_extension("svg");
        if self.scaler != Scaler::Depixelize && (as_svg || !self.size.is_empty()) {
            return Err(Failure::Usage(format!(
                "{} has one size and writes no SVG; use --scaler depixelize",
                self.scaler.name()
            )));
        }
        let size_labels = self.size.iter().map(|size| size.label()).collect();
        self.batch.run(
            Needs { extension: as_svg.then_some("svg"), size_labels, grey_or_rgb: true, ..Needs::default() },
            |job| {
                let (source, factor) = (job.size(), self.scaler.factor().unwrap_or(DEPIXELIZE_FACTOR));
                let size = self
                    .size
                    .get(job.size_index)
                    .map_or(Ok((source.0 * factor, source.1 * factor)), |size| {
                        size.resolve(source, Missing::Proportional)
                    });
                let (width, height) = size.map_err(Failure::Failed)?;
                if as_svg {
                    let src = job.first_frame();
                    return Ok(Product::Bytes(
                        pixel_art::depixelize_to_svg(job.context, src, width, height)?.into_bytes(),
                        (width, height),
                    ));
                }
                job.each_frame((width, height), |context, src, dst| {
                    pixel_art::scale(context, src, dst, self.scaler)
                })
                .map(Product::only_scaled)
            },
        )
    }
}

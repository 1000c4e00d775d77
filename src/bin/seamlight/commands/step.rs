//! `step`.

use std::path::PathBuf;

use seamlight::carve::{StepMode, step};
use seamlight::files::Picture;
use seamlight::{Context, Format, Image};

use crate::batch::{Batch, Needs};
use crate::failure::{Failure, Outcome};
use crate::masks::read_two_colors;
use crate::paths::write_picture;
use crate::size::Dimensions;
use crate::values::choice;

#[derive(clap::Args)]
pub struct Step {
    /// "Horizontal" changes the width
    #[arg(long, value_parser = choice(StepMode::ALL, StepMode::name))]
    mode: StepMode,
    /// Green protects a pixel, and red marks it for removal
    #[arg(long)]
    mask: Option<PathBuf>,
    /// Write the mask, with the same seam removed or inserted
    #[arg(long, value_name = "PNG")]
    mask_out: Option<PathBuf>,
    /// Write the seam in white on black, at the input's size
    #[arg(long, value_name = "PNG")]
    seam_out: Option<PathBuf>,
    #[command(flatten)]
    batch: Batch,
}

fn write(
    path: &Option<PathBuf>,
    (width, height): Dimensions,
    format: Format,
    bytes: impl Iterator<Item = u8>,
) -> Outcome {
    path.as_ref().map_or(Ok(()), |path| {
        let image = Image::from_bytes(bytes.collect(), width, height, format)?;
        write_picture(path, &Picture::from_image(&mut Context::new(), image.view())?)
    })
}

impl Step {
    pub fn run(self) -> Outcome {
        let mask = self.mask.as_deref().map(read_two_colors).transpose()?;
        let writes = self.mask_out.iter().chain(&self.seam_out).map(PathBuf::as_path).collect();
        self.batch.run(
            Needs {
                reads: self.mask.as_deref().into_iter().collect(),
                writes,
                grey_or_rgb: true,
                ..Needs::default()
            },
            |job| {
                if job.source.frames().len() > 1 {
                    return Err(Failure::Failed(
                        "step takes a still image; use carve for an animation".into(),
                    ));
                }
                let (size, mut output) = (job.size(), None);
                let target = self.mode.target_size(size.0, size.1);
                job.context.set_mask(mask.clone());
                let product = job.each_frame(target, |context, src, dst| {
                    step(context, src, dst, self.mode).map(|made| output = Some(made))
                })?;
                if let Some(output) = output {
                    let colors = output
                        .mask
                        .values()
                        .iter()
                        .flat_map(|&mark| [mark < 0, mark > 0, false].map(|is_on| 255 * u8::from(is_on)));
                    write(&self.mask_out, target, Format::RGB8, colors)?;
                    write(
                        &self.seam_out,
                        size,
                        Format::GRAY8,
                        output.seam.iter().map(|on_seam| 255 * on_seam),
                    )?;
                }
                Ok(product)
            },
        )
    }
}

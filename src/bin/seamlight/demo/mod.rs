//! `demo`: the main job, on a picture of our own.

mod scene;

use std::path::PathBuf;

use seamlight::carve::{CarveOptions, carve};
use seamlight::files::Picture;
use seamlight::resample::{DownscaleOptions, ResizeOptions, downscale, resize};
use seamlight::{Context, Format, Image, Mask};

use crate::batch::write_picture;
use crate::failure::Outcome;
use crate::output;
use scene::{HEIGHT, WIDTH};

const CARVED_WIDTH: usize = WIDTH * 5 / 8;
const GAP: usize = 12;

#[derive(clap::Args)]
pub struct Demo {
    /// The folder for the pictures
    #[arg(value_name = "DIR", default_value = "seamlight-demo")]
    folder: PathBuf,
}

impl Demo {
    pub fn run(self) -> Outcome {
        let (sample, subjects) = scene::draw()?;
        let mut context = Context::new();
        context.set_mask(Some(Mask::new(
            WIDTH,
            HEIGHT,
            subjects.as_bytes().iter().map(|&level| i8::from(level > 0)).collect(),
        )?));
        let blank = |width: usize, height: usize| Image::new(width, height, Format::RGB8);
        let (mut carved, mut squeezed, mut small) =
            (blank(CARVED_WIDTH, HEIGHT)?, blank(CARVED_WIDTH, HEIGHT)?, blank(WIDTH / 3, HEIGHT / 3)?);
        carve(&mut context, sample.view(), carved.view_mut(), &CarveOptions::default())?;
        resize(&mut context, sample.view(), squeezed.view_mut(), &ResizeOptions::default())?;
        let mut options = DownscaleOptions::default();
        options.sharpness = 1.0;
        downscale(&mut context, sample.view(), small.view_mut(), &options)?;

        let (mut sheet, mut left) = (blank((WIDTH + 2 * CARVED_WIDTH) / 2 + 2 * GAP, HEIGHT / 2)?, 0);
        sheet.as_bytes_mut().fill(u8::MAX);
        for image in [&sample, &squeezed, &carved] {
            downscale(
                &mut context,
                image.view(),
                sheet.view_mut().crop(left, 0, image.width() / 2, HEIGHT / 2)?,
                &DownscaleOptions::default(),
            )?;
            left += image.width() / 2 + GAP;
        }
        for (name, image, meaning) in [
            ("sample", &sample, "the picture"),
            ("protect", &subjects, "a mask of its subjects"),
            ("carved", &carved, "carved under that mask"),
            ("downscaled", &small, "a third of the size, by C3C"),
            ("before-after", &sheet, "the picture, squeezed, and carved"),
        ] {
            let path = self.folder.join(name).with_extension("png");
            write_picture(&path, &Picture::from_image(&mut context, image.view())?)?;
            output::message(format!("{}: {meaning}", path.display()));
        }
        Ok(())
    }
}

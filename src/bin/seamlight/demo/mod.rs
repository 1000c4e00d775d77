//! `demo`: the main job, on a picture of our own.

mod figures;
mod lettering;
mod patterns;
mod scene;
mod sheet;

use std::path::PathBuf;

use seamlight::carve::{CarveOptions, carve};
use seamlight::files::Picture;
use seamlight::resample::{DownscaleOptions, downscale};
use seamlight::{Context, Format, Image, Mask};

use crate::failure::Outcome;
use crate::output;
use crate::paths::write_picture;
use scene::{HEIGHT, WIDTH};

const CARVED_WIDTH: usize = WIDTH * 5 / 8;

#[derive(clap::Args)]
pub struct Demo {
    /// The folder for the pictures
    #[arg(value_name = "DIR", default_value = "seamlight-demo")]
    folder: PathBuf,
    /// Also draw the figures of the manual's page on C3C
    #[arg(long)]
    figures: bool,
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
        let (mut carved, mut small) = (blank(CARVED_WIDTH, HEIGHT)?, blank(WIDTH / 3, HEIGHT / 3)?);
        carve(&mut context, sample.view(), carved.view_mut(), &CarveOptions::default())?;
        let mut options = DownscaleOptions::default();
        options.sharpness = 1.0;
        downscale(&mut context, sample.view(), small.view_mut(), &options)?;

        self.save("sample", &sample, "the picture")?;
        self.save("protect", &subjects, "a mask of its subjects")?;
        self.save("carved", &carved, "carved under that mask")?;
        self.save("downscaled", &small, "a third of the size, by C3C")?;
        self.save(
            "before-after",
            &figures::before_after(&sample, &carved)?,
            "carving and C3C beside plain scaling",
        )?;
        if self.figures {
            self.save("c3c-gamma", &figures::gamma()?, "averaging stored values, and averaging light")?;
            self.save("c3c-sharpness", &figures::sharpness(&sample)?, "four settings of --sharpness")?;
            self.save("c3c-leveling", &figures::leveling(&sample)?, "without and with --level-contrast")?;
        }
        Ok(())
    }

    fn save(&self, name: &str, image: &Image, meaning: &str) -> Outcome {
        let path = self.folder.join(name).with_extension("png");
        write_picture(&path, &Picture::from_image(&mut Context::new(), image.view())?)?;
        output::message(format!("{}: {meaning}", path.display()));
        Ok(())
    }
}

//! `--protect` and `--remove`: masks from files and rectangles. One that marks nothing is never silent.

mod marks;
mod values;

use std::path::{Path, PathBuf};

use seamlight::Mask;

pub use values::{read_map, read_two_colors};

use crate::batch::Job;
use crate::failure::{Failure, Outcome};
use crate::region::{self, Region};

const PROTECT: i8 = 1;
const REMOVE: i8 = -1;

#[derive(clap::Args)]
#[command(next_help_heading = "Masks")]
pub struct MaskOptions {
    /// Keep a rectangle X,Y,W,H, or a file's bright pixels or, if it has transparency, its painted ones.
    /// May be repeated
    #[arg(long, value_name = "MASK")]
    protect: Vec<PathBuf>,
    /// Remove the pixels that are marked in the same way. Protection wins where both mark
    #[arg(long, value_name = "MASK")]
    remove: Vec<PathBuf>,
}

enum Area<'a> {
    File(&'a Path, Mask),
    Rectangle(Region),
}

impl<'a> Area<'a> {
    /// A file that exists wins over a rectangle of the same spelling.
    fn read(given: &'a Path) -> Outcome<Self> {
        let text = given.to_string_lossy();
        let is_numbers = text.contains([',', '+'])
            && !text.contains(|letter: char| letter.is_alphabetic() && letter != 'x');
        match text.parse() {
            Ok(region) if !given.exists() => Ok(Self::Rectangle(region)),
            Err(cause) if is_numbers && !given.exists() => Err(Failure::Usage(format!("{text}: {cause}"))),
            _ if text.contains(',') && !given.exists() => {
                Err(Failure::file(given, format_args!("No such file, and {}", region::FORMS)))
            }
            _ => Ok(Self::File(given, values::read_marked(given)?)),
        }
    }
}

/// The areas and their marks, to be set for each image. Later ones win.
pub struct Masks<'a>(Vec<(Area<'a>, i8)>);

impl MaskOptions {
    pub fn paths(&self) -> impl Iterator<Item = &Path> {
        self.protect.iter().chain(&self.remove).map(PathBuf::as_path)
    }

    pub fn read(&self) -> Outcome<Masks<'_>> {
        let removed = self.remove.iter().map(|given| (given, REMOVE));
        let all = removed.chain(self.protect.iter().map(|given| (given, PROTECT)));
        all.map(|(given, mark)| Ok((Area::read(given)?, mark))).collect::<Outcome<_>>().map(Masks)
    }
}

impl Masks<'_> {
    /// Sets the mask of the job's context.
    pub fn set(&self, job: &mut Job) -> Outcome {
        if self.0.is_empty() {
            return Ok(());
        }
        let (width, height) = job.size();
        let mut marks = vec![0; width * height];
        for &(ref area, mark) in &self.0 {
            match area {
                Area::Rectangle(region) => match region.pixels((width, height)) {
                    Some((columns, rows)) => {
                        rows.for_each(|y| marks[y * width..][columns.clone()].fill(mark))
                    }
                    None => job.warn(region.outside((width, height))),
                },
                Area::File(path, mask) => {
                    let (name, size) = (path.display(), (mask.width(), mask.height()));
                    if size != (width, height) {
                        return Err(Failure::Failed(format!(
                            "the mask {name} is {}x{} but the image is {width}x{height}",
                            size.0, size.1
                        )));
                    }
                    match (mask.values().contains(&1), mask.values().contains(&0)) {
                        (false, _) => job.warn(format!("the mask {name} marks nothing")),
                        (_, false) => job.warn(format!(
                            "the mask {name} marks every pixel; paint on black or on transparency"
                        )),
                        _ => {}
                    }
                    let pairs = marks.iter_mut().zip(mask.values());
                    pairs.filter(|(_, is_marked)| **is_marked != 0).for_each(|(value, _)| *value = mark);
                }
            }
        }
        job.context.set_mask(Some(Mask::new(width, height, marks)?));
        Ok(())
    }
}

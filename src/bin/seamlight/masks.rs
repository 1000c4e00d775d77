//! Masks and maps from image files.

use std::path::{Path, PathBuf};

use seamlight::files::{Picture, ReadOptions};
use seamlight::{Alpha, Context, Format, Image, ImageView, ImageViewMut, Layout, Mask, Sample, Transfer};

use crate::failure::{Failure, Outcome};
use crate::size::Dimensions;

/// A file's stored values, from 0 to 1.
struct Stored(Image);

impl Stored {
    fn read(path: &Path) -> Outcome<Self> {
        let picture = Picture::read(&mut Context::new(), path, &ReadOptions::default())?;
        let (frame, (width, height)) = (&picture.frames()[0], (picture.width(), picture.height()));
        let plain = frame.format().with_alpha(Alpha::Ignored).with_transfer(Transfer::Linear);
        let mut floats = Image::new(
            width,
            height,
            Format::new(plain.layout, Sample::F32).with_alpha(plain.alpha).with_transfer(plain.transfer),
        )?;
        seamlight::convert(
            &mut Context::new(),
            ImageView::new(frame.as_bytes(), width, height, plain)?,
            floats.view_mut(),
        )?;
        Ok(Self(floats))
    }

    /// Red, green, blue and alpha.
    fn pixels(&self) -> impl Iterator<Item = [f32; 4]> {
        let (format, colors) = (self.0.format(), self.0.format().layout.color_channels());
        self.0.as_bytes().chunks_exact(format.pixel_bytes()).map(move |pixel| {
            let value =
                |at: usize| pixel.as_chunks().0.get(at).map_or(1.0, |&bytes| f32::from_ne_bytes(bytes));
            [value(0), value(1 % colors), value(2 % colors), value(colors)]
        })
    }

    fn mask(&self, mark: impl Fn([f32; 4]) -> i8) -> Outcome<Mask> {
        Ok(Mask::new(self.0.width(), self.0.height(), self.pixels().map(mark).collect())?)
    }
}

/// Marks a file's bright pixels or, if some are transparent, the opaque ones.
fn read_marked(path: &Path, mark: i8) -> Outcome<Mask> {
    let stored = Stored::read(path)?;
    let by_alpha = stored.pixels().any(|pixel| pixel[3] <= 0.5);
    stored.mask(
        |[red, green, blue, alpha]| {
            if if by_alpha { alpha } else { red.max(green).max(blue) } > 0.5 { mark } else { 0 }
        },
    )
}

/// The mask of `step`: green protects and red removes.
pub fn read_two_colors(path: &Path) -> Outcome<Mask> {
    Stored::read(path)?.mask(|[red, green, ..]| i8::from(green != 0.0) - i8::from(red != 0.0))
}

/// A file's luma, as floats.
pub fn read_map(path: &Path) -> Outcome<Image> {
    let stored = Stored::read(path)?;
    let lumas = stored.pixels().flat_map(|[red, green, blue, alpha]| {
        ((0.299 * red + 0.587 * green + 0.114 * blue) * alpha).to_ne_bytes()
    });
    Ok(Image::from_bytes(
        lumas.collect(),
        stored.0.width(),
        stored.0.height(),
        Format::new(Layout::Gray, Sample::F32),
    )?)
}

/// An 8-bit grey picture that `draw` fills.
pub fn grey_picture(
    (width, height): Dimensions,
    draw: impl FnOnce(ImageViewMut) -> seamlight::Result<()>,
) -> Outcome<Picture> {
    let mut image = Image::new(width, height, Format::GRAY8)?;
    draw(image.view_mut())?;
    Ok(Picture::from_image(&mut Context::new(), image.view())?)
}

#[derive(clap::Args)]
#[command(next_help_heading = "Masks")]
pub struct MaskFiles {
    /// Keep this file's bright pixels or, if it has transparency, its opaque ones
    #[arg(long, value_name = "MASK")]
    protect: Option<PathBuf>,
    /// Remove the pixels that this file marks in the same way. Protection wins where both mark
    #[arg(long, value_name = "MASK")]
    pub remove: Option<PathBuf>,
}

/// The masks that the files hold, to be set for each image.
pub struct Masks<'a>(Vec<(&'a Path, Mask)>);

impl MaskFiles {
    pub fn paths(&self) -> impl Iterator<Item = &Path> {
        self.protect.iter().chain(&self.remove).map(PathBuf::as_path)
    }

    pub fn read(&self) -> Outcome<Masks<'_>> {
        let files = [(&self.protect, 1), (&self.remove, -1)]
            .into_iter()
            .filter_map(|(path, mark)| Some((path.as_deref()?, mark)));
        files.map(|(path, mark)| Ok((path, read_marked(path, mark)?))).collect::<Outcome<_>>().map(Masks)
    }
}

impl Masks<'_> {
    pub fn set(&self, context: &mut Context, (width, height): Dimensions) -> Outcome {
        if let Some((path, mask)) =
            self.0.iter().find(|(_, mask)| (mask.width(), mask.height()) != (width, height))
        {
            let message = format!(
                "the mask {} is {}x{} but the image is {width}x{height}",
                path.display(),
                mask.width(),
                mask.height()
            );
            return Err(Failure::Failed(message));
        }
        context.set_mask(match &self.0[..] {
            [(_, protect), (_, remove)] => {
                let marks = protect
                    .values()
                    .iter()
                    .zip(remove.values())
                    .map(|(&protect, &remove)| if protect > 0 { protect } else { remove });
                Some(Mask::new(width, height, marks.collect())?)
            }
            one_or_none => one_or_none.first().map(|(_, mask)| mask.clone()),
        });
        Ok(())
    }
}

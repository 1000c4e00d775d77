//! The values that a mask or a map holds. They are numbers and not light, so no curve applies to them.

use std::path::Path;

use seamlight::files::ReadOptions;
use seamlight::{Alpha, Context, Format, Image, ImageView, Layout, Mask, Sample, Transfer};

use super::marks;
use crate::failure::Outcome;
use crate::source;

/// A file's stored values, from 0 to 1.
struct Stored {
    floats: Image,
    is_lossy: bool,
}

impl Stored {
    fn read(path: &Path) -> Outcome<Self> {
        let mut context = Context::new();
        // Converting 32-bit samples would round small labels away.
        let mut picture = source::read(&mut context, path, &ReadOptions::new().native(true))?.picture;
        if !matches!(
            picture.frames()[0].format().layout,
            Layout::Gray | Layout::GrayAlpha | Layout::Rgb | Layout::Rgba
        ) {
            picture = picture.to_ordinary(&mut context)?;
        }
        let (frame, (width, height)) = (&picture.frames()[0], (picture.width(), picture.height()));
        let plain = |sample| {
            Format::new(frame.format().layout, sample)
                .with_alpha(Alpha::Ignored)
                .with_transfer(Transfer::Linear)
        };
        let mut floats = Image::new(width, height, plain(Sample::F32))?;
        let stored = ImageView::new(frame.as_bytes(), width, height, plain(frame.format().sample))?;
        seamlight::convert(&mut context, stored, floats.view_mut())?;
        Ok(Self { floats, is_lossy: picture.is_lossy() })
    }

    /// Red, green, blue and alpha.
    fn pixels(&self) -> impl Iterator<Item = [f32; 4]> {
        let (format, colors) = (self.floats.format(), self.floats.format().layout.color_channels());
        self.floats.as_bytes().chunks_exact(format.pixel_bytes()).map(move |pixel| {
            let value = |at: usize| {
                let value = pixel.as_chunks().0.get(at).map_or(1.0, |&bytes| f32::from_ne_bytes(bytes));
                if value.is_nan() { 0.0 } else { value.clamp(-1e6, 1e6) }
            };
            [value(0), value(1 % colors), value(2 % colors), value(colors)]
        })
    }

    fn mask(&self, marks: impl Iterator<Item = i8>) -> Outcome<Mask> {
        Ok(Mask::new(self.floats.width(), self.floats.height(), marks.collect())?)
    }
}

/// A mask that is 1 on a file's bright pixels or, if it is painted on transparency, on its painted ones.
pub fn read_marked(path: &Path) -> Outcome<Mask> {
    let stored = Stored::read(path)?;
    let first_alpha = stored.pixels().next().map(|[.., alpha]| alpha);
    let by_alpha = stored.pixels().any(|[.., alpha]| alpha <= 0.5)
        && stored.pixels().any(|[.., alpha]| alpha == 0.0 || Some(alpha) != first_alpha);
    let strength =
        |[red, green, blue, alpha]: [f32; 4]| if by_alpha { alpha } else { red.max(green).max(blue) };
    let strengths: Vec<f32> = stored.pixels().map(strength).collect();
    let threshold = marks::threshold(&strengths, stored.is_lossy && !by_alpha);
    stored.mask(strengths.iter().map(|&strength| i8::from(strength > threshold)))
}

/// The mask of `step`: green protects and red removes.
pub fn read_two_colors(path: &Path) -> Outcome<Mask> {
    let stored = Stored::read(path)?;
    stored.mask(stored.pixels().map(|[red, green, ..]| i8::from(green != 0.0) - i8::from(red != 0.0)))
}

/// A file's luma, as floats.
pub fn read_map(path: &Path) -> Outcome<Image> {
    let stored = Stored::read(path)?;
    let lumas = stored.pixels().flat_map(|[red, green, blue, alpha]| {
        ((0.299 * red + 0.587 * green + 0.114 * blue) * alpha).to_ne_bytes()
    });
    let (width, height) = (stored.floats.width(), stored.floats.height());
    Ok(Image::from_bytes(lumas.collect(), width, height, Format::new(Layout::Gray, Sample::F32))?)
}

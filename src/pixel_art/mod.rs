//! Enlarging pixel art. The scalers work on stored values; transparency is kept, and hidden colour has no effect.
//!
//! ```
//! use seamlight::pixel_art::{Scaler, scale};
//! use seamlight::{Context, Format, Image};
//!
//! let (sprite, mut large) = (Image::new(16, 16, Format::RGBA8)?, Image::new(48, 48, Format::RGBA8)?);
//! scale(&mut Context::new(), sprite.view(), large.view_mut(), Scaler::Hq3x)?;
//! # Ok::<(), seamlight::Error>(())
//! ```

mod depixelize;
mod eagle;
mod hqx;
mod sai;
mod scalex;
mod sprite;

use crate::context::{Context, WorkingImage};
use crate::error::Result;
use crate::pixels::{self, ImageView, ImageViewMut};
use crate::run::Run;
use sprite::{Sprite, SpriteWriter};

/// A pixel-art method.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Scaler {
    /// Scale2x, which is the same as EPX. It adds no colours.
    #[default]
    Scale2x,
    /// Scale3x.
    Scale3x,
    /// Scale2x twice.
    Scale4x,
    /// Eagle, at twice the size.
    Eagle,
    /// 2xSaI.
    Sai2x,
    /// hq2x, which blends along edges.
    Hq2x,
    /// hq3x.
    Hq3x,
    /// hq4x.
    Hq4x,
    /// Kopf and Lischinski's smooth outlines, at any size. It refuses photos and more than 65,536 pixels.
    Depixelize,
}

impl Scaler {
    /// Every scaler, in the order of the C constants.
    pub const ALL: &'static [Self] = {
        use Scaler::*;
        &[Scale2x, Scale3x, Scale4x, Eagle, Sai2x, Hq2x, Hq3x, Hq4x, Depixelize]
    };

    /// The scaler's name on the command line.
    pub fn name(self) -> &'static str {
        ["scale2x", "scale3x", "scale4x", "eagle", "2xsai", "hq2x", "hq3x", "hq4x", "depixelize"]
            [self as usize]
    }

    /// How many times as long each side gets; `None` if any size will do.
    pub fn factor(self) -> Option<usize> {
        match self {
            Self::Scale2x | Self::Eagle | Self::Sai2x | Self::Hq2x => Some(2),
            Self::Scale3x | Self::Hq3x => Some(3),
            Self::Scale4x | Self::Hq4x => Some(4),
            Self::Depixelize => None,
        }
    }
}

/// Enlarges a grey or RGB `src` into `dst`, whose size is the source's times the scaler's factor.
pub fn scale(context: &mut Context, src: ImageView<'_>, dst: ImageViewMut<'_>, scaler: Scaler) -> Result<()> {
    context.run_on(src, dst, |run, src, dst| {
        src.format().check_converts_to(dst.format())?;
        match scaler.factor() {
            Some(factor) => {
                dst.as_view().check_size_is("dst", src.width() * factor, src.height() * factor)?
            }
            None => depixelize::check_size(src)?,
        }
        if src.encoding() == dst.encoding() {
            return scale_in(run, src, dst, scaler);
        }
        let mut scaled = WorkingImage::new(run, (dst.width(), dst.height()), src.encoding())?;
        scale_in(run.part(0.0, 0.9), src, scaled.view_mut(), scaler)?;
        pixels::copy(run.part(0.9, 1.0), scaled.view(), dst)
    })
}

fn scale_in(run: Run, src: ImageView, dst: ImageViewMut, scaler: Scaler) -> Result<()> {
    let (sprite, size) = (Sprite::read(run, src)?, (dst.width(), dst.height()));
    let mut writer = SpriteWriter::new(run, dst)?;
    let write = &mut |y: usize, row: &[sprite::Color]| writer.write(y, row);
    match scaler {
        Scaler::Scale2x => sprite.enlarge(run, scalex::double, write),
        Scaler::Scale3x => sprite.enlarge(run, scalex::triple, write),
        Scaler::Scale4x => sprite.doubled(run.part(0.0, 0.2), scalex::double)?.enlarge(
            run.part(0.2, 1.0),
            scalex::double,
            write,
        ),
        Scaler::Eagle => sprite.enlarge(run, eagle::double, write),
        Scaler::Sai2x => sprite.enlarge(run, sai::double, write),
        Scaler::Hq2x => sprite.enlarge(run, hqx::enlarge::<2>, write),
        Scaler::Hq3x => sprite.enlarge(run, hqx::enlarge::<3>, write),
        Scaler::Hq4x => sprite.enlarge(run, hqx::enlarge::<4>, write),
        Scaler::Depixelize => depixelize::render(run, &sprite, size, write),
    }
}

/// Depixelizes `src` into an SVG document of flat colours that shows at `width` by `height`.
pub fn depixelize_to_svg(
    context: &mut Context,
    src: ImageView<'_>,
    width: usize,
    height: usize,
) -> Result<String> {
    pixels::check_size(width, height)?;
    depixelize::check_size(src)?;
    context.run(|run| depixelize::svg(run, &Sprite::read(run, src)?, (width, height)))
}

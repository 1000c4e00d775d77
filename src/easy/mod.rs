//! The operations as methods that allocate their result.

#[cfg(feature = "image")]
mod image_crate;

use crate::carve::{self, CarveOptions};
use crate::context::Context;
use crate::error::Result;
use crate::pixel_art::{self, Scaler};
use crate::pixels::{Image, ImageView, ImageViewMut};
use crate::resample::{self, AffineOptions, DownscaleOptions, ResizeOptions};
use crate::retarget::{self, RetargetOptions};

/// An image that the methods of [`Context`] take where it lies, and give a result of the same kind for: [`Image`],
/// [`ImageView`], and with the feature `image` that crate's `DynamicImage` and `ImageBuffer`.
pub trait Resizable: sealed::Sealed {
    /// The type in which this kind of image counts pixels.
    type Side: Copy;
    /// The kind of its results.
    type Output;

    /// The pixels, without a copy.
    fn as_image_view(&self) -> Result<ImageView<'_>>;

    /// Makes an image of this one's format in another size, and has `draw` fill it.
    fn draw_like(
        &self,
        width: Self::Side,
        height: Self::Side,
        draw: &mut dyn FnMut(ImageViewMut<'_>) -> Result<()>,
    ) -> Result<Self::Output>;
}

mod sealed {
    pub trait Sealed {}
}

impl sealed::Sealed for ImageView<'_> {}

impl Resizable for ImageView<'_> {
    type Side = usize;
    type Output = Image;

    fn as_image_view(&self) -> Result<ImageView<'_>> {
        Ok(*self)
    }

    fn draw_like(
        &self,
        width: usize,
        height: usize,
        draw: &mut dyn FnMut(ImageViewMut<'_>) -> Result<()>,
    ) -> Result<Image> {
        let mut image = Image::encoded_as(width, height, self.encoding())?;
        draw(image.view_mut()).map(|()| image)
    }
}

impl sealed::Sealed for Image {}

impl Resizable for Image {
    type Side = usize;
    type Output = Self;

    fn as_image_view(&self) -> Result<ImageView<'_>> {
        Ok(self.view())
    }

    fn draw_like(
        &self,
        width: usize,
        height: usize,
        draw: &mut dyn FnMut(ImageViewMut<'_>) -> Result<()>,
    ) -> Result<Self> {
        self.view().draw_like(width, height, draw)
    }
}

/// Each of these makes a new image of `width` by `height`. The functions that they name write into one that the
/// caller has, and return reports.
impl Context {
    /// The C3C downscale: [`resample::downscale`].
    pub fn downscale<I: Resizable>(
        &mut self,
        image: &I,
        width: I::Side,
        height: I::Side,
        options: DownscaleOptions,
    ) -> Result<I::Output> {
        let src = image.as_image_view()?;
        image.draw_like(width, height, &mut |dst| resample::downscale(self, src, dst, &options))
    }

    /// Reduces or enlarges with a classic filter: [`resample::resize`].
    pub fn resize<I: Resizable>(
        &mut self,
        image: &I,
        width: I::Side,
        height: I::Side,
        options: ResizeOptions,
    ) -> Result<I::Output> {
        let src = image.as_image_view()?;
        image.draw_like(width, height, &mut |dst| resample::resize(self, src, dst, &options))
    }

    /// Scales, turns, shears or flips: [`resample::affine`].
    pub fn affine<I: Resizable>(
        &mut self,
        image: &I,
        width: I::Side,
        height: I::Side,
        options: AffineOptions,
    ) -> Result<I::Output> {
        let src = image.as_image_view()?;
        image.draw_like(width, height, &mut |dst| resample::affine(self, src, dst, &options))
    }

    /// Seam carving: [`carve::carve`].
    pub fn carve<I: Resizable>(
        &mut self,
        image: &I,
        width: I::Side,
        height: I::Side,
        options: CarveOptions<'_>,
    ) -> Result<I::Output> {
        let src = image.as_image_view()?;
        image.draw_like(width, height, &mut |dst| carve::carve(self, src, dst, &options).map(drop))
    }

    /// Removes what the mask marks: [`carve::erase`].
    pub fn erase<I: Resizable>(
        &mut self,
        image: &I,
        width: I::Side,
        height: I::Side,
        options: CarveOptions<'_>,
    ) -> Result<I::Output> {
        let src = image.as_image_view()?;
        image.draw_like(width, height, &mut |dst| carve::erase(self, src, dst, &options).map(drop))
    }

    /// Changes the shape while sparing what matters: [`retarget::retarget`].
    pub fn retarget<I: Resizable>(
        &mut self,
        image: &I,
        width: I::Side,
        height: I::Side,
        options: RetargetOptions,
    ) -> Result<I::Output> {
        let src = image.as_image_view()?;
        image.draw_like(width, height, &mut |dst| retarget::retarget(self, src, dst, &options).map(drop))
    }

    /// Enlarges pixel art: [`pixel_art::scale`].
    pub fn scale_pixel_art<I: Resizable>(
        &mut self,
        image: &I,
        width: I::Side,
        height: I::Side,
        scaler: Scaler,
    ) -> Result<I::Output> {
        let src = image.as_image_view()?;
        image.draw_like(width, height, &mut |dst| pixel_art::scale(self, src, dst, scaler))
    }
}

//! The `image` crate's buffers as views, without a copy. Their colour space says which curve they follow.

use std::ops::{Deref, DerefMut};

use bytemuck::Pod;
use image::metadata::{Cicp, CicpTransferCharacteristics as Curve};
use image::{DynamicImage, ExtendedColorType, ImageBuffer, PixelWithColorType};

use super::{Resizable, sealed::Sealed};
use crate::error::{Error, ErrorKind, Result};
use crate::pixels::{Format, ImageView, ImageViewMut, Layout, Sample, Transfer, check_size};
use crate::run::zeroed_vec;

fn unsupported(what: impl std::fmt::Debug) -> Error {
    Error::new(
        ErrorKind::Unsupported,
        format!("images of {what:?} are not supported; describe the pixels with an ImageView"),
    )
}

fn format_of(kind: ExtendedColorType, color: Cicp) -> Result<Format> {
    let layout = match kind.channel_count() {
        1 => Layout::Gray,
        2 => Layout::GrayAlpha,
        3 => Layout::Rgb,
        _ => Layout::Rgba,
    };
    let sample = match kind.bits_per_pixel() / u16::from(kind.channel_count()) {
        8 => Sample::U8,
        16 => Sample::U16,
        _ => Sample::F32,
    };
    let transfer = match color.transfer {
        Curve::SRgb | Curve::Unspecified => Transfer::Srgb,
        Curve::Linear => Transfer::Linear,
        Curve::Bt470M => Transfer::Gamma22,
        other => return Err(unsupported(other)),
    };
    Ok(Format::new(layout, sample).with_transfer(transfer))
}

impl<'a, P, C> TryFrom<&'a ImageBuffer<P, C>> for ImageView<'a>
where
    P: PixelWithColorType<Subpixel: Pod>,
    C: Deref<Target = [P::Subpixel]>,
{
    type Error = Error;

    fn try_from(image: &'a ImageBuffer<P, C>) -> Result<Self> {
        let format = format_of(P::COLOR_TYPE, image.color_space())?;
        Self::new(bytemuck::cast_slice(image), image.width() as usize, image.height() as usize, format)
    }
}

impl<'a, P, C> TryFrom<&'a mut ImageBuffer<P, C>> for ImageViewMut<'a>
where
    P: PixelWithColorType<Subpixel: Pod>,
    C: DerefMut<Target = [P::Subpixel]>,
{
    type Error = Error;

    fn try_from(image: &'a mut ImageBuffer<P, C>) -> Result<Self> {
        let (format, (width, height)) = (format_of(P::COLOR_TYPE, image.color_space())?, image.dimensions());
        Self::new(bytemuck::cast_slice_mut(image), width as usize, height as usize, format)
    }
}

impl<P: PixelWithColorType, C> Sealed for ImageBuffer<P, C> {}

impl<P, C> Resizable for ImageBuffer<P, C>
where
    P: PixelWithColorType<Subpixel: Pod>,
    C: Deref<Target = [P::Subpixel]>,
{
    type Side = u32;
    type Output = ImageBuffer<P, Vec<P::Subpixel>>;

    fn as_image_view(&self) -> Result<ImageView<'_>> {
        self.try_into()
    }

    fn draw_like(
        &self,
        width: u32,
        height: u32,
        draw: &mut dyn FnMut(ImageViewMut<'_>) -> Result<()>,
    ) -> Result<Self::Output> {
        check_size(width as usize, height as usize)?;
        let samples =
            zeroed_vec((width as usize * usize::from(P::CHANNEL_COUNT)).saturating_mul(height as usize))?;
        let mut image = ImageBuffer::from_raw(width, height, samples).expect("there are as many samples");
        image.set_rgb_primaries(self.color_space().primaries);
        image.set_transfer_function(self.color_space().transfer);
        draw((&mut image).try_into()?).map(|()| image)
    }
}

/// Evaluates `$body` with `$buffer` bound to whichever `ImageBuffer` the image holds.
macro_rules! with_buffer {
    ($image:expr, |$buffer:ident| $body:expr) => {
        with_buffer!(
            $image, $buffer, $body,
            ImageLuma8 ImageLumaA8 ImageRgb8 ImageRgba8 ImageLuma16 ImageLumaA16 ImageRgb16 ImageRgba16
            ImageRgb32F ImageRgba32F
        )
    };
    ($image:expr, $buffer:ident, $body:expr, $($variant:ident)*) => {
        match $image {
            $(DynamicImage::$variant($buffer) => $body,)*
            other => Err(unsupported(other.color())),
        }
    };
}

impl<'a> TryFrom<&'a DynamicImage> for ImageView<'a> {
    type Error = Error;

    fn try_from(image: &'a DynamicImage) -> Result<Self> {
        with_buffer!(image, |buffer| buffer.try_into())
    }
}

impl<'a> TryFrom<&'a mut DynamicImage> for ImageViewMut<'a> {
    type Error = Error;

    fn try_from(image: &'a mut DynamicImage) -> Result<Self> {
        with_buffer!(image, |buffer| buffer.try_into())
    }
}

impl Sealed for DynamicImage {}

impl Resizable for DynamicImage {
    type Side = u32;
    type Output = Self;

    fn as_image_view(&self) -> Result<ImageView<'_>> {
        self.try_into()
    }

    fn draw_like(
        &self,
        width: u32,
        height: u32,
        draw: &mut dyn FnMut(ImageViewMut<'_>) -> Result<()>,
    ) -> Result<Self> {
        with_buffer!(self, |buffer| buffer.draw_like(width, height, draw).map(Self::from))
    }
}

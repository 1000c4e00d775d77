//! A reduced image as the eye sees it. Whatever the source's format, its rows are sRGB values from 0 to 1.

use super::exposure::exposure_gain;
use crate::context::WorkingImage;
use crate::error::Result;
use crate::pixels::{Alpha, Format, ImageView, Layout, RowReader, RowWriter, Sample, Size, Transfer};
use crate::resample::{Filter, ResizeOptions, resize_in};
use crate::run::{Buffer, Run, Simd, vectorised};

pub(crate) enum Picture<'a> {
    Source(ImageView<'a>),
    Reduced(WorkingImage<'a>),
}

/// Red, green and blue, each times alpha, and alpha.
pub(super) type Rgba = [f32; 4];

fn is_cmyk(format: Format) -> bool {
    matches!(format.layout, Layout::Cmyk | Layout::Cmyka)
}

impl<'a> Picture<'a> {
    /// `sample` is an integer type, which holds the means in range. Only with 16 bits are they the same for every
    /// depth of the source; 8 are quicker. A picture that keeps its size takes 8, which hides how half floats round.
    pub fn new(run: Run, src: ImageView<'a>, size: Size, sample: Sample) -> Result<Self> {
        let src = src.as_colors();
        let given = src.format();
        let alpha = if given.has_alpha() { Alpha::Straight } else { given.alpha };
        let is_ink = is_cmyk(given) && given.transfer == Transfer::Linear;
        let transfer = if is_ink { Transfer::Linear } else { Transfer::Srgb };
        let keeps_size = size == (src.width(), src.height());
        let format =
            Format { sample: if keeps_size { Sample::U8 } else { sample }, alpha, transfer, ..given };
        if keeps_size && format == given {
            return Ok(Self::Source(src));
        }
        let mut reduced = WorkingImage::new(run, size, format)?;
        let (gain, by_area) =
            (exposure_gain(run.part(0.0, 0.0), src)?, ResizeOptions::new().filter(Filter::Area));
        if gain == 1.0 {
            resize_in(run, src, reduced.view_mut(), &by_area)?;
            return Ok(Self::Reduced(reduced));
        }
        let mut linear = WorkingImage::new(run, size, Format { sample: Sample::F32, ..given })?;
        resize_in(run, src, linear.view_mut(), &by_area)?;
        let (mut reader, mut writer) =
            (RowReader::new(run, linear.view())?, RowWriter::new(run, reduced.view_mut())?);
        let mut row = run.buffer::<f32>(size.0 * given.channels())?;
        for y in 0..size.1 {
            reader.read(y, &mut row);
            for pixel in row.chunks_exact_mut(given.channels()) {
                pixel[..given.layout.color_channels()].iter_mut().for_each(|value| *value *= gain);
            }
            writer.write(y, &mut row);
        }
        drop(writer);
        Ok(Self::Reduced(reduced))
    }

    fn view(&self) -> ImageView<'_> {
        match self {
            Self::Source(view) => *view,
            Self::Reduced(image) => image.view(),
        }
    }

    pub fn size(&self) -> Size {
        (self.view().width(), self.view().height())
    }

    pub fn reduced(&self, run: Run, size: Size, sample: Sample) -> Result<Picture<'_>> {
        Picture::new(run, self.view(), size, sample)
    }

    pub(super) fn rows<'r>(&'r self, run: Run<'r>) -> Result<PictureRows<'r>> {
        let (view, format) = (self.view(), self.view().format());
        Ok(PictureRows {
            reader: RowReader::new(run, view.with_transfer(Transfer::Linear))?,
            simd: run.simd,
            format,
            values: run.buffer(view.width() * format.channels())?,
            colors: run.buffer(view.width())?,
        })
    }
}

pub(super) struct PictureRows<'a> {
    reader: RowReader<'a>,
    simd: Simd,
    format: Format,
    values: Buffer<f32>,
    colors: Buffer<Rgba>,
}

impl PictureRows<'_> {
    pub fn read(&mut self, y: usize) -> &[Rgba] {
        self.reader.read(y, &mut self.values);
        if self.format.layout.channels() == 3 {
            add_alpha(self.simd, &self.values, &mut self.colors);
            return &self.colors;
        }
        let (format, count) = (self.format, self.format.layout.color_channels());
        let (has_alpha, is_cmyk) = (format.has_alpha(), is_cmyk(format));
        for (to, pixel) in self.colors.iter_mut().zip(self.values.chunks_exact(format.channels())) {
            let alpha = if has_alpha { pixel[count] } else { 1.0 };
            let color = |at: usize| match count {
                4 if is_cmyk && format.transfer == Transfer::Linear => {
                    (alpha - pixel[at]) * (alpha - pixel[3])
                }
                4 if is_cmyk => pixel[at] * pixel[3],
                1 => pixel[0],
                _ => pixel[at],
            };
            *to = [color(0), color(1), color(2), alpha];
        }
        &self.colors
    }
}

vectorised! {
    fn add_alpha(simd: Simd, values: &[f32], colors: &mut [Rgba]) {
        for (to, &[red, green, blue]) in colors.iter_mut().zip(values.as_chunks().0) {
            *to = [red, green, blue, 1.0];
        }
    }
}

//! Pixel art as the scalers see it.

use crate::error::{Error, ErrorKind, Result};
use crate::pixels::{Alpha, Format, ImageView, ImageViewMut, Plane, RowReader, RowWriter, Sample, Transfer};
use crate::run::{Buffer, Run};

/// Stored red, green, blue and straight alpha, from 0 to 255 in any depth. Invisible pixels are all zero.
pub(super) type Color = [f32; 4];

/// Very long rows report within themselves.
const PIXELS_PER_REPORT: usize = 1 << 14;

/// Takes a row of the result, given its number.
pub(super) type RowSink<'a> = &'a mut dyn FnMut(usize, &[Color]);

pub(super) struct Sprite {
    pub colors: Plane<Color>,
    /// Whether mixed colours are rounded down to whole levels, as the scalers' 8-bit originals do.
    is_8_bit: bool,
}

/// A pixel's surroundings, with the sprite's edges repeated.
#[derive(Clone, Copy)]
pub(super) struct Around<'a> {
    sprite: &'a Sprite,
    x: usize,
    y: usize,
}

impl Around<'_> {
    #[inline]
    pub fn at(self, right: isize, down: isize) -> Color {
        let colors = &self.sprite.colors;
        colors.row(self.y.saturating_add_signed(down).min(colors.height() - 1))
            [self.x.saturating_add_signed(right).min(colors.width() - 1)]
    }

    /// The weighted mean of colours, each counted by its alpha too.
    #[inline]
    pub fn mix<const N: usize>(self, colors: [Color; N], weights: [u8; N]) -> Color {
        let (mut sums, mut total) = ([0.0; 4], 0.0);
        for (color, weight) in colors.into_iter().zip(weights.map(f32::from)) {
            let [red, green, blue, alpha] = color;
            sums = std::array::from_fn(|at| sums[at] + [red, green, blue, 1.0][at] * (alpha * weight));
            total += weight;
        }
        let mixed =
            std::array::from_fn(|at| sums[at] / if at == 3 { total } else { sums[3].max(f32::MIN_POSITIVE) });
        if self.sprite.is_8_bit { mixed.map(|value: f32| f32::from(value as u8)) } else { mixed }
    }
}

/// Luma and chroma in whole 8-bit levels, and alpha.
pub(super) fn yuv(color: Color) -> [i32; 4] {
    let [red, green, blue, alpha] = color.map(|value| i32::from((value + 0.5) as u8));
    let (redness, blueness) = (red - green, blue - green);
    [
        (299 * red + 587 * green + 114 * blue) / 1000,
        (500 * blueness - 169 * redness) / 1000,
        (500 * redness - 81 * blueness) / 1000,
        alpha,
    ]
}

/// Whether two results of [`yuv`] look different, by the thresholds of hqx.
pub(super) fn differ(first: [i32; 4], second: [i32; 4]) -> bool {
    [48, 7, 6, 48].into_iter().enumerate().any(|(at, threshold)| (first[at] - second[at]).abs() > threshold)
}

impl Sprite {
    pub fn read(run: Run, src: ImageView) -> Result<Self> {
        let (format, colors) = (src.format(), src.format().layout.color_channels());
        if colors == 4 || format.layout.is_plain() {
            return Err(Error::new(
                ErrorKind::Unsupported,
                "the pixel-art scalers take grey and RGB images, not CMYK or plain channels",
            ));
        }
        let mut reader = RowReader::new(run, src.with_transfer(Transfer::Linear).with_alpha(Alpha::Ignored))?;
        let (mut values, is_8_bit) =
            (run.buffer(src.width() * format.channels())?, format.sample == Sample::U8);
        let level = |value: f32| if is_8_bit { (value * 255.0).round() } else { value * 255.0 };
        let fill_row = |y: usize, row: &mut [Color]| {
            reader.read(y, &mut values);
            for (color, pixel) in row.iter_mut().zip(values.chunks_exact(format.channels())) {
                let alpha = if format.has_alpha() { pixel[colors].clamp(0.0, 1.0) } else { 1.0 };
                let divisor = if format.alpha == Alpha::Premultiplied { alpha } else { 1.0 };
                if alpha > 0.0 {
                    *color = std::array::from_fn(|at| {
                        level(if at == 3 { alpha } else { pixel[at % colors] / divisor })
                    });
                }
            }
        };
        Ok(Self { colors: Plane::from_rows(run, src.width(), src.height(), fill_row)?, is_8_bit })
    }

    pub fn size(&self) -> (usize, usize) {
        (self.colors.width(), self.colors.height())
    }

    /// Replaces each pixel by the `N` rows of `N` that `rule` gives.
    pub fn enlarge<const N: usize>(
        &self,
        run: Run,
        rule: impl Fn(Around) -> [[Color; N]; N],
        write: RowSink,
    ) -> Result<()> {
        let (width, height) = self.size();
        let mut rows = Plane::<Color>::new(run, N * width, N)?;
        (0..height).try_for_each(|y| {
            for x in 0..width {
                if x % PIXELS_PER_REPORT == PIXELS_PER_REPORT - 1 {
                    run.report(0.0)?;
                }
                for (line, colors) in rule(Around { sprite: self, x, y }).iter().enumerate() {
                    rows.row_mut(line)[N * x..][..N].copy_from_slice(colors);
                }
            }
            rows.rows().enumerate().try_for_each(|(line, row)| {
                write(N * y + line, row);
                run.report(y as f32 / height as f32)
            })
        })
    }

    pub fn doubled(&self, run: Run, rule: impl Fn(Around) -> [[Color; 2]; 2]) -> Result<Self> {
        let mut colors = Plane::new(run, 2 * self.size().0, 2 * self.size().1)?;
        self.enlarge(run, rule, &mut |y, row| colors.row_mut(y).copy_from_slice(row))?;
        Ok(Self { colors, ..*self })
    }
}

/// The four pixels of a doubled one, given the rule for the corner in the direction `right`, `down`.
pub(super) fn corners(corner: impl Fn(isize, isize) -> Color) -> [[Color; 2]; 2] {
    [[corner(-1, -1), corner(1, -1)], [corner(-1, 1), corner(1, 1)]]
}

pub(super) struct SpriteWriter<'a> {
    format: Format,
    writer: RowWriter<'a>,
    values: Buffer<f32>,
}

impl<'a> SpriteWriter<'a> {
    pub fn new(run: Run<'a>, dst: ImageViewMut<'a>) -> Result<Self> {
        let (format, values) = (dst.format(), run.buffer(dst.width() * dst.format().channels())?);
        Ok(Self {
            format,
            values,
            writer: RowWriter::new(run, dst.with_transfer(Transfer::Linear).with_alpha(Alpha::Ignored))?,
        })
    }

    pub fn write(&mut self, y: usize, row: &[Color]) {
        let colors = self.format.layout.color_channels();
        for (pixel, color) in self.values.chunks_exact_mut(self.format.channels()).zip(row) {
            let alpha = color[3] / 255.0;
            let factor = if self.format.alpha == Alpha::Premultiplied { alpha } else { 1.0 };
            for (at, value) in pixel.iter_mut().enumerate() {
                *value = if at < colors { color[at] / 255.0 * factor } else { alpha };
            }
        }
        self.writer.write(y, &mut self.values);
    }
}

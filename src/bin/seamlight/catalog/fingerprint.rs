//! What the catalog remembers of a picture. This file uses only the library, so that a benchmark can include it.

use seamlight::resample::{Filter, ResizeOptions, resize};
use seamlight::{Context, Format, Image, ImageView, Sample};

/// The side of the thumbnail that is analysed, and of the sketch, a tiny grey copy, that is kept.
const THUMBNAIL: usize = 96;
pub const SKETCH: usize = 16;
const COLOR_STEPS: usize = 8;
const COLOR_BINS: usize = COLOR_STEPS.pow(3);
const TEXTURE_BINS: usize = 32;
/// The share of a similarity that comes from structure; colour has the rest.
const STRUCTURE_SHARE: f32 = 0.2;

/// The square roots of the colour and texture histograms, together a vector of length 255. Crops and carved
/// copies keep these, as neither says where things are.
pub type Content = [u8; COLOR_BINS + TEXTURE_BINS];

#[derive(Clone)]
pub struct Fingerprint {
    pub sketch: [[u8; SKETCH]; SKETCH],
    /// The mean of blue less luma, and of red less luma.
    pub tint: [f32; 2],
    /// The width over the height.
    pub shape: f32,
    pub content: Content,
}

fn luma([red, green, blue]: [f32; 3]) -> f32 {
    0.299 * red + 0.587 * green + 0.114 * blue
}

impl Fingerprint {
    pub fn of(context: &mut Context, image: ImageView) -> seamlight::Result<Self> {
        let (layout, mut options) = (image.format().layout, ResizeOptions::default());
        let mut thumbnail = Image::new(THUMBNAIL, THUMBNAIL, Format::new(layout, Sample::U8))?;
        options.filter = Filter::Area;
        resize(context, image, thumbnail.view_mut(), &options)?;
        let colors = layout.color_channels();
        // On white, as a copy without alpha would most likely be.
        let flattened = |pixel: &[u8]| {
            let alpha = pixel.get(colors).map_or(1.0, |&alpha| f32::from(alpha) / 255.0);
            [0, 1, 2].map(|at| f32::from(pixel[at % colors]) * alpha + 255.0 * (1.0 - alpha))
        };
        let pixels: Vec<[f32; 3]> =
            thumbnail.as_bytes().chunks_exact(layout.channels()).map(flattened).collect();
        let lumas: Vec<f32> = pixels.iter().copied().map(luma).collect();
        let cell = THUMBNAIL / SKETCH;
        let cell_mean = |x: usize, y: usize| {
            let rows = lumas.chunks_exact(THUMBNAIL).skip(y * cell).take(cell);
            (rows.flat_map(|row| &row[x * cell..][..cell]).sum::<f32>() / (cell * cell) as f32).round() as u8
        };
        let mut content = [0; COLOR_BINS + TEXTURE_BINS];
        let roots = square_roots(color_histogram(&pixels), 1.0 - STRUCTURE_SHARE)
            .chain(square_roots(texture_histogram(&lumas), STRUCTURE_SHARE));
        content.iter_mut().zip(roots).for_each(|(to, root)| *to = root);
        Ok(Self {
            sketch: std::array::from_fn(|y| std::array::from_fn(|x| cell_mean(x, y))),
            tint: [2, 0].map(|at| {
                pixels.iter().map(|&pixel| pixel[at] - luma(pixel)).sum::<f32>() / pixels.len() as f32
            }),
            shape: image.width() as f32 / image.height() as f32,
            content,
        })
    }
}

/// From 0 for nothing in common to about 1 for the same.
pub fn similarity(first: &Content, second: &Content) -> f32 {
    let product: i32 =
        first.iter().zip(second).map(|(&first, &second)| i32::from(first) * i32::from(second)).sum();
    product as f32 / (255.0 * 255.0)
}

fn square_roots<const N: usize>(histogram: [f32; N], share: f32) -> impl Iterator<Item = u8> {
    let total: f32 = histogram.iter().sum();
    histogram.into_iter().map(move |count| (255.0 * (share * count / total).sqrt()).round() as u8)
}

/// The two bins around a position from 0 to 1, with their shares.
fn nearest_bins(position: f32, bins: usize) -> [(usize, f32); 2] {
    let position = position.clamp(0.0, 1.0) * (bins - 1) as f32;
    let first = (position as usize).min(bins - 2);
    [(first, 1.0 + first as f32 - position), (first + 1, position - first as f32)]
}

fn color_histogram(pixels: &[[f32; 3]]) -> [f32; COLOR_BINS] {
    let mut histogram = [0.0; COLOR_BINS];
    // Most colours of photos are near grey, so the bins are finest there.
    let position_of = |chroma: f32| 0.5 + 0.6 * chroma / (chroma.abs() + 30.0);
    for &pixel in pixels {
        let light = luma(pixel);
        for (first, first_share) in nearest_bins(light / 255.0, COLOR_STEPS) {
            for (second, second_share) in nearest_bins(position_of(pixel[2] - light), COLOR_STEPS) {
                for (third, third_share) in nearest_bins(position_of(pixel[0] - light), COLOR_STEPS) {
                    histogram[(first * COLOR_STEPS + second) * COLOR_STEPS + third] +=
                        first_share * second_share * third_share;
                }
            }
        }
    }
    histogram
}

/// The gradients, by strength and by steepness.
fn texture_histogram(lumas: &[f32]) -> [f32; TEXTURE_BINS] {
    let mut histogram = [0.0; TEXTURE_BINS];
    for at in (0..lumas.len() - THUMBNAIL).filter(|at| (at + 1) % THUMBNAIL != 0) {
        let (across, down) = ((lumas[at + 1] - lumas[at]).abs(), (lumas[at + THUMBNAIL] - lumas[at]).abs());
        for (strength, strength_share) in nearest_bins((across + down) / (across + down + 15.0), 8) {
            for (steepness, steepness_share) in nearest_bins((down + 0.5) / (across + down + 1.0), 4) {
                histogram[strength * 4 + steepness] += strength_share * steepness_share;
            }
        }
    }
    histogram
}

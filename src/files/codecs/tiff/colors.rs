//! From what a page's samples stand for to grey, RGB or inks.

use super::directory::Directory;
use super::samples::Storage;
use super::{photometric, tag};
use crate::error::Result;
use crate::files::bad_data;
use crate::files::color::linear_to_srgb;
use crate::files::native::Numbers;
use crate::pixels::{Format, Sample};

/// From XYZ, as shares of a white of D50, to the light of sRGB, with Bradford's adaptation.
const XYZ_TO_SRGB: [[f32; 3]; 3] = [
    [3.021_727, -1.616_867, -0.404_86],
    [-0.943_748, 1.916_142, 0.027_606],
    [0.069_371, -0.228_991, 1.159_62],
];
/// The steps of the table that encodes light. Between them, a line is within a level of 16 bits.
const LIGHT_STEPS: usize = 1 << 14;

pub(super) enum Colors {
    AsStored,
    /// Grey in which 0 is white, and what a float of white is.
    Inverted(f32),
    /// The colour of each index, from 0 to 1.
    Palette(Vec<[f32; 3]>),
    /// Each channel's value for nothing and its scale, and the weights of red, green and blue in luma.
    YCbCr {
        ranges: [(f32, f32); 3],
        weights: [f32; 3],
    },
    /// With the stored sRGB value at each step of light.
    Lab {
        is_signed: bool,
        encoding: Vec<f32>,
    },
}

impl Colors {
    pub fn of(directory: &Directory, photometric: usize, storage: Storage) -> Result<Self> {
        let fractions = |tag| directory.fractions(tag).filter(|value| value.is_finite());
        Ok(match photometric {
            photometric::WHITE_IS_ZERO => {
                Self::Inverted(if storage.numbers == Numbers::Signed32 { 0.0 } else { 1.0 })
            }
            photometric::PALETTE => {
                let entries = 1 << storage.bits;
                let map: Vec<_> =
                    directory.numbers(tag::COLOR_MAP).take(3 * entries).map(|value| value as u16).collect();
                if map.len() < 3 * entries {
                    return Err(bad_data("its palette is incomplete"));
                }
                // Some writers give 8 bits for each value instead of 16.
                let white = if map.iter().all(|&value| value < 256) { 255.0 } else { 65535.0 };
                Self::Palette(
                    (0..entries)
                        .map(|index| [0, 1, 2].map(|at| f32::from(map[at * entries + index]) / white))
                        .collect(),
                )
            }
            photometric::YCBCR => {
                let full = storage.sample.full_scale();
                let (middle, given) =
                    ((full + 1.0) / 2.0, fractions(tag::REFERENCE_BLACK_WHITE).take(6).collect::<Vec<_>>());
                let usual = [0.0, full, middle, full, middle, full];
                // A range that starts chroma at 0 is RGB's, which some writers give every file.
                let is_sound =
                    |given: &[f32; 6]| given[2] > 0.0 && given.chunks(2).all(|pair| pair[1] > pair[0]);
                let limits = given.try_into().ok().filter(is_sound).unwrap_or(usual);
                let range = |at: usize| {
                    let (zero, span) = (limits[2 * at], limits[2 * at + 1] - limits[2 * at]);
                    (zero, if at == 0 { 1.0 } else { (middle - 1.0) / full } / span)
                };
                let weights = fractions(tag::YCBCR_COEFFICIENTS).take(3).collect::<Vec<_>>().try_into().ok();
                let weights =
                    weights.filter(|weights: &[f32; 3]| weights[1] > 0.0).unwrap_or([0.299, 0.587, 0.114]);
                Self::YCbCr { ranges: [0, 1, 2].map(range), weights }
            }
            photometric::LAB | photometric::ICC_LAB => Self::Lab {
                is_signed: photometric == photometric::LAB,
                encoding: (0..=LIGHT_STEPS + 1)
                    .map(|step| linear_to_srgb(step as f32 / LIGHT_STEPS as f32))
                    .collect(),
            },
            _ => Self::AsStored,
        })
    }

    /// Converts pixels of `format` in place. A palette's index is in the first channel, scaled as grey is.
    pub fn convert(&self, pixels: &mut [u8], format: Format, colors: usize) {
        let full = format.sample.full_scale();
        match self {
            Self::AsStored => {}
            Self::Inverted(white) => {
                for pixel in pixels.chunks_exact_mut(format.pixel_bytes()) {
                    match pixel.first_chunk_mut().filter(|_| format.sample == Sample::F32) {
                        Some(grey) => *grey = (white - f32::from_ne_bytes(*grey)).to_ne_bytes(),
                        None => pixel[..format.sample.bytes()].iter_mut().for_each(|byte| *byte = !*byte),
                    }
                }
            }
            Self::Palette(colors) => {
                let scale = (colors.len() - 1) as f32 / full;
                map_colors(pixels, format, 3, |[index, ..]| colors[(index * scale + 0.5) as usize]);
            }
            Self::YCbCr { ranges, weights: [of_red, of_green, of_blue] } => {
                map_colors(pixels, format, 3, |stored| {
                    let [luma, blue, red] = [0, 1, 2].map(|at| (stored[at] - ranges[at].0) * ranges[at].1);
                    let (red, blue) =
                        (luma + red * (2.0 - 2.0 * of_red), luma + blue * (2.0 - 2.0 * of_blue));
                    [red, (luma - of_red * red - of_blue * blue) / of_green, blue]
                })
            }
            Self::Lab { is_signed, encoding } => map_colors(pixels, format, colors, |[lightness, a, b]| {
                let axis = |value: f32| match (colors, is_signed) {
                    (1, _) => 0.0,
                    (_, true) => {
                        (if value > full / 2.0 { value - full - 1.0 } else { value }) * 256.0 / (full + 1.0)
                    }
                    (_, false) => value * 256.0 / (full + 1.0) - 128.0,
                };
                // ICC's older 16-bit form, which TIFF uses, has its white at 0xff00.
                let white = if *is_signed { full } else { 255.0 * (full + 1.0) / 256.0 };
                light_of_lab([100.0 * lightness / white, axis(a), axis(b)]).map(|light| {
                    let position = light.clamp(0.0, 1.0) * LIGHT_STEPS as f32;
                    let step = position as usize;
                    encoding[step] + (encoding[step + 1] - encoding[step]) * (position - step as f32)
                })
            }),
        }
    }
}

fn light_of_lab([lightness, a, b]: [f32; 3]) -> [f32; 3] {
    let middle = (lightness + 16.0) / 116.0;
    let expand =
        |root: f32| if root > 6.0 / 29.0 { root * root * root } else { (root - 4.0 / 29.0) * 108.0 / 841.0 };
    let [x, y, z] = [middle + a / 500.0, middle, middle - b / 200.0].map(expand);
    XYZ_TO_SRGB.map(|row| row[0] * x + row[1] * y + row[2] * z)
}

/// Has `map` turn the first `count` integers of each pixel into values from 0 to 1.
#[inline(always)]
fn map_colors(pixels: &mut [u8], format: Format, count: usize, map: impl Fn([f32; 3]) -> [f32; 3]) {
    for pixel in pixels.chunks_exact_mut(format.pixel_bytes()) {
        if format.sample == Sample::U8 {
            let mapped = map([0, 1, 2].map(|at| pixel[at.min(count - 1)].into()));
            pixel[..count].iter_mut().zip(mapped).for_each(|(to, value)| *to = (value * 255.0 + 0.5) as u8);
        } else {
            let words = &mut pixel.as_chunks_mut().0[..count];
            let mapped = map([0, 1, 2].map(|at| u16::from_ne_bytes(words[at.min(count - 1)]).into()));
            words
                .iter_mut()
                .zip(mapped)
                .for_each(|(to, value)| *to = ((value * 65535.0 + 0.5) as u16).to_ne_bytes());
        }
    }
}

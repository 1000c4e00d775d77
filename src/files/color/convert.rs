//! Conversions of stored values, from 0 to 1, to and from sRGB. Alpha is the caller's to carry over.

use moxcms::{ColorProfile, DataColorSpace, TransformOptions};

use super::hdr::Hdr;
use super::{ColorSpace, POINTS, with_gamma};
use crate::error::{Error, Result};
use crate::files::aside::aside;
use crate::files::bad_data;
use crate::files::notes::Notes;
use crate::files::rows::{layout_of, map_rows};
use crate::pixels::{Format, Image, Layout, Transfer, sample_curve};
use crate::run::Run;

/// Turns one row of pixels into another.
pub(in crate::files) type RowMap = Box<dyn Fn(&[f32], &mut [f32]) -> Result<()> + Send>;

const SRGB_LUMINANCE: [f32; 3] = [0.2126, 0.7152, 0.0722];

fn cms_layout(layout: Layout) -> moxcms::Layout {
    match layout {
        Layout::Gray => moxcms::Layout::Gray,
        Layout::GrayAlpha => moxcms::Layout::GrayAlpha,
        Layout::Rgb => moxcms::Layout::Rgb,
        _ => moxcms::Layout::Rgba,
    }
}

fn unusable(error: moxcms::CmsError) -> Error {
    bad_data(format!("the colour profile cannot be used: {error}"))
}

fn transform(from: (&ColorProfile, Layout), to: (&ColorProfile, Layout)) -> Result<RowMap> {
    let transform = from
        .0
        .create_transform_f32(cms_layout(from.1), to.0, cms_layout(to.1), TransformOptions::default())
        .map_err(unusable)?;
    Ok(Box::new(move |from, to| transform.transform(from, to).map_err(unusable)))
}

/// The tables of a transform take long to build, and much stack.
fn transform_to_srgb(run: Run, profile: &ColorProfile, from: Layout, to: Layout) -> Result<RowMap> {
    let target = with_gamma(None, profile.color_space == DataColorSpace::Gray);
    aside(run.part(0.0, 0.0), &|| (), |_| transform((profile, from), (&target, to)))
}

fn srgb_to_linear(stored: f32) -> f32 {
    if stored <= 0.04045 { stored / 12.92 } else { libm::powf((stored + 0.055) / 1.055, 2.4) }
}

pub(in crate::files) fn linear_to_srgb(light: f32) -> f32 {
    if light <= 0.003_130_8 { light * 12.92 } else { 1.055 * libm::powf(light, 1.0 / 2.4) - 0.055 }
}

/// Interpolates in a table of evenly spaced points from 0 to 1.
fn look_up(table: &[f32], value: f32) -> f32 {
    let position = value.clamp(0.0, 1.0) * (table.len() - 1) as f32;
    let index = (position as usize).min(table.len() - 2);
    table[index] + (table[index + 1] - table[index]) * (position - index as f32)
}

/// The matrix between the linear light of two RGB profiles; `None` if either has no primaries.
fn primaries_matrix(from: &ColorProfile, to: &ColorProfile) -> Option<[[f32; 3]; 3]> {
    let matrix = from.transform_matrix(to).v.map(|row| row.map(|value| value as f32));
    let keeps_white = matrix.iter().all(|row| (row.iter().sum::<f32>() - 1.0).abs() < 0.1);
    keeps_white.then_some(matrix)
}

fn multiply(matrix: Option<[[f32; 3]; 3]>, color: [f32; 3]) -> [f32; 3] {
    matrix.map_or(color, |rows| rows.map(|row| row[0] * color[0] + row[1] * color[1] + row[2] * color[2]))
}

impl ColorSpace {
    /// Converts grey or RGB rows of `format` to sRGB or its grey; `None` if they are so already.
    pub fn to_srgb(&self, run: Run, format: Format) -> Result<Option<RowMap>> {
        let Some(profile) = self.profile(format) else { return Ok(None) };
        let Some(hdr) = Hdr::of(self) else {
            return transform_to_srgb(run, &profile, format.layout, format.layout).map(Some);
        };
        let (matrix, decoding) = (primaries_matrix(&profile, &with_gamma(None, false)), hdr.table(POINTS));
        let encoding: Vec<_> =
            (0..POINTS).map(|at| linear_to_srgb(at as f32 / (POINTS - 1) as f32)).collect();
        let (channels, colors) = (format.channels(), format.layout.color_channels());
        Ok(Some(Box::new(move |from, to| {
            for (from, to) in from.chunks_exact(channels).zip(to.chunks_exact_mut(channels)) {
                let light = hdr.light([0, 1, 2].map(|at| look_up(&decoding, from[at % colors])));
                let shown = hdr.tone_map(multiply(matrix, light));
                to[..colors].iter_mut().zip(shown).for_each(|(to, light)| *to = look_up(&encoding, light));
            }
            Ok(())
        })))
    }

    /// The stored values of an sRGB colour in the grey, RGB or CMYK of `format`.
    pub fn stored_color(&self, run: Run, format: Format, srgb: [u8; 3]) -> Result<Vec<f32>> {
        let (colors, mut stored) =
            (format.layout.color_channels(), srgb.map(|value| f32::from(value) / 255.0));
        let mut light = stored.map(srgb_to_linear);
        if colors == 1 && srgb != [srgb[0]; 3] {
            light = [light.iter().zip(SRGB_LUMINANCE).map(|(value, weight)| value * weight).sum(); 3];
            stored = light.map(linear_to_srgb);
        }
        let Some(profile) = self.profile(format) else {
            return Ok(if colors == 4 { plain_inks(stored) } else { stored[..colors].to_vec() });
        };
        let source = with_gamma(None, colors == 1);
        if let Some(hdr) = Hdr::of(self) {
            return Ok(
                hdr.signals(multiply(primaries_matrix(&source, &profile), light))[..colors.min(3)].to_vec()
            );
        }
        if !self.is_stated() {
            let curve = sample_curve(format.transfer, POINTS);
            let inverse = |light: f32| match format.transfer {
                Transfer::Linear => light,
                _ => {
                    curve.partition_point(|&point| point < light).min(POINTS - 1) as f32 / (POINTS - 1) as f32
                }
            };
            return Ok(light[..colors].iter().copied().map(inverse).collect());
        }
        let (given, mut converted) = (colors.min(3), vec![0.0; colors]);
        let outcome = aside(run, &|| (), |_| {
            let transform =
                transform((&source, layout_of(given, false)), (&profile, layout_of(colors, false)))?;
            transform(&stored[..given], &mut converted)
        });
        // Some profiles convert only from their colours, and not to them.
        Ok(match outcome {
            Ok(()) => converted,
            Err(_) if colors == 4 => plain_inks(stored),
            Err(_) => stored[..colors].to_vec(),
        })
    }
}

/// The inverse of the plain formula in [`cmyk_to_srgb`], with as much black as possible.
fn plain_inks(color: [f32; 3]) -> Vec<f32> {
    let brightest = color[0].max(color[1]).max(color[2]);
    let inks = color.map(|value| if brightest > 0.0 { 1.0 - value / brightest } else { 0.0 });
    vec![inks[0], inks[1], inks[2], 1.0 - brightest]
}

/// Converts ink amounts through their profile, or by the plain formula if there is none.
pub(in crate::files) fn cmyk_to_srgb(
    run: Run,
    image: &Image,
    color: &ColorSpace,
    notes: &mut Notes,
) -> Result<Image> {
    let (given, width) = (image.format(), image.width());
    let profile = color.profile(given).filter(|profile| profile.color_space == DataColorSpace::Cmyk);
    let transform =
        profile.and_then(|profile| transform_to_srgb(run, &profile, Layout::Cmyk, Layout::Rgb).ok());
    let way = if transform.is_some() { "through its profile" } else { "without a profile" };
    notes.lose("the CMYK inks", format!("CMYK was converted to sRGB {way}"));
    let layout = layout_of(3, given.has_alpha());
    let (mut inks, mut colors) = (run.buffer::<f32>(4 * width)?, run.buffer::<f32>(3 * width)?);
    map_rows(run, image, Format::new(layout, given.sample), &mut |from, to| {
        let pixels = from.chunks_exact(given.channels());
        inks.chunks_exact_mut(4)
            .zip(pixels.clone())
            .for_each(|(inks, pixel)| inks.copy_from_slice(&pixel[..4]));
        match &transform {
            Some(transform) => transform(&inks, &mut colors)?,
            None => {
                for (color, inks) in colors.as_chunks_mut().0.iter_mut().zip(inks.chunks_exact(4)) {
                    *color = [0, 1, 2].map(|at| (1.0 - inks[at]) * (1.0 - inks[3]));
                }
            }
        }
        for ((to, color), from) in
            to.chunks_exact_mut(layout.channels()).zip(colors.chunks_exact(3)).zip(pixels)
        {
            to[..3].copy_from_slice(color);
            to[3..].copy_from_slice(&from[4..]);
        }
        Ok(())
    })
}

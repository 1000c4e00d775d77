//! Colour spaces: ICC profiles, and PNG's chunks that stand in for one.

use moxcms::{
    Chromaticity, ColorPrimaries, ColorProfile, DataColorSpace, ToneReprCurve, TransformOptions, XyY,
};

use super::bad_data;
use super::prepare::map_rows;
use crate::error::Result;
use crate::pixels::{Curves, Format, Image, Layout, Sample, Transfer, sample_curve};
use crate::run::zeroed_vec;

/// The points of a profile's own curves.
const POINTS: usize = 4096;

#[derive(Clone, Debug, Default)]
pub(super) struct ColorSpace {
    pub icc: Option<Vec<u8>>,
    pub png: PngColor,
}

/// The content of the sRGB, gAMA, cHRM and cICP chunks.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct PngColor {
    pub srgb: Option<png::SrgbRenderingIntent>,
    pub gamma: Option<png::ScaledFloat>,
    pub primaries: Option<png::SourceChromaticities>,
    pub code_points: Option<[u8; 4]>,
}

impl PngColor {
    /// The profile that the chunks describe; `None` if that is sRGB.
    fn profile(&self, is_grey: bool) -> Option<ColorProfile> {
        if let Some([primaries, transfer, ..]) =
            self.code_points.filter(|codes| !is_grey && codes[..2] != [1, 13])
        {
            let mut profile = ColorProfile::new_srgb();
            let codes = moxcms::CicpProfile {
                color_primaries: primaries.try_into().ok()?,
                transfer_characteristics: transfer.try_into().ok()?,
                ..profile.cicp?
            };
            profile.update_rgb_colorimetry_from_cicp(codes);
            profile.cicp = Some(codes);
            return Some(profile);
        }
        // Writers put a gamma of 1/2.2 on sRGB pixels, and viewers take it so.
        let gamma = self
            .gamma
            .map(|gamma| 1.0 / gamma.into_value())
            .filter(|gamma| (0.1..10.0).contains(gamma) && (gamma - 2.2).abs() > 0.03);
        let points = self.primaries.map(|given| {
            [given.white, given.red, given.green, given.blue].map(|(x, y)| [x.into_value(), y.into_value()])
        });
        let srgb_points = [0.3127, 0.329, 0.64, 0.33, 0.3, 0.6, 0.15, 0.06];
        let points = points.filter(|points| {
            !is_grey
                && points
                    .as_flattened()
                    .iter()
                    .zip(srgb_points)
                    .any(|(given, usual)| (given - usual).abs() > 0.005)
        });
        if self.srgb.is_some() || (gamma.is_none() && points.is_none()) {
            return None;
        }
        let mut profile = with_gamma(gamma.or(self.gamma.map(|_| 2.2)), is_grey);
        if let Some([white, red, green, blue]) = points {
            let point = |[x, y]: [f32; 2]| Chromaticity::new(x, y);
            let primaries = ColorPrimaries { red: point(red), green: point(green), blue: point(blue) };
            profile.update_rgb_colorimetry(XyY::new(white[0].into(), white[1].into(), 1.0), primaries);
        }
        Some(profile)
    }
}

/// sRGB, or its grey, with another curve if `gamma` is given.
fn with_gamma(gamma: Option<f32>, is_grey: bool) -> ColorProfile {
    let mut profile = ColorProfile::new_srgb();
    let curve = gamma.map(|gamma| ToneReprCurve::Parametric(vec![gamma])).or(profile.red_trc.take());
    if is_grey {
        profile = ColorProfile::new_gray_with_gamma(2.2);
        profile.gray_trc = curve;
    } else {
        (profile.red_trc, profile.green_trc, profile.blue_trc) = (curve.clone(), curve.clone(), curve);
    }
    (profile.cicp, profile.description) = (None, profile.description.filter(|_| gamma.is_none()));
    profile
}

fn gamma_of(transfer: Transfer) -> Option<f32> {
    match transfer {
        Transfer::Linear => Some(1.0),
        Transfer::Gamma22 => Some(2.2),
        Transfer::Gamma18 => Some(1.8),
        _ => None,
    }
}

impl ColorSpace {
    pub fn from_icc(icc: Option<Vec<u8>>) -> Self {
        Self { icc, png: PngColor::default() }
    }

    fn is_stated(&self) -> bool {
        let PngColor { srgb, gamma, primaries, code_points } = self.png;
        self.icc.is_some()
            || srgb.is_some()
            || gamma.is_some()
            || primaries.is_some()
            || code_points.is_some()
    }

    /// The profile of pixels in `format`; `None` for sRGB.
    pub fn profile(&self, format: Format) -> Option<ColorProfile> {
        let is_grey = format.layout.color_channels() == 1;
        match &self.icc {
            Some(icc) => ColorProfile::new_from_slice(icc).ok(),
            None if self.is_stated() => self.png.profile(is_grey),
            None => gamma_of(format.transfer).map(|gamma| with_gamma(Some(gamma), is_grey)),
        }
    }

    /// The same colour space as a file can state it: by PNG's chunks if `has_chunks`, and else by a profile.
    pub fn stated(&self, format: Format, has_chunks: bool) -> Self {
        match (has_chunks, self.is_stated()) {
            (true, true) => self.clone(),
            (true, false) => {
                let gamma = gamma_of(format.transfer).map(|gamma| png::ScaledFloat::new(1.0 / gamma));
                Self { icc: None, png: PngColor { gamma, ..PngColor::default() } }
            }
            (false, _) => {
                Self::from_icc(self.icc.clone().or_else(|| undated(self.profile(format)?.encode().ok()?)))
            }
        }
    }

    /// The transfer of a file's pixels. A profile for other channels than theirs is dropped.
    pub fn interpret(&mut self, format: Format, warnings: &mut Vec<String>) -> (Transfer, Option<Curves>) {
        let is_grey = format.layout.color_channels() == 1;
        if self
            .icc
            .as_ref()
            .is_some_and(|icc| icc.get(16..20) != Some(if is_grey { b"GRAY" } else { b"RGB " }))
        {
            warnings.push("the colour profile does not fit the image's channels, and was left out".into());
            self.icc = None;
        }
        if !self.is_stated() && format.sample == Sample::F32 {
            return (Transfer::Linear, None);
        }
        let tables = self.profile(format).and_then(|profile| {
            let curves = if is_grey {
                vec![profile.gray_trc]
            } else {
                vec![profile.red_trc, profile.green_trc, profile.blue_trc]
            };
            curves.iter().map(|curve| tabulate(curve.as_ref()?)).collect::<Option<Vec<_>>>()
        });
        // A profile of look-up tables alone has no curves, and is perceptual much as sRGB is.
        let Some(tables) = tables else { return (Transfer::Srgb, None) };
        for transfer in [Transfer::Srgb, Transfer::Linear, Transfer::Gamma22, Transfer::Gamma18] {
            let known = sample_curve(transfer, POINTS);
            if tables.iter().all(|table| {
                table.iter().zip(&known).all(|(given, known)| (given - known).abs() < 1e-4 + 2e-3 * known)
            }) {
                return (transfer, None);
            }
        }
        Curves::new(tables.len(), tables.concat())
            .map_or((Transfer::Srgb, None), |curves| (Transfer::Custom, Some(curves)))
    }
}

/// The same input must give the same file, whatever the day.
fn undated(mut icc: Vec<u8>) -> Option<Vec<u8>> {
    icc.get_mut(24..36)?.copy_from_slice(&[7, 208, 0, 1, 0, 1, 0, 0, 0, 0, 0, 0]);
    Some(icc)
}

/// The table rises strictly, so that every stored value comes back from linear light.
fn tabulate(curve: &ToneReprCurve) -> Option<Vec<f32>> {
    let (curve, mut last) = (curve.make_linear_evaluator().ok()?, f32::MIN);
    let point = |index: usize| {
        // The codec's power function fails at zero itself.
        last = curve
            .evaluate_value((index as f32 / (POINTS - 1) as f32).max(1e-9))
            .max(last + last.abs() * 1e-5 + 1e-12);
        last
    };
    let table: Vec<f32> = (0..POINTS).map(point).collect();
    (table[0].abs() < 0.25 && table[POINTS - 1] > 0.5).then_some(table)
}

fn cms_layout(layout: Layout) -> moxcms::Layout {
    match layout {
        Layout::Gray => moxcms::Layout::Gray,
        Layout::GrayAlpha => moxcms::Layout::GrayAlpha,
        Layout::Rgb => moxcms::Layout::Rgb,
        _ => moxcms::Layout::Rgba,
    }
}

/// Converts rows of stored values from 0 to 1 to sRGB, or to its grey.
pub(super) fn to_srgb(
    profile: &ColorProfile,
    from: Layout,
    to: Layout,
) -> Result<impl Fn(&[f32], &mut [f32]) -> Result<()> + use<>> {
    let target = with_gamma(None, profile.color_space == DataColorSpace::Gray);
    let failed = |error| bad_data(format!("the colour profile cannot be used: {error}"));
    let transform = profile
        .create_transform_f32(cms_layout(from), &target, cms_layout(to), TransformOptions::default())
        .map_err(failed)?;
    Ok(move |from: &[f32], to: &mut [f32]| transform.transform(from, to).map_err(failed))
}

/// Converts ink amounts through their profile, or by the plain formula if there is none.
pub(super) fn cmyk_to_srgb(image: &Image, icc: Option<&[u8]>, warnings: &mut Vec<String>) -> Result<Image> {
    let profile = icc
        .and_then(|icc| ColorProfile::new_from_slice(icc).ok())
        .filter(|profile| profile.color_space == DataColorSpace::Cmyk);
    let transform = profile.and_then(|profile| to_srgb(&profile, Layout::Cmyk, Layout::Rgb).ok());
    warnings.push(format!(
        "CMYK was converted to sRGB {}",
        if transform.is_some() { "through its profile" } else { "without a profile" }
    ));
    let (given, width) = (image.format(), image.width());
    let layout = if given.has_alpha() { Layout::Rgba } else { Layout::Rgb };
    let (mut inks, mut colors) = (zeroed_vec::<[f32; 4]>(width)?, zeroed_vec::<[f32; 3]>(width)?);
    map_rows(image, Format::new(layout, given.sample), |from, to| {
        let pixels = from.chunks_exact(given.channels());
        inks.iter_mut().zip(pixels.clone()).for_each(|(inks, pixel)| inks.copy_from_slice(&pixel[..4]));
        match &transform {
            Some(transform) => transform(inks.as_flattened(), colors.as_flattened_mut())?,
            None => colors
                .iter_mut()
                .zip(&inks)
                .for_each(|(color, inks)| *color = [0, 1, 2].map(|at| (1.0 - inks[at]) * (1.0 - inks[3]))),
        }
        for ((to, color), from) in to.chunks_exact_mut(layout.channels()).zip(&colors).zip(pixels) {
            to[..3].copy_from_slice(color);
            to[3..].copy_from_slice(&from[4..]);
        }
        Ok(())
    })
}

//! Colour spaces. Code points win over an ICC profile, and that over PNG's sRGB, gAMA and cHRM, in that order.

mod chunks;
mod convert;
mod hdr;

use moxcms::{ColorProfile, ToneReprCurve};

pub(super) use chunks::PngColor;
pub(super) use convert::{RowMap, cmyk_to_srgb, linear_to_srgb};

use super::metadata::Exif;
use super::notes::Notes;
use crate::pixels::{Curves, Format, Sample, Transfer, sample_curve};
use hdr::Hdr;

/// The points of a profile's own curves.
const POINTS: usize = 4096;
const SRGB_CODE_POINTS: [u8; 2] = [1, 13];

#[derive(Clone, Debug, Default)]
pub(super) struct ColorSpace {
    pub icc: Option<Vec<u8>>,
    pub png: PngColor,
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

    /// Code points that are not known are passed over, as PNG asks.
    pub fn set_code_points(&mut self, codes: Option<[u8; 2]>) {
        self.png.code_points = codes.filter(|&codes| chunks::profile_of_code_points(codes, false).is_some());
    }

    /// Drops a profile for other colours than `format`'s, and takes Adobe RGB from a camera's EXIF.
    pub fn settle(&mut self, format: Format, exif: Option<&Exif>, notes: &mut Notes) {
        let model = match format.layout.color_channels() {
            1 => b"GRAY",
            3 => b"RGB ",
            _ => b"CMYK",
        };
        if self.icc.take_if(|icc| icc.get(16..20) != Some(model)).is_some() {
            notes.pass_over("the colour profile, which does not fit the image's channels");
        }
        if model == b"RGB " && !self.is_stated() && exif.is_some_and(Exif::says_adobe_rgb) {
            self.icc = encoded(&ColorProfile::new_adobe_rgb());
        }
    }

    pub fn is_stated(&self) -> bool {
        let PngColor { srgb, gamma, primaries, code_points, .. } = self.png;
        self.icc.is_some()
            || srgb.is_some()
            || gamma.is_some()
            || primaries.is_some()
            || code_points.is_some()
    }

    /// Whether the transfer function is PQ or HLG.
    pub fn is_hdr(&self) -> bool {
        Hdr::of(self).is_some()
    }

    /// The profile of pixels in `format`; `None` for sRGB, and for inks without a profile.
    fn profile(&self, format: Format) -> Option<ColorProfile> {
        let colors = format.layout.color_channels();
        match (self.png.code_points, &self.icc) {
            (Some(SRGB_CODE_POINTS), _) => None,
            (Some(codes), _) => chunks::profile_of_code_points(codes, colors == 1),
            (None, Some(icc)) => ColorProfile::new_from_slice(icc).ok(),
            (None, None) if colors == 4 => None,
            (None, None) if self.is_stated() => self.png.profile(colors == 1),
            (None, None) => gamma_of(format.transfer).map(|gamma| with_gamma(Some(gamma), colors == 1)),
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
                let own = self.icc.clone().filter(|_| self.png.code_points.is_none());
                // Floats without a profile would be read as linear.
                let colors = format.layout.color_channels();
                let srgb =
                    || (format.sample == Sample::F32 && colors < 4).then(|| with_gamma(None, colors == 1));
                Self::from_icc(own.or_else(|| encoded(&self.profile(format).or_else(srgb)?)))
            }
        }
    }

    /// The transfer of a file's grey or RGB pixels, with the curves of a custom one.
    pub fn transfer(&self, format: Format) -> (Transfer, Option<Curves>) {
        if !self.is_stated() {
            return (if format.sample == Sample::F32 { Transfer::Linear } else { Transfer::Srgb }, None);
        }
        let tables = Hdr::of(self).map(|hdr| vec![hdr.table(POINTS)]).or_else(|| {
            let profile = self.profile(format)?;
            let curves = match format.layout.color_channels() {
                1 => vec![profile.gray_trc],
                _ => vec![profile.red_trc, profile.green_trc, profile.blue_trc],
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

/// A profile's bytes, with a fixed date: the same input must give the same file, whatever the day.
fn encoded(profile: &ColorProfile) -> Option<Vec<u8>> {
    let mut icc = profile.encode().ok()?;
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

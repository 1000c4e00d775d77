//! The colour spaces that PNG's chunks describe, as profiles.

use moxcms::{Chromaticity, CicpProfile, ColorPrimaries, ColorProfile, XyY};

use super::with_gamma;

/// The content of PNG's colour chunks. Other formats' code points are kept here too.
#[derive(Clone, Copy, Debug, Default)]
pub(in crate::files) struct PngColor {
    pub srgb: Option<png::SrgbRenderingIntent>,
    pub gamma: Option<png::ScaledFloat>,
    pub primaries: Option<png::SourceChromaticities>,
    /// cICP's primaries and transfer function. They are always ones that are known.
    pub code_points: Option<[u8; 2]>,
    /// mDCV.
    pub mastering_display: Option<[u8; 24]>,
    /// cLLI.
    pub light_levels: Option<[u8; 8]>,
}

/// `None` for code points that are unspecified, reserved or unknown.
pub(super) fn profile_of_code_points([primaries, transfer]: [u8; 2], is_grey: bool) -> Option<ColorProfile> {
    let mut profile = ColorProfile::new_srgb();
    let codes = CicpProfile {
        color_primaries: primaries.try_into().ok()?,
        transfer_characteristics: transfer.try_into().ok()?,
        ..profile.cicp?
    };
    ColorPrimaries::try_from(codes.color_primaries).ok()?;
    let curve = codes.transfer_characteristics.try_into().ok()?;
    if is_grey {
        profile = with_gamma(Some(1.0), true);
        profile.gray_trc = Some(curve);
    } else {
        profile.update_rgb_colorimetry_from_cicp(codes);
        profile.description = None;
    }
    Some(profile)
}

impl PngColor {
    /// The profile that sRGB, or else gAMA and cHRM, describe; `None` if that is sRGB.
    pub(super) fn profile(&self, is_grey: bool) -> Option<ColorProfile> {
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

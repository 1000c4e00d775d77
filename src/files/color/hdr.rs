//! PQ and HLG (ITU-R BT.2100), and their tone mapping. Light here is in units of reference white, 203 nits.

use libm::{expf, logf, powf};
use moxcms::ColorProfile;

use super::ColorSpace;

const REFERENCE_WHITE: f32 = 203.0;
const PQ_PEAK: f32 = 10_000.0;
/// The display that HLG is shown on, and that PQ is taken to be graded on unless the file says otherwise.
const USUAL_PEAK: f32 = 1000.0;
const HLG_GAMMA: f32 = 1.2;
/// Light up to here is kept as it is; the rest is rolled off.
const KNEE: f32 = 0.5;
const BT2020_LUMINANCE: [f32; 3] = [0.2627, 0.678, 0.0593];

const PQ_M1: f32 = 2610.0 / 16384.0;
const PQ_M2: f32 = 2523.0 / 32.0;
const PQ_C: [f32; 3] = [3424.0 / 4096.0, 2413.0 / 128.0, 2392.0 / 128.0];
const HLG_ABC: [f32; 3] = [0.178_832_77, 0.284_668_92, 0.559_910_7];

#[derive(Clone, Copy)]
pub(super) struct Hdr {
    is_pq: bool,
    /// The brightest light in the picture.
    peak: f32,
}

impl Hdr {
    pub fn of(color: &ColorSpace) -> Option<Self> {
        let of_profile = || {
            let codes = ColorProfile::new_from_slice(color.icc.as_ref()?).ok()?.cicp?;
            Some(codes.transfer_characteristics as u8)
        };
        let is_pq = match color.png.code_points.map(|[_, transfer]| transfer).or_else(of_profile)? {
            16 => true,
            18 => false,
            _ => return None,
        };
        let nits = |bytes: &[u8]| {
            Some(u32::from_be_bytes(*bytes.first_chunk()?) as f32 / 10_000.0).filter(|&nits| nits > 0.0)
        };
        let stated = color.png.light_levels.and_then(|levels| nits(&levels));
        let stated = stated.or_else(|| nits(&color.png.mastering_display?[16..])).filter(|_| is_pq);
        Some(Self { is_pq, peak: stated.unwrap_or(USUAL_PEAK).min(PQ_PEAK) / REFERENCE_WHITE })
    }

    /// The linear value, from 0 to 1, of evenly spaced signals: display light for PQ, scene light for HLG.
    pub fn table(self, points: usize) -> Vec<f32> {
        let linear = |signal: f32| {
            if self.is_pq {
                let root = libm::pow(signal.into(), 1.0 / f64::from(PQ_M2));
                let [c1, c2, c3] = PQ_C.map(f64::from);
                libm::pow((root - c1).max(0.0) / (c2 - c3 * root), 1.0 / f64::from(PQ_M1)) as f32
            } else if signal <= 0.5 {
                signal * signal / 3.0
            } else {
                (expf((signal - HLG_ABC[2]) / HLG_ABC[0]) + HLG_ABC[1]) / 12.0
            }
        };
        (0..points).map(|index| linear(index as f32 / (points - 1) as f32)).collect()
    }

    /// The light that a display shows for the linear values of [`Self::table`].
    pub fn light(self, linear: [f32; 3]) -> [f32; 3] {
        let nits = if self.is_pq { PQ_PEAK } else { USUAL_PEAK * powf(luminance(linear), HLG_GAMMA - 1.0) };
        linear.map(|value| value * nits / REFERENCE_WHITE)
    }

    /// The signals that show `light`.
    pub fn signals(self, light: [f32; 3]) -> [f32; 3] {
        let nits = light.map(|value| value.max(0.0) * REFERENCE_WHITE);
        if self.is_pq {
            let powers = nits.map(|nits| powf(nits / PQ_PEAK, PQ_M1));
            return powers.map(|power| powf((PQ_C[0] + PQ_C[1] * power) / (1.0 + PQ_C[2] * power), PQ_M2));
        }
        let gain = powf((luminance(nits) / USUAL_PEAK).max(1e-9), 1.0 / HLG_GAMMA - 1.0) / USUAL_PEAK;
        nits.map(|nits| match nits * gain {
            scene if scene <= 1.0 / 12.0 => (3.0 * scene).sqrt(),
            scene => HLG_ABC[0] * logf(12.0 * scene - HLG_ABC[1]) + HLG_ABC[2],
        })
    }

    /// Brings the peak down to 1 by Reinhard's extended curve above the knee. All channels are scaled alike,
    /// which keeps the hue.
    pub fn tone_map(self, light: [f32; 3]) -> [f32; 3] {
        let brightest = light[0].max(light[1]).max(light[2]);
        if brightest <= KNEE {
            return light;
        }
        let [above, white] = [brightest, self.peak.max(1.0)].map(|value| (value - KNEE) / (1.0 - KNEE));
        let rolled = (above * (1.0 + above / (white * white)) / (1.0 + above)).min(1.0);
        light.map(|value| value * (KNEE + (1.0 - KNEE) * rolled) / brightest)
    }
}

fn luminance(color: [f32; 3]) -> f32 {
    color.iter().zip(BT2020_LUMINANCE).map(|(value, weight)| value * weight).sum()
}

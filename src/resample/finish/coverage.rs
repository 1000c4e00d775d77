//! Alpha coverage: scales the result's alpha so that as large a share of its pixels reaches a threshold as of the
//! source's. Averaging thins out leaves and fences that are drawn with an alpha test; this keeps them.

use crate::pixels::{Format, Sample};
use crate::resample::buffers::Arena;
use crate::resample::setup::Setup;
use crate::run::Buffer;

/// The result's alpha is counted in this many steps from 0 to 1.
const STEPS: usize = 4096;

/// What one thread has counted.
pub(super) struct Coverage {
    source_pixels: u64,
    source_passes: u64,
    histogram: Buffer<u64>,
}

impl Coverage {
    pub fn new(arena: &mut Arena, is_wanted: bool) -> Self {
        Self {
            source_pixels: 0,
            source_passes: 0,
            histogram: arena.take(if is_wanted { STEPS + 1 } else { 0 }),
        }
    }

    pub fn clear(&mut self) {
        (self.source_pixels, self.source_passes) = (0, 0);
        self.histogram.fill(0);
    }

    pub fn count_source(&mut self, setup: &Setup, threshold: f32, raw: &[u8]) {
        let (format, mut linear) = (setup.format, [0.0; 1000]);
        for raw in raw.chunks(linear.len() * format.sample.bytes()) {
            let linear = &mut linear[..raw.len() / format.sample.bytes()];
            setup.decoder().decode(raw, linear);
            self.source_pixels += (linear.len() / format.channels()) as u64;
            self.source_passes +=
                alphas(format, linear).filter(|&alpha| alpha >= threshold * HAIR_UNDER).count() as u64;
        }
    }

    pub fn count_result(&mut self, format: Format, linear: &[f32]) {
        for alpha in alphas(format, linear) {
            self.histogram[((alpha * STEPS as f32 + 0.5) as usize).min(STEPS)] += 1;
        }
    }
}

/// A sample that is the threshold, such as 51 for 0.2, reaches it however the two were rounded.
const HAIR_UNDER: f32 = 1.0 - 4.0 * f32::EPSILON;

fn alphas(format: Format, linear: &[f32]) -> impl Iterator<Item = f32> {
    linear.iter().copied().skip(format.channels() - 1).step_by(format.channels())
}

/// The factor that brings the result's share nearest to the source's; of several, the one nearest to 1.
pub(super) fn scale<'a>(
    counts: impl Iterator<Item = &'a Coverage> + Clone,
    threshold: f32,
    sample: Sample,
) -> f32 {
    let total = |count: &dyn Fn(&Coverage) -> u64| counts.clone().map(count).sum::<u64>() as f64;
    let share = total(&|it| it.source_passes) / total(&|it| it.source_pixels);
    let wanted = share * total(&|it| it.histogram.iter().sum());
    // The least alpha that still reaches the threshold once it is rounded to the sample.
    let white = sample.full_scale();
    let least =
        if sample.is_float() { threshold } else { ((threshold * HAIR_UNDER * white).ceil() - 0.5) / white };
    let (mut passes, mut best) = (0.0, (f64::INFINITY, f32::INFINITY, 1.0));
    // The steps from `first` up pass. Nothing can make a transparent pixel do so.
    for first in (1..=STEPS + 1).rev() {
        passes += total(&|it| it.histogram.get(first).copied().unwrap_or(0));
        let border = (first as f32 - 0.5) / STEPS as f32;
        let candidate = ((passes - wanted).abs(), (border - least).abs(), least / border);
        best = if candidate < best { candidate } else { best };
    }
    if best.1 * STEPS as f32 <= 0.5 { 1.0 } else { best.2 }
}

pub(super) fn apply(format: Format, scale: f32, row: &mut [f32]) {
    for (alpha, colors) in row.chunks_exact_mut(format.channels()).filter_map(<[f32]>::split_last_mut) {
        if *alpha > 0.0 && scale != 1.0 {
            let scaled = (alpha.min(1.0) * scale).min(1.0);
            // Colours are premultiplied, unless alpha is ignored.
            let factor = if format.has_alpha() { scaled / *alpha } else { 1.0 };
            colors.iter_mut().for_each(|color| *color *= factor);
            *alpha = scaled;
        }
    }
}

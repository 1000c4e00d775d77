//! Which pixels of a mask file are marked. People paint in white, at part opacity, or with labels such as 1 and
//! 2, so strength is judged against the file's own background and strokes.

/// In a lossless file whose values all lie this close to the lowest, each value is a label.
const LARGEST_LABEL: f32 = 32.5 / 255.0;
/// In a lossy file, differences up to this are noise.
const NOISE: f32 = 8.0 / 255.0;
const BINS: usize = 64;
/// A level is a stroke's if it holds this share of the pixels that differ from the background,
const STROKE_SHARE: f32 = 0.05;
/// and lies this many bins above it. Fainter levels are noise, or the rim of a soft brush.
const FAINTEST_STROKE: usize = 10;

/// Strengths above the result are marked. It lies halfway between the background and the weakest stroke, and
/// on a dark background never over a half.
pub fn threshold(strengths: &[f32], is_lossy: bool) -> f32 {
    let (lowest, highest) =
        strengths.iter().fold((f32::MAX, f32::MIN), |(low, high), &value| (low.min(value), high.max(value)));
    let span = highest - lowest;
    if span <= if is_lossy { NOISE } else { 0.0 } {
        return 0.5;
    }
    if span <= LARGEST_LABEL && !is_lossy {
        return lowest;
    }
    let (mut counts, step) = ([0usize; BINS + 1], span / BINS as f32);
    strengths.iter().for_each(|value| counts[(((value - lowest) / step + 0.5) as usize).min(BINS)] += 1);
    // The background is the commonest of the levels that are too faint for a stroke.
    let background = (0..FAINTEST_STROKE).rev().max_by_key(|&bin| counts[bin]).unwrap_or(0);
    let painted: usize = counts[background + 2..].iter().sum();
    let weakest = (background + FAINTEST_STROKE..BINS)
        .find(|&bin| counts[bin] as f32 > STROKE_SHARE * painted as f32)
        .unwrap_or(BINS);
    let halfway = lowest + step * (background + weakest) as f32 / 2.0;
    // Signed samples have their zero at a half.
    if lowest < 0.5 { halfway.min(0.5) } else { halfway }
}

//! Groups copies of one picture, without comparing every pair.
//!
//! Candidates are found by a 64-bit hash of the signs of the sketch's lowest cosine frequencies (its DCT). Two
//! hashes that differ in at most seven bits have a quarter that differs in at most one. So each 16-bit quarter is
//! looked up as it is and with each bit flipped.

use super::fingerprint::{Fingerprint, SKETCH};

const FREQUENCIES: usize = 8;
const MOST_DIFFERENT_BITS: u32 = 12;
/// A sketch with less contrast than this, in levels RMS, is blank.
const BLANK: f32 = 1.5;

/// One of the eight orientations of a picture, as bits: mirrored, upside down, and transposed.
type Orientation = usize;

fn turned(sketch: &[[u8; SKETCH]; SKETCH], turn: Orientation, x: usize, y: usize) -> f32 {
    let (x, y) = if turn & 4 != 0 { (y, x) } else { (x, y) };
    let flipped = |at: usize, bit: usize| if turn & bit != 0 { SKETCH - 1 - at } else { at };
    sketch[flipped(y, 2)][flipped(x, 1)].into()
}

struct Summary {
    mean: f32,
    contrast: f32,
    /// For each turn.
    hashes: [u64; 8],
}

fn summarise(fingerprint: &Fingerprint, cosines: &[[f32; SKETCH]; FREQUENCIES]) -> Summary {
    let levels = || fingerprint.sketch.as_flattened().iter().map(|&level| f32::from(level));
    let mean = levels().sum::<f32>() / (SKETCH * SKETCH) as f32;
    let contrast =
        (levels().map(|level| (level - mean).powi(2)).sum::<f32>() / (SKETCH * SKETCH) as f32).sqrt();
    let across = fingerprint.sketch.map(|row| {
        cosines.map(|wave| {
            wave.iter().zip(row).map(|(wave, level)| wave * (f32::from(level) - mean)).sum::<f32>()
        })
    });
    let waves = cosines.map(|wave| {
        std::array::from_fn::<f32, FREQUENCIES, _>(|u| {
            wave.iter().zip(&across).map(|(wave, row)| wave * row[u]).sum()
        })
    });
    let hash = |turn: Orientation| {
        let bit = |index: usize| {
            let (u, v) = if turn & 4 != 0 {
                (index / FREQUENCIES, index % FREQUENCIES)
            } else {
                (index % FREQUENCIES, index / FREQUENCIES)
            };
            let is_negated = (turn & 1 != 0 && u % 2 == 1) != (turn & 2 != 0 && v % 2 == 1);
            // In symmetric pictures many coefficients are near zero, and their sign would be noise.
            u64::from(if is_negated { -waves[v][u] } else { waves[v][u] } > contrast + 8.0)
        };
        // Interleaving gives every quarter some of the lowest frequencies, which change least in a copy.
        (0..FREQUENCIES * FREQUENCIES)
            .map(|index| bit(index) << ((index + index / FREQUENCIES) % 4 * 16 + index / 4))
            .sum()
    };
    Summary { mean, contrast, hashes: if contrast < BLANK { [0; 8] } else { std::array::from_fn(hash) } }
}

fn are_copies(
    (first, one): (&Fingerprint, &Summary),
    turn: Orientation,
    (second, other): (&Fingerprint, &Summary),
) -> bool {
    // A picture with strong contrast is known by its sketch, so its brightness and tint may differ more.
    let contrast = one.contrast.min(other.contrast);
    let tint = (first.tint[0] - second.tint[0]).abs().max((first.tint[1] - second.tint[1]).abs());
    let strongest_tint =
        first.tint.iter().chain(&second.tint).fold(0.0f32, |most, tint| most.max(tint.abs()));
    let leeway = ((contrast - 6.0) / 12.0).clamp(0.0, 1.0);
    let shape = if turn & 4 != 0 { 1.0 / first.shape } else { first.shape } / second.shape;
    if (one.mean - other.mean).abs() > 3.0 + 42.0 * leeway
        || tint > 3.0 + 0.25 * strongest_tint * leeway
        || !(0.95..1.05).contains(&shape)
    {
        return false;
    }
    let (mut squares, mut worst) = (0.0, 0.0f32);
    let gain = if contrast < BLANK { 1.0 } else { (other.contrast / one.contrast).clamp(0.7, 1.4) };
    for (x, y) in (0..SKETCH).flat_map(|y| (0..SKETCH).map(move |x| (x, y))) {
        let difference = (turned(&first.sketch, turn, x, y) - one.mean) * gain
            - (f32::from(second.sketch[y][x]) - other.mean);
        (squares, worst) = (squares + difference * difference, worst.max(difference.abs()));
    }
    (squares / (SKETCH * SKETCH) as f32).sqrt() <= 0.7 + 0.17 * other.contrast
        && worst <= 3.0 + 0.8 * other.contrast
}

fn root(parents: &mut [usize], mut index: usize) -> usize {
    while parents[index] != index {
        parents[index] = parents[parents[index]];
        index = parents[index];
    }
    index
}

/// The indices of each group of two or more.
pub fn groups(fingerprints: &[Fingerprint]) -> Vec<Vec<usize>> {
    let cosine = |wave: usize, at: usize| {
        (std::f32::consts::PI * wave as f32 * (at as f32 + 0.5) / SKETCH as f32).cos()
    };
    let cosines = std::array::from_fn(|wave| std::array::from_fn(|at| cosine(wave, at)));
    let summaries: Vec<_> = fingerprints.iter().map(|fingerprint| summarise(fingerprint, &cosines)).collect();
    let slot = |hash: u64, quarter: usize| quarter << 16 | usize::from((hash >> (16 * quarter)) as u16);
    let mut seen: Vec<Vec<(u64, usize)>> = vec![Vec::new(); 4 << 16];
    let mut parents: Vec<usize> = (0..fingerprints.len()).collect();
    for (index, summary) in summaries.iter().enumerate() {
        let mut is_known = false;
        for (turn, &hash) in summary.hashes.iter().enumerate() {
            for (quarter, bit) in (0..4).flat_map(|quarter| (0..=16).map(move |bit| (quarter, bit))) {
                for &(other_hash, other) in &seen[slot(hash, quarter) ^ (1 << bit & 0xffff)] {
                    if (hash ^ other_hash).count_ones() <= MOST_DIFFERENT_BITS
                        && root(&mut parents, other) != root(&mut parents, index)
                        && are_copies(
                            (&fingerprints[index], summary),
                            turn,
                            (&fingerprints[other], &summaries[other]),
                        )
                    {
                        let own = root(&mut parents, index);
                        parents[own] = root(&mut parents, other);
                        is_known |= summary.hashes[0] == other_hash;
                    }
                }
            }
        }
        // Thousands of equal copies would otherwise all be compared with each other.
        (0..4)
            .filter(|_| !is_known)
            .for_each(|quarter| seen[slot(summary.hashes[0], quarter)].push((summary.hashes[0], index)));
    }
    let mut members = vec![Vec::new(); fingerprints.len()];
    (0..fingerprints.len()).for_each(|index| members[root(&mut parents, index)].push(index));
    members.retain(|group| group.len() > 1);
    members
}

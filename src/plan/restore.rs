//! Turns each seam's positions in the image as the earlier seams left it into positions in the original.

use std::hint::select_unpredictable;

use crate::error::Result;
use crate::run::Run;

/// Up to this many seams, comparing each with all earlier ones in vectors is faster than a tree.
const MOST_COMPARED: usize = 2048;
const LINES_AT_ONCE: usize = 128;
/// So many earlier seams fit the first cache, and all later ones are compared with them in turn.
const SEAMS_AT_ONCE: usize = 64;

/// `positions` holds seam after seam, each on `lines` lines that were `across` long at first.
pub(super) fn restore(run: Run, positions: &mut [u32], across: usize, lines: usize) -> Result<()> {
    match positions.len() / lines {
        0 | 1 => Ok(()),
        count if count <= MOST_COMPARED && across <= i16::MAX as usize => by_comparing(run, positions, lines),
        _ => by_counting(run, positions, across, lines),
    }
}

fn by_comparing(run: Run, positions: &mut [u32], lines: usize) -> Result<()> {
    let mut block = run.buffer::<[i16; LINES_AT_ONCE]>(positions.len() / lines)?;
    for first in (0..lines).step_by(LINES_AT_ONCE) {
        let part = first..lines.min(first + LINES_AT_ONCE);
        for (copy, seam) in block.iter_mut().zip(positions.chunks_exact(lines)) {
            *copy = [0; LINES_AT_ONCE];
            copy.iter_mut().zip(&seam[part.clone()]).for_each(|(to, &from)| *to = from as i16);
        }
        run.simd.vectorise(
            #[inline(always)]
            || undo_removals(&mut block),
        );
        for (copy, seam) in block.iter().zip(positions.chunks_exact_mut(lines)) {
            seam[part.clone()].iter_mut().zip(copy).for_each(|(to, &from)| *to = from as u32);
        }
        run.report(part.end as f32 / lines as f32)?;
    }
    Ok(())
}

#[inline(always)]
fn undo_removals(seams: &mut [[i16; LINES_AT_ONCE]]) {
    // One less than each position, so that the comparison is a single instruction.
    seams.as_flattened_mut().iter_mut().for_each(|position| *position -= 1);
    for first in (0..seams.len()).step_by(SEAMS_AT_ONCE).rev() {
        let end = seams.len().min(first + SEAMS_AT_ONCE);
        for index in (first..seams.len()).rev() {
            let mut positions = seams[index];
            positions.iter_mut().for_each(|position| *position += i16::from(index < end));
            for earlier in seams[first..index.min(end)].iter().rev() {
                for (position, &before_gone) in positions.iter_mut().zip(earlier) {
                    *position += i16::from(*position > before_gone);
                }
            }
            seams[index] = positions;
        }
    }
}

/// A position is a rank among the columns that are left. They are kept as bits, under a Fenwick tree of counts.
fn by_counting(run: Run, positions: &mut [u32], across: usize, lines: usize) -> Result<()> {
    let words = across.div_ceil(64).next_power_of_two();
    let (mut left, mut tree) = (run.buffer::<u64>(words)?, run.buffer::<u32>(words)?);
    for line in 0..lines {
        left.fill(u64::MAX);
        tree.iter_mut().zip(0u32..).for_each(|(count, node)| *count = 64 * (node & node.wrapping_neg()));
        for some_seams in positions.chunks_mut(lines.saturating_mul(1 << 14)) {
            run.simd.vectorise(
                #[inline(always)]
                || {
                    for seam in some_seams.chunks_exact_mut(lines) {
                        seam[line] = take_column(&mut tree, &mut left, seam[line]);
                    }
                },
            );
            run.report(line as f32 / lines as f32)?;
        }
    }
    Ok(())
}

/// Removes the column that has `rank` others before it, and returns it.
#[inline(always)]
fn take_column(tree: &mut [u32], left: &mut [u64], mut rank: u32) -> u32 {
    let (mut word, mut step) = (0, tree.len() / 2);
    while step > 0 {
        let count = tree[word + step];
        let is_past = count <= rank;
        tree[word + step] = count - u32::from(!is_past);
        (word, rank) = select_unpredictable(is_past, (word + step, rank.wrapping_sub(count)), (word, rank));
        step /= 2;
    }
    let mut bit = 0;
    for step in [32, 16, 8, 4, 2, 1] {
        let count = (left[word] >> bit & ((1 << step) - 1)).count_ones();
        (bit, rank) =
            select_unpredictable(count <= rank, (bit + step, rank.wrapping_sub(count)), (bit, rank));
    }
    left[word] &= !(1 << bit);
    word as u32 * 64 + bit
}

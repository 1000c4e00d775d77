//! The vector sweep under forward energy, which takes two rows at a time and replaces the costs in place.
//!
//! A sweep is limited by its loads, most of which are unaligned. So the upper row is computed one column to the
//! right of the lower one. Its costs then reach the lower row in registers, and the luma that it loads as left
//! neighbours is the luma above the lower row's pixels.

use std::ops::Range;

use bytemuck::cast_slice_mut;

use super::{sentinels_from, set_right_sentinels, set_sentinels, sweep_rows};
use crate::carve::search::BLOCK;
use crate::carve::search::half::{CHECKPOINT_INTERVAL, Half};
use crate::carve::search::half_field::PREFETCH_ROWS;
use crate::carve::search::recurrence::vector::forward;
use crate::carve::search::surcharges::row_of_surcharges;
use crate::run::lanes::Lanes;
use crate::run::{prefetch, prefetch_near};

#[inline(always)]
pub(super) fn sweep<L: Lanes>(lanes: L, half: &mut Half, rows: Range<usize>) {
    let (mut y, end_of_pairs) = (rows.start, rows.end.min(half.field.middle_row()));
    while y < rows.end {
        // A row whose minimum is subtracted cannot be part of a pair.
        if y + 1 < end_of_pairs && (1..CHECKPOINT_INTERVAL - 1).contains(&(y % CHECKPOINT_INTERVAL)) {
            sweep_pair(lanes, half, y);
            y += 2;
        } else {
            sweep_rows::<u16>(half, y..y + 1);
            y += 1;
        }
    }
}

/// Turns the costs of row `y - 1` into those of row `y + 1`.
#[inline(always)]
fn sweep_pair<L: Lanes>(lanes: L, half: &mut Half, y: usize) {
    half.close_gaps_for(y + 1);
    let (field, width, stride, start) = (&half.field, half.width, half.stride, half.current_start());
    let costs: &mut [u16] = &mut cast_slice_mut(&mut half.working)[start..];
    let luma = [field.luma(y - 1, 0), field.luma(y, 0), field.luma(y + 1, 0)];
    let has_surcharges = field.has_surcharges(y) || field.has_surcharges(y + 1);
    let surcharges = if has_surcharges {
        let (upper, lower) = half.surcharges.split_at_mut_checked(stride).unwrap_or_default();
        [
            row_of_surcharges(field, half.rules.penalties, y, width, upper),
            row_of_surcharges(field, half.rules.penalties, y + 1, width, lower),
        ]
    } else {
        // Any rows will do, as they are not read.
        [luma[1], luma[2]]
    };
    let saved: &mut [u16] = if half.saves_every_row {
        &mut cast_slice_mut(&mut half.checkpoints)[y * stride..][..2 * stride]
    } else {
        &mut []
    };
    let len = BLOCK + width.next_multiple_of(L::WORDS) + 2;
    assert!(width > 0 && costs.len().min(stride) >= len);
    assert!(luma.iter().chain(&surcharges).all(|row| row.len() >= len));
    let pair = RowPair {
        lanes,
        luma: luma.map(|row| row.as_ptr().wrapping_add(BLOCK)),
        surcharges: surcharges.map(|row| row.as_ptr().wrapping_add(BLOCK)),
        field_stride: field.stride(),
        costs: costs.as_mut_ptr().wrapping_add(BLOCK),
        saved: saved.as_mut_ptr().wrapping_add(BLOCK),
        saved_stride: stride,
    };
    // SAFETY: the lengths were just checked, and `saved` has two rows whenever it is written.
    unsafe {
        match (half.saves_every_row, has_surcharges) {
            (false, false) => pair.advance::<false, false>(width),
            (false, true) => pair.advance::<false, true>(width),
            (true, false) => pair.advance::<true, false>(width),
            (true, true) => pair.advance::<true, true>(width),
        }
    }
    set_right_sentinels(costs, width);
    if let Some((upper, lower)) = saved.split_at_mut_checked(stride) {
        set_sentinels(upper, width);
        set_sentinels(lower, width);
    }
}

/// Pointers to the first column of each row. Every row is valid from a vector before that column to two values
/// past its last vector; the methods are safe for an `x` from one vector before the first to the last.
struct RowPair<L> {
    lanes: L,
    /// Of the row before the pair, the upper row and the lower row.
    luma: [*const u16; 3],
    surcharges: [*const u16; 2],
    field_stride: usize,
    costs: *mut u16,
    /// Where both rows of costs are saved, for a draft.
    saved: *mut u16,
    saved_stride: usize,
}

/// What a vector of the lower row needs of the upper row.
#[derive(Clone, Copy)]
struct Upper<V> {
    /// The costs, starting one column to the right of the lower row's vector.
    costs: V,
    /// The vector of costs to the left of those.
    costs_before: V,
    /// The luma at the lower row's columns.
    luma: V,
}

impl<L: Lanes> RowPair<L> {
    #[inline(always)]
    unsafe fn advance<const SAVES: bool, const SURCHARGES: bool>(&self, width: usize) {
        let (lanes, step) = (self.lanes, L::WORDS as isize);
        let (last, sentinels) = ((width as isize - 1) / step * step, lanes.repeat([u16::MAX; 8]));
        // SAFETY: every `x` is from one vector before the first to the last.
        unsafe {
            // Of the upper row's vector before the first, only the last lane is inside the image.
            let outside = lanes.xor(lanes.load(sentinels_from(L::WORDS - 1), 0), sentinels);
            let before = self.upper::<SURCHARGES>(-step, sentinels).costs;
            let mut upper = self.upper::<SURCHARGES>(0, lanes.add_saturating_unsigned16(before, outside));
            let (mut x, block) = (0, BLOCK as isize);
            while x + block <= last {
                self.prefetch::<SAVES, SURCHARGES>(x);
                for part in 0..block / step {
                    upper = self.advance_vector::<SAVES, SURCHARGES>(x + part * step, upper);
                }
                x += block;
            }
            while x < last {
                upper = self.advance_vector::<SAVES, SURCHARGES>(x, upper);
                x += step;
            }
            // The lower row's last pixel must not come from the column past the image.
            let outside = lanes.load(sentinels_from(width - 1 - last as usize), 0);
            upper.costs = lanes.add_saturating_unsigned16(upper.costs, outside);
            self.lower::<SAVES, SURCHARGES>(last, upper);
        }
    }

    /// Writes the lower row at `x`. The upper row stays a vector ahead, so that the lower need not wait for it.
    #[inline(always)]
    unsafe fn advance_vector<const SAVES: bool, const SURCHARGES: bool>(
        &self,
        x: isize,
        upper: Upper<L::Vector>,
    ) -> Upper<L::Vector> {
        // SAFETY: the caller's `x` is before the last vector.
        unsafe {
            let next = self.upper::<SURCHARGES>(x + L::WORDS as isize, upper.costs);
            self.lower::<SAVES, SURCHARGES>(x, upper);
            next
        }
    }

    #[inline(always)]
    fn prefetch<const SAVES: bool, const SURCHARGES: bool>(&self, x: isize) {
        let ahead = (PREFETCH_ROWS * self.field_stride + BLOCK) as isize + x;
        for row in [0, 1] {
            prefetch_near(self.luma[row + 1].wrapping_offset(ahead));
            if SAVES {
                prefetch(self.saved.wrapping_add((row + 2) * self.saved_stride).wrapping_offset(x));
            }
        }
    }

    /// The upper row from column `x + 1` on.
    #[inline(always)]
    unsafe fn upper<const SURCHARGES: bool>(&self, x: isize, costs_before: L::Vector) -> Upper<L::Vector> {
        let [above, own, _] = self.luma;
        // SAFETY: the caller's `x` is in range.
        unsafe {
            let luma = [Self::read(own, x), Self::read(above, x + 1), Self::read(own, x + 2)];
            let previous =
                [Self::read(self.costs, x), Self::read(self.costs, x + 1), Self::read(self.costs, x + 2)];
            let mut costs = forward(self.lanes, previous, luma);
            if SURCHARGES {
                costs = self.lanes.add_saturating_unsigned16(costs, Self::read(self.surcharges[0], x + 1));
            }
            Upper { costs, costs_before, luma: luma[0] }
        }
    }

    /// Writes the lower row from column `x` on.
    #[inline(always)]
    unsafe fn lower<const SAVES: bool, const SURCHARGES: bool>(&self, x: isize, upper: Upper<L::Vector>) {
        let (lanes, own, Upper { costs, costs_before, luma }) = (self.lanes, self.luma[2], upper);
        let previous = [lanes.previous32(costs_before, costs), lanes.previous16(costs_before, costs), costs];
        // SAFETY: the caller's `x` is in range.
        unsafe {
            let mut costs = forward(lanes, previous, [Self::read(own, x - 1), luma, Self::read(own, x + 1)]);
            if SURCHARGES {
                costs = lanes.add_saturating_unsigned16(costs, Self::read(self.surcharges[1], x));
            }
            Self::write(self.costs, x, costs);
            if SAVES {
                Self::write(self.saved, x, previous[1]);
                Self::write(self.saved.add(self.saved_stride), x, costs);
            }
        }
    }

    #[inline(always)]
    unsafe fn read(row: *const u16, x: isize) -> L::Vector {
        // SAFETY: the caller stays inside the row, and any bytes are a valid vector.
        unsafe { row.offset(x).cast::<L::Vector>().read_unaligned() }
    }

    #[inline(always)]
    unsafe fn write(row: *mut u16, x: isize, vector: L::Vector) {
        // SAFETY: the caller stays inside the row.
        unsafe { row.offset(x).cast::<L::Vector>().write_unaligned(vector) }
    }
}

//! Which stretch of the source each output pixel covers, along one axis.
//!
//! All that is derived here depends on where a cell lies and not on which cells surround it. That is why a tile
//! has the bytes of the whole.

/// Rounds a position to a grid of 2^-24 pixels. This removes the rounding errors in a rectangle that a caller worked
/// out for a tile, so that the tile's borders equal those of the whole image.
#[inline(always)]
fn snapped(position: f64) -> f64 {
    const SHIFT: f64 = (3u64 << 27) as f64;
    (position + SHIFT) - SHIFT
}

#[derive(Clone, Copy, PartialEq)]
pub(in crate::resample) enum Cells<'a> {
    /// `count` cells over `length`, with `margins` more before and after them. `step` is the length of one.
    Even { start: f64, length: f64, count: usize, step: f64, margins: [usize; 2] },
    /// The borders, rising.
    Uneven(&'a [f64]),
}

impl Cells<'_> {
    pub fn even(start: f64, length: f64, count: usize) -> Self {
        Self::Even { start, length, count, step: length / count as f64, margins: [0; 2] }
    }

    /// Adds a cell at each end at which there is room for one within `limits`, as a neighbour for sharpening.
    pub fn with_margins(self, limits: [f64; 2]) -> Self {
        let Self::Even { start, length, count, step, .. } = self else { return self };
        let margins = [snapped(start - step) >= limits[0], snapped(start + length + step) <= limits[1]];
        Self::Even { start, length, count, step, margins: margins.map(usize::from) }
    }

    pub fn margins(&self) -> [usize; 2] {
        if let Self::Even { margins, .. } = self { *margins } else { [0; 2] }
    }

    /// With the margins.
    pub fn count(&self) -> usize {
        match self {
            Self::Even { count, margins, .. } => count + margins[0] + margins[1],
            Self::Uneven(edges) => edges.len() - 1,
        }
    }

    /// Where cell `index` begins.
    pub fn border(&self, index: usize) -> f64 {
        self.border_at(index as i32)
    }

    /// The index is an `i32` because vectors can convert that to floats, and not a `usize`.
    #[inline(always)]
    fn border_at(&self, index: i32) -> f64 {
        snapped(match *self {
            Self::Even { start, length, count, margins, .. } => {
                start + f64::from(index - margins[0] as i32) * length / f64::from(count as i32)
            }
            Self::Uneven(edges) => edges[index as usize],
        })
    }

    /// Fills in [`Self::border`] for each index. Entries past the last border are only padding.
    #[inline(always)]
    pub fn fill_borders(&self, borders: &mut [f64]) {
        match self {
            Self::Even { .. } => {
                borders.iter_mut().zip(0..).for_each(|(to, index)| *to = self.border_at(index))
            }
            Self::Uneven(edges) => borders.iter_mut().zip(*edges).for_each(|(to, &edge)| *to = snapped(edge)),
        }
    }

    /// The mean length of a cell, in source pixels.
    pub fn step(&self) -> f64 {
        snapped(match *self {
            Self::Even { step, .. } => step,
            Self::Uneven(edges) => (edges[edges.len() - 1] - edges[0]) / self.count() as f64,
        })
    }

    /// The shortest and the longest cell.
    pub fn step_range(&self) -> (f64, f64) {
        let Self::Uneven(edges) = self else { return (self.step(), self.step()) };
        let steps = edges.windows(2).map(|pair| snapped(pair[1] - pair[0]));
        steps.fold((f64::MAX, 0.0), |(least, most), step| (least.min(step), step.max(most)))
    }

    /// Whether each cell is exactly one source pixel.
    pub fn are_whole_pixels(&self) -> bool {
        let first = self.border(0);
        self.step_range() == (1.0, 1.0)
            && first == f64::from(first as i32)
            && self.border(self.count()) == first + self.count() as f64
    }

    /// How many equal parts a cell must be cut into for every border of a pixel to fall between two, if that is
    /// at most `most`. Overlaps are then whole numbers.
    pub fn exact_parts(&self, most: i32) -> Option<i32> {
        let (Self::Even { start, .. }, (pixels, cells)) = (*self, self.ratio(most)?) else { return None };
        ((start * cells - (start * cells).round()).abs() < 1e-4).then_some(pixels as i32)
    }

    /// The fewest pixels and cells that are as long as each other, if neither are more than `most`.
    fn ratio(&self, most: i32) -> Option<(f64, f64)> {
        let Self::Even { step, .. } = *self else { return None };
        // The convergents of the step's continued fraction.
        let (mut rest, mut before, mut last) = (step, (0.0, 1.0), (1.0, 0.0));
        loop {
            let whole = f64::from((rest + 1e-6) as u32);
            (before, last) = (last, (whole * last.0 + before.0, whole * last.1 + before.1));
            let (pixels, cells): (f64, f64) = last;
            if !(pixels <= f64::from(most) && cells <= f64::from(most)) {
                return None;
            }
            if (step * cells - pixels).abs() < 5e-7 {
                return (pixels >= 1.0).then_some(last);
            }
            rest = 1.0 / (rest - whole).abs();
        }
    }
}

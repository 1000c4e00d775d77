//! Where a crop or a warp puts things. All positions are shares of a side, so that mappings between different
//! sizes can be compared.

use crate::importance::{Region, Span};
use crate::plan::{Size, Step};

/// The mapping of one axis.
#[derive(Clone, Copy)]
pub(super) enum Mapping<'a> {
    Even(Span),
    /// The borders of the result's pixels in a source of this length.
    Warped(&'a [f64], f64),
}

impl<'a> Mapping<'a> {
    /// The columns' and the rows'; `None` for a step that is neither a crop nor a warp.
    pub fn of(step: &'a Step, source: Size) -> Option<[Self; 2]> {
        let (width, height) = (source.0 as f64, source.1 as f64);
        match step {
            Step::Scale(rect, _) => Some([
                Self::Even([rect.x / width, (rect.x + rect.width) / width]),
                Self::Even([rect.y / height, (rect.y + rect.height) / height]),
            ]),
            Step::Warp(columns, rows) => Some([Self::Warped(columns, width), Self::Warped(rows, height)]),
            _ => None,
        }
    }

    /// The place in the source that a position in the result shows. Beyond the result, the scale at its edge goes on.
    pub fn source_of(self, position: f64) -> f64 {
        match self {
            Self::Even([start, end]) => start + (end - start) * position,
            Self::Warped(borders, side) => {
                let position = position * (borders.len() - 1) as f64;
                let at = (position as usize).min(borders.len() - 2);
                (borders[at] + (borders[at + 1] - borders[at]) * (position - at as f64)) / side
            }
        }
    }

    /// Where a place in the source lands.
    pub fn position_of(self, source: f64) -> f64 {
        match self {
            Self::Even([start, end]) => (source - start) / (end - start),
            Self::Warped(borders, side) => {
                let (source, count) = (source * side, borders.len() - 1);
                let at = borders.partition_point(|&border| border <= source).clamp(1, count) - 1;
                let within = (source - borders[at]) / (borders[at + 1] - borders[at]).max(1e-12);
                (at as f64 + within) / count as f64
            }
        }
    }

    /// The part of the source that is shown.
    pub fn window(self) -> Span {
        [self.source_of(0.0), self.source_of(1.0)]
    }

    /// The share of a span that is shown, and the scale of that part.
    fn landing(self, [start, end]: Span) -> (f64, f64) {
        let [low, high] = self.window();
        let (low, high) = (start.max(low), end.min(high));
        let scale = (self.position_of(high) - self.position_of(low)) / (high - low);
        (((high - low) / (end - start)).max(0.0), scale)
    }
}

/// What becomes of a region.
#[derive(Clone, Copy)]
pub(super) struct Fate {
    /// The share of it that is shown.
    pub shown: f64,
    /// The factor, at least 1, by which its proportions change.
    pub distortion: f64,
}

impl Fate {
    /// `crop` is the share of the first axis that an even mapping shows if it distorts nothing.
    pub fn of(region: &Region, [along, across]: [Mapping; 2], crop: f64) -> Self {
        let (along, across) = (along.landing(region.columns), across.landing(region.rows));
        let (shown, proportions) = (along.0 * across.0, crop * along.1 / across.1);
        Self { shown, distortion: if shown > 0.0 { proportions.max(1.0 / proportions) } else { 1.0 } }
    }

    pub fn is_cut(self) -> bool {
        self.shown < 0.9
    }

    pub fn is_harmed(self) -> bool {
        self.is_cut() || self.distortion > 1.15
    }
}

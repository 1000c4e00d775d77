//! A change of shape, seen as one side that is too long.

use super::{Method, RetargetOptions};
use crate::importance::Span;
use crate::plan::{Axis, Size};
use crate::resample::Rect;

#[derive(Clone, Copy)]
pub(super) struct Task {
    pub source: Size,
    pub target: Size,
    pub axis: Axis,
    /// The length of that side in the source; at the target's shape; and as the content-aware part leaves it.
    pub length: f64,
    pub final_length: f64,
    pub aware_length: f64,
    /// The shortest window that the caller allows.
    pub shortest: f64,
    /// Neither side shrinks, so nobody expects a loss.
    pub only_grows: bool,
    /// Where on that side the caller wants the window's middle, as a share of it.
    pub focus: Option<f64>,
    /// The window of the previous plan, as shares of that side.
    pub previous: Option<Span>,
}

impl Task {
    pub fn new(source: Size, target: Size, options: &RetargetOptions) -> Self {
        let is_too_wide = source.0 as u64 * target.1 as u64 >= target.0 as u64 * source.1 as u64;
        let axis = if is_too_wide { Axis::Width } else { Axis::Height };
        let ((length, other), (wanted, other_wanted)) = (axis.orient(source), axis.orient(target));
        let (length, final_length) = (length as f64, wanted as f64 * other as f64 / other_wanted as f64);
        // The resampler takes no thinner rectangle, and none would look different.
        let final_length = final_length.max(1e-5);
        let mut aware_length = final_length + (length - final_length) * (1.0 - f64::from(options.amount));
        // The small addend keeps a share such as 0.7, which an f32 holds as a little less, from losing a pixel.
        let kept = length - (length * (f64::from(options.max_crop) + 1e-7)).floor();
        let shortest = if options.method == Method::Warp { length } else { aware_length.max(kept) };
        if options.method == Method::Crop {
            aware_length = shortest;
        }
        Self {
            source,
            target,
            axis,
            length,
            final_length,
            aware_length,
            shortest,
            only_grows: target.0 >= source.0 && target.1 >= source.1,
            focus: options.focus.map(|(x, y)| f64::from(if is_too_wide { x } else { y })),
            previous: None,
        }
    }

    /// Less than a pixel, which is also no visible share of the side, is left to ordinary scaling.
    pub fn is_trivial(self) -> bool {
        self.length - self.aware_length < (0.1 * self.length).min(1.0)
    }

    /// The source rectangle of a stretch of the long side.
    pub fn rect(self, start: f64, length: f64) -> Rect {
        let (width, height) = (self.source.0 as f64, self.source.1 as f64);
        match self.axis {
            Axis::Width => Rect { x: start, y: 0.0, width: length, height },
            Axis::Height => Rect { x: 0.0, y: start, width, height: length },
        }
    }

    /// A stretch of the long side, as shares of it.
    pub fn span(self, start: f64, length: f64) -> Span {
        [start / self.length, ((start + length) / self.length).min(1.0)]
    }

    /// Turns an x and a y into the long side's and the other one's, and back.
    pub fn orient<T>(self, [first, second]: [T; 2]) -> [T; 2] {
        if self.axis == Axis::Width { [first, second] } else { [second, first] }
    }
}

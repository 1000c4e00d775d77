//! A resize as it was asked for, checked. Nothing is allocated yet.

use std::ops::Range;

use super::finish::Finish;
use super::weights::{Cells, Sampling};
use super::{Edge, Filter, Rect, ResizeOptions};
use crate::error::{Error, Result};
use crate::pixels::{Encoding, MAX_SIDE, Size, Transfer};

pub(super) struct Request<'a> {
    pub from: Encoding<'a>,
    pub to: Encoding<'a>,
    pub columns: Sampling<'a>,
    pub rows: Sampling<'a>,
    pub finish: Finish,
}

impl<'a> Request<'a> {
    pub fn new(
        from: (Size, Encoding<'a>),
        to: (Size, Encoding<'a>),
        options: &ResizeOptions,
    ) -> Result<Self> {
        let (width, height) = from.0;
        let whole = Rect { x: 0.0, y: 0.0, width: width as f64, height: height as f64 };
        let rect = options.source.map_or(Ok(whole), |rect| checked_rect(rect, whole, options.edges))?;
        let cells = [Cells::even(rect.x, rect.width, to.0.0), Cells::even(rect.y, rect.height, to.0.1)];
        Self::with_cells(from, to.1, cells, options)
    }

    /// For a warp, whose cells have these borders. `options.source` is not used.
    pub fn warping(
        from: (Size, Encoding<'a>),
        to: Encoding<'a>,
        column_edges: &'a [f64],
        row_edges: &'a [f64],
        options: &ResizeOptions,
    ) -> Result<Self> {
        Self::with_cells(from, to, [Cells::Uneven(column_edges), Cells::Uneven(row_edges)], options)
    }

    fn with_cells(
        ((width, height), from): (Size, Encoding<'a>),
        to: Encoding<'a>,
        [columns, rows]: [Cells<'a>; 2],
        options: &ResizeOptions,
    ) -> Result<Self> {
        let (from, to) = averaged_encodings(from, to, options.stored_values)?;
        let finish = Finish::new(options, from.format, to.format)?;
        let sampling =
            |cells, len, edge| Sampling::new(cells, len, edge, options, finish.most_single_taps(to.format));
        let (columns, rows) =
            (sampling(columns, width, options.edges[0]), sampling(rows, height, options.edges[1]));
        Ok(Self { from, to, columns, rows, finish })
    }

    /// Whether `auto` must keep its lobes off light that is brighter than white.
    pub fn guards_highlights(&self) -> bool {
        let rings = |axis: &Sampling| axis.filter == Filter::Auto && !axis.clamps_ringing;
        self.from.is_hdr() && (rings(&self.columns) || rings(&self.rows))
    }

    /// The source's columns and rows that the result covers, counted as the weights count them.
    pub fn covered(&self) -> [Range<usize>; 2] {
        [self.columns.covered(), self.rows.covered()]
    }

    /// About how many pixels are decoded.
    pub fn pixel_count(&self) -> usize {
        let [columns, rows] = self.covered();
        columns.len().saturating_mul(rows.len())
    }

    /// The size of the result.
    pub fn target(&self) -> Size {
        let without_margins = |cells: &Cells| cells.count() - cells.margins()[0] - cells.margins()[1];
        (without_margins(&self.columns.cells), without_margins(&self.rows.cells))
    }
}

/// Checks that the formats fit, and takes both as linear if the stored values are to be averaged.
pub(super) fn averaged_encodings<'f, 't>(
    from: Encoding<'f>,
    to: Encoding<'t>,
    stored_values: bool,
) -> Result<(Encoding<'f>, Encoding<'t>)> {
    from.format.check_converts_to(to.format)?;
    if !stored_values {
        return Ok((from, to));
    }
    let (given, wanted) = (from.format.transfer, to.format.transfer);
    if given != wanted || from.curves != to.curves {
        return Err(Error::invalid(format!(
            "src.transfer is {given:?} but dst.transfer is {wanted:?}; stored_values needs them, and their curves, equal"
        )));
    }
    Ok((from.format.with_transfer(Transfer::Linear).into(), to.format.with_transfer(Transfer::Linear).into()))
}

fn checked_rect(rect: Rect, whole: Rect, edges: [Edge; 2]) -> Result<Rect> {
    let fits = |start: f64, length: f64, side: f64, edge: Edge| {
        let overhang = if edge == Edge::Cut { 0.0 } else { MAX_SIDE as f64 };
        // A sum such as 0.1 + 0.2 may pass the edge that it means by a rounding error.
        start >= -overhang
            && start < side + overhang
            && length >= 1e-6
            && start + length <= side + overhang + 1e-9
    };
    if fits(rect.x, rect.width, whole.width, edges[0]) && fits(rect.y, rect.height, whole.height, edges[1]) {
        return Ok(rect);
    }
    Err(Error::invalid(format!(
        "the source rectangle is {}x{} at {},{}; expected one that is not empty and lies inside the {}x{} image, \
         or up to {MAX_SIDE} pixels past edges that clamp, wrap, reflect or are zero",
        rect.width, rect.height, rect.x, rect.y, whole.width, whole.height
    )))
}

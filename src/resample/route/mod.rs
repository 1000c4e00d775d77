//! The four ways from source rows to rows of the result, and the one place that chooses among them.
//!
//! On every route a sum's terms are added in the order of their rows, however those arrive. So a stream, a tile and
//! a whole image have the same bytes.

mod floats;
mod integers;
mod nearest;
mod shares;
mod window;

use std::ops::Range;

use super::Filter;
use super::buffers::{Arena, Extents};
use super::request::Request;
use super::setup::Setup;
use super::source::Source;
use super::vertical::BLOCK;
use super::weights::Forms;
use crate::error::Result;
use crate::run::Ticker;
use floats::Floats;
use integers::{FixedPoint, Integers};
pub(super) use nearest::Picker;
pub(super) use shares::most_open_rows;
use window::Window;

#[expect(clippy::large_enum_variant, reason = "there is one for each resize")]
pub(super) enum Route {
    /// Pixels are only chosen, and never decoded unless their format changes.
    Nearest,
    /// As `Floats`, for the 8-bit jobs that 15 bits of light keep within one level.
    Integers(FixedPoint),
    /// Each source row is added to the output rows that it touches, and only those sums are filtered across.
    Floats,
    /// Source rows are kept, and each output row is made from a window of them.
    Window,
}

impl Route {
    pub fn choose(request: &Request) -> Self {
        let Request { columns, rows, finish, .. } = request;
        if [columns.filter, rows.filter] == [Filter::Nearest; 2] && finish.is_plain() {
            Self::Nearest
        } else if rows.cells.step() < 1.0 || rows.clamps_ringing {
            Self::Window
        } else if let Some(fixed) = FixedPoint::within_a_level(request) {
            Self::Integers(fixed)
        } else {
            Self::Floats
        }
    }

    pub fn accumulates(&self) -> bool {
        matches!(self, Self::Integers(_) | Self::Floats)
    }

    /// By how much the result may be stretched afterwards and stay within one level.
    pub fn headroom(&self) -> f32 {
        if let Self::Integers(fixed) = self { fixed.headroom } else { f32::INFINITY }
    }

    /// The weights that it needs across, and down.
    pub fn weight_forms(&self, request: &Request) -> [Forms; 2] {
        match self {
            Self::Nearest => [Forms { floats: false, integer_total: None }; 2],
            Self::Integers(fixed) => [
                Forms::FLOATS,
                Forms { floats: request.finish.level_contrast, integer_total: Some(fixed.total) },
            ],
            Self::Floats | Self::Window => [Forms::FLOATS; 2],
        }
    }

    /// How many source rows are accumulated at a time. Larger batches mean fewer passes over accumulators that do
    /// not fit in L1. Filters with lobes keep many accumulator rows active.
    pub fn batch_rows(&self, Request { columns, rows, .. }: &Request) -> usize {
        let is_large =
            matches!(self, Self::Integers(_)) && rows.filter.has_lobes() && columns.padded_len > 1024;
        if is_large { shares::MOST_BATCH_ROWS } else { floats::BATCH_ROWS }
    }
}

/// Rows are worked on in pieces of this many pixels, several of which fit in L1. They are whole blocks.
pub(super) fn piece_pixels(channels: usize) -> usize {
    const BLOCKS: [usize; 5] = [0, 10, 5, 3, 2];
    BLOCKS.get(channels).unwrap_or(&1) * BLOCK
}

fn pieces(pixels: usize, step: usize) -> impl Iterator<Item = Range<usize>> {
    std::iter::successors(Some(0), move |left| Some(left + step))
        .take_while(move |&left| left < pixels)
        .map(move |left| left..pixels.min(left + step))
}

/// How far a route has come with a rectangle of the weights' columns and rows.
#[derive(Default)]
pub(super) struct Cursor {
    pub columns: Range<usize>,
    /// The rows that are still to come.
    pub rows: Range<usize>,
    /// Source rows before this one are no longer needed.
    pub next_source_row: usize,
}

/// One thread's buffers for a route that filters.
pub(super) enum Filtering {
    /// Leveling finds its gain only at the end, and one past the headroom makes it start again in floats.
    Integers {
        integers: Integers,
        floats: Option<Floats>,
        fell_back: bool,
    },
    Floats(Floats),
    Window(Window),
}

impl Filtering {
    /// `None` for the route that does not filter.
    pub fn new(arena: &mut Arena, request: &Request, route: &Route, extents: Extents) -> Option<Self> {
        Some(match route {
            Route::Nearest => return None,
            Route::Integers(fixed) => Self::Integers {
                integers: Integers::new(arena, fixed, extents),
                floats: request.finish.level_contrast.then(|| Floats::new(arena, request, extents)),
                fell_back: false,
            },
            Route::Floats => Self::Floats(Floats::new(arena, request, extents)),
            Route::Window => Self::Window(Window::new(arena, request, extents)),
        })
    }

    /// `whole` is the source if all rows up to the next call will come from it.
    pub fn begin(&mut self, setup: &Setup, whole: Option<&Source>, cursor: &Cursor) {
        match self {
            Self::Integers { integers, fell_back, .. } => {
                integers.begin(setup, whole, cursor);
                *fell_back = false;
            }
            Self::Floats(floats) => floats.begin(setup, cursor),
            Self::Window(window) => window.begin(setup, cursor),
        }
    }

    pub fn fall_back_to_floats(&mut self, setup: &Setup, cursor: &Cursor) {
        if let Self::Integers { floats: Some(floats), fell_back, .. } = self {
            floats.begin(setup, cursor);
            *fell_back = true;
        }
    }

    /// Fills `out`, which is padded, with the next linear row. Returns false if `source` lacks rows for that.
    pub fn next_row(
        &mut self,
        setup: &Setup,
        source: &Source,
        cursor: &mut Cursor,
        out: &mut [f32],
        ticker: &Ticker,
    ) -> Result<bool> {
        let stage: &mut dyn Stage = match self {
            Self::Integers { floats: Some(floats), fell_back: true, .. } | Self::Floats(floats) => floats,
            Self::Integers { integers, .. } => integers,
            Self::Window(window) => window,
        };
        let span = setup.rows.all().span(cursor.rows.start);
        cursor.next_source_row = cursor.next_source_row.max(span.start);
        while cursor.next_source_row < span.end {
            if !source.has(cursor.next_source_row) {
                return Ok(false);
            }
            cursor.next_source_row += stage.take_source_rows(setup, source, cursor, ticker)?;
            // A row of a strong reduction can take long, so a cancel must get through within it.
            ticker.tick(0)?;
        }
        stage.finish_row(setup, cursor, out);
        cursor.rows.start += 1;
        Ok(true)
    }
}

/// What each route that filters does.
trait Stage {
    /// Takes in one or more rows from the cursor's next source row on, and returns how many.
    fn take_source_rows(
        &mut self,
        setup: &Setup,
        source: &Source,
        cursor: &Cursor,
        ticker: &Ticker,
    ) -> Result<usize>;
    /// Makes the cursor's first row, all of whose source rows were taken in.
    fn finish_row(&mut self, setup: &Setup, cursor: &Cursor, out: &mut [f32]);
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::pixels::{Alpha, Format, Layout, Sample, Transfer};
    use crate::resample::{Edge, ResizeOptions};

    /// docs/architecture.md shows this table.
    #[test]
    fn each_kind_of_job_takes_its_route() {
        let (rgb, rgba, linear) = (Format::RGB8, Format::RGBA8, Format::RGB8.with_transfer(Transfer::Linear));
        let (lanczos, smaller, same, larger) = (ResizeOptions::new(), (180, 120), (900, 600), (1800, 1200));
        let area = lanczos.filter(Filter::Area);
        let jobs = [
            ("nearest", rgba, smaller, lanczos.filter(Filter::Nearest)),
            ("nearest", rgba, same, lanczos),
            ("integers", rgb, smaller, area),
            ("integers", rgba, smaller, area),
            ("integers", rgb, smaller, area.sharpness(2.0).level_contrast(true)),
            ("integers", rgb, smaller, lanczos.edges([Edge::Wrap; 2])),
            ("integers", rgba.with_alpha(Alpha::Ignored), smaller, lanczos),
            ("integers", linear, smaller, lanczos),
            ("floats", rgba, smaller, lanczos),
            ("floats", rgba, smaller, area.sharpness(1.0)),
            ("floats", rgba.with_alpha(Alpha::Premultiplied), smaller, area),
            ("floats", rgb, smaller, area.sharpness(3.0)),
            ("floats", rgb, smaller, area.sharpness(1.0).sharpen_luminance(true)),
            ("floats", rgb.with_transfer(Transfer::Gamma22), smaller, area),
            ("floats", Format::new(Layout::Rgb, Sample::U16), smaller, area),
            ("floats", Format::new(Layout::Rgba, Sample::F32), smaller, lanczos.filter(Filter::Auto)),
            ("floats", rgb, same, area.sharpness(1.0)),
            ("window", rgb, larger, lanczos),
            ("window", rgb, smaller, lanczos.anti_ringing(true)),
        ];
        for (expected, format, size, options) in jobs {
            let request = Request::new((same, format.into()), (size, format.into()), &options).unwrap();
            let route = match Route::choose(&request) {
                Route::Nearest => "nearest",
                Route::Integers(_) => "integers",
                Route::Floats => "floats",
                Route::Window => "window",
            };
            assert_eq!(route, expected, "{format:?} to {size:?}, {options:?}");
        }
    }
}

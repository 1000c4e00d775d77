//! The tables of a resize, which all threads share and none changes.

use std::ops::Range;

use super::finish::Finish;
use super::highlights;
use super::request::Request;
use super::route::Route;
use super::source::Padding;
use super::weights::{Forms, Weights};
use crate::error::Result;
use crate::pixels::{Converter, Decoder, Encoder, Format, Size};
use crate::run::{Run, Simd, try_box};

enum Codec {
    /// For the route that only moves pixels.
    Moving(Converter),
    Filtering(Decoder, Encoder),
}

pub(super) struct Setup {
    pub simd: Simd,
    /// The source's format, whose channels all linear rows have.
    pub format: Format,
    pub route: Route,
    pub finish: Finish,
    pub target: Size,
    /// `None` when both axes use the same weights, which are then in `rows`.
    columns: Option<Weights>,
    pub rows: Weights,
    /// How many of the weights' columns and rows come before the result's first, as neighbours for sharpening.
    pub margins: Size,
    /// For the columns and the rows.
    pub padding: [Padding; 2],
    /// The source's columns and rows that leveling and alpha coverage measure.
    pub covered: [Range<usize>; 2],
    pub highlights: Option<highlights::CalmWeights>,
    codec: Codec,
}

impl Setup {
    /// Boxed, as moving it would be a tenth of a small resize's set-up.
    pub fn new(run: Run, request: &Request, route: Route) -> Result<Box<Self>> {
        let Request { from, to, finish, .. } = *request;
        let ([across, down], pixels) = (route.weight_forms(request), request.pixel_count());
        let is_square = request.rows == request.columns;
        let rows = Weights::new(
            run,
            &request.rows,
            Forms { floats: down.floats || (is_square && across.floats), ..down },
        )?;
        let columns = if is_square { None } else { Some(Weights::new(run, &request.columns, across)?) };
        try_box(Self {
            simd: run.simd,
            format: from.format,
            finish,
            target: request.target(),
            columns,
            rows,
            margins: (request.columns.cells.margins()[0], request.rows.cells.margins()[0]),
            padding: [request.columns.padding, request.rows.padding],
            covered: request.covered(),
            highlights: request
                .guards_highlights()
                .then(|| highlights::CalmWeights::new(run, request))
                .transpose()?,
            codec: match route {
                Route::Nearest => Codec::Moving(Converter::new(run, from, to, pixels)?),
                _ => Codec::Filtering(
                    Decoder::new(run, from, pixels)?,
                    Encoder::converting(run, from.format, to)?,
                ),
            },
            route,
        })
    }

    /// The most working memory that [`Self::new`] takes.
    pub fn most_bytes(request: &Request, route: &Route) -> u64 {
        let has_integers = route.weight_forms(request)[1].integer_total.is_some();
        let weights =
            Weights::most_bytes(&request.columns, false) + Weights::most_bytes(&request.rows, has_integers);
        let highlights =
            if request.guards_highlights() { highlights::CalmWeights::most_bytes(request) } else { 0 };
        weights + highlights + Decoder::most_bytes(request.from, request.pixel_count()) as u64
    }

    #[inline(always)]
    pub fn columns(&self) -> &Weights {
        self.columns.as_ref().unwrap_or(&self.rows)
    }

    pub fn converter(&self) -> &Converter {
        let Codec::Moving(converter) = &self.codec else { unreachable!("filtered pixels are decoded") };
        converter
    }

    pub fn decoder(&self) -> &Decoder {
        let Codec::Filtering(decoder, _) = &self.codec else { unreachable!("moved pixels are not decoded") };
        decoder
    }

    pub fn encoder(&self) -> &Encoder {
        let Codec::Filtering(_, encoder) = &self.codec else { unreachable!("moved pixels are not encoded") };
        encoder
    }
}

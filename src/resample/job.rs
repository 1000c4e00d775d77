//! A resize that is set up: its weights, and how its pixels are read and written. All threads share it.

use super::cells::Cells;
use super::fixed::FixedPoint;
use super::sampling::Sampling;
use super::scaler::batch_rows;
use super::weights::{Forms, Weights};
use super::{Filter, Rect, ResizeOptions};
use crate::error::{Error, Result, check_range};
use crate::pixels::{Converter, Decoder, Encoder, Encoding, Format, RangeMeter, Size, Transfer};
use crate::run::{Run, Simd, try_box};

/// What follows the filter.
#[derive(Clone, Copy, Default)]
pub(super) struct Finish {
    pub sharpness: f32,
    pub sharpen_luminance: bool,
    pub level_contrast: bool,
}

impl Finish {
    /// The share of its differences from its two neighbours that sharpening adds to a value.
    pub fn strength(self) -> f32 {
        if self.sharpness == 0.0 {
            0.0
        } else {
            ((libm::exp2(f64::from(self.sharpness) / 2.0) - 1.0) / 3.0) as f32
        }
    }

    /// The most that sharpening both axes multiplies an error by.
    pub fn sharpening_gain(self) -> f32 {
        let along_one = 1.0 + 4.0 * self.strength().max(0.0);
        along_one * along_one
    }
}

/// The order of the two axes.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Order {
    /// Pixels are only chosen, and never decoded unless their format changes.
    Pick,
    /// Each source row is added to the output rows that it touches, and only those sums are filtered across.
    SumRows,
    /// Source rows are filtered across and kept, and each output row is made from a window of them.
    AcrossThenDown,
    /// As `AcrossThenDown` the other way round, for rows that get fewer but need a whole window for anti-ringing.
    DownThenAcross,
}

/// A resize as it was asked for, checked. Nothing is allocated yet.
pub(super) struct Spec<'a> {
    pub from: Encoding<'a>,
    pub to: Encoding<'a>,
    pub columns: Sampling<'a>,
    pub rows: Sampling<'a>,
    pub finish: Finish,
}

impl<'a> Spec<'a> {
    pub fn new(
        from: (Size, Encoding<'a>),
        to: (Size, Encoding<'a>),
        options: &ResizeOptions,
    ) -> Result<Self> {
        let ResizeOptions { sharpness, sharpen_luminance, level_contrast, .. } = *options;
        check_range("sharpness", sharpness, -8.0, 8.0)?;
        let ((source, from), (target, to)) = (from, to);
        let (from, to) = averaged_encodings(from, to, options.stored_values)?;
        let whole = Rect { x: 0.0, y: 0.0, width: source.0 as f64, height: source.1 as f64 };
        let rect = options.source.map_or(Ok(whole), |rect| checked_rect(rect, whole))?;
        let sampling = |start: f64, length: f64, count: usize, source_len: usize| {
            let cells = Cells::even(start, length, count);
            let cells = if sharpness == 0.0 { cells } else { cells.with_margins(source_len) };
            Sampling::new(cells, source_len, options.filter, options.fixed_window, options.anti_ringing)
        };
        Ok(Self {
            from,
            to,
            columns: sampling(rect.x, rect.width, target.0, source.0),
            rows: sampling(rect.y, rect.height, target.1, source.1),
            finish: Finish { sharpness, sharpen_luminance, level_contrast },
        })
    }

    /// For a warp, whose cells have these borders. `options.source` is not used.
    pub fn warping(
        from: (Size, Encoding<'a>),
        to: Encoding<'a>,
        column_edges: &'a [f64],
        row_edges: &'a [f64],
        options: &ResizeOptions,
    ) -> Result<Self> {
        let even = Self::new(from, (from.0, to), &ResizeOptions { source: None, ..*options })?;
        let sampling = |edges, len| {
            Sampling::new(
                Cells::Uneven(edges),
                len,
                options.filter,
                options.fixed_window,
                options.anti_ringing,
            )
        };
        Ok(Self { columns: sampling(column_edges, from.0.0), rows: sampling(row_edges, from.0.1), ..even })
    }

    pub fn order(&self) -> Order {
        let is_plain = self.finish.sharpness == 0.0 && !self.finish.level_contrast;
        let (columns_step, rows_step) = (self.columns.cells.step(), self.rows.cells.step());
        match () {
            () if is_plain && [self.columns.filter, self.rows.filter] == [Filter::Nearest; 2] => Order::Pick,
            () if rows_step > 1.0 && !self.rows.removes_ringing => Order::SumRows,
            () if rows_step > 1.0 && columns_step < 1.0 => Order::DownThenAcross,
            () => Order::AcrossThenDown,
        }
    }

    pub fn fixed_point(&self, simd: Simd) -> Option<FixedPoint> {
        (self.order() == Order::SumRows).then(|| FixedPoint::of(simd, self)).flatten()
    }

    /// About how many pixels are decoded.
    pub fn pixel_count(&self) -> usize {
        let covered = |cells: &Cells| (cells.border(cells.count()) - cells.border(0)) as usize + 1;
        covered(&self.columns.cells).saturating_mul(covered(&self.rows.cells))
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

fn checked_rect(rect: Rect, whole: Rect) -> Result<Rect> {
    // A sum such as 0.1 + 0.2 may pass the edge that it means by a rounding error.
    let fits = |start: f64, length: f64, limit: f64| {
        start >= 0.0 && start < limit && length >= 1e-6 && start + length <= limit + 1e-9
    };
    if fits(rect.x, rect.width, whole.width) && fits(rect.y, rect.height, whole.height) {
        return Ok(rect);
    }
    Err(Error::invalid(format!(
        "the source rectangle is {}x{} at {},{}; expected one that is not empty and lies inside the {}x{} image",
        rect.width, rect.height, rect.x, rect.y, whole.width, whole.height
    )))
}

/// A rectangle of whole pixels.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Region {
    /// The left column.
    pub x: usize,
    /// The top row.
    pub y: usize,
    /// The number of columns.
    pub width: usize,
    /// The number of rows.
    pub height: usize,
}

pub(super) struct Job {
    pub simd: Simd,
    pub format: Format,
    pub order: Order,
    /// How many source rows are summed at a time.
    pub batch_rows: usize,
    pub finish: Finish,
    /// `None` if the rows' serve them too.
    columns: Option<Weights>,
    pub rows: Weights,
    /// How many of the weights' columns and rows come before the result's first, as neighbours for sharpening.
    pub margins: Size,
    pub target: Size,
    /// Of these, picking has the converter. Filtering has the encoder, and one way to decode or, if it levels, both.
    pub converter: Option<Converter>,
    pub encoder: Option<Encoder>,
    pub decoder: Option<Decoder>,
    pub fixed: Option<FixedPoint>,
    /// For leveling: the pixels whose range the result is stretched to.
    pub reference: Option<(Region, RangeMeter)>,
}

impl Job {
    pub fn new(run: Run, spec: &Spec) -> Result<Box<Self>> {
        let Spec { from, to, finish, .. } = *spec;
        let (order, pixels, fixed) = (spec.order(), spec.pixel_count(), spec.fixed_point(run.simd));
        let (picks, needs_floats) = (order == Order::Pick, fixed.is_none() || finish.level_contrast);
        let (is_square, integer_total) = (spec.rows == spec.columns, fixed.as_ref().map(|fixed| fixed.total));
        let rows = Weights::new(run, &spec.rows, Forms { floats: needs_floats || is_square, integer_total })?;
        let columns = if is_square { None } else { Some(Weights::new(run, &spec.columns, Forms::FLOATS)?) };
        let meter = if finish.level_contrast { Some(RangeMeter::new(run, from, pixels)?) } else { None };
        try_box(Self {
            simd: run.simd,
            format: from.format,
            order,
            batch_rows: batch_rows(spec),
            finish,
            margins: (spec.columns.cells.margins()[0], spec.rows.cells.margins()[0]),
            target: spec.target(),
            converter: if picks { Some(Converter::new(run, from, to, pixels)?) } else { None },
            encoder: if picks { None } else { Some(Encoder::converting(run, from.format, to)?) },
            decoder: if !picks && needs_floats { Some(Decoder::new(run, from, pixels)?) } else { None },
            fixed,
            reference: meter.map(|meter| (covered_pixels(spec), meter)),
            columns,
            rows,
        })
    }

    #[inline(always)]
    pub fn columns(&self) -> &Weights {
        self.columns.as_ref().unwrap_or(&self.rows)
    }

    /// The most working memory that [`Self::new`] takes.
    pub fn most_bytes(simd: Simd, spec: &Spec) -> u64 {
        let decoders =
            Decoder::most_bytes(spec.from, spec.pixel_count()) << u8::from(spec.finish.level_contrast);
        Weights::most_bytes(&spec.columns, false)
            + Weights::most_bytes(&spec.rows, spec.fixed_point(simd).is_some())
            + decoders as u64
    }
}

/// The pixels that the source rectangle touches.
fn covered_pixels(spec: &Spec) -> Region {
    let along = |Sampling { cells, source_len, .. }: &Sampling| {
        let [before, after] = cells.margins();
        let start = (cells.border(before) as usize).min(source_len - 1);
        (start, (cells.border(cells.count() - after).ceil() as usize).clamp(start + 1, *source_len) - start)
    };
    let ((x, width), (y, height)) = (along(&spec.columns), along(&spec.rows));
    Region { x, y, width, height }
}

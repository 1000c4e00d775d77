//! A resize that is set up once, for many frames, a stream of rows, or tiles.

use std::fmt;

use super::pipeline::Pipeline;
use super::request::Request;
use super::source::Source;
use super::stream::{Stream, Streamed};
use super::worker::with_neighbours;
use super::{Edge, Region, ResizeOptions};
use crate::context::Context;
use crate::error::{Error, ErrorKind, Result};
use crate::pixels::{Description, Encoding, Format, ImageView, ImageViewMut, Size};
use crate::run::Run;

/// What the pipeline's own structs and the allocator's headers come to at most, for each thread.
const BOOKKEEPING: u64 = 8 << 10;

/// [`resize`](super::resize) with its weights and buffers made beforehand. Frames, streams and tiles all have the
/// bytes of that call, and on one thread they allocate nothing. With the filter [`Area`](super::Filter::Area) it
/// is the C3C downscale.
///
/// ```
/// use seamlight::resample::{ResizeOptions, Resizer};
/// use seamlight::{Context, Description, Format, Image};
///
/// let mut context = Context::new();
/// let (src, dst) = (Description::new(400, 300, Format::RGB8)?, Description::new(40, 30, Format::RGB8)?);
/// let mut resizer = Resizer::new(&mut context, &src, &dst, &ResizeOptions::new())?;
/// let (row, mut out) = (Image::new(400, 1, Format::RGB8)?, Image::new(40, 1, Format::RGB8)?);
/// let mut rows_made = 0;
/// for _ in 0..300 {
///     let mut input = Some(row.view());
///     loop {
///         let done = resizer.stream(&mut context, input, out.view_mut())?;
///         (input, rows_made) = (input.filter(|_| done.taken == 0), rows_made + done.given);
///         if input.is_none() && done.given == 0 {
///             break;
///         }
///     }
/// }
/// assert_eq!(rows_made, 30);
/// # Ok::<(), seamlight::Error>(())
/// ```
pub struct Resizer {
    pipeline: Pipeline,
    source: Size,
    from: Format,
    to: Format,
    stream: Stream,
}

/// The most working memory, in bytes, that [`resize`](super::resize) or a [`Resizer`] takes for this job on the
/// context's threads. The job succeeds under that memory limit.
pub fn resize_memory(
    context: &mut Context,
    src: &Description,
    dst: &Description,
    options: &ResizeOptions,
) -> Result<u64> {
    context.run_with(|run, settings| {
        let (from, to) = settings.encodings(src.encoding(), dst.encoding());
        let request =
            Request::new(((src.width(), src.height()), from), ((dst.width(), dst.height()), to), options)?;
        Ok(Pipeline::most_bytes(run.threads, &request)
            + Stream::most_bytes(&request)
            + BOOKKEEPING * run.threads as u64)
    })
}

impl Resizer {
    /// Sets up for the context's threads, vector level and curves, within its memory limit.
    pub fn new(
        context: &mut Context,
        src: &Description,
        dst: &Description,
        options: &ResizeOptions,
    ) -> Result<Self> {
        context.run_with(|run, settings| {
            let (from, to) = settings.encodings(src.encoding(), dst.encoding());
            Self::new_in(run, ((src.width(), src.height()), from), ((dst.width(), dst.height()), to), options)
        })
    }

    pub(crate) fn new_in(
        run: Run,
        from: (Size, Encoding),
        to: (Size, Encoding),
        options: &ResizeOptions,
    ) -> Result<Self> {
        Self::of(run, &Request::new(from, to, options)?, from.1.format, to.1.format)
    }

    /// As [`warp_in`](super::warp_in), set up for tiles.
    #[allow(dead_code)]
    pub(crate) fn warping(
        run: Run,
        from: (Size, Encoding),
        to: Encoding,
        column_edges: &[f64],
        row_edges: &[f64],
        options: &ResizeOptions,
    ) -> Result<Self> {
        Self::of(
            run,
            &Request::warping(from, to, column_edges, row_edges, options)?,
            from.1.format,
            to.format,
        )
    }

    fn of(run: Run, request: &Request, from: Format, to: Format) -> Result<Self> {
        let (pipeline, source) =
            (Pipeline::new(run, request)?, (request.columns.padding.len, request.rows.padding.len));
        Ok(Self { stream: Stream::new(run, &pipeline.setup)?, pipeline, source, from, to })
    }

    /// Resizes a whole frame. Both images have the size and format that were set up, and any strides.
    pub fn run(&mut self, context: &mut Context, src: ImageView<'_>, dst: ImageViewMut<'_>) -> Result<()> {
        let target = self.pipeline.setup.target;
        self.check_formats(Some(src), &dst)?;
        src.check_size_is("src", self.source.0, self.source.1)?;
        dst.as_view().check_size_is("dst", target.0, target.1)?;
        self.restart();
        context.run(|run| self.pipeline.render_whole(run, src, dst))
    }

    /// Takes the source's next rows from `src`, and writes the result's next rows into `dst`, until `dst` is full or
    /// more source is needed. Both have their image's width and any height. Call it again, with the rows that it
    /// has not taken or `None`, until it has taken all and gives none. A cancel restarts the stream.
    /// A stream cannot level, keep alpha coverage, or wrap from top to bottom.
    pub fn stream(
        &mut self,
        context: &mut Context,
        src: Option<ImageView<'_>>,
        dst: ImageViewMut<'_>,
    ) -> Result<Streamed> {
        self.refuse_whole_result_options("a stream")?;
        if self.pipeline.setup.padding[1].edge == Edge::Wrap {
            return Err(Error::new(
                ErrorKind::Unsupported,
                "wrapping from top to bottom needs the last rows first, so a stream cannot have it; use tiles or a frame",
            ));
        }
        self.check_formats(src, &dst)?;
        dst.as_view().check_size_is("dst", self.pipeline.setup.target.0, dst.height())?;
        let (top, count) = (self.stream.rows_taken.unwrap_or(0), src.map_or(0, |src| src.height()));
        src.map_or(Ok(()), |src| src.check_size_is("src", self.source.0, count))?;
        if top + count > self.source.1 {
            return Err(Error::invalid(format!(
                "src has {count} rows, but {top} of the source's {} were taken already; restart for another frame",
                self.source.1
            )));
        }
        context
            .run(|run| self.stream.advance(run, &mut self.pipeline, src, dst))
            .inspect_err(|_| self.restart())
    }

    /// Makes the stream begin again with the first row. Rendering a frame or a tile does so too.
    pub fn restart(&mut self) {
        self.stream.rows_taken = None;
    }

    /// The part of the source that a tile of the result is made from. For a tile that wraps, that is from side to side.
    pub fn tile_source(&self, tile: Region) -> Result<Region> {
        self.refuse_whole_result_options("a tile")?;
        let (setup, Region { x, y, width, height }) = (&self.pipeline.setup, tile);
        if width == 0
            || height == 0
            || x.saturating_add(width) > setup.target.0
            || y.saturating_add(height) > setup.target.1
        {
            return Err(Error::invalid(format!(
                "the tile is {width}x{height} at {x},{y}; expected one that is not empty and lies inside the {}x{} result",
                setup.target.0, setup.target.1
            )));
        }
        let (columns, rows) = with_neighbours(setup, tile);
        let columns = setup.padding[0].real_range(setup.columns().part(columns).extent());
        let rows = setup.padding[1].real_range(setup.rows.part(rows).extent());
        Ok(Region { x: columns.start, y: rows.start, width: columns.len(), height: rows.len() })
    }

    /// Renders the tile of `dst`'s size whose top-left corner is at `dst_corner` in the result. `src` is the part
    /// of the source with its corner at `src_corner`, and holds at least the tile's [source](Self::tile_source).
    pub fn render_tile(
        &mut self,
        context: &mut Context,
        src: ImageView<'_>,
        src_corner: (usize, usize),
        dst: ImageViewMut<'_>,
        dst_corner: (usize, usize),
    ) -> Result<()> {
        context.run(|run| self.render_tile_in(run, src, src_corner, dst, dst_corner))
    }

    pub(crate) fn render_tile_in(
        &mut self,
        run: Run,
        src: ImageView,
        src_corner: (usize, usize),
        dst: ImageViewMut,
        dst_corner: (usize, usize),
    ) -> Result<()> {
        let ((left, top), (x, y)) = (src_corner, dst_corner);
        let needed = self.tile_source(Region { x, y, width: dst.width(), height: dst.height() })?;
        self.check_formats(Some(src), &dst)?;
        let holds = |start: usize, len: usize, wanted: usize, wanted_len: usize| {
            start <= wanted && start + len >= wanted + wanted_len
        };
        if !holds(left, src.width(), needed.x, needed.width)
            || !holds(top, src.height(), needed.y, needed.height)
        {
            return Err(Error::invalid(format!(
                "src is {}x{} at {left},{top}, but the tile needs {}x{} at {},{}",
                src.width(),
                src.height(),
                needed.width,
                needed.height,
                needed.x,
                needed.y
            )));
        }
        self.restart();
        let source = Source::new(&self.pipeline.setup, Some(src), src_corner);
        self.pipeline.render_tile(run, &source, dst, dst_corner)
    }

    fn check_formats(&self, src: Option<ImageView>, dst: &ImageViewMut) -> Result<()> {
        src.map_or(Ok(()), |src| src.check_format_is("src", self.from))?;
        dst.as_view().check_format_is("dst", self.to)
    }

    fn refuse_whole_result_options(&self, what: &str) -> Result<()> {
        self.pipeline.setup.finish.needs_whole_result().map_or(Ok(()), |option| {
            Err(Error::new(
                ErrorKind::Unsupported,
                format!("{option} needs the whole result, so {what} cannot have it"),
            ))
        })
    }
}

impl fmt::Debug for Resizer {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "Resizer({:?} to {:?})", self.source, self.pipeline.setup.target)
    }
}

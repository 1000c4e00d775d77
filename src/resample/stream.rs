//! A resize whose source arrives as rows from top to bottom, and whose result leaves that way.

use std::ops::Range;

use super::pipeline::Pipeline;
use super::request::Request;
use super::setup::Setup;
use super::source::{Padding, Source};
use super::{Edge, Region};
use crate::error::Result;
use crate::pixels::{ImageView, ImageViewMut};
use crate::run::{Buffer, Run};

/// What one step of a stream did.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Streamed {
    /// How many rows, from the top of those given, are no longer needed. The rest must be given again.
    pub taken: usize,
    /// How many rows, from the top of the destination, were written.
    pub given: usize,
}

#[derive(Default)]
pub(super) struct Stream {
    /// How many source rows it has taken, once it has begun.
    pub rows_taken: Option<usize>,
    /// The source rows that the padding above and below repeats, and so needs out of their order; and their bytes.
    repeated: [(Range<usize>, Buffer<u8>); 2],
}

/// The source rows that the padding repeats, if the rows of `extent` are read.
fn repeated_rows(padding: Padding, extent: Range<usize>) -> [Range<usize>; 2] {
    let (top, bottom) = (padding.before, padding.before + padding.len);
    let repeats =
        |rows: &Range<usize>| !rows.is_empty() && matches!(padding.edge, Edge::Clamp | Edge::Reflect);
    [extent.start..extent.end.min(top), extent.start.max(bottom)..extent.end]
        .map(|rows| if repeats(&rows) { padding.real_range(rows) } else { 0..0 })
}

impl Stream {
    /// The most working memory that [`Self::new`] takes.
    pub fn most_bytes(request: &Request) -> u64 {
        let rows =
            repeated_rows(request.rows.padding, 0..request.rows.padded_len).map(|rows| rows.len() as u64);
        (rows[0] + rows[1]) * (request.columns.padding.len * request.from.format.pixel_bytes()) as u64
    }

    pub fn new(run: Run, setup: &Setup) -> Result<Self> {
        let row_bytes = setup.padding[0].len * setup.format.pixel_bytes();
        let [above, below] = repeated_rows(setup.padding[1], setup.rows.all().extent())
            .map(|rows| run.buffer(rows.len().saturating_mul(row_bytes)).map(|bytes| (rows, bytes)));
        Ok(Self { rows_taken: None, repeated: [above?, below?] })
    }

    /// Writes rows into `dst` until it is full or more source is needed.
    pub fn advance(
        &mut self,
        run: Run,
        pipeline: &mut Pipeline,
        src: Option<ImageView>,
        mut dst: ImageViewMut,
    ) -> Result<Streamed> {
        let (setup, worker) = (&*pipeline.setup, &mut pipeline.workers[0]);
        let (padding, (width, height)) = (setup.padding[1], setup.target);
        let top = *self.rows_taken.get_or_insert_with(|| {
            worker.begin(setup, None, Region { x: 0, y: 0, width, height });
            0
        });
        let mut sources = [Source::new(setup, src, (0, top)); 3];
        for (source, (rows, bytes)) in
            sources[1..].iter_mut().zip(&self.repeated).filter(|(_, kept)| kept.0.start < top.min(kept.0.end))
        {
            let kept =
                ImageView::new(bytes, setup.padding[0].len, top.min(rows.end) - rows.start, setup.format)?;
            *source = Source::new(setup, Some(kept), (0, rows.start));
        }
        let mut given = 0;
        run.parallel(
            dst.height(),
            [(&mut *worker, &mut dst, &mut given)],
            |(worker, dst, given), ticker| {
                let mut source = &sources[0];
                while *given < dst.height() && !worker.is_done() {
                    if worker.write_next(setup, source, dst, *given, ticker)? {
                        *given += 1;
                        ticker.tick(1)?;
                    } else if let Some(other) =
                        sources.iter().find(|source| source.has(worker.next_source_row()))
                    {
                        source = other;
                    } else {
                        break;
                    }
                }
                Ok(())
            },
        )?;
        // Unless `dst` is full, the rows that were given cannot help any more.
        let count = src.map_or(0, |src| src.height());
        let needed = if given < dst.height() {
            usize::MAX
        } else {
            worker.next_source_row().saturating_sub(padding.before)
        };
        let taken = needed.clamp(top, top + count) - top;
        src.inspect(|src| self.keep_repeated(src, top..top + taken));
        self.rows_taken = Some(top + taken);
        Ok(Streamed { taken, given })
    }

    /// Copies those of the `taken` rows, with which `src` starts, that the padding repeats.
    fn keep_repeated(&mut self, src: &ImageView, taken: Range<usize>) {
        for (rows, bytes) in &mut self.repeated {
            for y in rows.start.max(taken.start)..rows.end.min(taken.end) {
                src.copy_raw_span(
                    y - taken.start,
                    0..src.width(),
                    &mut bytes[(y - rows.start) * src.row_bytes()..],
                );
            }
        }
    }
}

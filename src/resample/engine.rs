//! A job with a band for each thread. Once it is made, rendering allocates nothing but threads.

use super::band::Band;
use super::job::{Job, Order, Region, Spec};
use super::level::{self, Kept};
use super::scaler::{Extents, Source};
use crate::error::{Error, ErrorKind, Result};
use crate::pixels::{ImageView, ImageViewMut};
use crate::run::{Run, Simd, Ticker};

/// An enlargement is made in strips of about this many samples, so that its window of rows stays in the first cache.
const STRIP_SAMPLES: usize = 768;

pub(super) struct Engine {
    pub job: Job,
    pub bands: Vec<(Band, Kept)>,
    is_made_in_strips: bool,
}

impl Engine {
    pub fn new(run: Run, spec: &Spec) -> Result<Self> {
        let job = Job::new(run, spec)?;
        let (count, extents, mut bands) = (run.threads.min(job.target.1), Extents::of(&job), Vec::new());
        bands.try_reserve_exact(count).map_err(|_| Error::new(ErrorKind::OutOfMemory, "out of memory"))?;
        for _ in 0..count {
            bands.push((Band::new(run, spec, extents)?, Kept::new(run, Kept::len(spec, count))?));
        }
        let is_made_in_strips = job.order == Order::AcrossThenDown && spec.rows.cells.step() < 0.7;
        Ok(Self { job, bands, is_made_in_strips })
    }

    /// The most working memory that [`Self::new`] takes, for even cells.
    pub fn most_bytes(simd: Simd, threads: usize, spec: &Spec) -> u64 {
        let count = threads.min(spec.target().1);
        let band = Band::bytes(simd, spec, Extents::at_most(spec)) + 4 * Kept::len(spec, count) as u64;
        Job::most_bytes(simd, spec) + count as u64 * band
    }

    pub fn render_whole(&mut self, run: Run, src: ImageView, dst: ImageViewMut) -> Result<()> {
        let source = Source::new(src, 0, 0);
        if self.job.finish.level_contrast {
            return level::render(run, &self.job, &mut self.bands, &source, dst);
        }
        self.render(run, &source, dst, (0, 0))
    }

    /// Renders the tile of `dst`'s size at `x`, `y`, without leveling. `source` holds all that it needs.
    pub fn render(
        &mut self,
        run: Run,
        source: &Source,
        dst: ImageViewMut,
        (x, y): (usize, usize),
    ) -> Result<()> {
        let (job, width, count) = (&self.job, dst.width(), self.bands.len());
        let strip =
            if self.is_made_in_strips { STRIP_SAMPLES / job.format.channels() / 16 * 16 } else { width };
        let total = dst.height().saturating_mul(width.div_ceil(strip));
        run.parallel(total, dst.bands(count).zip(&mut self.bands), |((top, mut dst), (band, _)), ticker| {
            (0..width).step_by(strip).try_for_each(|left| {
                let tile =
                    Region { x: x + left, y: y + top, width: strip.min(width - left), height: dst.height() };
                band.begin(job, tile, job.fixed.is_some());
                fill(job, band, source, &mut dst, left..left + tile.width, ticker)
            })
        })
    }
}

fn fill(
    job: &Job,
    band: &mut Band,
    source: &Source,
    dst: &mut ImageViewMut,
    columns: std::ops::Range<usize>,
    ticker: &Ticker,
) -> Result<()> {
    (0..dst.height()).try_for_each(|y| {
        // The processor foresees the writing of whole rows, but not that of strips.
        if columns.len() < dst.width() {
            dst.as_view().prefetch(y + 2, columns.clone());
        }
        assert!(band.write_next(job, source, dst, (columns.start, y), ticker)?, "the source has every row");
        ticker.tick(1)
    })
}

//! A job with a band for each thread. Once it is made, rendering allocates nothing but threads.

use super::band::Band;
use super::job::{Job, Region, Spec};
use super::level::{self, Kept};
use super::scaler::{Extents, Source};
use super::weights::Weights;
use crate::error::{Error, ErrorKind, Result};
use crate::pixels::{ImageView, ImageViewMut};
use crate::run::{Run, Simd};

pub(super) struct Engine {
    /// Boxed, as moving it would be a tenth of a small job's set-up.
    pub job: Box<Job>,
    pub bands: Vec<(Band, Kept)>,
    /// About how much working memory it holds.
    pub bytes: u64,
}

impl Engine {
    pub fn new(run: Run, spec: &Spec) -> Result<Self> {
        let job = Job::new(run, spec)?;
        let (count, extents, mut bands) = (run.threads.min(job.target.1), Extents::of(&job), Vec::new());
        bands.try_reserve_exact(count).map_err(|_| Error::new(ErrorKind::OutOfMemory, "out of memory"))?;
        for _ in 0..count {
            bands.push((Band::new(run, spec, extents)?, Kept::new(run, Kept::len(spec, count))?));
        }
        let bytes = Weights::most_bytes(&spec.columns, false)
            + Weights::most_bytes(&spec.rows, job.fixed.is_some())
            + count as u64 * (Band::bytes(spec, extents) + 4 * Kept::len(spec, count) as u64);
        Ok(Self { job, bands, bytes })
    }

    /// The most working memory that [`Self::new`] takes, for even cells.
    pub fn most_bytes(simd: Simd, threads: usize, spec: &Spec) -> u64 {
        let count = threads.min(spec.target().1);
        let band = Band::bytes(spec, Extents::at_most(simd, spec)) + 4 * Kept::len(spec, count) as u64;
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
        let (job, count) = (&self.job, self.bands.len());
        run.parallel(
            dst.height(),
            dst.bands(count).zip(&mut self.bands),
            |((top, mut dst), (band, _)), ticker| {
                band.begin_in(
                    job,
                    source,
                    Region { x, y: y + top, width: dst.width(), height: dst.height() },
                    job.fixed.is_some(),
                );
                (0..dst.height()).try_for_each(|y| {
                    assert!(band.write_next(job, source, &mut dst, y, ticker)?, "the source has every row");
                    ticker.tick(1)
                })
            },
        )
    }
}

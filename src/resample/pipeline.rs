//! A set-up with a worker for each thread. Once it is made, rendering allocates nothing but threads.

use super::Region;
use super::buffers::{Arena, Extents};
use super::finish;
use super::request::Request;
use super::route::Route;
use super::setup::Setup;
use super::source::Source;
use super::worker::Worker;
use crate::error::{Error, ErrorKind, Result};
use crate::pixels::{ImageView, ImageViewMut};
use crate::run::Run;

pub(super) struct Pipeline {
    pub setup: Box<Setup>,
    pub workers: Vec<Worker>,
    /// About how much working memory it holds.
    pub bytes: u64,
}

impl Pipeline {
    pub fn new(run: Run, request: &Request) -> Result<Self> {
        let setup = Setup::new(run, request, Route::choose(request))?;
        let (count, extents, mut workers) =
            (run.threads.min(setup.target.1), Extents::of(request, &setup), Vec::new());
        let build = |arena: &mut Arena| Worker::new(arena, request, &setup.route, extents, count);
        let worker_bytes = Arena::count(build);
        workers.try_reserve_exact(count).map_err(|_| Error::new(ErrorKind::OutOfMemory, "out of memory"))?;
        for _ in 0..count {
            workers.push(build(&mut Arena::new(run, worker_bytes)?));
        }
        let bytes = Setup::most_bytes(request, &setup.route) + count as u64 * worker_bytes;
        Ok(Self { setup, workers, bytes })
    }

    /// The most working memory that [`Self::new`] takes, for even cells.
    pub fn most_bytes(threads: usize, request: &Request) -> u64 {
        let (route, count) = (Route::choose(request), threads.min(request.target().1));
        let worker_bytes = Arena::count(|arena| {
            Worker::new(arena, request, &route, Extents::at_most(request, &route), count)
        });
        Setup::most_bytes(request, &route) + count as u64 * worker_bytes
    }

    pub fn render_whole(&mut self, run: Run, src: ImageView, dst: ImageViewMut) -> Result<()> {
        let source = Source::new(&self.setup, Some(src), (0, 0));
        if self.setup.finish.needs_whole_result().is_some() {
            return finish::render(run, &self.setup, &mut self.workers, &source, dst);
        }
        self.render_tile(run, &source, dst, (0, 0))
    }

    /// Renders the tile of `dst`'s size at `x`, `y`. `source` holds all that it needs.
    pub fn render_tile(
        &mut self,
        run: Run,
        source: &Source,
        dst: ImageViewMut,
        (x, y): (usize, usize),
    ) -> Result<()> {
        let (setup, count) = (&*self.setup, self.workers.len());
        run.parallel(
            dst.height(),
            dst.bands(count).zip(&mut self.workers),
            |((top, mut band), worker), ticker| {
                worker.begin(
                    setup,
                    Some(source),
                    Region { x, y: y + top, width: band.width(), height: band.height() },
                );
                (0..band.height()).try_for_each(|y| {
                    assert!(
                        worker.write_next(setup, source, &mut band, y, ticker)?,
                        "the source has every row"
                    );
                    ticker.tick(1)
                })
            },
        )
    }
}

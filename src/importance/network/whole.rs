//! Runs a network layer by layer, with the rows of each shared among the threads. A layer is freed as soon as
//! its last reader is made.

use super::rows::Rows;
use super::{LANES, Layer, Network, Operation};
use crate::error::Result;
use crate::pixels::{Plane, Size};
use crate::run::Run;

/// A layer with fewer multiplications than this is done before another thread has started.
const LEAST_SHARED: f32 = 8e6;

impl Network {
    /// The operations that need no scratch memory.
    pub const WHOLE_OPERATIONS: &'static [Operation] = {
        use Operation::*;
        &[Pointwise, Dense, Pool, Bilinear, Add, Concat]
    };

    /// The first channel of the layer `output`, for an input of `size` whose rows `input` fills.
    pub fn evaluate(
        &self,
        run: Run,
        size: Size,
        input: &mut dyn FnMut(usize, &mut [f32]),
        output: usize,
    ) -> Result<Plane<f32>> {
        let work_of = |(layer, &readers): (&Layer, &usize)| {
            let pixels = (size.0 / layer.stride * (size.1 / layer.stride)) as f32;
            if readers > 0 { pixels * (layer.weights.len() + LANES * layer.depth()) as f32 } else { 0.0 }
        };
        let works = || self.layers.iter().zip(&self.readers).map(work_of);
        let (total, mut done) = (works().sum::<f32>(), 0.0);
        let (mut made, mut readers) = (Vec::with_capacity(self.layers.len()), self.readers.clone());
        for (layer, work) in self.layers.iter().zip(works()) {
            if work == 0.0 {
                made.push(Rows::default());
                continue;
            }
            let mut rows = Rows::new(run, layer, size, self.border, size.1)?;
            let (width, height, simd) = (rows.width, rows.height, run.simd);
            let mut run = run.part(done / total, (done + work) / total);
            run.threads = if work < LEAST_SHARED { 1 } else { run.threads };
            if layer.operation == Operation::Input {
                rows.slots().enumerate().for_each(|(y, out)| input(y, out));
            } else {
                run.parallel(height, rows.slots().enumerate(), |(y, out), ticker| {
                    layer.make_row(simd, &made, y, width, &mut [], out);
                    ticker.tick(1)
                })?;
            }
            made.push(rows);
            done += work;
            for source in layer.sources() {
                readers[source] -= 1;
                if readers[source] == 0 {
                    made[source] = Rows::default();
                }
            }
        }
        let last = &made[output];
        Plane::from_fn(run, last.width, last.height, |x, y| last.row(y)[x * last.depth])
    }
}

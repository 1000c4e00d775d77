//! Runs a network row by row.
//!
//! A row is made when a later layer asks for it, so most layers hold four rows and the work stays in the cache.

use super::rows::Rows;
use super::{COLORS, Layer, Network, Operation};
use crate::error::Result;
use crate::pixels::Size;
use crate::run::{Buffer, Run};

/// Enough for a reader that takes three neighbouring rows, and never steps back.
const RING_ROWS: usize = 4;

/// One evaluation of a network.
pub(in crate::importance) struct Stream<'a> {
    run: Run<'a>,
    layers: &'a [Layer],
    rows: Vec<Rows>,
    /// How many rows of each layer are made.
    made: Vec<usize>,
    /// Fills a row of the input.
    input: &'a mut dyn FnMut(usize, &mut [f32]),
    patches: Buffer<f32>,
}

impl<'a> Stream<'a> {
    /// The operations that read no further than a ring of rows holds.
    pub const OPERATIONS: &'static [Operation] = {
        use Operation::*;
        &[Stem, Pointwise, Depthwise, Pool, Double, Add]
    };

    pub fn new(
        run: Run<'a>,
        network: &'a Network,
        size: Size,
        input: &'a mut dyn FnMut(usize, &mut [f32]),
    ) -> Result<Self> {
        let rows_of = |(layer, &readers): (&Layer, &usize)| {
            Rows::new(
                run,
                layer,
                size,
                network.border,
                if readers > 1 { size.1 } else { readers * RING_ROWS },
            )
        };
        let rows = network.layers.iter().zip(&network.readers).map(rows_of).collect::<Result<_>>()?;
        let (made, patches) = (vec![0; network.layers.len()], run.buffer(size.0 / 2 * 9 * COLORS)?);
        Ok(Self { run, layers: &network.layers, rows, made, input, patches })
    }

    /// A row that is made, and is one of the layer's latest.
    pub fn row(&self, layer: usize, y: usize) -> &[f32] {
        self.rows[layer].row(y)
    }

    pub fn make_up_to(&mut self, index: usize, last: usize) -> Result<()> {
        let layer = &self.layers[index];
        for y in self.made[index]..self.rows[index].height.min(last + 1) {
            let needed = match layer.operation {
                Operation::Stem | Operation::Pool => 2 * y + 1,
                Operation::Depthwise => y + 1,
                Operation::Double => y / 2,
                _ => y,
            };
            layer.sources().try_for_each(|source| self.make_up_to(source, needed))?;
            self.make(index, y);
            self.run.report(self.made[0] as f32 / self.rows[0].height as f32)?;
        }
        Ok(())
    }

    /// Kept apart, so that the recursion above has small frames.
    #[inline(never)]
    fn make(&mut self, index: usize, y: usize) {
        let (earlier, own) = self.rows.split_at_mut(index);
        let (width, out) = (own[0].width, own[0].slot(y));
        match index {
            0 => (self.input)(y, out),
            _ => self.layers[index].make_row(self.run.simd, earlier, y, width, &mut self.patches, out),
        }
        self.made[index] = y + 1;
    }
}

//! Runs the layers of a small convolutional network row by row.
//!
//! A row is made when a later layer asks for it, so most layers hold four rows and the work stays in the cache.

use super::kernels::{self, LANES, PIXELS};
use crate::error::Result;
use crate::importance::picture::{Picture, PictureRows};
use crate::run::{Buffer, Run};

/// The input's channels: blue, green and red, from 0 to 255.
pub(super) const COLORS: usize = 3;
/// The input is padded with black to a multiple of this.
pub(super) const LARGEST_STRIDE: usize = 32;
/// Enough for a reader that takes three neighbouring rows, and never steps back.
const RING_ROWS: usize = 4;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Operation {
    Input,
    /// The first convolution: 3x3 over all colours, at every second pixel.
    Stem,
    Pointwise,
    Depthwise,
    Pool,
    Double,
    Add,
}

pub(super) struct Layer {
    pub operation: Operation,
    /// Earlier layers. They differ only in a sum.
    pub sources: [usize; 2],
    pub channels: usize,
    /// How many input pixels lie between two of this layer's.
    pub stride: usize,
    pub weights: Vec<f32>,
    pub bias: Vec<f32>,
    /// The least result of a convolution: 0 if a ReLU follows it.
    pub floor: f32,
}

impl Layer {
    pub fn new(operation: Operation, sources: [usize; 2], channels: usize, stride: usize) -> Self {
        Self { operation, sources, channels, stride, weights: Vec::new(), bias: Vec::new(), floor: f32::MIN }
    }

    pub fn is_convolution(&self) -> bool {
        !self.weights.is_empty()
    }

    /// The values that a pixel takes up.
    fn depth(&self) -> usize {
        if self.operation == Operation::Input { COLORS } else { self.channels.next_multiple_of(LANES) }
    }
}

/// The outputs for faces of one range of sizes.
pub(super) struct Head {
    pub stride: usize,
    /// The two halves of the score, before the sigmoid, and the box.
    pub layers: [usize; 3],
}

pub(super) struct Network {
    layers: Vec<Layer>,
    heads: [Head; 3],
    /// How many layers and heads read each layer. Those that nothing reads are never run.
    readers: Vec<usize>,
}

/// What a head says of one of its cells.
pub(super) struct Cell {
    pub x: usize,
    pub y: usize,
    pub stride: usize,
    pub logits: [f32; 2],
    /// The centre's offset and the logarithm of the size, in cells.
    pub bounds: [f32; 4],
}

impl Network {
    pub fn new(layers: Vec<Layer>, heads: [Head; 3]) -> Self {
        let mut readers = vec![0; layers.len()];
        heads.iter().flat_map(|head| head.layers).for_each(|layer| readers[layer] += 1);
        for (index, layer) in layers.iter().enumerate().skip(1).rev() {
            if readers[index] > 0 {
                readers[layer.sources[0]] += 1;
                readers[layer.sources[1]] += usize::from(layer.operation == Operation::Add);
            }
        }
        Self { layers, heads, readers }
    }

    /// Calls `take` with every cell of every head.
    pub fn evaluate(&self, run: Run, picture: &Picture, take: &mut dyn FnMut(Cell)) -> Result<()> {
        let (width, height) = picture.size();
        let (width, height) =
            (width.next_multiple_of(LARGEST_STRIDE), height.next_multiple_of(LARGEST_STRIDE));
        let rows_of = |(layer, &readers): (&Layer, &usize)| {
            let height = height / layer.stride;
            let kept = if readers > 1 { height } else { readers * RING_ROWS };
            Rows::new(run, (width / layer.stride, height), layer.depth(), kept)
        };
        let mut pass = Pass {
            run,
            layers: &self.layers,
            rows: self.layers.iter().zip(&self.readers).map(rows_of).collect::<Result<_>>()?,
            input: picture.rows(run)?,
            input_height: picture.size().1,
            patches: run.buffer(width / 2 * 9 * COLORS)?,
        };
        for top in (0..height).step_by(self.heads[0].stride) {
            for &Head { stride, layers } in self.heads.iter().filter(|head| top % head.stride == 0) {
                let y = top / stride;
                layers.iter().try_for_each(|&layer| pass.make_up_to(layer, y))?;
                let [class, object, bounds] = layers.map(|layer| pass.rows[layer].row(y));
                for (x, at) in (0..width / stride).map(|x| (x, x * LANES)) {
                    let bounds = std::array::from_fn(|part| bounds[at + part]);
                    take(Cell { x, y, stride, logits: [class[at], object[at]], bounds });
                }
            }
        }
        Ok(())
    }
}

/// The latest rows of a layer, each between two pixels of zeros, and after them one row of zeros.
struct Rows {
    values: Buffer<f32>,
    width: usize,
    height: usize,
    depth: usize,
    kept: usize,
    made: usize,
}

impl Rows {
    fn new(run: Run, (width, height): (usize, usize), depth: usize, kept: usize) -> Result<Self> {
        let length = (width.next_multiple_of(PIXELS) + 2) * depth;
        Ok(Self { values: run.buffer(length.saturating_mul(kept + 1))?, width, height, depth, kept, made: 0 })
    }

    fn length(&self) -> usize {
        (self.width.next_multiple_of(PIXELS) + 2) * self.depth
    }

    /// A row with its borders. Those outside the layer, `usize::MAX` among them, are zeros.
    fn bordered(&self, y: usize) -> &[f32] {
        let slot = if y < self.height { y % self.kept } else { self.kept };
        &self.values[slot * self.length()..][..self.length()]
    }

    fn row(&self, y: usize) -> &[f32] {
        &self.bordered(y)[self.depth..]
    }

    fn around(&self, y: usize) -> [&[f32]; 3] {
        [y.wrapping_sub(1), y, y + 1].map(|y| self.bordered(y))
    }
}

/// One evaluation of a network.
struct Pass<'a> {
    run: Run<'a>,
    layers: &'a [Layer],
    rows: Vec<Rows>,
    input: PictureRows<'a>,
    input_height: usize,
    /// For each pixel of a row of the stem, the 3x3 input pixels that it sees.
    patches: Buffer<f32>,
}

impl Pass<'_> {
    fn make_up_to(&mut self, index: usize, last: usize) -> Result<()> {
        let Layer { operation, sources, .. } = self.layers[index];
        for y in self.rows[index].made..self.rows[index].height.min(last + 1) {
            let needed = match operation {
                Operation::Input => None,
                Operation::Stem | Operation::Pool => Some(2 * y + 1),
                Operation::Depthwise => Some(y + 1),
                Operation::Double => Some(y / 2),
                Operation::Pointwise | Operation::Add => Some(y),
            };
            if let Some(needed) = needed {
                self.make_up_to(sources[0], needed)?;
                self.make_up_to(sources[1], needed)?;
            }
            self.make(index, y);
            self.run.report(self.rows[0].made as f32 / self.rows[0].height as f32)?;
        }
        Ok(())
    }

    /// Kept apart, so that the recursion above has small frames.
    #[inline(never)]
    fn make(&mut self, index: usize, y: usize) {
        let (layer, simd) = (&self.layers[index], self.run.simd);
        let (earlier, own) = self.rows.split_at_mut(index);
        let (own, source) = (&mut own[0], |which: usize| &earlier[layer.sources[which]]);
        let (length, depth, used) = (own.length(), own.depth, own.width * own.depth);
        let out = &mut own.values[y % own.kept * length..][depth..length];
        let (weights, bias, floor) = (&layer.weights, &layer.bias, layer.floor);
        match layer.operation {
            Operation::Input if y >= self.input_height => out.fill(0.0),
            Operation::Input => {
                for (to, [red, green, blue, _]) in out.as_chunks_mut().0.iter_mut().zip(self.input.read(y)) {
                    *to = [blue * 255.0, green * 255.0, red * 255.0];
                }
            }
            Operation::Stem => {
                let rows = source(0).around(2 * y);
                for (x, patch) in self.patches.as_chunks_mut::<{ 9 * COLORS }>().0.iter_mut().enumerate() {
                    for (to, row) in patch.as_chunks_mut::<{ 3 * COLORS }>().0.iter_mut().zip(rows) {
                        to.copy_from_slice(&row[2 * x * COLORS..][..3 * COLORS]);
                    }
                }
                kernels::pointwise(simd, &self.patches, 9 * COLORS, weights, bias, floor, out);
            }
            Operation::Pointwise => {
                kernels::pointwise(simd, source(0).row(y), source(0).depth, weights, bias, floor, out);
            }
            Operation::Depthwise => {
                kernels::depthwise(simd, source(0).around(y), weights, bias, floor, &mut out[..used]);
            }
            Operation::Pool => {
                kernels::pool(simd, source(0).row(2 * y), source(0).row(2 * y + 1), depth, out)
            }
            Operation::Double => {
                for (x, to) in out[..used].chunks_exact_mut(depth).enumerate() {
                    to.copy_from_slice(&source(0).row(y / 2)[x / 2 * depth..][..depth]);
                }
            }
            Operation::Add => {
                let pairs = source(0).row(y).iter().zip(source(1).row(y));
                out.iter_mut().zip(pairs).for_each(|(to, (first, second))| *to = first + second);
            }
        }
        out[used..].fill(0.0);
        own.made = y + 1;
    }
}

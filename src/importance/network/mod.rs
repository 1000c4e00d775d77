//! Runs the small convolutional networks of the face model and the subject model.
//!
//! `onnx` reads a file into [`Layer`]s, each of which makes one row at a time from earlier layers' rows. `stream`
//! asks for rows as they are needed, which keeps a large picture in the cache. `whole` makes layer after layer, on
//! several threads.

mod framing;
mod kernels;
mod onnx;
mod rows;
mod stream;
mod whole;

use crate::run::{Buffer, Simd};
pub(super) use kernels::LANES;
pub(super) use onnx::{Builder, Family};
use rows::Rows;
pub(super) use stream::Stream;

/// The input's channels.
pub(super) const COLORS: usize = 3;
/// The input's sides are multiples of this.
pub(super) const LARGEST_STRIDE: usize = 32;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Operation {
    Input,
    /// A first convolution: 3x3 over all colours, at every second pixel.
    Stem,
    Pointwise,
    Depthwise,
    /// A 3x3 convolution over all channels of its one or two sources.
    Dense,
    Pool,
    /// Repeats each pixel twice in both directions.
    Double,
    Bilinear,
    Add,
    /// The channels of both sources, side by side.
    Concat,
}

pub(super) struct Layer {
    operation: Operation,
    /// An earlier layer, and for some operations a second one.
    source: usize,
    second: Option<usize>,
    pub channels: usize,
    /// How many input pixels lie between two of this layer's.
    pub stride: usize,
    /// How many of its source's pixels lie between two taps of a convolution.
    dilation: usize,
    weights: Buffer<f32>,
    bias: Buffer<f32>,
    /// The least result of a convolution: 0 if a ReLU follows it.
    floor: f32,
}

impl Layer {
    fn new(operation: Operation, source: usize, channels: usize, stride: usize) -> Self {
        let (weights, bias) = Default::default();
        Self {
            operation,
            source,
            second: None,
            channels,
            stride,
            dilation: 1,
            weights,
            bias,
            floor: f32::MIN,
        }
    }

    fn sources(&self) -> impl Iterator<Item = usize> + use<> {
        (self.operation != Operation::Input).then_some(self.source).into_iter().chain(self.second)
    }

    /// The values that a pixel takes up.
    fn depth(&self) -> usize {
        if self.operation == Operation::Input { COLORS } else { self.channels.next_multiple_of(LANES) }
    }

    /// Makes row `y`, which has `width` pixels, from the rows of the earlier layers. `out` is a
    /// [slot](Rows::slots) for it. Only the stem uses `patches`, for the 3x3 pixels that each of its own sees.
    fn make_row(
        &self,
        simd: Simd,
        earlier: &[Rows],
        y: usize,
        width: usize,
        patches: &mut [f32],
        out: &mut [f32],
    ) {
        let (source, second) = (&earlier[self.source], &earlier[self.second.unwrap_or(self.source)]);
        let (depth, used, weights, bias, floor) =
            (self.depth(), width * self.depth(), &self.weights, &self.bias, self.floor);
        match self.operation {
            Operation::Input => unreachable!("the caller fills the input"),
            Operation::Stem => {
                let rows = source.around(2 * y, 1);
                for (x, patch) in patches.as_chunks_mut::<{ 9 * COLORS }>().0.iter_mut().enumerate() {
                    for (to, row) in patch.as_chunks_mut::<{ 3 * COLORS }>().0.iter_mut().zip(rows) {
                        to.copy_from_slice(&row[2 * x * COLORS..][..3 * COLORS]);
                    }
                }
                kernels::pointwise(simd, patches, 9 * COLORS, weights, bias, floor, out);
            }
            Operation::Pointwise => {
                kernels::pointwise(simd, source.row(y), source.depth, weights, bias, floor, out)
            }
            Operation::Depthwise => {
                kernels::depthwise(simd, source.around(y, 1), weights, bias, floor, &mut out[..used])
            }
            Operation::Dense => {
                let window = |rows| {
                    let (rows, Rows { depth, channels, .. }) = (Rows::around(rows, y, self.dilation), rows);
                    kernels::Window { rows, depth: *depth, channels: *channels, dilation: self.dilation }
                };
                let windows = [window(source), window(second)];
                kernels::dense(simd, &windows[..self.sources().count()], weights, bias, floor, out);
            }
            Operation::Pool => kernels::pool(simd, source.row(2 * y), source.row(2 * y + 1), depth, out),
            Operation::Double => {
                for (x, to) in out[..used].chunks_exact_mut(depth).enumerate() {
                    to.copy_from_slice(&source.row(y / 2)[x / 2 * depth..][..depth]);
                }
            }
            Operation::Bilinear => {
                let scale = source.width as f32 / width as f32;
                let (above, below, share) = kernels::between(y, scale, source.height);
                let rows = [above, below].map(|y| &source.row(y)[..source.width * depth]);
                kernels::bilinear(simd, rows, share, scale, depth, &mut out[..used]);
            }
            Operation::Add => {
                let pairs = source.row(y).iter().zip(second.row(y));
                out.iter_mut().zip(pairs).for_each(|(to, (first, second))| *to = first + second);
            }
            Operation::Concat => {
                let pixels =
                    source.row(y).chunks_exact(source.depth).zip(second.row(y).chunks_exact(second.depth));
                for (to, (left, right)) in out[..used].chunks_exact_mut(depth).zip(pixels) {
                    to[..source.channels].copy_from_slice(&left[..source.channels]);
                    to[source.channels..self.channels].copy_from_slice(&right[..second.channels]);
                }
            }
        }
        out[used..].fill(0.0);
    }
}

/// Layers whose shapes agree. The first is the input.
pub(super) struct Network {
    layers: Vec<Layer>,
    /// How many layers and outputs read each layer. Those that nothing reads are never run.
    readers: Vec<usize>,
    /// The pixels of zeros that convolutions need on either side of a row.
    border: usize,
    /// Of the file.
    pub checksum: u32,
}

impl Network {
    fn new(layers: Vec<Layer>, outputs: impl IntoIterator<Item = usize>, checksum: u32) -> Self {
        let mut readers = vec![0; layers.len()];
        outputs.into_iter().for_each(|layer| readers[layer] += 1);
        for (index, layer) in layers.iter().enumerate().rev() {
            if readers[index] > 0 {
                layer.sources().for_each(|source| readers[source] += 1);
            }
        }
        let border = layers.iter().map(|layer| layer.dilation).fold(1, usize::max);
        Self { layers, readers, border, checksum }
    }
}

//! YuNet's network, and what it says of each cell of a picture.

use crate::error::Result;
use crate::importance::network::{Builder, Family, LANES, LARGEST_STRIDE, Network, Stream};
use crate::importance::picture::Picture;
use crate::run::Run;

const FAMILY: Family = Family { name: super::NAME, operations: Stream::OPERATIONS, side: None };
/// It has a head for each range of sizes of faces, with cells this far apart.
const STRIDES: [usize; 3] = [8, 16, 32];
/// The outputs of a head, with their channels: the two halves of the score, before the sigmoid, and the box.
const OUTPUTS: [(&str, usize); 3] = [("cls", 1), ("obj", 1), ("bbox", 4)];

pub(super) struct YuNet {
    network: Network,
    /// Head after head.
    outputs: [usize; 9],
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

impl YuNet {
    pub fn parse(run: Run, bytes: &[u8]) -> Result<Self> {
        let (network, outputs) = Builder::parse(run, bytes, &FAMILY, |graph| {
            let mut layers = [0; 9];
            for (at, layer) in layers.iter_mut().enumerate() {
                let (stride, (kind, channels)) = (STRIDES[at / 3], OUTPUTS[at % 3]);
                *layer = graph.output(&format!("{kind}_{stride}"), channels, stride)?;
            }
            Ok(layers)
        })?;
        Ok(Self { network, outputs })
    }

    pub fn file_checksum(&self) -> u32 {
        self.network.checksum
    }

    /// Calls `take` with every cell of every head.
    pub fn evaluate(&self, run: Run, picture: &Picture, take: &mut dyn FnMut(Cell)) -> Result<()> {
        let (size, mut rows) = (picture.size(), picture.rows(run)?);
        let (width, height) =
            (size.0.next_multiple_of(LARGEST_STRIDE), size.1.next_multiple_of(LARGEST_STRIDE));
        // Blue, green and red from 0 to 255, padded with black.
        let mut input = |y: usize, row: &mut [f32]| {
            if y >= size.1 {
                return row.fill(0.0);
            }
            for (to, [red, green, blue, _]) in row.as_chunks_mut().0.iter_mut().zip(rows.read(y)) {
                *to = [blue * 255.0, green * 255.0, red * 255.0];
            }
        };
        let mut stream = Stream::new(run, &self.network, (width, height), &mut input)?;
        for top in (0..height).step_by(STRIDES[0]) {
            let heads = STRIDES.into_iter().zip(self.outputs.as_chunks::<3>().0);
            for (stride, layers) in heads.filter(|(stride, _)| top % stride == 0) {
                let y = top / stride;
                layers.iter().try_for_each(|&layer| stream.make_up_to(layer, y))?;
                let [class, object, bounds] = layers.map(|layer| stream.row(layer, y));
                for (x, at) in (0..width / stride).map(|x| (x, x * LANES)) {
                    let bounds = std::array::from_fn(|part| bounds[at + part]);
                    take(Cell { x, y, stride, logits: [class[at], object[at]], bounds });
                }
            }
        }
        Ok(())
    }
}

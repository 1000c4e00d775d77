//! Finds a picture's subjects with the U2-Netp model. The mask is the same at every vector level and thread count.

use std::fmt;
use std::path::Path;
use std::sync::Arc;

use super::{Grid, ModelFile};
use crate::context::{Context, SubjectFinder};
use crate::error::Result;
use crate::pixels::{ImageView, ImageViewMut, RowWriter, Transfer};
#[cfg(feature = "faces")]
use u2netp::parse;

const NAME: &str = "U2-Netp subject model";

/// U2-Netp, which marks what a picture is of, read from an ONNX file. It never changes, and clones share it.
///
/// Without the Cargo feature `faces`, reading one fails as [unsupported](crate::ErrorKind::Unsupported).
#[derive(Clone)]
pub struct SubjectModel(Arc<dyn SubjectFinder>);

impl SubjectModel {
    /// Reads the model's export for 320x320 pixels, which serves any picture.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        Self::load(&mut Context::new(), ModelFile::Path(path.as_ref()))
    }

    /// As [`Self::open`], from the file's bytes.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self> {
        Self::load(&mut Context::new(), ModelFile::Bytes(bytes))
    }

    pub(crate) fn load(context: &mut Context, file: ModelFile) -> Result<Self> {
        context.run(|run| file.load(run, NAME, parse)).map(Self)
    }
}

impl fmt::Debug for SubjectModel {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("SubjectModel")
    }
}

/// Draws the model's mask of `src` into a grey `dst` of any size: white on the subjects, black elsewhere, and grey
/// where it is unsure. It takes up to 100 MB of working memory.
pub fn subject_mask(
    context: &mut Context,
    model: &SubjectModel,
    src: ImageView<'_>,
    dst: ImageViewMut<'_>,
) -> Result<()> {
    context.run_with(|run, settings| {
        let size = (dst.width(), dst.height());
        dst.as_view().check_is_grey_map("dst", size.0, size.1)?;
        let mask = Grid(model.0.mask(run.part(0.0, 0.9), settings.source(src))?);
        let mut writer = RowWriter::new(run, dst.with_transfer(Transfer::Linear))?;
        mask.stretch(run.part(0.9, 1.0), size, |y, row| {
            writer.write(y, row);
            Ok(())
        })
    })
}

impl Context {
    /// Sets or clears a model with which retargeting, and carving with `auto_protect`, find the subjects of each
    /// source. They join the context's own [subjects](Self::set_subjects).
    pub fn set_subject_model(&mut self, model: Option<SubjectModel>) {
        self.set_subject_finder(model.map(|model| model.0));
    }
}

#[cfg(not(feature = "faces"))]
fn parse(_: crate::run::Run, _: &[u8]) -> Result<Arc<dyn SubjectFinder>> {
    unreachable!("no file is read without the feature")
}

#[cfg(feature = "faces")]
mod u2netp {
    use std::sync::Arc;

    use crate::context::SubjectFinder;
    use crate::error::Result;
    use crate::importance::network::{Builder, COLORS, Family, Network};
    use crate::importance::{Grid, Picture};
    use crate::pixels::{ImageView, Plane, Sample};
    use crate::run::Run;

    /// The picture is squeezed to a square of this side, and its colours are standardised as in the training.
    const SIDE: usize = 320;
    const MEANS: [f32; COLORS] = [0.485, 0.456, 0.406];
    const DEVIATIONS: [f32; COLORS] = [0.229, 0.224, 0.225];
    const FAMILY: Family =
        Family { name: super::NAME, operations: Network::WHOLE_OPERATIONS, side: Some(SIDE) };

    struct U2Netp {
        network: Network,
        output: usize,
    }

    pub(super) fn parse(run: Run, bytes: &[u8]) -> Result<Arc<dyn SubjectFinder>> {
        let (network, [output]) =
            Builder::parse(run, bytes, &FAMILY, |graph| Ok([graph.output(graph.first_sigmoid()?, 1, 1)?]))?;
        Ok(Arc::new(U2Netp { network, output }))
    }

    impl SubjectFinder for U2Netp {
        fn mask(&self, run: Run, src: ImageView) -> Result<Plane<f32>> {
            let picture = Picture::new(run.part(0.0, 0.05), src, (SIDE, SIDE), Sample::U16)?;
            let mut rows = picture.rows(run)?;
            let mut input = |y: usize, row: &mut [f32]| {
                for (to, color) in row.as_chunks_mut::<COLORS>().0.iter_mut().zip(rows.read(y)) {
                    *to = std::array::from_fn(|at| (color[at] - MEANS[at]) / DEVIATIONS[at]);
                }
            };
            let mut mask =
                Grid(self.network.evaluate(run.part(0.05, 1.0), (SIDE, SIDE), &mut input, self.output)?);
            // Damaged weights may overflow, and `max` turns what is not a number into 0.
            mask.update(|_, _, logit| (1.0 / (1.0 + libm::expf(-logit))).max(0.0));
            Ok(mask.0)
        }

        fn checksum(&self) -> u32 {
            self.network.checksum
        }
    }
}

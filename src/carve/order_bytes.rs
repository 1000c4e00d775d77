//! The saved form of a seam order; docs/carving.md describes it.

use super::SeamOrder;
use crate::context::Context;
use crate::error::Result;
use crate::plan::saved::{Kind, Report, Writer};
use crate::run::zeroed_vec;

const SEAM_ORDER: Kind = Kind { name: "seam order", signature: b"SEAMORDR", version: 1 };

impl SeamOrder {
    /// The order as versioned, checksummed bytes, which every later release reads.
    pub fn to_bytes(&self) -> Result<Vec<u8>> {
        let mut bytes = zeroed_vec(self.saved_len())?;
        self.save_into(&mut bytes, &|_| Ok(()))?;
        Ok(bytes)
    }

    /// Reads what [`Self::to_bytes`] wrote.
    pub fn from_bytes(context: &mut Context, bytes: &[u8]) -> Result<Self> {
        context.run(|run| {
            let mut reader = SEAM_ORDER.open(run, bytes)?;
            let (axis, size) = (reader.axis()?, reader.size()?);
            let seams = reader.seams(axis, size, axis.orient(size).0 - 1)?;
            reader.finish().map(|()| Self { seams, protected: None })
        })
    }

    pub(crate) fn saved_len(&self) -> usize {
        SEAM_ORDER.saved_len(&|writer| self.write(writer))
    }

    /// `bytes` has [`Self::saved_len`].
    pub(crate) fn save_into(&self, bytes: &mut [u8], report: Report) -> Result<()> {
        SEAM_ORDER.save(bytes, report, &|writer| self.write(writer))
    }

    fn write(&self, writer: &mut Writer) -> Result<()> {
        let (width, height) = self.source_size();
        writer.counts(&[self.axis() as usize, width, height, self.seam_count()])?;
        writer.positions(&self.seams)
    }
}

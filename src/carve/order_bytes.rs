//! The saved form of a seam order; docs/carving.md describes it.

use super::SeamOrder;
use crate::context::Context;
use crate::error::{Error, ErrorKind, Result};
use crate::pixels::check_size;
use crate::plan::{Axis, Seams};
use crate::run::{Run, zeroed_vec};

const SIGNATURE: &[u8; 8] = b"SEAMORDR";
const VERSION: u32 = 1;
/// The signature, then the version, axis, width, height and number of seams.
const HEADER: usize = 28;
const CHECKSUM: usize = 4;
/// The values between two reports of progress.
const PIECE: usize = 1 << 18;

fn position_bytes(across: usize) -> usize {
    if across <= 1 << 16 { 2 } else { 4 }
}

fn checksum_of(content: &[u8], report: &dyn Fn(f32) -> Result<()>) -> Result<[u8; CHECKSUM]> {
    let mut hasher = crc32fast::Hasher::new();
    for (index, piece) in content.chunks(PIECE).enumerate() {
        hasher.update(piece);
        report((index * PIECE) as f32 / content.len() as f32)?;
    }
    Ok(hasher.finalize().to_le_bytes())
}

fn damaged(cause: impl std::fmt::Display) -> Error {
    Error::new(ErrorKind::BadData, format!("the seam order is damaged: {cause}"))
}

impl SeamOrder {
    pub(crate) fn saved_len(&self) -> usize {
        HEADER + self.seams.positions().len() * position_bytes(self.seams.across()) + CHECKSUM
    }

    /// The order as versioned, checksummed bytes, which every later release reads.
    pub fn to_bytes(&self) -> Result<Vec<u8>> {
        let mut bytes = zeroed_vec(self.saved_len())?;
        self.save_into(&mut bytes, &|_| Ok(()))?;
        Ok(bytes)
    }

    /// `bytes` has [`Self::saved_len`]. `report` is told the share that is done.
    pub(crate) fn save_into(&self, bytes: &mut [u8], report: &dyn Fn(f32) -> Result<()>) -> Result<()> {
        let (content, checksum) = bytes.split_at_mut(bytes.len() - CHECKSUM);
        let (width, height) = self.source_size();
        let fields = [VERSION, self.axis() as u32, width as u32, height as u32, self.seam_count() as u32];
        content[..SIGNATURE.len()].copy_from_slice(SIGNATURE);
        content[SIGNATURE.len()..HEADER].copy_from_slice(fields.map(u32::to_le_bytes).as_flattened());
        let (size, positions) = (position_bytes(self.seams.across()), self.seams.positions());
        let pieces = content[HEADER..].chunks_mut(PIECE * size).zip(positions.chunks(PIECE));
        for (index, (saved, piece)) in pieces.enumerate() {
            if size == 2 {
                saved
                    .as_chunks_mut()
                    .0
                    .iter_mut()
                    .zip(piece)
                    .for_each(|(to, &x)| *to = (x as u16).to_le_bytes());
            } else {
                saved.as_chunks_mut().0.iter_mut().zip(piece).for_each(|(to, &x)| *to = x.to_le_bytes());
            }
            report(0.5 * (index * PIECE) as f32 / positions.len() as f32)?;
        }
        checksum.copy_from_slice(&checksum_of(content, &|done| report(0.5 + 0.5 * done))?);
        Ok(())
    }

    /// Reads what [`Self::to_bytes`] wrote.
    pub fn from_bytes(context: &mut Context, bytes: &[u8]) -> Result<Self> {
        context.run(|run| Ok(Self { seams: parse(run, bytes)? }))
    }
}

fn parse(run: Run, bytes: &[u8]) -> Result<Seams> {
    if !bytes.starts_with(SIGNATURE) {
        return Err(Error::new(ErrorKind::BadData, "not a seam order: the signature is missing"));
    }
    if bytes.len() < HEADER + CHECKSUM {
        return Err(damaged("it is cut short"));
    }
    let fields = bytes[SIGNATURE.len()..HEADER].as_chunks().0;
    let [version, axis, width, height, count] =
        std::array::from_fn(|at| u32::from_le_bytes(fields[at]) as usize);
    let (content, checksum) = bytes.split_at(bytes.len() - CHECKSUM);
    if checksum_of(content, &|done| run.report(0.1 * done))? != checksum {
        return Err(damaged("its checksum does not match, so it was changed or cut short"));
    }
    if version != VERSION as usize {
        let message =
            format!("the seam order has format version {version}; this release reads version {VERSION}");
        return Err(Error::new(ErrorKind::Unsupported, message));
    }
    check_size(width, height).map_err(damaged)?;
    let axis =
        *[Axis::Width, Axis::Height].get(axis).ok_or_else(|| damaged(format!("its axis is {axis}")))?;
    let (across, lines) = axis.orient((width, height));
    let size = position_bytes(across);
    if count >= across || (content.len() - HEADER) as u64 != count as u64 * lines as u64 * size as u64 {
        return Err(damaged(format!(
            "{} bytes cannot hold {count} seams of a {width}x{height} image",
            bytes.len()
        )));
    }
    let mut seams = Seams::new(run, axis, (width, height), count)?;
    for saved in content[HEADER..].chunks_exact(lines * size) {
        for (position, bytes) in seams.push().iter_mut().zip(saved.chunks_exact(size)) {
            *position = bytes.iter().rev().fold(0, |value, &byte| value << 8 | u32::from(byte));
        }
        run.report(0.1 + 0.4 * seams.count() as f32 / count as f32)?;
    }
    // For each position, one more than the last line on which a seam took it.
    let mut taken = run.buffer::<u32>(across)?;
    for line in 0..lines {
        for position in seams.on_line(line, count) {
            let slot = taken
                .get_mut(position)
                .ok_or_else(|| damaged(format!("a seam leaves the image on line {line}")))?;
            if std::mem::replace(slot, line as u32 + 1) == line as u32 + 1 {
                return Err(damaged(format!("two seams share a pixel on line {line}")));
            }
        }
        run.report(0.5 + 0.5 * line as f32 / lines as f32)?;
    }
    Ok(seams)
}

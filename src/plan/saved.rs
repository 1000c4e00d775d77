//! What saved plans and seam orders share: a signature, a version, little-endian numbers, and a CRC-32 of all that.

use std::fmt::Display;

use super::{Axis, Seams, Size};
use crate::error::{Error, ErrorKind, Result};
use crate::pixels::check_size;
use crate::run::Run;

const CHECKSUM_BYTES: usize = 4;
/// The bytes between two reports of progress.
const PIECE: usize = 1 << 18;

/// Is told the share that is done, and may cancel.
pub(crate) type Report<'a> = &'a dyn Fn(f32) -> Result<()>;

/// A kind of saved data.
pub(crate) struct Kind {
    /// For messages.
    pub name: &'static str,
    pub signature: &'static [u8; 8],
    pub version: u32,
}

impl Kind {
    /// How many bytes [`Self::save`] takes for this content.
    pub fn saved_len(&self, content: &dyn Fn(&mut Writer) -> Result<()>) -> usize {
        let mut writer = Writer { bytes: &mut [], len: 0, report: &|_| Ok(()) };
        self.write(&mut writer, content).expect("only reports fail");
        writer.len + CHECKSUM_BYTES
    }

    pub fn save(
        &self,
        bytes: &mut [u8],
        report: Report,
        content: &dyn Fn(&mut Writer) -> Result<()>,
    ) -> Result<()> {
        let (body, checksum) = bytes.split_at_mut(bytes.len() - CHECKSUM_BYTES);
        self.write(&mut Writer { bytes: body, len: 0, report: &|done| report(0.5 * done) }, content)?;
        checksum.copy_from_slice(&checksum_of(body, &|done| report(0.5 + 0.5 * done))?);
        Ok(())
    }

    fn write(&self, writer: &mut Writer, content: &dyn Fn(&mut Writer) -> Result<()>) -> Result<()> {
        writer.values(self.signature, |byte| [byte])?;
        writer.counts(&[self.version as usize])?;
        content(writer)
    }

    /// Checks the signature, checksum and version, and gives a reader of what lies between them.
    pub fn open<'a>(&'a self, run: Run<'a>, bytes: &'a [u8]) -> Result<Reader<'a>> {
        let Self { name, signature, version } = *self;
        if !bytes.starts_with(signature) {
            return Err(Error::new(ErrorKind::BadData, format!("not a {name}: the signature is missing")));
        }
        let (body, checksum) = bytes.split_at(bytes.len() - CHECKSUM_BYTES);
        let mut reader = Reader { name, run: run.part(0.1, 1.0), rest: body, len: body.len() };
        reader.take(signature.len() as u64)?;
        let [found] = reader.counts()?;
        if checksum_of(body, &|done| run.report(0.1 * done))? != checksum {
            return Err(reader.damaged("its checksum does not match, so it was changed or cut short"));
        }
        if found != version as usize {
            let message =
                format!("the {name} has format version {found}; this release reads version {version}");
            return Err(Error::new(ErrorKind::Unsupported, message));
        }
        Ok(reader)
    }
}

fn checksum_of(body: &[u8], report: Report) -> Result<[u8; CHECKSUM_BYTES]> {
    let mut hasher = crc32fast::Hasher::new();
    for (index, piece) in body.chunks(PIECE).enumerate() {
        hasher.update(piece);
        report((index * PIECE) as f32 / body.len() as f32)?;
    }
    Ok(hasher.finalize().to_le_bytes())
}

fn position_bytes(across: usize) -> usize {
    if across <= 1 << 16 { 2 } else { 4 }
}

pub(crate) struct Writer<'a> {
    /// Empty while the bytes are only counted.
    bytes: &'a mut [u8],
    len: usize,
    report: Report<'a>,
}

impl Writer<'_> {
    pub fn values<T: Copy, const N: usize>(
        &mut self,
        values: &[T],
        encode: impl Fn(T) -> [u8; N],
    ) -> Result<()> {
        for piece in values.chunks(PIECE / N) {
            if !self.bytes.is_empty() {
                let room = self.bytes[self.len..].as_chunks_mut().0;
                room.iter_mut().zip(piece).for_each(|(to, &value)| *to = encode(value));
                (self.report)(self.len as f32 / self.bytes.len() as f32)?;
            }
            self.len += piece.len() * N;
        }
        Ok(())
    }

    /// Four bytes each.
    pub fn counts(&mut self, counts: &[usize]) -> Result<()> {
        self.values(counts, |count| (count as u32).to_le_bytes())
    }

    /// The positions, seam after seam.
    pub fn positions(&mut self, seams: &Seams) -> Result<()> {
        match position_bytes(seams.across()) {
            2 => self.values(seams.positions(), |position| (position as u16).to_le_bytes()),
            _ => self.values(seams.positions(), u32::to_le_bytes),
        }
    }
}

pub(crate) struct Reader<'a> {
    name: &'static str,
    run: Run<'a>,
    rest: &'a [u8],
    len: usize,
}

impl<'a> Reader<'a> {
    pub fn damaged(&self, cause: impl Display) -> Error {
        Error::new(ErrorKind::BadData, format!("the {} is damaged: {cause}", self.name))
    }

    /// Reports progress by how much has been read.
    pub fn report(&self) -> Result<()> {
        self.run.report(1.0 - self.rest.len() as f32 / self.len as f32)
    }

    /// Fails unless this many bytes are left. Ask before making room for them, as sizes may be forged.
    pub fn expect(&self, len: u64) -> Result<()> {
        if len <= self.rest.len() as u64 { Ok(()) } else { Err(self.damaged("it is cut short")) }
    }

    fn take(&mut self, len: u64) -> Result<&'a [u8]> {
        self.expect(len)?;
        let taken;
        (taken, self.rest) = self.rest.split_at(len as usize);
        Ok(taken)
    }

    pub fn values<T, const N: usize>(
        &mut self,
        values: &mut [T],
        decode: impl Fn([u8; N]) -> T,
    ) -> Result<()> {
        let saved = self.take(values.len() as u64 * N as u64)?.as_chunks().0;
        values.iter_mut().zip(saved).for_each(|(to, &bytes)| *to = decode(bytes));
        self.report()
    }

    /// Four bytes each.
    pub fn counts<const N: usize>(&mut self) -> Result<[usize; N]> {
        let mut counts = [0; N];
        self.values(&mut counts, |bytes| u32::from_le_bytes(bytes) as usize).map(|()| counts)
    }

    /// A width and a height.
    pub fn size(&mut self) -> Result<Size> {
        let [width, height] = self.counts()?;
        check_size(width, height).map_err(|error| self.damaged(error))?;
        Ok((width, height))
    }

    pub fn axis(&mut self) -> Result<Axis> {
        let [axis] = self.counts()?;
        [Axis::Width, Axis::Height]
            .get(axis)
            .copied()
            .ok_or_else(|| self.damaged(format!("its axis is {axis}")))
    }

    /// The number of seams, which is at most `most`, and their positions in an image of `size`.
    pub fn seams(&mut self, axis: Axis, size: Size, most: usize) -> Result<Seams> {
        let ([count], (across, lines)) = (self.counts()?, axis.orient(size));
        if count > most || self.expect(count as u64 * lines as u64 * position_bytes(across) as u64).is_err() {
            let (len, (width, height)) = (self.len + CHECKSUM_BYTES, size);
            return Err(
                self.damaged(format!("{len} bytes cannot hold {count} seams of a {width}x{height} image"))
            );
        }
        let mut seams = Seams::new(self.run, axis, size, count)?;
        for _ in 0..count {
            match position_bytes(across) {
                2 => self.values(seams.push(), |bytes| u16::from_le_bytes(bytes).into())?,
                _ => self.values(seams.push(), u32::from_le_bytes)?,
            }
        }
        if count > 0 {
            self.check_distinct(&seams)?;
        }
        Ok(seams)
    }

    fn check_distinct(&self, seams: &Seams) -> Result<()> {
        // For each position, one more than the last line on which a seam took it.
        let mut taken = self.run.buffer::<u32>(seams.across())?;
        for line in 0..seams.lines() {
            for position in seams.on_line(line, seams.count()) {
                let slot = taken
                    .get_mut(position)
                    .ok_or_else(|| self.damaged(format!("a seam leaves the image on line {line}")))?;
                if std::mem::replace(slot, line as u32 + 1) == line as u32 + 1 {
                    return Err(self.damaged(format!("two seams share a pixel on line {line}")));
                }
            }
            self.report()?;
        }
        Ok(())
    }

    /// Fails unless all has been read.
    pub fn finish(self) -> Result<()> {
        if self.rest.is_empty() {
            Ok(())
        } else {
            Err(self.damaged(format!("{} bytes are left over", self.rest.len())))
        }
    }
}

//! Finds the page to read among a file's directories, without reading the rest of the file.

use std::collections::BTreeSet;

use super::{photometric, sample_format, tag};
use crate::error::Result;
use crate::files::bad_data;
use crate::files::codecs::Source;
use crate::files::codecs::streams::read_at;
use crate::files::metadata::ifd::{Dialect, unit_size};
use crate::files::unread::{CAMERA_RAW, refusal};
use crate::run::Run;

const MOST_DIRECTORIES: usize = 1 << 16;
/// A subfile with either bit is a smaller copy or a mask of another.
const REDUCED_OR_MASK: usize = 0b101;
/// Those of Sony, Samsung, Nikon, Kodak, Pentax and others for their raw data.
const RAW_COMPRESSIONS: [usize; 8] = [262, 32767, 32769, 32770, 32772, 34713, 65000, 65535];

#[derive(Clone, Copy)]
pub(super) struct Page {
    pub offset: usize,
    pub width: usize,
    pub height: usize,
    pub bits: usize,
    pub samples: usize,
    pub is_float: bool,
}

pub(super) struct Survey {
    pub dialect: Dialect,
    /// The first that is no thumbnail.
    pub page: Page,
    pub further_pages: usize,
}

struct Reader<'a> {
    source: &'a mut dyn Source,
    dialect: Dialect,
}

impl Reader<'_> {
    fn number(&mut self, at: usize, size: usize) -> Result<usize> {
        let (at, mut bytes) = (at as u64, [0; 8]);
        match size {
            1 => bytes[..1].copy_from_slice(&read_at::<1>(self.source, at)?),
            2 => bytes[..2].copy_from_slice(&read_at::<2>(self.source, at)?),
            4 => bytes[..4].copy_from_slice(&read_at::<4>(self.source, at)?),
            _ => bytes = read_at(self.source, at)?,
        }
        // No file is so long, and sums of such offsets cannot overflow.
        Ok(self.dialect.read(&bytes, 0, size).unwrap_or(usize::MAX).min(usize::MAX / 4))
    }

    /// The first numbers of the entry at `at`.
    fn numbers(&mut self, at: usize, most: usize) -> Result<Vec<usize>> {
        let word = self.dialect.word;
        let Some(size) = unit_size(self.number(at + 2, 2)? as u16) else { return Ok(Vec::new()) };
        let count = self.number(at + 4, word)?;
        let start = if count <= word / size { at + 4 + word } else { self.number(at + 4 + word, word)? };
        (0..count.min(most)).map(|index| self.number(start + index * size, size)).collect()
    }

    /// A directory's page, unless it has no pixels, with its subfile type. Its links go to `pending`.
    fn directory(&mut self, offset: usize, pending: &mut Vec<usize>) -> Result<Option<(Page, usize)>> {
        let word = self.dialect.word;
        let (count_size, entry_size) = (if word == 4 { 2 } else { 8 }, 4 + 2 * word);
        let count = self.number(offset, count_size)?.min(1024);
        let (mut page, mut subfile_type) =
            (Page { offset, width: 0, height: 0, bits: 1, samples: 1, is_float: false }, 0);
        pending.push(self.number(offset + count_size + count * entry_size, word).unwrap_or(0));
        // Backwards, so that the first of a repeated tag wins, as it does when the page is read.
        for at in (0..count).rev().map(|index| offset + count_size + index * entry_size) {
            let tag = self.number(at, 2)? as u16;
            let mut first = || self.numbers(at, 1).map(|numbers| numbers.first().copied().unwrap_or(0));
            match tag {
                tag::SUBFILE_TYPE => subfile_type = first()?,
                tag::WIDTH => page.width = first()?,
                tag::HEIGHT => page.height = first()?,
                tag::BITS => page.bits = first()?,
                tag::SAMPLE_FORMAT => page.is_float = first()? == sample_format::FLOAT,
                tag::SAMPLES => page.samples = first()?,
                tag::COMPRESSION if RAW_COMPRESSIONS.contains(&first()?) => return Err(refusal(CAMERA_RAW)),
                tag::PHOTOMETRIC if photometric::RAW.contains(&first()?) => return Err(refusal(CAMERA_RAW)),
                tag::DNG_VERSION => return Err(refusal(CAMERA_RAW)),
                tag::SUB_DIRECTORIES => {
                    pending.extend(self.numbers(at, 64).unwrap_or_default().into_iter().rev())
                }
                _ => {}
            }
        }
        Ok((page.width > 0 && page.height > 0).then_some((page, subfile_type)))
    }
}

pub(super) fn survey(run: Run, source: &mut dyn Source) -> Result<Survey> {
    let dialect = Dialect::of(&read_at::<8>(source, 0)?).ok_or_else(|| bad_data("its header is wrong"))?;
    let mut reader = Reader { source, dialect };
    let (mut pending, mut seen) = (vec![reader.number(dialect.word, dialect.word)?], BTreeSet::new());
    let (mut first, mut first_full, mut full_pages) = (None, None, 0usize);
    while let Some(offset) = pending.pop().filter(|_| seen.len() < MOST_DIRECTORIES) {
        run.report(0.0)?;
        if offset < 8 || !seen.insert(offset) {
            continue;
        }
        match reader.directory(offset, &mut pending) {
            Ok(Some((page, subfile_type))) => {
                first = first.or(Some(page));
                if subfile_type & REDUCED_OR_MASK == 0 {
                    (first_full, full_pages) = (first_full.or(Some(page)), full_pages + 1);
                }
            }
            Err(error) if first.is_none() || error == refusal(CAMERA_RAW) => return Err(error),
            // A link to nowhere does no harm to the pages before it.
            _ => {}
        }
    }
    let page = first_full.or(first).ok_or_else(|| bad_data("it has no page with pixels"))?;
    Ok(Survey { dialect, page, further_pages: full_pages.saturating_sub(1) })
}

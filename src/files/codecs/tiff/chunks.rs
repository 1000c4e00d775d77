//! Reads a page's strips or tiles band by band: one thread decompresses, and another makes pixels of that.

use std::ops::Range;

use super::colors::Colors;
use super::decompress::{Codec, Compression, Rows};
use super::directory::Directory;
use super::pages::Claimed;
use super::samples::{NO_PREDICTOR, Rounding};
use super::scheme::Scheme;
use crate::error::Result;
use crate::files::bad_data;
use crate::files::notes::Notes;
use crate::files::outlet::{Outlet, RowLayout};
use crate::files::pipe::{band_rows, pipe};
use crate::pixels::Format;
use crate::run::{Buffer, Run};

/// So much is decompressed between two reports.
const STEP_BYTES: usize = 1 << 20;

/// A band takes whole tiles, so that only one of each plane is open at a time. Strips may be cut anywhere.
pub(super) fn row_layout(scheme: Scheme, format: Format) -> RowLayout {
    let (size, rows) = (scheme.size, band_rows(scheme.row_len() * scheme.chunk_counts().0, scheme.size.1));
    let unit = if scheme.chunk_counts().0 > 1 { scheme.chunk_size.1 } else { 1 };
    RowLayout { size, format, band_rows: rows.next_multiple_of(unit).min(size.1) }
}

/// The part of one plane that a chunk holds.
pub(super) struct Place {
    pub plane: usize,
    pub columns: Range<usize>,
    pub rows: Range<usize>,
}

pub(super) struct Reader<'a> {
    pub directory: &'a Directory<'a>,
    pub scheme: Scheme,
    pub claimed: &'a mut Claimed,
    pub notes: &'a mut Notes,
    /// Told of each chunk that a sparse file leaves out, which is read as zeros.
    pub on_missing: &'a mut dyn FnMut(Place),
}

impl<'a> Reader<'a> {
    pub fn read(
        mut self,
        run: Run,
        format: Format,
        colors: &Colors,
        rounding: &mut Rounding,
        outlet: &mut Outlet,
    ) -> Result<()> {
        let (scheme, band_rows) = (self.scheme, row_layout(self.scheme, format).band_rows);
        let ((across, down), (_, chunk_height), row_len) =
            (scheme.chunk_counts(), scheme.chunk_size, scheme.row_len());
        let rows_of = |band: usize| band * band_rows..scheme.size.1.min((band + 1) * band_rows);
        let mut codec = Codec::new(self.directory, scheme);
        let plane =
            |plane: usize| (self.directory.chunks().skip(plane * across * down), None::<Box<dyn Rows>>);
        let mut planes: Vec<_> = (0..scheme.planes).map(plane).collect();
        let mut unpacker = Unpacker::new(run, scheme, format, band_rows)?;
        let quiet = run.part(0.0, 0.0);
        // A band holds the rows of each plane's first column of chunks, then those of its second, and so on.
        let mut decompress = |index: usize, band: &mut [u8]| {
            let (rows, plane_len) = (rows_of(index), across * band_rows * row_len);
            for (plane, ((extents, open), band)) in
                planes.iter_mut().zip(band.chunks_mut(plane_len)).enumerate()
            {
                for top in (rows.start / chunk_height * chunk_height..rows.end).step_by(chunk_height) {
                    let own = top..scheme.size.1.min(top + chunk_height);
                    let wanted = own.start.max(rows.start)..own.end.min(rows.end);
                    for (column, band) in band.chunks_mut(band_rows * row_len).enumerate() {
                        if wanted.start == own.start {
                            let left = column * scheme.chunk_size.0;
                            let columns = left..scheme.size.0.min(left + scheme.chunk_size.0);
                            *open = self.open(
                                quiet,
                                &mut codec,
                                extents.next(),
                                Place { plane, columns, rows: own.clone() },
                            )?;
                        }
                        let stored =
                            &mut band[(wanted.start - rows.start) * row_len..][..wanted.len() * row_len];
                        for stored in stored.chunks_mut(STEP_BYTES.next_multiple_of(row_len)) {
                            match open {
                                Some(open) => open.read(stored)?,
                                None => stored.fill(0),
                            }
                            quiet.report(0.0)?;
                        }
                        if let Some(mut done) = open.take_if(|_| wanted.end == own.end) {
                            done.finish(self.notes)?;
                        }
                    }
                }
            }
            Ok(())
        };
        let band_len = (scheme.planes * across * row_len).saturating_mul(band_rows);
        pipe(run, (scheme.size.1.div_ceil(band_rows), band_len), &mut decompress, &mut |index, band| {
            outlet.put(rows_of(index).len(), |pixels| {
                unpacker.unpack(band, pixels, colors, rounding);
                Ok(())
            })
        })
    }

    fn open(
        &mut self,
        run: Run,
        codec: &mut Codec<'a>,
        extent: Option<Range<usize>>,
        place: Place,
    ) -> Result<Option<Box<dyn Rows + 'a>>> {
        let file_len = self.directory.file.len();
        let mut extent = extent
            .filter(|extent| extent.start < file_len)
            .ok_or_else(|| bad_data("a strip or tile is missing"))?;
        if extent.is_empty() {
            (self.on_missing)(place);
            return Ok(None);
        }
        // Writers understate the length of plain strips. The bytes that follow are theirs, if they are no other's.
        let missing = extent.end..extent.start + self.scheme.stored_len(place.rows.len());
        if self.scheme.compression == Compression::None
            && !missing.is_empty()
            && self.claimed.take(missing.clone())?
        {
            extent.end = missing.end;
        }
        codec.open(run, extent.start..extent.end.min(file_len), place.rows.len(), self.notes).map(Some)
    }
}

/// Makes pixels of a band's stored rows.
struct Unpacker {
    scheme: Scheme,
    format: Format,
    band_rows: usize,
    spare: Buffer<u8>,
    /// A chunk's row in the frame's samples, before they are spread over its pixels.
    samples: Buffer<u8>,
}

impl Unpacker {
    fn new(run: Run, scheme: Scheme, format: Format, band_rows: usize) -> Result<Self> {
        let visible = scheme.chunk_size.0.min(scheme.size.0) * scheme.plane_samples() * format.sample.bytes();
        Ok(Self {
            scheme,
            format,
            band_rows,
            spare: run.buffer(scheme.row_len())?,
            samples: run.buffer(visible)?,
        })
    }

    fn unpack(&mut self, band: &mut [u8], pixels: &mut [u8], colors: &Colors, rounding: &mut Rounding) {
        let (scheme, format) = (self.scheme, self.format);
        let (storage, count, row_len) = (scheme.storage, scheme.plane_samples(), scheme.row_len());
        let (size, pixel_bytes, across) =
            (format.sample.bytes(), format.pixel_bytes(), scheme.chunk_counts().0);
        // Subsampled rows had their predictor undone before they were spread.
        let predictor = if scheme.subsampling == [1; 2] { scheme.predictor } else { NO_PREDICTOR };
        // A palette's index becomes three colours, so alpha moves up.
        let shift = if matches!(colors, Colors::Palette(_)) { 2 } else { 0 };
        for (y, row) in pixels.chunks_exact_mut(scheme.size.0 * pixel_bytes).enumerate() {
            for plane in 0..scheme.planes {
                for (column, pixels) in row.chunks_mut(scheme.chunk_size.0 * pixel_bytes).enumerate() {
                    let stored =
                        &mut band[((plane * across + column) * self.band_rows + y) * row_len..][..row_len];
                    storage.restore(stored, count, predictor, &mut self.spare);
                    if count * size == pixel_bytes {
                        storage.unpack(stored, count, pixels, rounding);
                        continue;
                    }
                    let samples = &mut self.samples[..pixels.len() / pixel_bytes * count * size];
                    storage.unpack(stored, count, samples, rounding);
                    for sample in 0..count {
                        let channel = if plane + sample == 0 { 0 } else { plane + sample + shift };
                        for byte in (0..size).filter(|_| channel < format.channels()) {
                            let from = samples[sample * size + byte..].iter().step_by(count * size);
                            pixels[channel * size + byte..]
                                .iter_mut()
                                .step_by(pixel_bytes)
                                .zip(from)
                                .for_each(|(to, from)| *to = *from);
                        }
                    }
                }
            }
            colors.convert(row, format, scheme.colors);
        }
    }
}

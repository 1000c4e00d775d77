//! How a page's pixels are stored, checked before any is read.

use super::decompress::Compression;
use super::directory::Directory;
use super::samples::{DIFFERENCES, FLOAT_DIFFERENCES, NO_PREDICTOR, Storage};
use super::{photometric, sample_format, tag};
use crate::error::{Error, ErrorKind, Result};
use crate::files::{bad_data, unsupported};
use crate::pixels::Size;

/// Tiles may overhang a page by four times its bytes and this much, which allows one large tile on a small page.
pub(super) const LARGEST_OVERHANG: u64 = 128 << 20;

/// Strips are tiles as wide as the page, and interleaved samples are a single plane. Both are called chunks.
#[derive(Clone, Copy)]
pub(super) struct Scheme {
    pub size: Size,
    pub compression: Compression,
    pub storage: Storage,
    /// Of the rows that decompression gives.
    pub photometric: usize,
    pub predictor: usize,
    pub samples: usize,
    pub colors: usize,
    pub planes: usize,
    pub chunk_size: Size,
    pub is_tiled: bool,
    /// The columns and rows that share their chroma, where the compression does not see to that.
    pub subsampling: [usize; 2],
}

impl Scheme {
    pub fn of(directory: &Directory, (width, height): Size) -> Result<Self> {
        let (bits, samples) = (directory.number(tag::BITS, 1), directory.number(tag::SAMPLES, 1));
        let compression = Compression::of(directory)?;
        let format = directory.number(tag::SAMPLE_FORMAT, sample_format::UNSIGNED);
        let differs = |tag, first| directory.numbers(tag).take(samples).any(|own| own != first);
        if differs(tag::BITS, bits) || differs(tag::SAMPLE_FORMAT, format) {
            return Err(unsupported("TIFF whose channels differ in their samples"));
        }
        let storage = Storage::new(bits, format, directory.dialect.big_endian)?;
        let (is_fax, is_old_jpeg) =
            (matches!(compression, Compression::Fax(_)), compression == Compression::OldJpeg);
        let usual = match samples {
            3.. => photometric::RGB,
            _ if is_fax => photometric::WHITE_IS_ZERO,
            _ => photometric::BLACK_IS_ZERO,
        };
        let planes = if directory.number(tag::PLANAR, 1) == 2 { samples } else { 1 };
        let photometric = match directory.number(tag::PHOTOMETRIC, usual) {
            photometric::YCBCR if samples == 1 => photometric::BLACK_IS_ZERO,
            photometric::YCBCR if compression == Compression::Jpeg && planes == 1 => photometric::RGB,
            photometric::RGB if is_old_jpeg => photometric::YCBCR,
            stated => stated,
        };
        let refused = |what: &str| Err(unsupported(format!("TIFF {what}")));
        let is_unsigned = storage.format() == sample_format::UNSIGNED && bits <= 16;
        let colors =
            match photometric {
                photometric::WHITE_IS_ZERO | photometric::BLACK_IS_ZERO => 1,
                photometric::PALETTE if samples <= 2 && is_unsigned => 1,
                photometric::PALETTE => return refused("with a palette and such samples"),
                photometric::RGB => 3,
                photometric::YCBCR | photometric::LAB | photometric::ICC_LAB
                    if is_unsigned && storage.is_whole() =>
                {
                    if samples < 3 && photometric != photometric::YCBCR { 1 } else { 3 }
                }
                photometric::YCBCR | photometric::LAB | photometric::ICC_LAB => {
                    return refused("in YCbCr or Lab with such samples");
                }
                photometric::INKS if samples >= 4 && directory.number(tag::INK_SET, 1) == 1 => 4,
                photometric::INKS => return refused("with other inks than CMYK"),
                photometric::ITU_LAB => return refused("in the Lab of colour faxes"),
                other => return refused(&format!("with photometric interpretation {other}")),
            };
        let subsampling =
            if photometric == photometric::YCBCR && !is_old_jpeg { directory.subsampling() } else { [1; 2] };
        let predictor =
            if compression.has_predictor() { directory.number(tag::PREDICTOR, 1) } else { NO_PREDICTOR };
        let is_sound = match compression {
            Compression::Fax(_) => bits == 1 && samples == planes,
            Compression::Jpeg | Compression::WebP => bits == 8,
            Compression::OldJpeg => bits == 8 && planes == 1,
            _ => true,
        };
        let is_subsampled_soundly = (samples, planes, bits) == (3, 1, 8)
            && subsampling.iter().all(|factor| (1..=4).contains(factor))
            && compression != Compression::WebP;
        let is_tiled = directory.has(tag::TILE_WIDTH);
        let chunk_size = match directory.number(tag::ROWS_PER_STRIP, 0) {
            _ if is_tiled => (directory.number(tag::TILE_WIDTH, 0), directory.number(tag::TILE_HEIGHT, 0)),
            0 => (width, height),
            rows => (width, rows.min(height)),
        };
        let size = (width, height);
        match predictor {
            _ if samples < colors => Err(bad_data("it has fewer channels than colours")),
            _ if !is_sound => refused(&format!("with {samples} channels of {bits} bits in this compression")),
            _ if subsampling != [1; 2] && !is_subsampled_soundly => refused("with such subsampled chroma"),
            _ if directory.number(tag::IMAGE_DEPTH, 1) > 1 => refused("that holds a volume"),
            NO_PREDICTOR | DIFFERENCES | FLOAT_DIFFERENCES
                if predictor == NO_PREDICTOR || storage.is_whole() =>
            {
                Self {
                    size,
                    compression,
                    storage,
                    photometric,
                    predictor,
                    samples,
                    colors,
                    planes,
                    chunk_size,
                    is_tiled,
                    subsampling,
                }
                .with_bounded_chunks()
            }
            _ => refused(&format!("with predictor {predictor} for {bits}-bit samples")),
        }
    }

    fn with_bounded_chunks(self) -> Result<Self> {
        let ((width, height), (across, down)) = (self.size, self.chunk_size);
        if across == 0 || down == 0 {
            return Err(bad_data(format!("it claims tiles of {across}x{down}")));
        }
        if self.stored_bytes() > 5 * self.bytes_of(width as u64, height as u64) + LARGEST_OVERHANG {
            let message = format!("tiles of {across}x{down} are too large for a page of {width}x{height}");
            return Err(Error::new(ErrorKind::TooLarge, message));
        }
        Ok(self)
    }

    fn bytes_of(self, width: u64, height: u64) -> u64 {
        width.saturating_mul(height).saturating_mul((self.samples * self.storage.bits.div_ceil(8)) as u64)
    }

    /// About what all chunks unpack to, with their overhang.
    pub fn stored_bytes(self) -> u64 {
        let ((width, height), (across, down)) = (self.size, self.chunk_size);
        self.bytes_of(
            (width as u64).next_multiple_of(across as u64),
            (height as u64).next_multiple_of(down as u64),
        )
    }

    /// How many chunks a plane has, across and down.
    pub fn chunk_counts(self) -> Size {
        (self.size.0.div_ceil(self.chunk_size.0), self.size.1.div_ceil(self.chunk_size.1))
    }

    /// The samples of a pixel in one plane.
    pub fn plane_samples(self) -> usize {
        self.samples / self.planes
    }

    /// The length of a chunk's row as decompression gives it.
    pub fn row_len(self) -> usize {
        (self.chunk_size.0 * self.plane_samples() * self.storage.bits).div_ceil(8)
    }

    /// The length of so many rows of a chunk before they are compressed.
    pub fn stored_len(self, rows: usize) -> usize {
        match self.subsampling {
            [1, 1] => rows * self.row_len(),
            [across, down] => rows.div_ceil(down) * self.chunk_size.0.div_ceil(across) * (across * down + 2),
        }
    }
}

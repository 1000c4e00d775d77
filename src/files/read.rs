//! From a file's bytes to upright frames in a known colour space.

use std::fs::File;
use std::io::{BufReader, Cursor, Read, Seek};
use std::path::Path;

use super::codecs::{self, Source};
use super::{FileFormat, Picture, bad_data, color, contained, exif, io_error};
use crate::context::Context;
use crate::error::{Error, ErrorKind, Result};
use crate::pixels::{self, Image, ImageView, MAX_SIDE, Strides};
use crate::run::Run;

/// The settings of [`Picture::read`] and [`Picture::decode`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ReadOptions {
    /// A file that claims more pixels, counting all frames, is refused from its header.
    pub max_pixels: u64,
}

impl Default for ReadOptions {
    fn default() -> Self {
        Self { max_pixels: 1_000_000_000 }
    }
}

/// What a file's header says, before any orientation is applied.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Header {
    /// The kind of file.
    pub format: FileFormat,
    /// The width in pixels.
    pub width: u32,
    /// The height in pixels.
    pub height: u32,
    /// The number of frames.
    pub frames: u32,
    /// At least the size of one decoded pixel.
    pub pixel_bytes: u32,
}

impl Header {
    /// Reads a file's header. A file that is no image gives [`ErrorKind::Unsupported`].
    pub fn read(path: &Path) -> Result<Self> {
        let header =
            File::open(path).map_err(io_error).and_then(|file| Self::probe(&mut BufReader::new(file)));
        header.map_err(|error| error.about(path.display()))
    }

    /// The pixels of all frames.
    pub fn pixels(&self) -> u64 {
        (u64::from(self.width) * u64::from(self.height)).saturating_mul(self.frames.into())
    }

    fn probe(source: &mut dyn Source) -> Result<Self> {
        let mut start = Vec::new();
        source.take(32).read_to_end(&mut start).and_then(|_| source.rewind()).map_err(io_error)?;
        match FileFormat::from_content(&start) {
            Some(format) => {
                contained(|| codecs::probe(format, source)).map_err(|error| explained(format, error))
            }
            None if start.is_empty() => Err(bad_data("the file is empty")),
            None => Err(Error::new(ErrorKind::Unsupported, "not a PNG, JPEG, BMP, TIFF, WebP or GIF file")),
        }
    }

    fn check(self, options: &ReadOptions) -> Result<Self> {
        let Self { width, height, frames, .. } = self;
        if self.pixels() == 0 {
            return Err(bad_data(format!(
                "the file has no pixels: it claims {frames} frames of {width}x{height}"
            )));
        }
        let limit = match () {
            () if self.pixels() > options.max_pixels => format!("{} pixels", options.max_pixels),
            () if width.max(height) as usize > MAX_SIDE => format!("{MAX_SIDE} pixels a side"),
            () => return Ok(self),
        };
        let claim = if frames > 1 {
            format!("{frames} frames of {width}x{height}")
        } else {
            format!("{width}x{height}")
        };
        Err(Error::new(
            ErrorKind::TooLarge,
            format!("the image is too large: it claims {claim}, and the limit is {limit}"),
        ))
    }
}

fn explained(format: FileFormat, error: Error) -> Error {
    if error.kind() == ErrorKind::BadData {
        error.about(format!("damaged or truncated {}", format.name()))
    } else {
        error
    }
}

impl Picture {
    /// Reads a file, told by its content, and sets the context's curves if its profile has its own.
    pub fn read(context: &mut Context, path: &Path, options: &ReadOptions) -> Result<Self> {
        let mut read = || {
            let (file, mut bytes) = (File::open(path).map_err(io_error)?, Vec::new());
            let about = file.metadata().map_err(io_error)?;
            let mut file = BufReader::new(file);
            if about.is_file() {
                Header::probe(&mut file)?.check(options)?;
                file.rewind().map_err(io_error)?;
                bytes.try_reserve_exact(about.len() as usize).map_err(|error| io_error(error.into()))?;
            }
            file.read_to_end(&mut bytes).map_err(io_error)?;
            Self::decode(context, &bytes, options)
        };
        read().map_err(|error| error.about(path.display()))
    }

    /// As [`Self::read`], from memory.
    pub fn decode(context: &mut Context, bytes: &[u8], options: &ReadOptions) -> Result<Self> {
        let header = Header::probe(&mut Cursor::new(bytes))?.check(options)?;
        let picture = context.run(|run| {
            contained(|| decode(run, bytes, header)).map_err(|error| explained(header.format, error))
        })?;
        context.remember_frames(&picture.frames);
        Ok(picture)
    }
}

fn decode(run: Run, bytes: &[u8], header: Header) -> Result<Picture> {
    let _counted = run.budget.reserve(header.pixels().saturating_mul(header.pixel_bytes.into()))?;
    let codecs::Decoded { mut frames, mut metadata, mut warnings } = codecs::decode(header, bytes)?;
    let orientation = metadata.exif.as_deref().map_or(1, exif::orientation);
    metadata.resolution = metadata.resolution.or_else(|| exif::resolution(metadata.exif.as_deref()?));
    if orientation >= 5 {
        metadata.resolution.iter_mut().for_each(|resolution| resolution.reverse());
    }
    if frames[0].format().layout.color_channels() == 4 {
        frames = vec![color::cmyk_to_srgb(
            &frames[0],
            std::mem::take(&mut metadata.color).icc.as_deref(),
            &mut warnings,
        )?];
    }
    let (transfer, curves) = metadata.color.interpret(frames[0].format(), &mut warnings);
    let finished = |frame: Image| upright(run.part(0.0, 0.0), frame.with_transfer(transfer), orientation);
    let own_curves =
        |frame: Image| if let Some(curves) = &curves { frame.with_curves(curves.clone()) } else { frame };
    let frames = frames.into_iter().map(|frame| finished(frame).map(own_curves)).collect::<Result<_>>()?;
    Ok(Picture { frames, metadata, curves, format: Some(header.format), warnings })
}

/// Undoes one of EXIF's eight orientations.
fn upright(run: Run, image: Image, orientation: u32) -> Result<Image> {
    if orientation == 1 {
        return Ok(image);
    }
    let (pixel, row) = (image.format().pixel_bytes() as isize, image.view().row_bytes() as isize);
    let pixel = if matches!(orientation, 2 | 3 | 7 | 8) { -pixel } else { pixel };
    let row = if matches!(orientation, 3 | 4 | 6 | 7) { -row } else { row };
    let view = ImageView::with_strides(
        image.as_bytes(),
        image.width(),
        image.height(),
        image.format(),
        Strides { row, pixel, channel: 0 },
    )?;
    let view = if orientation >= 5 { view.transposed() } else { view };
    let mut turned = Image::new(view.width(), view.height(), image.format())?;
    pixels::copy(run, view, turned.view_mut())?;
    Ok(turned)
}

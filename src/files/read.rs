//! From a file's bytes to upright frames in a known colour space. No limit is passed on the way.

use std::fs::File;
use std::io;
use std::path::Path;
use std::sync::Mutex;

use super::codecs::{self, Decoded, Sink};
use super::content::Content;
use super::metadata::{Exif, Metadata};
use super::outlet::Request;
use super::rows::share;
use super::{FileFormat, Picture, bad_data, contained, io_error, native, unread};
use crate::context::Context;
use crate::error::{Error, ErrorKind, Result};
use crate::pixels::{self, Image, ImageView, MAX_SIDE, Strides};
use crate::run::Run;
use crate::setters::setters;

/// The settings of [`Picture::read`] and [`Picture::decode`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ReadOptions {
    /// A file that claims more pixels, counting all frames, is refused from its header.
    pub max_pixels: u64,
    /// Keeps the file's own channels and numbers, so that a result can be written with them.
    ///
    /// CMYK then comes as ink amounts, and a TIFF with extra channels as [plain](crate::Layout::plain) ones.
    /// Signed samples of 8 or 16 bits are offset by half their range; 32-bit integers become floats, from 0
    /// or -1 to 1. Inks, and such numbers without a profile, are averaged as they are stored.
    pub native: bool,
}

impl Default for ReadOptions {
    fn default() -> Self {
        Self { max_pixels: 1_000_000_000, native: false }
    }
}

impl ReadOptions {
    setters!(max_pixels: u64, native: bool);
}

/// The metadata that another decoder found beside the pixels, for [`Picture::from_decoded`].
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Embedded {
    /// An ICC profile.
    pub icc: Option<Vec<u8>>,
    /// The colour primaries and the transfer function, as numbered by ITU-T H.273. If they are known, they
    /// win over the profile.
    pub code_points: Option<[u8; 2]>,
    /// An EXIF block, with or without the prefix that JPEG or HEIF gives it.
    pub exif: Option<Vec<u8>>,
    /// An XMP packet.
    pub xmp: Option<Vec<u8>>,
    /// Whether the file was compressed with loss.
    pub lossy: bool,
}

impl Embedded {
    setters!(icc: Vec<u8>, code_points: [u8; 2], exif: Vec<u8>, xmp: Vec<u8>, lossy: bool);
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
    /// The number of frames. JPEG XL's header does not tell it, and gives 1.
    pub frames: u32,
    /// At least the size of one decoded pixel.
    pub pixel_bytes: u32,
}

impl Header {
    /// Reads a file's header. A file that is no image, or in a format that is not read, gives
    /// [`ErrorKind::Unsupported`].
    pub fn read(path: &Path) -> Result<Self> {
        let header = Context::new().run(|run| with_content(run, path, |file| Self::probe(run, path, file)));
        header.map_err(|error| error.about(path.display()))
    }

    /// The pixels of all frames.
    pub fn pixels(&self) -> u64 {
        (u64::from(self.width) * u64::from(self.height)).saturating_mul(self.frames.into())
    }

    fn probe(run: Run, path: &Path, file: Content) -> Result<Self> {
        let start = file.load(run.part(0.0, 0.0), 0..file.len().min(32))?;
        if start.is_empty() {
            return Err(bad_data("the file is empty"));
        }
        if let Some(name) = unread::unread_format(path, &start) {
            return Err(unread::refusal(name));
        }
        let format = FileFormat::from_content(&start).ok_or_else(|| {
            Error::new(ErrorKind::Unsupported, "not a PNG, JPEG, BMP, TIFF, WebP, GIF or JPEG XL file")
        })?;
        contained(|| codecs::probe(run.part(0.0, 0.0), format, file))
            .map_err(|error| explained(format, error))
    }

    pub(super) fn check(self, options: &ReadOptions) -> Result<Self> {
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
    /// Reads a file, told by its content.
    pub fn read(context: &mut Context, path: &Path, options: &ReadOptions) -> Result<Self> {
        let read = context.run(|run| with_content(run, path, |file| decode_whole(run, path, file, options)));
        let picture = read.map_err(|error| error.about(path.display()))?;
        context.remember_frames(&picture.frames);
        Ok(picture)
    }

    /// As [`Self::read`], from memory.
    pub fn decode(context: &mut Context, bytes: &[u8], options: &ReadOptions) -> Result<Self> {
        let picture = context.run(|run| decode_whole(run, Path::new(""), Content::Memory(bytes), options))?;
        context.remember_frames(&picture.frames);
        Ok(picture)
    }

    /// A still from the pixels and the metadata of another decoder.
    ///
    /// The pixels must be upright and of full range already: orientation tags are reset, and not applied.
    pub fn from_decoded(context: &mut Context, image: Image, embedded: Embedded) -> Result<Self> {
        let picture = context.run(|run| {
            let (image, native) = match native::is_ordinary(image.format()) {
                true => (image, native::Native::default()),
                false => native::storable(run.part(0.0, 0.5), image.view())?,
            };
            let metadata = Metadata { native, is_lossy: embedded.lossy, ..Metadata::default() };
            let mut decoded = Decoded { is_upright: true, ..Decoded::new(vec![image], metadata) };
            let Decoded { metadata, notes, .. } = &mut decoded;
            metadata.color.icc = embedded.icc;
            metadata.color.set_code_points(embedded.code_points);
            metadata.exif = embedded.exif.and_then(|block| Exif::parse(&block, notes));
            embedded.xmp.iter().for_each(|packet| metadata.set_xmp(packet, notes));
            contained(|| finish(run.part(0.5, 1.0), decoded, true))
        })?;
        context.remember_frames(&picture.frames);
        Ok(picture)
    }
}

/// Opens a file for `work`. A pipe can be read only once, so it is taken into memory.
pub(super) fn with_content<T>(run: Run, path: &Path, work: impl FnOnce(Content) -> Result<T>) -> Result<T> {
    let mut file = File::open(path).map_err(io_error)?;
    let about = file.metadata().map_err(io_error)?;
    if about.is_file() {
        return work(Content::File(&Mutex::new(file), about.len().try_into().unwrap_or(usize::MAX)));
    }
    let mut piped = Sink::new(run);
    let copied = io::copy(&mut file, &mut piped).map_err(io_error);
    piped.explain(copied)?;
    work(Content::Memory(&piped.bytes))
}

fn decode_whole(run: Run, path: &Path, file: Content, options: &ReadOptions) -> Result<Picture> {
    decode(run, path, file, Request { options, resizing: None }).map(|(picture, _)| picture)
}

/// Also returns whether the frames were resized as they were decoded. There is then one for each size.
pub(super) fn decode(run: Run, path: &Path, file: Content, request: Request) -> Result<(Picture, bool)> {
    let header = Header::probe(run, path, file)?.check(request.options)?;
    let decoded = contained(|| codecs::decode(run.part(0.0, 0.85), header, file, request));
    let decoded = decoded.map_err(|error| explained(header.format, error))?;
    let is_resized = decoded.resized_from.is_some();
    let picture = contained(|| finish(run.part(0.85, 1.0), decoded, request.options.native))?;
    Ok((Picture { format: Some(header.format), ..picture }, is_resized))
}

fn finish(run: Run, decoded: Decoded, keeps_native: bool) -> Result<Picture> {
    let Decoded { frames, mut metadata, mut notes, is_upright, resized_from } = decoded;
    let (tagged, count) = (metadata.orientation(), frames.len());
    let orientation = if is_upright { 1 } else { tagged };
    let turned = |(index, frame)| upright(share(run.part(0.0, 0.3), index, count), frame, orientation);
    let frames: Vec<_> = frames.into_iter().enumerate().map(turned).collect::<Result<_>>()?;
    metadata.make_upright(tagged, resized_from.unwrap_or((frames[0].width(), frames[0].height())));
    let model = metadata.native.model(frames[0].format());
    metadata.color.settle(model, metadata.exif.as_ref(), &mut notes);
    let frames = native::with_curves_of(&metadata, frames);
    let mut picture = Picture { frames, metadata, format: None, notes };
    if !keeps_native {
        if native::needs_conversion(picture.frames[0].format(), &picture.metadata.native) {
            picture = native::to_ordinary(run.part(0.3, 1.0), &picture)?;
        }
        // Half and double floats are written as single ones, so their value for no data would no longer match.
        if picture.metadata.native.numbers != native::Numbers::AsInFrames {
            picture.metadata.native.take(&mut picture.notes);
        }
    }
    Ok(picture)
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
    let mut turned = Image::temporary(run, view.width(), view.height(), image.format())?;
    pixels::copy(run, view, turned.view_mut())?;
    Ok(turned)
}

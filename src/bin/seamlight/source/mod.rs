//! Reads every image that the program takes: by the library, or HEIC and AVIF by libheif. Content decides how.

mod bitstream;
mod boxes;
mod heif;
#[allow(unsafe_code)]
mod libheif;
mod loaded;

use std::fs::{self, File};
use std::io::Read;
use std::path::Path;

use seamlight::Context;
use seamlight::files::{FileFormat, Header, Picture, ReadOptions, unread_format};

pub use loaded::{Probe, Source};

use crate::failure::{Failure, Outcome};

/// Enough of a file to tell its format.
fn first_bytes(path: &Path) -> Outcome<Vec<u8>> {
    let mut start = Vec::new();
    File::open(path)
        .and_then(|file| file.take(256).read_to_end(&mut start))
        .map_err(|error| Failure::file(path, error))?;
    Ok(start)
}

fn all_bytes(path: &Path) -> Outcome<Vec<u8>> {
    fs::read(path).map_err(|error| Failure::file(path, error))
}

/// Looks at a regular file. `None` if neither its content nor its name says that it is an image.
pub fn probe(path: &Path) -> Outcome<Option<Probe>> {
    let start = first_bytes(path)?;
    if heif::name_of(&start).is_some() {
        return heif::probe(&all_bytes(path)?).map(Some).map_err(|failure| failure.about(path));
    }
    // macOS keeps a file's attributes in a companion of the same extension.
    let is_companion = path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"._"));
    let is_jpeg_xl = path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("jxl"));
    let seems_an_image =
        FileFormat::from_path(path).is_some() || is_jpeg_xl || unread_format(path, &start).is_some();
    if FileFormat::from_content(&start).is_none() && (is_companion || !seems_an_image) {
        return Ok(None);
    }
    let header = Header::read(path)?;
    Ok(Some(Probe {
        pixels: header.pixels(),
        pixel_bytes: header.pixel_bytes.into(),
        stored_size: Some((header.width as usize, header.height as usize)),
        substitute: (!header.format.is_writable()).then_some(FileFormat::Png),
    }))
}

pub fn read(context: &mut Context, path: &Path, options: &ReadOptions) -> Outcome<Source> {
    // A pipe can be read only once. The library checks a regular file's size before it reads it all.
    if path.is_file() && heif::name_of(&first_bytes(path)?).is_none() {
        return Ok(Picture::read(context, path, options)?.into());
    }
    decode(context, &all_bytes(path)?, options).map_err(|failure| failure.about(path))
}

pub fn decode(context: &mut Context, bytes: &[u8], options: &ReadOptions) -> Outcome<Source> {
    match heif::name_of(bytes) {
        Some(_) => heif::decode(context, bytes, options),
        None => Ok(Picture::decode(context, bytes, options)?.into()),
    }
}

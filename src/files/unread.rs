//! Image formats that the library does not read. They are named, so that none passes for "not an image".

use std::path::Path;

use super::{FileFormat, find};
use crate::error::{Error, ErrorKind};

pub(super) const CAMERA_RAW: &str = "camera raw";

const SIGNATURES: &[(&[u8], &str)] = &[
    (b"IIRO", CAMERA_RAW),
    (b"IIRS", CAMERA_RAW),
    (b"MMOR", CAMERA_RAW),
    (b"IIU\0", CAMERA_RAW),
    (b"II\x1a\0\0\0HEAPCCDR", CAMERA_RAW),
    (b"FUJIFILMCCD-RAW", CAMERA_RAW),
    (b"FOVb", CAMERA_RAW),
    (b"\0MRM", CAMERA_RAW),
    (b"8BPS\0", "Photoshop"),
    (b"gimp xcf ", "GIMP"),
    (b"v/1\x01", "OpenEXR"),
    (b"#?RADIANCE", "Radiance HDR"),
    (b"\0\0\0\x0cjP  ", "JPEG 2000"),
    (b"\xff\x4f\xff\x51", "JPEG 2000"),
    (b"II\xbc", "JPEG XR"),
    (b"qoif", "QOI"),
    (b"DDS \x7c\0", "DirectDraw Surface"),
];

const RAW_EXTENSIONS: &str = "3fr arw cr2 cr3 crw dcr dng erf fff gpr iiq k25 kdc mef mos mrw nef nrw orf pef raf rw2 rwl sr2 srf srw x3f";

/// The name of the image format that a file is in, such as "HEIC" or "camera raw", if the library knows it
/// and does not read it. `start` is the file's first 32 bytes or more.
///
/// Camera raw data in a file named as a TIFF is found only by [`Header::read`](super::Header::read).
pub fn unread_format(path: &Path, start: &[u8]) -> Option<&'static str> {
    let extension = path.extension().unwrap_or_default();
    let is_named =
        |extensions: &str| extensions.split(' ').any(|known| extension.eq_ignore_ascii_case(known));
    match FileFormat::from_content(start) {
        Some(FileFormat::Tiff) => {
            (is_named(RAW_EXTENSIONS) || start.get(8..11) == Some(b"CR\x02")).then_some(CAMERA_RAW)
        }
        Some(_) => None,
        None => by_content(start).or_else(|| {
            let names = [(RAW_EXTENSIONS, CAMERA_RAW), ("heic heif hif", "HEIC"), ("avif", "AVIF")];
            names.into_iter().find(|(extensions, _)| is_named(extensions)).map(|(_, name)| name)
        }),
    }
}

fn by_content(start: &[u8]) -> Option<&'static str> {
    if let Some(brands) = start.get(4..).and_then(|rest| rest.strip_prefix(b"ftyp")) {
        let names: [(&[u8], _); 7] = [
            (b"crx ", CAMERA_RAW),
            (b"avif", "AVIF"),
            (b"avis", "AVIF"),
            (b"heic", "HEIC"),
            (b"heix", "HEIC"),
            (b"mif1", "HEIC"),
            (b"msf1", "HEIC"),
        ];
        let brands = &brands[..brands.len().min(24)];
        return names.into_iter().find(|(brand, _)| find(brands, brand).is_some()).map(|(_, name)| name);
    }
    SIGNATURES.iter().find(|(signature, _)| start.starts_with(signature)).map(|&(_, name)| name)
}

pub(super) fn refusal(name: &str) -> Error {
    let message = match name {
        CAMERA_RAW => "camera raw files (DNG, CR2, NEF and the like) are not read; develop it first".into(),
        _ => format!("the library does not read {name} files"),
    };
    Error::new(ErrorKind::Unsupported, message)
}

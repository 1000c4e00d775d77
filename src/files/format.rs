//! The file formats, and what each can hold.

use std::path::Path;

use crate::pixels::{MAX_SIDE, Sample};

/// A kind of image file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum FileFormat {
    /// PNG, and animated PNG.
    Png,
    /// JPEG.
    Jpeg,
    /// Windows bitmap.
    Bmp,
    /// TIFF.
    Tiff,
    /// WebP; written without loss, unless [`lossy`](super::WriteOptions::lossy) is set.
    WebP,
    /// GIF.
    Gif,
    /// JPEG XL, which is read but not written.
    JpegXl,
}

impl FileFormat {
    /// Every format that can be written, in the order of the C constants.
    pub const ALL: &'static [Self] = &[Self::Png, Self::Jpeg, Self::Bmp, Self::Tiff, Self::WebP, Self::Gif];

    /// The format's usual name, such as "PNG".
    pub fn name(self) -> &'static str {
        ["PNG", "JPEG", "BMP", "TIFF", "WebP", "GIF", "JPEG XL"][self as usize]
    }

    /// Whether the library writes it.
    pub fn is_writable(self) -> bool {
        Self::ALL.contains(&self)
    }

    /// The format's extensions, the usual one first.
    pub fn extensions(self) -> &'static [&'static str] {
        match self {
            Self::Png => &["png", "apng"],
            Self::Jpeg => &["jpg", "jpeg", "jpe", "jfif"],
            Self::Bmp => &["bmp", "dib"],
            Self::Tiff => &["tif", "tiff"],
            Self::WebP => &["webp"],
            Self::Gif => &["gif"],
            Self::JpegXl => &["jxl"],
        }
    }

    /// The writable format that a path's extension names, in any case.
    pub fn from_path(path: &Path) -> Option<Self> {
        let extension = path.extension()?;
        Self::ALL
            .iter()
            .copied()
            .find(|format| format.extensions().iter().any(|known| extension.eq_ignore_ascii_case(known)))
    }

    /// The format that a file's first 18 bytes or more show.
    pub fn from_content(start: &[u8]) -> Option<Self> {
        match start {
            [0x89, b'P', b'N', b'G', ..] => Some(Self::Png),
            [0xff, 0xd8, 0xff, ..] => Some(Self::Jpeg),
            // Two letters alone would take some text files for bitmaps, so the header's size counts too.
            [b'B', b'M', rest @ ..] if matches!(rest.get(12..16), Some([12..=124, 0, 0, 0])) => {
                Some(Self::Bmp)
            }
            [b'I', b'I', 42 | 43, 0, ..] | [b'M', b'M', 0, 42 | 43, ..] => Some(Self::Tiff),
            [b'R', b'I', b'F', b'F', _, _, _, _, b'W', b'E', b'B', b'P', ..] => Some(Self::WebP),
            [b'G', b'I', b'F', b'8', b'7' | b'9', b'a', ..] => Some(Self::Gif),
            [0xff, 0x0a, ..] | [0, 0, 0, 12, b'J', b'X', b'L', b' ', ..] => Some(Self::JpegXl),
            _ => None,
        }
    }

    pub(super) fn longest_side(self) -> usize {
        match self {
            Self::Jpeg => 65500,
            Self::Gif => 65535,
            Self::WebP => 16383,
            _ => MAX_SIDE,
        }
    }

    /// The deepest sample type that it holds, up to `sample`.
    pub(super) fn sample_for(self, sample: Sample) -> Sample {
        match (self, sample) {
            (Self::Tiff, _) | (Self::Png, Sample::U8) => sample,
            (Self::Png, _) => Sample::U16,
            _ => Sample::U8,
        }
    }

    pub(super) fn holds_profile(self) -> bool {
        !matches!(self, Self::Bmp | Self::Gif)
    }

    pub(super) fn holds_animation(self) -> bool {
        matches!(self, Self::Png | Self::Gif | Self::WebP)
    }

    pub(super) fn holds_grey(self, has_alpha: bool) -> bool {
        matches!(self, Self::Png | Self::Jpeg | Self::Tiff) || (self == Self::Bmp && !has_alpha)
    }
}

//! PNG's texts, and the comments of JPEG and GIF. Their bytes are kept as they came.

use super::{Metadata, holds_encoded_image};
use crate::files::notes::Notes;

const COMMENT: &str = "Comment";
const MOST_TEXTS: usize = 1024;

/// Keywords that begin so describe the old pixels or their storage. ImageMagick and thumbnailers write them.
const STALE: &[&str] = &[
    "exif:Orientation",
    "exif:PixelXDimension",
    "exif:PixelYDimension",
    "exif:ExifImage",
    "exif:ImageWidth",
    "exif:ImageLength",
    "exif:MakerNote",
    "exif:SubjectArea",
    "exif:thumbnail:",
    "jpeg:",
    "png:",
    "tiff:",
    "signature",
    "Thumb::",
];

#[derive(Clone, Debug)]
pub(in crate::files) struct Text {
    pub keyword: String,
    pub bytes: Vec<u8>,
    /// For PNG's international text, which is UTF-8: the language and the translated keyword, each ended by
    /// a zero.
    pub translation: Option<Vec<u8>>,
}

/// UTF-8 if it is that, and else Latin-1.
pub(super) fn to_unicode(bytes: &[u8]) -> String {
    str::from_utf8(bytes).map_or_else(|_| bytes.iter().copied().map(char::from).collect(), str::to_owned)
}

impl Text {
    pub fn comment(bytes: &[u8]) -> Self {
        let bytes: Vec<_> = bytes.iter().copied().filter(|&byte| byte != 0).collect();
        let is_utf8 = !bytes.is_ascii() && str::from_utf8(&bytes).is_ok();
        Self { keyword: COMMENT.into(), bytes, translation: is_utf8.then(|| vec![0, 0]) }
    }

    pub fn is_comment(&self) -> bool {
        self.keyword.eq_ignore_ascii_case(COMMENT)
    }

    pub fn to_unicode(&self) -> String {
        to_unicode(&self.bytes)
    }
}

impl Metadata {
    pub fn add_text(&mut self, text: Text, notes: &mut Notes) {
        if holds_encoded_image(&text.bytes) {
            notes.pass_over(format!("the text {:?}, which holds an image", text.keyword));
        } else if self.texts.len() == MOST_TEXTS {
            notes.pass_over(format!("all texts but the first {MOST_TEXTS}"));
        } else if !STALE.iter().any(|start| text.keyword.starts_with(start)) {
            self.texts.push(text);
        }
    }
}

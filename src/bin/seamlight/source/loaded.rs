//! What reading gives, whichever decoder did it.

use seamlight::files::{FileFormat, Picture};

use crate::size::Dimensions;

pub struct Source {
    pub picture: Picture,
    pub warnings: Vec<String>,
    /// What the file holds and `picture` does not, such as "2 further pages".
    pub losses: Vec<String>,
    /// The format of a result whose name says nothing.
    pub default_format: FileFormat,
}

impl Source {
    /// `picture` stands in for the pixels of the one that was `read`.
    pub fn new(read: &Picture, picture: Picture) -> Self {
        Self { warnings: read.warnings().to_vec(), losses: read.losses().to_vec(), ..picture.into() }
    }
}

impl From<Picture> for Source {
    fn from(picture: Picture) -> Self {
        Self {
            warnings: picture.warnings().to_vec(),
            losses: picture.losses().to_vec(),
            default_format: picture
                .file_format()
                .filter(|format| format.is_writable())
                .unwrap_or(FileFormat::Png),
            picture,
        }
    }
}

/// What is known of an image before it is decoded.
#[derive(Clone, Copy)]
pub struct Probe {
    /// In all frames.
    pub pixels: u64,
    pub pixel_bytes: u64,
    /// The size before any turn, if it is the library that reads it.
    pub stored_size: Option<Dimensions>,
    /// The format for its results, if its own cannot be written.
    pub substitute: Option<FileFormat>,
}

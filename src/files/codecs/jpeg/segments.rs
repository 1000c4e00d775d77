//! The markers of a JPEG stream, and its frame header.

use crate::error::Result;
use crate::files::{bad_data, unsupported};

pub(in crate::files::codecs) const HUFFMAN_TABLES: u8 = 0xc4;
pub(in crate::files::codecs) const ARITHMETIC_CONDITIONING: u8 = 0xcc;
pub(in crate::files::codecs) const START_OF_IMAGE: u8 = 0xd8;
pub(in crate::files::codecs) const END_OF_IMAGE: u8 = 0xd9;
pub(in crate::files::codecs) const START_OF_SCAN: u8 = 0xda;
pub(in crate::files::codecs) const QUANTIZATION_TABLES: u8 = 0xdb;
pub(in crate::files::codecs) const RESTART_INTERVAL: u8 = 0xdd;
pub(in crate::files::codecs) const APPLICATION: u8 = 0xe0;
pub(in crate::files::codecs) const COMMENT: u8 = 0xfe;

/// Whether the byte after 0xff starts no segment: it is stuffing, padding, or a marker without content.
pub(in crate::files::codecs) fn is_bare(marker: u8) -> bool {
    matches!(marker, 0 | 1 | 0xff | 0xd0..=START_OF_IMAGE)
}

/// Whether the standard gives a meaning to the marker of a segment.
pub(in crate::files::codecs) fn is_known(marker: u8) -> bool {
    matches!(marker, 0xc0..=0xc7 | 0xc9..=0xdd | APPLICATION..=0xef | COMMENT)
}

pub(in crate::files::codecs) fn starts_frame(marker: u8) -> bool {
    matches!(marker, 0xc0..=0xc3 | 0xc5..=0xc7 | 0xc9..=0xcb | 0xcd..=0xcf | 0xf7)
}

/// Whether nothing but fill bytes comes before the next marker, or before the end.
pub(in crate::files::codecs) fn starts_with_marker(bytes: &[u8]) -> bool {
    bytes.iter().position(|&byte| byte != 0xff).is_none_or(|at| at > 0 && bytes[at] != 0)
}

/// Gives each segment's marker and content, up to the end marker or to where the stream is cut. As other
/// decoders do, it passes over stray bytes.
pub(in crate::files::codecs) struct Segments<'a> {
    pub rest: &'a [u8],
}

impl<'a> Segments<'a> {
    /// The next segment, and whether stray bytes came before it.
    pub fn next_with_strays(&mut self) -> Option<(u8, &'a [u8], bool)> {
        let before = self.rest;
        let (marker, content) = self.next()?;
        let own_len = content.len() + if marker == END_OF_IMAGE { 2 } else { 4 };
        let mut skipped = &before[..(before.len() - self.rest.len()).saturating_sub(own_len)];
        while let [0xff, 1..=0xfe, rest @ ..] | [0xff, rest @ ..] = skipped {
            skipped = rest;
        }
        Some((marker, content, !skipped.is_empty()))
    }
}

impl<'a> Iterator for Segments<'a> {
    type Item = (u8, &'a [u8]);

    fn next(&mut self) -> Option<Self::Item> {
        let mut rest = std::mem::take(&mut self.rest);
        loop {
            rest = &rest[memchr::memchr(0xff, rest)? + 1..];
            let content = match *rest {
                [END_OF_IMAGE, ..] => 1..1,
                [marker, ..] if is_bare(marker) => continue,
                [_, high, low, ..] => 3..1 + usize::from(u16::from_be_bytes([high, low]).max(2)),
                _ => return None,
            };
            self.rest = rest.get(content.end..)?;
            return Some((rest[0], &rest[content]));
        }
    }
}

/// What a frame header starts with.
pub(in crate::files::codecs) struct FrameSize {
    pub width: usize,
    pub height: usize,
    pub components: usize,
}

impl FrameSize {
    pub fn parse(marker: u8, [precision, h1, h0, w1, w0, components]: [u8; 6]) -> Result<Self> {
        let [width, height] = [[w1, w0], [h1, h0]].map(|side| usize::from(u16::from_be_bytes(side)));
        match marker {
            0xc3..=0xc8 | 0xcb.. => Err(unsupported("lossless or hierarchical JPEG")),
            _ if precision != 8 => Err(unsupported(format!("{precision}-bit JPEG"))),
            _ if height == 0 && width > 0 => Err(unsupported("JPEG that states its height after its pixels")),
            _ if components == 0 => Err(bad_data("it has no component")),
            _ if components > 4 => Err(unsupported(format!("JPEG with {components} components"))),
            _ => Ok(Self { width, height, components: components.into() }),
        }
    }
}

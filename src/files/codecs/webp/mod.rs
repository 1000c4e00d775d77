//! WebP. The container and animation are handled here, and each frame's bitstream by libwebp.

#[allow(unsafe_code)]
mod library;
mod read;
mod write;

pub(super) use read::{decode, decode_embedded, is_lossy, probe};
pub(super) use write::encode;

/// The flags of the extended header.
const HAS_PROFILE: u8 = 0x20;
const HAS_ALPHA: u8 = 0x10;
const HAS_EXIF: u8 = 0x08;
const HAS_XMP: u8 = 0x04;
const IS_ANIMATED: u8 = 0x02;

/// The flags of a frame.
const REPLACES: u8 = 0x02;
const CLEARS: u8 = 0x01;

const RIFF_HEADER: usize = 12;

struct Chunk<'a> {
    name: &'a [u8; 4],
    data: &'a [u8],
    /// The bytes from its header on, to the end of its container.
    onward: &'a [u8],
}

/// The chunks up to the end, or to one that is cut.
fn chunks(mut rest: &[u8]) -> impl Iterator<Item = Chunk<'_>> {
    std::iter::from_fn(move || {
        let (onward, (name, after)) = (rest, rest.split_first_chunk()?);
        let (&len, after) = after.split_first_chunk()?;
        let data = after.get(..u32::from_le_bytes(len) as usize)?;
        rest = after.get(data.len().next_multiple_of(2)..).unwrap_or_default();
        Some(Chunk { name, data, onward })
    })
}

/// The chunks of one image among those of `container`: its alpha, if apart, and its colours.
fn bitstream(container: &[u8]) -> Option<&[u8]> {
    let colors = chunks(container).find(|chunk| matches!(chunk.name, b"VP8 " | b"VP8L"))?;
    let is_its_alpha = |chunk: &Chunk| chunk.name == b"ALPH" && chunk.onward.len() > colors.onward.len();
    let alpha = chunks(container).find(is_its_alpha).filter(|_| colors.name == b"VP8 ");
    let start = alpha.map_or(colors.onward, |alpha| alpha.onward);
    Some(&start[..start.len() - colors.onward.len() + 8 + colors.data.len()])
}

//! What follows an image in its file. Phones put videos and gain maps there, and people put archives.

use std::ops::Range;

use super::content::Content;
use super::find;
use super::notes::Notes;
use crate::error::Result;
use crate::run::Run;

/// The start of the data is searched so far for what it is.
const SEARCHED: usize = 32 << 20;
const PIECE_BYTES: usize = 256 << 10;
/// Pieces overlap by more than the longest sign.
const OVERLAP: usize = 64;

pub(super) const ISO_GAIN_MAP: &[u8] = b"urn:iso:std:iso:ts:21496";
pub(super) const GAIN_MAP: &str = "the HDR gain map";
pub(super) const VIDEO: &str = "the motion photo's video";

/// Whether an image's headers are those of a gain map: Adobe's and Google's, ISO's, or Apple's.
pub(super) fn has_gain_map(bytes: &[u8]) -> bool {
    [b"hdr-gain-map", ISO_GAIN_MAP, b"hdrgainmap"].iter().any(|sign| find(bytes, sign).is_some())
}

fn has_video(bytes: &[u8]) -> bool {
    let is_box = |at: usize| bytes[..at].last_chunk().is_some_and(|&len| u32::from_be_bytes(len) < 256);
    memchr::memmem::find_iter(bytes, b"ftyp").any(is_box)
}

/// Makes a loss of the bytes in `range`, which no part of the image accounts for, unless they are padding.
pub(super) fn account_for(run: Run, file: Content, range: Range<usize>, notes: &mut Notes) -> Result<()> {
    if file.count_data(run, range.clone(), 0)? > 0
        && !name_known(run, file, range, notes)?
        && !notes.has_damage()
    {
        notes.lose_part("the data after the image's end");
    }
    Ok(())
}

/// Makes a loss of a video or a gain map in `range`, and returns whether there was one.
pub(super) fn name_known(run: Run, file: Content, range: Range<usize>, notes: &mut Notes) -> Result<bool> {
    let mut is_named = false;
    for start in range.clone().take(SEARCHED).step_by(PIECE_BYTES) {
        let piece = file.load(run.part(0.0, 0.0), start..range.end.min(start + PIECE_BYTES + OVERLAP))?;
        for (is_there, name) in [(has_gain_map(&piece), GAIN_MAP), (has_video(&piece), VIDEO)] {
            if is_there {
                notes.lose_part(name);
                is_named = true;
            }
        }
        run.report(0.0)?;
    }
    Ok(is_named)
}

//! What libheif does not tell of a HEIF file (ISO/IEC 14496-12 and 23008-12): what else it holds, and the headers
//! of its main image's bitstream.

use super::bitstream::{self, Bits};

/// Each box's name and content. `rest` is left at the first that is unsound.
struct Boxes<'a> {
    rest: &'a [u8],
}

impl<'a> Iterator for Boxes<'a> {
    type Item = (&'a [u8; 4], &'a [u8]);

    fn next(&mut self) -> Option<Self::Item> {
        let (mut fields, name) = (Bits::new(self.rest), self.rest.get(4..)?.first_chunk()?);
        let (start, len) = match fields.take(64)? >> 32 {
            0 => (8, self.rest.len()),
            1 => (16, fields.take(64)?.try_into().ok()?),
            len => (8, len as usize),
        };
        let content = self.rest.get(start..len)?;
        self.rest = &self.rest[len..];
        Some((name, content))
    }
}

fn find<'a>(boxes: &'a [u8], wanted: &[u8; 4]) -> Option<&'a [u8]> {
    Boxes { rest: boxes }.find(|(name, _)| *name == wanted).map(|(_, content)| content)
}

/// The version and the flags that a box starts with, and its fields after them.
fn versioned(content: &[u8]) -> Option<(u64, u64, Bits<'_>)> {
    let mut fields = Bits::new(content);
    Some((fields.take(8)?, fields.take(24)?, fields))
}

/// Numbers of items have 16 bits in a box's early versions.
fn item_bits(is_early: bool) -> u64 {
    if is_early { 16 } else { 32 }
}

fn meta(file: &[u8]) -> Option<&[u8]> {
    find(file, b"meta")?.get(4..)
}

/// The type of each item.
fn item_types(file: &[u8]) -> Option<impl Iterator<Item = &[u8]>> {
    let list = find(meta(file)?, b"iinf")?;
    let entries = Boxes { rest: list.get(if *list.first()? == 0 { 6 } else { 8 }..)? };
    Some(entries.filter_map(|(_, entry)| entry.get(if *entry.first()? == 2 { 8..12 } else { 10..14 })))
}

/// What the file holds beside its images and their metadata, as noun phrases.
pub fn other_parts(file: &[u8]) -> Vec<String> {
    let (mut boxes, mut parts) = (Boxes { rest: file }, Vec::new());
    if item_types(file).is_some_and(|mut types| types.any(|kind| kind == b"tmap")) {
        parts.push("the HDR gain map".into());
    }
    for (index, (name, _)) in boxes.by_ref().enumerate() {
        let part = match name {
            b"mpvd" | b"ftyp" if index > 0 => "the motion photo's video".into(),
            b"moov" => "the animation".into(),
            b"ftyp" | b"meta" | b"mini" | b"mdat" | b"free" | b"skip" | b"\0\0\0\0" => continue,
            _ => format!("the {} box", name.escape_ascii()),
        };
        if parts.len() < 16 && !parts.contains(&part) {
            parts.push(part);
        }
    }
    parts.extend(boxes.rest.iter().any(|&byte| byte != 0).then(|| "the data after its end".into()));
    parts
}

/// The colour primaries and the transfer function that the main image's bitstream states, as in ITU-T H.273.
pub fn bitstream_colors(file: &[u8]) -> Option<[u8; 2]> {
    let meta = meta(file)?;
    let (version, _, mut primary) = versioned(find(meta, b"pitm")?)?;
    let primary = primary.take(item_bits(version == 0))?;
    let item = first_tile(meta, primary).unwrap_or(primary);
    if let Some(configuration) = property(meta, item, b"hvcC") {
        return bitstream::hevc_colors(configuration);
    }
    let configured = bitstream::av1_colors(property(meta, item, b"av1C")?.get(4..)?);
    configured.or_else(|| bitstream::av1_colors(item_start(file, meta, item)?))
}

/// The first image that `item` is derived from, as a grid is from its tiles.
fn first_tile(meta: &[u8], item: u64) -> Option<u64> {
    let references = find(meta, b"iref")?;
    let bits = item_bits(*references.first()? == 0);
    Boxes { rest: references.get(4..)? }.filter(|(name, _)| *name == b"dimg").find_map(|(_, reference)| {
        let mut fields = Bits::new(reference);
        (fields.take(bits)? == item && fields.take(16)? > 0).then(|| fields.take(bits))?
    })
}

fn property<'a>(meta: &'a [u8], item: u64, wanted: &[u8; 4]) -> Option<&'a [u8]> {
    let properties = find(meta, b"iprp")?;
    let all: Vec<_> = Boxes { rest: find(properties, b"ipco")? }.take(1 << 15).collect();
    let (version, flags, mut fields) = versioned(find(properties, b"ipma")?)?;
    for _ in 0..fields.take(32)? {
        let owner = fields.take(item_bits(version == 0))?;
        for _ in 0..fields.take(8)? {
            fields.skip(1)?;
            let number = fields.take(if flags & 1 == 0 { 7 } else { 15 })? as usize;
            match all.get(number.wrapping_sub(1)) {
                Some(&(name, content)) if owner == item && name == wanted => return Some(content),
                _ => {}
            }
        }
    }
    None
}

/// The bytes from where an item's data starts.
fn item_start<'a>(file: &'a [u8], meta: &'a [u8], item: u64) -> Option<&'a [u8]> {
    let (version, _, mut fields) = versioned(find(meta, b"iloc")?)?;
    let [offset_bits, length_bits, base_bits, index_bits] = [(); 4].map(|()| 8 * fields.take(4).unwrap_or(0));
    let index_bits = if version == 0 { 0 } else { index_bits };
    for _ in 0..fields.take(item_bits(version < 2))? {
        let owner = fields.take(item_bits(version < 2))?;
        let is_in_meta = version > 0 && fields.take(16)? & 15 == 1;
        fields.skip(16)?;
        let (base, extents) = (fields.take(base_bits)?, fields.take(16)?);
        if owner == item {
            fields.skip(index_bits)?;
            let start = base.checked_add(fields.take(offset_bits)?)?.try_into().ok()?;
            return if is_in_meta { find(meta, b"idat")? } else { file }.get(start..);
        }
        fields.skip(extents * (index_bits + offset_bits + length_bits))?;
    }
    None
}

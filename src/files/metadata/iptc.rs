//! IPTC records, and the Photoshop resources that carry them. Previews in either are never kept.

use super::text::to_unicode;
use crate::files::notes::Notes;

const RESOURCE_SIGNATURE: &[u8] = b"8BIM";
const IPTC_RESOURCE: u16 = 0x404;
/// The copyright flag and the rights' address.
const RIGHTS_RESOURCES: [u16; 2] = [0x40a, 0x40b];
const PATH_RESOURCES: std::ops::RangeInclusive<u16> = 0x7d0..=0xbb7;
const LARGEST: usize = 4 << 20;

#[derive(Clone, Debug, Default)]
pub(in crate::files) struct Iptc {
    /// Datasets in the form of the Information Interchange Model.
    pub records: Vec<u8>,
    /// Photoshop's own resources on rights.
    pub rights: Vec<u8>,
}

/// Each dataset's record and number, its value, and all its bytes.
fn datasets(mut rest: &[u8]) -> impl Iterator<Item = ([u8; 2], &[u8], &[u8])> {
    std::iter::from_fn(move || {
        let &[0x1c, record, number, high, low] = rest.first_chunk()? else { return None };
        let (mut start, mut len) = (5, usize::from(u16::from_be_bytes([high, low])));
        if len >= 0x8000 {
            start += Some(len - 0x8000).filter(|&size| size <= 4)?;
            len = rest.get(5..start)?.iter().fold(0, |len, &byte| len << 8 | usize::from(byte));
        }
        let whole = rest.split_off(..start.checked_add(len)?)?;
        Some(([record, number], &whole[start..], whole))
    })
}

/// Takes a resource's number and data from the start of `rest`.
fn next_resource<'a>(rest: &mut &'a [u8]) -> Option<(u16, &'a [u8])> {
    // Other programs sign their resources with four letters of their own.
    let &[_, _, _, _, high, low, name_len] =
        rest.first_chunk().filter(|start| start[0].is_ascii_alphanumeric())?;
    let start = 6 + (usize::from(name_len) + 1).next_multiple_of(2) + 4;
    let len = u32::from_be_bytes(*rest.get(start - 4..)?.first_chunk()?) as usize;
    let data = rest.get(start..)?.get(..len)?;
    let number = if rest.starts_with(RESOURCE_SIGNATURE) { u16::from_be_bytes([high, low]) } else { 0 };
    *rest = rest.get(start + len.next_multiple_of(2)..).unwrap_or_default();
    Some((number, data))
}

fn resource(number: u16, data: &[u8]) -> Vec<u8> {
    let (len, padding) = ((data.len() as u32).to_be_bytes(), &[0][..data.len() % 2]);
    [RESOURCE_SIGNATURE, &number.to_be_bytes(), &[0, 0], &len, data, padding].concat()
}

impl Iptc {
    pub fn is_empty(&self) -> bool {
        self.records.is_empty() && self.rights.is_empty()
    }

    /// Takes datasets, or Photoshop resources. The first datasets that a file gives are kept.
    pub fn add(&mut self, bytes: &[u8], notes: &mut Notes) {
        if !bytes.starts_with(RESOURCE_SIGNATURE) {
            return self.add_records(bytes, notes);
        }
        let mut rest = bytes;
        while let Some((number, data)) = next_resource(&mut rest) {
            match number {
                IPTC_RESOURCE => self.add_records(data, notes),
                _ if RIGHTS_RESOURCES.contains(&number) && self.rights.len() + data.len() < 1 << 16 => {
                    self.rights.extend(resource(number, data));
                }
                _ if PATH_RESOURCES.contains(&number) => notes.pass_over("Photoshop's paths"),
                _ => {}
            }
        }
        if rest.iter().any(|&byte| byte != 0) {
            notes.pass_over("a damaged part of Photoshop's resources");
        }
    }

    fn add_records(&mut self, bytes: &[u8], notes: &mut Notes) {
        if !self.records.is_empty() {
            return;
        }
        let mut read = 0;
        for (name, _, whole) in datasets(&bytes[..bytes.len().min(LARGEST)]) {
            read += whole.len();
            // The others are a rasterized caption, the picture's shape, its preview, and the old object's data.
            if matches!(name[0], 1 | 2) && !matches!(name, [2, 125 | 131 | 200..=202]) {
                self.records.extend_from_slice(whole);
            }
        }
        if bytes[read..].iter().any(|&byte| byte != 0) {
            notes.pass_over("a damaged part of the IPTC data");
        }
    }

    pub fn to_resources(&self) -> Vec<u8> {
        let records =
            if self.records.is_empty() { Vec::new() } else { resource(IPTC_RESOURCE, &self.records) };
        [records, self.rights.clone()].concat()
    }

    /// The title, by-line, copyright notice and caption, under PNG's keywords.
    pub fn credit(&self) -> Vec<(String, String)> {
        let keywords = [(5, "Title"), (80, "Author"), (116, "Copyright"), (120, "Description")];
        let found = |(number, keyword): (u8, &str)| {
            let (_, value, _) = datasets(&self.records).find(|(name, ..)| *name == [2, number])?;
            Some((keyword.to_owned(), to_unicode(value)))
        };
        keywords.into_iter().filter_map(found).collect()
    }
}

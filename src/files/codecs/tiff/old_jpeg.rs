//! Old-style JPEG (TIFF 6.0, section 22), whose headers lie apart from its strips, or are spread over tags.
//!
//! Each strip or tile is made into a stream of its own.

use super::directory::Directory;
use super::tag;
use crate::error::Result;
use crate::files::bad_data;
use crate::files::codecs::Sink;
use crate::files::codecs::jpeg::segments::*;
use crate::pixels::Size;

/// The tables are looked for so far.
const LONGEST_HEADERS: usize = 1 << 20;
/// Says that the components are not to be converted, which the page's own tags then do.
const UNCONVERTED: &[u8] = b"Adobe\0\x64\0\0\0\0\0";

fn segment(marker: u8, content: &[u8]) -> Vec<u8> {
    [&[0xff, marker], &(content.len() as u16 + 2).to_be_bytes(), content].concat()
}

#[derive(Clone, Default)]
pub(super) struct Headers {
    /// Whole segments.
    pub tables: Vec<u8>,
    /// The marker of the frame header, and its list of components.
    frame: Option<(u8, Vec<u8>)>,
    scan: Option<Vec<u8>>,
    /// Where in the file the headers end.
    end: usize,
}

impl Headers {
    pub fn of(directory: &Directory) -> Self {
        let (mut headers, file) = (Self::default(), directory.file);
        let first_chunk = directory.number(directory.chunk_tags()[0], 0);
        let sources = [directory.number(tag::OLD_JPEG_STREAM[0], 0), first_chunk];
        headers.add_tags(directory);
        let from_tags = (headers.frame.take(), headers.scan.take());
        for start in sources.into_iter().filter(|&start| start > 0) {
            let bytes =
                file.get(start..file.len().min(start.saturating_add(LONGEST_HEADERS))).unwrap_or_default();
            if headers.scan.is_none() {
                headers.end = start + headers.add_segments(&bytes);
            }
        }
        // Only a strip that starts within the headers needs to know their end.
        headers.end = if (sources[0]..headers.end).contains(&first_chunk) { headers.end } else { 0 };
        (headers.frame, headers.scan) = (headers.frame.or(from_tags.0), headers.scan.or(from_tags.1));
        headers
    }

    fn add_tags(&mut self, directory: &Directory) {
        let count = directory.number(tag::SAMPLES, 1).min(4) as u8;
        for (tag, class) in tag::OLD_JPEG_TABLES.into_iter().zip([None, Some(0), Some(0x10)]) {
            let offsets: Vec<_> =
                directory.numbers(tag).take(count.into()).take_while(|&at| at > 0).collect();
            // Components without a table of their own share the one before.
            for (number, &at) in (0..count).zip(offsets.iter().chain(offsets.last().into_iter().cycle())) {
                let codes = directory
                    .file
                    .get(at..at + 16)
                    .map_or(0, |counts| counts.iter().map(|&count| usize::from(count)).sum());
                let (marker, len) =
                    if class.is_some() { (HUFFMAN_TABLES, 16 + codes) } else { (QUANTIZATION_TABLES, 64) };
                if let Some(table) = directory.file.get(at..at + len).filter(|_| len <= 16 + 256) {
                    self.tables
                        .extend(segment(marker, &[&[class.unwrap_or(0) | number], &table[..]].concat()));
                }
            }
        }
        let interval = directory.number(tag::OLD_JPEG_RESTART_INTERVAL, 0) as u16;
        self.tables.extend(segment(RESTART_INTERVAL, &interval.to_be_bytes()));
        let [across, down] = directory.subsampling().map(|factor| factor as u8 & 15);
        let component = |number: u8| [number, if number == 0 { across << 4 | down } else { 0x11 }, number];
        self.frame = Some((0xc1, [count].into_iter().chain((0..count).flat_map(component)).collect()));
        self.scan = Some(
            [count]
                .into_iter()
                .chain((0..count).flat_map(|number| [number, 0x11 * number]))
                .chain([0, 63, 0])
                .collect(),
        );
    }

    /// Takes the segments that `bytes` start with, and returns their length.
    fn add_segments(&mut self, bytes: &[u8]) -> usize {
        let (mut segments, mut len, mut tables) = (Segments { rest: bytes }, 0, Vec::new());
        while starts_with_marker(segments.rest)
            && let Some((marker, content, false)) = segments.next_with_strays()
            && marker != END_OF_IMAGE
        {
            len = bytes.len() - segments.rest.len();
            match marker {
                QUANTIZATION_TABLES | HUFFMAN_TABLES | RESTART_INTERVAL => {
                    tables.extend(segment(marker, content))
                }
                _ if starts_frame(marker) => {
                    self.frame = content.get(5..).map(|components| (marker, components.to_vec()))
                }
                START_OF_SCAN => {
                    // Writers of the time left the last three bytes as they pleased.
                    self.scan = Some([&content[..content.len().saturating_sub(3)], &[0, 63, 0]].concat());
                    break;
                }
                _ => {}
            }
        }
        // Tables in a stream take the place of those in tags, which some writers leave pointing anywhere.
        match (Segments { rest: &tables }).any(|(marker, _)| marker == QUANTIZATION_TABLES) {
            true => self.tables = tables,
            false => self.tables.extend(tables),
        }
        len
    }

    /// Writes the stream for the strip or tile that lies at `start` in the file.
    pub fn write_stream(&self, stream: &mut Sink, start: usize, data: &[u8], size: Size) -> Result<()> {
        let mut own = self.clone();
        let skipped = if start < self.end { self.end - start } else { own.add_segments(data) };
        let mut data = data.get(skipped..).unwrap_or_default();
        // Some writers part the strips by restart markers.
        if let [0xff, 0xd0..=0xd7, rest @ ..] = data {
            data = rest;
        }
        let ([Ok(width), Ok(height)], Some((marker, components)), Some(scan)) =
            ([size.0, size.1].map(u16::try_from), own.frame, own.scan)
        else {
            return Err(bad_data("its JPEG headers are wrong"));
        };
        let frame =
            segment(marker, &[&[8][..], &height.to_be_bytes(), &width.to_be_bytes(), &components].concat());
        stream.push_all(&[
            &segment(0xee, UNCONVERTED),
            &own.tables,
            &frame,
            &segment(START_OF_SCAN, &scan),
            data,
        ])
    }
}

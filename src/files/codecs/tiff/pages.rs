//! Finds the page to read among a file's directories, and which bytes they account for. It reads no pixel.

use std::collections::BTreeSet;
use std::ops::Range;

use super::directory::Directory;
use super::{photometric, tag};
use crate::error::Result;
use crate::files::content::Content;
use crate::files::metadata::ifd::Dialect;
use crate::files::notes::Notes;
use crate::files::unread::{CAMERA_RAW, refusal};
use crate::files::{appended, bad_data, out_of_memory};
use crate::run::Run;

const MOST_DIRECTORIES: usize = 1 << 16;
/// The bits of a subfile's type.
const REDUCED: usize = 0b001;
const MASK: usize = 0b100;
/// Those of Sony, Samsung, Nikon, Kodak, Pentax and others for their raw data.
const RAW_COMPRESSIONS: [usize; 8] = [262, 32767, 32769, 32770, 32772, 34713, 65000, 65535];
/// Editing a tag leaves the old directory behind, and GDAL writes notes between tiles. More is something else.
const LARGEST_LEFTOVER: usize = 1024;
/// An old-style JPEG's tables have no stated length, and at most this.
const LARGEST_JPEG_TABLE: usize = 16 + 256;

pub(super) struct Survey<'a> {
    /// The first that is no thumbnail.
    pub page: Directory<'a>,
    pub claimed: Claimed,
    /// What the file holds beside that page.
    pub notes: Notes,
}

/// The parts of the file that its directories refer to.
#[derive(Default)]
pub(super) struct Claimed {
    ranges: Vec<Range<usize>>,
    /// How many of them, from the first, are in order and apart.
    tidy_len: usize,
}

impl Claimed {
    fn add(&mut self, range: Range<usize>) -> Result<()> {
        match self.ranges.last_mut() {
            _ if range.is_empty() => {}
            Some(last) if (last.start..=last.end).contains(&range.start) => {
                last.end = last.end.max(range.end)
            }
            _ => self.ranges.try_reserve(1).map(|()| self.ranges.push(range)).map_err(|_| out_of_memory())?,
        }
        Ok(())
    }

    /// Puts the parts in order, and joins those that touch.
    fn tidy(&mut self) {
        self.ranges.sort_unstable_by_key(|range| range.start);
        self.ranges.dedup_by(|next, last| {
            let touches = next.start <= last.end;
            last.end = if touches { last.end.max(next.end) } else { last.end };
            touches
        });
        self.tidy_len = self.ranges.len();
    }

    /// Claims a range that no directory refers to, and returns whether it was free.
    pub fn take(&mut self, range: Range<usize>) -> Result<bool> {
        let tidy = &self.ranges[..self.tidy_len];
        let is_free = tidy
            .get(tidy.partition_point(|own| own.end <= range.start))
            .is_none_or(|next| next.start >= range.end);
        if is_free { self.add(range).map(|()| true) } else { Ok(false) }
    }

    /// Makes a loss of the data that nothing refers to.
    pub fn account_for_rest(mut self, run: Run, file: Content, notes: &mut Notes) -> Result<()> {
        self.tidy();
        let end = self.ranges.last().map_or(0, |last| last.end).min(file.len());
        for gap in self.ranges.windows(2).map(|pair| pair[0].end..pair[1].start.min(end)) {
            if gap.len() > LARGEST_LEFTOVER && file.count_data(run, gap, LARGEST_LEFTOVER)? > LARGEST_LEFTOVER
            {
                notes.lose_part("data that no directory refers to");
            }
        }
        appended::account_for(run, file, end..file.len(), notes)
    }
}

/// What a link leads to.
#[derive(Clone, Copy, PartialEq)]
enum Target {
    Image,
    Metadata,
}

struct Walk {
    pending: Vec<(usize, Target)>,
    claimed: Claimed,
    /// The bytes of directories and of lists that were read. Only overlap can make it pass the file's length.
    work: usize,
    is_cut: bool,
}

impl Walk {
    /// Claims all that a directory refers to, and notes its links.
    fn visit(&mut self, directory: &Directory, offset: usize, target: Target, is_read: bool) -> Result<()> {
        let Directory { file, dialect, ref table } = *directory;
        let link = table.link..table.link + dialect.word;
        self.work += link.end - offset;
        self.claimed.add(offset..link.end)?;
        table.entries.iter().try_for_each(|entry| self.claimed.add(entry.value.clone()))?;
        let mut list = |tag| {
            self.work += directory.entry(tag).map_or(0, |entry| entry.value.len());
            directory.numbers(tag).take(MOST_DIRECTORIES)
        };
        let metadata = tag::METADATA_DIRECTORIES.into_iter().flat_map(&mut list);
        self.pending.extend(metadata.take(16).map(|offset| (offset, Target::Metadata)));
        if target == Target::Metadata {
            return Ok(());
        }
        let next = file.get(link).and_then(|link| dialect.read(&link, 0, dialect.word));
        let images: Vec<_> = list(tag::SUB_DIRECTORIES).chain(next).collect();
        self.pending.extend(images.into_iter().rev().map(|offset| (offset, Target::Image)));
        for start in tag::OLD_JPEG_TABLES.into_iter().flat_map(list) {
            self.claimed.add(start..start + LARGEST_JPEG_TABLE)?;
        }
        // Writers overstate the lengths of plain strips. The reader will see whether all rows are there.
        let may_be_overstated = is_read && matches!(directory.number(tag::COMPRESSION, 1), 1 | 6);
        self.is_cut |= next.is_none() || (!is_read && !table.unreadable.is_empty());
        for tags in [directory.chunk_tags(), tag::OLD_JPEG_STREAM, tag::FREE_SPACE] {
            self.work += directory.entry(tags[0]).map_or(0, |entry| entry.value.len());
            for extent in directory.extents(tags) {
                self.is_cut |= extent.end > file.len() && !may_be_overstated;
                self.claimed.add(extent)?;
            }
        }
        Ok(())
    }
}

fn is_camera_raw(directory: &Directory) -> bool {
    RAW_COMPRESSIONS.contains(&directory.number(tag::COMPRESSION, 1))
        || photometric::RAW.contains(&directory.number(tag::PHOTOMETRIC, 1))
        || directory.has(tag::DNG_VERSION)
}

pub(super) fn survey<'a>(run: Run, file: Content<'a>) -> Result<Survey<'a>> {
    let wrong = || bad_data("its header is wrong");
    let dialect = file.get(0..8).and_then(|start| Dialect::of(&start)).ok_or_else(wrong)?;
    let first =
        file.get(0..2 * dialect.word).and_then(|start| dialect.first_directory(&start)).ok_or_else(wrong)?;
    let mut walk =
        Walk { pending: vec![(first, Target::Image)], claimed: Claimed::default(), work: 0, is_cut: false };
    walk.claimed.add(0..2 * dialect.word)?;
    let (mut seen, mut notes) = (BTreeSet::from([0]), Notes::default());
    let (mut thumbnail, mut page, mut further_pages) = (None, None, 0usize);
    while let Some((offset, target)) = walk.pending.pop() {
        run.report(0.0)?;
        if !seen.insert(offset) {
            continue;
        }
        if seen.len() > MOST_DIRECTORIES + 1 || walk.work / 2 > file.len() {
            notes.damage("the TIFF's directories overlap or are too many, so the last ones were not read");
            break;
        }
        let Some(table) = dialect.directory(file, offset) else {
            walk.is_cut = true;
            continue;
        };
        let directory = Directory { file, dialect, table };
        let has_pixels = [tag::WIDTH, tag::HEIGHT].iter().all(|&side| directory.number(side, 0) > 0);
        let kind = directory.number(tag::SUBFILE_TYPE, 0) & (REDUCED | MASK);
        walk.visit(&directory, offset, target, page.is_none() && has_pixels && kind == 0)?;
        match kind {
            _ if target == Target::Metadata => {}
            _ if is_camera_raw(&directory) => return Err(refusal(CAMERA_RAW)),
            _ if directory.table.entries.is_empty() => {}
            _ if !has_pixels => notes.lose_part("a TIFF directory without pixels"),
            0 if page.is_none() => page = Some(directory),
            0 => further_pages += 1,
            MASK if page.is_some() || thumbnail.is_some() => notes.lose_part("the transparency mask"),
            // Some writers mark every page as a smaller copy.
            _ if page.is_none() && thumbnail.as_ref().is_some_and(|first| !is_smaller(&directory, first)) => {
                notes.lose_part("a further image")
            }
            _ => _ = thumbnail.get_or_insert(directory),
        }
    }
    let cause = if walk.is_cut { "its directory is cut" } else { "it has no page with pixels" };
    let page = page.or(thumbnail).ok_or_else(|| bad_data(cause))?;
    if further_pages > 0 {
        let what = format!("{further_pages} further page{}", if further_pages > 1 { "s" } else { "" });
        notes.lose(what, format!("only the first page of the TIFF's {} pages was read", further_pages + 1));
    }
    if walk.is_cut {
        notes.damage("the TIFF is cut short or damaged: it refers to pages or data that it does not hold");
    }
    walk.claimed.tidy();
    Ok(Survey { page, claimed: walk.claimed, notes })
}

fn is_smaller(image: &Directory, other: &Directory) -> bool {
    [tag::WIDTH, tag::HEIGHT].iter().any(|&side| image.number(side, 0) < other.number(side, 0))
}

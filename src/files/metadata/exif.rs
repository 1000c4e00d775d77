//! EXIF. Only the tags that are kept are copied, so no thumbnail or stray byte of the old block comes along.

use super::ifd::{Dialect, Entry, Field, LONG, RATIONAL, SHORT, Table, number_size};
use super::maker_note;
use crate::files::content::Content;
use crate::files::notes::Notes;

const WIDTH: u16 = 0x100;
const HEIGHT: u16 = 0x101;
const ORIENTATION: u16 = 0x112;
const X_RESOLUTION: u16 = 0x11a;
const Y_RESOLUTION: u16 = 0x11b;
const RESOLUTION_UNIT: u16 = 0x128;
const EXIF_DIRECTORY: u16 = 0x8769;
const GPS_DIRECTORY: u16 = 0x8825;
const SUBJECT_AREA: u16 = 0x9214;
const MAKER_NOTE: u16 = 0x927c;
const COLOR_SPACE: u16 = 0xa001;
const PIXEL_WIDTH: u16 = 0xa002;
const PIXEL_HEIGHT: u16 = 0xa003;
const INTEROPERABILITY_DIRECTORY: u16 = 0xa005;
const SUBJECT_LOCATION: u16 = 0xa214;
const INTEROPERABILITY_INDEX: u16 = 1;
/// The white point, the primaries and the gamma, which cameras state for Adobe RGB.
const COLORIMETRY: [u16; 3] = [0x13e, 0x13f, 0xa500];

/// Whether a tag of a first directory tells of the picture, and not of how its pixels are stored: its names,
/// description, make, model, orientation, software, date, artist, rating, copyright and Windows' texts.
fn is_descriptive(tag: u16) -> bool {
    matches!(tag, 0x10d..=0x110 | ORIENTATION | 0x11d | 0x131 | 0x132 | 0x13b | 0x13c | 0x4746 | 0x4749)
        || matches!(tag, 0x8298 | EXIF_DIRECTORY | GPS_DIRECTORY | 0x9c9b..=0x9c9f)
}

/// Whether a tag points to pixels, is padding, or holds a block of another kind that may have previews:
/// XMP, IPTC, Photoshop's resources, a profile or a raw converter's data.
fn is_never_copied(tag: u16) -> bool {
    matches!(tag, 0x111 | 0x117 | 0x144 | 0x145 | 0x14a | 0x201 | 0x202)
        || matches!(tag, 0x2bc | 0x83bb | 0x8649 | 0x8773 | 0x935c | 0xc634 | 0xea1c)
}

const DAMAGED_PART: &str = "a damaged part of the EXIF data";

/// No copy grows past this, whatever the entries claim.
const LARGEST_COPY: usize = 4 << 20;

#[derive(Clone, Debug)]
pub(in crate::files) struct Exif {
    pub dialect: Dialect,
    fields: Vec<Field>,
}

struct Copier<'a> {
    dialect: Dialect,
    block: Content<'a>,
    room: usize,
    notes: &'a mut Notes,
}

impl Copier<'_> {
    fn directory(&mut self, table: &Table, depth: usize) -> Vec<Field> {
        if table.unreadable.iter().any(|&tag| !is_never_copied(tag)) {
            self.notes.pass_over(DAMAGED_PART);
        }
        let mut fields: Vec<_> = table.entries.iter().filter_map(|entry| self.field(entry, depth)).collect();
        fields.sort_by_key(|field| field.tag);
        fields.dedup_by_key(|field| field.tag);
        fields
    }

    fn field(&mut self, entry: &Entry, depth: usize) -> Option<Field> {
        let (dialect, block) = (self.dialect, self.block);
        if is_never_copied(entry.tag) {
            return None;
        }
        let Some(room) = self.room.checked_sub(entry.value.len() + 16) else {
            self.notes.pass_over("EXIF data past its first 4 MiB");
            return None;
        };
        self.room = room;
        if [EXIF_DIRECTORY, GPS_DIRECTORY, INTEROPERABILITY_DIRECTORY].contains(&entry.tag) {
            let offset = dialect.number(block, entry).filter(|&offset| offset > 0)?;
            let Some(inner) = (depth < 2).then(|| dialect.directory(block, offset)).flatten() else {
                self.notes.pass_over(DAMAGED_PART);
                return None;
            };
            self.room = self.room.saturating_sub(inner.link - offset);
            let directory = Some(self.directory(&inner, depth + 1)).filter(|fields| !fields.is_empty())?;
            return Some(Field { directory, ..Field::new(entry.tag, LONG, Vec::new()) });
        }
        let field = Field::new(entry.tag, entry.kind, block.get(entry.value.clone())?.into_owned());
        if entry.tag == MAKER_NOTE {
            let note =
                maker_note::carried_over(dialect, block, entry.value.start, field).filter(|_| depth == 1);
            if note.is_none() {
                self.notes.pass_over("the maker note, whose offsets would break");
            }
            return note;
        }
        // Later kinds are links and BigTIFF's numbers, but for EXIF's own UTF-8.
        ((entry.kind <= 12 || entry.kind == 129) && maker_note::find_preview(&field.bytes).is_none())
            .then_some(field)
    }
}

impl Exif {
    /// Takes a block with or without the prefixes that containers give it.
    pub fn parse(bytes: &[u8], notes: &mut Notes) -> Option<Self> {
        let found = (0..bytes.len().min(16)).find_map(|start| {
            let block = &bytes[start..];
            let dialect = Dialect::of(block).filter(|dialect| dialect.word == 4)?;
            let (first, block) = (dialect.first_directory(block)?, Content::Memory(block));
            Some((dialect, block, dialect.directory(block, first)?))
        });
        let Some((dialect, block, table)) = found else {
            notes.pass_over("the EXIF data, which is damaged");
            return None;
        };
        Self::copied(dialect, block, &table, notes)
    }

    /// The EXIF of a TIFF file's page, and the page's resolution.
    pub fn of_tiff(
        dialect: Dialect,
        file: Content,
        entries: &[Entry],
        notes: &mut Notes,
    ) -> (Option<Self>, Option<[f64; 2]>) {
        let mut copied = |is_wanted: fn(u16) -> bool| {
            let entries = entries.iter().filter(|entry| is_wanted(entry.tag)).cloned().collect();
            Self::copied(dialect, file, &Table { entries, unreadable: Vec::new(), link: 0 }, notes)
        };
        let resolution = copied(|tag| matches!(tag, X_RESOLUTION | Y_RESOLUTION | RESOLUTION_UNIT));
        (copied(is_descriptive), resolution.and_then(|tags| tags.resolution()))
    }

    fn copied(dialect: Dialect, block: Content, table: &Table, notes: &mut Notes) -> Option<Self> {
        let fields = Copier { dialect, block, room: LARGEST_COPY, notes }.directory(table, 0);
        (!fields.is_empty()).then_some(Self { dialect: Dialect { word: 4, ..dialect }, fields })
    }

    pub fn to_block(&self) -> Vec<u8> {
        self.dialect.block(&self.fields)
    }

    /// The fields for a TIFF file's first directory, which states the rest for itself.
    pub fn descriptive_fields(&self) -> impl Iterator<Item = Field> {
        self.fields.iter().filter(|field| is_descriptive(field.tag)).cloned()
    }

    /// The field at the end of a path of tags.
    fn field(&self, path: &[u16]) -> Option<&Field> {
        let (&first, rest) = path.split_first()?;
        let top = self.fields.iter().find(|field| field.tag == first)?;
        rest.iter().try_fold(top, |outer, &tag| outer.directory.iter().find(|field| field.tag == tag))
    }

    fn numbers(&self, field: &Field) -> Vec<usize> {
        let size = number_size(field.kind);
        [0, size].into_iter().filter_map(|at| self.dialect.read(&field.bytes, at, size)).collect()
    }

    fn number(&self, path: &[u16]) -> Option<usize> {
        self.numbers(self.field(path)?).first().copied()
    }

    /// Has `keep` change or refuse each field of the first directory and of the EXIF directory.
    fn edit(&mut self, keep: &mut dyn FnMut(&mut Field) -> bool) {
        self.fields.retain_mut(|field| {
            if field.tag != EXIF_DIRECTORY {
                return keep(field);
            }
            field.directory.retain_mut(&mut *keep);
            !field.directory.is_empty()
        });
    }

    pub fn orientation(&self) -> Option<u32> {
        self.number(&[ORIENTATION]).and_then(|number| number.try_into().ok())
    }

    /// In pixels an inch.
    pub fn resolution(&self) -> Option<[f64; 2]> {
        let per_inch = match self.number(&[RESOLUTION_UNIT]).unwrap_or(2) {
            2 => 1.0,
            3 => 2.54,
            _ => return None,
        };
        let along = |tag: u16| {
            let field = self.field(&[tag])?;
            let parts = self.numbers(field);
            let divisor = if field.kind == RATIONAL { *parts.get(1)? } else { 1 };
            Some(*parts.first()? as f64 / divisor as f64 * per_inch).filter(|value| value.is_normal())
        };
        Some([along(X_RESOLUTION)?, along(Y_RESOLUTION)?])
    }

    pub fn set_resolution(&mut self, per_inch: [f64; 2]) {
        let dialect = self.dialect;
        self.edit(&mut |field| {
            if let Some(axis) = [X_RESOLUTION, Y_RESOLUTION].iter().position(|&tag| tag == field.tag) {
                *field = dialect.resolution_field(field.tag, per_inch[axis]);
            } else if field.tag == RESOLUTION_UNIT {
                *field = dialect.field(RESOLUTION_UNIT, SHORT, &[2]);
            }
            true
        });
    }

    /// Cameras embed no profile for Adobe RGB: they say "uncalibrated", and name the option file rules.
    pub fn says_adobe_rgb(&self) -> bool {
        let index = self.field(&[EXIF_DIRECTORY, INTEROPERABILITY_DIRECTORY, INTEROPERABILITY_INDEX]);
        match self.number(&[EXIF_DIRECTORY, COLOR_SPACE]) {
            Some(0xffff) => index.is_some_and(|index| index.bytes.starts_with(b"R03")),
            space => space == Some(2),
        }
    }

    pub fn make_upright(&mut self, orientation: u32) {
        let dialect = self.dialect;
        self.edit(&mut |field| {
            match field.tag {
                ORIENTATION => *field = dialect.field(ORIENTATION, SHORT, &[1]),
                X_RESOLUTION if orientation >= 5 => field.tag = Y_RESOLUTION,
                Y_RESOLUTION if orientation >= 5 => field.tag = X_RESOLUTION,
                SUBJECT_AREA | SUBJECT_LOCATION => return orientation == 1,
                _ => {}
            }
            true
        });
    }

    pub fn become_srgb(&mut self) {
        let dialect = self.dialect;
        self.edit(&mut |field| {
            if field.tag == COLOR_SPACE {
                *field = dialect.field(COLOR_SPACE, SHORT, &[1]);
            }
            let indices = field.directory.iter_mut().filter(|inner| inner.bytes.starts_with(b"R03"));
            indices.for_each(|index| index.bytes[..3].copy_from_slice(b"R98"));
            !COLORIMETRY.contains(&field.tag)
        });
    }

    /// Sets the size. Positions in pixels stay only if nothing has moved.
    pub fn update(&mut self, (width, height): (usize, usize), is_unmoved: bool) {
        let dialect = self.dialect;
        self.edit(&mut |field| {
            match field.tag {
                WIDTH | PIXEL_WIDTH => *field = dialect.field(field.tag, LONG, &[width]),
                HEIGHT | PIXEL_HEIGHT => *field = dialect.field(field.tag, LONG, &[height]),
                SUBJECT_AREA | SUBJECT_LOCATION => return is_unmoved,
                _ => {}
            }
            true
        });
    }

    /// Returns whether there was one.
    pub fn remove_maker_note(&mut self) -> bool {
        let had_one = self.field(&[EXIF_DIRECTORY, MAKER_NOTE]).is_some();
        self.edit(&mut |field| field.tag != MAKER_NOTE);
        had_one
    }
}

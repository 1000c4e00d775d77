//! What a file says about its pixels.
//!
//! Metadata in a picture describes upright pixels and holds no preview of them. Writing removes what the new
//! pixels make false, and names what the format has no place for.

mod exif;
pub(super) mod ifd;
mod iptc;
mod maker_note;
mod regions;
mod text;
mod xml;
mod xmp;

pub(super) use exif::Exif;
pub(super) use iptc::Iptc;
pub(super) use text::Text;

use super::color::ColorSpace;
use super::native::Native;
use super::notes::Notes;
use super::{FileFormat, find};

/// The most that a JPEG segment holds, less the prefix of EXIF and of XMP.
const LARGEST_JPEG_EXIF: usize = 65527;
const LARGEST_JPEG_XMP: usize = 65504;
const LARGEST_JPEG_COMMENT: usize = 65533;

/// How the pixels of a result came from those of its source.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Geometry {
    /// The whole source was scaled, so that everything is where it was, as a share of each side.
    Scaled,
    /// Pixels were cropped, moved, added or removed. Marked regions, panorama data and the camera's maker
    /// note no longer fit, and are left out.
    Rearranged,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Metadata {
    pub color: ColorSpace,
    pub native: Native,
    pub exif: Option<Exif>,
    /// Always well-formed.
    pub xmp: Option<String>,
    /// Of the latest packet that the file gave, to tell a mere repetition.
    pub xmp_checksum: Option<u32>,
    pub iptc: Iptc,
    pub texts: Vec<Text>,
    /// Pixels an inch, across and down.
    pub resolution: Option<[f64; 2]>,
    /// How long each frame shows, in milliseconds. Empty for a still.
    pub delays: Vec<f64>,
    /// How often an animation plays; 0 for ever.
    pub plays: u32,
    pub is_lossy: bool,
    /// Whether the file had a palette, or grey of fewer than 8 bits.
    pub has_few_colors: bool,
    /// The size of the file's upright frames.
    pub source_size: (usize, usize),
    pub geometry: Option<Geometry>,
}

impl Metadata {
    /// Only a file's first packet is parsed.
    pub fn set_xmp(&mut self, packet: &[u8], notes: &mut Notes) {
        let checksum = crc32fast::hash(packet);
        match self.xmp_checksum.replace(checksum) {
            None => self.xmp = xmp::parse(packet, notes),
            Some(earlier) if earlier == checksum => {}
            Some(_) => notes.pass_over("a second XMP packet"),
        }
    }

    /// Keeps a file's first EXIF block that is sound.
    pub fn set_exif(&mut self, block: &[u8], notes: &mut Notes) {
        match self.exif {
            None => self.exif = Exif::parse(block, notes),
            Some(_) => notes.pass_over("a second EXIF block"),
        }
    }

    /// From 1, which is upright, to 8. EXIF wins over XMP.
    pub fn orientation(&self) -> u32 {
        let given = self.exif.as_ref().and_then(Exif::orientation);
        let given = given.or_else(|| xmp::orientation(self.xmp.as_ref()?));
        given.filter(|given| (1..=8).contains(given)).unwrap_or(1)
    }

    /// Follows the pixels, which were stored in `orientation` and are now upright at `size`.
    pub fn make_upright(&mut self, orientation: u32, size: (usize, usize)) {
        self.source_size = size;
        self.resolution = self.resolution.or_else(|| self.exif.as_ref()?.resolution());
        if orientation >= 5 {
            self.resolution.iter_mut().for_each(|resolution| resolution.reverse());
        }
        self.exif.iter_mut().for_each(|exif| exif.make_upright(orientation));
        self.xmp = self.xmp.take().map(|packet| regions::upright(packet, orientation, size));
    }

    /// Follows pixels that were converted to sRGB.
    pub fn become_srgb(&mut self) {
        self.color = ColorSpace::default();
        self.exif.iter_mut().for_each(Exif::become_srgb);
        self.xmp = self.xmp.take().map(|packet| xmp::as_srgb(&packet));
    }

    /// Keeps only what it takes to store the pixels and to play them.
    pub fn strip(&mut self) {
        let Self { native, delays, plays, has_few_colors, .. } = std::mem::take(self);
        *self = Self { native, delays, plays, has_few_colors, ..Self::default() };
    }

    /// Whether a result of this size is its whole source, scaled.
    fn is_scaled(&self, size: (usize, usize)) -> bool {
        self.geometry.map_or(self.has_shape_of(size), |geometry| geometry == Geometry::Scaled)
    }

    /// Whether the source has, but for rounding, the proportions of this size.
    fn has_shape_of(&self, (width, height): (usize, usize)) -> bool {
        let [across, down] = [self.source_size.0, self.source_size.1].map(|side| side as u64);
        (width as u64 * down).abs_diff(height as u64 * across) <= across.max(down)
    }

    /// The resolution at which a source whose pixels are not square prints in its own proportions, once it is
    /// scaled to another shape. Square pixels stay so, as their picture was squeezed on purpose.
    fn stretched_resolution(&self, size: (usize, usize)) -> Option<[f64; 2]> {
        let [across, down] = self.resolution.filter(|[across, down]| (across / down - 1.0).abs() > 0.01)?;
        let scales = [size.0 as f64 / self.source_size.0 as f64, size.1 as f64 / self.source_size.1 as f64];
        // The side that changed less keeps its value.
        let [horizontal, vertical] = scales.map(|scale| scale.max(1.0 / scale));
        let kept = scales[usize::from(vertical < horizontal)];
        (self.source_size.0 > 0 && !self.has_shape_of(size))
            .then_some([across * scales[0] / kept, down * scales[1] / kept])
    }

    pub fn faces(&self, size: (usize, usize)) -> Vec<[usize; 4]> {
        let packet = self.xmp.as_ref().filter(|_| self.is_scaled(size));
        packet.map(|packet| regions::faces(packet, size)).unwrap_or_default()
    }

    /// Makes it true of a result of `size`, and keeps what `file` holds.
    pub fn fit(&mut self, file: FileFormat, size: (usize, usize), notes: &mut Notes) {
        let (is_scaled, is_jpeg) = (self.is_scaled(size), file == FileFormat::Jpeg);
        let resolution = self.stretched_resolution(size).filter(|_| is_scaled);
        self.resolution = resolution.or(self.resolution);
        if let Some(exif) = &mut self.exif {
            resolution.into_iter().for_each(|resolution| exif.set_resolution(resolution));
            exif.update(size, is_scaled && size == self.source_size);
            // Nothing can vouch for all that a maker note holds, and it may describe what was removed.
            if self.geometry == Some(Geometry::Rearranged) && exif.remove_maker_note() {
                notes.leave_out("the maker note, which describes the old pixels");
            }
            if is_jpeg && exif.to_block().len() > LARGEST_JPEG_EXIF && exif.remove_maker_note() {
                notes.leave_out("the maker note, for which JPEG has no room");
            }
        }
        let scale = is_scaled
            .then(|| [size.0 as f64 / self.source_size.0 as f64, size.1 as f64 / self.source_size.1 as f64]);
        self.xmp = self.xmp.take().map(|packet| xmp::updated(&packet, size, scale, notes));
        if let Some(resolution) = resolution {
            self.xmp = self.xmp.take().map(|packet| xmp::with_resolution(&packet, resolution));
        }
        if is_jpeg && let Some(packet) = self.xmp.as_mut().filter(|packet| packet.len() > LARGEST_JPEG_XMP) {
            *packet = xmp::credit_only(packet);
            notes.leave_out("the editing history and other bulky XMP, for which JPEG has no room");
        }
        if file != FileFormat::Png && file != FileFormat::Bmp {
            self.move_credit_to_xmp(file);
        }

        let mut leave_out =
            |what: &str| notes.warn(format!("{} has no room for {what}, which was left out", file.name()));
        let lacks_exif =
            |exif: &mut Exif| !file.holds_profile() || (is_jpeg && exif.to_block().len() > LARGEST_JPEG_EXIF);
        if self.exif.take_if(lacks_exif).is_some() {
            leave_out("the EXIF data");
        }
        if self
            .xmp
            .take_if(|packet| file == FileFormat::Bmp || (is_jpeg && packet.len() > LARGEST_JPEG_XMP))
            .is_some()
        {
            leave_out("the XMP data");
        }
        if !self.iptc.is_empty() && matches!(file, FileFormat::Bmp | FileFormat::Gif | FileFormat::WebP) {
            self.iptc = Iptc::default();
            leave_out("the IPTC data");
        }
        self.texts.retain(|text| {
            let is_held = file == FileFormat::Png || holds_comment(file, text);
            if !is_held {
                leave_out(&format!("the text {:?}", text.keyword));
            }
            is_held
        });
    }

    /// In a file without XMP, that is where the texts go that only PNG has keywords for, and IPTC's credit
    /// where IPTC has no place.
    fn move_credit_to_xmp(&mut self, file: FileFormat) {
        if self.xmp.is_some() {
            return;
        }
        let mut credit = Vec::new();
        self.texts.retain(|text| {
            let is_moved = xmp::CREDIT.iter().any(|(keyword, ..)| *keyword == text.keyword)
                && credit.iter().all(|(keyword, _)| *keyword != text.keyword);
            credit.extend(is_moved.then(|| (text.keyword.clone(), text.to_unicode())));
            !is_moved
        });
        if credit.is_empty() && matches!(file, FileFormat::Gif | FileFormat::WebP) {
            credit = self.iptc.credit();
        }
        self.xmp = (!credit.is_empty()).then(|| xmp::from_credit(&credit));
    }
}

fn holds_comment(file: FileFormat, text: &Text) -> bool {
    text.is_comment()
        && (file == FileFormat::Gif || (file == FileFormat::Jpeg && text.bytes.len() <= LARGEST_JPEG_COMMENT))
}

/// Whether a text holds a JPEG, PNG, GIF or WebP image in Base64, which may show the old pixels.
fn holds_encoded_image(text: &[u8]) -> bool {
    let starts: [&[u8]; 6] = [b"data:image/", b"/9j/4", b"/9j/2", b"iVBORw0KGgo", b"R0lGOD", b"UklGR"];
    let (head, is_long) = (text.trim_ascii_start(), text.len() > 64);
    // The shorter signatures could occur by chance within other encoded data.
    is_long
        && starts
            .iter()
            .any(|start| head.starts_with(start) || (start.len() > 8 && find(text, start).is_some()))
}

//! XMP. Everything is kept but what points to data that is gone, and what the new pixels make false.

use super::xml::{self, Property, RDF};
use super::{holds_encoded_image, regions};
use crate::files::notes::Notes;

pub(super) const TIFF: &str = "http://ns.adobe.com/tiff/1.0/";
const EXIF: &str = "http://ns.adobe.com/exif/1.0/";
const BASIC: &str = "http://ns.adobe.com/xap/1.0/";
const RIGHTS: &str = "http://ns.adobe.com/xap/1.0/rights/";
const NOTE: &str = "http://ns.adobe.com/xmp/note/";
const PHOTOSHOP: &str = "http://ns.adobe.com/photoshop/1.0/";
const CAMERA_RAW: &str = "http://ns.adobe.com/camera-raw-settings/1.0/";
const DUBLIN_CORE: &str = "http://purl.org/dc/elements/1.1/";
const IPTC_EXTENSION: &str = "http://iptc.org/std/Iptc4xmpExt/2008-02-29/";
const GOOGLE: &str = "http://ns.google.com/photos/1.0/";
/// These describe gain maps, depth maps and other images that come after the pixels.
const APPENDED_IMAGES: &[&str] = &[
    "http://ns.adobe.com/hdr-gain-map/",
    "http://ns.apple.com/HDRGainMap/",
    "http://ns.google.com/photos/1.0/container/",
    "http://ns.google.com/photos/1.0/depthmap/",
    "http://ns.google.com/photos/1.0/image/",
    "http://ns.google.com/photos/1.0/audio/",
    "http://ns.google.com/photos/dd/",
];
const LARGEST: usize = 16 << 20;
/// A photo of a crowd has a few hundred faces.
const MOST_REGIONS: usize = 2000;
/// A property that is longer is no credit or caption.
const BULKY: usize = 4096;

/// PNG's keywords, with the Dublin Core property and the kind of array for each.
pub(super) const CREDIT: [(&str, &str, &str); 4] = [
    ("Title", "title", "Alt"),
    ("Author", "creator", "Seq"),
    ("Description", "description", "Alt"),
    ("Copyright", "rights", "Alt"),
];

/// A packet without its padding, its previews, and the links to what its file holds beside the pixels.
pub(super) fn parse(bytes: &[u8], notes: &mut Notes) -> Option<String> {
    let text = String::from_utf8_lossy(&bytes[..bytes.len().min(LARGEST)]);
    let text =
        text.get(text.find('<').unwrap_or(0)..text.rfind('>').map_or(0, |end| end + 1)).unwrap_or_default();
    let packet = match text.rsplit_once("<?xpacket end") {
        Some((body, end)) => format!("{}\n<?xpacket end{end}", body.trim_end()),
        None => text.to_owned(),
    };
    let Some(region_count) = xml::parse(&packet).map(|document| regions::count(&document)) else {
        notes.pass_over("the XMP data, which is damaged or too large");
        return None;
    };
    let has_too_many_regions = region_count > MOST_REGIONS;
    if has_too_many_regions {
        notes.pass_over(format!("the regions in the XMP data, which are more than {MOST_REGIONS}"));
    }
    Some(xml::edited(&packet, &mut |property| {
        let Property { namespace, name, value, .. } = *property;
        let is_appended = APPENDED_IMAGES.iter().any(|start| namespace.starts_with(start));
        if is_appended && name == "Data" {
            notes.lose_part("the depth map, second image or sound in the XMP data");
        }
        let is_gone = is_appended
            || (has_too_many_regions && regions::is_of_regions(property))
            || property.is(BASIC, "Thumbnails")
            || property.is(BASIC, "PageInfo")
            || property.is(NOTE, "HasExtendedXMP")
            || (namespace.starts_with(GOOGLE)
                && (name.starts_with("MotionPhoto") || name.starts_with("MicroVideo")))
            || holds_encoded_image(value.as_bytes());
        is_gone.then(|| property.removed())?
    }))
}

pub(super) fn orientation(packet: &str) -> Option<u32> {
    let document = xml::parse(packet)?;
    let found = xml::properties(&document).find(|property| property.is(TIFF, "Orientation"))?;
    found.value.trim().parse().ok()
}

pub(super) fn as_srgb(packet: &str) -> String {
    xml::edited(packet, &mut |property| match (property.namespace, property.name) {
        (EXIF, "ColorSpace") => property.set(1),
        (PHOTOSHOP, "ICCProfile" | "ColorMode") | (TIFF, "WhitePoint" | "PrimaryChromaticities") => {
            property.removed()
        }
        _ => None,
    })
}

pub(super) fn with_resolution(packet: &str, per_inch: [f64; 2]) -> String {
    let [across, down] = per_inch.map(|value| format!("{}/1000", (value * 1000.0).round()));
    xml::edited(packet, &mut |property| match (property.namespace, property.name) {
        (TIFF, "XResolution") => property.set(&across),
        (TIFF, "YResolution") => property.set(&down),
        (TIFF, "ResolutionUnit") => property.set(2),
        _ => None,
    })
}

/// The packet for a result of `size`. `scale` is across and down, if the whole source was scaled.
pub(super) fn updated(
    packet: &str,
    size: (usize, usize),
    scale: Option<[f64; 2]>,
    notes: &mut Notes,
) -> String {
    let is_unmoved = scale == Some([1.0; 2]);
    xml::edited(packet, &mut |property| {
        let mut left_out = |what: &str| {
            notes.leave_out(format!("{what} in the XMP data, which no longer fit"));
            property.removed()
        };
        let is_panorama = property.namespace.strip_prefix(GOOGLE) == Some("panorama/");
        match (property.namespace, property.name) {
            (TIFF, "ImageWidth") | (EXIF, "PixelXDimension") => property.set(size.0),
            (TIFF, "ImageLength" | "ImageHeight") | (EXIF, "PixelYDimension") => property.set(size.1),
            (TIFF, "BitsPerSample" | "Compression" | "PhotometricInterpretation" | "SamplesPerPixel")
            | (TIFF, "PlanarConfiguration" | "YCbCrSubSampling" | "NativeDigest")
            | (EXIF, "NativeDigest")
            | (PHOTOSHOP, "LegacyIPTCDigest")
            | (DUBLIN_CORE, "format") => property.removed(),
            (EXIF, "SubjectArea" | "SubjectLocation") if !is_unmoved => property.removed(),
            (regions::MWG, "Regions") | (regions::MICROSOFT, "RegionInfo") if scale.is_none() => {
                left_out("the marked regions")
            }
            (regions::DIMENSIONS, name @ ("w" | "h")) if regions::is_applied_size(property) => {
                property.set(if name == "w" { size.0 } else { size.1 })
            }
            (IPTC_EXTENSION, "ImageRegion")
                if scale.is_none() || (!is_unmoved && property.source().contains("pixel")) =>
            {
                left_out("the marked regions")
            }
            (CAMERA_RAW, name) if scale.is_none() && name.contains("Crop") => left_out("the crop settings"),
            (_, _) if is_panorama && scale.is_none() => left_out("the panorama settings"),
            (_, name) if is_panorama && name.ends_with("Pixels") => {
                let axis = usize::from(name.contains("Height") || name.contains("Top"));
                property.set((property.number()? * scale?[axis]).round())
            }
            _ => None,
        }
    })
}

/// A packet without what makes it long, but for rights and Dublin Core.
pub(super) fn credit_only(packet: &str) -> String {
    xml::edited(packet, &mut |property| {
        let is_kept = [RDF, DUBLIN_CORE, RIGHTS].contains(&property.namespace);
        (!is_kept && (property.source().len() > BULKY || property.namespace == CAMERA_RAW))
            .then(|| property.removed())?
    })
}

/// A new packet of texts under the keywords of [`CREDIT`].
pub(super) fn from_credit(texts: &[(String, String)]) -> String {
    let mut packet = format!(
        "<?xpacket begin=\"\u{feff}\" id=\"W5M0MpCehiHzreSzNTczkc9d\"?><x:xmpmeta xmlns:x=\"adobe:ns:meta/\">\
         <rdf:RDF xmlns:rdf=\"{RDF}\"><rdf:Description rdf:about=\"\" xmlns:dc=\"{DUBLIN_CORE}\">"
    );
    for (keyword, name, array) in CREDIT {
        if let Some((_, text)) = texts.iter().find(|(given, _)| given == keyword) {
            let (language, text) =
                (if array == "Alt" { " xml:lang=\"x-default\"" } else { "" }, xml::escaped(text));
            packet += &format!(
                "<dc:{name}><rdf:{array}><rdf:li{language}>{text}</rdf:li></rdf:{array}></dc:{name}>"
            );
        }
    }
    packet + "</rdf:Description></rdf:RDF></x:xmpmeta><?xpacket end=\"w\"?>"
}

//! The regions that XMP marks, by the Metadata Working Group's schema and by Microsoft's.
//!
//! Files give them as shares of the stored image's sides. A picture has them as shares of the upright one's.

use super::xml::{self, Edit, Property};
use super::xmp::TIFF;

pub(super) const MWG: &str = "http://www.metadataworkinggroup.com/schemas/regions/";
pub(super) const MICROSOFT: &str = "http://ns.microsoft.com/photo/1.2/";
pub(super) const DIMENSIONS: &str = "http://ns.adobe.com/xap/1.0/sType/Dimensions#";
const MICROSOFT_REGION: &str = "http://ns.microsoft.com/photo/1.2/t/Region#";
const AREA: &str = "http://ns.adobe.com/xmp/sType/Area#";

/// A centre and a size.
type Region = [f64; 4];

fn area_fields<'a>(area: &Property<'a>) -> [Option<Property<'a>>; 4] {
    ["x", "y", "w", "h"].map(|name| xml::field(area.node, AREA, name))
}

fn region_of(property: &Property) -> Option<Region> {
    if property.is(MWG, "Area") {
        let [x, y, width, height] = area_fields(property).map(|field| field?.number());
        // A point has no size.
        return Some([x?, y?, width.unwrap_or(0.0), height.unwrap_or(0.0)]);
    }
    let numbers = property.is(MICROSOFT_REGION, "Rectangle").then(|| property.value.split(','))?;
    let numbers: Vec<f64> = numbers.map(|number| number.trim().parse().ok()).collect::<Option<_>>()?;
    let [left, top, width, height] = numbers.try_into().ok()?;
    Some([left + width / 2.0, top + height / 2.0, width, height])
}

/// Whether a property belongs to either schema.
pub(super) fn is_of_regions(property: &Property) -> bool {
    property.namespace == MWG || property.namespace.starts_with(MICROSOFT)
}

pub(super) fn count(document: &roxmltree::Document) -> usize {
    let marks = |property: &Property| property.is(MWG, "Area") || property.is(MICROSOFT_REGION, "Rectangle");
    xml::properties(document).filter(marks).count()
}

fn turned([x, y, width, height]: Region, orientation: u32) -> Region {
    let x = if matches!(orientation, 2 | 3 | 7 | 8) { 1.0 - x } else { x };
    let y = if matches!(orientation, 3 | 4 | 6 | 7) { 1.0 - y } else { y };
    if orientation >= 5 { [y, x, height, width] } else { [x, y, width, height] }
}

pub(super) fn is_applied_size(property: &Property) -> bool {
    property.node.ancestors().any(|node| node.has_tag_name((MWG, "AppliedToDimensions")))
}

/// The packet for pixels that were stored in `orientation`, and are now upright at `size`.
pub(super) fn upright(packet: String, orientation: u32, (width, height): (usize, usize)) -> String {
    let Some(document) = xml::parse(&packet) else { return packet };
    // Some programs mark regions on the upright image, which shows in the size that they state.
    let is_already_upright = xml::properties(&document).any(|property| {
        let side = |name| xml::field(property.node, DIMENSIONS, name)?.number();
        property.is(MWG, "AppliedToDimensions")
            && orientation >= 5
            && width != height
            && side("w").zip(side("h")).is_some_and(|(across, down)| (across > down) == (width > height))
    });
    let mut edits: Vec<Edit> = Vec::new();
    for property in xml::properties(&document) {
        if property.is(TIFF, "Orientation") {
            edits.extend(property.set(1).or_else(|| property.removed()));
        }
        let Some(region) = region_of(&property).filter(|_| orientation != 1 && !is_already_upright) else {
            continue;
        };
        let region @ [x, y, across, down] = turned(region, orientation);
        if property.is(MWG, "Area") {
            let fields = area_fields(&property).into_iter().zip(region);
            edits.extend(fields.filter_map(|(field, value)| field?.set(format!("{value:.6}"))));
        } else {
            let (left, top) = (x - across / 2.0, y - down / 2.0);
            edits.extend(property.set(format!("{left:.6}, {top:.6}, {across:.6}, {down:.6}")));
        }
    }
    xml::apply(&packet, edits)
}

/// The left, top, width and height of each face, within an image of `size`.
pub(super) fn faces(packet: &str, size: (usize, usize)) -> Vec<[usize; 4]> {
    let Some(document) = xml::parse(packet) else { return Vec::new() };
    let span = |centre: f64, length: f64, side: usize| {
        let [start, end] =
            [-0.5, 0.5].map(|half| (((centre + half * length) * side as f64).round() as usize).min(side));
        (end > start).then(|| (start, end - start))
    };
    let of_schema = |namespace: &str| -> Vec<_> {
        let face = |property: Property| {
            let [x, y, across, down] = region_of(&property)?;
            let kind = property.node.parent().and_then(|region| xml::field(region, MWG, "Type"));
            let ((left, width), (top, height)) = (span(x, across, size.0)?, span(y, down, size.1)?);
            kind.is_none_or(|kind| kind.value.trim() == "Face").then_some([left, top, width, height])
        };
        xml::properties(&document)
            .filter(|property| property.namespace == namespace)
            .filter_map(face)
            .collect()
    };
    // Programs that write both schemas mark each face in both.
    Some(of_schema(MWG)).filter(|faces| !faces.is_empty()).unwrap_or_else(|| of_schema(MICROSOFT_REGION))
}

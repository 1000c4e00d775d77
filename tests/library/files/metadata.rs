//! XMP, texts and maker notes, in files that the tests put together.

use seamlight::files::{Embedded, Geometry};

use super::*;

fn packet(attributes: &str, elements: &str) -> String {
    format!(
        "<x:xmpmeta xmlns:x='adobe:ns:meta/'><rdf:RDF xmlns:rdf='http://www.w3.org/1999/02/22-rdf-syntax-ns#'>\
         <rdf:Description rdf:about='' xmlns:t='http://ns.adobe.com/tiff/1.0/' xmlns:xmp='http://ns.adobe.com/xap/1.0/' \
         xmlns:r='http://www.metadataworkinggroup.com/schemas/regions/' xmlns:a='http://ns.adobe.com/xmp/sType/Area#' \
         xmlns:p='http://ns.google.com/photos/1.0/panorama/' xmlns:dc='http://purl.org/dc/elements/1.1/' \
         {attributes}>{elements}</rdf:Description></rdf:RDF></x:xmpmeta>"
    )
}

fn png_with(image: &Image, chunks: &[(&[u8; 4], &[u8])]) -> Picture {
    decoded(&with_chunks(&encoded(image, FileFormat::Png, WriteOptions::new()).0, chunks)).unwrap()
}

fn with_xmp(image: &Image, packet: &str) -> Picture {
    keep_as_seed("exif_xmp", packet.as_bytes());
    png_with(image, &[(b"iTXt", format!("XML:com.adobe.xmp\0\0\0\0\0{packet}").as_bytes())])
}

const REGIONS: &str = "<r:Regions rdf:parseType='Resource'><r:RegionList><rdf:Bag>\
    <rdf:li><rdf:Description r:Type='Face'><r:Area a:x='0.25' a:y='0.2' a:w='0.1' a:h='0.2'/></rdf:Description></rdf:li>\
    <rdf:li rdf:parseType='Resource'><r:Type>Focus</r:Type><r:Area a:x='0.5' a:y='0.5' a:w='0.1' a:h='0.1'/></rdf:li>\
    </rdf:Bag></r:RegionList></r:Regions>";

#[test]
fn a_marked_face_follows_its_pixels_through_every_orientation() {
    let stored =
        draw(80, 40, Format::GRAY8, |x, y, _| f64::from((16..24).contains(&x) && (4..12).contains(&y)));
    for orientation in 1..=8 {
        let picture =
            with_xmp(&stored, &packet("", &format!("<t:Orientation>{orientation}</t:Orientation>{REGIONS}")));
        let again = decoded(&written(&halved(&picture), FileFormat::Tiff).bytes).unwrap();
        for (picture, side) in [(&picture, 8), (&again, 4)] {
            let first = picture.frames()[0].as_bytes().iter().position(|&value| value == 255).unwrap();
            assert_eq!(
                picture.faces(),
                [[first % picture.width(), first / picture.width(), side, side]],
                "{orientation}"
            );
        }
    }
}

#[test]
fn xmp_loses_what_the_new_pixels_make_false() {
    let elements =
        format!("{REGIONS}<xmp:Thumbnails>old pixels</xmp:Thumbnails><dc:source>R &amp; D</dc:source>");
    let source = packet("t:ImageWidth='80' p:FullPanoWidthPixels='160'", &elements);
    let picture = with_xmp(&noise(80, 40, Format::RGB8, 1), &source);
    let scaled = written(&halved(&picture), FileFormat::Jpeg);
    for kept in ["t:ImageWidth='40'", "p:FullPanoWidthPixels='80'", "r:Regions", "R &amp; D"] {
        assert!(contains(&scaled.bytes, kept), "{kept}");
    }
    assert!(!contains(&scaled.bytes, "old pixels") && scaled.warnings.is_empty());
    let mut erased = picture.clone();
    erased.set_geometry(Geometry::Rearranged);
    for result in [erased, picture.blank_like(40, 40).unwrap()] {
        let Encoded { bytes, warnings, .. } = written(&result, FileFormat::Jpeg);
        assert!(
            !contains(&bytes, "r:Regions") && !contains(&bytes, "FullPano") && contains(&bytes, "R &amp; D")
        );
        assert!(
            warnings.concat().contains("regions")
                && warnings.concat().contains("panorama")
                && result.faces().is_empty()
        );
    }
}

#[test]
fn xmp_that_is_damaged_or_too_long_is_named() {
    let image = noise(8, 8, Format::RGB8, 2);
    for damaged in [packet("", "<dc:title>"), packet("", &("<a b='/>'>".repeat(9000) + &"</a>".repeat(9000)))]
    {
        assert!(with_xmp(&image, &damaged).warnings().concat().contains("XMP"));
    }
    let long = packet(
        "",
        &format!("<dc:rights>Mine</dc:rights><xmp:History>{}</xmp:History>", "step ".repeat(20_000)),
    );
    let Encoded { bytes, warnings, .. } = written(&with_xmp(&image, &long), FileFormat::Jpeg);
    assert!(contains(&bytes, "<dc:rights>Mine") && warnings.concat().contains("XMP"));
}

#[test]
fn texts_are_kept_moved_or_named() {
    let picture = png_with(
        &noise(8, 8, Format::RGB8, 3),
        &[
            (b"tEXt", b"Author\0Ren\xe9e <&>"),
            (b"tEXt", b"Comment\0A remark"),
            (b"iTXt", "Source\0\0\0de\0Quelle\0Größe".as_bytes()),
            (b"tEXt", b"exif:Orientation\x006"),
            (b"prVw", b"old pixels"),
        ],
    );
    assert_eq!(picture.warnings(), ["left out: the prVw chunk"]);
    let png = written(&halved(&picture), FileFormat::Png).bytes;
    assert!(contains(&png, b"Author\0Ren\xe9e <&>") && contains(&png, "Source\0\0\0de\0Quelle\0Größe"));
    assert!(!contains(&png, "Orientation") && !contains(&png, "old pixels"));
    for format in [FileFormat::Jpeg, FileFormat::Gif] {
        let Encoded { bytes, warnings, .. } = written(&picture, format);
        assert!(warnings.concat().contains("\"Source\""), "{warnings:?}");
        let back = written(&decoded(&bytes).unwrap(), FileFormat::Png).bytes;
        assert!(contains(&back, "Comment\0A remark") && contains(&back, "Renée &lt;&amp;&gt;"), "{format:?}");
    }
}

/// An EXIF block with stray bytes, and at offset 100 a maker note whose one value is at `value_offset`.
fn exif_with_maker_note(value_offset: u32) -> Vec<u8> {
    let entry = |tag: u16, kind: u16, count: u32, value: u32| {
        [
            &[1, 0][..],
            &tag.to_le_bytes(),
            &kind.to_le_bytes(),
            &count.to_le_bytes(),
            &value.to_le_bytes(),
            &[0; 4],
        ]
        .concat()
    };
    let mut block = [
        b"II*\0\x08\0\0\0".to_vec(),
        entry(0x8769, 4, 1, 26),
        entry(0x927c, 7, 26, 100),
        b"stray pixels".to_vec(),
    ]
    .concat();
    block.resize(100, 0);
    [block, entry(6, 2, 8, value_offset), b"a lens\0\0".to_vec()].concat()
}

#[test]
fn a_maker_note_keeps_its_offset_or_is_left_out_with_a_warning() {
    let jpeg = encoded(&noise(8, 8, Format::RGB8, 4), FileFormat::Jpeg, WriteOptions::new()).0;
    let read = |offset| {
        decoded(&with_segment(&jpeg, 0xe1, &[b"Exif\0\0", &exif_with_maker_note(offset)[..]].concat()))
            .unwrap()
    };
    let mut picture = read(118);
    for format in [FileFormat::Jpeg, FileFormat::Tiff, FileFormat::Png, FileFormat::Tiff, FileFormat::WebP] {
        let bytes = written(&picture, format).bytes;
        let block = bytes.windows(4).position(|start| start == b"II*\0").unwrap();
        assert!(bytes[block + 118..].starts_with(b"a lens") && !contains(&bytes, "stray"), "{format:?}");
        picture = decoded(&bytes).unwrap();
    }
    picture.set_geometry(Geometry::Rearranged);
    let erased = written(&picture, FileFormat::Jpeg);
    assert!(!contains(&erased.bytes, "a lens") && erased.warnings.concat().contains("maker note"));
    assert!(read(44).warnings().concat().contains("maker note"));
    assert!(!contains(&written(&read(44), FileFormat::Jpeg).bytes, "a lens"));
}

#[test]
fn another_decoders_pixels_are_not_turned_again() {
    let image = noise(8, 4, Format::new(Layout::Rgb, Sample::U16), 5);
    let exif = b"\0\0\0\x06Exif\0\0MM\0*\0\0\0\x08\0\x01\x01\x12\0\x03\0\0\0\x01\0\x06\0\0\0\0\0\0".to_vec();
    let embedded = Embedded::new()
        .exif(exif)
        .xmp(packet("t:Orientation='6'", "").into())
        .code_points([9, 16])
        .lossy(true);
    let picture = Picture::from_decoded(&mut Context::new(), image.clone(), embedded).unwrap();
    assert!(picture.is_lossy() && picture.curves().is_some() && picture.warnings().is_empty());
    let png = written(&picture, FileFormat::Png).bytes;
    assert!(contains(&png, "eXIf") && contains(&png, "cICP\x09\x10\0\x01"));
    assert_eq!(decoded(&png).unwrap().frames()[0].as_bytes(), image.as_bytes());
}

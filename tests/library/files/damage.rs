//! A picture without losses accounts for every byte of its file.

use super::*;

/// Whether a result could replace this file.
fn seems_whole(bytes: &[u8]) -> bool {
    let picture = Picture::decode(&mut Context::new(), bytes, &ReadOptions::new().native(true));
    picture.is_ok_and(|picture| picture.losses().is_empty())
}

#[test]
fn appended_data_is_a_loss_in_every_format_and_padding_is_none() {
    let video = [&b"\0\0\0\x18ftypmp42"[..], &[7; 40]].concat();
    for &format in FileFormat::ALL {
        let bytes = written(&input("card.png"), format).bytes;
        assert!(seems_whole(&bytes) && seems_whole(&[&bytes[..], &[0; 100]].concat()), "{format:?}");
        for (appended, word) in [(&video[..], "video"), (b"PK", "after the image")] {
            let picture = decoded(&[&bytes[..], &[0; 9], appended].concat()).unwrap();
            assert!(picture.losses().concat().contains(word), "{format:?}: {:?}", picture.losses());
        }
    }
}

#[test]
fn what_follows_a_jpeg_without_an_end_marker_is_a_loss() {
    let open = input_bytes("no-end-marker.jpg");
    for appended in [&input_bytes("cmyk.jpg")[..], b"x", b"\xff\xe5\0\x04ab\xff\xd9", b"text\xff\xd9"] {
        let picture = decoded(&[&open[..], appended].concat()).unwrap();
        assert!(!picture.losses().is_empty() && picture.frames() == decoded(&open).unwrap().frames());
    }
}

#[test]
fn a_tiff_that_is_cut_anywhere_never_seems_whole() {
    let with_metadata = written(&input("adobe-rgb-by-exif.jpg"), FileFormat::Tiff).bytes;
    let inputs = ["two-pages.tif", "half-float.tif", "planar-tiled.tif", "zstd.tif"].map(input_bytes);
    for bytes in inputs.iter().chain([&with_metadata]) {
        // Bytes of zero at the end may be padding.
        let end = bytes.iter().rposition(|&byte| byte != 0).unwrap();
        for len in (8..end).step_by(61).chain(end - 40..=end) {
            assert!(!seems_whole(&bytes[..len]), "{len} of {}", bytes.len());
        }
    }
}

#[test]
fn a_tiff_page_that_has_lost_its_link_is_a_loss() {
    let mut bytes = input_bytes("two-pages.tif");
    let first = u32::from_le_bytes(*bytes[4..].first_chunk().unwrap()) as usize;
    let link = first + 2 + 12 * usize::from(bytes[first]);
    for wrong in [0, 3, u32::MAX] {
        bytes[link..link + 4].copy_from_slice(&wrong.to_le_bytes());
        assert!(!decoded(&bytes).unwrap().losses().is_empty(), "{wrong}");
    }
}

#[test]
fn parts_that_are_unknown_or_incomplete_are_losses() {
    let (jpeg, png) = (written(&input("card.png"), FileFormat::Jpeg).bytes, input_bytes("card.png"));
    let mut gif = written(&input("card.png"), FileFormat::Gif).bytes;
    gif.splice(gif.len() - 1.., *b"\x21\xff\x0bSOMEAPPL1.0\x01a\0\x3b");
    for bytes in [
        with_segment(&jpeg, 0xe9, b"private"),
        with_segment(&jpeg, 0xe2, b"ICC_PROFILE\0\x01\x02half"),
        with_segment(&jpeg, 0xe1, b"Exif\0\0II*\0\x08\0\0\0\x01\0\x3b\x01\x02\0\x63\0\0\0\x1a\0\0\0"),
        with_chunks(&png, &[(b"prVt", b"private")]),
        gif,
    ] {
        let picture = decoded(&bytes).unwrap();
        assert_eq!((picture.losses().len(), picture.warnings().len()), (1, 1), "{:?}", picture.warnings());
    }
}

#[test]
fn a_flipped_bit_in_compressed_rows_never_passes_for_other_pixels() {
    let mut rng = fastrand::Rng::with_seed(3);
    for format in [FileFormat::Png, FileFormat::Tiff] {
        let bytes = written(&input("card.png"), format).bytes;
        for _ in 0..150 {
            let mut damaged = bytes.clone();
            damaged[rng.usize(400..bytes.len() - 4)] ^= 1 << rng.u8(..8);
            assert!(
                !seems_whole(&damaged) || decoded(&damaged).unwrap().frames() == input("card.png").frames()
            );
        }
    }
}

#[test]
fn a_png_that_lacks_its_end_or_has_a_damaged_profile_is_not_whole() {
    let png = input_bytes("card.png");
    for bytes in
        [&png[..png.len() - 12], &png[..png.len() - 1], &with_chunks(&png, &[(b"iCCP", b"name\0\0junk")])]
    {
        assert_eq!(decoded(bytes).unwrap().losses().len(), 1);
    }
}

#[test]
fn a_strip_that_is_too_short_does_not_take_the_directory_for_pixels() {
    let file = tiff(&[(256, 10), (257, 10), (258, 8)], &[], &[7; 60]);
    assert_eq!(decoded(&file).unwrap_err().kind(), ErrorKind::BadData);
}

#[test]
fn wasteful_files_are_refused_or_cut_down() {
    assert_eq!(decoded(&input_bytes("thin-tiles.tif")).unwrap_err().kind(), ErrorKind::TooLarge);
    let crowd = input("many-regions.png");
    assert!(crowd.faces().is_empty() && crowd.losses().concat().contains("regions"));
    let with_attributes = |count: usize, name: &str| {
        let attributes: String = (0..count).map(|at| format!(" {name}{at}='a:{at}'")).collect();
        let packet = format!("XML:com.adobe.xmp\0\0\0\0\0<a><b{attributes}/></a>");
        seems_whole(&with_chunks(&input_bytes("card.png"), &[(b"iTXt", packet.as_bytes())]))
    };
    assert!(with_attributes(2000, "n") && with_attributes(200, "xmlns:n"));
    assert!(!with_attributes(100_000, "n") && !with_attributes(100_000, "xmlns:n"));
}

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

//! The files of `tests/inputs`, each with its right result. The program's tests have the masks and HEIF.

use seamlight::files::{Header, unread_format};

use super::*;

/// The mean difference from the card, in levels of 8 bits.
fn distance_from_card(picture: &Picture) -> f64 {
    let (card, frame) = (input("card.png"), &picture.frames()[0]);
    assert_eq!((picture.width(), picture.height()), (card.width(), card.height()));
    let (scale, wanted) = (255.0 / full_scale(frame.format().sample), samples(&card.frames()[0]));
    let values = samples(frame);
    let pixels = values.chunks(frame.format().channels());
    assert!(pixels.clone().all(|pixel| pixel.get(3).is_none_or(|&alpha| alpha * scale == 255.0)));
    let colors = pixels.flat_map(|pixel| &pixel[..3]);
    colors.zip(&wanted).map(|(value, wanted)| (value * scale - wanted).abs()).sum::<f64>()
        / wanted.len() as f64
}

fn stripped(name: &str) -> Vec<Vec<f64>> {
    let png = written_with(&input(name), FileFormat::Png, WriteOptions::new().strip(true)).bytes;
    let frame = decoded(&png).unwrap().frames()[0].clone();
    let scale = 255.0 / full_scale(frame.format().sample);
    squares(&frame)
        .into_iter()
        .map(|square| square.into_iter().map(|value| value * scale).collect())
        .collect()
}

#[test]
fn each_way_to_store_the_card_gives_the_card() {
    for (name, tolerance) in [
        ("scan-per-component.jpg", 5.0),
        ("sampling-1x1-2x2-2x2.jpg", 5.0),
        ("no-end-marker.jpg", 5.0),
        ("tiled-lsb2msb.tif", 0.0),
        ("planar-tiled.tif", 0.0),
        ("zstd.tif", 0.0),
        ("12-bit.tif", 0.1),
        ("zero-alpha-16-bit.bmp", 8.0),
        ("card.jxl", 3.0),
        ("arithmetic.jpg", 5.0),
        ("old-jpeg.tif", 5.0),
        ("rgb-tag-ycbcr-jpeg.tif", 5.0),
        ("rgb-tag-rgb-jpeg.tif", 5.0),
        ("jpeg-tall-last-strip.tif", 5.0),
        ("ycbcr-lzw.tif", 5.0),
        ("short-byte-count.tif", 0.0),
        ("xmp-orientation-6.jpg", 5.0),
        ("text-exif-orientation-6.png", 0.0),
        ("text-app1-orientation-6.png", 0.0),
    ] {
        let picture = input(name);
        assert!(distance_from_card(&picture) <= tolerance, "{name}: {}", distance_from_card(&picture));
        assert_eq!(picture.warnings(), [""; 0], "{name}");
        for format in [FileFormat::Png, FileFormat::Jpeg, FileFormat::Tiff, FileFormat::WebP] {
            let again = decoded(&written(&picture, format).bytes).unwrap();
            assert!(distance_from_card(&again) <= tolerance + 3.0, "{name} as {format:?}");
        }
    }
}

#[test]
fn lab_becomes_the_card_with_a_loss() {
    let picture = input("lab.tif");
    assert!(distance_from_card(&picture) < 1.5 && picture.losses() == ["the Lab colours"]);
}

#[test]
fn each_kind_of_fax_gives_the_page() {
    for name in ["group3-2d.tif", "group3-no-first-eol.tif", "ccitt-rle.tif"] {
        assert!(
            input(name).frames() == input("page.png").frames() && input(name).warnings().is_empty(),
            "{name}"
        );
    }
}

#[test]
fn a_jpeg_that_is_cut_anywhere_is_an_error_even_with_an_end_marker() {
    assert!(
        decoded(&input_bytes("cut-in-half.jpg")).unwrap_err().to_string().contains("before its last pixel")
    );
    for name in ["scan-per-component.jpg", "sampling-1x1-2x2-2x2.jpg"] {
        let bytes = input_bytes(name);
        for len in (4..bytes.len() - 3).step_by(7) {
            for end in [&[][..], &[0xff, 0xd9]] {
                let kind = decoded(&[&bytes[..len], end].concat()).err().map(|error| error.kind());
                assert_eq!(kind, Some(ErrorKind::BadData), "{name} cut at {len}");
            }
        }
    }
}

#[test]
fn formats_that_are_not_read_are_named() {
    for (name, word) in [("card.avif", "AVIF"), ("card.heic", "HEIC"), ("camera-raw.tif", "DNG")] {
        let error = decoded(&input_bytes(name)).unwrap_err();
        assert!(error.kind() == ErrorKind::Unsupported && error.to_string().contains(word), "{error}");
    }
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("photo.NEF");
    std::fs::write(&path, input_bytes("zstd.tif")).unwrap();
    assert!(Header::read(&path).unwrap_err().to_string().contains("camera raw"));
    assert_eq!(unread_format(Path::new("x"), b"\0\0\0\x18ftypcrx \0\0\0\x01"), Some("camera raw"));
    assert_eq!(unread_format(Path::new("x.txt"), b"Dear reader"), None);
    assert_eq!(unread_format(Path::new("x.heic"), &input_bytes("card.png")), None);
    let error = input("card.jxl").encode(&mut Context::new(), FileFormat::JpegXl, &WriteOptions::new());
    assert_eq!(error.unwrap_err().kind(), ErrorKind::Unsupported);
}

#[test]
fn what_a_picture_lacks_of_its_file_is_a_loss_with_a_warning() {
    for (name, word) in
        [("two-pages.tif", "page"), ("gain-map.jpg", "gain map"), ("motion-photo.jpg", "video")]
    {
        let picture = input(name);
        assert!(matches!(picture.losses(), [loss] if loss.contains(word)), "{:?}", picture.losses());
        assert!(picture.warnings().concat().contains(word), "{name}");
        let result = written(&halved(&picture), FileFormat::Jpeg).bytes;
        assert!(
            ["Container:Item", "hdrgm:Version", "MotionPhoto="].iter().all(|link| !contains(&result, link))
        );
    }
    let losses = |name: &str, format| written(&input(name), format).losses.join(", ");
    assert_eq!(losses("animated.webp", FileFormat::Tiff), "3 of 4 frames");
    assert_eq!(losses("12-bit.tif", FileFormat::WebP), "the 16-bit depth");
    assert_eq!(losses("cmyk.tif", FileFormat::Png), "the CMYK inks");
    assert_eq!(losses("rgb-infrared.tif", FileFormat::Png), "1 extra channel");
    assert_eq!(losses("card.png", FileFormat::Jpeg), "");
}

#[test]
fn hdr_is_kept_in_png_and_tone_mapped_elsewhere() {
    let picture = input("pq.png");
    let kept = decoded(&written(&halved(&picture), FileFormat::Png).bytes).unwrap();
    assert!(
        largest_difference(&squares(&kept.frames()[0]).concat(), &squares(&picture.frames()[0]).concat())
            <= 1.0
    );
    let jpeg = written(&picture, FileFormat::Jpeg);
    assert!(jpeg.warnings.concat().contains("tone-mapped"));
    for shown in [squares(&decoded(&jpeg.bytes).unwrap().frames()[0]), stripped("pq.png")] {
        let greys: Vec<_> = shown.iter().map(|square| square[1]).collect();
        assert!(
            greys[0] < 1.0 && (greys[1] - 100.0).abs() < 3.0 && greys[2] >= 200.0 && greys[3] > 253.0,
            "{greys:?}"
        );
    }
    let source = input_bytes("light-level.png");
    let result = written(&halved(&input("light-level.png")), FileFormat::Png).bytes;
    for (name, len) in [(b"cICP", 4), (b"mDCV", 24), (b"cLLI", 8)] {
        let at = source.windows(4).position(|window| window == name).unwrap();
        assert!(contains(&result, &source[at..at + 4 + len]));
    }
}

#[test]
fn each_way_to_state_a_colour_space_is_followed() {
    for (name, wanted) in [
        ("cicp-and-iccp.png", [0.0, 163.0, 55.0]),
        ("adobe-rgb-by-exif.jpg", [0.0, 161.0, 60.0]),
        ("profile-v5.bmp", [0.0, 161.0, 60.0]),
    ] {
        let near =
            |squares: &[Vec<f64>]| squares.iter().any(|square| largest_difference(square, &wanted) <= 3.0);
        assert!(near(&stripped(name)), "{name}: {:?}", stripped(name));
        for format in [FileFormat::Png, FileFormat::Tiff, FileFormat::WebP] {
            let carried = decoded(&written(&input(name), format).bytes).unwrap();
            let shown = decoded(&written(&carried, FileFormat::Bmp).bytes).unwrap();
            assert!(near(&squares(&shown.frames()[0])), "{name} through {format:?}");
        }
    }
}

#[test]
fn jpeg_chroma_is_averaged() {
    let jpeg =
        written_with(&input("red-blue-columns.png"), FileFormat::Jpeg, WriteOptions::new().quality(80));
    let values = samples(&decoded(&jpeg.bytes).unwrap().frames()[0]);
    let mean = [0, 1, 2].map(|at| values[at..].iter().step_by(3).sum::<f64>() * 3.0 / values.len() as f64);
    assert!(largest_difference(&mean, &[127.0, 0.0, 127.0]) < 12.0, "{mean:?}");
}

#[test]
fn credit_survives_every_format_that_has_a_place_for_it() {
    for name in ["xmp-rights.jpg", "iptc-rights.jpg"] {
        for &format in FileFormat::ALL {
            let first = written(&halved(&input(name)), format);
            let back = written(&decoded(&first.bytes).unwrap(), FileFormat::Jpeg).bytes;
            let is_kept = contains(&back, "Example Studio") && contains(&back, "Example licence");
            assert_eq!(is_kept, format != FileFormat::Bmp, "{name} as {format:?}");
            assert!(is_kept || first.warnings.concat().contains("left out"));
        }
        let bare = written_with(&input(name), FileFormat::Jpeg, WriteOptions::new().strip(true));
        assert!(!contains(&bare.bytes, "Example"));
    }
    assert!(contains(&written(&input("iptc-rights.jpg"), FileFormat::Jpeg).bytes, "8BIM\x04\x04"));
}

#[test]
fn a_maker_note_stays_without_its_preview() {
    let source = input_bytes("maker-note-preview.jpg");
    let preview_end = &source[206 + 799..206 + 899];
    for format in [FileFormat::Jpeg, FileFormat::Png, FileFormat::Tiff, FileFormat::WebP] {
        let result = written(&input("maker-note-preview.jpg"), format).bytes;
        assert!(contains(&result, "Nikon\0") && !contains(&result, preview_end), "{format:?}");
    }
}

#[test]
fn animations_keep_their_timing() {
    let webp = written(&halved(&input("animated.webp")), FileFormat::WebP);
    assert_eq!(decoded(&webp.bytes).unwrap().delays(), [40.0, 80.0, 120.0, 500.0]);
    assert!(webp.warnings.is_empty() && contains(&webp.bytes, "ANIM\x06\0\0\0\0\0\0\0\x03\0"));
    let gif = decoded(&written(&input("30-frames-a-second.png"), FileFormat::Gif).bytes).unwrap();
    assert!(gif.delays().len() == 30 && gif.delays().iter().all(|delay| [30.0, 40.0].contains(delay)));
    assert_eq!(gif.delays().iter().sum::<f64>(), 1000.0);
}

//! Inks, extra channels and numbers of other kinds, and colour spaces that PNG states by code points.

use super::*;

/// The distinct samples of a TIFF that was written here, as they are stored.
fn stored_values(tiff: &[u8]) -> Vec<f64> {
    let number = |at: usize, size: usize| {
        tiff[at..at + size].iter().rev().fold(0, |sum, &byte| sum << 8 | usize::from(byte))
    };
    let tag =
        |tag: usize| (10..).step_by(12).find(|&at| number(at, 2) == tag).map(|at| number(at + 8, 4)).unwrap();
    let mut bytes = Vec::new();
    std::io::Read::read_to_end(&mut flate2::read::ZlibDecoder::new(&tiff[tag(273)..]), &mut bytes).unwrap();
    let mut left = 0i16;
    let value = |sample: &[u8]| match (tag(339), sample) {
        (1, &[a, b, c, d]) => f64::from(u32::from_le_bytes([a, b, c, d])),
        (2, &[a, b, c, d]) => f64::from(i32::from_le_bytes([a, b, c, d])),
        (3, &[a, b]) => half::f16::from_le_bytes([a, b]).to_f64(),
        (2, &[a, b]) => {
            left = left.wrapping_add(i16::from_le_bytes([a, b]));
            left.into()
        }
        other => panic!("{other:?}"),
    };
    let mut values: Vec<_> = bytes.chunks(tag(258) / 8).take(tag(256)).map(value).collect();
    values.dedup();
    values
}

#[test]
fn flat_values_of_every_kind_of_number_survive_halving() {
    for (name, values) in [
        ("signed-16.tif", &[-32000.0, -400.0, -1.0, 0.0, 7.0, 1500.0, 32000.0][..]),
        ("unsigned-32.tif", &[0.0, 7.0, 1000.0, 70000.0, 16e6, 3e9]),
        ("signed-32.tif", &[-2e9, -70000.0, -1.0, 0.0, 7.0, 2e9]),
        ("half-float.tif", &[-2.0, 0.0, 0.125, 0.5, 1.0, 300.0]),
    ] {
        let (picture, result) = (input(name), written(&halved(&input(name)), FileFormat::Tiff));
        assert_eq!(stored_values(&result.bytes), values, "{name}");
        assert!(picture.warnings().is_empty() && result.warnings.is_empty(), "{name}");
    }
}

#[test]
fn flat_integers_that_no_float_holds_survive_too() {
    let mut tiff = input_bytes("unsigned-32.tif");
    let samples = tiff[176..].as_chunks_mut().0;
    samples
        .iter_mut()
        .filter(|sample| **sample == 70000u32.to_le_bytes())
        .for_each(|sample| *sample = 4_123_456_789u32.to_le_bytes());
    assert!(
        stored_values(&written(&halved(&decoded_natively(&tiff)), FileFormat::Tiff).bytes)
            .contains(&4_123_456_789.0)
    );
    tiff[176..180].copy_from_slice(&123_456_789u32.to_le_bytes());
    assert_eq!(decoded_natively(&tiff).losses(), ["the 32-bit depth"]);
}

#[test]
fn inks_and_extra_channels_survive_halving() {
    for (name, format, tolerance) in [
        ("cmyk.tif", FileFormat::Tiff, 0.0),
        ("cmyk.tif", FileFormat::Jpeg, 2.0),
        ("cmyk.jpg", FileFormat::Jpeg, 2.0),
        ("cmyk.jpg", FileFormat::Tiff, 0.0),
        ("rgb-infrared.tif", FileFormat::Tiff, 0.0),
    ] {
        let (source, result) = (input(name), written(&halved(&input(name)), format));
        let (before, after) = (&source.frames()[0], &decoded_natively(&result.bytes).frames()[0].clone());
        assert_eq!(
            (after.format(), after.format().channels(), after.format().has_alpha()),
            (before.format(), 4, false)
        );
        assert!(
            largest_difference(&squares(before).concat(), &squares(after).concat()) <= tolerance,
            "{name}"
        );
        assert_eq!(result.warnings, [""; 0]);
    }
    let inks = |name: &str| squares(&input(name).frames()[0]).concat();
    assert!(largest_difference(&inks("cmyk.tif"), &inks("cmyk.jpg")) <= 2.0);
}

#[test]
fn frames_are_grey_or_rgb_unless_asked_otherwise() {
    for name in
        ["cmyk.tif", "cmyk.jpg", "rgb-infrared.tif", "signed-16.tif", "unsigned-32.tif", "signed-32.tif"]
    {
        let ordinary = decoded(&input_bytes(name)).unwrap();
        let format = ordinary.frames()[0].format();
        assert!(
            matches!(format.layout, Layout::Gray | Layout::Rgb) && format.transfer == Transfer::Srgb,
            "{name}"
        );
        assert!(format.sample != Sample::F32 && !ordinary.losses().is_empty(), "{name}");
        assert_eq!(input(name).to_ordinary(&mut Context::new()).unwrap().frames(), ordinary.frames());
        assert_eq!(
            decoded(&written(&input(name), FileFormat::Png).bytes).unwrap().frames(),
            ordinary.frames()
        );
    }
}

#[test]
fn half_floats_and_plain_channels_make_pictures() {
    let bands = noise(5, 4, Format::new(Layout::plain(6).unwrap(), Sample::U16), 1);
    assert_eq!(decoded_natively(&encoded(&bands, FileFormat::Tiff, WriteOptions::new()).0).frames(), [bands]);
    let bytes = [half::f16::from_f32(2.5).to_ne_bytes(); 3].concat();
    let halves =
        Image::from_bytes(bytes, 1, 1, Format::new(Layout::Rgb, Sample::F16).with_transfer(Transfer::Linear));
    assert_eq!(samples(&round_trip(&halves.unwrap(), FileFormat::Tiff)), [2.5; 3]);
}

#[test]
fn a_stored_colour_shows_as_the_srgb_colour_that_was_asked_for() {
    for (name, color) in [
        ("card.png", [200, 90, 30]),
        ("profile-v5.bmp", [200, 90, 30]),
        ("cicp-and-iccp.png", [200, 90, 30]),
        ("pq.png", [150, 90, 30]),
        ("cmyk.tif", [200, 90, 30]),
        ("rgb-infrared.tif", [200, 90, 30]),
        ("signed-32.tif", [90; 3]),
        ("half-float.tif", [90; 3]),
    ] {
        let mut picture = input(name).blank_like(2, 2).unwrap();
        let (values, format) = (picture.stored_color(color).unwrap(), picture.frames()[0].format());
        let flat = draw(2, 2, format.with_transfer(Transfer::Linear), |_, _, channel| values[channel].into());
        let frame = picture.frames_mut().next().unwrap().with_transfer(Transfer::Linear);
        seamlight::convert(&mut Context::new(), flat.view(), frame).unwrap();
        let shown =
            decoded(&written(&picture.to_rgb(&mut Context::new()).unwrap(), FileFormat::Bmp).bytes).unwrap();
        let shown = samples(&shown.frames()[0]);
        assert!(largest_difference(&shown[..3], &color.map(f64::from)) <= 2.0, "{name}: {shown:?}");
    }
}

#[test]
fn code_points_apply_to_grey_and_to_narrow_range() {
    let tagged = |image: &Image, chunks: &[(&[u8; 4], &[u8])]| {
        decoded(&with_chunks(&encoded(image, FileFormat::Png, WriteOptions::new()).0, chunks)).unwrap()
    };
    let video = draw(3, 1, Format::GRAY8, |x, _, _| [16.0, 126.0, 235.0][x] / 255.0);
    let picture = tagged(&video, &[(b"cICP", &[1, 13, 0, 0]), (b"gAMA", &100_000u32.to_be_bytes())]);
    assert_eq!(
        (picture.frames()[0].as_bytes(), picture.frames()[0].format()),
        (&[0, 128, 255][..], Format::GRAY8)
    );
    assert_eq!(decoded(&written(&picture, FileFormat::Png).bytes).unwrap().frames(), picture.frames());
    assert_eq!(tagged(&video, &[(b"cICP", &[1, 8, 0, 1])]).frames()[0].format().transfer, Transfer::Linear);
    let unknown = tagged(&video, &[(b"cICP", &[2, 2, 0, 1]), (b"gAMA", &100_000u32.to_be_bytes())]);
    assert_eq!(unknown.frames()[0].format().transfer, Transfer::Linear);

    // Black beside the peak is half its light: 5000 nits in PQ, and 0.5 of scene light in HLG.
    let lines = draw(2, 2, Format::new(Layout::Gray, Sample::U16), |x, _, _| x as f64);
    for (transfer, signal) in [(16, 0.926_55), (18, 0.871_64)] {
        let half = halved(&tagged(&lines, &[(b"cICP", &[9, transfer, 0, 1])]));
        assert!((samples(&half.frames()[0])[0] / 65535.0 - signal).abs() < 2e-4, "{transfer}");
    }
    let hlg_white = tagged(&draw(1, 1, Format::RGB8, |_, _, _| 0.75), &[(b"cICP", &[9, 18, 0, 1])]);
    let shown = decoded(&written(&hlg_white, FileFormat::Bmp).bytes).unwrap();
    assert!(shown.frames()[0].as_bytes().iter().all(|value| (215..235).contains(value)));
}

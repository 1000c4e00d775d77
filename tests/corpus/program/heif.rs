//! HEIC from `heif-enc` and AVIF from `avifenc`, read through the system's libheif.

use seamlight::{Format, Image, Layout, Sample};

use crate::common::*;
use crate::desk::Desk;

/// The encoder still rounds on its way through YCbCr.
const LOSSLESS_HEIC: &str = "heif-enc -L -p chroma=444 --matrix_coefficients=0";

/// Smooth ramps, which differ in each channel and along each side.
fn ramps(format: Format) -> Image {
    draw(128, 64, format, |x, y, channel| {
        let (x, y) = (x as f64 / 127.0, y as f64 / 63.0);
        0.1 + 0.8 * [x, y, (x + y) / 2.0, 1.0 - x / 2.0][channel]
    })
}

/// The largest difference, in 8-bit levels.
fn distance(first: &Image, second: &Image) -> f64 {
    let shape = |image: &Image| (image.width(), image.height(), image.format().layout);
    assert_eq!(shape(first), shape(second));
    let levels = |image: &Image| {
        let scale = 255.0 / full_scale(image.format().sample);
        samples(image).into_iter().map(move |value| value * scale)
    };
    levels(first).zip(levels(second)).map(|(first, second)| (first - second).abs()).fold(0.0, f64::max)
}

fn decoded(desk: &Desk, name: &str) -> Image {
    desk.run(&format!("resize {name} -o out.png --size 100%"));
    desk.image("out.png")
}

#[test]
fn depth_alpha_range_and_tiles_survive() {
    let desk = Desk::new();
    let deep = |layout| Format::new(layout, Sample::U16);
    for (format, encoder, tolerance) in [
        (Format::RGB8, LOSSLESS_HEIC, 1.0),
        (Format::RGBA8, LOSSLESS_HEIC, 1.0),
        (Format::RGB8, "heif-enc -q 90", 7.0),
        (deep(Layout::Rgb), &format!("{LOSSLESS_HEIC} -b 10"), 0.8),
        (deep(Layout::Rgba), &format!("{LOSSLESS_HEIC} -b 12"), 2.0 * 255.0 / 4095.0),
        (Format::RGB8, "avifenc -s 10 -l", 0.0),
        (Format::RGBA8, "avifenc -s 10 -l", 0.0),
        (Format::RGBA8, "avifenc -s 10 --min 0 --max 0 -p", 4.0),
        (Format::RGB8, "avifenc -s 10 -l -g 2x1", 0.0),
        (Format::RGB8, "avifenc -s 10 --min 0 --max 0 -y 420 -r limited --cicp 1/13/1", 5.0),
        (deep(Layout::Rgb), "avifenc -s 10 --min 0 --max 0 -d 10", 0.6),
        (deep(Layout::Rgba), "avifenc -s 10 --min 0 --max 0 -d 12", 0.2),
    ] {
        let name = if encoder.starts_with("avif") { "in.avif" } else { "in.heic" };
        desk.put("in.png", &ramps(format));
        desk.shell(&format!("{encoder} in.png -o {name}"));
        let result = decoded(&desk, name);
        let distance = distance(&result, &ramps(format));
        assert!(result.format() == format && distance <= tolerance, "{encoder}: {distance}, {result:?}");
    }
}

#[test]
fn monochrome_of_either_range_keeps_its_levels() {
    let desk = Desk::new();
    desk.put("in.png", &ramps(Format::GRAY8));
    let expected = draw(128, 64, Format::RGB8, |x, _, _| 0.1 + 0.8 * x as f64 / 127.0);
    for options in ["-y 400 -r full", "-y 400 -r limited", "-y 400 -r limited -d 10", "-y 420 -r limited"] {
        desk.shell(&format!("avifenc -s 10 --min 0 --max 0 {options} in.png in.avif"));
        let distance = distance(&decoded(&desk, "in.avif"), &expected);
        assert!(distance <= 2.0, "{options}: {distance}");
    }
}

#[test]
fn a_turn_is_applied_once_and_credit_stays() {
    let desk = Desk::new();
    desk.put("in.png", &ramps(Format::RGB8));
    for (transform, turn) in
        [("--irot 3", "-rotate 90"), ("--irot 2", "-rotate 180"), ("--irot 1 --imir 1", "-rotate 270 -flop")]
    {
        desk.shell(&format!(
            "avifenc -s 10 -l {transform} in.png in.avif; convert in.png {turn} PNG24:upright.png"
        ));
        // Cameras repeat the turn in EXIF, where it must be ignored.
        desk.shell("exiftool -q -overwrite_original -n -Orientation=6 -Artist=Studio -XMP-dc:Rights=Reserved in.avif");
        assert_eq!(distance(&decoded(&desk, "in.avif"), &desk.image("upright.png")), 0.0, "{transform}");
        assert_eq!(desk.shell_text("exiftool -s3 -Artist -Rights out.png | xargs"), "Studio Reserved");
    }
}

#[test]
fn a_profile_and_code_points_give_their_colours() {
    let desk = Desk::new();
    desk.copy_inputs(&["profile-v5.bmp"]);
    desk.shell("convert profile-v5.bmp adobe.icc");
    desk.put("in.png", &draw(64, 64, Format::RGB8, |_, _, channel| [60.0, 160.0, 70.0][channel] / 255.0));
    for (color, expected) in
        [("--icc adobe.icc", [0, 161, 60]), ("--cicp 12/13/0", [0, 163, 55]), ("--cicp 2/2/0", [60, 160, 70])]
    {
        desk.shell(&format!("avifenc -s 10 -l {color} in.png in.avif"));
        desk.run("resize in.avif -o out.png --size 100% --strip");
        let got = desk.image("out.png").as_bytes()[..3].to_vec();
        assert!(got.iter().zip(expected).all(|(got, wanted)| got.abs_diff(wanted) <= 3), "{color}: {got:?}");
    }
    // 58% on the PQ curve is reference white.
    desk.put("in.png", &draw(64, 64, Format::new(Layout::Rgb, Sample::U16), |_, _, _| 0.58));
    desk.shell("avifenc -s 10 -d 10 --min 0 --max 0 --cicp 9/16/9 in.png in.avif");
    desk.run("resize in.avif -o out.jpg --size 50%");
    assert!(desk.image("out.jpg").as_bytes()[0] >= 200);
}

#[test]
fn folders_pipes_masks_and_the_catalog_take_them() {
    let desk = Desk::new();
    desk.copy_inputs(&["card.png", "card.heic", "card.avif"]);
    desk.put("alpha.png", &ramps(Format::RGBA8));
    desk.shell("mkdir in; cp card.heic in/a.HEIC; cp card.avif in/b.avif; heif-enc alpha.png -o in/c.heic");
    desk.run("downscale in -o out --size 50%");
    assert_eq!(desk.shell_text("ls out | xargs"), "a.jpg b.jpg c.png");
    desk.shell("cat card.heic | $SEAMLIGHT resize - -o piped.png --size 100%");
    assert_eq!(desk.image("piped.png"), decoded(&desk, "card.heic"));
    desk.run("carve card.png -o out.png --size 90x --protect card.avif");
    assert_eq!(desk.json(0, "catalog duplicates in")[0].as_array().unwrap().len(), 2);
}

#[test]
fn limits_damage_and_further_images_are_named() {
    let desk = Desk::new();
    desk.put("in.png", &ramps(Format::RGB8));
    desk.shell("heif-enc in.png in.png -o two.heic; head -c 700 two.heic > cut.heic; avifenc -s 10 in.png in.png film.avif");
    assert!(
        desk.exits(1, "resize two.heic -o out.png --size 9x --max-pixels 8000").contains("claims 128x64")
    );
    assert!(desk.exits(1, "resize cut.heic -o out.png --size 9x").contains("this HEIC file cannot be read"));
    assert!(desk.run("resize film.avif -o out.png --size 9x").contains("animation"));
    let before = desk.bytes("two.heic");
    let message = desk.exits(1, "resize two.heic -o two.heic --format png --size 9x --force");
    assert!(message.contains("lose 1 further image") && desk.bytes("two.heic") == before, "{message}");
}

#[test]
fn colour_that_is_only_in_the_bitstream_is_followed() {
    let desk = Desk::new();
    desk.copy_inputs(&["p3-no-colr.heic", "pq-no-colr.avif"]);
    desk.put("in.png", &draw(128, 64, Format::RGB8, |_, _, channel| [60.0, 160.0, 70.0][channel] / 255.0));
    for (name, encoder) in [
        ("a.avif", "avifenc -s 10 --min 0 --max 0 --cicp 12/13/6 in.png"),
        ("deep.avif", "avifenc -s 10 --min 0 --max 0 -d 12 -y 422 --cicp 12/13/1 in.png"),
        ("grid.avif", "avifenc -s 10 -l -g 2x1 --cicp 12/13/0 in.png"),
        ("film.avif", "avifenc -s 10 --min 0 --max 0 --cicp 12/13/6 in.png in.png"),
        ("a.heic", "heif-enc -q 100 -p x265:colorprim=smpte432 -p x265:transfer=iec61966-2-1 in.png -o"),
    ] {
        desk.shell(&format!("{encoder} {name} && LC_ALL=C sed -i s/colrnclx/freenclx/g {name}"));
    }
    for name in ["p3-no-colr.heic", "a.avif", "deep.avif", "grid.avif", "film.avif", "a.heic"] {
        desk.run(&format!("resize {name} -o out.bmp --size 100%"));
        let is_green =
            |pixel: &[u8]| pixel.iter().zip([0, 163, 55]).all(|(got, wanted)| got.abs_diff(wanted) <= 6);
        assert!(desk.image("out.bmp").as_bytes().chunks(3).any(is_green), "{name}");
    }
    desk.run("resize pq-no-colr.avif -o out.bmp --size 4x1 --filter nearest");
    let greys: Vec<_> = desk.image("out.bmp").as_bytes().iter().step_by(3).copied().collect();
    assert!(matches!(greys[..], [0, 96..=104, 200..=255, 254..=255]), "{greys:?}");
}

#[test]
fn a_gain_map_and_a_video_are_named() {
    let desk = Desk::new();
    desk.copy_inputs(&["tmap-gain-map.avif", "card.heic"]);
    assert!(desk.run("downscale tmap-gain-map.avif -o out.jpg --size 50%").contains("the HDR gain map"));
    assert_eq!(desk.run("downscale card.heic -o out.jpg --size 50%"), "");
    std::fs::write(desk.path("card.heic"), [&desk.bytes("card.heic")[..], b"\0\0\0\x0cmpvdfilm"].concat())
        .unwrap();
    assert!(desk.run("downscale card.heic -o out.jpg --size 50%").contains("video"));
}

//! Masks as people make them, and what else steers content-aware work.

use seamlight::{Format, Image, Layout, Sample};

use crate::common::*;
use crate::desk::{Desk, expect};

fn desk_with_photo() -> Desk {
    let desk = Desk::new();
    desk.put("in.png", &noise(60, 40, Format::RGB8, 1));
    desk
}

/// The photo without columns 16 to 23.
fn erased(desk: &Desk) -> Image {
    let photo = desk.image("in.png");
    let kept = photo.as_bytes().chunks(3).enumerate().filter(|(at, _)| !(16..24).contains(&(at % 60)));
    Image::from_bytes(kept.flat_map(|(_, pixel)| pixel.to_vec()).collect(), 52, 40, Format::RGB8).unwrap()
}

#[test]
fn every_way_of_painting_marks_the_same_pixels() {
    let (desk, deep) = (desk_with_photo(), Format::new(Layout::Gray, Sample::U16));
    // The value of the background, and of the two halves of the stroke.
    for (name, format, [background, left, right]) in [
        ("white.png", Format::GRAY8, [0.0, 1.0, 1.0]),
        ("on-dark-grey.jpg", Format::GRAY8, [0.1, 1.0, 1.0]),
        ("on-light-grey.png", Format::GRAY8, [0.45, 1.0, 1.0]),
        ("label.png", Format::GRAY8, [0.0, 1.0, 1.0].map(|label| label / 255.0)),
        ("labels.png", Format::GRAY8, [0.0, 1.0, 20.0].map(|label| label / 255.0)),
        ("deep-labels.png", deep, [0.0, 1.0, 700.0].map(|label| label / 65535.0)),
        ("labels-on-a-half.png", deep, [32768.0, 32769.0, 32770.0].map(|label| label / 65535.0)),
        ("faint.jpg", Format::RGB8, [0.0, 0.4, 0.4]),
        ("faint-and-full.png", Format::GRAY8, [0.0, 0.4, 1.0]),
        ("layer.png", Format::RGBA8, [0.0, 1.0, 1.0]),
        ("faint-layer.png", Format::RGBA8, [0.0, 0.4, 0.4]),
        ("overlapping-strokes.png", Format::RGBA8, [0.0, 0.4, 0.87]),
    ] {
        let level = |x| if (16..24).contains(&x) { [left, right][x / 20] } else { background };
        // A layer's colour is black where it is painted.
        let value = |x, _, channel| if format.has_alpha() && channel < 3 { 1.0 - level(x) } else { level(x) };
        desk.put(name, &draw(60, 40, format, value));
        assert_eq!(desk.run(&format!("erase in.png -o out.png --remove {name}")), "");
        assert!(desk.image("out.png") == erased(&desk), "{name}");
    }
}

#[test]
fn a_soft_rim_and_jpeg_noise_mark_nothing() {
    let desk = desk_with_photo();
    let soft = |x: usize, _, _| (1.5 - (x as f64 - 19.5).abs() / 4.0).clamp(0.0, 1.0);
    desk.put("soft.png", &draw(60, 40, Format::GRAY8, |x, y, _| soft(x, y, 0).powf(1.0 + y as f64 / 400.0)));
    desk.run("erase in.png -o out.png --remove soft.png --direction width");
    assert!((50..=52).contains(&desk.size("out.png").0), "{:?}", desk.size("out.png"));

    let is_marked = |x: usize, y: usize| (13..22).contains(&x) && (5..30).contains(&y);
    desk.put_at_quality("rough.jpg", &draw(60, 40, Format::GRAY8, |x, y, _| f64::from(is_marked(x, y))), 30);
    desk.run("erase in.png -o out.png --remove rough.jpg");
    desk.run("erase in.png -o exact.png --remove 13,5,9,25");
    assert_eq!(desk.image("out.png"), desk.image("exact.png"));
}

#[test]
fn the_sample_masks_erase_alike() {
    let desk = Desk::new();
    desk.copy_inputs(&["object.png"]);
    let results = ["object-mask.png", "mask-0-1.png", "mask-40-percent.png"].map(|mask| {
        desk.copy_inputs(&[mask]);
        desk.run(&format!("erase object.png -o out.png --remove {mask}"));
        desk.image("out.png")
    });
    assert!(results.iter().all(|result| *result == results[0]) && results[0] != desk.image("object.png"));
}

#[test]
fn rectangles_are_masks_and_add_up() {
    let desk = desk_with_photo();
    for masks in [
        "--remove 16,0,8,40",
        "--remove 8x40+16+0",
        "--remove 16,0%,8,200%",
        "--remove 16,0,4,40 --remove 20,0,4,40",
        "--remove 16,0,20,40 --protect 24,0,50,40 --direction width",
    ] {
        desk.run(&format!("erase in.png -o out.png {masks}"));
        assert!(desk.image("out.png") == erased(&desk), "{masks}");
    }
    assert!(desk.exits(2, "erase in.png -o out.png --remove 16,0,8").contains("X,Y,W,H"));
    assert!(desk.exits(1, "erase in.png -o out.png --remove gone.png").contains("gone.png: No such file"));
    let lost = desk.run("carve in.png -o out.png --size 5x --protect 16,0,8,40");
    assert!(lost.contains("120 protected pixels could not be spared"), "{lost}");
}

#[test]
fn a_mask_that_marks_nothing_or_everything_gets_a_warning() {
    let desk = desk_with_photo();
    desk.put("black.png", &draw(60, 40, Format::GRAY8, |_, _, _| 0.0));
    desk.put("clear.png", &draw(60, 40, Format::RGBA8, |_, _, channel| f64::from(channel < 3)));
    desk.put("specks.jpg", &draw(60, 40, Format::GRAY8, |x, y, _| f64::from((x * y) % 7 == 0) / 100.0));
    desk.put(
        "red-on-white.png",
        &draw(60, 40, Format::RGB8, |x, _, channel| f64::from(channel == 0 || x > 9)),
    );
    for mask in ["black.png", "clear.png", "specks.jpg", "60,0,5,5"] {
        let report = desk.json(0, &format!("erase in.png -o out.png --remove {mask}"));
        assert!(report["files"][0]["warnings"][0].as_str().unwrap().contains("marks nothing"), "{mask}");
    }
    assert!(
        desk.run("carve in.png -o out.png --size 50x --protect red-on-white.png").contains("every pixel")
    );
}

#[test]
fn erase_goes_in_the_direction_that_it_is_given() {
    let desk = desk_with_photo();
    for (arguments, size) in [
        ("--direction width", (54, 40)),
        ("--direction height", (60, 30)),
        ("--direction height --keep-size", (60, 40)),
    ] {
        desk.run(&format!("erase in.png -o out.png --remove 20,10,6,10 {arguments}"));
        assert_eq!(desk.size("out.png"), size, "{arguments}");
    }
}

#[test]
fn a_subject_shows_in_the_importance_and_steers_seams() {
    let desk = Desk::new();
    // Seams like the calm left half, unless they are told that it matters.
    let mut rng = fastrand::Rng::with_seed(1);
    let value = |x, _, _| if x < 30 { 0.2 } else { 0.8 + 0.03 * rng.f64() };
    desk.put("in.png", &draw(60, 40, Format::GRAY8, value));
    let dark_pixels = |arguments: &str| {
        desk.run(&format!("carve in.png -o out.png --size 45x {arguments}"));
        desk.image("out.png").as_bytes().iter().filter(|&&level| level < 128).count()
    };
    assert_eq!((dark_pixels(""), dark_pixels("--subject 0,0,50%,100%,5")), (15 * 40, 30 * 40));
    let shown = |arguments: &str| {
        desk.run(&format!("show importance in.png -o out.png {arguments}"));
        [8, 52].map(|x| desk.image("out.png").as_bytes()[20 * 60 + x])
    };
    let [plain, on_dark, on_light] = ["", "--subject 2,10,12,20", "--subject 46,10,12,20"].map(shown);
    assert!(on_light[1] > plain[1].saturating_add(50), "{on_light:?} {plain:?}");
    assert!(on_dark[0] > plain[0].saturating_add(50) && on_dark[1] < plain[1], "{on_dark:?} {plain:?}");
    assert!(
        desk.run("retarget in.png -o out.png --size 1:1 --subject 70,0,5,5").contains("outside the 60x40")
    );
    assert!(desk.exits(2, "retarget in.png -o out.png --size 1:1 --subject 1,2,3,4,-1").contains("weight"));
}

#[test]
fn a_wrong_face_model_is_named_and_the_variable_troubles_no_other_work() {
    let desk = desk_with_photo();
    assert!(desk.exits(1, "show importance in.png -o out.png --face-model in.png").contains("in.png: "));
    let with_variable = |code, arguments: &str| {
        let output = expect(code, desk.seamlight(arguments).env("SEAMLIGHT_FACE_MODEL", "gone.onnx"));
        String::from_utf8(output.stderr).unwrap()
    };
    for arguments in
        ["retarget --size 1:1", "resize --cover 9x9", "carve --size 1:1 --auto-protect", "show importance"]
    {
        let message = with_variable(1, &format!("{arguments} in.png -o out.png"));
        assert!(message.contains("SEAMLIGHT_FACE_MODEL: gone.onnx"), "{arguments}: {message}");
    }
    for arguments in ["resize --size 50%", "carve --size 50x", "retarget --size 1:1 --no-faces"] {
        with_variable(0, &format!("{arguments} in.png -o out.png"));
    }
}

//! Each command on one file.

use seamlight::carve::{CarveOptions, Energy, carve};
use seamlight::resample::{DownscaleOptions, downscale};
use seamlight::{Context, Format};

use crate::common::operations::patches;
use crate::common::*;
use crate::desk::Desk;

fn desk_with_photo() -> Desk {
    let desk = Desk::new();
    desk.put("in.png", &noise(60, 40, Format::RGB8, 1));
    desk
}

#[test]
fn each_command_gives_the_size_that_it_should() {
    let desk = desk_with_photo();
    desk.put("thin.png", &noise(2000, 4, Format::RGB8, 2));
    desk.put("art.png", &patches(10, 8, Format::RGBA8));
    for (arguments, size) in [
        ("downscale in.png --size 30x", (30, 20)),
        ("downscale thin.png --size 100x", (100, 1)),
        ("downscale in.png --fit 500x10", (15, 10)),
        ("downscale in.png --fit 500x500", (60, 40)),
        ("resize in.png --size 150% --filter mitchell --anti-ringing", (90, 60)),
        ("resize in.png --size 200% --source 1.5,2,10,5", (20, 10)),
        ("affine in.png --rotate -90", (40, 60)),
        ("affine in.png --shear 0.5 --flip vertical", (80, 40)),
        ("affine in.png --matrix -1,0,60,0,1,0", (60, 40)),
        ("carve in.png --size 45x --draft", (45, 40)),
        ("carve in.png --size 100% --amplify 0.2 --order interleaved", (60, 40)),
        ("retarget in.png --size x20 --method warp --amount 0.5", (60, 20)),
        ("step in.png --mode vertical-expand", (60, 41)),
        ("show energy in.png --energy sobel", (60, 40)),
        ("show importance in.png", (60, 40)),
        ("show seams in.png --size x30", (60, 40)),
        ("pixel-art art.png --scaler hq3x", (30, 24)),
        ("pixel-art art.png --scaler depixelize --size 25x", (25, 20)),
    ] {
        desk.run(&format!("{arguments} -o out.png"));
        assert_eq!(desk.size("out.png"), size, "{arguments}");
    }
    desk.run("pixel-art art.png --scaler depixelize -o out.svg");
    assert!(desk.bytes("out.svg").starts_with(b"<svg"));
}

#[test]
fn options_reach_the_library() {
    let (desk, src) = (desk_with_photo(), noise(60, 40, Format::RGB8, 1));
    desk.run("downscale in.png -o out.png --size 25x17 --sharpness -1.5 --level-contrast");
    let settings = options(|o: &mut DownscaleOptions| (o.sharpness, o.level_contrast) = (-1.5, true));
    assert_eq!(
        desk.image("out.png"),
        into_new(&src, (25, 17), |src, dst| downscale(&mut Context::new(), src, dst, &settings))
    );
    desk.run("carve in.png -o out.png --size 50x35 --energy hog --step-limit 2 --rigidity 3 --static-energy");
    let settings = options(|o: &mut CarveOptions| {
        (o.energy, o.step_limit, o.rigidity, o.static_energy) = (Energy::Hog, 2, 3.0, true)
    });
    assert_eq!(
        desk.image("out.png"),
        into_new(&src, (50, 35), |src, dst| carve(&mut Context::new(), src, dst, &settings))
    );
}

#[test]
fn bad_usage_exits_with_2_and_a_failed_file_with_1() {
    let desk = desk_with_photo();
    desk.put("small.png", &noise(59, 40, Format::GRAY8, 3));
    desk.shell(": > empty.png; echo text > text.png; head -c 300 in.png > cut.png");
    for (code, arguments, words) in [
        (2, "downscale in.png -o o.png", "--size"),
        (2, "downscale in.png -o o.png --size 0x5", "expected 1 to"),
        (2, "downscale in.png -o o.png --size 50% --sharpness nan", "-8 to 8"),
        (2, "downscale in.png -o o.xyz --size 50%", "names no format"),
        (2, "carve in.png -o o.png --size 50% --energy best", "gradient-l1"),
        (2, "erase in.png -o o.png", "--remove"),
        (2, "pixel-art in.png -o o.svg --scaler hq2x", "depixelize"),
        (1, "downscale in.png -o o.png --size 200%", "use resize"),
        (1, "downscale missing.png -o o.png --size 50%", "missing.png: No such file"),
        (1, "downscale empty.png -o o.png --size 50%", "empty.png: the file is empty"),
        (1, "downscale text.png -o o.png --size 50%", "text.png: not a PNG"),
        (1, "downscale cut.png -o o.png --size 50%", "cut.png: damaged or truncated PNG"),
        (1, "downscale in.png -o o.png --size 50% --max-pixels 100", "limit is 100"),
        (1, "carve in.png -o o.png --size 50% --protect small.png", "59x40 but the image is 60x40"),
        (1, "pixel-art in.png -o o.png --scaler depixelize", "use resize"),
    ] {
        let message = desk.exits(code, arguments);
        assert!(message.contains(words) && !desk.path("o.png").exists(), "{arguments}: {message}");
    }
}

#[test]
fn a_mask_marks_its_bright_or_else_its_opaque_pixels() {
    let desk = desk_with_photo();
    let is_marked = |x: usize| (16..24).contains(&x);
    desk.put(
        "bright.jpg",
        &draw(60, 40, Format::RGB8, |x, _, channel| if is_marked(x) && channel == 2 { 1.0 } else { 0.1 }),
    );
    desk.put(
        "opaque.png",
        &draw(60, 40, Format::RGBA8, |x, _, channel| f64::from(is_marked(x) == (channel == 3))),
    );
    for mask in ["bright.jpg", "opaque.png"] {
        desk.run(&format!("erase in.png -o out.png --remove {mask}"));
        let kept: Vec<u8> = desk
            .image("in.png")
            .as_bytes()
            .chunks(3)
            .enumerate()
            .filter(|(at, _)| !is_marked(at % 60))
            .flat_map(|(_, pixel)| pixel.to_vec())
            .collect();
        assert!(desk.image("out.png").as_bytes() == kept, "{mask}");
    }
    desk.run("erase in.png -o out.png --remove opaque.png --keep-size");
    assert_eq!(desk.size("out.png"), (60, 40));
    assert!(
        desk.run("carve in.png -o out.png --size 5x --protect opaque.png")
            .contains("120 protected pixels could not be spared")
    );
}

#[test]
fn step_writes_the_mask_and_the_seam() {
    let desk = desk_with_photo();
    desk.put(
        "mask.png",
        &draw(60, 40, Format::RGB8, |x, _, channel| {
            f64::from([(7, 0), (30, 1)].contains(&(x, channel))) / 255.0
        }),
    );
    desk.run("step in.png -o out.png --mode horizontal-shrink --mask mask.png --mask-out next.png --seam-out seam.png");
    assert_eq!(desk.image("seam.png"), draw(60, 40, Format::GRAY8, |x, _, _| f64::from(x == 7)));
    assert_eq!(
        desk.image("next.png"),
        draw(59, 40, Format::RGB8, |x, _, channel| f64::from((x, channel) == (29, 1)))
    );
}

#[test]
fn a_saved_seam_order_carves_as_a_search_does() {
    let desk = desk_with_photo();
    desk.run("seam-order in.png -o in.seams --size 40x");
    desk.run("carve in.png -o saved.png --size 47x --seam-order in.seams");
    desk.run("carve in.png -o searched.png --size 47x");
    assert_eq!(desk.image("saved.png"), desk.image("searched.png"));
    assert!(
        desk.exits(1, "carve in.png -o o.png --size 47x --seam-order in.png")
            .contains("in.png: not a seam order")
    );
}

#[test]
fn retarget_reports_its_mix() {
    let desk = desk_with_photo();
    assert!(desk.run("retarget in.png -o out.png --size 30x --method crop").contains("cropped 100%"));
    assert_eq!(
        desk.json(0, "retarget in.png -o out.png --size 30x --method crop")["files"][0]["mix"]["crop"]["width"],
        30.0
    );
}

#[test]
fn a_dash_is_standard_input_and_output() {
    let desk = desk_with_photo();
    desk.run("downscale in.png -o out.png --size 50%");
    assert_eq!(desk.shell("cat in.png | $SEAMLIGHT downscale - -o - --size 50%"), desk.bytes("out.png"));
    assert!(
        desk.shell("$SEAMLIGHT downscale in.png -o - --size 50% --format jpeg").starts_with(&[0xff, 0xd8])
    );
}

#[test]
fn the_manual_and_completions_name_the_options_and_the_demo_runs() {
    let desk = Desk::new();
    assert!(
        desk.shell_text("$SEAMLIGHT man").contains("level\\-contrast")
            && desk.shell_text("$SEAMLIGHT completions bash").contains("--keep-size")
    );
    desk.run("demo --figures");
    // The stored values of the star average to one grey, and its light to a pale red.
    let (sheet, size) =
        (desk.image("seamlight-demo/before-after.png"), desk.size("seamlight-demo/c3c-gamma.png"));
    let color = |x: usize| sheet.as_bytes()[3 * (410 * sheet.width() + x)..][..3].to_vec();
    assert!(color(488) == [128; 3] && color(722)[0] > 180 && color(722)[1] < 132 && size.0 > 600);
    assert_eq!(
        (desk.size("seamlight-demo/carved.png"), desk.size("seamlight-demo/downscaled.png")),
        ((600, 540), (320, 180))
    );
}

#[test]
fn the_default_filter_enlarges_an_edge_without_a_dark_halo() {
    let desk = Desk::new();
    desk.put("in.png", &draw(16, 4, Format::GRAY8, |x, _, _| if x < 8 { 70.0 } else { 250.0 } / 255.0));
    for command in ["resize --size 400%", "affine --scale 4 --fill #464646"] {
        desk.run(&format!("{command} in.png -o out.png"));
        assert!(desk.image("out.png").as_bytes().iter().all(|&level| level >= 68), "{command}");
    }
}

#[test]
fn webp_is_lossy_if_its_source_is_or_a_quality_is_given() {
    let desk = desk_with_photo();
    desk.run("resize in.png -o in.jpg --size 100%");
    for (arguments, is_lossy) in
        [("in.png", false), ("in.png --quality 50", true), ("in.jpg", true), ("in.jpg --lossless", false)]
    {
        desk.run(&format!("resize {arguments} -o out.webp --size 100%"));
        assert_eq!(desk.bytes("out.webp").windows(4).any(|name| name == b"VP8 "), is_lossy, "{arguments}");
    }
}

//! Sizes as people state them, and several from one input.

use seamlight::{Format, Image, Layout, Sample};

use crate::common::*;
use crate::desk::Desk;

fn pixel(image: &Image, x: usize, y: usize) -> &[u8] {
    let bytes = image.format().pixel_bytes();
    &image.as_bytes()[(y * image.width() + x) * bytes..][..bytes]
}

/// A red disc near the right edge of a grey ramp.
fn desk_with_disc() -> Desk {
    let desk = Desk::new();
    let is_disc = |x: usize, y: usize| x.abs_diff(95).pow(2) + y.abs_diff(20).pow(2) < 100;
    let value = |x, y, channel| if is_disc(x, y) { f64::from(channel == 0) } else { 0.4 + x as f64 / 600.0 };
    desk.put("in.png", &draw(120, 40, Format::RGB8, value));
    desk
}

fn red_pixels(image: &Image) -> usize {
    image.as_bytes().chunks(3).filter(|pixel| pixel[0] > 200 && pixel[1] < 100).count()
}

#[test]
fn shapes_and_boxes_give_their_sizes_in_every_command() {
    let desk = desk_with_disc();
    for (arguments, size) in [
        ("downscale --size 16:9", (71, 40)),
        ("resize --size 4:1", (120, 30)),
        ("carve --size 2:1", (80, 40)),
        ("retarget --size 1:1", (40, 40)),
        ("affine --size 1:1", (40, 40)),
        ("retarget --fit 50x50", (50, 40)),
        ("downscale --fit 50x50", (50, 17)),
        ("downscale --cover 20x30", (20, 30)),
        ("resize --cover 90x90", (90, 90)),
        ("retarget --cover 1:2", (20, 40)),
        ("resize --cover 1x300", (1, 300)),
        ("downscale --pad 200x200", (200, 200)),
        ("resize --pad 1:1", (120, 120)),
        ("resize --pad 1x1", (1, 1)),
        ("retarget --pad 30x30", (30, 30)),
        ("resize --pad 2:1 --source 0,0,10,10", (20, 10)),
    ] {
        desk.run(&format!("{arguments} in.png -o out.png"));
        assert_eq!(desk.size("out.png"), size, "{arguments}");
    }
    assert!(desk.exits(1, "downscale in.png -o out.png --cover 90x90").contains("use resize"));
    assert!(desk.shell_text("$SEAMLIGHT retarget --help").contains("Take this box's shape"));
}

#[test]
fn cover_crops_around_what_matters_without_blurring() {
    let desk = desk_with_disc();
    let (source, report) = (desk.image("in.png"), desk.json(0, "resize in.png -o out.png --cover 1:1"));
    let left = report["files"][0]["crop"]["x"].as_u64().unwrap() as usize;
    let result = desk.image("out.png");
    assert_eq!(red_pixels(&result), red_pixels(&source));
    assert!(
        (0..40 * 40).all(|at| pixel(&result, at % 40, at / 40) == pixel(&source, left + at % 40, at / 40))
    );

    desk.put("map.png", &draw(12, 2, Format::GRAY8, |x, _, _| f64::from(x < 3)));
    for guide in ["--subject 5,5,20,30,10", "--protect 0,0,10%,100%", "--importance map.png"] {
        desk.run(&format!("downscale in.png -o out.png --cover 20x20 {guide}"));
        assert_eq!(red_pixels(&desk.image("out.png")), 0, "{guide}");
    }
    assert!(desk.exits(2, "downscale in.png -o out.png --size 50% --subject 5,5,20,30").contains("--cover"));
}

#[test]
fn pad_centres_the_picture_on_the_background() {
    let desk = desk_with_disc();
    desk.run("downscale in.png -o half.png --size 50%");
    desk.run("downscale in.png -o out.png --pad 60x60 --background #123");
    let (half, padded) = (desk.image("half.png"), desk.image("out.png"));
    for (x, y) in (0..60 * 60).map(|at| (at % 60, at / 60)) {
        let expected = if (20..40).contains(&y) { pixel(&half, x, y - 20) } else { &[0x11, 0x22, 0x33] };
        assert_eq!(pixel(&padded, x, y), expected, "{x},{y}");
    }
    // Only resize enlarges a small picture to its box.
    for (command, corner) in [("downscale", [255; 3]), ("resize", [102; 3])] {
        desk.run(&format!("{command} in.png -o out.png --pad 240x80"));
        assert_eq!(pixel(&desk.image("out.png"), 0, 0), corner, "{command}");
    }
}

#[test]
fn the_background_looks_the_same_in_any_kind_of_picture() {
    let desk = Desk::new();
    desk.put("grey.png", &draw(8, 4, Format::GRAY8, |_, _, _| 0.2));
    desk.put("alpha.png", &draw(8, 4, Format::RGBA8, |_, _, _| 0.2));
    desk.put("deep.png", &draw(8, 4, Format::new(Layout::Rgb, Sample::U16), |_, _, _| 0.2));
    desk.copy_inputs(&["cicp-and-iccp.png", "cmyk.tif", "adobe-rgb-by-exif.jpg"]);
    for command in ["resize --pad 1:2 --background", "affine --rotate 45 --fill"] {
        for name in
            ["grey.png", "alpha.png", "deep.png", "cicp-and-iccp.png", "cmyk.tif", "adobe-rgb-by-exif.jpg"]
        {
            desk.run(&format!("{command} #c86432 {name} -o out.bmp --strip"));
            let corner = pixel(&desk.image("out.bmp"), 0, 0).to_vec();
            let is_near =
                corner.iter().zip([200, 100, 50, 255]).all(|(&got, wanted)| got.abs_diff(wanted) <= 2);
            assert!(is_near && corner.len() >= 3, "{command} {name}: {corner:?}");
        }
    }
    desk.run("resize grey.png -o out.png --pad 1:1 --background red");
    assert_eq!(pixel(&desk.image("out.png"), 4, 4), [51; 3]);
    desk.run("resize alpha.png -o out.png --pad 1:1");
    assert_eq!([0, 4].map(|y| pixel(&desk.image("out.png"), 0, y)[3]), [0, 51]);
}

#[test]
fn several_sizes_equal_single_runs_and_need_one_reading() {
    let desk = desk_with_disc();
    desk.shell("cat in.png | $SEAMLIGHT downscale - -o 'w{width}.png' --size 60x,30x --cover 10x10");
    for (name, arguments) in
        [("w60.png", "--size 60x"), ("w30.png", "--size 30x"), ("w10.png", "--cover 10x10")]
    {
        desk.run(&format!("downscale in.png -o one.png {arguments}"));
        assert_eq!(desk.bytes(name), desk.bytes("one.png"), "{name}");
    }
    let report = desk.json(1, "downscale in.png -o out/ --size 200%,50% --size 1:1");
    assert_eq!([&report["done"], &report["failed"]], [2, 1]);
    assert_eq!(desk.shell_text("ls out | xargs"), "in-1-1.png in-50pc.png");
}

#[test]
fn a_pattern_keeps_the_shape_of_a_tree_and_never_reads_its_own_results() {
    let desk = Desk::new();
    ["in/a.png", "in/trip/{size}.bmp"]
        .iter()
        .for_each(|name| desk.put(name, &noise(40, 20, Format::RGB8, 1)));
    (0..2).for_each(|_| _ = desk.run("resize in -o in/{size}/{name}.jpg --size 10x --cover 8x8 --pad 8x8"));
    assert_eq!(
        desk.shell_text("find in -name '*.jpg' | LC_ALL=C sort | xargs"),
        "in/10x/a.jpg in/10x/trip/{size}.jpg in/cover-8x8/a.jpg in/cover-8x8/trip/{size}.jpg \
         in/pad-8x8/a.jpg in/pad-8x8/trip/{size}.jpg"
    );
}

#[test]
fn two_sizes_never_overwrite_each_other_or_an_input() {
    let desk = desk_with_disc();
    for (code, arguments, words) in [
        (2, "-o out.png --size 50%,25%", "several sizes need"),
        (2, "-o - --size 50% --fit 9x9", "several sizes need"),
        (2, "-o {name}.jpg --size 50%,25%", "several sizes need"),
        (2, "-o {name}-{size}.xyz --size 50%,25%", "names no format"),
        (2, "in.png -o {size}.png --size 50%", "need {name}"),
        (1, "-o {width}.png --cover 9x9 --pad 9x9", "two sizes lead to 9.png"),
    ] {
        let message = desk.exits(code, &format!("resize in.png {arguments}"));
        assert!(message.contains(words), "{arguments}: {message}");
    }
    let report = desk.json(0, "downscale in.png -o {width}.png --fit 500x,300x,60x");
    assert_eq!([&report["done"], &report["skipped"]], [2, 1]);
    assert!(desk.exits(1, "resize 60.png -o {width}.png --size 60x5").contains("--force"));
    assert_eq!(desk.json(0, "resize in.png -o {width}.png --size 60x5 --skip-existing")["skipped"], 1);
    assert_eq!(desk.size("60.png"), (60, 20));
}

#[test]
fn a_size_that_reads_as_a_factor_counts_pixels_and_gets_a_warning() {
    let desk = Desk::new();
    desk.put("a.png", &noise(40, 20, Format::RGB8, 1));
    assert!(desk.run("resize a.png -o b.png --size 2x").contains("write 200%"));
    assert_eq!(desk.size("b.png"), (2, 1));
    assert_eq!(
        desk.run("resize a.png -o b.png --size 16x") + &desk.run("resize a.png -o b.png --size 2x2"),
        ""
    );
}

#[test]
fn a_file_that_is_reduced_while_it_is_read_gives_the_bytes_of_one_that_is_piped() {
    let desk = Desk::new();
    let names = [
        "xmp-rights.jpg",
        "xmp-orientation-6.jpg",
        "cmyk.jpg",
        "light-level.png",
        "no-data.tif",
        "animated.webp",
    ];
    desk.copy_inputs(&names);
    for name in names {
        for command in [
            "downscale --size 37% --sharpness 2 --sharpen-luminance",
            "downscale --fit 30x30 --level-contrast",
            "resize --size 40%x90% --filter mitchell --stored-values",
        ] {
            let from_file = desk.shell(&format!("$SEAMLIGHT {command} {name} -o - --threads 2"));
            assert!(
                from_file == desk.shell(&format!("$SEAMLIGHT {command} - -o - < {name}")),
                "{command} {name}"
            );
        }
    }
}

#[test]
fn independent_alpha_leaves_the_holes_in_measurements_out_of_the_sums() {
    let desk = Desk::new();
    desk.copy_inputs(&["no-data.tif"]);
    let reduced =
        |flags: &str| desk.shell(&format!("$SEAMLIGHT downscale no-data.tif -o - --size 37% {flags}"));
    assert!(reduced("--alpha independent") == reduced(""));
}

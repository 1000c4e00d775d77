//! Textures, planes and light past white: edges, alpha as data, and alpha coverage.

use seamlight::{Format, Image};

use crate::common::*;
use crate::desk::Desk;

fn desk() -> Desk {
    let desk = Desk::new();
    desk.copy_inputs(&[
        "sun.tif",
        "tile.png",
        "card.png",
        "alpha-as-data.png",
        "needles.png",
        "left-sited-chroma.png",
    ]);
    desk
}

#[test]
fn a_wrapped_tile_is_the_middle_of_its_resized_tiling() {
    let desk = desk();
    let tile = samples(&desk.image("tile.png"));
    desk.put(
        "tiling.png",
        &draw(192, 192, Format::RGB8, |x, y, at| tile[(y % 64 * 64 + x % 64) * 3 + at] / 255.0),
    );
    for (command, side) in
        [("resize --size 25%", 16), ("resize --size 200%", 128), ("downscale --size 25% --sharpness 2", 16)]
    {
        desk.run(&format!("{command} tiling.png -o all.png --force"));
        desk.run(&format!("{command} tile.png -o one.png --force --edges wrap"));
        let all = samples(&desk.image("all.png"));
        let middle = draw(side, side, Format::RGB8, |x, y, at| {
            all[((side + y) * 3 * side + side + x) * 3 + at] / 255.0
        });
        assert!(desk.image("one.png").as_bytes() == middle.as_bytes(), "{command}");
    }
    for wrong in ["mirror", "wrap,", "wrap,clamp,zero"] {
        assert!(
            desk.exits(2, &format!("resize tile.png -o x.png --size 9x --edges {wrong}")).contains("reflect")
        );
    }
}

/// The first is reduced while it is read, and the second is not.
#[test]
fn edges_are_the_same_in_a_streamed_file() {
    let desk = desk();
    for edges in ["wrap,reflect", "zero,clamp", "clamp,zero"] {
        desk.run(&format!("resize tile.png -o streamed.png --size 9x --force --edges {edges}"));
        desk.run(&format!(
            "resize tile.png -o whole.png --size 9x --force --edges {edges} --source 0,0,64,64"
        ));
        assert!(desk.image("streamed.png") == desk.image("whole.png"), "{edges}");
    }
}

#[test]
fn independent_alpha_keeps_the_colour_under_it() {
    let desk = desk();
    let alphas = samples(&desk.image("alpha-as-data.png"));
    desk.put("alpha.png", &draw(100, 70, Format::GRAY8, |x, y, _| alphas[(y * 100 + x) * 4 + 3] / 255.0));
    for (command, filter) in [("downscale", "area"), ("resize", "auto")] {
        desk.run(&format!("{command} alpha-as-data.png -o both.png --size 50% --force --alpha independent"));
        desk.run(&format!("{command} card.png -o colours.png --size 50% --force"));
        desk.run(&format!(
            "resize alpha.png -o alone.png --size 50% --force --stored-values --filter {filter}"
        ));
        let [colours, alone] = ["colours.png", "alone.png"].map(|name| samples(&desk.image(name)));
        let expected: Vec<f64> =
            colours.chunks(3).zip(alone).flat_map(|(rgb, a)| [rgb[0], rgb[1], rgb[2], a]).collect();
        assert!(largest_difference(&samples(&desk.image("both.png")), &expected) <= 1.0, "{command}");
    }
}

#[test]
fn alpha_coverage_keeps_the_needles() {
    let desk = desk();
    for options in ["--size 12.5%", "--size 25%", "--size 25% --alpha independent"] {
        desk.run(&format!("downscale needles.png -o kept.png --force --alpha-coverage 0.5 {options}"));
        desk.run(&format!("downscale needles.png -o plain.png --force {options}"));
        let [kept, plain] = ["kept.png", "plain.png"].map(|name| samples(&desk.image(name)));
        let share = kept.chunks(4).filter(|pixel| pixel[3] >= 128.0).count() as f64 * 4.0 / kept.len() as f64;
        assert!((share / 0.125 - 1.0).abs() < 0.1, "{share} with {options}");
        for (kept, plain) in kept.chunks(4).zip(plain.chunks(4)).filter(|(kept, _)| kept[3] >= 128.0) {
            assert!(plain[3] > 64.0 && largest_difference(&kept[..3], &plain[..3]) <= 1.0);
        }
    }
}

#[test]
fn a_chroma_plane_is_sited_by_its_source_rectangle() {
    let desk = desk();
    for (left, width) in [(-0.25, 32), (-0.75, 16), (0.125, 128)] {
        let options =
            format!("--size {width}x{} --stored-values --edges clamp --source={left},0,64,16", width / 4);
        desk.run(&format!("resize left-sited-chroma.png -o out.png --force {options}"));
        let row = &samples(&desk.image("out.png"))[..width];
        let bump = || row.iter().zip(0..).map(|(value, x)| (value - row[0], f64::from(x) + 0.5));
        let centre = bump().map(|(height, x)| height * x).sum::<f64>() / bump().map(|it| it.0).sum::<f64>();
        // Chroma sample `x` lies on luma column `2x`, a quarter of a sample left of its own centre.
        assert!(((centre - 0.25) * 32.0 / width as f64 - 16.0).abs() < 0.04, "{centre} in {width}");
    }
}

#[test]
fn a_sun_has_no_dark_ring_and_keeps_its_light() {
    let desk = desk();
    let darkest_and_mean = |image: &Image| {
        let values = samples(image);
        (values.iter().copied().fold(f64::MAX, f64::min), values.iter().sum::<f64>() / values.len() as f64)
    };
    let (sky, light) = darkest_and_mean(&desk.image("sun.tif"));
    for size in ["50%", "37%", "200%"] {
        desk.run(&format!("resize sun.tif -o out.tif --force --size {size}"));
        let (darkest, mean) = darkest_and_mean(&desk.image("out.tif"));
        assert!(darkest >= sky / 2.0 && (mean / light - 1.0).abs() < 0.05, "{darkest}, {mean} at {size}");
    }
}

//! Carving on published seams and masks.

use seamlight::Mask;
use seamlight::carve::{self, CarveOptions};

use crate::common::*;
use crate::desk::{Desk, files_in, read_image};

#[test]
fn the_step_reproduces_all_32_published_seams() {
    let (desk, mut checked) = (Desk::new(), 0);
    for case in files_in(&corpus("course")) {
        desk.link("case", &case);
        let published: serde_json::Map<_, _> =
            serde_json::from_slice(&desk.bytes("case/seams.json")).unwrap();
        for (name, expected) in published {
            let words: Vec<_> = name.split(|letter: char| !letter.is_alphabetic()).collect();
            let mask = if name.contains("mask") { "--mask case/mask.png" } else { "" };
            let pick = |first: &'static str, second| if words.contains(&first) { first } else { second };
            desk.run(&format!(
                "step case/img.png -o out.bmp --mode {}-{} {mask} --seam-out seam.png",
                pick("horizontal", "vertical"),
                pick("shrink", "expand")
            ));
            let seam = desk.image("seam.png");
            let mut points: Vec<_> = (0..seam.as_bytes().len())
                .filter(|&at| seam.as_bytes()[at] == 255)
                .map(|at| (at / seam.width(), at % seam.width()))
                .collect();
            if words.contains(&"vertical") {
                points = points.into_iter().map(|(y, x)| (x, y)).collect();
                points.sort();
            }
            assert_eq!(
                points.into_iter().map(|point| point.1).collect::<serde_json::Value>(),
                expected,
                "{case:?} {name}"
            );
            checked += 1;
        }
    }
    assert_eq!(checked, 32);
}

fn bright(name: &str) -> Vec<bool> {
    let image = read_image(&corpus(name));
    let colors = image.format().layout.color_channels();
    let pixels = || image.as_bytes().chunks(image.format().channels());
    let by_alpha = image.format().has_alpha() && pixels().any(|pixel| pixel[colors] < 128);
    pixels()
        .map(|pixel| {
            if by_alpha { &pixel[colors..] } else { &pixel[..colors] }.iter().any(|&value| value > 127)
        })
        .collect()
}

#[test]
fn erasing_leaves_no_marked_pixel_and_loses_no_protected_one() {
    for (photo, remove, protect) in [
        ("classics/beach.jpg", "classics/beach_girl.png", Some("classics/beach_bird.png")),
        ("classics/beach.jpg", "classics/beach_bird.png", Some("classics/beach_girl.png")),
        ("classics/shoes.jpg", "classics/shoes_remove.png", Some("classics/shoes_protect.png")),
        ("large/eiffel.jpg", "large/eiffel_mask.jpg", None),
        ("large/train.jpg", "large/train_mask.jpg", None),
    ] {
        let (src, remove) =
            (read_image(&corpus(&format!("photos/{photo}"))), bright(&format!("photos/{remove}")));
        let protect = protect.map_or(vec![false; remove.len()], |name| bright(&format!("photos/{name}")));
        let marks = remove
            .iter()
            .zip(protect)
            .map(|(&remove, protect)| if protect { 1 } else { -i8::from(remove) })
            .collect();
        let marks = Mask::new(src.width(), src.height(), marks).unwrap();
        let (plan, _) =
            carve::plan_erase(&mut masked(&marks), &[src.view()], None, &CarveOptions::default()).unwrap();
        assert!(
            lost_and_left(&plan, &marks) == (0, 0) && plan.target_size() != plan.source_size(),
            "{photo}"
        );
    }
}

//! What users would expect of every operation, on a drawn scene. The corpus suite asks the same of photos.

use seamlight::{Format, Image};

use crate::common::{draw, properties};

/// A sky with a bright sun, a dark fence and grass.
fn scene() -> Image {
    let mut rng = fastrand::Rng::with_seed(1);
    draw(70, 50, Format::RGB8, |x, y, channel| {
        let grain = rng.f64() * 0.06;
        match () {
            () if x.abs_diff(48).pow(2) + y.abs_diff(14).pow(2) < 50 => [0.93, 0.9, 0.6][channel] + grain,
            () if (26..36).contains(&y) && x % 9 < 2 => 0.02 + grain,
            () if y < 32 => [0.35, 0.55, 0.8][channel] + y as f64 / 300.0 + grain / 2.0,
            () => [0.15, 0.35, 0.1][channel] + 4.0 * grain,
        }
    })
}

#[test]
fn the_form_of_the_source_changes_nothing() {
    properties::the_form_of_the_source_changes_nothing(&scene());
}

#[test]
fn leveling_never_lowers_contrast() {
    properties::leveling_never_lowers_contrast(&scene());
}

#[test]
fn sharpening_and_enlarging_keep_the_mean() {
    properties::sharpening_and_enlarging_keep_the_mean(&scene());
}

#[test]
fn tiles_equal_the_whole() {
    properties::tiles_equal_the_whole(&scene());
}

//! What users would expect of every operation, on photos.

use seamlight::{Context, Image};

use crate::common::{corpus, properties};
use crate::desk::read_image;

/// Small, as each goes through some thousand operations: a whole photo, and a detail of another at full size.
fn photos() -> [Image; 2] {
    let whole = read_image(&corpus("photos/classics/castle.jpg"));
    let detail = read_image(&corpus("bench/photo_1920x1080.jpg"));
    let detail = detail.view().crop(900, 500, 150, 110).unwrap();
    [whole.view(), detail].map(|view| Context::new().downscale(&view, 150, 110, Default::default()).unwrap())
}

#[test]
fn the_form_of_the_source_changes_nothing() {
    photos().iter().for_each(properties::the_form_of_the_source_changes_nothing);
}

#[test]
fn leveling_never_lowers_contrast() {
    photos().iter().for_each(properties::leveling_never_lowers_contrast);
}

#[test]
fn sharpening_and_enlarging_keep_the_mean() {
    photos().iter().for_each(properties::sharpening_and_enlarging_keep_the_mean);
}

#[test]
fn tiles_equal_the_whole() {
    photos().iter().for_each(properties::tiles_equal_the_whole);
}

//! Retargeting and erasing on the RetargetMe photos and other classics.

mod faces;
#[path = "../../library/retarget/landing.rs"]
#[allow(dead_code, reason = "shared with the library suite")]
mod landing;
mod subjects;

use std::path::PathBuf;

use seamlight::carve::{CarveOptions, plan_erase};
use seamlight::retarget::{self, Method, RetargetOptions, retarget};
use seamlight::{Context, Image};

use crate::common::*;
use crate::desk::{files_in, read_image};
use landing::{Landing, paint_line};

fn photos() -> Vec<PathBuf> {
    files_in(&corpus("photos/retargetme"))
}

/// Half the width, and 9:16.
fn narrow_widths(photo: &Image) -> [usize; 2] {
    [photo.width() / 2, photo.height() * 9 / 16]
}

fn landing_at(context: &mut Context, photo: &Image, width: usize) -> Landing {
    Landing::of(
        &retarget::plan(context, &[photo.view()], width, photo.height(), &RetargetOptions::new()).unwrap().0,
    )
}

#[test]
fn a_vivid_disc_on_any_photo_stays_round_at_half_width() {
    let mut misses = Vec::new();
    for (index, path) in photos().iter().enumerate() {
        let mut photo = read_image(path);
        let (width, height) = (photo.width(), photo.height());
        paint_disc(&mut photo, (width * (3 + index % 5) / 10, height / 2), width.min(height) / 8);
        for &method in Method::ALL {
            let settings = options(|o: &mut RetargetOptions| o.method = method);
            let shape = disc_shape(&into_new(&photo, (width / 2, height), |src, dst| {
                retarget(&mut Context::new(), src, dst, &settings)
            }));
            if !(0.88..=1.12).contains(&shape) {
                misses.push(format!("{:?} {method:?} {shape:.2}", path.file_name().unwrap()));
            }
        }
    }
    assert!(misses.is_empty(), "{misses:?}");
}

#[test]
fn a_thin_line_across_any_photo_stays_straight() {
    let (mut rng, mut worst, mut misses) = (fastrand::Rng::with_seed(1), 0.0_f64, Vec::new());
    for (index, path) in photos().iter().enumerate() {
        let mut photo = read_image(path);
        let (width, height) = (photo.width() as f64, photo.height() as f64);
        let mut ends = [0.4 * rng.f64() * height, (1.0 - 0.4 * rng.f64()) * height];
        rng.shuffle(&mut ends);
        let line = [[0.0, ends[0]], [width, ends[1]]];
        paint_line(&mut photo, line, [[255; 3], [0; 3], [255, 0, 0]][index % 3]);
        for width in narrow_widths(&photo) {
            let landing = landing_at(&mut Context::new(), &photo, width);
            worst = worst.max(landing.bend_of(line));
            // The filter blurs the coordinates, so a factor of 3 is measured only to within a few hundredths.
            if landing.bend_of(line) > 0.005 || landing.most_distortion() > 3.1 {
                misses.push((path.clone(), width, landing.bend_of(line), landing.most_distortion()));
            }
        }
    }
    println!("the worst bend is {:.2}% of the height", 100.0 * worst);
    assert!(misses.is_empty(), "{misses:?}");
}

#[test]
fn the_cables_stay_straight_and_the_walker_stays_by_the_castle() {
    let cables = landing_at(&mut Context::new(), &read_image(&corpus("bench/photo_1920x1080.jpg")), 1080);
    for cable in
        [[[0.0, 450.0], [940.0, 25.0]], [[940.0, 25.0], [1440.0, 1080.0]], [[500.0, 1080.0], [1920.0, 310.0]]]
    {
        assert!(cables.bend_of(cable) < 0.005, "{cable:?}");
    }
    let castle = read_image(&corpus("photos/classics/castle.jpg"));
    for width in [300, 350, 407, 450] {
        let landing = landing_at(&mut Context::new(), &castle, width);
        for subject in [[46.0, 308.0, 14.0, 34.0], [345.0, 20.0, 190.0, 325.0]] {
            assert!(
                landing.share_shown(subject) > 0.99 && landing.distortion_of(subject) < 1.35,
                "{width} {subject:?}"
            );
        }
    }
}

#[test]
fn symmetric_halls_are_cropped_about_their_axis() {
    for name in ["photos/retargetme/22.jpg", "photos/large/museum.jpg"] {
        let photo = read_image(&corpus(name));
        for method in [Method::Auto, Method::Crop] {
            let (width, options) = (photo.width(), RetargetOptions::new().method(method));
            let crop =
                retarget::plan(&mut Context::new(), &[photo.view()], width / 2, photo.height(), &options)
                    .unwrap()
                    .1
                    .crop;
            assert!(
                ((crop.x + crop.width / 2.0) / width as f64 - 0.5).abs() < 0.015,
                "{name} {method:?} {crop:?}"
            );
        }
    }
}

#[test]
fn erasing_spares_the_horizon_and_the_shore() {
    for (photo, marks) in [
        ("beach.jpg", "beach_bird.png"),
        ("beach.jpg", "beach_girl.png"),
        ("dolphin.jpg", "dolphin_mask.png"),
    ] {
        let [photo, marks] = [photo, marks].map(|name| read_image(&corpus("photos/classics").join(name)));
        let (values, channels) = (samples(&marks), marks.format().channels());
        let marks = mask(photo.width(), photo.height(), |x, y| {
            -i8::from(values[(y * photo.width() + x) * channels] > 127.0)
        });
        let (plan, _) = plan_erase(&mut masked(&marks), &[photo.view()], None, &CarveOptions::new()).unwrap();
        // Upright seams move nothing up or down.
        assert_eq!((plan.target_size().1, lost_and_left(&plan, &marks)), (photo.height(), (0, 0)));
    }
}

//! The limits of the automatic mix: proportions, straight lines, symmetry and the mask.

use seamlight::carve::{CarveOptions, carve};
use seamlight::importance::Subject;
use seamlight::retarget::{self, Method, retarget};
use seamlight::{Context, Format, Image};

use super::landing::{Landing, distance_from_chord, paint_line};
use super::{by, gravel, meadow_with_disc};
use crate::common::*;

#[test]
fn proportions_change_by_at_most_three_under_any_mask() {
    let src = meadow_with_disc(200);
    let masks = [
        mask(400, 240, |x, _| i8::from((100..290).contains(&x))),
        mask(400, 240, |x, y| i8::from(x % 390 < 10 && y > 100)),
        mask(400, 240, |_, _| 1),
    ];
    for marks in &masks {
        for (width, height) in [(200, 240), (140, 240), (60, 240), (400, 50)] {
            let (plan, mix) =
                retarget::plan(&mut masked(marks), &[src.view()], width, height, &by(Method::Auto)).unwrap();
            let most = Landing::of(&plan).most_distortion();
            assert!(most < 3.05, "{width}x{height}: {most}");
            assert!(mix.protected_lost == 0 || width == 60 || height == 50, "{width}x{height}: {mix:?}");
        }
    }
}

#[test]
fn a_protected_area_keeps_its_proportions() {
    let marks = mask(400, 240, |x, y| i8::from((20..250).contains(&x) && (30..90).contains(&y)));
    let (plan, _) =
        retarget::plan(&mut masked(&marks), &[meadow_with_disc(330).view()], 200, 240, &by(Method::Auto))
            .unwrap();
    let (landing, bounds) = (Landing::of(&plan), [20.0, 30.0, 230.0, 60.0]);
    assert!(landing.share_shown(bounds) == 1.0 && landing.distortion_of(bounds) < 1.05);
}

#[test]
fn auto_carves_out_what_the_mask_marks_for_removal() {
    let src = meadow_with_disc(200);
    let marks = mask(400, 240, |x, y| match (x, y) {
        (160..240, 90..170) => -1,
        (100..110 | 290..300, 100..110) => 1,
        _ => 0,
    });
    let mut dst = Image::new(220, 240, Format::RGB8).unwrap();
    let mix = retarget(&mut masked(&marks), src.view(), dst.view_mut(), &by(Method::Auto)).unwrap();
    assert!(dst.as_bytes().chunks(3).all(|pixel| pixel[0] < 200));
    assert!(mix.carved > 0.4 && mix.protected_lost == 0, "{mix:?}");
    assert!((mix.cropped + mix.carved + mix.warped - 1.0).abs() < 1e-9 && mix.crop.x <= 100.0, "{mix:?}");
}

#[test]
fn a_line_stays_straight_where_the_warp_would_bend_it() {
    let lines =
        [[[0.0, 20.0], [400.0, 220.0]], [[0.0, 150.0], [400.0, 90.0]], [[120.0, 0.0], [300.0, 240.0]]];
    for line in lines {
        let bend = |is_drawn: bool| {
            let (mut src, mut context) = (gravel(400, 240), Context::new());
            if is_drawn {
                paint_line(&mut src, line, [0; 3]);
            }
            context.set_subjects(&[Subject::new(90.0, 100.0, 240.0, 40.0)]).unwrap();
            let (plan, _) = retarget::plan(&mut context, &[src.view()], 200, 240, &by(Method::Auto)).unwrap();
            Landing::of(&plan).bend_of(line)
        };
        assert!(bend(true) < 0.005, "{line:?}: {}", bend(true));
        assert!(line != lines[0] || bend(false) > 0.005, "{}", bend(false));
    }
}

#[test]
fn carving_keeps_a_line_straight_and_whole_if_asked() {
    // Seams prefer the flat left half, and so put a knee into the line.
    let mut rng = fastrand::Rng::with_seed(4);
    let mut src =
        draw(300, 200, Format::RGB8, |x, y, _| if x < 150 && y < 100 { 0.7 } else { 0.65 + 0.1 * rng.f64() });
    paint_line(&mut src, [[0.0, 20.0], [300.0, 180.0]], [0; 3]);
    let bend = |size: (usize, usize), options: CarveOptions| {
        let dst = into_new(&src, size, |src, dst| carve(&mut Context::new(), src, dst, &options));
        let darkest = |x: usize| (0..size.1).min_by_key(|y| dst.as_bytes()[3 * (y * size.0 + x)]).unwrap();
        let points: Vec<_> = (0..size.0)
            .filter(|&x| dst.as_bytes()[3 * (darkest(x) * size.0 + x)] < 140)
            .map(|x| [x as f64, darkest(x) as f64])
            .collect();
        assert!(
            !options.straight_lines || points.len() * 10 > size.0 * 9,
            "only {} columns show it",
            points.len()
        );
        distance_from_chord(&points)
    };
    let straight = CarveOptions::new().straight_lines(true);
    assert!(bend((220, 200), CarveOptions::new()) > 8.0);
    for (size, options) in [
        ((220, 200), straight),
        ((300, 160), straight),
        ((360, 200), straight),
        ((240, 170), straight.draft(true)),
        ((220, 200), straight.static_energy(true)),
    ] {
        assert!(bend(size, options) < 4.0, "{size:?}: {}", bend(size, options));
    }
}

#[test]
fn a_symmetric_picture_is_cropped_about_its_axis() {
    for axis in [200, 150, 260] {
        // The boldest shapes lie far from the axis, where a crop by importance alone would go.
        let src = draw(400, 240, Format::RGB8, |x, y, channel| {
            let away = (2 * x + 1).abs_diff(2 * axis) / 2;
            let mut rng = fastrand::Rng::with_seed((away / 12 * 1000 + y / 15 * 3 + channel) as u64);
            0.5 + (rng.f64() - 0.5) * if (90..130).contains(&away) { 1.0 } else { 0.2 }
        });
        for method in [Method::Auto, Method::Crop] {
            let crop =
                retarget::plan(&mut Context::new(), &[src.view()], 140, 240, &by(method)).unwrap().1.crop;
            assert!(
                (crop.x + crop.width / 2.0 - axis as f64).abs() <= 2.0,
                "{method:?} about {axis}: {crop:?}"
            );
        }
    }
}

#[test]
fn a_small_lone_figure_is_kept_beside_a_large_subject() {
    let src = draw(400, 240, Format::RGB8, |x, y, channel| match (x, y) {
        (40..48, 170..196) => 0.05,
        (240..330, 40..196) => [0.8, 0.6, 0.3][channel] * if (x / 9 + y / 14) % 2 == 0 { 1.0 } else { 0.7 },
        (_, 196..) => [0.3, 0.5, 0.2][channel],
        _ => [0.5, 0.7, 0.9][channel],
    });
    let landing = Landing::of(
        &retarget::plan(&mut Context::new(), &[src.view()], 200, 240, &by(Method::Auto)).unwrap().0,
    );
    for bounds in [[40.0, 170.0, 8.0, 26.0], [240.0, 40.0, 90.0, 156.0]] {
        assert!(landing.share_shown(bounds) == 1.0 && landing.distortion_of(bounds) < 1.25, "{bounds:?}");
    }
}

#[test]
fn a_subject_in_focus_is_kept_before_a_larger_one_that_is_blurred() {
    let near = |x: usize, y: usize, centre: (usize, usize)| {
        (x.abs_diff(centre.0) as f64).hypot(y.abs_diff(centre.1) as f64)
    };
    for is_left in [true, false] {
        let src = draw(640, 400, Format::RGB8, |x, y, channel| {
            let x = if is_left { x } else { 639 - x };
            let blurred = 1.0 / (1.0 + ((near(x, y, (480, 200)) - 65.0) / 5.0).exp());
            0.2 + [0.7, 0.5, 0.1][channel] * if near(x, y, (160, 200)) < 55.0 { 1.0 } else { blurred }
        });
        let crop =
            retarget::plan(&mut Context::new(), &[src.view()], 240, 400, &by(Method::Crop)).unwrap().1.crop;
        let middle = if is_left { 160.0 } else { 480.0 };
        assert!(crop.x < middle - 55.0 && crop.x + crop.width > middle + 55.0, "{crop:?}");
    }
}

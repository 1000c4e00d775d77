//! The mildest step, the limits on cropping, and the report.

use seamlight::importance::{Subject, find_subjects};
use seamlight::retarget::{self, Method, Mix, RetargetOptions, RetargetStep};
use seamlight::{Context, Format, Image, Layout, Sample, Transfer};

use super::hints::{assert_whole, subject, with_subjects};
use super::landing::Landing;
use super::{by, gravel, meadow_with_disc};
use crate::common::*;

fn planned(
    context: &mut Context,
    src: &Image,
    size: (usize, usize),
    options: RetargetOptions,
) -> (Landing, Mix) {
    let (plan, mix) = retarget::plan(context, &[src.view()], size.0, size.1, &options).unwrap();
    (Landing::of(&plan), mix)
}

#[test]
fn subjects_that_a_crop_can_hold_always_get_a_plain_crop() {
    let (src, mut rng) = (meadow_with_disc(330), fastrand::Rng::with_seed(8));
    for round in 0..40 {
        let (axis, sides) = (round % 2, [400.0, 240.0]);
        let length = rng.usize(30..sides[axis] as usize - 5);
        let (start, span) =
            (rng.usize(..sides[axis] as usize - length) as f64, rng.usize(20..=length) as f64);
        let boxes = [start, start + span - 10.0].map(|at| {
            let other = rng.f64() * 200.0;
            if axis == 0 { [at, other, 10.0, 30.0] } else { [other, at, 30.0, 10.0] }
        });
        let subjects = boxes.map(|bounds| subject(bounds).face(round % 3 == 0).weight(0.1 + 3.0 * rng.f32()));
        let size = if axis == 0 { (length, 240) } else { (400, length) };
        for method in [Method::Auto, Method::Crop] {
            let (_, mix) = planned(&mut with_subjects(&subjects), &src, size, by(method));
            let (first, kept) = [(mix.crop.x, mix.crop.width), (mix.crop.y, mix.crop.height)][axis];
            assert_eq!((mix.step, mix.subjects, mix.subjects_harmed), (RetargetStep::Crop, 2, 0), "{round}");
            assert!(
                first.fract() == 0.0 && first <= start && first + kept >= start + span,
                "{round}: {mix:?}"
            );
        }
    }
}

#[test]
fn the_steps_grow_stronger_as_the_room_shrinks() {
    let (src, boxes) = (gravel(400, 240), [[60.0, 80.0, 50.0, 80.0], [270.0, 60.0, 50.0, 90.0]]);
    for (width, step, most) in [
        (290, RetargetStep::Crop, 1.01),
        (230, RetargetStep::MildWarp, 1.52),
        (140, RetargetStep::Warp, 3.05),
    ] {
        let (landing, mix) =
            planned(&mut with_subjects(&boxes.map(subject)), &src, (width, 240), by(Method::Auto));
        assert!(mix.step == step && landing.most_distortion() < most && mix.crop.width <= 290.0, "{mix:?}");
        assert!(mix.crop.x <= 50.0 || width == 140, "there is room for a margin: {mix:?}");
        boxes.into_iter().for_each(|bounds| assert_whole(&landing, bounds));
    }
    let (_, mix) = planned(&mut with_subjects(&boxes.map(subject)), &src, (256, 240), by(Method::Auto));
    assert_eq!((mix.step, mix.crop.x), (RetargetStep::Crop, 62.0), "a sliver is trimmed");
}

#[test]
fn one_clear_subject_is_cropped_to_and_not_shrunk() {
    let mut rng = fastrand::Rng::with_seed(9);
    let mut src = draw(512, 384, Format::RGB8, |x, y, _| {
        0.1 + ((x / 23 + y / 31) % 3) as f64 * 0.05 + 0.05 * rng.f64()
    });
    paint_disc(&mut src, (170, 190), 45);
    let disc = [125.0, 145.0, 90.0, 90.0];
    let (landing, mix) = planned(&mut Context::new(), &src, (256, 384), by(Method::Auto));
    assert!(mix.step == RetargetStep::Crop && landing.share_shown(disc) == 1.0, "{mix:?}");
    let warped = into_new(&src, (256, 384), |src, dst| {
        retarget::retarget(&mut Context::new(), src, dst, &by(Method::Warp))
    });
    let area = warped.as_bytes().chunks(3).filter(|pixel| pixel[0] > 180).count() as f64;
    let diameter = 2.0 * (area / std::f64::consts::PI).sqrt();
    assert!(diameter > 83.0 && (disc_shape(&warped) - 1.0).abs() < 0.1, "{diameter}");
}

#[test]
fn growing_crops_only_what_is_known_to_hold_no_subject() {
    let (src, man) = (meadow_with_disc(200), [150.0, 30.0, 100.0, 170.0]);
    for subjects in [&[][..], &[Subject::new(180.0, 40.0, 30.0, 30.0).face(true)]] {
        for size in [(600, 240), (900, 240), (400, 700), (1000, 300)] {
            let (landing, mix) = planned(&mut with_subjects(subjects), &src, size, by(Method::Auto));
            assert!(
                mix.cropped == 0.0 && landing.share_shown([0.0, 0.0, 400.0, 240.0]) == 1.0,
                "{size:?}: {mix:?}"
            );
        }
    }
    let (_, far) = planned(&mut Context::new(), &src, (1600, 240), by(Method::Auto));
    assert_eq!(far.crop.height, 180.0, "only the limit of 3 makes it crop");
    for width in [500, 600, 900] {
        let (landing, mix) =
            planned(&mut with_subjects(&[subject(man)]), &src, (width, 240), by(Method::Auto));
        assert!(landing.share_shown(man) == 1.0 && mix.cropped > 0.0, "{width}: {mix:?}");
        assert_eq!(mix.step == RetargetStep::Crop, width == 500);
    }
}

#[test]
fn the_limit_on_cropping_holds_under_every_method() {
    let src = meadow_with_disc(200);
    for subjects in [&[][..], &[Subject::new(180.0, 100.0, 40.0, 40.0)]] {
        for &method in Method::ALL {
            for (max_crop, size) in
                [(0.0, (200, 240)), (0.0, (60, 240)), (0.3, (100, 240)), (0.1, (400, 100))]
            {
                let (_, mix) =
                    planned(&mut with_subjects(subjects), &src, size, by(method).max_crop(max_crop));
                let kept = mix.crop.width * mix.crop.height / 96_000.0;
                assert!(kept >= 1.0 - f64::from(max_crop) - 1e-6, "{method:?} {max_crop}: {mix:?}");
                assert!((mix.cropped + mix.warped + mix.stretched - 1.0).abs() < 1e-9, "{mix:?}");
            }
        }
    }
}

#[test]
fn the_focus_places_the_crop_unless_the_mask_objects() {
    let src = meadow_with_disc(330);
    for method in [Method::Auto, Method::Crop] {
        let corner = |context: &mut Context, size, focus| {
            let (_, mix) = planned(context, &src, size, by(method).focus(focus));
            assert_eq!(mix.step, RetargetStep::Crop);
            (mix.crop.x, mix.crop.y)
        };
        assert_eq!(corner(&mut Context::new(), (100, 240), (0.0, 1.0)), (0.0, 0.0));
        assert_eq!(corner(&mut Context::new(), (100, 240), (0.4, 1.0)), (110.0, 0.0));
        assert_eq!(corner(&mut Context::new(), (800, 240), (0.4, 1.0)), (0.0, 120.0));
        let marks = mask(400, 240, |x, y| i8::from((x, y) == (149, 5)));
        assert_eq!(corner(&mut masked(&marks), (100, 240), (0.0, 0.0)), (50.0, 0.0));
    }
    for (options, words) in [
        (by(Method::Auto).focus((0.5, 1.5)), "focus's y is 1.5"),
        (by(Method::Auto).max_crop(f32::NAN), "max_crop is NaN"),
    ] {
        let error = retarget::plan(&mut Context::new(), &[src.view()], 9, 9, &options).unwrap_err();
        assert!(error.to_string().contains(words), "{error}");
    }
}

#[test]
fn the_report_counts_what_the_result_shows() {
    let (src, mut rng, mut seen) = (gravel(400, 240), fastrand::Rng::with_seed(10), [0; 2]);
    for round in 0..30 {
        let boxes = [0; 3].map(|_| [rng.f64() * 280.0, rng.f64() * 40.0, 40.0 + rng.f64() * 80.0, 200.0]);
        let (mut context, size) = (with_subjects(&boxes.map(subject)), (rng.usize(60..200), 240));
        let (landing, mix) = planned(&mut context, &src, size, by(Method::ALL[round % 3]));
        // The result is measured only roughly, so a subject near a limit may count either way.
        let count = |shown: f64, distortion: f64| {
            let is_harmed = |&&bounds: &&[f64; 4]| {
                landing.share_shown(bounds) < shown || landing.distortion_of(bounds) > distortion
            };
            boxes.iter().filter(is_harmed).count()
        };
        assert!((count(0.86, 99.0)..=count(0.94, 99.0)).contains(&mix.subjects_cut), "{round}: {mix:?}");
        assert!((count(0.86, 1.19)..=count(0.94, 1.11)).contains(&mix.subjects_harmed), "{round}: {mix:?}");
        assert_eq!(find_subjects(&mut context, &[src.view()]).unwrap().len(), mix.subjects);
        seen = [seen[0] + mix.subjects_cut, seen[1] + mix.subjects_harmed - mix.subjects_cut];
    }
    assert!(seen[0] > 5 && seen[1] > 5, "{seen:?}");
}

#[test]
fn marked_pixels_that_stay_are_counted() {
    let (src, marks) =
        (gravel(400, 240), mask(400, 240, |x, y| -i8::from((150..250).contains(&x) && y < 10)));
    for (method, width, left) in [
        (Method::Auto, 400, 1000),
        (Method::Auto, 370, 700),
        (Method::Auto, 250, 0),
        (Method::Warp, 250, 1000),
        (Method::Crop, 300, 1000),
    ] {
        let (_, mix) = retarget::plan(&mut masked(&marks), &[src.view()], width, 240, &by(method)).unwrap();
        assert_eq!(mix.marked_left, left, "{method:?} to {width}");
    }
}

#[test]
fn exposure_changes_neither_crops_nor_seams() {
    let (photo, format) = (
        samples(&super::host::scene()),
        Format::new(Layout::Rgb, Sample::F32).with_transfer(Transfer::Linear),
    );
    let exposed = |gain: f64| {
        draw(400, 240, format, |x, y, channel| gain * (photo[(y * 400 + x) * 3 + channel] / 260.0).powi(2))
    };
    let crop = |src: &Image| planned(&mut Context::new(), src, (150, 240), by(Method::Crop)).1.crop;
    let seams = |src: &Image| {
        origins(
            &seamlight::carve::plan(&mut Context::new(), &[src.view()], 380, 240, &Default::default())
                .unwrap()
                .0,
        )
    };
    let map = |src: &Image| {
        let mut map = Image::new(40, 24, Format::GRAY8).unwrap();
        retarget::importance_map(&mut Context::new(), src.view(), map.view_mut()).unwrap();
        samples(&map)
    };
    let plain = exposed(1.0);
    for gain in [1.0 / 64.0, 4.0, 3.0, 1000.0] {
        assert_eq!(crop(&exposed(gain)), crop(&plain), "{gain}");
        assert!(largest_difference(&map(&exposed(gain)), &map(&plain)) <= 2.0, "{gain}");
    }
    assert!(seams(&exposed(4.0)) == seams(&plain) && seams(&exposed(1.0 / 64.0)) == seams(&plain));
}

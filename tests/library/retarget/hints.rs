//! Subjects and importance maps.

use seamlight::carve::{self, CarveOptions};
use seamlight::importance::{Subject, importance_map};
use seamlight::retarget::{self, Method};
use seamlight::{Context, ErrorKind, Format, Image, Layout, Sample};

use super::landing::Landing;
use super::{by, gravel, meadow_with_disc};
use crate::common::*;

pub fn subject([x, y, width, height]: [f64; 4]) -> Subject {
    Subject::new(x, y, width, height)
}

pub fn with_subjects(subjects: &[Subject]) -> Context {
    let mut context = Context::new();
    context.set_subjects(subjects).unwrap();
    context
}

fn landing(context: &mut Context, src: &Image, (width, height): (usize, usize), method: Method) -> Landing {
    Landing::of(&retarget::plan(context, &[src.view()], width, height, &by(method)).unwrap().0)
}

pub fn assert_whole(landing: &Landing, bounds: [f64; 4]) {
    let (shown, distortion) = (landing.share_shown(bounds), landing.distortion_of(bounds));
    assert!(shown > 0.999 && distortion < 1.2, "{bounds:?}: {shown} shown, distorted by {distortion}");
}

#[test]
fn a_subject_outweighs_what_stands_out_under_every_method() {
    let (src, bounds) = (meadow_with_disc(330), [10.0, 20.0, 70.0, 60.0]);
    for &method in Method::ALL {
        for size in [(130, 240), (400, 100), (300, 500)] {
            assert_whole(&landing(&mut with_subjects(&[subject(bounds)]), &src, size, method), bounds);
        }
    }
}

#[test]
fn a_subject_that_does_not_fit_is_shrunk_whole() {
    let src = gravel(400, 240);
    for (bounds, size) in [([50.0, 90.0, 300.0, 60.0], (200, 240)), ([160.0, 30.0, 70.0, 180.0], (400, 120))]
    {
        assert_whole(&landing(&mut with_subjects(&[subject(bounds)]), &src, size, Method::Auto), bounds);
    }
}

#[test]
fn faces_far_apart_all_stay_and_keep_their_proportions() {
    let faces = [[20.0, 40.0, 30.0, 40.0], [190.0, 60.0, 12.0, 16.0], [340.0, 50.0, 36.0, 44.0]];
    let mut context = with_subjects(&faces.map(|bounds| subject(bounds).face(true)));
    let landing = landing(&mut context, &meadow_with_disc(120), (220, 240), Method::Auto);
    faces.into_iter().for_each(|bounds| assert_whole(&landing, bounds));
}

#[test]
fn the_heavier_subject_wins_and_the_mask_beats_both() {
    let (src, left, right) = (gravel(400, 100), [10.0, 20.0, 60.0, 60.0], [330.0, 20.0, 60.0, 60.0]);
    for method in [Method::Auto, Method::Crop] {
        for (weights, winner) in [([2.0, 1.0], left), ([0.5, 1.0], right), ([0.0, 0.3], right)] {
            let mut context =
                with_subjects(&[subject(left).weight(weights[0]), subject(right).weight(weights[1])]);
            assert_whole(&landing(&mut context, &src, (80, 100), method), winner);
        }
        let mut context = with_subjects(&[subject(left).weight(100.0)]);
        context.set_mask(Some(mask(400, 100, |x, y| i8::from((x, y) == (390, 50)))));
        assert_eq!(landing(&mut context, &src, (80, 100), method).share_shown([390.0, 50.0, 1.0, 1.0]), 1.0);
    }
}

#[test]
fn a_map_of_any_size_and_depth_steers_until_it_is_cleared() {
    let (src, mut context) = (meadow_with_disc(330), Context::new());
    let crop = |context: &mut Context| {
        retarget::plan(context, &[src.view()], 120, 240, &by(Method::Crop)).unwrap().1.crop
    };
    let before = crop(&mut context);
    for (width, height, sample) in [(10, 1, Sample::U8), (400, 240, Sample::U16), (1000, 77, Sample::F32)] {
        let map =
            draw(width, height, Format::new(Layout::Gray, sample), |x, _, _| f64::from(x * 10 / width == 1));
        context.set_importance(Some(map.view())).unwrap();
        assert!(crop(&mut context).x <= 40.0);
        assert_whole(&landing(&mut context, &src, (120, 240), Method::Auto), [40.0, 0.0, 40.0, 240.0]);
    }
    let not_numbers = draw(4, 4, Format::new(Layout::Gray, Sample::F32), |_, _, _| f64::NAN);
    context.set_importance(Some(not_numbers.view())).unwrap();
    assert_eq!(crop(&mut context), before);
    context.set_importance(None).unwrap();
    assert_eq!(crop(&mut context), before);
}

#[test]
fn hints_steer_carving_only_with_auto_protect() {
    // The subject is the flat part, which seams would take first.
    let mut rng = fastrand::Rng::with_seed(3);
    let src = draw(
        120,
        60,
        Format::RGB8,
        |x, _, _| if (20..50).contains(&x) { 0.5 } else { 0.4 + 0.2 * rng.f64() },
    );
    let mut mapped = Context::new();
    let map = draw(12, 1, Format::GRAY8, |x, _, _| f64::from((2..5).contains(&x)));
    mapped.set_importance(Some(map.view())).unwrap();
    for mut context in [with_subjects(&[subject([20.0, 0.0, 30.0, 60.0])]), mapped] {
        let mut kept = |auto_protect: bool| {
            let options = CarveOptions::new().auto_protect(auto_protect);
            let (plan, _) = carve::plan(&mut context, &[src.view()], 90, 60, &options).unwrap();
            origins(&plan).iter().filter(|&&at| (22..48).contains(&(at % 120))).count()
        };
        assert!(kept(false) < 5 * 60);
        assert_eq!(kept(true), 26 * 60);
    }
}

#[test]
fn the_importance_map_shows_subjects_and_ignores_what_lies_outside() {
    let drawn = |subjects: &[Subject]| {
        let mut map = Image::new(40, 24, Format::GRAY8).unwrap();
        importance_map(&mut with_subjects(subjects), gravel(400, 240).view(), map.view_mut()).unwrap();
        map
    };
    let map = drawn(&[subject([-50.0, -50.0, 150.0, 150.0])]);
    assert!(map.as_bytes()[5 * 40 + 5] == 255 && map.as_bytes()[15 * 40 + 25] < 60);
    assert_eq!(
        drawn(&[subject([400.0, 0.0, 50.0, 50.0]), subject([0.0, -9.0, 9.0, 9.0]).face(true)]),
        drawn(&[])
    );
}

#[test]
fn bad_hints_are_refused_by_name() {
    let (mut context, good) = (Context::new(), subject([0.0, 0.0, 1.0, 1.0]));
    for (bad, words) in [
        (subject([f64::NAN, 0.0, 1.0, 1.0]), "subjects[1]: x is NaN"),
        (subject([0.0, 0.0, 0.0, 1.0]), "subjects[1]: width is 0"),
        (subject([0.0, 0.0, 1.0, f64::INFINITY]), "subjects[1]: height is inf"),
        (good.weight(-1.0), "subjects[1]: weight is -1"),
    ] {
        let error = context.set_subjects(&[good, bad]).unwrap_err();
        assert!(error.kind() == ErrorKind::InvalidArgument && error.to_string().contains(words), "{error}");
    }
    assert!(context.set_subjects(&vec![good; 4097]).unwrap_err().to_string().contains("4096"));
    assert!(context.set_importance(Some(gravel(2, 2).view())).unwrap_err().to_string().contains("grey"));
}

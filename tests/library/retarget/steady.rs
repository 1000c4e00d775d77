//! Plans that follow one another, under a drag and through a clip.

use std::ops::ControlFlow;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use seamlight::retarget::{Method, Mix, RetargetOptions, RetargetStep, replan};
use seamlight::{Context, Format, Image, Plan};

use super::hints::{assert_whole, subject, with_subjects};
use super::landing::Landing;
use super::{by, gravel};
use crate::common::*;

/// Two like discs far apart, between which a plan made afresh cannot decide.
fn twins(seed: u64) -> Image {
    let mut rng = fastrand::Rng::with_seed(seed);
    let mut image = draw(480, 240, Format::RGB8, |_, _, _| 0.4 + 0.06 * rng.f64());
    [70, 409].into_iter().for_each(|x| paint_disc(&mut image, (x, 120), 30));
    image
}

fn next(
    context: &mut Context,
    src: &Image,
    size: (usize, usize),
    options: RetargetOptions,
    previous: Option<&Plan>,
) -> (Plan, Mix) {
    replan(context, &[src.view()], size.0, size.1, &options, previous).unwrap()
}

#[test]
fn a_drag_moves_nothing_by_more_than_a_hundredth_for_each_pixel() {
    let (src, boxes) = (twins(1), [[150.0, 60.0, 50.0, 90.0], [370.0, 100.0, 40.0, 60.0]]);
    for (method, subjects) in [
        (Method::Auto, &[][..]),
        (Method::Auto, &boxes.map(subject)),
        (Method::Crop, &[]),
        (Method::Warp, &[]),
    ] {
        let (mut context, mut last) = (with_subjects(subjects), None::<(Plan, Landing)>);
        let widths = (200..=270).rev().chain(201..=310);
        for width in widths.filter(|&width| method == Method::Auto || width > 270) {
            let (plan, mix) =
                next(&mut context, &src, (width, 240), by(method), last.as_ref().map(|last| &last.0));
            let landing = Landing::of(&plan);
            let moved = last.map_or(0.0, |last| landing.largest_move_from(&last.1));
            assert!(moved <= 0.01, "{method:?} to {width}: {moved}");
            assert!(
                mix.subjects_harmed == 0 && (method != Method::Crop || mix.step == RetargetStep::Crop),
                "{mix:?}"
            );
            last = Some((plan, landing));
        }
    }
}

#[test]
fn a_noisy_clip_of_a_still_scene_stays_put() {
    for method in [Method::Auto, Method::Crop] {
        let (mut context, mut last) = (Context::new(), None::<(Plan, Mix)>);
        for seed in 0..8 {
            let now =
                next(&mut context, &twins(seed), (110, 240), by(method), last.as_ref().map(|last| &last.0));
            assert!(last.is_none_or(|last| last.1.crop == now.1.crop), "{method:?} {seed}");
            last = Some(now);
        }
    }
}

#[test]
fn a_subject_that_moves_is_followed() {
    for (method, is_given) in [(Method::Auto, false), (Method::Crop, false), (Method::Auto, true)] {
        let mut last = None;
        for x in (50..430).step_by(19).chain([60]) {
            let (mut src, bounds) = (gravel(480, 240), [x as f64 - 30.0, 90.0, 60.0, 60.0]);
            if !is_given {
                paint_disc(&mut src, (x, 120), 30);
            }
            let mut context = with_subjects(&[subject(bounds)][..usize::from(is_given)]);
            let (plan, mix) = next(&mut context, &src, (160, 240), by(method), last.as_ref());
            assert_whole(&Landing::of(&plan), bounds);
            assert_eq!(mix.step, RetargetStep::Crop);
            last = Some(plan);
        }
    }
}

#[test]
fn a_new_mask_or_new_options_overrule_the_previous_plan() {
    let (src, options) = (twins(1), by(Method::Crop));
    let (left, _) = next(&mut Context::new(), &src, (100, 240), options.focus((0.0, 0.0)), None);
    assert_eq!(
        next(&mut Context::new(), &src, (101, 240), options.focus((1.0, 0.0)), Some(&left)).1.crop.x,
        379.0
    );
    let (first, mix) = next(&mut Context::new(), &src, (100, 240), options, None);
    let far = if mix.crop.x < 200.0 { 470 } else { 5 };
    let mut context = masked(&mask(480, 240, |x, _| i8::from(x == far)));
    assert_eq!(next(&mut context, &src, (101, 240), options, Some(&first)).1.protected_lost, 0);
}

#[test]
fn an_unchanged_picture_is_not_looked_at_again() {
    // Looking takes the first four fifths of the progress.
    let (src, mut context, looks) = (twins(1), Context::new(), Arc::new(AtomicUsize::new(0)));
    let counted = Arc::clone(&looks);
    context.set_progress(move |done| {
        counted.fetch_add(usize::from(done > 0.0 && done < 0.79), Relaxed);
        ControlFlow::Continue(())
    });
    let (first, _) = next(&mut context, &src, (200, 240), by(Method::Auto), None);
    assert!(looks.swap(0, Relaxed) > 0);
    let (same_shape, _) = next(&mut context, &src, (480, 240), by(Method::Auto), Some(&first));
    let (other_axis, _) = next(&mut context, &src, (480, 100), by(Method::Auto), Some(&same_shape));
    assert_eq!(looks.load(Relaxed), 0);
    next(&mut context, &gravel(480, 240), (480, 100), by(Method::Auto), Some(&other_axis));
    assert!(looks.load(Relaxed) > 0);
}

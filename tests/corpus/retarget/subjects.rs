//! What becomes of the model-labelled subjects of the RetargetMe photos. The tests with the subject model need an
//! optimised library, and are in the Python suite.

use std::collections::BTreeMap;

use seamlight::importance::Subject;
use seamlight::resample::Rect;
use seamlight::retarget::{self, Method, RetargetOptions, RetargetStep};
use seamlight::{Context, Format, Image, Layout, Sample, Transfer, convert};

use super::landing::Landing;
use super::photos;
use crate::common::*;
use crate::desk::read_image;

fn labelled_photos() -> impl Iterator<Item = (Image, Vec<[f64; 4]>)> {
    let labels: BTreeMap<String, Vec<[f64; 4]>> =
        serde_json::from_slice(&std::fs::read(corpus("retargetme-subjects.json")).unwrap()).unwrap();
    assert_eq!(labels.len(), 44);
    labels.into_iter().map(|(name, boxes)| (read_image(&corpus("photos/retargetme").join(name)), boxes))
}

/// The subjects that are cut, and those that are distorted, at this many quarters of the width.
fn harm(are_given: bool, quarters: usize) -> [usize; 2] {
    let mut counts = [0; 2];
    for (photo, boxes) in labelled_photos() {
        let (mut context, width) = (Context::new(), photo.width() * quarters / 4);
        let subjects: Vec<_> =
            boxes.iter().map(|&[x, y, width, height]| Subject::new(x, y, width, height)).collect();
        context.set_subjects(if are_given { &subjects } else { &[] }).unwrap();
        let (plan, mix) =
            retarget::plan(&mut context, &[photo.view()], width, photo.height(), &RetargetOptions::new())
                .unwrap();
        let left = boxes.iter().map(|bounds| bounds[0]).fold(f64::MAX, f64::min);
        let right = boxes.iter().map(|bounds| bounds[0] + bounds[2]).fold(0.0, f64::max);
        if are_given && !boxes.is_empty() && right - left <= width as f64 {
            assert_eq!((mix.step, mix.subjects_harmed), (RetargetStep::Crop, 0), "{boxes:?}");
        }
        let landing = Landing::of(&plan);
        for bounds in boxes {
            let is_cut = landing.share_shown(bounds) < 0.9;
            counts[0] += usize::from(is_cut);
            counts[1] += usize::from(!is_cut && landing.distortion_of(bounds) > 1.15);
        }
    }
    println!("subjects given: {are_given}; at {quarters}/4 of the width, cut and distorted: {counts:?}");
    counts
}

#[test]
fn given_subjects_get_a_plain_crop_if_they_fit_and_no_more_harm_than_in_release_1_1() {
    assert!(harm(true, 2).iter().sum::<usize>() <= 10 && harm(true, 3).iter().sum::<usize>() <= 3);
}

#[test]
fn unknown_subjects_come_to_no_more_harm_than_in_release_1_1() {
    assert!(harm(false, 2).iter().sum::<usize>() <= 27);
}

#[test]
fn doubling_the_width_crops_nothing_when_subjects_are_unknown() {
    for (photo, _) in labelled_photos().step_by(3) {
        let (width, height) = (2 * photo.width(), photo.height());
        let (_, mix) =
            retarget::plan(&mut Context::new(), &[photo.view()], width, height, &RetargetOptions::new())
                .unwrap();
        assert_eq!(mix.crop.height, height as f64);
    }
}

#[test]
fn a_crop_follows_a_disc_across_a_photo_wherever_a_fresh_one_holds_it() {
    for path in photos().iter().step_by(9) {
        let (photo, options, mut last) =
            (read_image(path), RetargetOptions::new().method(Method::Crop), None);
        let (width, height, radius) = (photo.width(), photo.height(), photo.width() / 14);
        for x in (3..=17).step_by(2).map(|step| width * step / 20) {
            let mut frame = photo.clone();
            paint_disc(&mut frame, (x, height / 2), radius);
            let [fresh, following] = [None, last.as_ref()].map(|previous| {
                retarget::replan(
                    &mut Context::new(),
                    &[frame.view()],
                    width * 2 / 5,
                    height,
                    &options,
                    previous,
                )
                .unwrap()
            });
            let holds = |crop: Rect| {
                crop.x <= (x - radius + 4) as f64 && crop.x + crop.width >= (x + radius - 4) as f64
            };
            assert!(holds(following.1.crop) || !holds(fresh.1.crop), "{path:?} at {x}");
            last = Some(following.0);
        }
    }
}

#[test]
fn two_stops_more_light_move_no_crop() {
    let linear = Format::new(Layout::Rgb, Sample::F32).with_transfer(Transfer::Linear);
    for path in photos().iter().step_by(3) {
        let photo = read_image(path);
        let (width, height, options) =
            (photo.width(), photo.height(), RetargetOptions::new().method(Method::Crop));
        let mut light = Image::new(width, height, linear).unwrap();
        convert(&mut Context::new(), photo.view(), light.view_mut()).unwrap();
        let crop = |src: &Image| {
            retarget::plan(&mut Context::new(), &[src.view()], width / 2, height, &options).unwrap().1.crop
        };
        let before = crop(&light);
        for value in light.as_bytes_mut().as_chunks_mut().0 {
            *value = (4.0 * f32::from_ne_bytes(*value)).to_ne_bytes();
        }
        assert_eq!(crop(&light), before, "{path:?}");
    }
}

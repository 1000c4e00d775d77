//! The face finder against OpenCV's, and what retargeting does to the faces that OpenCV finds.

use std::path::PathBuf;
use std::process::Command;
use std::sync::LazyLock;

use seamlight::importance::{FaceModel, FaceOptions, Subject, find_faces};
use seamlight::resample::{ResizeOptions, resize};
use seamlight::{Context, ErrorKind};

use super::{landing_at, narrow_widths, photos};
use crate::common::*;
use crate::desk::{expect, files_in, read_image};

const ANY_SIZE: &str = "models/yunet_n_dynamic.onnx";

/// Each photo with the boxes in which OpenCV sees a face, with a score of 0.75 or more.
static OPENCV: LazyLock<Vec<(PathBuf, Vec<[f64; 4]>)>> = LazyLock::new(|| {
    let mut paths: Vec<_> = [photos(), files_in(&corpus("photos/classics"))].concat();
    paths.retain(|path| path.extension().is_some_and(|kind| kind == "jpg"));
    paths.extend(["classics/HJocean.png", "large/museum.jpg"].map(|name| corpus("photos").join(name)));
    let script = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/corpus/retarget/opencv_faces.py");
    let output =
        expect(0, Command::new("python3").arg(script).arg(corpus(ANY_SIZE)).arg("0.75").args(&paths));
    let boxes = |line: &str| {
        let numbers: Vec<f64> = line.split_whitespace().map(|number| number.parse().unwrap()).collect();
        numbers.as_chunks().0.to_vec()
    };
    paths.into_iter().zip(String::from_utf8(output.stdout).unwrap().lines().map(boxes)).collect()
});

fn bounds(face: &Subject) -> [f64; 4] {
    [face.x, face.y, face.width, face.height]
}

fn overlap(first: [f64; 4], second: [f64; 4]) -> f64 {
    let shared = |axis: usize| {
        ((first[axis] + first[axis + 2]).min(second[axis] + second[axis + 2]) - first[axis].max(second[axis]))
            .max(0.0)
    };
    shared(0) * shared(1) / (first[2] * first[3] + second[2] * second[3] - shared(0) * shared(1))
}

fn model() -> FaceModel {
    FaceModel::open(corpus(ANY_SIZE)).unwrap()
}

#[test]
fn the_faces_are_those_of_opencv() {
    let (model, mut theirs, mut matched, mut ours) = (model(), 0, 0, 0);
    for (path, expected) in OPENCV.iter().filter(|(_, faces)| !faces.is_empty()) {
        let found =
            find_faces(&mut Context::new(), &model, read_image(path).view(), &FaceOptions::new()).unwrap();
        matched += expected
            .iter()
            .filter(|&&face| found.iter().any(|own| overlap(bounds(own), face) >= 0.8))
            .count();
        (theirs, ours) =
            (theirs + expected.len(), ours + found.iter().filter(|face| face.score >= 0.75).count());
    }
    println!("{matched} of OpenCV's {theirs} faces matched; {ours} found");
    assert!(theirs >= 40 && matched * 100 >= theirs * 95 && ours * 100 <= theirs * 110);
}

#[test]
fn both_exports_and_every_vector_level_find_the_same() {
    let (photo, options) = (read_image(&corpus("photos/retargetme/76.jpg")), FaceOptions::new());
    let expected = find_faces(&mut Context::new(), &model(), photo.view(), &options).unwrap();
    let fixed_size = FaceModel::open(corpus("models/yunet_n_640_640.onnx")).unwrap();
    assert_eq!(expected.len(), 3);
    for mut context in every_context().into_iter().step_by(3) {
        assert_eq!(find_faces(&mut context, &fixed_size, photo.view(), &options).unwrap(), expected);
    }
}

#[test]
fn a_face_that_fills_a_large_photo_is_found_once() {
    let (photo, options) = (read_image(&corpus("photos/retargetme/46.jpg")), FaceOptions::new());
    let size = (5 * photo.width(), 5 * photo.height());
    let large =
        into_new(&photo, size, |src, dst| resize(&mut Context::new(), src, dst, &ResizeOptions::new()));
    let [small, large] =
        [photo, large].map(|src| find_faces(&mut Context::new(), &model(), src.view(), &options).unwrap());
    assert!(
        large.len() == 1 && overlap(bounds(&large[0]), bounds(&small[0]).map(|side| 5.0 * side)) > 0.7,
        "{large:?}"
    );
}

#[test]
fn a_model_that_is_cut_short_is_refused() {
    let bytes = std::fs::read(corpus(ANY_SIZE)).unwrap();
    for length in (1..bytes.len() - 100).step_by(4999) {
        assert_eq!(FaceModel::from_bytes(&bytes[..length]).unwrap_err().kind(), ErrorKind::BadData);
    }
}

/// Over both narrow shapes: all faces, those left out, those cut through, and those whose proportions change
/// by more than 1.2.
fn harm(are_given: bool) -> [usize; 4] {
    let (mut counts, benchmark) = ([0; 4], photos());
    for (path, faces) in OPENCV.iter().filter(|(path, faces)| benchmark.contains(path) && !faces.is_empty()) {
        let (photo, mut context) = (read_image(path), Context::new());
        let subjects: Vec<_> =
            faces.iter().map(|&[x, y, width, height]| Subject::new(x, y, width, height).face(true)).collect();
        context.set_subjects(if are_given { &subjects } else { &[] }).unwrap();
        for width in narrow_widths(&photo) {
            let landing = landing_at(&mut context, &photo, width);
            for &[x, y, width, height] in faces {
                let (right, bottom) =
                    ((x + width).min(photo.width() as f64), (y + height).min(photo.height() as f64));
                let face = [x.max(0.0), y.max(0.0), right - x.max(0.0), bottom - y.max(0.0)];
                counts[0] += 1;
                match landing.share_shown(face) {
                    0.0 => counts[1] += 1,
                    ..0.97 => counts[2] += 1,
                    _ => counts[3] += usize::from(landing.distortion_of(face) > 1.2),
                }
            }
        }
    }
    println!("faces, left out, cut through, distorted: {counts:?}");
    counts
}

#[test]
fn at_most_one_given_face_in_fifteen_is_left_out_cut_or_distorted() {
    let [all, left_out, cut, distorted] = harm(true);
    assert!(all >= 60 && (left_out + cut + distorted) * 15 <= all);
}

#[test]
fn at_most_one_unknown_face_in_four_is_left_out_cut_or_distorted() {
    let [all, left_out, cut, distorted] = harm(false);
    assert!(all >= 60 && (left_out + cut + distorted) * 4 <= all);
}

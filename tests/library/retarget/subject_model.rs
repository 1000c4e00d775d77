//! The subject model, on a toy of U2-Netp's form that takes bright red for a subject. The corpus suite runs the
//! real one.

use std::ops::ControlFlow;

use seamlight::carve::{self, CarveOptions};
use seamlight::importance::{FaceModel, SubjectModel, find_subjects, subject_mask};
use seamlight::retarget::{self, Method, RetargetStep};
use seamlight::{Context, ErrorKind, Format, Image, Layout, Sample};

use super::by;
use super::onnx::{field, integers, node, node_with, tensor};
use crate::common::*;

/// One output channel, with a weight for the middle tap of each input.
fn convolution(input: &str, output: &str, dilation: usize, weights: &[f32], bias: f32) -> Vec<u8> {
    let names = [format!("{output}.weights"), format!("{output}.bias")];
    let taps: Vec<f32> =
        weights.iter().flat_map(|&weight| [0.0, 0.0, 0.0, 0.0, weight, 0.0, 0.0, 0.0, 0.0]).collect();
    let attributes: [(_, &[usize]); 2] = [("pads", &[dilation; 4]), ("dilations", &[dilation; 2])];
    let convolution = node("Conv", &[input, &names[0], &names[1]], output, &attributes);
    [tensor(&names[0], &[1, weights.len(), 3, 3], &taps), tensor(&names[1], &[1], &[bias]), convolution]
        .concat()
}

/// The size of the resize is a constant, or is taken from a layer.
fn model_bytes(has_constant_size: bool) -> Vec<u8> {
    let size = match has_constant_size {
        true => field(
            5,
            [integers(1, &[4]), integers(2, &[7]), integers(7, &[1, 1, 320, 320]), field(8, "size")].concat(),
        ),
        false => node("Shape", &["red"], "size", &[]),
    };
    let graph = [
        field(11, field(1, "input")),
        field(12, field(1, "mask")),
        convolution("input", "redness", 1, &[1.0, -1.0, 0.0], -0.5),
        node("Relu", &["redness"], "red", &[]),
        node("MaxPool", &["red"], "small", &[("kernel_shape", &[2; 2]), ("strides", &[2; 2])]),
        convolution("small", "deep", 4, &[1.0], 0.0),
        size,
        node_with("Resize", &["deep", "", "", "size"], "large", &[("mode", field(4, "linear"))]),
        node_with("Concat", &["large", "red"], "both", &[("axis", integers(3, &[1]))]),
        convolution("both", "logits", 2, &[4.0, 20.0], -8.0),
        node("Sigmoid", &["logits"], "mask", &[]),
    ];
    field(7, graph.concat())
}

fn model() -> SubjectModel {
    SubjectModel::from_bytes(&model_bytes(false)).unwrap()
}

/// A dull red block from 20, 30 to 60, 70, a red speck, and bold stripes far from both.
fn scene(format: Format) -> Image {
    let mut rng = fastrand::Rng::with_seed(1);
    draw(320, 160, format, |x, y, channel| match (x, y) {
        (20..60, 30..70) | (150..154, 100..104) => [0.65, 0.35, 0.5][channel],
        (230..300, 20..140) => (x / 6 % 2) as f64,
        _ => 0.45 + 0.1 * rng.f64(),
    })
}

fn mask_of(context: &mut Context, model: &SubjectModel) -> seamlight::Result<Image> {
    let mut mask = Image::new(320, 160, Format::new(Layout::Gray, Sample::F32))?;
    subject_mask(context, model, scene(Format::RGB8).view(), mask.view_mut()).map(|()| mask)
}

#[test]
fn the_mask_is_the_same_at_every_level_and_thread_count() {
    let expected = mask_of(&mut Context::new(), &model()).unwrap();
    let at = |x: usize, y: usize| samples(&expected)[y * 320 + x];
    assert!(at(21, 31) > 0.99 && at(58, 68) > 0.99 && at(17, 50) < 0.01 && at(260, 80) < 0.01);
    let fixed = SubjectModel::from_bytes(&model_bytes(true)).unwrap();
    for mut context in every_context() {
        assert!(mask_of(&mut context, &fixed).unwrap() == expected);
    }
}

#[test]
fn its_subjects_steer_retargeting_and_carving() {
    let (src, mut context) = (scene(Format::RGB8), Context::new());
    let mix = |context: &mut Context, src: &Image| {
        retarget::plan(context, &[src.view()], 100, 160, &by(Method::Auto)).unwrap().1
    };
    assert!(mix(&mut context, &src).crop.x > 60.0);
    context.set_subject_model(Some(model()));
    let [found] = find_subjects(&mut context, &[src.view()]).unwrap()[..] else {
        panic!("the speck is no subject")
    };
    assert!(
        largest_difference(&[found.x, found.y, found.width, found.height], &[20.0, 30.0, 40.0, 40.0]) <= 1.0
    );
    let steered = mix(&mut context, &src);
    assert!(
        (steered.step, steered.subjects) == (RetargetStep::Crop, 1) && steered.crop.x <= 20.0,
        "{steered:?}"
    );
    let empty = mix(&mut context, &super::gravel(320, 160));
    assert_eq!((empty.step, empty.subjects), (RetargetStep::Crop, 0));

    let (plan, _) =
        carve::plan(&mut context, &[src.view()], 200, 160, &CarveOptions::new().auto_protect(true)).unwrap();
    let is_in_block = |at: &&usize| (20..60).contains(&(*at % 320)) && (30..70).contains(&(*at / 320));
    assert_eq!(origins(&plan).iter().filter(is_in_block).count(), 1600);
    context.set_mask(Some(mask(320, 160, |x, y| -i8::from(x < 64 && y < 74))));
    assert!(find_subjects(&mut context, &[src.view()]).unwrap().iter().all(|subject| subject.x > 100.0));
}

#[test]
fn it_keeps_to_the_memory_limit_and_can_be_cancelled() {
    let (mut limited, mut cancelling) = (Context::new(), Context::new());
    limited.set_memory_limit(4 << 20);
    cancelling.set_progress(|done| {
        if (0.3..0.8).contains(&done) { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    });
    for (mut context, kind) in [(limited, ErrorKind::OutOfMemory), (cancelling, ErrorKind::Cancelled)] {
        assert_eq!(mask_of(&mut context, &model()).unwrap_err().kind(), kind);
    }
}

#[test]
fn each_model_refuses_the_other_ones_file() {
    let error = SubjectModel::from_bytes(&super::faces::toy::model_bytes()).unwrap_err();
    assert!(
        error.kind() == ErrorKind::BadData && error.to_string().contains("not a U2-Netp subject model"),
        "{error}"
    );
    let error = FaceModel::from_bytes(&model_bytes(false)).unwrap_err();
    assert!(
        error.to_string().contains("not a YuNet face model with float weights: it has no output cls_8"),
        "{error}"
    );
}

#[test]
fn a_damaged_file_is_refused_or_runs() {
    let (bytes, src, mut rng) =
        (model_bytes(true), noise(9, 9, Format::RGB8, 1), fastrand::Rng::with_seed(6));
    [&bytes, &model_bytes(false)].iter().for_each(|seed| keep_as_seed("model", seed));
    let (mut refused, mut runs) = (0, 0);
    for _ in 0..1500 {
        let mut damaged = bytes.clone();
        damaged[rng.usize(..bytes.len())] ^= 1 << rng.u8(..8);
        match SubjectModel::from_bytes(&damaged) {
            Ok(model) if runs < 10 => {
                let mut mask = Image::new(9, 9, Format::GRAY8).unwrap();
                subject_mask(&mut Context::new(), &model, src.view(), mask.view_mut()).unwrap();
                runs += 1;
            }
            Ok(_) => {}
            Err(error) => refused += usize::from(error.kind() == ErrorKind::BadData),
        }
    }
    assert!(refused > 500 && runs == 10, "{refused}");
}

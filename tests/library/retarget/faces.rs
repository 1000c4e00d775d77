//! The face finder, on a toy model of YuNet's form that takes every white spot for a face. The corpus suite
//! runs the real one.

use seamlight::ErrorKind;
use seamlight::importance::FaceModel;

#[cfg(not(feature = "faces"))]
#[test]
fn a_build_without_faces_says_so() {
    assert_eq!(FaceModel::from_bytes(&[]).unwrap_err().kind(), ErrorKind::Unsupported);
    assert_eq!(
        seamlight::importance::SubjectModel::from_bytes(&[]).unwrap_err().kind(),
        ErrorKind::Unsupported
    );
    assert_eq!(FaceModel::open("model.onnx").unwrap_err().kind(), ErrorKind::Unsupported);
}

#[cfg(feature = "faces")]
pub mod toy {
    use std::ops::ControlFlow;

    use seamlight::importance::{FaceOptions, find_faces};
    use seamlight::retarget::{self, Method};
    use seamlight::{Context, Format, Image, Layout, Sample};

    use super::super::by;
    use super::super::onnx::{field, node, tensor};
    use super::{ErrorKind, FaceModel};
    use crate::common::*;

    fn convolution(
        input: &str,
        output: &str,
        shape: [usize; 4],
        step: usize,
        weight: f32,
        bias: &[f32],
    ) -> Vec<u8> {
        let (weights, biases) = (format!("{output}.weights"), format!("{output}.bias"));
        [
            tensor(&weights, &shape, &vec![weight; shape.iter().product()]),
            tensor(&biases, &shape[..1], bias),
            node(
                "Conv",
                &[input, &weights, &biases],
                output,
                &[("pads", &[shape[2] / 2; 4]), ("strides", &[step; 2])],
            ),
        ]
        .concat()
    }

    pub fn model_bytes() -> Vec<u8> {
        let mut graph = field(11, field(1, "input"));
        graph.extend(convolution("input", "mean", [2, 3, 3, 3], 2, 1.0 / 27.0, &[0.0; 2]));
        graph.extend(convolution("mean", "2", [2, 1, 3, 3], 1, 1.0 / 9.0, &[0.0; 2]));
        for stride in [4, 8, 16, 32] {
            let (input, output) = ((stride / 2).to_string(), stride.to_string());
            graph.extend(node(
                "MaxPool",
                &[&input],
                &output,
                &[("kernel_shape", &[2; 2]), ("strides", &[2; 2])],
            ));
            let threshold = if stride == 8 { -23.0 } else { -99.0 };
            for kind in ["cls", "obj"] {
                graph.extend(convolution(
                    &output,
                    &format!("{kind}_{stride}"),
                    [1, 2, 1, 1],
                    1,
                    0.05,
                    &[threshold],
                ));
            }
            let bounds = [0.5, 0.5, 3_f32.ln(), 4_f32.ln()];
            graph.extend(convolution(&output, &format!("bbox_{stride}"), [4, 2, 1, 1], 1, 0.0, &bounds));
        }
        field(7, graph)
    }

    /// A white spot fills the cell from 24, 40 to 32, 48.
    fn spotted(format: Format) -> Image {
        draw(203, 77, format, |x, y, channel| match (x, y) {
            _ if channel == 3 => 1.0,
            (24..32, 40..48) => 1.0,
            (120..190, 10..70) => 0.0,
            _ => 0.8,
        })
    }

    #[test]
    fn every_format_and_vector_level_finds_the_same_box() {
        let (model, options) = (FaceModel::from_bytes(&model_bytes()).unwrap(), FaceOptions::new());
        let expected =
            find_faces(&mut Context::new(), &model, spotted(Format::RGB8).view(), &options).unwrap();
        let [face] = expected[..] else { panic!("{expected:?}") };
        assert!(
            largest_difference(&[face.x, face.y, face.width, face.height], &[16.0, 28.0, 24.0, 32.0]) < 1e-4
        );
        assert!(face.face && (face.score - 1.0 / (1.0 + (-2.5_f32).exp())).abs() < 1e-4, "{face:?}");
        for mut context in every_context() {
            for format in [Format::GRAY8, Format::RGBA8, Format::new(Layout::Bgr, Sample::F32)] {
                assert_eq!(
                    find_faces(&mut context, &model, spotted(format).view(), &options).unwrap(),
                    expected
                );
            }
        }
        assert_eq!(
            find_faces(&mut Context::new(), &model, spotted(Format::RGB8).view(), &options.min_score(0.95)),
            Ok(vec![])
        );
    }

    #[test]
    fn a_model_on_the_context_steers_the_crop() {
        let (src, mut context) = (spotted(Format::RGB8), Context::new());
        let left = |context: &mut Context| {
            retarget::plan(context, &[src.view()], 77, 77, &by(Method::Crop)).unwrap().1.crop.x
        };
        assert!(left(&mut context) > 100.0);
        context.set_face_model(Some(FaceModel::from_bytes(&model_bytes()).unwrap()));
        assert!(left(&mut context) <= 16.0);
    }

    #[test]
    fn the_search_keeps_to_the_memory_limit_and_can_be_cancelled() {
        let (model, src) = (FaceModel::from_bytes(&model_bytes()).unwrap(), spotted(Format::RGB8));
        let (mut limited, mut cancelling) = (Context::new(), Context::new());
        limited.set_memory_limit(20_000);
        cancelling.set_progress(|done| {
            if (0.4..0.8).contains(&done) { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        });
        for (mut context, kind) in [(limited, ErrorKind::OutOfMemory), (cancelling, ErrorKind::Cancelled)] {
            assert_eq!(
                find_faces(&mut context, &model, src.view(), &FaceOptions::new()).unwrap_err().kind(),
                kind
            );
        }
    }

    #[test]
    fn wrong_files_are_refused_with_the_cause() {
        let nested = (0..2000).fold(Vec::new(), |graph, _| field(1, field(5, field(6, graph))));
        for (bytes, words) in [
            (&b""[..], "no graph"),
            (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "not an ONNX model"),
            (b"version https://git-lfs.github.com/spec/v1\n", "Git LFS"),
            (b"\x12\xff\xff\xff\xff\xff\xff\xff\x7f", "cut short"),
            (&model_bytes()[..900], "cut short"),
            (&field(7, field(11, field(1, "input"))), "not a YuNet face model"),
            (&field(7, nested), "nested graphs"),
            (&vec![0; 9 << 20], "more than"),
        ] {
            let error = FaceModel::from_bytes(bytes).unwrap_err();
            assert!(
                error.kind() == ErrorKind::BadData && error.to_string().contains(words),
                "{words}: {error}"
            );
        }
        let missing = FaceModel::open("no-such-model.onnx").unwrap_err();
        assert!(missing.kind() == ErrorKind::Io && missing.to_string().contains("no-such-model.onnx"));
    }

    #[test]
    fn a_damaged_model_is_refused_or_runs() {
        let (bytes, src, mut rng) =
            (model_bytes(), noise(33, 9, Format::RGB8, 1), fastrand::Rng::with_seed(6));
        keep_as_seed("model", &bytes);
        let mut refused = 0;
        for _ in 0..1500 {
            let mut damaged = bytes.clone();
            damaged[rng.usize(..bytes.len())] ^= 1 << rng.u8(..8);
            match FaceModel::from_bytes(&damaged) {
                Ok(model) => {
                    _ = find_faces(&mut Context::new(), &model, src.view(), &FaceOptions::new()).unwrap()
                }
                Err(error) => refused += usize::from(error.kind() == ErrorKind::BadData),
            }
        }
        assert!(refused > 500, "{refused}");
    }
}

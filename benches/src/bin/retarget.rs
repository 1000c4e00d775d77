//! The face finder against OpenCV's, the subject model against onnxruntime, and the cost of planning.

use std::path::PathBuf;
use std::process::Command;

use seamlight::carve::{CarveOptions, carve};
use seamlight::importance::{FaceModel, FaceOptions, SubjectModel, find_faces, subject_mask};
use seamlight::retarget::{RetargetOptions, replan};
use seamlight::{Context, Format, Image};
use seamlight_benches::{best_ms, corpus, photo, photo_file, race, report, wanted};

const MODEL: &str = "models/yunet_n_dynamic.onnx";

/// Prints OpenCV's best time in milliseconds. It gets the photo reduced as we reduce it, within that time.
const TIME_OPENCV: &str = "
import sys, timeit, cv2
cv2.setNumThreads(1)
photo, size = cv2.imread(sys.argv[2]), (1024, 576)
detector = cv2.FaceDetectorYN.create(sys.argv[1], '', size, 0.7)
job = lambda: detector.detect(cv2.resize(photo, size, interpolation=cv2.INTER_AREA))
print(1e3 * min(timeit.repeat(job, number=1, repeat=20)))";

const SUBJECT_MODEL: &str = "models/u2netp.onnx";

/// Prints onnxruntime's best time in milliseconds, on one thread.
const TIME_ONNXRUNTIME: &str = "
import sys, timeit, numpy, onnxruntime
options = onnxruntime.SessionOptions()
options.intra_op_num_threads = 1
session = onnxruntime.InferenceSession(sys.argv[1], options)
inputs = {session.get_inputs()[0].name: numpy.random.rand(1, 3, 320, 320).astype('f4')}
print(1e3 * min(timeit.repeat(lambda: session.run([session.get_outputs()[0].name], inputs), number=1, repeat=5)))";

/// Whether the job is wanted, and the corpus has what it needs.
fn can_run(job: &str, needed: &str) -> bool {
    if wanted(job) && !corpus(needed).exists() {
        eprintln!("skipped \"{job}\": {} is missing", corpus(needed).display());
    }
    wanted(job) && corpus(needed).exists()
}

/// The time that a Python script prints, given these files.
fn peer_ms(script: &str, files: &[PathBuf]) -> f64 {
    let mut python = Command::new(std::env::var_os("OPENCV_PYTHON").unwrap_or("python3".into()));
    let output = python.args(["-c", script]).args(files).output().unwrap();
    String::from_utf8(output.stdout).unwrap().trim().parse().expect("python3 has OpenCV and onnxruntime")
}

/// The mean of a drag through 100 sizes, against its first size.
fn time_drag(job: &str, src: &Image) {
    let plan = |width: usize, previous: Option<&_>| {
        replan(&mut Context::new(), &[src.view()], width, src.height(), &RetargetOptions::new(), previous)
            .unwrap()
            .0
    };
    let (first, mut first_plan) = (src.width() * 3 / 4, None);
    let first_ms = best_ms(20, || first_plan = Some(plan(first, None)));
    let drag = || {
        _ = (2..=100)
            .fold(plan(first - 7, first_plan.as_ref()), |last, step| plan(first - 7 * step, Some(&last)))
    };
    report(job, best_ms(5, drag) / 100.0, "the first size", first_ms);
}

fn main() {
    let src = photo(1920, 1080);
    let job = "find faces, 1920x1080";
    if can_run(job, MODEL) {
        let (model, mut context) = (FaceModel::open(corpus(MODEL)).unwrap(), Context::new());
        let ours =
            best_ms(20, || _ = find_faces(&mut context, &model, src.view(), &FaceOptions::new()).unwrap());
        let theirs = peer_ms(TIME_OPENCV, &[corpus(MODEL), photo_file(1920, 1080)]);
        report(job, ours, "OpenCV FaceDetectorYN", theirs);
    }
    let job = "subject mask, 320x320";
    if can_run(job, SUBJECT_MODEL) {
        let model = SubjectModel::open(corpus(SUBJECT_MODEL)).unwrap();
        let (part, mut mask) =
            (src.view().crop(0, 0, 320, 320).unwrap(), Image::new(320, 320, Format::GRAY8).unwrap());
        let ours = best_ms(5, || subject_mask(&mut Context::new(), &model, part, mask.view_mut()).unwrap());
        report(job, ours, "onnxruntime", peer_ms(TIME_ONNXRUNTIME, &[corpus(SUBJECT_MODEL)]));
    }
    let job = "retarget, planning each further size of a drag at 1920x1080";
    if wanted(job) {
        time_drag(job, &src);
    }

    let carved = |straight_lines: bool| {
        let mut dst = Image::new(1440, 1080, Format::RGB8).unwrap();
        let options = CarveOptions::new().straight_lines(straight_lines);
        carve(&mut Context::new(), src.view(), dst.view_mut(), &options).unwrap();
    };
    race(
        "carve with straight lines, 1920x1080 to 1440x1080",
        || carved(true),
        "without them",
        || carved(false),
    );
}

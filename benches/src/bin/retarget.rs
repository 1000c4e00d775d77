//! Retargeting against release 1.0, whose library is at `SEAMLIGHT_1_0`, the face finder against OpenCV's, and
//! the subject model against onnxruntime.

use std::ffi::{CStr, CString, c_char, c_int, c_void};
use std::path::PathBuf;
use std::process::Command;
use std::{mem, ptr};

use seamlight::carve::{CarveOptions, carve};
use seamlight::importance::{FaceModel, FaceOptions, SubjectModel, find_faces, subject_mask};
use seamlight::retarget::{RetargetOptions, replan, retarget};
use seamlight::{Context, Format, Image};
use seamlight_benches::{best_ms, corpus, photo, photo_file, race, read_rgb8, report, wanted};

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

unsafe extern "C" {
    fn dlopen(path: *const c_char, flags: c_int) -> *mut c_void;
    fn dlsym(library: *mut c_void, name: *const c_char) -> *mut c_void;
}

/// The start of `seamlight_image`. The fields after it are zero, which means packed 8-bit sRGB.
#[repr(C)]
struct CImage {
    struct_size: usize,
    width: u32,
    height: u32,
    data: *const u8,
    layout: u32,
    sample: u32,
}

struct FirstRelease {
    context: *mut c_void,
    retarget: unsafe extern "C" fn(*mut c_void, &CImage, &CImage, *const c_void) -> i32,
}

impl FirstRelease {
    fn load() -> Self {
        let path = std::env::var("SEAMLIGHT_1_0").expect("SEAMLIGHT_1_0 names the library of release 1.0");
        const BIND_NOW: c_int = 2;
        // SAFETY: the symbols have these types in the header of 1.0.
        unsafe {
            let library = dlopen(CString::new(path.as_str()).unwrap().as_ptr(), BIND_NOW);
            assert!(!library.is_null(), "cannot load {path}");
            let symbol = |name: &CStr| ptr::NonNull::new(dlsym(library, name.as_ptr())).unwrap();
            let new: extern "C" fn() -> *mut c_void = mem::transmute(symbol(c"seamlight_context_new"));
            #[allow(clippy::missing_transmute_annotations, reason = "the field gives the type")]
            Self { context: new(), retarget: mem::transmute(symbol(c"seamlight_retarget")) }
        }
    }

    fn retarget(&self, src: &Image, dst: &mut Image) {
        const RGB: u32 = 1;
        let describe = |data: *const u8, image: &Image| CImage {
            struct_size: size_of::<CImage>(),
            width: image.width() as u32,
            height: image.height() as u32,
            data,
            layout: RGB,
            sample: 0,
        };
        let (src, dst) =
            (describe(src.as_bytes().as_ptr(), src), describe(dst.as_bytes_mut().as_mut_ptr(), dst));
        // SAFETY: both descriptions are true.
        assert_eq!(unsafe { (self.retarget)(self.context, &src, &dst, ptr::null()) }, 0);
    }
}

fn race_at_half_width(job: &str, photos: &[Image]) {
    let halves = || -> Vec<Image> {
        photos
            .iter()
            .map(|photo| Image::new(photo.width() / 2, photo.height(), Format::RGB8).unwrap())
            .collect()
    };
    let (mut ours, mut theirs, mut context, first_release) =
        (halves(), halves(), Context::new(), FirstRelease::load());
    race(
        job,
        || {
            for (src, dst) in photos.iter().zip(&mut ours) {
                retarget(&mut context, src.view(), dst.view_mut(), &RetargetOptions::new()).unwrap();
            }
        },
        "Seamlight 1.0",
        || photos.iter().zip(&mut theirs).for_each(|(src, dst)| first_release.retarget(src, dst)),
    );
}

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
    let job = "retarget, 44 RetargetMe photos to half the width";
    if can_run(job, "photos/retargetme") {
        let files = corpus("photos/retargetme").read_dir().unwrap();
        race_at_half_width(job, &files.map(|file| read_rgb8(&file.unwrap().path())).collect::<Vec<_>>());
    }
    for (width, height) in [(1920, 1080), (4912, 3264)] {
        let job = format!("retarget, {width}x{height} to half the width");
        if wanted(&job) {
            race_at_half_width(&job, &[photo(width, height)]);
        }
    }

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

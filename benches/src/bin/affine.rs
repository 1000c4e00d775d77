//! The affine transform beside OpenCV, which runs in the Python that `OPENCV_PYTHON` names.

use std::io::{BufRead, BufReader, Write};
use std::process::{Child, ChildStdout, Command, Stdio};

use seamlight::resample::{AffineOptions, Filter, affine};
use seamlight::{Context, Format, Image};
use seamlight_benches::{best_ms, caps, photo, report, turns, wanted};

struct OpenCv {
    process: Child,
    answers: BufReader<ChildStdout>,
}

impl OpenCv {
    fn start(src: &Image) -> Self {
        let mut process = Command::new(std::env::var_os("OPENCV_PYTHON").unwrap_or("python3".into()))
            .arg(concat!(env!("CARGO_MANIFEST_DIR"), "/opencv_peer.py"))
            .args([src.width(), src.height()].map(|side| side.to_string()))
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .expect("OPENCV_PYTHON should name a Python with opencv-python-headless");
        process.stdin.as_mut().unwrap().write_all(src.as_bytes()).unwrap();
        Self { answers: BufReader::new(process.stdout.take().unwrap()), process }
    }

    /// The shortest run in milliseconds, and the result's checksum.
    fn time(&mut self, job: &str, runs: usize) -> (f64, u32) {
        writeln!(self.process.stdin.as_mut().unwrap(), "{job} {runs}").unwrap();
        let mut answer = String::new();
        self.answers.read_line(&mut answer).unwrap();
        let (ms, checksum) = answer.trim().split_once(' ').expect("OpenCV gave no answer");
        (ms.parse().unwrap(), checksum.parse().unwrap())
    }
}

impl Drop for OpenCv {
    fn drop(&mut self) {
        // Waiting closes its input, which ends it.
        _ = self.process.wait();
    }
}

fn adler32(bytes: &[u8]) -> u32 {
    let add = |(low, high): (u32, u32), &byte: &u8| {
        let low = (low + u32::from(byte)) % 65521;
        (low, (high + low) % 65521)
    };
    let (low, high) = bytes.iter().fold((1, 0), add);
    high << 16 | low
}

fn main() {
    const RUNS: usize = 5;
    let (src, mut peer) = (photo(1920, 1080), None);
    let (width, height, (sine, cosine)) = (1920.0, 1080.0, 10f64.to_radians().sin_cos());
    let (x, y) = (width / 2.0, height / 2.0);
    let tilt = [cosine, -sine, x - cosine * x + sine * y, sine, cosine, y - sine * x - cosine * y];
    for (name, job, baseline, matrix) in [
        ("10 degrees, bilinear", "warp", "OpenCV warpAffine, gamma space", tilt),
        ("a quarter turn", "quarter", "OpenCV rotate", [0.0, -1.0, height, 1.0, 0.0, 0.0]),
        ("a half turn", "half", "OpenCV rotate", [-1.0, 0.0, width, 0.0, -1.0, height]),
        ("a flip from left to right", "mirror", "OpenCV flip", [-1.0, 0.0, width, 0.0, 1.0, 0.0]),
        ("a flip from top to bottom", "upend", "OpenCV flip", [1.0, 0.0, 0.0, 0.0, -1.0, height]),
    ] {
        for &(cap, suffix) in caps() {
            let name = format!("Affine at 1080p, {name}{suffix}");
            if !wanted(&name) {
                continue;
            }
            let peer = peer.get_or_insert_with(|| OpenCv::start(&src));
            let size = if job == "quarter" { (1080, 1920) } else { (1920, 1080) };
            let mut dst = Image::new(size.0, size.1, Format::RGB8).unwrap();
            let options = AffineOptions::new().matrix(matrix).filter(Filter::Bilinear);
            let (mut ours, mut theirs) = (f64::INFINITY, f64::INFINITY);
            for _ in turns() {
                ours = ours.min(best_ms(RUNS, || {
                    let mut context = Context::new();
                    context.set_simd_cap(cap);
                    affine(&mut context, src.view(), dst.view_mut(), &options).unwrap();
                }));
                theirs = theirs.min(peer.time(job, RUNS).0);
            }
            assert!(
                job == "warp" || peer.time(job, 1).1 == adler32(dst.as_bytes()),
                "{name}: the results differ"
            );
            report(&name, ours, baseline, theirs);
        }
    }
}

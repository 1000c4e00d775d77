//! What the benchmarks share: photos, timing, heap use and the report's rows.

use std::alloc::{GlobalAlloc, Layout, System};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, AtomicIsize, Ordering::Relaxed};
use std::time::Instant;

use seamlight::resample::{Filter, ResizeOptions};
use seamlight::{Context, Format, Image, SimdLevel};

pub mod layers;
pub mod liblqr;
pub mod stb;

/// A file or folder of the corpus, which is in `SEAMLIGHT_CORPUS` or else `../shared/corpus`.
pub fn corpus(name: &str) -> PathBuf {
    let beside = || Path::new(env!("CARGO_MANIFEST_DIR")).join("../../shared/corpus");
    std::env::var_os("SEAMLIGHT_CORPUS").map_or_else(beside, PathBuf::from).join(name)
}

pub fn read_rgb8(path: &Path) -> Image {
    let rgb = image::open(path).unwrap_or_else(|error| panic!("{}: {error}", path.display())).into_rgb8();
    let (width, height) = (rgb.width() as usize, rgb.height() as usize);
    Image::from_bytes(rgb.into_raw(), width, height, Format::RGB8).unwrap()
}

/// The picture to time, in this size: `SEAMLIGHT_PHOTO`, or the corpus's, or else a drawn one.
pub fn photo(width: usize, height: usize) -> Image {
    let standard = corpus(&format!("bench/photo_{width}x{height}.jpg"));
    match std::env::var_os("SEAMLIGHT_PHOTO").filter(|path| !path.is_empty()) {
        Some(path) => {
            let options = ResizeOptions::new().filter(Filter::Auto);
            Context::new().resize(&read_rgb8(Path::new(&path)), width, height, options).unwrap()
        }
        None if standard.exists() => read_rgb8(&standard),
        None => drawn(width, height),
    }
}

/// A smooth sky over hills with texture at several scales, and grain.
fn drawn(width: usize, height: usize) -> Image {
    let (mut rng, mut bytes) = (fastrand::Rng::with_seed(1), Vec::new());
    for (x, y) in (0..width * height).map(|at| (at % width, at / width)) {
        let (across, down) = (x as f32 / width as f32, y as f32 / height as f32);
        let patch = |side: usize| fastrand::Rng::with_seed((y / side * width + x / side + side) as u64).f32();
        let is_sky = down < 0.45 + 0.12 * (across * 7.0).sin() + 0.03 * (across * 31.0).sin();
        let shade =
            if is_sky { 0.75 + 0.4 * down } else { 0.3 + 0.5 * patch(97) + 0.3 * patch(13) + 0.2 * patch(3) };
        let color = if is_sky { [130.0, 180.0, 240.0] } else { [110.0, 150.0, 70.0] };
        bytes.extend(color.map(|value| (value * shade + 4.0 * rng.f32()) as u8));
    }
    Image::from_bytes(bytes, width, height, Format::RGB8).unwrap()
}

/// [`photo`] as a JPEG file, for programs to read. One that is not the corpus's goes into `SCRATCH`.
pub fn photo_file(width: usize, height: usize) -> PathBuf {
    let standard = corpus(&format!("bench/photo_{width}x{height}.jpg"));
    if standard.exists() && std::env::var_os("SEAMLIGHT_PHOTO").is_none_or(|path| path.is_empty()) {
        return standard;
    }
    let path = Path::new(&std::env::var_os("SCRATCH").unwrap()).join(standard.file_name().unwrap());
    let (pixels, color) = (photo(width, height), image::ColorType::Rgb8);
    image::save_buffer(&path, pixels.as_bytes(), width as u32, height as u32, color).unwrap();
    path
}

/// Whether the command line asks for this job: it names a part of it, or nothing at all.
pub fn wanted(job: &str) -> bool {
    std::env::args().len() == 1 || std::env::args().skip(1).any(|word| job.contains(&word))
}

/// The caps on the vector level that differ on this processor, each with what it adds to a job's name.
pub fn caps() -> &'static [(SimdLevel, &'static str)] {
    const CAPS: &[(SimdLevel, &str)] = &[(SimdLevel::Avx512, ""), (SimdLevel::Avx2, ", capped at AVX2")];
    if SimdLevel::available().contains(&SimdLevel::Avx512) { CAPS } else { &CAPS[..1] }
}

/// The shortest of `runs` runs, in milliseconds.
pub fn best_ms(runs: usize, mut job: impl FnMut()) -> f64 {
    let timed = |_| {
        let start = Instant::now();
        job();
        start.elapsed().as_secs_f64() * 1e3
    };
    (0..runs).map(timed).fold(f64::INFINITY, f64::min)
}

/// At least three turns, and as many as fit in `SEAMLIGHT_BENCH_SECONDS`, or ten.
pub fn turns() -> impl Iterator<Item = usize> {
    let seconds = std::env::var("SEAMLIGHT_BENCH_SECONDS").map_or(10.0, |text| text.parse().unwrap());
    let start = Instant::now();
    (0..).take_while(move |&turn| turn < 3 || start.elapsed().as_secs_f64() < seconds)
}

/// Times two jobs in turns, so that a busy spell of the machine hits both, and gives each one's shortest run.
/// A short job repeats for 100 ms in each turn.
pub fn best_of_turns(mut ours: impl FnMut(), mut theirs: impl FnMut()) -> (f64, f64) {
    let turn = |job: &mut dyn FnMut()| {
        let first = best_ms(1, &mut *job);
        first.min(best_ms((100.0 / first) as usize, job))
    };
    let mut best = (f64::INFINITY, f64::INFINITY);
    for _ in turns() {
        best = (best.0.min(turn(&mut ours)), best.1.min(turn(&mut theirs)));
    }
    best
}

/// Times and reports a job beside its baseline, if it is wanted.
pub fn race(job: &str, ours: impl FnMut(), baseline: &str, theirs: impl FnMut()) {
    if wanted(job) {
        let (ours_ms, baseline_ms) = best_of_turns(ours, theirs);
        report(job, ours_ms, baseline, baseline_ms);
    }
}

/// Prints a Markdown row: the job, our time, the baseline and its time, and how many times as fast we are.
pub fn report(job: &str, ours_ms: f64, baseline: &str, baseline_ms: f64) {
    println!("| {job} | {ours_ms:.1} | {baseline} | {baseline_ms:.1} | {:.2} |", baseline_ms / ours_ms);
}

/// The most heap that `job` held at once, beyond what was held before it.
pub fn peak_heap_bytes(job: impl FnOnce()) -> usize {
    HELD.store(0, Relaxed);
    PEAK.store(0, Relaxed);
    IS_COUNTING.store(true, Relaxed);
    job();
    IS_COUNTING.store(false, Relaxed);
    PEAK.load(Relaxed) as usize
}

/// Counting is off while jobs are timed, as it would make allocations dearer than users find them.
static IS_COUNTING: AtomicBool = AtomicBool::new(false);
static HELD: AtomicIsize = AtomicIsize::new(0);
static PEAK: AtomicIsize = AtomicIsize::new(0);

struct Counting;

#[global_allocator]
static ALLOCATOR: Counting = Counting;

fn count(bytes: isize) {
    if IS_COUNTING.load(Relaxed) {
        PEAK.fetch_max(HELD.fetch_add(bytes, Relaxed) + bytes, Relaxed);
    }
}

// SAFETY: every call goes straight on to the system allocator.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        count(layout.size() as isize);
        unsafe { System.alloc(layout) }
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        count(layout.size() as isize);
        unsafe { System.alloc_zeroed(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        count(-(layout.size() as isize));
        unsafe { System.dealloc(pointer, layout) }
    }
}

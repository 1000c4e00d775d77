//! Content-aware resizing beside liblqr.

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::thread;
use std::time::Duration;

use seamlight::carve::{Axis, CarveOptions, Energy, SeamOrder, carve};
use seamlight::retarget::{RetargetOptions, retarget};
use seamlight::{Context, Format, Image, Mask, SimdLevel};
use seamlight_benches::{
    best_ms, best_of_turns, caps, corpus, liblqr, photo, race, read_rgb8, report, wanted,
};

#[derive(Clone, Copy)]
struct Job<'a> {
    src: &'a Image,
    size: (usize, usize),
    options: CarveOptions<'a>,
    mask: Option<&'a Mask>,
    cap: SimdLevel,
    threads: usize,
    has_slow_callback: bool,
}

impl Job<'_> {
    fn context(self) -> Context {
        let mut context = Context::new();
        context.set_simd_cap(self.cap);
        context.set_threads(self.threads);
        context.set_mask(self.mask.cloned());
        if self.has_slow_callback {
            context.set_progress(|_| {
                thread::sleep(Duration::from_millis(1));
                ControlFlow::Continue(())
            });
        }
        context
    }

    fn run(self, dst: &mut Image) {
        carve(&mut self.context(), self.src.view(), dst.view_mut(), &self.options).unwrap();
    }

    fn destination(self) -> Image {
        Image::new(self.size.0, self.size.1, Format::RGB8).unwrap()
    }

    fn repeatable(self) -> impl FnMut() {
        let mut dst = self.destination();
        move || self.run(&mut dst)
    }

    fn by_liblqr(self) -> impl FnMut() {
        move || drop(liblqr::carve(self.src, self.size.0, self.size.1))
    }

    /// A row for each cap, from the same turns: liblqr takes too long to run it for each.
    fn beside_liblqr(self, name: &str) {
        if !wanted(name) {
            return;
        }
        let mut jobs: Vec<_> = caps().iter().map(|&(cap, _)| Job { cap, ..self }.repeatable()).collect();
        let mut best = vec![f64::INFINITY; jobs.len()];
        let ours =
            || jobs.iter_mut().zip(&mut best).for_each(|(job, best)| *best = best.min(best_ms(3, job)));
        let (_, liblqr_ms) = best_of_turns(ours, self.by_liblqr());
        for ((_, suffix), ours_ms) in caps().iter().zip(best) {
            report(&format!("{name}{suffix}"), ours_ms, "liblqr", liblqr_ms);
        }
    }

    /// The lowest memory limit that it works under, in bytes a pixel, to within a twentieth.
    fn bytes_a_pixel(self) -> f64 {
        let (mut dst, mut refused, mut enough) = (self.destination(), 0.0, 12.8);
        while enough - refused > 0.06 {
            let (mut context, limit) = (self.context(), (refused + enough) / 2.0);
            context.set_memory_limit((limit * (self.src.width() * self.src.height()) as f64) as u64);
            match carve(&mut context, self.src.view(), dst.view_mut(), &self.options) {
                Ok(_) => enough = limit,
                Err(_) => refused = limit,
            }
        }
        enough
    }

    /// The pixels that all searches together look at.
    fn visits(self) -> f64 {
        let ((width, height), (to_width, to_height)) = ((self.src.width(), self.src.height()), self.size);
        let seams = width - to_width + height - to_height;
        (seams * (width * height + to_width * to_height)) as f64 / 2.0
    }
}

/// Runs `work` while all cores but one are kept busy.
fn beside_busy_cores(work: impl FnOnce()) {
    struct StopOnDrop<'a>(&'a AtomicBool);
    impl Drop for StopOnDrop<'_> {
        fn drop(&mut self) {
            self.0.store(true, Relaxed);
        }
    }
    let is_done = AtomicBool::new(false);
    thread::scope(|scope| {
        let _stop = StopOnDrop(&is_done);
        for _ in 1..thread::available_parallelism().map_or(1, usize::from) {
            scope.spawn(|| {
                while !is_done.load(Relaxed) {
                    std::hint::spin_loop();
                }
            });
        }
        work();
    });
}

/// A protected block of a sixth of the picture, and a smaller one that has the mark `second`.
fn mask(width: usize, height: usize, second: i8) -> Mask {
    let mark = |x: usize, y: usize| match (x * 12 / width, y * 12 / height) {
        (2..=5, 3..=8) => 1,
        (9, 4..=7) => second,
        _ => 0,
    };
    Mask::new(width, height, (0..width * height).map(|at| mark(at % width, at / width)).collect()).unwrap()
}

/// The forward energy of an order's seams, each in the image as the earlier ones left it.
fn total_cost(src: &Image, options: &CarveOptions) -> f64 {
    let (width, height, mut context) = (src.width(), src.height(), Context::new());
    let order = SeamOrder::compute(&mut context, &[src.view()], Axis::Width, width / 4, options).unwrap();
    let saved = order.to_bytes().unwrap();
    let luma = |pixel: &[u8]| {
        0.299 * f64::from(pixel[0]) + 0.587 * f64::from(pixel[1]) + 0.114 * f64::from(pixel[2])
    };
    let mut rows: Vec<Vec<(usize, f64)>> =
        src.as_bytes().chunks(width * 3).map(|row| row.chunks(3).map(luma).enumerate().collect()).collect();
    let mut total = 0.0;
    for seam in saved[28..saved.len() - 4].chunks(2 * height) {
        let column = |(row, bytes): (&Vec<(usize, f64)>, &[u8])| {
            row.partition_point(|pixel| pixel.0 < usize::from(u16::from_le_bytes([bytes[0], bytes[1]])))
        };
        let columns: Vec<usize> = rows.iter().zip(seam.chunks(2)).map(column).collect();
        for (y, &x) in columns.iter().enumerate() {
            let (left, right) = (rows[y][x.saturating_sub(1)].1, rows[y][(x + 1).min(rows[y].len() - 1)].1);
            total += (left - right).abs();
            if y > 0 && columns[y - 1] != x {
                total += (rows[y - 1][x].1 - if columns[y - 1] < x { left } else { right }).abs();
            }
        }
        rows.iter_mut().zip(columns).for_each(|(row, x)| _ = row.remove(x));
    }
    total
}

fn draft_quality(draft: &CarveOptions) {
    let costs = |entry: std::io::Result<std::fs::DirEntry>| {
        let photo = read_rgb8(&entry.unwrap().path());
        (total_cost(&photo, draft), total_cost(&photo, &CarveOptions::default()))
    };
    let Ok(photos) = corpus("photos/retargetme").read_dir() else {
        return eprintln!("Draft quality is skipped: it needs the corpus");
    };
    let costs: Vec<_> = photos.map(costs).collect();
    let (draft, exact) = costs.iter().fold((0.0, 0.0), |sum, cost| (sum.0 + cost.0, sum.1 + cost.1));
    let worst = costs.iter().map(|(draft, exact)| draft / exact.max(1.0)).fold(0.0, f64::max);
    eprintln!(
        "Draft seam cost over exact, RetargetMe at 75% width: {:.3} in all, {worst:.3} at worst",
        draft / exact
    );
}

fn main() {
    let (src, options) = (photo(1920, 1080), CarveOptions::default());
    let exact = Job {
        src: &src,
        size: (1440, 1080),
        options,
        mask: None,
        cap: SimdLevel::Avx512,
        threads: 1,
        has_slow_callback: false,
    };
    let mut draft = exact;
    draft.options.draft = true;
    exact.beside_liblqr("Exact carve, 1920x1080 to 1440x1080");
    Job { src: &photo(4912, 3264), size: (4412, 3264), ..exact }
        .beside_liblqr("Exact carve, 4912x3264 to 4412x3264");
    draft.beside_liblqr("Draft carve, 1920x1080 to 1440x1080");
    let two_threads = Job { threads: 2, ..exact };
    race("Carve, two threads", two_threads.repeatable(), "one thread", exact.repeatable());
    beside_busy_cores(|| {
        race(
            "Carve, two threads beside a busy core",
            two_threads.repeatable(),
            "one thread",
            exact.repeatable(),
        );
    });
    let [two, one] = [two_threads, exact].map(|job| Job { has_slow_callback: true, ..job }.repeatable());
    race("Carve, two threads and a callback of 1 ms", two, "one thread", one);
    for (name, second) in [("Carve under a mask", -1), ("Carve with a block protected", 0)] {
        let mask = mask(1920, 1080, second);
        for &(cap, suffix) in caps() {
            let [masked, plain] = [Some(&mask), None].map(|mask| Job { mask, cap, ..exact }.repeatable());
            race(&format!("{name}{suffix}"), masked, "no mask", plain);
        }
    }
    for (name, options) in [
        ("Carve with auto_protect", options.auto_protect(true)),
        ("Carve with rigidity", options.rigidity(2.0)),
        ("Carve with steps of two", options.step_limit(2)),
    ] {
        race(name, Job { options, ..exact }.repeatable(), "plain", exact.repeatable());
    }
    if wanted("Carve to 1920x810") {
        let height = Job { size: (1920, 810), ..exact };
        let (ours, width) = best_of_turns(height.repeatable(), exact.repeatable());
        report(
            "Carve to 1920x810",
            ours,
            "width change, for as many pixels visited",
            width * height.visits() / exact.visits(),
        );
    }
    let (square, mut context) = (Job { size: (1080, 1080), ..exact }, Context::new());
    let mut dst = square.destination();
    let auto =
        || _ = retarget(&mut context, src.view(), dst.view_mut(), &RetargetOptions::default()).unwrap();
    race("Retarget auto, 1920x1080 to 1080x1080", auto, "liblqr", square.by_liblqr());
    if wanted("Seam order, rendering 1440x1080") {
        let order = SeamOrder::compute(&mut context, &[src.view()], Axis::Width, 960, &options).unwrap();
        let mut dst = exact.destination();
        let render = || order.apply(&mut context, src.view(), dst.view_mut()).unwrap();
        race("Seam order, rendering 1440x1080", render, "exact carve", exact.repeatable());
    }
    for &energy in &Energy::ALL[1..] {
        for &(cap, suffix) in caps() {
            let forward = Job { size: (1820, 1080), cap, ..exact };
            let job = Job { options: options.energy(energy), ..forward };
            let name = format!("100 seams at 1080p, energy {}{suffix}", energy.name());
            if suffix.is_empty() || energy == Energy::Sobel {
                race(&name, job.repeatable(), "forward", forward.repeatable());
            }
        }
    }
    if wanted("Memory") {
        let both = Job { size: (1440, 810), mask: Some(&mask(1920, 1080, -1)), ..exact };
        let [width, both] = [exact, both].map(Job::bytes_a_pixel);
        eprintln!(
            "Working memory of carving, bytes a pixel: {width:.1} for the width, {both:.1} for both sides under a mask"
        );
    }
    if wanted("Draft quality") {
        draft_quality(&draft.options);
    }
}

//! Content-aware resizing beside liblqr.

use seamlight::carve::{Axis, CarveOptions, Energy, SeamOrder, carve};
use seamlight::retarget::{RetargetOptions, retarget};
use seamlight::{Context, Format, Image, Mask, SimdLevel};
use seamlight_benches::{
    best_of_turns, corpus, liblqr, peak_heap_bytes, photo, race, read_rgb8, report, wanted,
};

#[derive(Clone, Copy)]
struct Job<'a> {
    src: &'a Image,
    size: (usize, usize),
    options: CarveOptions<'a>,
    mask: Option<&'a Mask>,
    cap: SimdLevel,
    threads: usize,
}

impl Job<'_> {
    fn run(self, dst: &mut Image) {
        let mut context = Context::new();
        context.set_simd_cap(self.cap);
        context.set_threads(self.threads);
        context.set_mask(self.mask.cloned());
        carve(&mut context, self.src.view(), dst.view_mut(), &self.options).unwrap();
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

    fn beside_liblqr(self, name: &str) {
        race(name, self.repeatable(), "liblqr", self.by_liblqr());
    }

    /// The pixels that all searches together look at.
    fn visits(self) -> f64 {
        let ((width, height), (to_width, to_height)) = ((self.src.width(), self.src.height()), self.size);
        let seams = width - to_width + height - to_height;
        (seams * (width * height + to_width * to_height)) as f64 / 2.0
    }
}

/// A protected block of a sixth of the picture, and a smaller one to remove.
fn mask(width: usize, height: usize) -> Mask {
    let mark = |x: usize, y: usize| match (x * 12 / width, y * 12 / height) {
        (2..=5, 3..=8) => 1,
        (9, 4..=7) => -1,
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
    let costs: Vec<_> = corpus("photos/retargetme").read_dir().unwrap().map(costs).collect();
    let (draft, exact) = costs.iter().fold((0.0, 0.0), |sum, cost| (sum.0 + cost.0, sum.1 + cost.1));
    let worst = costs.iter().map(|(draft, exact)| draft / exact.max(1.0)).fold(0.0, f64::max);
    eprintln!(
        "Draft seam cost over exact, RetargetMe at 75% width: {:.3} in all, {worst:.3} at worst",
        draft / exact
    );
}

fn main() {
    let (src, options) = (photo(1920, 1080), CarveOptions::default());
    let exact =
        Job { src: &src, size: (1440, 1080), options, mask: None, cap: SimdLevel::Avx512, threads: 1 };
    let mut draft = exact;
    draft.options.draft = true;
    exact.beside_liblqr("Exact carve, 1920x1080 to 1440x1080");
    Job { src: &photo(4912, 3264), size: (4412, 3264), ..exact }
        .beside_liblqr("Exact carve, 4912x3264 to 4412x3264");
    Job { cap: SimdLevel::Avx2, ..exact }.beside_liblqr("Exact carve, capped at AVX2");
    draft.beside_liblqr("Draft carve, 1920x1080 to 1440x1080");
    race("Carve, two threads", Job { threads: 2, ..exact }.repeatable(), "one thread", exact.repeatable());
    race(
        "Carve under a mask",
        Job { mask: Some(&mask(1920, 1080)), ..exact }.repeatable(),
        "no mask",
        exact.repeatable(),
    );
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
        let forward = Job { size: (1820, 1080), ..exact };
        let mut job = forward;
        job.options.energy = energy;
        race(
            &format!("100 seams at 1080p, energy {}", energy.name()),
            job.repeatable(),
            "forward",
            forward.repeatable(),
        );
    }
    if wanted("Memory") {
        let both = Job { size: (1440, 810), mask: Some(&mask(1920, 1080)), ..exact };
        let [width, both] = [exact, both].map(|job| {
            let mut dst = job.destination();
            peak_heap_bytes(|| job.run(&mut dst)) as f64 / (1920.0 * 1080.0)
        });
        eprintln!(
            "Working memory of carving, bytes a pixel: {width:.1} for the width, {both:.1} for both sides under a mask"
        );
    }
    if wanted("Draft quality") {
        draft_quality(&draft.options);
    }
}

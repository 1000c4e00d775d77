//! Every sample type, alpha mode, curve, filter and ratio that stb_image_resize2 has too, beside it on the same job.
//! It lists the slowest cells; with `Sweep` and more words as arguments, every cell whose name has them all.

use seamlight::resample::{Filter, ResizeOptions, resize};
use seamlight::{Alpha, Context, Format, Image, Layout, Sample, SimdLevel, Transfer};
use seamlight_benches::layers::{converted, cut_out};
use seamlight_benches::{best_ms, photo, report, stb, wanted};

const TURNS: usize = 5;
const LISTED: usize = 8;

const SAMPLES: [(&str, Sample, Transfer); 5] = [
    ("8-bit sRGB", Sample::U8, Transfer::Srgb),
    ("8-bit linear", Sample::U8, Transfer::Linear),
    ("16-bit", Sample::U16, Transfer::Linear),
    ("half", Sample::F16, Transfer::Linear),
    ("float", Sample::F32, Transfer::Linear),
];
const LAYOUTS: [(&str, Layout, Alpha); 4] = [
    ("grey", Layout::Gray, Alpha::Straight),
    ("RGB", Layout::Rgb, Alpha::Straight),
    ("straight RGBA", Layout::Rgba, Alpha::Straight),
    ("premultiplied BGRA", Layout::Bgra, Alpha::Premultiplied),
];
const FILTERS: [Filter; 3] = [Filter::Area, Filter::Bilinear, Filter::Bicubic];
/// The source's side over the result's.
const RATIOS: [f64; 5] = [1.1, 1.5, 2.0, 5.5, 0.7];

/// Our time and stb's, capped at AVX2 as stb is.
fn time(src: &Image, filter: Filter, ratio: f64) -> (f64, f64) {
    let side = |side: usize| (side as f64 / ratio).round() as usize;
    let mut dst = Image::new(side(src.width()), side(src.height()), src.format()).unwrap();
    (0..TURNS).fold((f64::INFINITY, f64::INFINITY), |best, _| {
        let ours = best_ms(1, || {
            let mut context = Context::new();
            context.set_simd_cap(SimdLevel::Avx2);
            resize(&mut context, src.view(), dst.view_mut(), &ResizeOptions::new().filter(filter)).unwrap();
        });
        (best.0.min(ours), best.1.min(best_ms(1, || stb::resize(src, &mut dst, filter))))
    })
}

fn main() {
    if !wanted("Sweep") {
        return;
    }
    let words: Vec<String> = std::env::args().skip_while(|word| word != "Sweep").skip(1).collect();
    let (layer, mut cells) = (cut_out(&photo(1920, 1080)), Vec::new());
    for (sample_name, sample, transfer) in SAMPLES {
        for (layout_name, layout, alpha) in LAYOUTS {
            let src =
                converted(&layer, Format::new(layout, sample).with_alpha(alpha).with_transfer(transfer));
            for (filter, ratio) in FILTERS.into_iter().flat_map(|filter| RATIOS.map(|ratio| (filter, ratio)))
            {
                let name = format!("Sweep: {sample_name} {layout_name}, {}, ratio {ratio}", filter.name());
                if words.iter().all(|word| name.contains(word)) {
                    cells.push((name, time(&src, filter, ratio)));
                }
            }
        }
    }
    let speed = |(ours, theirs): (f64, f64)| theirs / ours;
    cells.sort_by(|a, b| speed(a.1).total_cmp(&speed(b.1)));
    for (name, (ours, theirs)) in cells.iter().take(if words.is_empty() { LISTED } else { usize::MAX }) {
        report(name, *ours, "stb", *theirs);
    }
    if let Some(middle) = cells.get(cells.len() / 2) {
        let behind = cells.iter().filter(|cell| speed(cell.1) < 1.0).count();
        eprintln!(
            "Sweep: {behind} of {} cells are behind stb; the median is {:.2}",
            cells.len(),
            speed(middle.1)
        );
    }
}

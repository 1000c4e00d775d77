//! Resampling beside fast_image_resize ("fir") and stb_image_resize2 ("stb").

use fast_image_resize as fir;
use seamlight::resample::{DownscaleOptions, Filter, ResizeOptions, downscale, resize};
use seamlight::{Context, Format, Image, SimdLevel};
use seamlight_benches::{peak_heap_bytes, photo, race, stb, wanted};

type Size = (usize, usize);

/// The peer's buffers are made and warmed outside the timing; its mapping to and from linear light is inside.
fn fir_job(src: &Image, (width, height): Size, filter: fir::FilterType, linear: bool) -> impl FnMut() {
    let (narrow, wide) = match src.format().has_alpha() {
        true => (fir::PixelType::U8x4, fir::PixelType::U16x4),
        false => (fir::PixelType::U8x3, fir::PixelType::U16x3),
    };
    let (src_width, src_height) = (src.width() as u32, src.height() as u32);
    let src = fir::images::ImageRef::new(src_width, src_height, src.as_bytes(), narrow).unwrap();
    let mut dst = fir::images::Image::new(width as u32, height as u32, narrow);
    let mut wide_src = fir::images::Image::new(src_width, src_height, wide);
    let mut wide_dst = fir::images::Image::new(width as u32, height as u32, wide);
    let (mapper, mut resizer) = (fir::create_srgb_mapper(), fir::Resizer::new());
    let options = fir::ResizeOptions::new().resize_alg(fir::ResizeAlg::Convolution(filter));
    move || {
        if linear {
            mapper.forward_map(&src, &mut wide_src).unwrap();
            resizer.resize(&wide_src, &mut wide_dst, &options).unwrap();
            mapper.backward_map(&wide_dst, &mut dst).unwrap();
        } else {
            resizer.resize(&src, &mut dst, &options).unwrap();
        }
    }
}

#[derive(Clone, Copy)]
struct Job<'a> {
    src: &'a Image,
    size: Size,
    /// `Area` stands for the downscale.
    filter: Filter,
    finished: bool,
    cap: SimdLevel,
    threads: usize,
}

impl Job<'_> {
    fn run(self, dst: &mut Image) {
        let mut context = Context::new();
        context.set_simd_cap(self.cap);
        context.set_threads(self.threads);
        let mut options = DownscaleOptions::default();
        if self.finished {
            (options.sharpness, options.level_contrast) = (2.0, true);
        }
        let mut filtered = ResizeOptions::default();
        filtered.filter = self.filter;
        match self.filter {
            Filter::Area => downscale(&mut context, self.src.view(), dst.view_mut(), &options),
            _ => resize(&mut context, self.src.view(), dst.view_mut(), &filtered),
        }
        .unwrap();
    }

    fn destination(self) -> Image {
        Image::new(self.size.0, self.size.1, self.src.format()).unwrap()
    }

    fn repeatable(self) -> impl FnMut() {
        let mut dst = self.destination();
        move || self.run(&mut dst)
    }

    fn beside_fir(self, name: &str, linear: bool) {
        let (filter, label) = if self.filter == Filter::Lanczos3 {
            (fir::FilterType::Lanczos3, "Lanczos3")
        } else {
            (fir::FilterType::Box, "box")
        };
        let peer = format!("fir {} {label}", if linear { "linear" } else { "gamma-space" });
        race(name, self.repeatable(), &peer, fir_job(self.src, self.size, filter, linear));
    }

    fn beside_stb(self, name: &str) {
        let (filter, peer) = match self.filter {
            Filter::Area => (stb::Filter::Box, "stb linear box"),
            _ => (stb::Filter::CatmullRom, "stb linear Catmull-Rom"),
        };
        let mut dst = self.destination();
        race(name, self.repeatable(), peer, || stb::resize(self.src, &mut dst, filter));
    }

    fn beside(self, name: &str, label: &str, other: Job) {
        race(name, self.repeatable(), label, other.repeatable());
    }
}

fn with_alpha(src: &Image) -> Image {
    let pixels = src.as_bytes().chunks(3).flat_map(|pixel| [pixel[0], pixel[1], pixel[2], pixel[1] | 128]);
    Image::from_bytes(pixels.collect(), src.width(), src.height(), Format::RGBA8).unwrap()
}

/// Ten times the pixels, at the same ratio of reduction.
fn scaling(plain: Job) {
    let mut huge = Image::new(15533, 10322, Format::RGB8).unwrap();
    resize(&mut Context::new(), plain.src.view(), huge.view_mut(), &ResizeOptions::default()).unwrap();
    let large = Job { src: &huge, size: (2846, 1891), ..plain };
    large.beside("Downscale of 160 megapixels", "16 megapixels", plain);
    let [large_kb, plain_kb] = [large, plain].map(|job| {
        let mut dst = job.destination();
        peak_heap_bytes(|| job.run(&mut dst)) / 1000
    });
    eprintln!("Working memory of the downscale: {plain_kb} kB at 16 megapixels, {large_kb} kB at 160");
}

fn main() {
    let (large, small) = (photo(4912, 3264), photo(1024, 768));
    let plain = Job {
        src: &large,
        size: (900, 598),
        filter: Filter::Area,
        finished: false,
        cap: SimdLevel::Avx512,
        threads: 1,
    };
    let lanczos = Job { filter: Filter::Lanczos3, ..plain };
    let enlarge = Job { src: &small, size: (5120, 3840), ..lanczos };
    plain.beside_fir("Downscale, 4912x3264 to 900x598", true);
    plain.beside_fir("Downscale, against stored values", false);
    Job { finished: true, ..plain }.beside("Downscale with sharpness and leveling", "plain downscale", plain);
    Job { src: &with_alpha(&large), ..plain }.beside_fir("Downscale in RGBA", true);
    Job { size: (2456, 1632), ..plain }.beside_fir("Downscale to 2456x1632", true);
    Job { cap: SimdLevel::Avx2, ..plain }.beside_fir("Downscale, capped at AVX2", true);
    Job { threads: 2, ..plain }.beside("Downscale, two threads", "one thread", plain);
    lanczos.beside_fir("Lanczos3, 4912x3264 to 900x598", true);
    Job { cap: SimdLevel::Avx2, ..lanczos }.beside_fir("Lanczos3, capped at AVX2", true);
    Job { threads: 2, ..lanczos }.beside("Lanczos3, two threads", "one thread", lanczos);
    enlarge.beside_fir("Lanczos3, 1024x768 to 5120x3840", true);
    plain.beside_stb("Downscale, against stb");
    Job { cap: SimdLevel::Avx2, ..plain }.beside_stb("Downscale, capped at AVX2, against stb");
    Job { filter: Filter::Bicubic, ..plain }.beside_stb("Bicubic, 4912x3264 to 900x598");
    Job { filter: Filter::Bicubic, ..enlarge }.beside_stb("Bicubic, 1024x768 to 5120x3840");
    if wanted("Downscale of 160 megapixels") {
        scaling(plain);
    }
}

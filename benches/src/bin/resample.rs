//! Resampling beside fast_image_resize ("fir") and stb_image_resize2 ("stb").

use fast_image_resize as fir;
use seamlight::resample::{Filter, ResizeOptions, Resizer, resize, resize_memory};
use seamlight::{
    Alpha, Context, Description, Format, Image, ImageView, ImageViewMut, Layout, Sample, SimdLevel, Strides,
    Transfer,
};
use seamlight_benches::layers::{converted, cut_out, with_alpha};
use seamlight_benches::{best_ms, best_of_turns, photo, race, stb, wanted};

type Size = (usize, usize);

/// The peer averages the stored values. Its buffers are made and warmed outside the timing.
fn fir_job(src: &Image, (width, height): Size, filter: fir::FilterType) -> impl FnMut() {
    let kind = match (src.format().sample, src.format().has_alpha()) {
        (Sample::U8, true) => fir::PixelType::U8x4,
        (Sample::U8, false) => fir::PixelType::U8x3,
        (Sample::U16, _) => fir::PixelType::U16x3,
        _ => fir::PixelType::F32x3,
    };
    let src =
        fir::images::ImageRef::new(src.width() as u32, src.height() as u32, src.as_bytes(), kind).unwrap();
    let (mut dst, mut resizer) =
        (fir::images::Image::new(width as u32, height as u32, kind), fir::Resizer::new());
    let options = fir::ResizeOptions::new().resize_alg(fir::ResizeAlg::Convolution(filter));
    move || resizer.resize(&src, &mut dst, &options).unwrap()
}

#[derive(Clone, Copy)]
struct Job<'a> {
    src: &'a Image,
    size: Size,
    options: ResizeOptions,
    /// Takes the bytes of both images as planes.
    is_planar: bool,
    cap: SimdLevel,
    threads: usize,
}

impl<'a> Job<'a> {
    fn with(self, change: impl FnOnce(ResizeOptions) -> ResizeOptions) -> Self {
        Self { options: change(self.options), ..self }
    }

    fn of(self, src: &'a Image) -> Self {
        Self { src, ..self }
    }

    fn repeatable(self) -> impl FnMut() {
        let (src, (width, height), format) = (self.src, self.size, self.src.format());
        let strides = move |pixels: usize| Strides {
            channel: if self.is_planar { pixels as isize } else { 0 },
            ..Strides::default()
        };
        let mut dst = Image::new(width, height, format).unwrap();
        move || {
            let mut context = Context::new();
            context.set_simd_cap(self.cap);
            context.set_threads(self.threads);
            let from = ImageView::with_strides(
                src.as_bytes(),
                src.width(),
                src.height(),
                format,
                strides(src.width() * src.height()),
            );
            let to = ImageViewMut::with_strides(
                dst.as_bytes_mut(),
                width,
                height,
                format,
                strides(width * height),
            );
            resize(&mut context, from.unwrap(), to.unwrap(), &self.options).unwrap();
        }
    }

    fn name(self, job: &str) -> String {
        format!("{job} ({})", self.cap.name())
    }

    fn beside_fir(self, job: &str) {
        let (filter, peer) = match self.options.filter {
            Filter::Area => (fir::FilterType::Box, "fir box"),
            _ => (fir::FilterType::Lanczos3, "fir Lanczos3"),
        };
        race(&self.name(job), self.repeatable(), peer, fir_job(self.src, self.size, filter));
    }

    fn beside_stb(self, job: &str) {
        let filter = self.options.filter;
        let peer = if filter == Filter::Area { "stb sRGB box" } else { "stb sRGB Catmull-Rom" };
        let mut dst = Image::new(self.size.0, self.size.1, self.src.format()).unwrap();
        race(&self.name(job), self.repeatable(), peer, || stb::resize(self.src, &mut dst, filter));
    }

    fn beside(self, job: &str, label: &str, other: Job) {
        race(&self.name(job), self.repeatable(), label, other.repeatable());
    }
}

fn as_planes(src: &Image) -> Image {
    let planes = (0..3).flat_map(|channel| src.as_bytes().iter().skip(channel).step_by(3).copied());
    Image::from_bytes(planes.collect(), src.width(), src.height(), Format::RGB8).unwrap()
}

/// The share of a call that a resizer, which is set up already, does not spend.
fn set_up_share(filter: Filter, size: Size) {
    const CALLS: usize = 100;
    let (src, options) = (
        Context::new().downscale(&photo(1024, 768), 64, 64, Default::default()).unwrap(),
        ResizeOptions::new().filter(filter),
    );
    let ([mut dst, mut other], [mut context, mut own]) = (
        [(); 2].map(|()| Image::new(size.0, size.1, Format::RGB8).unwrap()),
        [(); 2].map(|()| Context::new()),
    );
    let mut resizer =
        Resizer::new(&mut own, &src.view().description(), &dst.view().description(), &options).unwrap();
    let mut prepared =
        || (0..CALLS).for_each(|_| resizer.run(&mut own, src.view(), other.view_mut()).unwrap());
    let [first, repeated] = [true, false].map(|is_first| {
        let call = || {
            for _ in 0..CALLS {
                let context = if is_first { &mut Context::new() } else { &mut context };
                resize(context, src.view(), dst.view_mut(), &options).unwrap();
            }
        };
        let (whole, work) = best_of_turns(call, &mut prepared);
        format!("{:.0}% of {:.1} us", 100.0 * (1.0 - work / whole), whole * 1e3 / CALLS as f64)
    });
    eprintln!(
        "Set-up, 64x64 to {}x{}, {}: {first} in a first call, {repeated} when repeated",
        size.0,
        size.1,
        filter.name()
    );
}

/// Ten gigapixels, under the memory limit that the library itself asks for.
fn stream() {
    const SIDE: usize = 100_000;
    let (src, dst) = (
        Description::new(SIDE, SIDE, Format::RGB8).unwrap(),
        Description::new(4000, 4000, Format::RGB8).unwrap(),
    );
    let (mut context, options) = (Context::new(), ResizeOptions::new().filter(Filter::Area).sharpness(1.0));
    let bytes = resize_memory(&mut context, &src, &dst, &options).unwrap();
    context.set_memory_limit(bytes);
    let mut resizer = Resizer::new(&mut context, &src, &dst, &options).unwrap();
    let rows = Image::from_bytes(vec![90; SIDE * 16 * 3], SIDE, 16, Format::RGB8).unwrap();
    let (mut out, mut top, mut made) = (Image::new(4000, 4, Format::RGB8).unwrap(), 0, 0);
    let ms = best_ms(1, || {
        while made < 4000 {
            let next = rows.view().crop(0, 0, SIDE, 16.min(SIDE - top)).ok();
            let done = resizer.stream(&mut context, next, out.view_mut()).unwrap();
            (top, made) = (top + done.taken, made + done.given);
        }
    });
    eprintln!("Streaming 100,000x100,000 to 4000x4000: {:.1} s in {:.1} MB", ms / 1e3, bytes as f64 / 1e6);
}

fn main() {
    let (large, small) = (photo(4912, 3264), photo(1024, 768));
    let (rgba, planes) = (with_alpha(&large, |_, _, green| green | 128), as_planes(&large));
    let (opaque, ramp) =
        (with_alpha(&large, |_, _, _| 255), with_alpha(&large, |x, _, _| (x * 256 / large.width()) as u8));
    let (cut_out, full_hd) = (cut_out(&large), photo(1920, 1080));
    let rgb = |sample, transfer| Format::new(Layout::Rgb, sample).with_transfer(transfer);
    let [words, srgb_words, floats] =
        [(Sample::U16, Transfer::Linear), (Sample::U16, Transfer::Srgb), (Sample::F32, Transfer::Linear)]
            .map(|(sample, transfer)| converted(&large, rgb(sample, transfer)));
    let premultiplied = converted(&cut_out, Format::RGBA8.with_alpha(Alpha::Premultiplied));
    let gamma = converted(&large, rgb(Sample::U8, Transfer::Gamma22));
    let [srgb_layer, linear_layer] = [Transfer::Srgb, Transfer::Linear]
        .map(|transfer| converted(&rgba, Format::new(Layout::Rgba, Sample::F32).with_transfer(transfer)));
    let levels = SimdLevel::available();
    for &cap in &levels[1.min(levels.len() - 1)..] {
        let options = ResizeOptions::new().filter(Filter::Area);
        let plain = Job { src: &large, size: (900, 598), options, is_planar: false, cap, threads: 1 };
        let lanczos = plain.with(|o| o.filter(Filter::Lanczos3));
        let enlarge = Job { src: &small, size: (5120, 3840), ..lanczos };
        plain.beside_fir("Downscale, RGB8");
        plain.of(&rgba).beside_fir("Downscale, RGBA8");
        lanczos.beside_fir("Lanczos3");
        lanczos.of(&opaque).beside_fir("Lanczos3, RGBA8, opaque");
        lanczos.of(&ramp).beside_fir("Lanczos3, RGBA8, an alpha ramp");
        Job { src: &full_hd, size: (1280, 720), ..lanczos }.beside_fir("Lanczos3, 1080p to 720p");
        enlarge.beside_fir("Lanczos3, 1024x768 to 5120x3840");
        lanczos.with(|o| o.stored_values(true)).beside_fir("Lanczos3 on stored values");
        lanczos.of(&words).beside_fir("Lanczos3, linear 16-bit");
        lanczos.of(&floats).beside_fir("Lanczos3, linear float");
        plain.of(&srgb_words).beside("Downscale, 16-bit sRGB", "our linear 16-bit", plain.of(&words));
        plain.of(&premultiplied).beside("Downscale, a premultiplied cut-out", "straight", plain.of(&cut_out));
        plain.of(&gamma).beside("Downscale, gamma 2.2", "sRGB", plain);
        plain.of(&srgb_layer).beside("Downscale, float RGBA in sRGB", "linear", plain.of(&linear_layer));
        for (name, src, sharpness, luminance) in [
            ("Downscale, RGBA8, sharpness 1", &rgba, 1.0, false),
            ("Downscale, RGBA8, sharpness 3", &rgba, 3.0, false),
            ("Downscale, sharpness 3", &large, 3.0, false),
            ("Downscale, sharpness 1 of luminance", &large, 1.0, true),
        ] {
            let sharpened = plain.of(src).with(|o| o.sharpness(sharpness).sharpen_luminance(luminance));
            sharpened.beside(name, "unsharpened", plain.of(src));
        }
        lanczos.of(&floats).with(|o| o.filter(Filter::Auto)).beside(
            "Auto, linear float",
            "our Lanczos3",
            lanczos.of(&floats),
        );
        Job { is_planar: true, ..plain.of(&planes) }.beside("Downscale, planar", "our packed", plain);
        plain.with(|o| o.sharpness(2.0).level_contrast(true)).beside(
            "Downscale, sharpness 2, leveled",
            "plain",
            plain,
        );
        enlarge.with(|o| o.filter(Filter::Auto)).beside(
            "Auto, 1024x768 to 5120x3840",
            "our Lanczos3",
            enlarge,
        );
        plain.beside_stb("Downscale, against stb");
        plain.of(&rgba).beside_stb("Downscale, RGBA8, against stb");
        plain.with(|o| o.filter(Filter::Bicubic)).beside_stb("Bicubic");
        enlarge.with(|o| o.filter(Filter::Bicubic)).beside_stb("Bicubic, 1024x768 to 5120x3840");
        Job { threads: 2, ..plain }.beside("Downscale, two threads", "one thread", plain);
    }
    if wanted("Set-up") {
        set_up_share(Filter::Area, (32, 32));
        set_up_share(Filter::Lanczos3, (37, 37));
        set_up_share(Filter::Lanczos3, (48, 27));
        set_up_share(Filter::Area, (16, 16));
        set_up_share(Filter::Lanczos3, (16, 9));
        set_up_share(Filter::Auto, (128, 128));
    }
    if wanted("Streaming") {
        stream();
    }
}

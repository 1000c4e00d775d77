//! What the test suites share.

#![allow(dead_code, reason = "each suite uses a part")]

pub mod operations;
pub mod properties;
pub mod reference;

use std::path::{Path, PathBuf};

use seamlight::{
    Alpha, Context, Format, Image, ImageView, ImageViewMut, Layout, Mask, Plan, Sample, SimdLevel, Transfer,
};

pub const LAYOUTS: [Layout; 10] = {
    use Layout::*;
    [Rgba, Rgb, Bgra, Bgr, Argb, Abgr, Gray, GrayAlpha, Cmyk, Cmyka]
};
pub const SAMPLES: [Sample; 4] = [Sample::U8, Sample::U16, Sample::U15, Sample::F32];
pub const ALPHAS: [Alpha; 3] = [Alpha::Straight, Alpha::Premultiplied, Alpha::Ignored];
pub const TRANSFERS: [Transfer; 4] = [Transfer::Srgb, Transfer::Linear, Transfer::Gamma22, Transfer::Gamma18];

/// Saves a small file that a test drew for the fuzzer to start from, if `SEAMLIGHT_SEEDS` names a folder.
pub fn keep_as_seed(target: &str, bytes: &[u8]) {
    if let Some(folder) = std::env::var_os("SEAMLIGHT_SEEDS").filter(|_| bytes.len() <= 8192) {
        let name = format!("{:08x}", crc32fast::hash(bytes));
        std::fs::write(Path::new(&folder).join(target).join(name), bytes).unwrap();
    }
}

/// Every layout, sample type, alpha mode and built-in curve.
pub fn all_formats() -> Vec<Format> {
    let mut formats = Vec::new();
    for layout in LAYOUTS {
        let alphas = if layout.channels() > layout.color_channels() { &ALPHAS[..] } else { &ALPHAS[..1] };
        for (sample, &alpha) in SAMPLES.into_iter().flat_map(|sample| alphas.iter().map(move |a| (sample, a)))
        {
            let format = Format::new(layout, sample).with_alpha(alpha);
            formats.extend(TRANSFERS.map(|transfer| format.with_transfer(transfer)));
        }
    }
    formats
}

pub fn full_scale(sample: Sample) -> f64 {
    match sample {
        Sample::U8 => 255.0,
        Sample::U16 => 65535.0,
        Sample::U15 => 32768.0,
        _ => 1.0,
    }
}

/// Where alpha or padding lies in a pixel.
pub fn alpha_position(layout: Layout) -> Option<usize> {
    match layout {
        Layout::Argb | Layout::Abgr => Some(0),
        _ => (layout.channels() > layout.color_channels()).then(|| layout.channels() - 1),
    }
}

/// An image whose stored value at x, y and channel (in memory order) is `value`'s, from 0 to 1.
pub fn draw(
    width: usize,
    height: usize,
    format: Format,
    mut value: impl FnMut(usize, usize, usize) -> f64,
) -> Image {
    let mut bytes = Vec::new();
    for index in 0..width * height * format.channels() {
        let (pixel, channel) = (index / format.channels(), index % format.channels());
        let scaled = value(pixel % width, pixel / width, channel) * full_scale(format.sample);
        match format.sample {
            Sample::U8 => bytes.push(scaled.round() as u8),
            Sample::F32 => bytes.extend((scaled as f32).to_ne_bytes()),
            _ => bytes.extend((scaled.round() as u16).to_ne_bytes()),
        }
    }
    Image::from_bytes(bytes, width, height, format).unwrap()
}

/// Seeded noise that is valid in `format`: premultiplied colours stay at or under alpha.
pub fn noise(width: usize, height: usize, format: Format, seed: u64) -> Image {
    let mut rng = fastrand::Rng::with_seed(seed);
    let alpha_at = alpha_position(format.layout);
    let mut alpha = 1.0;
    draw(width, height, format, |_, _, channel| {
        if channel == 0 {
            alpha = (rng.f64() * 1.4 - 0.2).clamp(0.0, 1.0);
        }
        match alpha_at {
            Some(at) if at == channel => alpha,
            Some(_) if format.alpha == Alpha::Premultiplied => rng.f64() * alpha,
            _ => rng.f64(),
        }
    })
}

/// The stored values in memory order, on the sample type's own scale.
pub fn samples(image: &Image) -> Vec<f64> {
    let sample = image.format().sample;
    let read = |bytes: &[u8]| match sample {
        Sample::U8 => f64::from(bytes[0]),
        Sample::F32 => f64::from(f32::from_ne_bytes(bytes.try_into().unwrap())),
        _ => f64::from(u16::from_ne_bytes(bytes.try_into().unwrap())),
    };
    image.as_bytes().chunks(sample.bytes()).map(read).collect()
}

/// A context for each vector level of this processor on 1, 2 and 7 threads; the first is scalar on one.
pub fn every_context() -> Vec<Context> {
    let configured = |level, threads| {
        let mut context = Context::new();
        context.set_simd_cap(level);
        context.set_threads(threads);
        context
    };
    SimdLevel::available()
        .into_iter()
        .flat_map(|level| [1, 2, 7].map(|threads| configured(level, threads)))
        .collect()
}

/// A file or folder of the corpus, which is in `SEAMLIGHT_CORPUS` or else `../shared/corpus`.
pub fn corpus(name: &str) -> PathBuf {
    let beside = || Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared/corpus");
    let path = std::env::var_os("SEAMLIGHT_CORPUS").map_or_else(beside, PathBuf::from).join(name);
    assert!(path.exists(), "{} is missing; set SEAMLIGHT_CORPUS to the corpus folder", path.display());
    path
}

/// Runs an operation into a new image of `src`'s format.
pub fn into_new<T>(
    src: &Image,
    (width, height): (usize, usize),
    operation: impl FnOnce(ImageView, ImageViewMut) -> seamlight::Result<T>,
) -> Image {
    let mut dst = Image::new(width, height, src.format()).unwrap();
    operation(src.view(), dst.view_mut()).unwrap();
    dst
}

/// Default options with some changes.
pub fn options<T: Default>(change: impl FnOnce(&mut T)) -> T {
    let mut options = T::default();
    change(&mut options);
    options
}

pub fn largest_difference(first: &[f64], second: &[f64]) -> f64 {
    assert_eq!(first.len(), second.len());
    first
        .iter()
        .zip(second)
        .map(|(a, b)| (a - b).abs())
        .fold(0.0, |most, next| if next > most || next.is_nan() { next } else { most })
}

pub fn mask(width: usize, height: usize, mut mark: impl FnMut(usize, usize) -> i8) -> Mask {
    Mask::new(width, height, (0..width * height).map(|at| mark(at % width, at / width)).collect()).unwrap()
}

pub fn masked(mask: &Mask) -> Context {
    let mut context = Context::new();
    context.set_mask(Some(mask.clone()));
    context
}

/// For each pixel that a plan of removals keeps, its index in the source.
pub fn origins(plan: &Plan) -> Vec<usize> {
    let (width, height) = plan.source_size();
    let indices = Image::from_bytes(
        (0..(width * height) as u32).flat_map(u32::to_le_bytes).collect(),
        width,
        height,
        Format::RGBA8,
    )
    .unwrap();
    let kept = into_new(&indices, plan.target_size(), |src, dst| plan.apply(&mut Context::new(), src, dst));
    kept.as_bytes().as_chunks().0.iter().map(|&bytes| u32::from_le_bytes(bytes) as usize).collect()
}

/// How many protected pixels a plan of removals loses, and how many marked ones it leaves.
pub fn lost_and_left(plan: &Plan, mask: &Mask) -> (usize, usize) {
    let kept = origins(plan);
    let count = |sign: i8| kept.iter().filter(|&&at| mask.values()[at].signum() == sign).count();
    (mask.values().iter().filter(|&&mark| mark > 0).count() - count(1), count(-1))
}

pub const DISC: [u8; 3] = [255, 0, 255];

/// Paints a magenta disc on an RGB8 image.
pub fn paint_disc(image: &mut Image, (x, y): (usize, usize), radius: usize) {
    let width = image.width();
    for (at, pixel) in image.as_bytes_mut().as_chunks_mut().0.iter_mut().enumerate() {
        if (at % width).abs_diff(x).pow(2) + (at / width).abs_diff(y).pow(2) <= radius * radius {
            *pixel = DISC;
        }
    }
}

/// The disc's width over its height.
pub fn disc_shape(image: &Image) -> f64 {
    let is_disc = |pixel: &[u8]| pixel.iter().zip(DISC).all(|(&value, wanted)| value.abs_diff(wanted) < 40);
    let points: Vec<_> = image
        .as_bytes()
        .chunks(3)
        .enumerate()
        .filter(|(_, pixel)| is_disc(pixel))
        .map(|(at, _)| [at % image.width(), at / image.width()])
        .collect();
    let extent = |axis: usize| {
        points.iter().map(|point| point[axis]).collect::<std::collections::BTreeSet<_>>().len() as f64
    };
    extent(0) / extent(1)
}

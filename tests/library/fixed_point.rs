//! 8-bit reductions, which are summed in fixed point, on the pictures that strain it most.

use fastrand::Rng;
use seamlight::resample::{Filter, ResizeOptions, resize};
use seamlight::{Context, Format, Image, ImageView, ImageViewMut, Layout, Sample, Strides, Transfer};

use crate::common::reference::Light;
use crate::common::*;

/// Blocks of bright and dark, where lobes and sharpening cancel most, under alpha that is often nearly zero.
fn blocks(format: Format, rng: &mut Rng) -> Image {
    let (side, seed, alpha_at) = (rng.usize(1..7), rng.u64(..), alpha_position(format.layout));
    let (darkest, span) = if rng.u8(..4) == 0 { (rng.f64() * 0.5, rng.f64() * 0.4) } else { (0.0, 1.0) };
    draw(rng.usize(20..80), rng.usize(20..60), format, |x, y, channel| {
        let value = Rng::with_seed(seed + ((y / side * 100 + x / side) * 8 + channel) as u64).f64();
        match alpha_at == Some(channel) {
            true if value < 0.6 => (value * 6.0).floor() / 255.0,
            true => (value * 3.0 - 1.6).min(1.0),
            false => darkest + span * if value < 0.5 { value * value * 0.4 } else { value },
        }
    })
}

#[test]
fn results_are_within_one_level_with_every_option() {
    let (mut rng, mut contexts) = (Rng::with_seed(1), every_context());
    for round in 0..600 {
        let transfer = if rng.u8(..5) == 0 { Transfer::Linear } else { Transfer::Srgb };
        let alpha = ALPHAS[2 * rng.usize(..2)];
        let src = blocks(
            Format::new(LAYOUTS[round % 10], Sample::U8).with_transfer(transfer).with_alpha(alpha),
            &mut rng,
        );
        let filter =
            [Filter::Area, Filter::Area, Filter::Lanczos3, Filter::Bilinear, Filter::Bicubic][rng.usize(..5)];
        let (width, height) = (rng.usize(2..src.width()), rng.usize(2..src.height()));
        let sharpness = [0.0, 0.0, 0.5, 1.0, 1.5, 2.0, 8.0, -3.0][rng.usize(..8)];
        let o = ResizeOptions::new().filter(filter).sharpness(sharpness).level_contrast(rng.u8(..3) == 0);
        let exact = Light::of(&src).resized(filter, (width, height), false).sharpened(sharpness.into());
        let exact = if o.level_contrast { exact.leveled_to(&Light::of(&src)) } else { exact }.stored();
        let results: Vec<_> =
            contexts.iter_mut().step_by(3).map(|c| c.resize(&src, width, height, o).unwrap()).collect();
        assert!(results.iter().all(|result| *result == results[0]), "{src:?} {o:?}");
        // A pixel whose alpha is half a level to within rounding may or may not keep its colour.
        let visible = |values: Vec<f64>| -> Vec<f64> {
            let (channels, at) = (src.format().channels(), alpha_position(src.format().layout));
            let is_clear = |index: usize| {
                at.is_none_or(|at| (exact[index / channels * channels + at] - 0.5).abs() > 0.01)
            };
            values
                .into_iter()
                .enumerate()
                .filter(|(index, _)| is_clear(*index))
                .map(|(_, value)| value)
                .collect()
        };
        let difference = largest_difference(&visible(samples(&results[0])), &visible(exact.clone()));
        assert!(difference <= 1.0, "{difference} for {src:?} to {width}x{height}, {o:?}");
    }
}

#[test]
fn every_flat_colour_is_kept_exactly() {
    let jobs = [(Filter::Area, 0.0), (Filter::Area, 2.0), (Filter::Lanczos3, 0.0), (Filter::Mitchell, 0.0)];
    for (code, layout) in (0..=255).flat_map(|code| [Layout::Bgr, Layout::Argb].map(|layout| (code, layout)))
    {
        let values = [code.max(1), code, 255 - code, code / 16];
        let src =
            draw(23, 17, Format::new(layout, Sample::U8), |_, _, channel| f64::from(values[channel]) / 255.0);
        for (filter, sharpness) in jobs {
            let result = Context::new()
                .resize(&src, 9, 7, ResizeOptions::new().filter(filter).sharpness(sharpness))
                .unwrap();
            assert!(src.as_bytes().starts_with(result.as_bytes()), "{values:?} {layout:?} {filter:?}");
        }
    }
}

#[test]
fn the_downscale_of_opaque_pixels_has_the_bytes_of_one_without_alpha() {
    let rgb = noise(301, 203, Format::RGB8, 1);
    let opaque = rgb.as_bytes().chunks(3).flat_map(|pixel| [pixel[0], pixel[1], pixel[2], 255]).collect();
    let rgba = Image::from_bytes(opaque, 301, 203, Format::RGBA8).unwrap();
    let [plain, with_alpha] =
        [&rgb, &rgba].map(|src| Context::new().downscale(src, 170, 111, Default::default()).unwrap());
    assert!(
        plain
            .as_bytes()
            .chunks(3)
            .zip(with_alpha.as_bytes().chunks(4))
            .all(|(a, b)| a == &b[..3] && b[3] == 255)
    );
}

/// Rows this long are summed in larger batches and several tiles, and planes are summed apart.
#[test]
fn wide_images_are_within_one_level_and_the_same_as_planes() {
    let mut rng = Rng::with_seed(2);
    for (round, layout) in
        [Layout::Rgb, Layout::Bgr, Layout::Cmyk, Layout::Rgba, Layout::Argb, Layout::GrayAlpha]
            .repeat(6)
            .into_iter()
            .enumerate()
    {
        let format = Format::new(layout, Sample::U8).with_alpha(ALPHAS[2 * (round / 18)]);
        let (width, height, channels) = (rng.usize(1025..1300), rng.usize(40..70), format.channels());
        let (src, size) =
            (noise(width, height, format, round as u64), (rng.usize(60..260), rng.usize(3..10)));
        let filter = [Filter::Area, Filter::Lanczos3, Filter::Bilinear][round / 6 % 3];
        let options = ResizeOptions::new().filter(filter);
        let packed = Context::new().resize(&src, size.0, size.1, options).unwrap();
        let exact = Light::of(&src).resized(filter, size, false).stored();
        assert!(largest_difference(&samples(&packed), &exact) <= 1.0, "{src:?} {filter:?}");

        let as_planes = |image: &Image| -> Vec<u8> {
            (0..channels)
                .flat_map(|channel| image.as_bytes()[channel..].iter().step_by(channels).copied())
                .collect()
        };
        let apart = |pixels: usize| Strides { channel: pixels as isize, ..Strides::default() };
        let planes = as_planes(&src);
        for mut context in every_context() {
            let mut out = vec![0; packed.as_bytes().len()];
            let from =
                ImageView::with_strides(&planes, width, height, format, apart(width * height)).unwrap();
            let to =
                ImageViewMut::with_strides(&mut out, size.0, size.1, format, apart(size.0 * size.1)).unwrap();
            resize(&mut context, from, to, &options).unwrap();
            assert!(out == as_planes(&packed), "{src:?} {filter:?}");
        }
    }
}

#[test]
fn means_of_sixteen_bit_srgb_are_within_one_level_and_the_same_at_every_vector_level() {
    for (seed, layout) in (0..).zip(LAYOUTS) {
        let src = noise(331, 203, Format::new(layout, [Sample::U16, Sample::U15][seed as usize % 2]), seed);
        let results: Vec<_> = every_context()
            .iter_mut()
            .map(|c| c.downscale(&src, 150, 90, Default::default()).unwrap())
            .collect();
        assert!(results.iter().all(|result| *result == results[0]), "{src:?}");
        let exact = Light::of(&src).resized(Filter::Area, (150, 90), false).stored();
        assert!(largest_difference(&samples(&results[0]), &exact) <= 1.0, "{src:?}");
    }
}

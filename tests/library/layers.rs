//! What an editor's layers hold: uneven alpha, light past white, NaN, and strong sharpening.

use fastrand::Rng;
use seamlight::resample::{AffineOptions, DownscaleOptions, Filter, Rect, ResizeOptions};
use seamlight::retarget::{Method, RetargetOptions};
use seamlight::{Alpha, Context, Format, Image, Layout, Sample, Transfer};

use crate::common::reference::Light;
use crate::common::*;

const LINEAR_RGB: Format = Format::new(Layout::Rgb, Sample::F32).with_transfer(Transfer::Linear);

fn scaling(factor: f64) -> AffineOptions {
    AffineOptions::new().filter(Filter::Auto).matrix([factor, 0.0, 0.0, 0.0, factor, 0.0])
}

#[test]
fn colours_under_uneven_alpha_do_not_overshoot() {
    let mut rng = Rng::with_seed(1);
    for (layout, sample) in
        [Layout::Rgba, Layout::Argb, Layout::GrayAlpha, Layout::Cmyka].into_iter().zip(SAMPLES)
    {
        let (alpha_at, channels, white) =
            (alpha_position(layout).unwrap(), layout.channels(), full_scale(sample));
        let src = draw(24, 20, Format::new(layout, sample), |_, _, channel| {
            (if channel == alpha_at {
                [0.0, 8.0, 90.0, 255.0][rng.usize(..4)]
            } else {
                [64.0, 128.0][rng.usize(..2)]
            }) / 255.0
        });
        let (auto, clamped) =
            (ResizeOptions::new().filter(Filter::Auto), ResizeOptions::new().anti_ringing(true));
        for mut context in every_context().into_iter().step_by(3) {
            let jobs = [
                (120, 100, auto),
                (120, 100, clamped),
                (11, 9, clamped),
                (60, 9, clamped),
                (11, 50, clamped),
            ];
            let mut results =
                jobs.map(|(width, height, o)| context.resize(&src, width, height, o).unwrap()).to_vec();
            results.push(context.affine(&src, 120, 100, scaling(5.0)).unwrap());
            for result in results {
                for pixel in samples(&result).chunks(channels).filter(|pixel| pixel[alpha_at] > 0.0) {
                    let is_between =
                        |at: usize| at == alpha_at || (63.9..128.1).contains(&(pixel[at] / white * 255.0));
                    assert!((0..channels).all(is_between), "{pixel:?} in {result:?}");
                }
            }
        }
    }
}

#[test]
fn auto_and_retarget_put_no_negative_light_around_a_sun_and_keep_its_light() {
    let mean = |image: &Image| samples(image).iter().sum::<f64>() / (image.width() * image.height()) as f64;
    for (sky, sun, side) in [(0.18, 5000.0, 8), (0.002, 40.0, 8), (0.18, 1e20, 1)] {
        let is_sun = |at: usize| (41..41 + side).contains(&at);
        let src = draw(128, 96, LINEAR_RGB, |x, y, _| if is_sun(x) && is_sun(y) { sun } else { sky });
        let is_lit = |image: &Image| samples(image).iter().all(|&value| value >= sky / 2.0);
        let (mut context, auto) = (Context::new(), ResizeOptions::new().filter(Filter::Auto));
        for (width, height) in
            [(64, 48), (101, 77), (23, 17), (50, 96), (128, 40), (50, 200), (300, 40), (300, 200)]
        {
            let result = context.resize(&src, width, height, auto).unwrap();
            assert!(is_lit(&result), "{sun} to {width}x{height}");
            // Enlarging is clamped, which widens a single pixel a little.
            let keeps_light = (mean(&result) / mean(&src) - 1.0).abs() < 0.05;
            assert!(keeps_light || (side == 1 && (width > 128 || height > 96)), "{sun} to {width}x{height}");
            for &method in Method::ALL {
                let retargeted = context.retarget(&src, width, height, RetargetOptions::new().method(method));
                assert!(is_lit(&retargeted.unwrap()), "{method:?}: {sun} to {width}x{height}");
            }
        }
        for factor in [0.1, 0.5, 0.8] {
            let (width, height) = ((128.0 * factor) as usize, (96.0 * factor) as usize);
            assert!(
                is_lit(&context.affine(&src, width, height, scaling(factor)).unwrap()),
                "{sun} by {factor}"
            );
        }
        assert!(
            !is_lit(&context.resize(&src, 64, 48, ResizeOptions::new()).unwrap()),
            "Lanczos3 keeps its lobes"
        );
    }
}

#[test]
fn auto_on_bright_floats_is_the_same_in_tiles_and_at_every_level_and_is_lanczos_away_from_them() {
    let mut rng = Rng::with_seed(2);
    let format = Format::new(Layout::Rgba, Sample::F32).with_transfer(Transfer::Linear);
    let src =
        draw(
            1500,
            60,
            format,
            |x, _, _| if x < 700 && rng.u32(..300) == 0 { rng.f64() * 3.0 } else { rng.f64() },
        );
    for (width, height) in [(300, 20), (300, 90)] {
        let (auto, mut contexts) = (ResizeOptions::new().filter(Filter::Auto), every_context());
        let whole = contexts[0].resize(&src, width, height, auto).unwrap();
        for context in &mut contexts {
            let (from, to) = (src.view().description(), whole.view().description());
            let mut resizer = seamlight::resample::Resizer::new(context, &from, &to, &auto).unwrap();
            let blank = Image::new(width, height, format).unwrap();
            assert!(crate::resizer::tiled(&mut resizer, context, &src, blank.clone()) == whole);
            assert!(crate::resizer::streamed(&mut resizer, &src, blank, &mut rng) == whole);
        }
        if height < src.height() {
            let lanczos = contexts[0].resize(&src, width, height, ResizeOptions::new()).unwrap();
            let right_half = |image: &Image| {
                image.as_bytes().chunks(width * 8).skip(1).step_by(2).flatten().copied().collect::<Vec<_>>()
            };
            assert!(right_half(&whole) == right_half(&lanczos) && whole != lanczos);
        }
    }
}

#[test]
fn nan_counts_as_zero_where_pixels_are_only_copied() {
    let (src, mut context) =
        (draw(8, 6, LINEAR_RGB, |_, _, channel| [f64::NAN, f64::NEG_INFINITY, 0.5][channel]), Context::new());
    let crop = ResizeOptions::new().source(Rect { x: 1.0, y: 1.0, width: 4.0, height: 3.0 });
    let results = [
        context.downscale(&src, 4, 3, DownscaleOptions::new()),
        context.downscale(&src, 8, 6, DownscaleOptions::new()),
        context.resize(&src, 20, 3, ResizeOptions::new().filter(Filter::Nearest)),
        context.resize(&src, 4, 3, crop),
        context.retarget(&src, 4, 6, RetargetOptions::new().method(Method::Crop)),
        context.affine(&src, 8, 6, AffineOptions::new().matrix([-1.0, 0.0, 8.0, 0.0, 1.0, 0.0])),
        context.affine(&src, 8, 6, scaling(2.0).filter(Filter::Nearest)),
    ];
    for (index, result) in results.into_iter().enumerate() {
        assert!(
            samples(&result.unwrap()).chunks(3).all(|pixel| pixel == [0.0, f64::from(-1e30f32), 0.5]),
            "{index}"
        );
    }
    let halves = Image::from_bytes(
        [0x7e00u16, 0xfc00].map(u16::to_ne_bytes).concat(),
        2,
        1,
        Format::new(Layout::Gray, Sample::F16),
    );
    assert_eq!(
        samples(&context.downscale(&halves.unwrap(), 2, 1, DownscaleOptions::new()).unwrap()),
        [0.0, f64::from(0xfbff)]
    );
}

#[test]
fn flat_colours_stay_exact_under_any_sharpening() {
    let (mut rng, formats) = (Rng::with_seed(3), all_formats());
    let integers: Vec<_> = formats.into_iter().filter(|format| format.sample != Sample::F32).collect();
    for round in 0..1500 {
        let format = integers[rng.usize(..integers.len())];
        let (color, size) = (noise(1, 1, format, round), (rng.usize(3..30), rng.usize(3..30)));
        let is_hidden = alpha_position(format.layout).is_some_and(|at| samples(&color)[at] == 0.0);
        let (width, height) = (rng.usize(3..60), rng.usize(3..60));
        let src = Image::from_bytes(color.as_bytes().repeat(width * height), width, height, format).unwrap();
        let o = ResizeOptions::new()
            .filter(Filter::ALL[rng.usize(..9)])
            .sharpness([8.0, rng.f32() * 8.0][rng.usize(..2)]);
        let result = Context::new().resize(&src, size.0, size.1, o).unwrap();
        assert!(
            is_hidden || result.as_bytes() == color.as_bytes().repeat(size.0 * size.1),
            "{src:?} to {size:?}, {o:?}"
        );
    }
}

#[test]
fn noise_at_the_greatest_sharpness_is_within_one_level() {
    let (mut rng, formats) = (Rng::with_seed(4), all_formats());
    let bytes: Vec<_> = formats.into_iter().filter(|format| format.sample == Sample::U8).collect();
    for round in 0..300 {
        let src = noise(rng.usize(30..90), rng.usize(30..60), bytes[rng.usize(..bytes.len())], round);
        let (size, levels) = ((rng.usize(3..src.width()), rng.usize(3..src.height())), rng.bool());
        let exact = Light::of(&src).resized(Filter::Area, size, false).sharpened(8.0);
        let exact = if levels { exact.leveled_to(&Light::of(&src)) } else { exact }.stored();
        let o = DownscaleOptions::new().sharpness(8.0).level_contrast(levels);
        let result = samples(&Context::new().downscale(&src, size.0, size.1, o).unwrap());
        let difference = largest_difference(&result, &exact);
        assert!(difference <= 1.0, "{difference} for {src:?} to {size:?}, {o:?}");
    }
}

#[test]
fn a_pixel_with_half_a_level_of_alpha_has_its_colour_or_no_alpha() {
    for format in
        all_formats().into_iter().filter(|format| format.alpha == Alpha::Straight && format.has_alpha())
    {
        let (alpha_at, level) = (alpha_position(format.layout).unwrap(), 1.0 / full_scale(format.sample));
        for (width, height) in [(2, 1), (1, 2), (2, 2), (6, 4)] {
            let src =
                draw(
                    width,
                    height,
                    format,
                    |x, y, at| if at == alpha_at { level * ((x + y) % 2) as f64 } else { 0.8 },
                );
            let pixel = samples(&Context::new().downscale(&src, 1, 1, DownscaleOptions::new()).unwrap());
            let color = pixel[(alpha_at + 1) % pixel.len()] * level;
            assert!(pixel[alpha_at] == 0.0 || (color - 0.8).abs() < 0.005, "{pixel:?} in {format:?}");
        }
    }
}

#[test]
fn alpha_coverage_keeps_the_share_that_passes_and_the_colours() {
    let formats = [Alpha::Straight, Alpha::Premultiplied, Alpha::Ignored].into_iter().zip([
        Sample::U8,
        Sample::F32,
        Sample::U16,
    ]);
    for ((alpha, sample), (density, threshold)) in
        formats.flat_map(|it| [(it, (0.12, 0.5)), (it, (0.7, 0.2)), (it, (0.5, 1.0))])
    {
        let (format, mut rng, mut coverage) =
            (Format::new(Layout::Rgba, sample).with_alpha(alpha), Rng::with_seed(5), 0.0);
        let src = draw(250, 190, format, |_, _, channel| {
            if channel == 0 {
                coverage = f64::from(rng.f64() < density);
            }
            [0.2, 0.6, 0.1, 1.0][channel]
                * if channel == 3 || alpha == Alpha::Premultiplied { coverage } else { 1.0 }
        });
        let passing = |image: &Image| {
            let pixels =
                samples(image).into_iter().map(|value| value / full_scale(sample)).collect::<Vec<_>>();
            let passing: Vec<_> = pixels.chunks(4).filter(|pixel| pixel[3] >= threshold).collect();
            let green = |pixel: &[f64]| pixel[1] / if alpha == Alpha::Premultiplied { pixel[3] } else { 1.0 };
            assert!(passing.iter().all(|pixel| (green(pixel) - 0.6).abs() < 0.005), "{format:?}");
            passing.len() as f64 / (image.width() * image.height()) as f64
        };
        let o = DownscaleOptions::new().alpha_coverage(threshold as f32);
        let results: Vec<_> =
            every_context().iter_mut().map(|context| context.downscale(&src, 47, 33, o).unwrap()).collect();
        assert!(results.iter().all(|result| *result == results[0]));
        assert!((passing(&results[0]) - passing(&src)).abs() < 0.005, "{format:?} at {threshold}");
        let plain = Context::new().downscale(&src, 47, 33, DownscaleOptions::new()).unwrap();
        assert!((passing(&plain) - passing(&src)).abs() > 0.1);
    }
}

#[test]
fn alpha_coverage_leaves_opaque_and_empty_layers_as_they_are() {
    for (format, value) in
        [(Format::RGBA8, 1.0), (Format::RGBA8, 0.0), (Format::RGBA8, 0.4), (Format::RGB8, 0.3)]
    {
        let src = draw(20, 20, format, |_, _, _| value);
        let result =
            Context::new().downscale(&src, 7, 7, DownscaleOptions::new().alpha_coverage(0.5)).unwrap();
        assert!(src.as_bytes().starts_with(result.as_bytes()), "{value}");
        for wrong in [-0.1, 1.5, f32::NAN] {
            let error = Context::new()
                .downscale(&src, 7, 7, DownscaleOptions::new().alpha_coverage(wrong))
                .unwrap_err();
            assert!(error.to_string().contains("alpha_coverage"));
        }
    }
}

//! The C3C downscale.

use seamlight::resample::{DownscaleOptions, Filter, downscale};
use seamlight::{Alpha, Context, Curves, Format, Image, Layout, Sample, Transfer};

use crate::common::reference::{Light, to_linear, to_stored};
use crate::common::*;

const LINEAR_GRAY: Format = Format::new(Layout::Gray, Sample::F32).with_transfer(Transfer::Linear);

fn reduced(src: &Image, size: (usize, usize), settings: DownscaleOptions) -> Image {
    into_new(src, size, |src, dst| downscale(&mut Context::new(), src, dst, &settings))
}

fn plain(src: &Image, size: (usize, usize)) -> Vec<f64> {
    samples(&reduced(src, size, DownscaleOptions::default()))
}

#[test]
fn the_papers_example_of_seven_pixels_to_four() {
    let values = [28.0, 84.0, 140.0, 7.0, 70.0, 14.0, 210.0];
    let expected =
        [52.0, (84.0 + 4.0 * 140.0 + 2.0 * 7.0) / 7.0, (2.0 * 7.0 + 4.0 * 70.0 + 14.0) / 7.0, 126.0];
    assert!(
        largest_difference(&plain(&draw(7, 1, LINEAR_GRAY, |x, _, _| values[x]), (4, 1)), &expected) < 1e-4
    );
}

#[test]
fn every_format_matches_the_reference() {
    for (seed, format) in all_formats().into_iter().enumerate() {
        let src = noise(37, 23, format, seed as u64);
        let expected = Light::of(&src).resized(Filter::Area, (16, 9), false).stored();
        // The 8-bit curve is followed to 0.12 of a level, and encoded to 0.04.
        let allowed = match format.sample {
            Sample::F32 => 1e-5,
            Sample::U8 if format.transfer == Transfer::Srgb => 0.66,
            _ => 0.55,
        };
        assert!(largest_difference(&plain(&src, (16, 9)), &expected) < allowed, "{format:?}");
    }
}

#[test]
fn sharpening_and_leveling_match_the_reference() {
    let (mut rng, formats) = (fastrand::Rng::with_seed(2), all_formats());
    let bytes: Vec<_> = formats.into_iter().filter(|format| format.sample == Sample::U8).collect();
    for (seed, &format) in bytes.iter().cycle().take(300).enumerate() {
        let src = noise(rng.usize(1..90), rng.usize(1..40), format, seed as u64);
        let size = (rng.usize(1..=src.width()), rng.usize(1..=src.height()));
        let (sharpness, level_contrast) = (if rng.bool() { rng.f32() * 16.0 - 8.0 } else { 0.0 }, rng.bool());
        if size == (src.width(), src.height()) {
            continue;
        }
        let sharpened = Light::of(&src).resized(Filter::Area, size, false).sharpened(sharpness.into());
        let expected =
            if level_contrast { sharpened.leveled_to(&Light::of(&src)) } else { sharpened }.stored();
        let result = reduced(
            &src,
            size,
            options(|o: &mut DownscaleOptions| (o.sharpness, o.level_contrast) = (sharpness, level_contrast)),
        );
        let difference = largest_difference(&samples(&result), &expected);
        assert!(difference <= 1.0, "{difference} for {src:?} to {size:?}, {sharpness}, {level_contrast}");
    }
}

#[test]
fn luminance_sharpening_keeps_hues_and_sharpens_luminance() {
    let src = draw(
        40,
        30,
        Format::new(Layout::Rgb, Sample::F32).with_transfer(Transfer::Linear),
        |x, y, channel| 0.2 + ((x * 7 + y * 13 + channel * x) % 11) as f64 / 20.0,
    );
    let settings =
        |luminance| options(|o: &mut DownscaleOptions| (o.sharpness, o.sharpen_luminance) = (1.5, luminance));
    let (soft, all, only) = (
        plain(&src, (20, 15)),
        samples(&reduced(&src, (20, 15), settings(false))),
        samples(&reduced(&src, (20, 15), settings(true))),
    );
    let luminance = |pixel: &[f64]| 0.2126 * pixel[0] + 0.7152 * pixel[1] + 0.0722 * pixel[2];
    for ((soft, all), only) in soft.chunks(3).zip(all.chunks(3)).zip(only.chunks(3)) {
        let expected: Vec<_> = soft.iter().map(|value| value * luminance(all) / luminance(soft)).collect();
        assert!(largest_difference(only, &expected) < 1e-5);
    }
}

#[test]
fn every_flat_value_is_kept_exactly() {
    for transfer in TRANSFERS {
        for (sample, levels) in [(Sample::U8, 255), (Sample::U16, 257), (Sample::U15, 128)] {
            for level in 0..=levels {
                let src = draw(13, 7, Format::new(Layout::Rgb, sample).with_transfer(transfer), |_, _, _| {
                    f64::from(level) / f64::from(levels)
                });
                let result = reduced(
                    &src,
                    (5, 3),
                    options(|o: &mut DownscaleOptions| (o.sharpness, o.level_contrast) = (8.0, true)),
                );
                assert!(
                    samples(&result).iter().all(|&value| value == samples(&src)[0]),
                    "{transfer:?} {sample:?} {level}"
                );
            }
        }
    }
}

#[test]
fn a_million_pixels_average_without_drift() {
    for (width, height) in [(1 << 20, 1), (1, 1 << 20)] {
        assert_eq!(
            plain(
                &draw(width, height, Format::new(Layout::Gray, Sample::U16), |_, _, _| 40_001.0 / 65535.0),
                (1, 1)
            ),
            [40_001.0]
        );
    }
}

#[test]
fn a_zone_plate_keeps_its_brightness_to_the_rim() {
    let ring = |x: usize, y: usize| {
        0.5 + 0.5
            * (((x as f64 - 599.5).powi(2) + (y as f64 - 599.5).powi(2)) * std::f64::consts::PI / 1200.0)
                .cos()
    };
    let result =
        plain(&draw(1200, 1200, Format::GRAY8, |x, y, _| to_stored(Transfer::Srgb, ring(x, y))), (200, 200));
    for (left, top) in [(0, 0), (180, 0), (0, 90), (90, 180), (180, 180)] {
        let light: f64 = (0..400)
            .map(|at| to_linear(Transfer::Srgb, result[(top + at / 20) * 200 + left + at % 20] / 255.0))
            .sum();
        assert!((light / 400.0 - 0.5).abs() < 0.01, "{left},{top}");
    }
}

#[test]
fn a_star_that_only_linear_light_shows_survives() {
    let in_star = |x: f64, y: f64| x.hypot(y) < 140.0 + 70.0 * (5.0 * y.atan2(x)).cos();
    // Inside the star red alternates between off and full, which has the same stored mean as the grey around it.
    let pattern = draw(512, 512, Format::RGB8, |x, y, channel| {
        let is_lively = channel == 0 && in_star((x / 8 * 8) as f64 - 252.0, (y / 8 * 8) as f64 - 252.0);
        if is_lively { ((x / 4 + y / 4) % 2) as f64 } else { 0.5 }
    });
    let centre_and_corner =
        |values: Vec<f64>| (values[(32 * 64 + 32) * 3..][..3].to_vec(), values[..3].to_vec());
    assert_eq!(centre_and_corner(plain(&pattern, (64, 64))), (vec![188.0, 128.0, 128.0], vec![128.0; 3]));
    assert!(
        plain(&pattern.with_transfer(Transfer::Linear), (64, 64))
            .iter()
            .all(|&value| (value - 127.5).abs() <= 0.5)
    );
}

#[test]
fn hidden_colour_leaves_no_fringe() {
    for hidden in [[0, 0, 0, 0], [255, 0, 0, 0]] {
        let result =
            plain(&Image::from_bytes([[255; 4], hidden].concat(), 2, 1, Format::RGBA8).unwrap(), (1, 1));
        assert!(result[..3] == [255.0; 3] && (result[3] - 127.5).abs() == 0.5, "{result:?}");
    }
    let format = Format::RGBA8.with_alpha(Alpha::Premultiplied).with_transfer(Transfer::Linear);
    let result =
        plain(&Image::from_bytes(vec![200, 200, 200, 255, 0, 0, 0, 0], 2, 1, format).unwrap(), (1, 1));
    assert!(largest_difference(&result, &[100.0, 100.0, 100.0, 128.0]) <= 1.0);
}

#[test]
fn a_checkerboard_keeps_its_light() {
    assert!(
        plain(&draw(64, 64, Format::RGB8, |x, y, _| ((x + y) % 2) as f64), (16, 16))
            .iter()
            .all(|&value| value == 188.0)
    );
}

#[test]
fn custom_curves_apply_to_each_colour() {
    let gammas = [1.0, 1.8, 2.6];
    let table = gammas.iter().flat_map(|&gamma| (0..4096).map(move |at| (at as f32 / 4095.0).powf(gamma)));
    let mut context = Context::new();
    context.set_curves(Some(Curves::new(3, table.collect()).unwrap()));
    let src =
        draw(2, 1, Format::new(Layout::Bgr, Sample::U8).with_transfer(Transfer::Custom), |x, _, _| x as f64);
    let result =
        into_new(&src, (1, 1), |src, dst| downscale(&mut context, src, dst, &DownscaleOptions::default()));
    assert!(
        largest_difference(
            &samples(&result),
            &[2.6, 1.8, 1.0].map(|gamma: f64| 255.0 * 0.5f64.powf(1.0 / gamma))
        ) <= 0.51
    );
}

#[test]
fn enlarging_is_refused_with_a_pointer_to_resize() {
    let (src, mut dst) = (noise(4, 4, Format::RGB8, 0), Image::new(5, 2, Format::RGB8).unwrap());
    let message = downscale(&mut Context::new(), src.view(), dst.view_mut(), &DownscaleOptions::default())
        .unwrap_err()
        .to_string();
    assert!(message.contains("5x2") && message.contains("4x4") && message.contains("resize"), "{message}");
}

#[test]
fn it_streams_within_a_few_rows_of_memory() {
    let mut context = Context::new();
    context.set_memory_limit(8 * 1000 * 3 * 4);
    let src = draw(1000, 1000, Format::RGB8, |_, _, _| 0.2);
    assert_eq!(
        into_new(&src, (300, 300), |src, dst| downscale(
            &mut context,
            src,
            dst,
            &DownscaleOptions::default()
        ))
        .as_bytes()[0],
        51
    );
}

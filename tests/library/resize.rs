//! The classic filters.

use seamlight::resample::{Filter, Rect, ResizeOptions, resize};
use seamlight::{Context, Format, Image, Layout, Sample, Transfer};

use crate::common::reference::Light;
use crate::common::*;

fn resized(
    src: &Image,
    size: (usize, usize),
    filter: Filter,
    change: impl FnOnce(&mut ResizeOptions),
) -> Image {
    let mut settings = options(change);
    settings.filter = filter;
    into_new(src, size, |src, dst| resize(&mut Context::new(), src, dst, &settings))
}

#[test]
fn every_filter_matches_the_reference_up_down_and_mixed() {
    let mut rng = fastrand::Rng::with_seed(3);
    let formats: Vec<_> = all_formats()
        .into_iter()
        .filter(|format| {
            format.sample == Sample::U8 || (!format.has_alpha() && format.transfer == Transfer::Srgb)
        })
        .collect();
    for (seed, &filter) in Filter::ALL.iter().cycle().take(400).enumerate() {
        let src = noise(rng.usize(1..60), rng.usize(1..40), formats[rng.usize(..formats.len())], seed as u64);
        let (size, fixed) = ((rng.usize(1..70), rng.usize(1..30)), rng.u8(..4) == 0);
        // Where it enlarges, auto is no convolution.
        let size =
            if filter == Filter::Auto { (size.0.min(src.width()), size.1.min(src.height())) } else { size };
        // Nearest and a copy keep hidden colour, which the reference drops.
        if (filter == Filter::Nearest || size == (src.width(), src.height())) && src.format().has_alpha() {
            continue;
        }
        let expected = Light::of(&src).resized(filter, size, fixed).stored();
        let difference =
            largest_difference(&samples(&resized(&src, size, filter, |o| o.fixed_window = fixed)), &expected);
        assert!(
            difference <= if src.format().sample == Sample::F32 { 1e-4 } else { 1.0 },
            "{difference}: {filter:?} {src:?} to {size:?}"
        );
    }
}

#[test]
fn very_strong_reductions_match_the_reference() {
    let src = noise(700, 600, Format::new(Layout::Rgb, Sample::U16), 1);
    for (size, anti_ringing) in [((3, 2), false), ((2, 700), false), ((3, 2), true)] {
        let expected = Light::of(&src).resized(Filter::Lanczos3, size, false).stored();
        assert!(
            largest_difference(
                &samples(&resized(&src, size, Filter::Lanczos3, |o| o.anti_ringing = anti_ringing)),
                &expected
            ) < 0.6
        );
    }
}

#[test]
fn at_any_ratio_floats_are_precise_white_is_exact_and_a_pixel_alone_equals_the_whole() {
    const COUNT: usize = 11;
    let format = Format::new(Layout::Gray, Sample::F32).with_transfer(Transfer::Linear);
    for width in (12..1600).step_by(23).chain([300_007]) {
        let (src, white) = (noise(width, 1, format, width as u64), draw(width, 1, format, |_, _, _| 1.0));
        for filter in [Filter::Area, Filter::Bilinear, Filter::Lanczos3, Filter::MagicKernelSharp] {
            let whole = samples(&resized(&src, (COUNT, 1), filter, |_| {}));
            let difference =
                largest_difference(&whole, &Light::of(&src).resized(filter, (COUNT, 1), false).stored());
            assert!(difference < 1e-5, "{difference}: {filter:?} from {width}");
            assert_eq!(samples(&resized(&white, (COUNT, 1), filter, |_| {})), [1.0; COUNT]);
            for x in [0, 4, COUNT - 1] {
                let step = width as f64 / COUNT as f64;
                let source = Some(Rect { x: x as f64 * step, y: 0.0, width: step, height: 1.0 });
                let alone = samples(&resized(&src, (1, 1), filter, |o| o.source = source));
                assert_eq!(alone, [whole[x]], "{filter:?} from {width}, at {x}");
            }
        }
    }
}

#[test]
fn white_stays_white() {
    for sample in SAMPLES {
        let white = draw(1077, 546, Format::new(Layout::Gray, sample), |_, _, _| 1.0);
        for &filter in Filter::ALL {
            assert!(
                resized(&white, (1024, 520), filter, |_| {}).as_bytes()
                    == &white.as_bytes()[..1024 * 520 * sample.bytes()],
                "{filter:?} {sample:?}"
            );
        }
    }
}

#[test]
fn nearest_picks_the_pixels_under_the_centres() {
    let src = Image::from_bytes(vec![0, 1, 2, 3, 4], 5, 1, Format::GRAY8).unwrap();
    assert_eq!(resized(&src, (3, 1), Filter::Nearest, |_| {}).as_bytes(), [0, 2, 4]);
    assert_eq!(resized(&src, (1, 1), Filter::Nearest, |_| {}).as_bytes(), [2]);
}

#[test]
fn the_same_size_gives_the_same_bytes() {
    let src = noise(17, 13, Format::RGBA8, 4);
    assert!(Filter::ALL.iter().all(|&filter| resized(&src, (17, 13), filter, |_| {}) == src));
}

#[test]
fn overshoot_is_clamped_and_anti_ringing_removes_it() {
    let step = |low: f64, high: f64| {
        draw(
            16,
            16,
            Format::new(Layout::Gray, Sample::U16),
            |x, y, _| if x < 8 || y < 8 { low } else { high },
        )
    };
    let full = samples(&resized(&step(0.0, 1.0), (80, 80), Filter::Lanczos3, |_| {}));
    assert!(
        full[79 * 80..][43..].iter().all(|&value| value > 60_000.0)
            && full[79 * 80..][..36].iter().all(|&value| value < 16_000.0)
    );
    for size in [(80, 80), (7, 7)] {
        let is_within = |anti_ringing| {
            samples(&resized(&step(0.4, 0.8), size, Filter::Lanczos3, |o| o.anti_ringing = anti_ringing))
                .iter()
                .all(|value| (26214.0..=52428.0).contains(value))
        };
        assert!(is_within(true) && !is_within(false), "{size:?}");
    }
}

#[test]
fn auto_enlarges_an_edge_without_a_halo_and_as_sharply() {
    for size in [(128, 4), (128, 32), (128, 2)] {
        let edge = draw(16, 4, Format::RGB8, |x, _, _| if x < 8 { 70.0 } else { 250.0 } / 255.0);
        let [auto, lanczos] =
            [Filter::Auto, Filter::Lanczos3].map(|filter| samples(&resized(&edge, size, filter, |_| {})));
        assert!(lanczos.contains(&0.0) && auto.iter().all(|value| (70.0..=250.0).contains(value)));
        let slope_width =
            |values: &[f64]| values.iter().filter(|value| (88.0..232.0).contains(*value)).count();
        assert!(slope_width(&auto) <= slope_width(&lanczos));
    }
    let edge = draw(4, 16, Format::GRAY8, |_, y, _| if y < 8 { 70.0 } else { 250.0 } / 255.0);
    assert!(
        samples(&resized(&edge, (2, 128), Filter::Auto, |_| {}))
            .iter()
            .all(|value| (70.0..=250.0).contains(value))
    );
}

#[test]
fn odd_shapes_take_memory_in_step_with_their_pixels() {
    let mut context = Context::new();
    context.set_memory_limit(32 << 20);
    let strip = draw(1, 200_000, Format::GRAY8, |_, _, _| 0.4);
    for anti_ringing in [false, true] {
        let result =
            context.resize(&strip, 20_000, 20, ResizeOptions::new().anti_ringing(anti_ringing)).unwrap();
        assert!(result.as_bytes().iter().all(|&value| value == 102));
    }
}

#[test]
fn a_source_rectangle_may_lie_between_pixels() {
    let ramp =
        draw(40, 40, Format::new(Layout::Gray, Sample::F32).with_transfer(Transfer::Linear), |x, y, _| {
            x as f64 + 100.0 * y as f64
        });
    let result = resized(&ramp, (8, 4), Filter::Bilinear, |o| {
        o.source = Some(Rect { x: 10.25, y: 5.5, width: 4.0, height: 3.0 })
    });
    let expected: Vec<_> = (0..32)
        .map(|at| 9.75 + (f64::from(at % 8) + 0.5) * 0.5 + 100.0 * (5.0 + (f64::from(at / 8) + 0.5) * 0.75))
        .collect();
    assert!(largest_difference(&samples(&result), &expected) < 1e-3);
    let outside = options(|o: &mut ResizeOptions| {
        o.source = Some(Rect { x: 38.0, y: 0.0, width: 4.0, height: f64::NAN })
    });
    assert!(
        resize(&mut Context::new(), ramp.view(), result.clone().view_mut(), &outside)
            .unwrap_err()
            .to_string()
            .contains("source rectangle")
    );
}

#[test]
fn stored_values_skips_linear_light() {
    let src = Image::from_bytes(vec![0, 254], 2, 1, Format::GRAY8).unwrap();
    assert_eq!(resized(&src, (1, 1), Filter::Area, |o| o.stored_values = true).as_bytes(), [127]);
}

#[test]
fn vector_tails_match_scalar_code() {
    for (width, layout) in (1..=67)
        .flat_map(|width| [Layout::GrayAlpha, Layout::Bgr, Layout::Argb].map(|layout| (width, layout)))
    {
        let src = noise(width, 5, Format::new(layout, Sample::U8), width as u64);
        let resize_under = |mut context: Context| {
            into_new(&src, (68 - width, 3), |src, dst| {
                resize(&mut context, src, dst, &ResizeOptions::default())
            })
        };
        let results: Vec<_> = every_context().into_iter().step_by(3).map(resize_under).collect();
        assert!(results.iter().all(|result| *result == results[0]), "{width} {layout:?}");
    }
}

//! The affine transform.

use seamlight::resample::{AffineOptions, Filter, ResizeOptions, affine, resize};
use seamlight::{Context, Format, Image, Layout, Sample, Transfer};

use crate::common::*;

const LINEAR_GRAY: Format = Format::new(Layout::Gray, Sample::F32).with_transfer(Transfer::Linear);

fn transformed(src: &Image, size: (usize, usize), matrix: [f64; 6], filter: Filter) -> Image {
    let settings = options(|o: &mut AffineOptions| {
        (o.matrix, o.filter, o.fill) = (matrix, filter, [1.0, 0.0, 0.0, 0.0])
    });
    into_new(src, size, |src, dst| affine(&mut Context::new(), src, dst, &settings))
}

/// Turns and scales about the middles of a square source and destination.
fn turning(degrees: f64, scale: f64, from: usize, to: usize) -> [f64; 6] {
    let (sine, cosine, from, to) = (
        degrees.to_radians().sin() * scale,
        degrees.to_radians().cos() * scale,
        from as f64 / 2.0,
        to as f64 / 2.0,
    );
    [cosine, -sine, to - (cosine - sine) * from, sine, cosine, to - (sine + cosine) * from]
}

#[test]
fn flips_and_quarter_turns_only_move_pixels() {
    let src = noise(9, 6, Format::RGB8, 1);
    let at =
        |x: usize, y: usize, channel: usize| f64::from(src.as_bytes()[(y * 9 + x) * 3 + channel]) / 255.0;
    for filter in [Filter::Lanczos3, Filter::Nearest, Filter::Area, Filter::Bicubic] {
        assert_eq!(
            transformed(&src, (9, 6), [-1.0, 0.0, 9.0, 0.0, 1.0, 0.0], filter),
            draw(9, 6, Format::RGB8, |x, y, c| at(8 - x, y, c))
        );
        assert_eq!(
            transformed(&src, (6, 9), [0.0, -1.0, 6.0, 1.0, 0.0, 0.0], filter),
            draw(6, 9, Format::RGB8, |x, y, c| at(y, 5 - x, c))
        );
    }
}

#[test]
fn plain_scaling_agrees_with_resize() {
    let src = noise(40, 30, Format::RGB8, 2);
    for filter in
        [Filter::Lanczos3, Filter::Area, Filter::Bilinear, Filter::Mitchell, Filter::MagicKernelSharp]
    {
        for (width, height) in [(100, 45), (16, 12), (24, 70)] {
            let expected = into_new(&src, (width, height), |src, dst| {
                resize(&mut Context::new(), src, dst, &options(|o: &mut ResizeOptions| o.filter = filter))
            });
            let result = transformed(
                &src,
                (width, height),
                [width as f64 / 40.0, 0.0, 0.0, 0.0, height as f64 / 30.0, 0.0],
                filter,
            );
            assert!(
                largest_difference(&samples(&result), &samples(&expected)) <= 1.0,
                "{filter:?} {width}x{height}"
            );
        }
    }
}

#[test]
fn a_sheared_and_turned_ramp_lands_where_the_matrix_says() {
    let ramp = draw(200, 200, LINEAR_GRAY, |x, y, _| x as f64 + 0.5 + 2.0 * (y as f64 + 0.5));
    let [a, b, c, d, e, f] = [1.2, 0.7, -150.0, -0.4, 1.5, -90.0];
    let expected = draw(30, 30, LINEAR_GRAY, |x, y, _| {
        let (x, y, determinant) = (x as f64 + 0.5 - c, y as f64 + 0.5 - f, a * e - b * d);
        ((e * x - b * y) + 2.0 * (a * y - d * x)) / determinant
    });
    assert!(
        largest_difference(
            &samples(&transformed(&ramp, (30, 30), [a, b, c, d, e, f], Filter::Bicubic)),
            &samples(&expected)
        ) < 0.01
    );
}

#[test]
fn reducing_does_not_alias() {
    let stripes = draw(600, 600, LINEAR_GRAY, |x, _, _| 0.5 + 0.5 * (x as f64 * 2.6).sin());
    for scale in [0.4, 0.1] {
        let result =
            samples(&transformed(&stripes, (24, 24), turning(33.0, scale, 600, 24), Filter::Lanczos3));
        assert!(result.iter().all(|value| (value - 0.5).abs() < 0.004), "{scale}");
    }
}

#[test]
fn edges_blend_into_the_fill_by_their_coverage() {
    let result = samples(&transformed(
        &draw(20, 20, LINEAR_GRAY, |_, _, _| 0.0),
        (40, 40),
        turning(30.0, 1.0, 20, 40),
        Filter::Lanczos3,
    ));
    assert!((result.iter().map(|value| 1.0 - value).sum::<f64>() - 400.0).abs() < 1.0);
    assert!(result[0] == 1.0 && result.iter().filter(|value| (0.1..0.9).contains(*value)).count() > 40);
}

#[test]
fn a_singular_or_nan_matrix_is_refused() {
    let src = noise(4, 4, Format::RGB8, 0);
    for matrix in [[1.0, 2.0, 0.0, 2.0, 4.0, 0.0], [f64::NAN; 6], [1.0, 0.0, f64::INFINITY, 0.0, 1.0, 0.0]] {
        let error = affine(
            &mut Context::new(),
            src.view(),
            src.clone().view_mut(),
            &options(|o: &mut AffineOptions| o.matrix = matrix),
        );
        assert!(error.unwrap_err().to_string().contains("matrix"));
    }
}

#[test]
fn all_eight_orientations_copy_pixels_of_any_size_to_any_place() {
    let mut rng = fastrand::Rng::with_seed(3);
    let layouts = [
        Layout::Gray,
        Layout::GrayAlpha,
        Layout::Rgb,
        Layout::Bgra,
        Layout::Cmyka,
        Layout::plain(9).unwrap(),
    ];
    for round in 0..240 {
        let format =
            Format::new(layouts[rng.usize(..6)], [Sample::U8, Sample::U16, Sample::F32][rng.usize(..3)]);
        let src = noise(rng.usize(1..90), rng.usize(1..90), format, round);
        let (size, bytes) = ((rng.usize(1..90), rng.usize(1..90)), format.pixel_bytes());
        // As a caller would compute it, with the rounding errors of the sine.
        let ((sine, cosine), flip) =
            ((round as f64 * 90.0).to_radians().sin_cos(), [1.0, -1.0][rng.usize(..2)]);
        let [a, b, c, d, e, f] =
            [cosine * flip, -sine, rng.i32(-20..110).into(), sine * flip, cosine, rng.i32(-20..110).into()];
        let settings = AffineOptions::new()
            .matrix([a, b, c, d, e, f])
            .filter(Filter::ALL[rng.usize(..Filter::ALL.len())]);
        let mut expected = Image::new(size.0, size.1, format).unwrap();
        for (at, pixel) in src.as_bytes().chunks(bytes).enumerate() {
            let (x, y) = ((at % src.width()) as f64 + 0.5, (at / src.width()) as f64 + 0.5);
            let (x, y) = (a * x + b * y + c, d * x + e * y + f);
            if (0.0..size.0 as f64).contains(&x) && (0.0..size.1 as f64).contains(&y) {
                expected.as_bytes_mut()[(y as usize * size.0 + x as usize) * bytes..][..bytes]
                    .copy_from_slice(pixel);
            }
        }
        for context in &mut every_context() {
            assert_eq!(
                into_new(&src, size, |src, dst| affine(context, src, dst, &settings)),
                expected,
                "{settings:?}"
            );
        }
    }
}

#[test]
fn any_matrix_keeps_a_flat_colour_and_gives_the_same_bytes_everywhere() {
    let mut rng = fastrand::Rng::with_seed(4);
    let format = Format::new(Layout::Rgb, Sample::F32).with_transfer(Transfer::Linear);
    for round in 0..150 {
        let (from, to) = ((rng.usize(1..100), rng.usize(1..100)), (rng.usize(1..80), rng.usize(1..80)));
        let spread = [0.5, 2.0, 12.0][round % 3];
        let [wide, high] = [(); 2].map(|()| ((rng.f64() - 0.5) * spread).exp2());
        let [first, second] = [(); 2].map(|()| (rng.f64() * 7.0 * f64::from(rng.u8(..4).min(1))).sin_cos());
        // A turn, a stretch and another turn, about the middles.
        let (p, q, r, s) = (wide * first.1, -wide * first.0, high * first.0, high * first.1);
        let (a, b) = (second.1 * p - second.0 * r, second.1 * q - second.0 * s);
        let (d, e) = (second.0 * p + second.1 * r, second.0 * q + second.1 * s);
        let (x, y) = (from.0 as f64 / 2.0, from.1 as f64 / 2.0);
        let matrix = [a, b, to.0 as f64 / 2.0 - a * x - b * y, d, e, to.1 as f64 / 2.0 - d * x - e * y];
        let filter = Filter::ALL[rng.usize(..Filter::ALL.len())];
        let settings = AffineOptions::new().matrix(matrix).filter(filter).fill([0.25; 4]);
        let flat = draw(from.0, from.1, format, |_, _, _| 0.25);
        let result = into_new(&flat, to, |src, dst| affine(&mut Context::new(), src, dst, &settings));
        assert!(samples(&result).iter().all(|value| (value - 0.25).abs() < 1e-5), "{from:?} {settings:?}");
        let src = noise(from.0, from.1, format, round as u64);
        let results: Vec<_> = (every_context().iter_mut().step_by(4))
            .map(|context| into_new(&src, to, |src, dst| affine(context, src, dst, &settings)))
            .collect();
        assert!(results.iter().all(|result| *result == results[0]), "{from:?} {settings:?}");
    }
}

#[test]
fn each_of_many_plain_channels_is_transformed_as_it_would_be_alone() {
    let format = Format::new(Layout::plain(7).unwrap(), Sample::U16);
    let (src, fill) = (noise(30, 30, format, 5), [0.1, 0.2, 0.3, 0.4]);
    let channel = |image: &Image, at: usize| {
        let bytes = image.as_bytes().chunks(2).skip(at).step_by(7).flatten().copied().collect();
        Image::from_bytes(bytes, image.width(), image.height(), Format::new(Layout::Gray, Sample::U16))
            .unwrap()
    };
    for (scale, filter) in
        [(1.3, Filter::Auto), (1.0, Filter::Bilinear), (0.5, Filter::Bicubic), (0.1, Filter::Area)]
    {
        let by = |src: &Image, fill: [f32; 4]| {
            let settings =
                AffineOptions::new().matrix(turning(25.0, scale, 30, 36)).filter(filter).fill(fill);
            into_new(src, (36, 36), |src, dst| affine(&mut Context::new(), src, dst, &settings))
        };
        let whole = by(&src, fill);
        for at in 0..7 {
            let alone = by(&channel(&src, at), [fill[at.min(3)]; 4]);
            assert!(
                largest_difference(&samples(&channel(&whole, at)), &samples(&alone)) <= 1.0,
                "{filter:?} {at}"
            );
        }
    }
}

#[test]
fn an_opaque_grey_source_is_turned_onto_a_transparent_or_coloured_ground() {
    let src = noise(20, 20, Format::GRAY8, 6);
    let mut colored = Image::new(20, 20, Format::RGBA8).unwrap();
    seamlight::convert(&mut Context::new(), src.view(), colored.view_mut()).unwrap();
    for (degrees, filter) in [(30.0, Filter::Bilinear), (30.0, Filter::Nearest), (90.0, Filter::Auto)] {
        for fill_alpha in [0.0, 1.0] {
            let settings = AffineOptions::new().matrix(turning(degrees, 1.0, 20, 40)).filter(filter);
            let settings = settings.fill([1.0, 0.0, 0.0, 0.0]).fill_alpha(fill_alpha);
            let expected =
                into_new(&colored, (40, 40), |src, dst| affine(&mut Context::new(), src, dst, &settings));
            let mut result = Image::new(40, 40, Format::RGBA8).unwrap();
            affine(&mut Context::new(), src.view(), result.view_mut(), &settings).unwrap();
            assert!(largest_difference(&samples(&result), &samples(&expected)) <= 1.0, "{settings:?}");
            assert_eq!(result.as_bytes()[..4], if fill_alpha == 0.0 { [0; 4] } else { [255, 0, 0, 255] });
        }
    }
}

#[test]
fn auto_turns_and_enlarges_an_edge_without_halos() {
    let edge = draw(40, 40, Format::GRAY8, |x, _, _| if x < 20 { 70.0 / 255.0 } else { 250.0 / 255.0 });
    for scale in [1.0, 4.0] {
        let range = |filter| {
            let result = transformed(&edge, (24, 24), turning(20.0, scale, 40, 24), filter);
            (*result.as_bytes().iter().min().unwrap(), *result.as_bytes().iter().max().unwrap())
        };
        assert!(range(Filter::Auto) == (70, 250) && range(Filter::Lanczos3).0 < 40, "{scale}");
    }
}

#[test]
fn a_column_becomes_a_square_by_way_of_a_resize() {
    let column = draw(1, 100_000, LINEAR_GRAY, |_, y, _| (y as f64 + 0.5) / 1e5 + [0.2, -0.2][y % 2]);
    let result =
        samples(&transformed(&column, (300, 100), [300.0, 0.0, 0.0, 0.0, 1e-3, 0.0], Filter::Lanczos3));
    let is_on_the_ramp = |at: usize| (result[at] - ((at / 300) as f64 + 0.5) / 100.0).abs() < 1e-3;
    assert!((4 * 300..96 * 300).all(is_on_the_ramp));
}

#[test]
fn working_memory_does_not_grow_with_the_width_or_with_a_nearest_reduction() {
    let mut context = Context::new();
    context.set_memory_limit(200_000);
    let wide = AffineOptions::new().matrix([2500.0, 0.0, 0.0, 0.0, 3.0, 0.0]).filter(Filter::Bilinear);
    let flat = draw(16, 16, Format::RGB8, |_, _, _| 0.4);
    let result = into_new(&flat, (40_000, 48), |src, dst| affine(&mut context, src, dst, &wide));
    assert!(result.as_bytes().iter().all(|&value| value == 102));
    let (src, small) = (noise(600, 600, Format::GRAY8, 7), wide.matrix([0.04, 0.0, 0.0, 0.0, 0.04, 0.0]));
    let result =
        into_new(&src, (24, 24), |src, dst| affine(&mut context, src, dst, &small.filter(Filter::Nearest)));
    assert!(
        (0..24 * 24)
            .all(|at| result.as_bytes()[at] == src.as_bytes()[(at / 24 * 25 + 12) * 600 + at % 24 * 25 + 12])
    );
}

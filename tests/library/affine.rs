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

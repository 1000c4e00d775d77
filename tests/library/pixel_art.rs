//! The pixel-art scalers. The corpus suite holds them against ffmpeg.

use seamlight::pixel_art::{Scaler, depixelize_to_svg, scale};
use seamlight::{Context, Format, Image, Layout, Sample};

use crate::common::*;

fn scaled(src: &Image, scaler: Scaler) -> Image {
    let factor = scaler.factor().unwrap_or(8);
    into_new(src, (src.width() * factor, src.height() * factor), |src, dst| {
        scale(&mut Context::new(), src, dst, scaler)
    })
}

fn sketch(rows: &[&str]) -> Image {
    draw(rows[0].len(), rows.len(), Format::GRAY8, |x, y, _| f64::from(rows[y].as_bytes()[x] == b'#'))
}

fn sprite(format: Format, hidden_seed: u64) -> Image {
    let (mut rng, mut hidden, mut color) =
        (fastrand::Rng::with_seed(1), fastrand::Rng::with_seed(hidden_seed), 0);
    draw(14, 12, format, |_, _, channel| {
        color = if channel == 0 { rng.usize(..3) } else { color };
        [[0.8, 0.2, 0.0, 1.0], [0.8, 0.8, 0.4, 1.0], [hidden.f64(), hidden.f64(), hidden.f64(), 0.0]][color]
            [channel]
    })
}

#[test]
fn a_flat_tile_stays_flat_to_the_corners() {
    for format in [Format::RGBA8, Format::GRAY8, Format::new(Layout::Bgr, Sample::U16)] {
        let tile = draw(5, 4, format, |_, _, channel| [0.31, 0.62, 0.93, 1.0][channel]);
        for &scaler in Scaler::ALL {
            assert!(
                scaled(&tile, scaler)
                    .as_bytes()
                    .chunks(format.pixel_bytes())
                    .all(|pixel| tile.as_bytes().starts_with(pixel)),
                "{scaler:?} {format:?}"
            );
        }
    }
}

#[test]
fn transparency_is_kept_and_hidden_colour_has_no_effect() {
    for &scaler in Scaler::ALL {
        let result = scaled(&sprite(Format::RGBA8, 2), scaler);
        assert_eq!(result, scaled(&sprite(Format::RGBA8, 3), scaler), "{scaler:?}");
        assert!(
            result.as_bytes().chunks(4).all(|pixel| pixel[3] == 0 || pixel[0].abs_diff(204) <= 1),
            "{scaler:?} has a fringe"
        );
        assert!(result.as_bytes().chunks(4).any(|pixel| pixel[3] == 0), "{scaler:?}");
    }
}

#[test]
fn eagle_and_2xsai_follow_their_rules() {
    assert_eq!(scaled(&sketch(&["##", "#."]), Scaler::Eagle), sketch(&["####", "####", "###.", "##.."]));
    assert_eq!(scaled(&sketch(&["...", ".#.", "..."]), Scaler::Eagle), sketch(&["......"; 6]));
    let line = scaled(&sketch(&["#...", ".#..", "..#.", "...#"]), Scaler::Sai2x);
    assert_eq!(
        (line.as_bytes()[2 * 8..][..6].to_vec(), line.as_bytes()[3 * 8..][..6].to_vec()),
        (vec![0, 127, 255, 127, 0, 0], vec![0, 0, 127, 255, 127, 0])
    );
}

#[test]
fn depixelizing_joins_a_diagonal_and_keeps_a_square_and_a_dot() {
    let line = scaled(&draw(8, 8, Format::GRAY8, |x, y, _| f64::from(x == y)), Scaler::Depixelize);
    let widths: Vec<f64> =
        samples(&line).chunks(64).skip(16).take(32).map(|row| row.iter().sum::<f64>() / 255.0).collect();
    assert!(
        widths.windows(2).all(|pair| (7.0..9.0).contains(&pair[0]) && (pair[0] - pair[1]).abs() < 0.25),
        "{widths:?}"
    );
    let square = scaled(
        &draw(10, 10, Format::GRAY8, |x, y, _| f64::from((2..8).contains(&x) && (2..8).contains(&y))),
        Scaler::Depixelize,
    );
    assert!(square.as_bytes()[17 * 80 + 17] == 255 && square.as_bytes()[14 * 80 + 14] == 0);
    assert!(
        samples(&scaled(&sketch(&["...", ".#.", "..."]), Scaler::Depixelize)).iter().sum::<f64>() / 255.0
            > 0.7 * 64.0
    );
}

#[test]
fn depixelized_regions_leave_no_gaps() {
    for seed in 0..20 {
        let (mut rng, mut color) = (fastrand::Rng::with_seed(seed), 0.0);
        let src = draw(12, 12, Format::RGBA8, |_, _, channel| {
            color = if channel == 0 { f64::from(rng.u8(..6)) / 6.0 } else { color };
            if channel == 3 { 1.0 } else { color }
        });
        assert!(scaled(&src, Scaler::Depixelize).as_bytes().chunks(4).all(|pixel| pixel[3] == 255), "{seed}");
    }
}

#[test]
fn the_svg_has_a_closed_path_for_each_visible_colour() {
    let svg = depixelize_to_svg(&mut Context::new(), sprite(Format::RGBA8, 2).view(), 140, 120).unwrap();
    assert!(
        svg.contains(r#"width="140" height="120" viewBox="0 0 14 12""#)
            && svg.contains(r##"fill="#cc3300""##)
    );
    assert_eq!((svg.matches("<path").count(), svg.matches('M').count()), (2, svg.matches('Z').count()));
}

#[test]
fn the_depixelizer_refuses_photos_and_large_images() {
    for src in [
        noise(64, 64, Format::RGB8, 1),
        noise(64, 64, Format::GRAY8, 1),
        Image::new(300, 300, Format::RGB8).unwrap(),
    ] {
        assert!(
            depixelize_to_svg(&mut Context::new(), src.view(), 9, 9)
                .unwrap_err()
                .to_string()
                .contains("use resize")
        );
    }
}

#[test]
fn the_text_of_an_svg_counts_against_the_memory_limit() {
    let sprite = draw(64, 64, Format::RGB8, |x, y, channel| f64::from((x * x + y * (y + channel)) % 3 == 0));
    let under = |sprite: &Image, limit: usize| {
        let mut context = Context::new();
        context.set_memory_limit(limit as u64);
        seamlight::pixel_art::depixelize_to_svg(&mut context, sprite.view(), 64, 64)
            .map_err(|error| error.kind())
    };
    // A flat sprite of that size needs the same buffers, and next to no text.
    let (flat, len) = (draw(64, 64, Format::RGB8, |_, _, _| 0.5), under(&sprite, 0).unwrap().len());
    let buffers = (1..).map(|step| step * len / 4).find(|&limit| under(&flat, limit).is_ok()).unwrap();
    assert_eq!(under(&sprite, buffers + len / 2), Err(seamlight::ErrorKind::OutOfMemory));
    assert!(under(&sprite, buffers + 2 * len).is_ok());
}

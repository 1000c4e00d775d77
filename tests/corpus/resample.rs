//! Resampling on photos and gamma traps, against the reference and Pillow.

use seamlight::resample::{DownscaleOptions, Filter, ResizeOptions, downscale, resize};
use seamlight::{Context, Format, Image, Transfer};

use crate::common::reference::{Light, to_stored};
use crate::common::*;
use crate::desk::{Desk, read_image};

fn resized(src: &Image, size: (usize, usize), filter: Filter) -> Vec<f64> {
    samples(&into_new(src, size, |src, dst| {
        resize(&mut Context::new(), src, dst, &options(|o: &mut ResizeOptions| o.filter = filter))
    }))
}

#[test]
fn the_papers_photo_test_is_within_one_level_of_the_reference() {
    let photo = read_image(&corpus("bench/photo_4912x3264.jpg"));
    let (light, settings) = (
        Light::of(&photo),
        options(|o: &mut DownscaleOptions| (o.sharpness, o.level_contrast) = (2.0, true)),
    );
    let reduced = light.resized(Filter::Area, (900, 598), false);
    let finished =
        into_new(&photo, (900, 598), |src, dst| downscale(&mut Context::new(), src, dst, &settings));
    assert!(
        largest_difference(&samples(&finished), &reduced.sharpened(2.0).leveled_to(&light).stored()) < 1.0
    );
    assert!(largest_difference(&resized(&photo, (900, 598), Filter::Area), &reduced.stored()) < 0.66);
}

#[test]
fn a_sharpened_and_leveled_photo_keeps_its_blacks_and_its_brightness() {
    for name in ["bench/photo_1920x1080.jpg", "photos/classics/castle.jpg"] {
        let photo = read_image(&corpus(name));
        let (width, height) = (photo.width() * 3 / 10, photo.height() * 3 / 10);
        let quantiles = |o: DownscaleOptions| {
            let mut values = samples(&Context::new().downscale(&photo, width, height, o).unwrap());
            values.sort_by(f64::total_cmp);
            [values[values.len() / 100], values[values.len() / 2]]
        };
        let sharp = DownscaleOptions::new().sharpness(2.0);
        assert!(
            largest_difference(&quantiles(sharp.level_contrast(true)), &quantiles(sharp)) <= 3.0,
            "{name}"
        );
    }
}

#[test]
fn the_gamma_trap_keeps_its_picture() {
    let trap = read_image(&corpus("gamma/gamma_dalai_lama_gray.jpg"));
    let spread = |src: &Image| {
        let mut values = resized(src, (trap.width() / 2, trap.height() / 2), Filter::Area);
        values.sort_by(f64::total_cmp);
        values[values.len() * 9 / 10] - values[values.len() / 10]
    };
    assert!(spread(&trap) > 20.0 && spread(&trap.clone().with_transfer(Transfer::Linear)) < 5.0);
}

#[test]
fn three_filters_are_within_one_level_of_pillow_in_float() {
    const SCRIPT: &str = "import sys; from PIL import Image; \
        plane = Image.frombytes('F', (1024, 768), open('light', 'rb').read()); \
        sys.stdout.buffer.write(plane.resize((int(sys.argv[1]), int(sys.argv[2])), Image.Resampling[sys.argv[3]]).tobytes())";
    let (desk, photo) = (Desk::new(), read_image(&corpus("bench/photo_1024x768.jpg")));
    let green = Image::from_bytes(
        photo.as_bytes().iter().skip(1).step_by(3).copied().collect(),
        1024,
        768,
        Format::GRAY8,
    )
    .unwrap();
    std::fs::write(
        desk.path("light"),
        Light::of(&green).values.iter().flat_map(|&value| (value as f32).to_ne_bytes()).collect::<Vec<_>>(),
    )
    .unwrap();
    for (filter, name) in
        [(Filter::Bilinear, "BILINEAR"), (Filter::Bicubic, "BICUBIC"), (Filter::Lanczos3, "LANCZOS")]
    {
        for (width, height) in [(301, 217), (1700, 1111), (1500, 300)] {
            let theirs = desk.shell(&format!("python3 -c \"{SCRIPT}\" {width} {height} {name}"));
            let stored =
                |&bytes| 255.0 * to_stored(Transfer::Srgb, f32::from_ne_bytes(bytes).clamp(0.0, 1.0).into());
            let expected: Vec<_> = theirs.as_chunks().0.iter().map(stored).collect();
            // Reductions of the height are summed in fixed point.
            let allowed = if height < 768 { 1.0 } else { 0.55 };
            assert!(
                largest_difference(&resized(&green, (width, height), filter), &expected) < allowed,
                "{name} {width}x{height}"
            );
        }
    }
}

/// Run with `--nocapture` for the figures in docs/methods.md.
#[test]
fn exact_area_aliases_far_more_than_lanczos_on_a_zone_plate() {
    let radius = |x: f64, y: f64| (x - 600.0).hypot(y - 600.0);
    let ring = |x: usize, y: usize| {
        0.5 + 0.5 * (radius(x as f64 + 0.5, y as f64 + 0.5).powi(2) * std::f64::consts::PI / 1200.0).cos()
    };
    let plate = draw(1200, 1200, Format::GRAY8, |x, y, _| to_stored(Transfer::Srgb, ring(x, y)));
    let aliasing = |filter: Filter| {
        let is_too_fine = |at: &usize| {
            (200.0..570.0).contains(&radius((at % 200 * 6 + 3) as f64, (at / 200 * 6 + 3) as f64))
        };
        let (result, grey) = (resized(&plate, (200, 200), filter), 255.0 * to_stored(Transfer::Srgb, 0.5));
        let errors: Vec<_> =
            (0..result.len()).filter(is_too_fine).map(|at| (result[at] - grey).powi(2)).collect();
        (errors.iter().sum::<f64>() / errors.len() as f64).sqrt()
    };
    let (area, lanczos) = (aliasing(Filter::Area), aliasing(Filter::Lanczos3));
    println!("zone plate, levels RMS: area {area:.2}, Lanczos3 {lanczos:.2}");
    assert!(lanczos < 0.6 && area > 8.0 * lanczos);
}

//! Mapped points, against where the pixels themselves go.

use seamlight::carve::{self, CarveOptions, Order};
use seamlight::{Context, Format, Image, MappedPoint, Plan};

use super::{SIZE, applied, nearest, plans, scene};
use crate::common::{mask, masked};

fn centres((width, height): (usize, usize)) -> Vec<[f64; 2]> {
    (0..width * height).map(|at| [(at % width) as f64 + 0.5, (at / width) as f64 + 0.5]).collect()
}

fn mapped(plan: &Plan, points: &[[f64; 2]], inverse: bool) -> Vec<MappedPoint> {
    plan.map_points(&mut Context::new(), points, inverse).unwrap()
}

fn distance(point: MappedPoint, [x, y]: [f64; 2]) -> f64 {
    (point.x - x).abs().max((point.y - y).abs())
}

/// The centre of the source pixel that each pixel of the result is a copy of.
fn copied_from(plan: &Plan) -> Vec<[f64; 2]> {
    let bytes = centres(SIZE).as_flattened().iter().map(|&position| position as u8).collect();
    let format = Format::new(seamlight::Layout::Plain2, seamlight::Sample::U8);
    let places = applied(plan, &Image::from_bytes(bytes, SIZE.0, SIZE.1, format).unwrap(), nearest());
    places
        .as_bytes()
        .as_chunks()
        .0
        .iter()
        .map(|place: &[u8; 2]| place.map(|at| f64::from(at) + 0.5))
        .collect()
}

#[test]
fn each_pixel_of_the_result_maps_back_into_the_pixel_that_it_shows() {
    for (name, plan) in plans() {
        let back = mapped(&plan, &centres(plan.target_size()), true);
        for (&point, origin) in back.iter().zip(copied_from(&plan)) {
            assert!(distance(point, origin) <= 0.5 + 1e-6 && !point.removed, "{name}: {point:?}, {origin:?}");
        }
    }
}

#[test]
fn there_and_back_is_the_same_point_inside_and_outside_the_image() {
    let mut rng = fastrand::Rng::with_seed(4);
    let points: Vec<_> = (0..4000).map(|_| [rng.f64() * 136.0 - 20.0, rng.f64() * 104.0 - 20.0]).collect();
    for (name, plan) in plans() {
        let there = mapped(&plan, &points, false);
        let back = mapped(&plan, &there.iter().map(|point| [point.x, point.y]).collect::<Vec<_>>(), true);
        for ((&[x, y], there), &back) in points.iter().zip(&there).zip(&back) {
            let is_inside = (0.0..96.0).contains(&x) && (0.0..64.0).contains(&y);
            assert!(is_inside || !there.removed, "{name}: {x},{y} was never in the image");
            // Beside the image, gaps close as they do on its edge.
            let is_kept = !plan.has_seams() || (is_inside && !there.removed);
            assert!(!is_kept || distance(back, [x, y]) < 1e-9, "{name}: {x},{y} to {there:?} to {back:?}");
        }
    }
}

#[test]
fn exactly_the_pixels_that_vanish_are_removed_and_the_corners_stay_corners() {
    for (name, plan) in plans() {
        let (width, height) = (plan.target_size().0 as f64, plan.target_size().1 as f64);
        if plan.mix().is_none_or(|mix| mix.cropped == 0.0) {
            let corners = mapped(&plan, &[[0.0, 0.0], [96.0, 64.0]], false);
            assert!(
                distance(corners[0], [0.0; 2]) < 1e-9 && distance(corners[1], [width, height]) < 1e-9,
                "{name}"
            );
        }
        if plan.mix().is_some_and(|mix| mix.scale != 1.0 || mix.cropped != 1.0) || name == "amplified" {
            continue;
        }
        let shown = copied_from(&plan);
        for (point, centre) in mapped(&plan, &centres(SIZE), false).into_iter().zip(centres(SIZE)) {
            // A doubled seam's copy may outlast its original.
            assert!(
                point.removed != shown.contains(&centre) || name == "wider and lower",
                "{name}: {centre:?}"
            );
            assert!(
                point.removed || shown[point.y as usize * width as usize + point.x as usize] == centre,
                "{name}"
            );
        }
    }
}

#[test]
fn a_removed_point_maps_to_where_the_gap_closed() {
    let cross = mask(SIZE.0, SIZE.1, |x, y| -i8::from((30..50).contains(&x) || (10..20).contains(&y)));
    let band = mask(SIZE.0, SIZE.1, |x, _| -i8::from((30..50).contains(&x)));
    let plan = |mask, height, order| {
        let options = CarveOptions::new().order(order).step_limit(0);
        carve::plan(&mut masked(mask), &[scene(SIZE).view()], 76, height, &options).unwrap().0
    };
    let gap = mapped(&plan(&band, 64, Order::WidthFirst), &[[41.3, 7.25], [50.0, 7.25], [29.9, 7.25]], false);
    let found: Vec<_> = gap.iter().map(|point| (point.x, point.y, point.removed)).collect();
    assert_eq!(found, [(30.0, 7.25, true), (30.0, 7.25, false), (29.9, 7.25, false)]);
    for order in [Order::WidthFirst, Order::Interleaved] {
        let gaps = mapped(&plan(&cross, 54, order), &[[41.3, 40.5], [70.5, 14.0], [37.0, 16.0]], false);
        for (point, wanted) in gaps.into_iter().zip([[30.0, 30.5], [50.5, 10.0], [30.0, 10.0]]) {
            assert!(point.removed && distance(point, wanted) < 1e-9, "{order:?}: {point:?}");
        }
    }
}

#[test]
fn a_point_that_is_cropped_off_lies_outside_and_numbers_that_are_none_are_refused() {
    let (_, plan) = plans().into_iter().find(|(name, _)| *name == "cropped in whole pixels").unwrap();
    let (left, point) = (plan.mix().unwrap().crop.x, mapped(&plan, &[[3.0, 5.0]], false)[0]);
    assert!(left > 3.0 && point.removed && distance(point, [3.0 - left, 5.0]) < 1e-9, "{point:?}");
    assert!(mapped(&plan, &[], false).is_empty());
    for bad in [f64::NAN, f64::INFINITY, -1e300] {
        let refusal = plan.map_points(&mut Context::new(), &[[0.0; 2], [1.0, bad]], true).unwrap_err();
        assert!(refusal.to_string().starts_with("point 1 is 1.0,"), "{refusal}");
    }
}

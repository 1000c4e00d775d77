//! Absolute masks, and erasing.

use seamlight::carve::{self, CarveOptions, Order, carve, erase};
use seamlight::{Context, Format, Image, Mask};

use crate::common::*;

#[test]
fn a_flat_protected_block_stays_whole_in_every_mode() {
    let in_block = |x: usize, y: usize| (24..40).contains(&x) && (8..24).contains(&y);
    let mut rng = fastrand::Rng::with_seed(1);
    let src = draw(64, 32, Format::GRAY8, |x, y, _| if in_block(x, y) { 1.0 } else { rng.f64() * 0.9 });
    let marks = mask(64, 32, |x, y| i8::from(in_block(x, y)));
    for (size, draft, order) in [
        ((32, 32), false, Order::WidthFirst),
        ((16, 32), true, Order::WidthFirst),
        ((200, 32), false, Order::WidthFirst),
        ((40, 24), false, Order::Interleaved),
    ] {
        let settings = options(|o: &mut CarveOptions| (o.draft, o.order) = (draft, order));
        let result = into_new(&src, size, |src, dst| {
            carve(&mut masked(&marks), src, dst, &settings).map(|report| assert_eq!(report.protected_lost, 0))
        });
        assert_eq!(result.as_bytes().iter().filter(|&&value| value == 255).count(), 256, "{size:?}");
    }
}

#[test]
fn protection_that_cannot_be_met_is_counted() {
    let (src, marks) = (noise(30, 10, Format::RGB8, 2), mask(30, 10, |x, _| i8::from(x < 25)));
    let (plan, report) =
        carve::plan(&mut masked(&marks), &[src.view()], 20, 10, &CarveOptions::default()).unwrap();
    assert_eq!((report.protected_lost, lost_and_left(&plan, &marks).0), (50, 50));
}

#[test]
fn a_mask_of_another_size_is_refused_with_both_sizes() {
    let (src, mut dst) = (noise(64, 32, Format::RGB8, 0), Image::new(32, 32, Format::RGB8).unwrap());
    let message =
        carve(&mut masked(&mask(63, 32, |_, _| 1)), src.view(), dst.view_mut(), &CarveOptions::default())
            .unwrap_err()
            .to_string();
    assert!(message.contains("63x32") && message.contains("64x32"), "{message}");
}

fn erased(marks: &Mask, draft: bool) -> (seamlight::Plan, carve::Report) {
    let src = noise(marks.width(), marks.height(), Format::RGB8, 3);
    carve::plan_erase(
        &mut masked(marks),
        &[src.view()],
        None,
        &options(|o: &mut CarveOptions| o.draft = draft),
    )
    .unwrap()
}

#[test]
fn erasing_takes_rings_wires_and_objects_at_the_border() {
    let radius = |x: usize, y: usize| (x as f64 - 50.0).hypot(y as f64 - 40.0);
    let shapes: [&dyn Fn(usize, usize) -> bool; 7] = [
        &|x, y| (14.0..17.0).contains(&radius(x, y)),
        &|x, y| y == 30 + x / 9,
        &|x, y| x == 40 + y / 7,
        &|x, y| x == y + 20,
        &|x, y| x == 60 || y == 50,
        &|x, y| x > 90 && y < 30,
        &|x, y| (x * 7 + y * 13) % 211 == 0 && x > 20,
    ];
    for (index, shape) in shapes.into_iter().enumerate() {
        let marks = mask(100, 80, |x, y| if x < 12 && y > 65 { 1 } else { -i8::from(shape(x, y)) });
        for draft in [false, true] {
            let (plan, report) = erased(&marks, draft);
            assert_eq!(
                (lost_and_left(&plan, &marks), report.protected_lost, report.marked_left),
                ((0, 0), 0, 0),
                "shape {index}"
            );
        }
    }
}

#[test]
fn erasing_goes_the_way_that_needs_fewer_seams_unless_that_is_protected() {
    let bar = |x: usize, y: usize| -i8::from((10..40).contains(&x) && (20..23).contains(&y));
    assert_eq!(erased(&mask(60, 50, bar), false).0.target_size(), (60, 47));
    assert_eq!(
        erased(&mask(60, 50, |x, y| if x == 55 { 1 } else { bar(x, y) }), false).0.target_size(),
        (30, 50)
    );
}

#[test]
fn erasing_reaches_what_a_protected_ring_shuts_in() {
    let marks = mask(60, 50, |x, y| match (x as f64 - 30.0).hypot(y as f64 - 25.0) {
        ..5.0 => -1,
        ..12.0 => 1,
        _ => 0,
    });
    assert_eq!(lost_and_left(&erased(&marks, false).0, &marks), (0, 0));
}

#[test]
fn erasing_can_keep_the_size() {
    let marks = mask(60, 40, |x, y| -i8::from((20..30).contains(&x) && (5..35).contains(&y)));
    let src = draw(60, 40, Format::GRAY8, |x, y, _| if marks.values()[y * 60 + x] < 0 { 1.0 } else { 0.2 });
    assert!(
        into_new(&src, (60, 40), |src, dst| erase(&mut masked(&marks), src, dst, &CarveOptions::default()))
            .as_bytes()
            .iter()
            .all(|&value| value == 51)
    );
}

#[test]
fn impossible_erasures_end_in_an_error_or_a_true_count() {
    let src = noise(20, 20, Format::RGB8, 4);
    let refusal = |mut context: Context| {
        carve::plan_erase(&mut context, &[src.view()], None, &CarveOptions::default())
            .unwrap_err()
            .to_string()
    };
    assert!(
        refusal(masked(&mask(20, 20, |_, _| -1))).contains("every pixel")
            && refusal(Context::new()).contains("needs a mask")
    );
    let mut rng = fastrand::Rng::with_seed(5);
    for round in 0..60 {
        let marks =
            mask(
                20,
                16,
                |x, y| if round == 0 { -i8::from(x + y > 0) } else { rng.i8(-2..=2) / rng.i8(1..=2) },
            );
        let (plan, report) = erased(&marks, false);
        assert_eq!(
            lost_and_left(&plan, &marks),
            (report.protected_lost as usize, report.marked_left as usize)
        );
    }
}

//! Which way erasing goes, and what it does about the join.

use seamlight::carve::{CarveOptions, Direction, erase, plan_erase};
use seamlight::importance::Subject;
use seamlight::resample::{Filter, Region};
use seamlight::{ApplyOptions, Context, Description, Format, Image, Mask, Plan};

use crate::common::*;

#[test]
fn erasing_goes_the_cheaper_way_unless_it_is_told_otherwise() {
    // Fewer seams would do across, but they must cut through level stripes, which upright ones pass unseen.
    let src = draw(90, 80, Format::RGB8, |_, y, _| (y * y % 11) as f64 / 10.0);
    let marks = mask(90, 80, |x, y| -i8::from((30..50).contains(&x) && (30..44).contains(&y)));
    for (direction, size) in
        [(Direction::Auto, (70, 80)), (Direction::Width, (70, 80)), (Direction::Height, (90, 66))]
    {
        let options = CarveOptions::new().direction(direction);
        let (plan, report) = plan_erase(&mut masked(&marks), &[src.view()], None, &options).unwrap();
        assert_eq!((plan.target_size(), report.marked_left, lost_and_left(&plan, &marks)), (size, 0, (0, 0)));
    }
}

#[test]
fn a_pole_before_a_flat_sky_costs_its_columns_and_not_its_rows() {
    let is_pole = |x: usize, y: usize| (40..43).contains(&x) && (5..70).contains(&y);
    let src = draw(90, 80, Format::RGB8, |x, y, _| if is_pole(x, y) { 0.0 } else { 0.8 });
    let marks = mask(90, 80, |x, y| -i8::from(is_pole(x, y)));
    let (plan, _) = plan_erase(&mut masked(&marks), &[src.view()], None, &CarveOptions::new()).unwrap();
    assert_eq!(plan.target_size(), (87, 80));
}

#[test]
fn a_direction_that_cannot_finish_reports_what_is_left() {
    let (src, marks) = (noise(20, 10, Format::RGB8, 1), mask(20, 10, |_, y| -i8::from(y == 4)));
    let options = CarveOptions::new().direction(Direction::Width);
    let (plan, report) = plan_erase(&mut masked(&marks), &[src.view()], None, &options).unwrap();
    assert_eq!((plan.target_size(), report.marked_left), ((1, 10), 1));
}

/// A sky that brightens across, with a dark tower from 120 to 180 that is to go; or all of that transposed.
fn sky(is_transposed: bool, is_protected: impl Fn(usize, usize) -> bool) -> (Image, Mask) {
    let turned = |x: usize, y: usize| if is_transposed { (y, x) } else { (x, y) };
    let ((width, height), is_tower) = (turned(300, 120), |x: usize| (120..180).contains(&x));
    let src = draw(width, height, Format::RGB8, |x, y, channel| match turned(x, y) {
        (x, _) if is_tower(x) => 0.1,
        (x, _) => [0.2, 0.3, 0.4][channel] + x as f64 / 600.0,
    });
    let marks = mask(width, height, |x, y| {
        let (x, y) = turned(x, y);
        i8::from(is_protected(x, y)) - i8::from(is_tower(x))
    });
    (src, marks)
}

/// The largest difference between neighbours, in levels.
fn largest_step(image: &Image) -> u8 {
    let (bytes, row) = (image.as_bytes(), 3 * image.width());
    let across = bytes.chunks(row).flat_map(|row| row.iter().zip(&row[3..]));
    across
        .chain(bytes.iter().zip(&bytes[row..]))
        .map(|(first, second)| first.abs_diff(*second))
        .max()
        .unwrap()
}

fn erased(src: &Image, marks: &Mask, size: (usize, usize)) -> Image {
    into_new(src, size, |src, dst| erase(&mut masked(marks), src, dst, &CarveOptions::new()))
}

#[test]
fn the_step_in_tone_at_the_join_is_spread() {
    // The two sides differ by 26 levels.
    for (is_transposed, size) in
        [(false, (240, 120)), (false, (300, 120)), (true, (120, 240)), (true, (120, 300))]
    {
        let (src, marks) = sky(is_transposed, |_, _| false);
        let result = erased(&src, &marks, size);
        assert!(largest_step(&result) <= 3, "{size:?}: {}", largest_step(&result));
        assert_eq!(result.as_bytes()[..3], src.as_bytes()[..3], "far from the join nothing changes");
    }
}

#[test]
fn protected_pixels_beside_the_join_keep_their_bytes() {
    let (src, marks) = sky(false, |x, y| (100..118).contains(&x) && (40..80).contains(&y));
    let result = erased(&src, &marks, (240, 120));
    for y in 40..80 {
        assert_eq!(
            result.as_bytes()[3 * (y * 240 + 100)..][..54],
            src.as_bytes()[3 * (y * 300 + 100)..][..54]
        );
    }
    assert!(largest_step(&result) <= 8, "{}", largest_step(&result));
}

#[test]
fn an_edge_between_two_things_stays_sharp_at_the_join() {
    let (_, marks) = sky(false, |_, _| false);
    let src = draw(300, 120, Format::RGB8, |x, _, _| if x < 150 { 0.1 } else { 0.9 });
    assert!(
        erased(&src, &marks, (240, 120)).as_bytes().iter().all(|value| src.as_bytes()[..900].contains(value))
    );
}

#[test]
fn enlarging_back_does_not_fatten_a_smooth_neighbour() {
    let (mut src, marks) = (super::gravel(300, 120), sky(false, |_, _| false).1);
    paint_disc(&mut src, (70, 60), 35);
    assert!((disc_shape(&erased(&src, &marks, (300, 120))) - 1.0).abs() < 0.05);

    // A flat stretch is where seams would go, were it not a subject.
    let mut rng = fastrand::Rng::with_seed(3);
    let src =
        draw(
            300,
            120,
            Format::GRAY8,
            |x, _, _| if (220..260).contains(&x) { 0.4 } else { 0.42 + 0.1 * rng.f64() },
        );
    let mut context = masked(&marks);
    context.set_subjects(&[Subject::new(220.0, 0.0, 40.0, 120.0)]).unwrap();
    let result = into_new(&src, (300, 120), |src, dst| erase(&mut context, src, dst, &CarveOptions::new()));
    let flat = result.as_bytes().iter().filter(|&&value| value == 102).count();
    assert!(flat.abs_diff(40 * 120) < 2 * 120, "{flat}");
}

#[test]
fn a_join_is_the_same_by_tile_and_after_saving_and_is_left_alone_under_nearest() {
    for is_transposed in [false, true] {
        let ((src, marks), mut context) = (sky(is_transposed, |_, _| false), Context::new());
        let (plan, _) = plan_erase(&mut masked(&marks), &[src.view()], None, &CarveOptions::new()).unwrap();
        let (plan, size) =
            (Plan::from_bytes(&mut context, &plan.to_bytes().unwrap()).unwrap(), plan.target_size());
        let whole = into_new(&src, size, |src, dst| plan.apply(&mut Context::new(), src, dst));
        assert!(whole == erased(&src, &marks, size));
        let nearest = ApplyOptions::new().filter(Filter::Nearest);
        assert!(
            largest_step(&into_new(&src, size, |src, dst| plan.apply_with(
                &mut Context::new(),
                src,
                dst,
                &nearest
            ))) >= 25
        );

        let [from, to] = [&src, &whole]
            .map(|image| Description::new(image.width(), image.height(), Format::RGB8).unwrap());
        let mut resizer = plan.resizer(&mut context, &from, &to, &ApplyOptions::new()).unwrap();
        let mut tiled = Image::new(size.0, size.1, Format::RGB8).unwrap();
        for (x, y) in (0..size.0).step_by(40).flat_map(|x| (0..size.1).step_by(40).map(move |y| (x, y))) {
            let part = resizer.tile_source(Region { x, y, width: 40, height: 40 }).unwrap();
            let (src, dst) = (
                src.view().crop(part.x, part.y, part.width, part.height),
                tiled.view_mut().crop(x, y, 40, 40),
            );
            resizer.render_tile(&mut context, src.ok(), (part.x, part.y), dst.unwrap(), (x, y)).unwrap();
        }
        assert!(tiled == whole);
    }
}

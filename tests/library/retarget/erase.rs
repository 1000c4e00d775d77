//! Which way erasing goes.

use seamlight::Format;
use seamlight::carve::{CarveOptions, Direction, plan_erase};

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

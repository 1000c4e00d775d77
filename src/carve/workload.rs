//! Refuses carves whose search would be out of all proportion to their pixels.
//!
//! Each exact seam takes a search of the whole image. In a photo the seams are few beside the pixels, but a long
//! strip has nearly as many of one as of the other, and the work grows with their square.

use super::options::{CarveOptions, Order};
use super::search::{EnergySource, most_at_once, needs_reloading};
use crate::error::{Error, ErrorKind, Result};
use crate::plan::{Axis, Size};

/// This many pixel visits of the quickest search take some seconds, and are allowed for any image.
const ALWAYS_ALLOWED: f64 = (1u64 << 34) as f64;
/// Beyond that, a carve may take this many times the visits of removing every seam of a square of its pixels.
const MOST_SQUARES: f64 = 64.0;

/// Checks a carve from `size` to `target`, in the order of the options.
pub(super) fn check_workload(size: Size, target: Size, options: &CarveOptions) -> Result<()> {
    if is_in_proportion(size, target, options) {
        return Ok(());
    }
    let other = if first_axis(size, target, options.order_in_effect()) == Axis::Width {
        Order::HeightFirst
    } else {
        Order::WidthFirst
    };
    let helps = |draft, order| is_in_proportion(size, target, &CarveOptions { draft, order, ..*options });
    let advice = match () {
        () if helps(options.draft, other) => format!("use the order {}", other.name()),
        () if helps(true, options.order) => "use a draft".into(),
        () if helps(true, other) => format!("use a draft in the order {}", other.name()),
        () => "scale the image nearer to that shape first".into(),
    };
    let message = format!(
        "carving {}x{} to {}x{} would search {:.0e} pixels, which is out of proportion to its size; {advice}",
        size.0,
        size.1,
        target.0,
        target.1,
        visits(size, target, options)
    );
    Err(Error::new(ErrorKind::TooLarge, message))
}

/// The side that changes first. In the interleaved order a side that grows goes last.
pub(super) fn first_axis(size: Size, target: Size, order: Order) -> Axis {
    let is_height = order == Order::HeightFirst || (order == Order::Interleaved && target.0 > size.0);
    if is_height { Axis::Height } else { Axis::Width }
}

fn is_in_proportion(size: Size, target: Size, options: &CarveOptions) -> bool {
    let area = |(width, height): Size| width as f64 * height as f64;
    let pixels = area(size).max(area(target));
    let slowness = match EnergySource::of(options) {
        _ if needs_reloading(options) => 32.0,
        _ if is_interleaved(size, target, options) => 8.0,
        EnergySource::Local(_) => 3.0,
        _ => 1.0,
    };
    let allowed = ALWAYS_ALLOWED / (slowness * options.step_limit.max(1) as f64);
    visits(size, target, options) <= allowed.max(MOST_SQUARES * pixels * pixels.sqrt() / 2.0)
}

fn is_interleaved(size: Size, target: Size, options: &CarveOptions) -> bool {
    options.order_in_effect() == Order::Interleaved && target.0 < size.0 && target.1 < size.1
}

/// About how many pixels all searches together look at.
fn visits(size: Size, target: Size, options: &CarveOptions) -> f64 {
    let first = first_axis(size, target, options.order_in_effect());
    let (from, to) = (first.orient(size), first.orient(target));
    let is_draft = options.draft && !is_interleaved(size, target, options);
    visits_of_side(from.0, to.0, from.1, is_draft) + visits_of_side(from.1, to.1, to.0, is_draft)
}

fn visits_of_side(mut across: usize, wanted: usize, lines: usize, is_draft: bool) -> f64 {
    let mut visits = 0.0;
    while across != wanted {
        // As enlarging does, this goes by up to half a side at a time.
        let seams = across.abs_diff(wanted).min((across / 2).max(1));
        // A draft finds about half the seams that it tries, and each of its searches takes twice as long.
        let per_search = if is_draft { (most_at_once(across) as f64 / 4.0).max(1.0) } else { 1.0 };
        visits += seams as f64 / per_search * (across - seams / 2) as f64 * lines as f64;
        across = if wanted > across { across + seams } else { across - seams };
    }
    visits
}

//! Odd shapes, progress, cancelling and the memory limit. Work is counted, never timed.

use std::ops::ControlFlow;
use std::sync::{Arc, Mutex};

use seamlight::carve::{Axis, CarveOptions, Energy, Order, SeamOrder, StepMode, carve, step};
use seamlight::{Context, ErrorKind, Format, Image};

use crate::common::*;
use crate::seam_search::seams_of;

/// The shares that a call reports, up to the first from `cancel_at` on, and how it ends.
fn progress_of<T>(
    cancel_at: f32,
    call: impl FnOnce(&mut Context) -> seamlight::Result<T>,
) -> (Vec<f32>, Option<ErrorKind>) {
    let (mut context, seen) = (Context::new(), Arc::new(Mutex::new(Vec::new())));
    let log = Arc::clone(&seen);
    context.set_threads(2);
    context.set_progress(move |done| {
        log.lock().unwrap().push(done);
        if done >= cancel_at { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    });
    let outcome = call(&mut context).err().map(|error| error.kind());
    (std::mem::take(&mut seen.lock().unwrap()), outcome)
}

fn largest_jump(shares: &[f32]) -> f32 {
    shares.windows(2).map(|pair| pair[1] - pair[0]).fold(shares[0], f32::max)
}

#[test]
fn a_single_slow_search_reports_as_it_goes_and_can_be_cancelled() {
    let (src, settings) = (noise(1200, 1200, Format::GRAY8, 1), CarveOptions::new().step_limit(16));
    let one_seam =
        |context: &mut Context| SeamOrder::compute(context, &[src.view()], Axis::Width, 1, &settings);
    let (shares, outcome) = progress_of(2.0, one_seam);
    assert!(outcome.is_none() && largest_jump(&shares) < 0.2, "{shares:?}");
    let (shares, outcome) = progress_of(0.1, one_seam);
    assert!(outcome == Some(ErrorKind::Cancelled) && shares.last() < Some(&0.3), "{shares:?}");
}

#[test]
fn a_draft_of_a_long_strip_takes_few_searches_and_keeps_reporting() {
    let src = noise(60_000, 6, Format::GRAY8, 2);
    let mut dst = Image::new(20_000, 6, Format::GRAY8).unwrap();
    let draft = CarveOptions::new().draft(true);
    let (shares, outcome) = progress_of(2.0, |context| carve(context, src.view(), dst.view_mut(), &draft));
    // The last twentieth is for moving the pixels, six rows in all.
    let searching = &shares[..shares.partition_point(|&done| done < 0.95)];
    assert!(outcome.is_none() && searching.len() > 100 && largest_jump(searching) < 0.03, "{shares:?}");
    assert!(super::rows_contain(&src, &dst));

    // Seams of one search come in the order of their costs, so a cheaper one shows that a new search began.
    let line = noise(40_000, 1, Format::GRAY8, 3);
    let order = SeamOrder::compute(&mut Context::new(), &[line.view()], Axis::Width, 30_000, &draft).unwrap();
    let mut left: Vec<usize> = (0..40_000).collect();
    let cost = |seam: &Vec<usize>| {
        let at = left.binary_search(&seam[0]).unwrap();
        let [before, after] =
            [at.saturating_sub(1), (at + 1).min(left.len() - 1)].map(|at| line.as_bytes()[left[at]]);
        left.remove(at);
        before.abs_diff(after)
    };
    let costs: Vec<u8> = seams_of(&order).iter().map(cost).collect();
    let searches = costs.windows(2).filter(|pair| pair[1] < pair[0]).count();
    assert!(searches < 200, "{searches}");
}

#[test]
fn thousands_of_seams_begin_with_the_same_ones_as_a_few() {
    let src = noise(2600, 3, Format::GRAY8, 4);
    let first = |count| {
        seams_of(
            &SeamOrder::compute(&mut Context::new(), &[src.view()], Axis::Width, count, &CarveOptions::new())
                .unwrap(),
        )
    };
    let (few, all) = (first(2000), first(2599));
    assert_eq!(few, all[..2000]);
    let on_last_line: std::collections::BTreeSet<_> = all.iter().map(|seam| seam[2]).collect();
    assert!(on_last_line.len() == 2599 && on_last_line.last() < Some(&2600));
}

#[test]
fn a_carve_out_of_all_proportion_is_refused_with_advice_that_works() {
    let outcome = |from: (usize, usize), to: (usize, usize), settings: CarveOptions| {
        let mut dst = Image::new(to.0, to.1, Format::GRAY8).unwrap();
        carve(&mut Context::new(), noise(from.0, from.1, Format::GRAY8, 5).view(), dst.view_mut(), &settings)
    };
    let (column, square, plain) = ((1, 1_000_000), (1000, 1000), CarveOptions::new());
    for (from, to, advice) in
        [((16, 16), (100_000, 8), "use a draft"), (column, square, "use a draft in the order height-first")]
    {
        let error = outcome(from, to, plain).unwrap_err();
        assert!(error.kind() == ErrorKind::TooLarge && error.to_string().ends_with(advice), "{error}");
    }
    outcome((16, 16), (100_000, 8), plain.draft(true)).unwrap();
    outcome((1, 200_000), (300, 300), plain.draft(true).order(Order::HeightFirst)).unwrap();
    let row = Image::new(1_000_000, 1, Format::GRAY8).unwrap();
    let order = SeamOrder::compute(&mut Context::new(), &[row.view()], Axis::Width, 999_999, &plain);
    assert_eq!(order.unwrap_err().kind(), ErrorKind::TooLarge);
}

#[test]
fn searches_and_the_step_keep_to_the_memory_limit() {
    let (src, mut dst) = (noise(512, 512, Format::RGB8, 6), Image::new(511, 512, Format::RGB8).unwrap());
    let within = |bytes_a_pixel: f64, call: &mut dyn FnMut(&mut Context) -> seamlight::Result<()>| {
        let mut context = Context::new();
        context.set_memory_limit((bytes_a_pixel * 512.0 * 512.0) as u64);
        call(&mut context).map_err(|error| error.kind())
    };
    for (needed, settings) in [(5.0, CarveOptions::new()), (5.0, CarveOptions::new().energy(Energy::Sobel))] {
        let mut call =
            |context: &mut Context| carve(context, src.view(), dst.view_mut(), &settings).map(drop);
        assert_eq!(
            (within(2.0, &mut call), within(needed, &mut call)),
            (Err(ErrorKind::OutOfMemory), Ok(()))
        );
    }
    let mut call = |context: &mut Context| {
        step(context, src.view(), dst.view_mut(), StepMode::HorizontalShrink).map(drop)
    };
    assert_eq!((within(1.5, &mut call), within(2.5, &mut call)), (Err(ErrorKind::OutOfMemory), Ok(())));
}

#[test]
fn loading_a_seam_order_can_be_cancelled() {
    let src = noise(60, 60, Format::GRAY8, 7);
    let order = SeamOrder::compute(&mut Context::new(), &[src.view()], Axis::Width, 40, &CarveOptions::new());
    let saved = order.unwrap().to_bytes().unwrap();
    let (shares, outcome) = progress_of(0.3, |context| SeamOrder::from_bytes(context, &saved));
    assert!(outcome == Some(ErrorKind::Cancelled) && shares.last() < Some(&0.4), "{shares:?}");
}

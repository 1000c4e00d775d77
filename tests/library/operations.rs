//! What holds for every operation.

use std::ops::ControlFlow;
use std::sync::{Arc, Mutex};

use seamlight::carve::{CarveOptions, carve};
use seamlight::{Context, ErrorKind, Format, Image, ImageView, ImageViewMut, Layout, Sample, Strides};

use crate::common::operations::{all, patches};
use crate::common::*;

#[test]
fn bytes_are_equal_at_every_vector_level_and_thread_count() {
    for operation in all() {
        for (format, wanted) in [
            (Format::RGB8, (60, 31)),
            (Format::RGBA8, (80, 45)),
            (Format::new(Layout::GrayAlpha, Sample::F32), (64, 41)),
        ] {
            let src = if operation.name == "depixelize" {
                patches(70, 37, format)
            } else {
                noise(70, 37, format, 1)
            };
            let size = operation.size((70, 37), wanted);
            let results: Vec<_> = every_context()
                .iter_mut()
                .map(|context| into_new(&src, size, |src, dst| (operation.run)(context, src, dst)))
                .collect();
            assert!(results.iter().all(|result| *result == results[0]), "{} {format:?}", operation.name);
        }
    }
}

#[test]
fn carving_on_two_threads_gives_the_same_bytes() {
    let src = noise(420, 300, Format::RGB8, 2);
    for draft in [false, true] {
        let settings = options(|o: &mut CarveOptions| o.draft = draft);
        let results: Vec<_> = every_context()
            .iter_mut()
            .map(|context| into_new(&src, (400, 290), |src, dst| carve(context, src, dst, &settings)))
            .collect();
        assert!(results.iter().all(|result| *result == results[0]));
    }
}

#[test]
fn tiny_images_go_to_every_small_size() {
    for operation in all() {
        for source in [(1, 1), (1, 9), (9, 1), (2, 2)] {
            let flat = draw(source.0, source.1, Format::RGB8, |_, _, _| 0.4);
            for wanted in (0..16).map(|at| (1 + at % 4, 1 + at / 4)) {
                let result = into_new(&flat, operation.size(source, wanted), |src, dst| {
                    (operation.run)(&mut Context::new(), src, dst)
                });
                let is_flat = result
                    .as_bytes()
                    .iter()
                    .all(|&value| value == 102 || (operation.name.contains("affine") && value < 102));
                assert!(is_flat, "{} {source:?} to {wanted:?}", operation.name);
            }
        }
    }
    assert_eq!(Image::new(0, 3, Format::RGB8).unwrap_err().kind(), ErrorKind::InvalidArgument);
}

#[test]
fn nan_and_infinite_samples_do_no_harm() {
    let mut rng = fastrand::Rng::with_seed(3);
    let awkward = [f64::NAN, f64::INFINITY, f64::NEG_INFINITY, 3e38, -3e38, 1e-44, 0.0, 0.5, 1.0];
    for layout in [Layout::Rgba, Layout::Gray, Layout::Bgr] {
        let src = draw(8, 7, Format::new(layout, Sample::F32), |_, _, _| awkward[rng.usize(..awkward.len())]);
        for operation in all() {
            for wanted in [(5, 4), (11, 6)] {
                let result = into_new(&src, operation.size((8, 7), wanted), |src, dst| {
                    (operation.run)(&mut Context::new(), src, dst)
                });
                let is_filtered = ["lanczos3", "area", "finished area", "anti-ringing", "affine", "warp"]
                    .contains(&&*operation.name);
                assert!(
                    !is_filtered || samples(&result).iter().all(|value| value.is_finite()),
                    "{}",
                    operation.name
                );
            }
        }
    }
}

#[test]
fn strides_and_odd_addresses_change_nothing_and_padding_is_untouched() {
    const PADDING: u8 = 0xa5;
    let format = Format::new(Layout::Bgra, Sample::U16);
    let layouts: [fn(isize, isize) -> Strides; 3] = [
        |width, _| Strides { row: -(width * 8 + 5), pixel: 0, channel: 0 },
        |width, height| Strides { row: width * 2 + 3, pixel: 2, channel: (width * 2 + 3) * height + 1 },
        |width, _| Strides { row: width * 11, pixel: -11, channel: 0 },
    ];
    let src = patches(13, 9, format);
    for (operation, layout) in all().iter().flat_map(|operation| layouts.map(|layout| (operation, layout))) {
        let size = operation.size((13, 9), (10, 11));
        let scatter = |image: Option<&Image>, (width, height): (usize, usize)| {
            let mut memory = vec![PADDING; 1 + (width * 11 + 20) * height * 2];
            let strides = layout(width as isize, height as isize);
            let view = ImageViewMut::with_strides(&mut memory[1..], width, height, format, strides).unwrap();
            image.into_iter().zip([view]).for_each(|(image, view)| {
                seamlight::convert(&mut Context::new(), image.view(), view).unwrap()
            });
            (memory, strides)
        };
        let ((from, from_strides), (mut to, to_strides)) =
            (scatter(Some(&src), (13, 9)), scatter(None, size));
        let strided_src = ImageView::with_strides(&from[1..], 13, 9, format, from_strides).unwrap();
        (operation.run)(
            &mut Context::new(),
            strided_src,
            ImageViewMut::with_strides(&mut to[1..], size.0, size.1, format, to_strides).unwrap(),
        )
        .unwrap();
        let packed = into_new(&src, size, |src, dst| (operation.run)(&mut Context::new(), src, dst));
        assert!(to == scatter(Some(&packed), size).0, "{} {to_strides:?}", operation.name);
        assert!(to.iter().filter(|&&byte| byte != PADDING).count() <= packed.as_bytes().len());
    }
}

#[test]
fn the_destination_may_have_another_order_and_depth() {
    let src = patches(12, 9, Format::RGB8);
    for operation in all() {
        let size = operation.size((12, 9), (9, 11));
        let mut deep = Image::new(size.0, size.1, Format::new(Layout::Bgr, Sample::U16)).unwrap();
        (operation.run)(&mut Context::new(), src.view(), deep.view_mut()).unwrap();
        let narrowed: Vec<f64> =
            samples(&deep).chunks(3).flat_map(|pixel| [2, 1, 0].map(|at| pixel[at] / 257.0)).collect();
        let plain = into_new(&src, size, |src, dst| (operation.run)(&mut Context::new(), src, dst));
        assert!(largest_difference(&narrowed, &samples(&plain)) <= 1.0, "{}", operation.name);
    }
}

#[test]
fn a_canceller_is_never_missed() {
    let (src, mut context) = (patches(12, 9, Format::RGB8), Context::new());
    let canceller = context.canceller();
    for operation in all() {
        let (width, height) = operation.size((12, 9), (9, 11));
        let mut run =
            || (operation.run)(&mut context, src.view(), Image::new(width, height, Format::RGB8)?.view_mut());
        canceller.cancel_all();
        assert_eq!([run(), run()].map(|outcome| outcome.unwrap_err().kind()), [ErrorKind::Cancelled; 2]);
        canceller.resume();
        run().unwrap();
    }
}

#[test]
fn progress_rises_to_one_and_a_cancel_leaves_the_context_usable() {
    let src = patches(90, 60, Format::RGB8);
    for operation in all() {
        let (size, mut context) = (operation.size((90, 60), (60, 50)), Context::new());
        let mut run_until = |limit: f32| {
            let seen = Arc::new(Mutex::new(Vec::new()));
            let log = Arc::clone(&seen);
            context.set_progress(move |done| {
                log.lock().unwrap().push(done);
                if done >= limit { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
            });
            let outcome = (operation.run)(
                &mut context,
                src.view(),
                Image::new(size.0, size.1, Format::RGB8).unwrap().view_mut(),
            );
            (outcome.err().map(|error| error.kind()), seen.lock().unwrap().clone())
        };
        let (error, seen) = run_until(0.3);
        assert!(
            error == Some(ErrorKind::Cancelled)
                && seen.iter().filter(|&&done| done >= 0.3).count() == 1
                && seen.last() < Some(&1.0),
            "{}",
            operation.name
        );
        let (error, seen) = run_until(2.0);
        assert!(
            error.is_none() && seen.is_sorted() && seen.len() > 5 && seen.last() == Some(&1.0),
            "{}",
            operation.name
        );
    }
}

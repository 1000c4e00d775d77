//! Makes each large allocation fail in turn. One that the library does not expect to fail aborts this test.

mod common;

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

use common::operations::{all, patches};
use seamlight::carve::{Axis, CarveOptions, SeamOrder};
use seamlight::resample::{Filter, ResizeOptions, Resizer};
use seamlight::{Context, ErrorKind, Format, Image};

const LARGE: usize = 48 << 10;

thread_local! {
    /// How many more large allocations of this thread succeed before one fails.
    static FUSE: Cell<Option<usize>> = const { Cell::new(None) };
    static THRESHOLD: Cell<usize> = const { Cell::new(LARGE) };
}

struct Failing;

#[global_allocator]
static ALLOCATOR: Failing = Failing;

// SAFETY: every call fails or goes on to the system allocator.
unsafe impl GlobalAlloc for Failing {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        let fails = layout.size() >= THRESHOLD.get()
            && FUSE.replace(FUSE.get().and_then(|left| left.checked_sub(1))) == Some(0);
        // SAFETY: the caller's contract is passed on.
        if fails { std::ptr::null_mut() } else { unsafe { System.alloc(layout) } }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        // SAFETY: as above.
        unsafe { System.dealloc(pointer, layout) }
    }
}

/// Returns how many large allocations `work` makes.
fn fail_each<T>(name: &str, mut work: impl FnMut() -> seamlight::Result<T>) -> usize {
    let attempt = |&turn: &usize| {
        FUSE.set(Some(turn));
        let error = work().err().map(|error| error.kind());
        let has_failed = FUSE.take().is_none();
        assert_eq!(error, has_failed.then_some(ErrorKind::OutOfMemory), "{name}, allocation {turn}");
        has_failed
    };
    (0..).take_while(attempt).count()
}

#[test]
fn every_operation_reports_it() {
    let (src, mut context, mut total) = (patches(250, 210, Format::RGBA8), Context::new(), 0);
    for operation in all().into_iter().filter(|operation| operation.name != "erase") {
        for wanted in [(248, 209), (251, 208)] {
            let size = operation.size((250, 210), wanted);
            let mut dst = Image::new(size.0, size.1, Format::RGBA8).unwrap();
            total += fail_each(&operation.name, || (operation.run)(&mut context, src.view(), dst.view_mut()));
        }
    }
    assert!(total > 200, "{total}");
}

#[test]
fn a_resizer_reports_even_small_ones_and_then_allocates_nothing() {
    let (src, mut context) = (patches(250, 210, Format::RGB8), Context::new());
    let from = src.view().description();
    for (filter, (width, height)) in
        [(Filter::Area, (90, 70)), (Filter::Auto, (400, 300)), (Filter::Nearest, (9, 9))]
    {
        let mut dst = Image::new(width, height, Format::RGBA8).unwrap();
        let (to, o) =
            (dst.view().description(), ResizeOptions::new().filter(filter).sharpness(f32::from(width > 9)));
        THRESHOLD.set(0);
        assert!(fail_each("setting up", || Resizer::new(&mut context, &from, &to, &o).map(drop)) > 5);
        let mut resizer = Resizer::new(&mut context, &from, &to, &o).unwrap();
        let mut leveling = Resizer::new(&mut context, &from, &to, &o.level_contrast(true)).unwrap();
        let allocations = fail_each("a resizer", || {
            leveling.run(&mut context, src.view(), dst.view_mut())?;
            resizer.run(&mut context, src.view(), dst.view_mut())?;
            resizer.stream(&mut context, Some(src.view()), dst.view_mut())?;
            resizer.render_tile(&mut context, src.view(), (0, 0), dst.view_mut().crop(0, 0, 5, 5)?, (2, 2))
        });
        assert_eq!(allocations, 0);
    }
}

#[test]
fn a_c_context_is_null_when_its_one_allocation_fails() {
    unsafe extern "C" {
        safe fn seamlight_context_new() -> *mut std::ffi::c_void;
        fn seamlight_context_free(context: *mut std::ffi::c_void);
    }
    THRESHOLD.set(0);
    FUSE.set(Some(0));
    assert!(seamlight_context_new().is_null());
    FUSE.set(Some(1));
    let context = seamlight_context_new();
    assert!(FUSE.take() == Some(0) && !context.is_null());
    // SAFETY: it is a live context.
    unsafe { seamlight_context_free(context) };
}

#[test]
fn erasing_seam_orders_and_svg_report_it() {
    let (src, settings) = (patches(250, 210, Format::RGB8), CarveOptions::default());
    let mut context = common::masked(&common::mask(250, 210, |x, y| -i8::from(x == 9 && y > 9)));
    assert!(
        fail_each("erase", || seamlight::carve::plan_erase(
            &mut context,
            &[src.view()],
            Some((250, 210)),
            &settings
        )) > 5
    );
    let saved_and_loaded = || {
        let bytes =
            SeamOrder::compute(&mut context, &[src.view(); 2], Axis::Height, 120, &settings)?.to_bytes()?;
        SeamOrder::from_bytes(&mut context, &bytes)
    };
    assert!(fail_each("seam order", saved_and_loaded) > 5);
    assert!(
        fail_each("svg", || seamlight::pixel_art::depixelize_to_svg(
            &mut context,
            src.view().crop(0, 0, 60, 60)?,
            9,
            9
        )) > 5
    );
}

#[test]
fn a_picture_full_of_lines_reports_it() {
    let stripes = common::draw(640, 600, Format::RGB8, |x, y, _| f64::from((x + y / 3) / 17 % 2 == 0));
    let (mut context, options) = (Context::new(), CarveOptions::new().straight_lines(true));
    assert!(fail_each("carving", || context.carve(&stripes, 637, 600, options)) > 5);
    assert!(fail_each("retargeting", || context.retarget(&stripes, 400, 600, Default::default())) > 5);
}

#[cfg(feature = "files")]
#[test]
fn files_report_it() {
    use seamlight::files::{FileFormat, Picture, ReadOptions, WriteOptions};

    let (image, mut context) = (common::noise(900, 700, Format::RGBA8, 1), Context::new());
    // The codecs' fixed tables and windows stay under this.
    THRESHOLD.set(600 << 10);
    for format in [FileFormat::Png, FileFormat::Jpeg, FileFormat::Bmp, FileFormat::Tiff] {
        let written_and_read = || {
            let encoded = Picture::from_image(&mut context, image.view())?.encode(
                &mut context,
                format,
                &WriteOptions::default(),
            )?;
            Picture::decode(&mut context, &encoded.bytes, &ReadOptions::default())
        };
        assert!(fail_each(format.name(), written_and_read) >= 3);
    }
}

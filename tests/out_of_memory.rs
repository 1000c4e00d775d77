//! Makes each large allocation fail in turn. One that the library does not expect to fail aborts this test.

mod common;

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::ffi::c_void;
use std::ptr::{null, null_mut};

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
        if fails { null_mut() } else { unsafe { System.alloc(layout) } }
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
        // At the least: a table for each axis, the set-up, the list of workers, and a worker's buffers.
        assert!(fail_each("setting up", || Resizer::new(&mut context, &from, &to, &o).map(drop)) >= 5);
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

type Handle = *mut c_void;

unsafe extern "C" {
    safe fn seamlight_context_new() -> Handle;
    fn seamlight_context_free(context: Handle);
}

#[test]
fn a_c_context_is_null_when_its_one_allocation_fails() {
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
fn the_c_api_reports_small_ones_for_a_callback_and_a_resizer() {
    /// The first fields of `seamlight_image`, which give 8-bit RGBA.
    #[repr(C)]
    struct Described(usize, u32, u32, *mut u8);
    unsafe extern "C" {
        fn seamlight_set_progress(
            context: Handle,
            report: extern "C" fn(Handle, f32) -> i32,
            user: Handle,
        ) -> i32;
        fn seamlight_resizer_new(
            context: Handle,
            src: &Described,
            dst: &Described,
            options: *const c_void,
            resizer: &mut Handle,
        ) -> i32;
        fn seamlight_resizer_run(context: Handle, resizer: Handle, src: &Described, dst: &Described) -> i32;
        fn seamlight_resizer_free(resizer: Handle);
    }
    extern "C" fn go_on(_: Handle, _: f32) -> i32 {
        0
    }
    const OUT_OF_MEMORY: i32 = 2;

    let (mut from, mut to) = ([7; 20 * 20 * 4], [0; 9 * 9 * 4]);
    let src = Described(size_of::<Described>(), 20, 20, from.as_mut_ptr());
    let dst = Described(size_of::<Described>(), 9, 9, to.as_mut_ptr());
    THRESHOLD.set(0);
    // SAFETY: the calls keep to the header.
    let fails = |&turn: &usize| unsafe {
        let (context, mut resizer) = (seamlight_context_new(), null_mut());
        FUSE.set(Some(turn));
        let mut status = seamlight_set_progress(context, go_on, null_mut());
        if status == 0 {
            status = seamlight_resizer_new(context, &src, &dst, null(), &mut resizer);
        }
        if status == 0 {
            status = seamlight_resizer_run(context, resizer, &src, &dst);
        }
        let has_failed = FUSE.take().is_none();
        assert_eq!(status, if has_failed { OUT_OF_MEMORY } else { 0 }, "allocation {turn}");
        seamlight_resizer_free(resizer);
        seamlight_context_free(context);
        has_failed
    };
    assert!((0..).take_while(fails).count() > 2);
    assert_eq!(to, [7; 9 * 9 * 4]);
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
    // The PNG writer's buffers for one chunk stay under this.
    THRESHOLD.set(200 << 10);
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

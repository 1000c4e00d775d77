//! Frames, streams and tiles, and the memory that they take.

use fastrand::Rng;
use seamlight::resample::{Filter, Rect, Region, ResizeOptions, Resizer, resize, resize_memory};
use seamlight::{Context, Description, Format, Image, Layout, Sample};

use crate::common::properties::tiles_of;
use crate::common::*;

/// A source, a blank result and options, often in 8 bits and now and then of an extreme shape.
fn random_job(rng: &mut Rng) -> (Image, Image, ResizeOptions) {
    let formats = all_formats();
    let mut format = match rng.u8(..8) {
        0 => Format::new(Layout::plain(rng.usize(1..=16)).unwrap(), Sample::U8),
        1..4 => formats[rng.usize(..formats.len())],
        _ => Format::new(LAYOUTS[rng.usize(..LAYOUTS.len())], Sample::U8),
    };
    let mut side = |long: usize| if rng.u8(..6) == 0 { rng.usize(1..long) } else { rng.usize(1..40) };
    let (source, target) = ((side(600), side(400)), (side(600), side(120)));
    let src = noise(source.0, source.1, format, rng.u64(..));
    if format.layout.color_channels() == 3 && !format.layout.is_plain() && rng.u8(..4) == 0 {
        format.layout = LAYOUTS[rng.usize(..8)];
    }
    let mut o = ResizeOptions::new().filter(if rng.bool() {
        Filter::Area
    } else {
        Filter::ALL[rng.usize(..Filter::ALL.len())]
    });
    o = o.fixed_window(rng.u8(..6) == 0).anti_ringing(rng.u8(..4) == 0).stored_values(rng.u8(..6) == 0);
    o = o.sharpness(if rng.bool() { 0.0 } else { rng.f32() * 4.0 - 1.0 }).sharpen_luminance(rng.u8(..6) == 0);
    if rng.u8(..3) == 0 {
        let (width, height) =
            (source.0 as f64 * (0.2 + rng.f64() * 0.5), source.1 as f64 * (0.2 + rng.f64() * 0.5));
        o = o.source(Rect { x: source.0 as f64 * rng.f64() * 0.3, y: (source.1 / 4) as f64, width, height });
    }
    (src, Image::new(target.0, target.1, format).unwrap(), o)
}

/// Each tile is given no more of the source than it asks for.
pub fn tiled(resizer: &mut Resizer, context: &mut Context, src: &Image, mut dst: Image) -> Image {
    for tile @ Region { x, y, width, height } in tiles_of((dst.width(), dst.height())) {
        let needed = resizer.tile_source(tile).unwrap();
        let part = src.view().crop(needed.x, needed.y, needed.width, needed.height).unwrap();
        let tile = dst.view_mut().crop(x, y, width, height).unwrap();
        resizer.render_tile(context, part, (needed.x, needed.y), tile, (x, y)).unwrap();
    }
    dst
}

pub fn streamed(resizer: &mut Resizer, src: &Image, mut dst: Image, rng: &mut Rng) -> Image {
    let (mut context, mut top, mut made) = (Context::new(), 0, 0);
    while top < src.height() || made < dst.height() {
        let rows = (top < src.height())
            .then(|| src.view().crop(0, top, src.width(), rng.usize(1..12).min(src.height() - top)));
        let (width, y) = (dst.width(), made.min(dst.height() - 1));
        let room = rng.usize(1..5).min(dst.height() - y);
        let done = resizer
            .stream(&mut context, rows.map(Result::unwrap), dst.view_mut().crop(0, y, width, room).unwrap())
            .unwrap();
        assert!(done.taken + done.given > 0);
        (top, made) = (top + done.taken, made + done.given);
    }
    dst
}

#[test]
fn frames_streams_and_tiles_have_the_bytes_of_the_plain_call_within_the_stated_memory() {
    let (mut rng, mut contexts) = (Rng::with_seed(1), every_context());
    for round in 0..500 {
        let (src, blank, o) = random_job(&mut rng);
        let (name, mut whole) = (format!("{src:?} to {blank:?}, {o:?}"), blank.clone());
        resize(&mut contexts[0], src.view(), whole.view_mut(), &o).unwrap();

        let count = contexts.len();
        let (context, from, to) =
            (&mut contexts[round % count], src.view().description(), blank.view().description());
        let leveled = o.level_contrast(true);
        let bytes = resize_memory(context, &from, &to, &leveled).unwrap();
        context.set_memory_limit(bytes);
        resize(context, src.view(), blank.clone().view_mut(), &leveled).expect(&name);
        let bytes = resize_memory(context, &from, &to, &o).unwrap();
        context.set_memory_limit(bytes);
        let mut resizer = Resizer::new(context, &from, &to, &o).expect(&name);
        context.set_memory_limit(0);

        assert!(tiled(&mut resizer, context, &src, blank.clone()) == whole, "tiles: {name}");
        assert!(streamed(&mut resizer, &src, blank.clone(), &mut rng) == whole, "stream: {name}");
        let mut frame = blank;
        resizer.run(context, src.view(), frame.view_mut()).unwrap();
        assert!(frame == whole, "frame: {name}");
    }
}

#[test]
fn ten_gigapixels_stream_in_under_100_megabytes() {
    let huge = Description::new(100_000, 100_000, Format::RGBA8).unwrap();
    for (filter, side) in
        [(Filter::Area, 1000), (Filter::Auto, 1000), (Filter::Auto, 99_000), (Filter::Auto, 150_000)]
    {
        let (target, o) = (
            Description::new(side, side, Format::RGBA8).unwrap(),
            ResizeOptions::new().filter(filter).sharpness(1.0),
        );
        let bytes = resize_memory(&mut Context::new(), &huge, &target, &o).unwrap();
        assert!(bytes < 100_000_000, "{bytes} for {filter:?} to {side}");
    }
}

#[test]
fn the_stated_memory_is_not_far_above_the_need() {
    let (src, mut dst) = (noise(900, 700, Format::RGB8, 1), Image::new(400, 300, Format::RGB8).unwrap());
    let (mut context, o) = (Context::new(), ResizeOptions::new().level_contrast(true));
    let bytes =
        resize_memory(&mut context, &src.view().description(), &dst.view().description(), &o).unwrap();
    context.set_memory_limit(bytes * 3 / 4);
    assert!(resize(&mut context, src.view(), dst.view_mut(), &o).is_err());
}

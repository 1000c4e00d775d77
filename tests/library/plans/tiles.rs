//! Tiles and layers, against the whole image and a padded copy.

use seamlight::resample::{Edge, Filter, Region, ResizeOptions};
use seamlight::retarget::Method;
use seamlight::{
    ApplyOptions, Context, Curves, Description, ErrorKind, Format, Image, Layout, Plan, PlanResizer, Sample,
};

use super::{SIZE, applied, nearest, plans, retargeted, scene};
use crate::common::noise;

fn resizer(
    context: &mut Context,
    plan: &Plan,
    src: &Image,
    dst: &Image,
    options: ApplyOptions,
) -> PlanResizer {
    plan.resizer(context, &src.view().description(), &dst.view().description(), &options).unwrap()
}

/// Renders `dst` in tiles, each from no more of the layer than it asks for.
fn render_tiles(
    context: &mut Context,
    resizer: &mut PlanResizer,
    layer: &Image,
    dst: &mut Image,
    tile: (usize, usize),
) {
    let (width, height) = (dst.width(), dst.height());
    for (x, y) in (0..height).step_by(tile.1).flat_map(|y| (0..width).step_by(tile.0).map(move |x| (x, y))) {
        let tile = Region { x, y, width: tile.0.min(width - x), height: tile.1.min(height - y) };
        let needed = resizer.tile_source(tile).unwrap();
        let part = (needed.width > 0)
            .then(|| layer.view().crop(needed.x, needed.y, needed.width, needed.height).unwrap());
        let dst = dst.view_mut().crop(x, y, tile.width, tile.height).unwrap();
        resizer.render_tile(context, part, (needed.x, needed.y), dst, (x, y)).unwrap();
    }
}

fn padded(layer: &Image, (left, top): (isize, isize), (width, height): (usize, usize)) -> Image {
    let (mut canvas, bytes) =
        (Image::new(width, height, layer.format()).unwrap(), layer.format().pixel_bytes());
    for (at, pixel) in layer.as_bytes().chunks(bytes).enumerate() {
        let (x, y) =
            ((at % layer.width()).wrapping_add_signed(left), (at / layer.width()).wrapping_add_signed(top));
        if x < width && y < height {
            canvas.as_bytes_mut()[(y * width + x) * bytes..][..bytes].copy_from_slice(pixel);
        }
    }
    canvas
}

fn choices() -> [ApplyOptions; 4] {
    let sharp = ResizeOptions::new().filter(Filter::Bicubic).sharpness(1.0).anti_ringing(true);
    let wrapping = ResizeOptions::new().edges([Edge::Wrap, Edge::Zero]);
    [ApplyOptions::new(), nearest(), ApplyOptions::new().resize(sharp), ApplyOptions::new().resize(wrapping)]
}

#[test]
fn tiles_have_the_bytes_of_the_whole() {
    let curves = Curves::new(1, (0..64).map(|at| (at as f32 / 63.0).powi(3)).collect()).unwrap();
    let [words, floats] = [Sample::U16, Sample::F32].map(|sample| Format::new(Layout::Bgra, sample));
    let layers = [
        (noise(SIZE.0, SIZE.1, Format::RGB8, 1), Format::RGB8),
        (noise(SIZE.0, SIZE.1, floats, 2), words),
        (noise(SIZE.0, SIZE.1, words, 3).with_curves(curves), Format::RGBA8),
    ];
    let mut context = Context::new();
    context.set_threads(2);
    for (name, plan) in plans() {
        let (width, height) = plan.target_size();
        for ((layer, format), options) in
            layers.iter().flat_map(|layer| choices().map(|options| (layer, options)))
        {
            let mut whole = Image::new(width, height, *format).unwrap();
            plan.apply_with(&mut context, layer.view(), whole.view_mut(), &options).unwrap();
            let mut resizer = resizer(&mut context, &plan, layer, &whole, options);
            assert_eq!(resizer.bounds(), Region { x: 0, y: 0, width, height });
            for tile in [(17, 13), (1, 500), (500, 1)] {
                let mut tiled = noise(width, height, *format, 4);
                render_tiles(&mut Context::new(), &mut resizer, layer, &mut tiled, tile);
                assert!(tiled == whole, "{name}, {tile:?}, {format:?}, {options:?}");
            }
            let mut frame = noise(width, height, *format, 5);
            resizer.run(&mut context, layer.view(), frame.view_mut()).unwrap();
            assert!(frame == whole, "{name}, {format:?}, {options:?}");
        }
    }
}

#[test]
fn a_layer_at_an_offset_has_the_bytes_of_a_padded_copy_and_stays_in_its_bounds() {
    let places = [
        ((20, 15), (30, 22)),
        ((-9, 40), (50, 60)),
        ((-5, -5), (120, 80)),
        ((95, 0), (1, 1)),
        ((96, -70), (8, 8)),
    ];
    for (name, plan) in plans() {
        for ((offset, size), options) in
            places.into_iter().flat_map(|place| choices().map(|options| (place, options)))
        {
            let layer = noise(size.0, size.1, Format::RGBA8, 5);
            let (wanted, options) =
                (applied(&plan, &padded(&layer, offset, SIZE), options), options.offset(offset));
            assert!(applied(&plan, &layer, options) == wanted, "{name}, {offset:?}");
            let (mut context, mut tiled) =
                (Context::new(), noise(wanted.width(), wanted.height(), Format::RGBA8, 6));
            let mut resizer = resizer(&mut context, &plan, &layer, &wanted, options);
            render_tiles(&mut context, &mut resizer, &layer, &mut tiled, (19, 11));
            assert!(tiled == wanted, "{name}, {offset:?}");

            let Region { x, y, width, height } = resizer.bounds();
            for (at, pixel) in wanted.as_bytes().chunks(4).enumerate() {
                let is_inside = (x..x + width).contains(&(at % wanted.width()))
                    && (y..y + height).contains(&(at / wanted.width()));
                assert!(is_inside || pixel == [0; 4], "{name}, {offset:?}");
            }
            assert!(
                size.0 > 30 || 2 * width * height < wanted.width() * wanted.height(),
                "{name}: {width}x{height}"
            );
        }
    }
}

#[test]
fn a_large_layer_at_an_offset_is_never_padded_whole() {
    let small = retargeted(&mut Context::new(), &scene(SIZE), (55, 64), Method::Warp);
    let plan = small.scaled(&mut Context::new(), (1800, 1200), (500, 600)).unwrap();
    let (layer, offset) = (noise(1500, 900, Format::RGBA8, 7), (-100, 200));
    let (mut context, mut result) = (Context::new(), Image::new(500, 600, Format::RGBA8).unwrap());
    context.set_memory_limit(1800 * 1200 * 4 / 4);
    plan.apply_with(&mut context, layer.view(), result.view_mut(), &ApplyOptions::new().offset(offset))
        .unwrap();
    assert!(result == applied(&plan, &padded(&layer, offset, (1800, 1200)), ApplyOptions::new()));
}

#[test]
fn tiles_of_600_megapixels_take_a_few_megabytes() {
    let small = retargeted(&mut Context::new(), &scene(SIZE), (55, 64), Method::Warp);
    let mut context = Context::new();
    context.set_memory_limit(16 << 20);
    let plan = small.scaled(&mut context, (30_000, 20_000), (17_000, 20_000)).unwrap();
    let [src, dst] = [30_000, 17_000].map(|width| Description::new(width, 20_000, Format::RGBA8).unwrap());
    let mut resizer = plan.resizer(&mut context, &src, &dst, &ApplyOptions::new()).unwrap();
    for (x, y) in [(0, 0), (8000, 9000), (17_000 - 256, 20_000 - 256)] {
        let Region { x: left, y: top, width, height } =
            resizer.tile_source(Region { x, y, width: 256, height: 256 }).unwrap();
        assert!(width * height * 4 < 4 << 20, "{width}x{height}");
        let part = Image::from_bytes([9, 99, 199, 255].repeat(width * height), width, height, Format::RGBA8)
            .unwrap();
        let mut tile = Image::new(256, 256, Format::RGBA8).unwrap();
        resizer.render_tile(&mut context, Some(part.view()), (left, top), tile.view_mut(), (x, y)).unwrap();
        assert!(tile.as_bytes() == [9, 99, 199, 255].repeat(256 * 256));
    }
}

#[test]
fn what_does_not_fit_is_refused_with_the_sizes() {
    let (_, plan) = plans().into_iter().find(|(name, _)| *name == "amplified").unwrap();
    let (mut context, image) = (Context::new(), noise(SIZE.0, SIZE.1, Format::RGB8, 8));
    let (whole, mut tile) = (image.view().description(), noise(10, 10, Format::RGB8, 9));
    let refusal =
        plan.resizer(&mut context, &tile.view().description(), &whole, &ApplyOptions::new()).unwrap_err();
    assert_eq!(refusal.to_string(), "src is 10x10; expected 96x64");
    let leveled = ApplyOptions::new().resize(ResizeOptions::new().level_contrast(true));
    assert_eq!(
        plan.resizer(&mut context, &whole, &whole, &leveled).unwrap_err().kind(),
        ErrorKind::Unsupported
    );
    let mut resizer = resizer(&mut context, &plan, &image, &image, ApplyOptions::new());
    for (src, corner, words) in [
        (None, (0, 0), "the tile needs"),
        (Some(image.view().crop(0, 0, 20, 20).unwrap()), (40, 40), "the tile needs"),
        (Some(image.view()), (90, 0), "inside the 96x64 result"),
        (Some(image.view()), (usize::MAX, 0), "inside the 96x64 result"),
    ] {
        let refusal = resizer.render_tile(&mut context, src, (0, 0), tile.view_mut(), corner).unwrap_err();
        assert!(refusal.to_string().contains(words), "{refusal}");
    }
}

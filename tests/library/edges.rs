//! Clamped, wrapped, reflected and zero edges, against images that are padded by hand.

use fastrand::Rng;
use seamlight::resample::{DownscaleOptions, Edge, Filter, Rect, ResizeOptions, Resizer, resize_memory};
use seamlight::{Context, ErrorKind, Format, Image, ImageView, Strides};

use crate::common::*;
use crate::resizer::{streamed, tiled};

/// The image with `rim` more pixels on each side of the axes whose edges are not cut.
fn padded(src: &Image, edges: [Edge; 2], rim: [usize; 2]) -> Image {
    let real = |at: usize, axis: usize| {
        let (len, mut at) = ([src.width(), src.height()][axis] as isize, at as isize - rim[axis] as isize);
        while !(0..len).contains(&at) {
            at = match edges[axis] {
                Edge::Clamp => at.clamp(0, len - 1),
                Edge::Wrap => at - len * at.signum(),
                Edge::Reflect => (if at < 0 { 0 } else { 2 * len }) - 1 - at,
                _ => return None,
            };
        }
        Some(at as usize)
    };
    let (width, height, bytes) =
        (src.width() + 2 * rim[0], src.height() + 2 * rim[1], src.format().pixel_bytes());
    let pixel = |at: usize| match real(at % width, 0).zip(real(at / width, 1)) {
        Some((x, y)) => src.as_bytes()[(y * src.width() + x) * bytes..][..bytes].to_vec(),
        None => vec![0; bytes],
    };
    Image::from_bytes((0..width * height).flat_map(pixel).collect(), width, height, src.format()).unwrap()
}

#[test]
fn results_have_the_bytes_of_the_middle_of_the_padded_image_in_frames_tiles_and_streams() {
    let (mut rng, mut contexts, formats) = (Rng::with_seed(1), every_context(), all_formats());
    for round in 0..400 {
        let format = if rng.bool() {
            formats[rng.usize(..formats.len())]
        } else {
            [Format::RGB8, Format::RGBA8][round % 2]
        };
        let src = noise(rng.usize(1..30), rng.usize(1..30), format, round as u64);
        let (size, edges) =
            ((rng.usize(4..40), rng.usize(4..40)), [(); 2].map(|()| Edge::ALL[rng.usize(..5)]));
        let mut o = ResizeOptions::new().filter(Filter::ALL[rng.usize(..9)]).anti_ringing(rng.u8(..4) == 0);
        o = o.sharpness([0.0, 1.0][rng.usize(..2)]).level_contrast(rng.u8(..6) == 0);
        // Now and then the rectangle reaches past the image, or lies wholly outside it.
        let mut stretch = |len: usize, edge: Edge| match edge != Edge::Cut && rng.bool() {
            true => (rng.i32(-160..160) as f64 / 4.0, rng.i32(1..160) as f64 / 4.0),
            false => (0.0, len as f64),
        };
        let ((x, width), (y, height)) = (stretch(src.width(), edges[0]), stretch(src.height(), edges[1]));
        let rim = edges.map(|edge| if edge == Edge::Cut { 0 } else { 125 });
        let middle = Rect { x: x + rim[0] as f64, y: y + rim[1] as f64, width, height };
        let expected =
            contexts[0].resize(&padded(&src, edges, rim), size.0, size.1, o.source(middle)).unwrap();

        let (o, count) = (o.edges(edges).source(Rect { x, y, width, height }), contexts.len());
        let (context, name) = (&mut contexts[round % count], format!("{src:?} to {size:?}, {o:?}"));
        assert!(context.resize(&src, size.0, size.1, o).unwrap() == expected, "frame: {name}");
        if o.level_contrast {
            continue;
        }
        let (from, to) = (src.view().description(), expected.view().description());
        let bytes = resize_memory(context, &from, &to, &o).unwrap();
        context.set_memory_limit(bytes);
        let mut resizer = Resizer::new(context, &from, &to, &o).expect(&name);
        context.set_memory_limit(0);
        let blank = Image::new(size.0, size.1, format).unwrap();
        assert!(tiled(&mut resizer, context, &src, blank.clone()) == expected, "tiles: {name}");
        assert!(
            edges[1] == Edge::Wrap || streamed(&mut resizer, &src, blank, &mut rng) == expected,
            "stream: {name}"
        );
    }
}

#[test]
fn a_wrapped_texture_is_the_middle_of_its_resized_tiling_also_from_planes() {
    let tile = noise(700, 24, Format::RGB8, 1);
    let (tiling, o) = (padded(&tile, [Edge::Wrap; 2], [700, 24]), DownscaleOptions::new().sharpness(2.0));
    let whole = Context::new().downscale(&tiling, 525, 18, o).unwrap();
    let middle = Context::new().resize(
        &whole,
        175,
        6,
        ResizeOptions::new().source(Rect { x: 175.0, y: 6.0, width: 175.0, height: 6.0 }),
    );
    let wrapped = Context::new().downscale(&tile, 175, 6, o.edges([Edge::Wrap; 2])).unwrap();
    assert!(wrapped == middle.unwrap());

    let planes: Vec<u8> =
        (0..3).flat_map(|channel| tile.as_bytes()[channel..].iter().step_by(3).copied()).collect();
    let view = ImageView::with_strides(
        &planes,
        700,
        24,
        Format::RGB8,
        Strides { channel: 700 * 24, ..Strides::default() },
    );
    for edges in [[Edge::Wrap, Edge::Cut], [Edge::Cut, Edge::Zero], [Edge::Cut, Edge::Reflect]] {
        let mut result = wrapped.clone();
        seamlight::resample::downscale(
            &mut Context::new(),
            view.clone().unwrap(),
            result.view_mut(),
            &o.edges(edges),
        )
        .unwrap();
        assert!(result == Context::new().downscale(&tile, 175, 6, o.edges(edges)).unwrap(), "{edges:?}");
    }
}

#[test]
fn a_stream_says_what_it_cannot_do() {
    let (src, mut dst, mut context) =
        (noise(9, 9, Format::RGBA8, 1), noise(4, 4, Format::RGBA8, 1), Context::new());
    let o = ResizeOptions::new();
    for (o, cause) in
        [(o.edges([Edge::Cut, Edge::Wrap]), "wrapping"), (o.alpha_coverage(0.5), "alpha_coverage")]
    {
        let mut resizer =
            Resizer::new(&mut context, &src.view().description(), &dst.view().description(), &o).unwrap();
        let error = resizer.stream(&mut context, Some(src.view()), dst.view_mut()).unwrap_err();
        assert!(error.kind() == ErrorKind::Unsupported && error.to_string().contains(cause), "{error}");
        resizer.run(&mut context, src.view(), dst.view_mut()).unwrap();
    }
}

#[test]
fn a_rectangle_may_pass_only_edges_that_are_not_cut_and_not_without_end() {
    let (src, o) = (noise(9, 9, Format::RGB8, 1), ResizeOptions::new().edges([Edge::Clamp, Edge::Cut]));
    let resized = |x, y| Context::new().resize(&src, 4, 4, o.source(Rect { x, y, width: 9.0, height: 9.0 }));
    assert!(resized(-0.25, 0.0).is_ok() && resized(-1e6, 0.0).is_ok());
    for (x, y) in [(0.0, -0.25), (-1e9, 0.0), (f64::INFINITY, 0.0), (f64::NAN, 0.0)] {
        assert!(resized(x, y).unwrap_err().to_string().contains("source rectangle"), "{x} {y}");
    }
}

//! Shrinking, enlarging and amplifying.

mod workload;

use seamlight::carve::{self, CarveOptions, Energy, Order, carve};
use seamlight::{Context, Format, Image, Layout, Sample};

use crate::common::*;

fn carved(src: &Image, size: (usize, usize), settings: &CarveOptions) -> Image {
    into_new(src, size, |src, dst| carve(&mut Context::new(), src, dst, settings))
}

fn transposed(src: &Image) -> Image {
    let (bytes, width) = (src.format().pixel_bytes(), src.width());
    let pixels = (0..width).flat_map(|x| src.as_bytes().chunks(bytes).skip(x).step_by(width));
    Image::from_bytes(pixels.flatten().copied().collect(), src.height(), width, src.format()).unwrap()
}

fn is_subsequence<'a>(
    part: impl Iterator<Item = &'a [u8]>,
    mut whole: impl Iterator<Item = &'a [u8]>,
) -> bool {
    part.into_iter().all(|pixel| whole.any(|other| other == pixel))
}

fn rows_contain(whole: &Image, part: &Image) -> bool {
    let bytes = whole.format().pixel_bytes();
    let rows =
        whole.as_bytes().chunks(whole.width() * bytes).zip(part.as_bytes().chunks(part.width() * bytes));
    rows.into_iter().all(|(whole, part)| is_subsequence(part.chunks(bytes), whole.chunks(bytes)))
}

#[test]
fn every_format_keeps_its_pixels_bit_for_bit() {
    for (seed, format) in all_formats().into_iter().enumerate() {
        let src = noise(14, 6, format, seed as u64);
        assert!(rows_contain(&src, &carved(&src, (9, 6), &CarveOptions::default())), "{format:?}");
        assert!(rows_contain(&carved(&src, (19, 6), &CarveOptions::default()), &src), "{format:?}");
    }
}

#[test]
fn a_height_change_is_a_width_change_of_the_transposed_image() {
    let src = noise(41, 35, Format::RGB8, 1);
    for height in [1, 20, 50, 120] {
        assert_eq!(
            carved(&src, (41, height), &CarveOptions::default()),
            transposed(&carved(&transposed(&src), (height, 41), &CarveOptions::default()))
        );
    }
}

#[test]
fn enlarging_goes_any_distance() {
    let src = noise(20, 38, Format::RGB8, 2);
    for width in [41, 100] {
        assert!(rows_contain(&carved(&src, (width, 38), &CarveOptions::default()), &src));
    }
    let (wider, both) =
        (carved(&src, (40, 38), &CarveOptions::default()), carved(&src, (40, 76), &CarveOptions::default()));
    assert!(rows_contain(&transposed(&both), &transposed(&wider)));
}

#[test]
fn enlarging_doubles_different_seams_and_blends_in_linear_light() {
    let mut rng = fastrand::Rng::with_seed(3);
    let src = draw(64, 16, Format::GRAY8, |x, _, _| if (30..33).contains(&x) { 0.5 } else { rng.f64() });
    let (plan, _) =
        carve::plan(&mut Context::new(), &[src.view()], 80, 16, &CarveOptions::default()).unwrap();
    let columns = draw(64, 16, Format::GRAY8.with_transfer(seamlight::Transfer::Linear), |x, _, _| {
        2.0 * x as f64 / 255.0
    });
    for row in into_new(&columns, (80, 16), |src, dst| plan.apply(&mut Context::new(), src, dst))
        .as_bytes()
        .chunks(80)
    {
        // Only the last column, which is its own neighbour, may appear twice.
        assert!(row.windows(2).all(|pair| pair[0] < pair[1] || pair[0] == 126) && row[77] < 126, "{row:?}");
    }
    let pair = Image::from_bytes(vec![0, 255], 2, 1, Format::GRAY8).unwrap();
    assert_eq!(carved(&pair, (3, 1), &CarveOptions::default()).as_bytes(), [0, 188, 255]);
}

#[test]
fn the_orders_differ_and_interleaving_takes_the_cheaper_seam() {
    let src = noise(30, 24, Format::RGB8, 4);
    let by = |order: Order| carved(&src, (22, 17), &options(|o: &mut CarveOptions| o.order = order));
    let in_turn = |first: (usize, usize)| {
        carved(&carved(&src, first, &CarveOptions::default()), (22, 17), &CarveOptions::default())
    };
    assert_eq!((by(Order::WidthFirst), by(Order::HeightFirst)), (in_turn((22, 24)), in_turn((30, 17))));
    assert!(
        by(Order::Interleaved) != by(Order::WidthFirst) && by(Order::Interleaved) != by(Order::HeightFirst)
    );

    // A flat band makes one direction free, and it must go first, before the other one's seams bend it.
    let mut rng = fastrand::Rng::with_seed(5);
    let banded = draw(30, 24, Format::GRAY8, |_, y, _| if (8..14).contains(&y) { 0.5 } else { rng.f64() });
    let by =
        |src: &Image, size, order: Order| carved(src, size, &options(|o: &mut CarveOptions| o.order = order));
    assert_eq!(by(&banded, (25, 21), Order::Interleaved), by(&banded, (25, 21), Order::HeightFirst));
    assert_eq!(
        by(&transposed(&banded), (21, 25), Order::Interleaved),
        by(&transposed(&banded), (21, 25), Order::WidthFirst)
    );
}

#[test]
fn large_pixels_take_the_same_seams_within_twelve_bytes_a_pixel() {
    let src = noise(400, 300, Format::new(Layout::Rgba, Sample::F32), 6);
    let in_turn =
        carved(&carved(&src, (390, 300), &CarveOptions::default()), (390, 290), &CarveOptions::default());
    let mut context = masked(&mask(400, 300, |_, _| 0));
    context.set_memory_limit(12 * 400 * 300);
    assert_eq!(
        into_new(&src, (390, 290), |src, dst| carve(&mut context, src, dst, &CarveOptions::default())),
        in_turn
    );
}

#[test]
fn transparent_areas_go_first_and_hidden_colour_has_no_effect() {
    let sprite = |seed: u64| {
        let mut rng = fastrand::Rng::with_seed(seed);
        draw(40, 20, Format::RGBA8, |x, _, channel| match ((15..25).contains(&x), channel) {
            (is_visible, 3) => f64::from(is_visible),
            (true, _) => 0.0,
            (false, _) => rng.f64(),
        })
    };
    let kept = |seed| {
        origins(
            &carve::plan(&mut Context::new(), &[sprite(seed).view()], 36, 20, &CarveOptions::default())
                .unwrap()
                .0,
        )
    };
    assert_eq!(kept(1), kept(2));
    assert_eq!(kept(1).iter().filter(|&&at| (15..25).contains(&(at % 40))).count(), 200);
}

#[test]
fn a_bias_can_replace_the_energy() {
    let (src, valley) = (
        noise(20, 9, Format::RGB8, 7),
        draw(20, 9, Format::new(Layout::Gray, Sample::F32), |x, y, _| if x == y + 3 { -1.0 } else { 0.0 }),
    );
    let settings = options(|o: &mut CarveOptions| {
        (o.bias, o.bias_only, o.bias_strength) = (Some(valley.view()), true, 0.01)
    });
    let (plan, _) = carve::plan(&mut Context::new(), &[src.view()], 19, 9, &settings).unwrap();
    assert!(origins(&plan).iter().all(|at| at % 20 != at / 20 + 3));
}

#[test]
fn amplifying_enlarges_the_subject_within_the_frame() {
    let mut rng = fastrand::Rng::with_seed(8);
    let src = draw(90, 90, Format::GRAY8, |x, y, _| {
        if (30..60).contains(&x) && (30..60).contains(&y) { 0.6 + 0.4 * rng.f64() } else { 0.0 }
    });
    let result = carved(&src, (90, 90), &options(|o: &mut CarveOptions| o.amplify = 0.5));
    assert!(
        (result.as_bytes().iter().filter(|&&value| value > 128).count() as f64 / (45.0 * 45.0) - 1.0).abs()
            < 0.1
    );
}

#[test]
fn many_plain_channels_and_half_floats_move_as_their_first_three_do() {
    let src = noise(24, 14, Format::new(Layout::plain(16).unwrap(), Sample::F32), 9);
    let first_three = |image: &Image| {
        let bytes = image.as_bytes().chunks(64).flat_map(|pixel| &pixel[..12]).copied().collect();
        Image::from_bytes(bytes, image.width(), image.height(), Format::new(Layout::Rgb, Sample::F32))
            .unwrap()
    };
    let mut halves = Image::new(24, 14, Format::new(src.format().layout, Sample::F16)).unwrap();
    seamlight::convert(&mut Context::new(), src.view(), halves.view_mut()).unwrap();
    let settings = CarveOptions::new();
    for size in [(17, 14), (31, 14), (24, 19), (18, 9)] {
        assert_eq!(first_three(&carved(&src, size, &settings)), carved(&first_three(&src), size, &settings));
    }
    assert!(rows_contain(&halves, &carved(&halves, (17, 14), &settings)));
    assert!(rows_contain(&carved(&halves, (31, 14), &settings), &halves));
    let stepped = |src: &Image| {
        into_new(src, (24, 15), |src, dst| {
            carve::step(&mut Context::new(), src, dst, carve::StepMode::VerticalExpand)
        })
    };
    assert_eq!(first_three(&stepped(&src)), stepped(&first_three(&src)));
}

#[test]
fn every_energy_gives_the_same_bytes_at_every_vector_level_and_thread_count() {
    // Floats far above white reach the limits of the 16-bit arithmetic.
    let mut rng = fastrand::Rng::with_seed(10);
    let glaring =
        draw(70, 40, Format::new(Layout::Rgb, Sample::F32), |x, _, _| rng.f64() * [1.0, 1e4][x / 3 % 2]);
    let large = noise(420, 250, Format::RGB8, 11);
    for &energy in Energy::ALL {
        for (src, draft) in [(&glaring, false), (&large, true)] {
            let (settings, size) =
                (CarveOptions::new().energy(energy).draft(draft), (src.width() - 6, src.height()));
            let results: Vec<_> = every_context()
                .iter_mut()
                .map(|context| into_new(src, size, |src, dst| carve(context, src, dst, &settings)))
                .collect();
            assert!(results.iter().all(|result| *result == results[0]), "{energy:?}");
        }
    }
}

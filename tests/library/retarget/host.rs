//! What a host relies on: the same result from any flip and depth, little memory, and any shape.

use seamlight::importance::Subject;
use seamlight::retarget::{self, Method, retarget};
use seamlight::{Context, Format, Image, Layout, Sample, Transfer, convert};

use super::landing::paint_line;
use super::{by, meadow_with_disc};
use crate::common::*;

pub fn scene() -> Image {
    let mut src = meadow_with_disc(110);
    paint_disc(&mut src, (320, 60), 14);
    paint_line(&mut src, [[0.0, 230.0], [400.0, 170.0]], [20, 20, 60]);
    src
}

fn mirrored(image: &Image, across: bool) -> Image {
    let (width, height) = (image.width(), image.height());
    draw(width, height, Format::RGB8, |x, y, channel| {
        let (x, y) = if across { (width - 1 - x, y) } else { (x, height - 1 - y) };
        f64::from(image.as_bytes()[(y * width + x) * 3 + channel]) / 255.0
    })
}

fn retargeted(src: &Image, size: (usize, usize), method: Method) -> Image {
    into_new(src, size, |src, dst| retarget(&mut Context::new(), src, dst, &by(method)))
}

#[test]
fn a_flipped_source_gives_the_flipped_result() {
    let src = scene();
    for &method in Method::ALL {
        for (size, across) in
            [((201, 240), true), ((170, 230), false), ((390, 120), true), ((400, 150), false)]
        {
            let flipped = mirrored(&retargeted(&mirrored(&src, across), size, method), across);
            let difference =
                largest_difference(&samples(&flipped), &samples(&retargeted(&src, size, method)));
            assert!(difference <= 2.0, "{method:?} to {size:?}: {difference}");
        }
    }
}

#[test]
fn every_depth_and_layout_gets_the_same_plan() {
    let src = scene();
    let converted = |src: &Image, format: Format| {
        let mut dst = Image::new(src.width(), src.height(), format).unwrap();
        convert(&mut Context::new(), src.view(), dst.view_mut()).unwrap();
        dst
    };
    let mut others = [
        Format::new(Layout::Rgb, Sample::U16),
        Format::new(Layout::Bgra, Sample::U8),
        Format::new(Layout::Rgb, Sample::F16),
        Format::new(Layout::Rgba, Sample::F32).with_transfer(Transfer::Linear),
    ]
    .map(|format| converted(&src, format))
    .to_vec();
    let six = Format::new(Layout::plain(6).unwrap(), Sample::U8);
    others.push(
        Image::from_bytes(
            src.as_bytes().chunks(3).flat_map(|pixel| [pixel, &[9; 3]].concat()).collect(),
            400,
            240,
            six,
        )
        .unwrap(),
    );
    for &method in Method::ALL {
        let result_of = |frame: &Image| {
            let (plan, _) =
                retarget::plan(&mut Context::new(), &[frame.view()], 190, 240, &by(method)).unwrap();
            samples(&into_new(&src, (190, 240), |src, dst| plan.apply(&mut Context::new(), src, dst)))
        };
        let expected = result_of(&src);
        for other in &others {
            let difference = largest_difference(&result_of(other), &expected);
            assert!(difference <= 2.0, "{method:?} on {other:?}: {difference}");
        }
    }
}

#[test]
fn planning_a_large_image_needs_only_a_few_megabytes() {
    let (src, mut context) = (Image::new(6000, 4000, Format::GRAY8).unwrap(), Context::new());
    context.set_memory_limit(8 << 20);
    context.set_subjects(&[Subject::new(500.0, 1500.0, 4000.0, 900.0)]).unwrap();
    let mut dst = Image::new(3000, 4000, Format::GRAY8).unwrap();
    assert!(retarget(&mut context, src.view(), dst.view_mut(), &by(Method::Auto)).unwrap().warped > 0.0);
}

#[test]
fn odd_shapes_give_their_size_and_keep_a_flat_colour() {
    for (from, to) in
        [((1, 40_000), (100, 100)), ((16, 16), (20_000, 8)), ((1, 1), (1, 1 << 16)), ((9000, 2), (3, 50))]
    {
        let src = Image::from_bytes(vec![77; from.0 * from.1], from.0, from.1, Format::GRAY8).unwrap();
        for &method in Method::ALL {
            assert!(
                retargeted(&src, to, method).as_bytes().iter().all(|&value| value == 77),
                "{method:?} {from:?}"
            );
        }
    }
}

#[test]
fn any_hints_on_any_small_image_give_a_valid_mix() {
    let mut rng = fastrand::Rng::with_seed(5);
    for seed in 0..150 {
        let [width, height, new_width, new_height] = [70; 4].map(|most| rng.usize(1..most));
        let (src, mut context) = (noise(width, height, Format::RGBA8, seed), Context::new());
        let subjects: Vec<_> = (0..rng.usize(0..5))
            .map(|_| {
                let [x, y, width, height] = [0; 4].map(|_| rng.f64().powi(3) * 70.0 + 1e-9);
                Subject::new(x - 5.0, y - 5.0, width, height)
                    .weight(rng.f32().powi(4) * 100.0)
                    .face(rng.bool())
            })
            .collect();
        context.set_subjects(&subjects).unwrap();
        context.set_mask(rng.bool().then(|| mask(width, height, |_, _| rng.i8(-20..=20) / 20)));
        let options = by(Method::ALL[seed as usize % 3]).amount(if rng.bool() { 1.0 } else { rng.f32() });
        let mut dst = Image::new(new_width, new_height, Format::RGBA8).unwrap();
        let mix = retarget(&mut context, src.view(), dst.view_mut(), &options).unwrap();
        let shares = [mix.cropped, mix.carved, mix.warped, mix.stretched];
        let sum: f64 = shares.iter().sum();
        assert!(
            shares.iter().all(|&share| share > -1e-9) && (sum == 0.0 || (sum - 1.0).abs() < 1e-9),
            "{seed}: {mix:?}"
        );
        assert!(
            mix.crop.x + mix.crop.width < width as f64 + 1e-6
                && mix.crop.y + mix.crop.height < height as f64 + 1e-6
        );
    }
}

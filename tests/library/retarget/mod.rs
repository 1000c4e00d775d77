//! Smart crop, warp and the automatic mix.

mod erase;
mod faces;
mod harm;
mod hints;
mod host;
mod landing;
#[cfg(feature = "faces")]
mod onnx;
mod steady;
mod steps;
#[cfg(feature = "faces")]
mod subject_model;

use seamlight::carve::{CarveOptions, carve};
use seamlight::resample::{ResizeOptions, resize};
use seamlight::retarget::{self, Method, RetargetOptions, importance_map, retarget};
use seamlight::{Context, Format, Image, Layout, Sample, Transfer};

use crate::common::*;

fn meadow_with_disc(x: usize) -> Image {
    let mut rng = fastrand::Rng::with_seed(1);
    let mut image = draw(400, 240, Format::RGB8, |_, y, channel| {
        [0.3, 0.5, 0.3][channel] + y as f64 / 1500.0 + rng.f64() * 0.15
    });
    paint_disc(&mut image, (x, 130), 35);
    image
}

/// Fine noise, in which nothing stands out.
fn gravel(width: usize, height: usize) -> Image {
    let mut rng = fastrand::Rng::with_seed(2);
    draw(width, height, Format::RGB8, |_, _, _| 0.4 + 0.1 * rng.f64())
}

fn by(method: Method) -> RetargetOptions {
    options(|o: &mut RetargetOptions| o.method = method)
}

#[test]
fn a_vivid_disc_stays_round_under_every_method() {
    for (x, size) in
        [(90, (200, 240)), (330, (200, 240)), (200, (400, 120)), (120, (100, 120)), (280, (700, 240))]
    {
        let src = meadow_with_disc(x);
        for &method in Method::ALL {
            let shape = disc_shape(&into_new(&src, size, |src, dst| {
                retarget(&mut Context::new(), src, dst, &by(method))
            }));
            assert!((shape - 1.0).abs() < 0.12, "{method:?} at {x} to {size:?}: {shape}");
        }
    }
}

#[test]
fn importance_protects_a_flat_subject_from_a_plain_carve() {
    let shape = |auto_protect| {
        let settings = options(|o: &mut CarveOptions| o.auto_protect = auto_protect);
        disc_shape(&into_new(&meadow_with_disc(150), (200, 240), |src, dst| {
            carve(&mut Context::new(), src, dst, &settings)
        }))
    };
    assert!((shape(true) - 1.0).abs() < 0.12 && shape(false) < 0.8, "{} {}", shape(true), shape(false));
}

#[test]
fn the_crop_is_a_plain_rectangle_and_the_mask_overrules_it() {
    let src = meadow_with_disc(330);
    let (plan, mix) =
        retarget::plan(&mut Context::new(), &[src.view()], 200, 240, &by(Method::Crop)).unwrap();
    assert!(
        mix.crop.x + 200.0 >= 366.0 && (mix.crop.width, mix.crop.height, mix.cropped) == (200.0, 240.0, 1.0)
    );
    assert_eq!(origins(&plan)[..2], [mix.crop.x as usize, mix.crop.x as usize + 1]);
    let protecting = |columns: usize, method| {
        retarget::plan(
            &mut masked(&mask(400, 240, |x, y| i8::from(x < columns && y == 9))),
            &[src.view()],
            200,
            240,
            &by(method),
        )
        .unwrap()
        .1
    };
    assert_eq!((protecting(5, Method::Crop).crop.x, protecting(230, Method::Crop).protected_lost), (0.0, 30));
    assert!(protecting(230, Method::Auto).crop.x == 0.0 && protecting(230, Method::Auto).crop.width >= 230.0);
}

#[test]
fn the_warp_keeps_lines_straight_and_in_order() {
    let (plan, _) =
        retarget::plan(&mut Context::new(), &[meadow_with_disc(120).view()], 200, 240, &by(Method::Warp))
            .unwrap();
    let places = draw(
        400,
        240,
        Format::new(Layout::Rgb, Sample::F32).with_transfer(Transfer::Linear),
        |x, y, channel| [x, y, 0][channel] as f64,
    );
    let moved = samples(&into_new(&places, (200, 240), |src, dst| plan.apply(&mut Context::new(), src, dst)));
    for (at, place) in moved.chunks(3).enumerate() {
        assert!(
            (place[0] - moved[at % 200 * 3]).abs() < 1e-3
                && (place[1] - moved[at / 200 * 600 + 1]).abs() < 1e-3
        );
    }
    assert!((1..200).all(|x| moved[3 * x] > moved[3 * x - 3]) && moved[0] < 4.0 && moved[597] > 395.0);
}

#[test]
fn the_amount_blends_towards_ordinary_scaling_and_the_mix_adds_up() {
    let src = meadow_with_disc(200);
    let at = |amount: f32| {
        into_new(&src, (200, 240), |src, dst| {
            let mix = retarget(
                &mut Context::new(),
                src,
                dst,
                &options(|o: &mut RetargetOptions| o.amount = amount),
            )?;
            assert!(
                (mix.cropped + mix.carved + mix.warped - f64::from(amount)).abs() < 1e-6
                    && (mix.stretched + f64::from(amount) - 1.0).abs() < 1e-6,
                "{mix:?}"
            );
            Ok(())
        })
    };
    assert_eq!(
        at(0.0),
        into_new(&src, (200, 240), |src, dst| resize(
            &mut Context::new(),
            src,
            dst,
            &ResizeOptions::default()
        ))
    );
    assert!((0.58..0.8).contains(&disc_shape(&at(0.5))) && disc_shape(&at(1.0)) > 0.88);
}

#[test]
fn the_importance_map_shows_the_subject_and_the_mask() {
    let map_of = |src: &Image, mut context: Context| {
        let mut map = Image::new(400, 240, Format::GRAY8).unwrap();
        importance_map(&mut context, src.view(), map.view_mut()).unwrap();
        move |x: usize, y: usize| map.as_bytes()[y * 400 + x]
    };
    let map = map_of(
        &meadow_with_disc(100),
        masked(&mask(400, 240, |x, y| {
            if y > 9 {
                0
            } else if x < 200 {
                1
            } else {
                -1
            }
        })),
    );
    assert!(map(100, 130) > 200 && map(300, 130) < 60 && (map(5, 5), map(300, 5)) == (255, 0));
}

#[test]
fn no_skin_tone_counts_for_more_than_another_colour_of_its_contrast() {
    // The ten tones of the Monk Skin Tone Scale (Ellis Monk and Google, CC BY 4.0).
    let tones: [u32; 10] =
        [0xf6ede4, 0xf3e7db, 0xf7ead0, 0xeadaba, 0xd7bd96, 0xa07e56, 0x825c43, 0x604134, 0x3a312a, 0x292420];
    for tone in tones {
        let skin = [16, 8, 0].map(|shift| f64::from(tone >> shift & 255) / 255.0);
        // The other patch has the same luma and the opposite chroma.
        let luma = 0.299 * skin[0] + 0.587 * skin[1] + 0.114 * skin[2];
        let src = draw(400, 240, Format::RGB8, |x, y, channel| match (x / 40, y / 40) {
            (2, 2..4) => skin[channel],
            (7, 2..4) => 2.0 * luma - skin[channel],
            _ => (luma + 0.5) % 1.0,
        });
        let mut map = Image::new(10, 3, Format::GRAY8).unwrap();
        importance_map(&mut Context::new(), src.view(), map.view_mut()).unwrap();
        let (skin, other) = (map.as_bytes()[12], map.as_bytes()[17]);
        assert!(skin > 230 && skin.abs_diff(other) < 8, "{tone:06x}: {skin} and {other}");
    }
}

//! What an editor does with a plan: filters, tiles, layers, points, other resolutions, saving.

mod bytes;
mod points;
mod scaled;
mod tiles;

use std::collections::BTreeSet;

use seamlight::carve::{self, CarveOptions, Direction, Order};
use seamlight::resample::{self, Filter, Rect, ResizeOptions};
use seamlight::retarget::{self, Method, RetargetOptions};
use seamlight::{ApplyOptions, Context, Format, Image, Plan};

use crate::common::{draw, into_new, largest_difference, mask, masked, noise, paint_disc, samples};

const SIZE: (usize, usize) = (96, 64);

/// Soft waves with a disc on them, at any resolution.
fn scene((width, height): (usize, usize)) -> Image {
    let mut image = draw(width, height, Format::RGB8, |x, y, channel| {
        let (x, y) = ((x as f64 + 0.5) / width as f64, (y as f64 + 0.5) / height as f64);
        0.5 + 0.2 * (17.0 * x + 5.0 * y + channel as f64).sin() + 0.1 * (13.0 * y - 7.0 * x * x).cos()
    });
    paint_disc(&mut image, (width * 2 / 3, height / 2), height / 6);
    image
}

fn retargeted(context: &mut Context, src: &Image, size: (usize, usize), method: Method) -> Plan {
    retarget::plan(context, &[src.view()], size.0, size.1, &RetargetOptions::new().method(method)).unwrap().0
}

/// Plans for [`SIZE`] with every kind of step, alone and in turn.
fn plans() -> Vec<(&'static str, Plan)> {
    let (src, plain) = (scene(SIZE), CarveOptions::new());
    let carved = |width, height, options| {
        carve::plan(&mut Context::new(), &[src.view()], width, height, &options).unwrap().0
    };
    let marked =
        || masked(&mask(SIZE.0, SIZE.1, |x, y| -i8::from((40..54).contains(&x) && (20..34).contains(&y))));
    vec![
        ("no change", carved(96, 64, plain)),
        ("narrower", carved(60, 64, plain)),
        ("taller", carved(96, 90, plain)),
        ("twice as wide", carved(200, 64, plain)),
        ("narrower and lower", carved(70, 45, plain)),
        ("wider and lower", carved(120, 50, plain)),
        ("interleaved", carved(70, 45, plain.order(Order::Interleaved))),
        ("amplified", carved(96, 64, plain.amplify(0.3))),
        ("erased", carve::plan_erase(&mut marked(), &[src.view()], Some(SIZE), &plain).unwrap().0),
        (
            "erased across",
            carve::plan_erase(&mut marked(), &[src.view()], None, &plain.direction(Direction::Height))
                .unwrap()
                .0,
        ),
        ("cropped", retargeted(&mut Context::new(), &src, (45, 50), Method::Crop)),
        ("cropped in whole pixels", retargeted(&mut Context::new(), &src, (50, 64), Method::Crop)),
        ("warped", retargeted(&mut Context::new(), &src, (55, 70), Method::Warp)),
        ("carved and retargeted", retargeted(&mut marked(), &src, (77, 64), Method::Auto)),
    ]
}

fn applied(plan: &Plan, src: &Image, options: ApplyOptions) -> Image {
    into_new(src, plan.target_size(), |src, dst| plan.apply_with(&mut Context::new(), src, dst, &options))
}

fn nearest() -> ApplyOptions {
    ApplyOptions::new().filter(Filter::Nearest)
}

#[test]
fn nearest_makes_no_new_value_in_any_plan() {
    let labels = draw(SIZE.0, SIZE.1, Format::GRAY8, |x, y, _| [0.0, 0.2, 0.7, 1.0][(x / 3 + y / 2) % 4]);
    let translucent = noise(SIZE.0, SIZE.1, Format::RGBA8, 1);
    let pixels = |image: &Image| {
        image.as_bytes().chunks(image.format().pixel_bytes()).map(<[u8]>::to_vec).collect::<BTreeSet<_>>()
    };
    let mut blended = 0;
    for (name, plan) in plans() {
        assert_eq!(pixels(&applied(&plan, &labels, nearest())), pixels(&labels), "{name}");
        assert!(pixels(&applied(&plan, &translucent, nearest())).is_subset(&pixels(&translucent)), "{name}");
        blended += usize::from(pixels(&applied(&plan, &labels, ApplyOptions::new())).len() > 4);
    }
    assert!(blended >= 7, "only {blended} plans blend by default");
}

#[test]
fn the_join_of_an_erased_object_is_blended_unless_the_filter_is_nearest() {
    let (_, plan) = plans().into_iter().find(|(name, _)| *name == "erased across").unwrap();
    let two_tones = draw(SIZE.0, SIZE.1, Format::GRAY8, |_, y, _| if y < 27 { 0.5 } else { 0.6 });
    let tones =
        |options| applied(&plan, &two_tones, options).as_bytes().iter().collect::<BTreeSet<_>>().len();
    assert!(tones(ApplyOptions::new()) > 4 && tones(nearest()) == 2);
}

#[test]
fn a_crop_under_any_filter_is_the_resize_of_its_rectangle() {
    let src = noise(SIZE.0, SIZE.1, Format::RGBA8, 2);
    let plan = retargeted(&mut Context::new(), &scene(SIZE), (45, 50), Method::Crop);
    for &filter in Filter::ALL {
        let plain = ResizeOptions::new().filter(filter);
        for resize in
            [plain, plain.anti_ringing(true).sharpness(1.5), plain.stored_values(true).level_contrast(true)]
        {
            let part = resize.source(plan.mix().unwrap().crop);
            let wanted =
                into_new(&src, (45, 50), |src, dst| resample::resize(&mut Context::new(), src, dst, &part));
            assert!(applied(&plan, &src, ApplyOptions::new().resize(resize)) == wanted, "{resize:?}");
        }
    }
}

#[test]
fn a_warp_heeds_sharpness_and_anti_ringing() {
    let edges = draw(SIZE.0, SIZE.1, Format::GRAY8, |x, _, _| if x / 8 % 2 == 0 { 0.4 } else { 0.7 });
    let plan = retargeted(&mut Context::new(), &scene(SIZE), (55, 64), Method::Warp);
    let lightest =
        |resize| *applied(&plan, &edges, ApplyOptions::new().resize(resize)).as_bytes().iter().max().unwrap();
    let (lanczos, light) = (ResizeOptions::new(), *edges.as_bytes().iter().max().unwrap());
    assert_eq!(lightest(lanczos.anti_ringing(true)), light);
    assert!(light < lightest(lanczos) && lightest(lanczos) < lightest(lanczos.sharpness(3.0)));
}

#[test]
fn doubled_seams_can_average_stored_values() {
    let src = Image::from_bytes(vec![0, 200], 2, 1, Format::GRAY8).unwrap();
    let mut context = masked(&mask(2, 1, |x, _| x as i8));
    let (plan, _) = carve::plan(&mut context, &[src.view()], 3, 1, &CarveOptions::new()).unwrap();
    let stored = ApplyOptions::new().resize(ResizeOptions::new().stored_values(true));
    assert_eq!(applied(&plan, &src, stored).as_bytes(), [0, 100, 200]);
    assert_eq!(applied(&plan, &src, ApplyOptions::new()).as_bytes(), [0, 146, 200]);
    assert_eq!(applied(&plan, &src, nearest()).as_bytes(), [0, 0, 200]);
}

#[test]
fn default_options_are_those_of_apply_and_unfit_ones_are_refused() {
    let src = noise(SIZE.0, SIZE.1, Format::RGB8, 3);
    for (name, plan) in plans() {
        let plain = into_new(&src, plan.target_size(), |src, dst| plan.apply(&mut Context::new(), src, dst));
        assert_eq!(
            largest_difference(&samples(&plain), &samples(&applied(&plan, &src, ApplyOptions::new()))),
            0.0
        );
        let part = ResizeOptions::new().source(Rect { x: 0.0, y: 0.0, width: 9.0, height: 9.0 });
        for (resize, words) in
            [(part, "source rectangle"), (ResizeOptions::new().sharpness(f32::NAN), "sharpness")]
        {
            let options = ApplyOptions::new().resize(resize);
            let refusal =
                plan.apply_with(&mut Context::new(), src.view(), plain.clone().view_mut(), &options);
            assert!(refusal.unwrap_err().to_string().contains(words), "{name}");
        }
    }
}

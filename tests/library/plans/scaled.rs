//! Plans that are made on a preview, and committed at the full size.

use seamlight::resample::{DownscaleOptions, Rect};
use seamlight::retarget::Method;
use seamlight::{ApplyOptions, Context, ErrorKind, Format, Image};

use super::{SIZE, applied, plans, retargeted, scene};
use crate::common::{mask, masked, noise, samples};

fn reduced(image: &Image, (width, height): (usize, usize)) -> Image {
    Context::new().downscale(image, width, height, DownscaleOptions::new()).unwrap()
}

#[test]
fn the_full_result_shows_what_the_preview_did() {
    let (full, mut context) = (scene((701, 467)), Context::new());
    let preview = reduced(&full, SIZE);
    for &method in Method::ALL {
        for (size, full_size) in [((55, 64), (402, 467)), ((96, 40), (500, 208))] {
            let small = retargeted(&mut context, &preview, size, method);
            let plan = small.scaled(&mut context, (701, 467), full_size).unwrap();
            let shown = samples(&applied(&small, &preview, ApplyOptions::new()));
            let committed = samples(&reduced(&applied(&plan, &full, ApplyOptions::new()), size));
            let mean =
                shown.iter().zip(&committed).map(|(a, b)| (a - b).abs()).sum::<f64>() / shown.len() as f64;
            assert!(mean < 1.0, "{method:?} to {size:?} differs by {mean} levels");

            let (before, after) = (small.mix().unwrap(), plan.mix().unwrap());
            assert_eq!((before.cropped, before.warped), (after.cropped, after.warped));
            assert!((after.crop.x / 701.0 - before.crop.x / 96.0).abs() < 0.5 / 96.0);
            assert!(
                (after.scale / (before.scale * full_size.0 as f64 / size.0 as f64 * 96.0 / 701.0) - 1.0)
                    .abs()
                    < 0.01
            );
        }
    }
}

#[test]
fn a_crop_that_keeps_the_scale_copies_whole_pixels() {
    let small = retargeted(&mut Context::new(), &scene(SIZE), (64, 64), Method::Crop);
    let (plan, full) = (
        small.scaled(&mut Context::new(), (701, 469), (469, 469)).unwrap(),
        noise(701, 469, Format::RGB8, 1),
    );
    let (Rect { x, width, .. }, result) =
        (plan.mix().unwrap().crop, applied(&plan, &full, ApplyOptions::new()));
    assert_eq!((x.fract(), width, plan.mix().unwrap().scale), (0.0, 469.0, 1.0));
    for (row, source) in result.as_bytes().chunks(469 * 3).zip(full.as_bytes().chunks(701 * 3)) {
        assert_eq!(row, &source[x as usize * 3..][..469 * 3]);
    }
}

#[test]
fn lost_pixels_are_counted_at_the_new_size() {
    let small =
        retargeted(&mut masked(&mask(SIZE.0, SIZE.1, |_, _| 1)), &scene(SIZE), (64, 64), Method::Crop);
    let plan = small.scaled(&mut Context::new(), (960, 640), (640, 640)).unwrap();
    assert_eq!((small.report().protected_lost, plan.mix().unwrap().protected_lost), (32 * 64, 320 * 640));
}

#[test]
fn seams_are_refused_with_the_reason_and_all_else_scales_to_any_size() {
    let (src, mut context) = (noise(SIZE.0, SIZE.1, Format::RGB8, 2), Context::new());
    for (name, plan) in plans() {
        let same = plan.scaled(&mut context, SIZE, plan.target_size());
        if plan.has_seams() {
            let refusal = same.unwrap_err();
            assert!(
                refusal.kind() == ErrorKind::Unsupported && refusal.to_string().contains("patent"),
                "{name}"
            );
            continue;
        }
        assert!(
            applied(&same.unwrap(), &src, ApplyOptions::new()) == applied(&plan, &src, ApplyOptions::new()),
            "{name}"
        );
        for (source, target) in [((1, 1), (40, 3)), ((300, 2), (1, 1)), ((7, 5), (7, 5))] {
            let scaled = plan.scaled(&mut context, source, target).unwrap();
            let flat =
                Image::from_bytes(vec![77; source.0 * source.1], source.0, source.1, Format::GRAY8).unwrap();
            assert_eq!(
                applied(&scaled, &flat, ApplyOptions::new()).as_bytes(),
                vec![77; target.0 * target.1],
                "{name}"
            );
            seamlight::Plan::from_bytes(&mut context, &scaled.to_bytes().unwrap()).unwrap();
        }
        assert!(plan.scaled(&mut context, (0, 5), (5, 5)).unwrap_err().to_string().starts_with("the source"));
    }
}

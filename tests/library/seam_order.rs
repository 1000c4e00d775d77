//! Multi-size images and their saved form.

use seamlight::carve::{Axis, CarveOptions, SeamOrder, carve};
use seamlight::{Context, ErrorKind, Format, Image};

use crate::common::*;
use crate::seam_search::seams_of;

/// Two seams of a 4x2 image, as format version 1 stores them. Every later release must read this.
const VERSION_1: &[u8] =
    b"SEAMORDR\x01\0\0\0\0\0\0\0\x04\0\0\0\x02\0\0\0\x02\0\0\0\x01\0\x02\0\x03\0\x03\0\x72\x68\x65\x0c";

fn order_of(frames: &[&Image], axis: Axis, count: usize) -> SeamOrder {
    let views: Vec<_> = frames.iter().map(|frame| frame.view()).collect();
    SeamOrder::compute(&mut Context::new(), &views, axis, count, &CarveOptions::default()).unwrap()
}

fn rendered(order: &SeamOrder, src: &Image, size: (usize, usize)) -> Image {
    into_new(src, size, |src, dst| order.apply(&mut Context::new(), src, dst))
}

#[test]
fn any_size_in_range_equals_a_fresh_carve_also_after_saving() {
    let src = noise(40, 30, Format::RGBA8, 1);
    for axis in [Axis::Width, Axis::Height] {
        let order =
            SeamOrder::from_bytes(&mut Context::new(), &order_of(&[&src], axis, 15).to_bytes().unwrap())
                .unwrap();
        for length in order.range() {
            let size = if axis == Axis::Width { (length, 30) } else { (40, length) };
            assert_eq!(
                rendered(&order, &src, size),
                into_new(&src, size, |src, dst| carve(
                    &mut Context::new(),
                    src,
                    dst,
                    &CarveOptions::default()
                ))
            );
        }
    }
}

#[test]
fn positions_past_15_and_16_bits_are_kept() {
    for width in [32_767, 32_768, 65_536, 65_537, 70_000] {
        let is_marked = |x: usize| [3, width - 9, width - 1].contains(&x);
        let src = draw(width, 3, Format::GRAY8, |x, _, _| f64::from(is_marked(x)));
        let mut context = masked(&mask(width, 3, |x, _| -i8::from(is_marked(x))));
        let order = SeamOrder::compute(&mut context, &[src.view()], Axis::Width, 3, &CarveOptions::default());
        let order = SeamOrder::from_bytes(&mut context, &order.unwrap().to_bytes().unwrap()).unwrap();
        assert!(rendered(&order, &src, (width - 3, 3)).as_bytes().iter().all(|&value| value == 0), "{width}");
    }
}

#[test]
fn version_1_still_opens() {
    let order = SeamOrder::from_bytes(&mut Context::new(), VERSION_1).unwrap();
    assert_eq!(
        rendered(&order, &Image::from_bytes((0..8).collect(), 4, 2, Format::GRAY8).unwrap(), (2, 2))
            .as_bytes(),
        [0, 2, 4, 5]
    );
    assert_eq!(order.to_bytes().unwrap(), VERSION_1);
}

#[test]
fn any_damage_is_refused_by_name() {
    let flipped = (0..VERSION_1.len() * 8).map(|bit| {
        VERSION_1.iter().enumerate().map(|(at, byte)| byte ^ u8::from(at == bit / 8) << (bit % 8)).collect()
    });
    for damaged in (0..VERSION_1.len()).map(|len| VERSION_1[..len].to_vec()).chain(flipped) {
        let error = SeamOrder::from_bytes(&mut Context::new(), &damaged).unwrap_err();
        assert!(error.kind() == ErrorKind::BadData && error.to_string().contains("seam order"), "{error}");
    }
    for (at, value, words) in [
        (8, 2, "version 2"),
        (12, 7, "axis"),
        (24, 4, "cannot hold"),
        (28, 9, "leaves the image"),
        (28, 3, "share a pixel"),
    ] {
        let mut forged = VERSION_1[..VERSION_1.len() - 4].to_vec();
        forged[at] = value;
        forged.extend(crc32fast::hash(&forged).to_le_bytes());
        assert!(
            SeamOrder::from_bytes(&mut Context::new(), &forged).unwrap_err().to_string().contains(words),
            "{words}"
        );
    }
}

#[test]
fn a_mismatched_image_is_refused_with_the_sizes() {
    let order = order_of(&[&noise(20, 10, Format::RGB8, 2)], Axis::Width, 5);
    let refusal = |from: usize, to: usize| {
        order
            .apply(
                &mut Context::new(),
                noise(from, 10, Format::RGB8, 0).view(),
                noise(to, 10, Format::RGB8, 0).view_mut(),
            )
            .unwrap_err()
            .to_string()
    };
    assert!(
        refusal(21, 18).contains("20x10")
            && refusal(21, 18).contains("21x10")
            && refusal(20, 14).contains("15x10 to 25x10")
    );
}

#[test]
fn seams_of_several_frames_avoid_the_subject_in_each() {
    let frame = |left: usize| {
        draw(60, 20, Format::GRAY8, |x, y, _| {
            if (left..left + 12).contains(&x) { 1.0 } else { ((x * 5 + y * 3) % 7) as f64 / 99.0 }
        })
    };
    let seams = seams_of(&order_of(&[&frame(5), &frame(30)], Axis::Width, 25));
    assert!(seams.iter().flatten().all(|x| !(5..17).contains(x) && !(30..42).contains(x)));
}

#[test]
fn drawing_changes_exactly_the_seams() {
    let src = draw(30, 12, Format::RGB8, |x, y, _| ((x * y) % 5) as f64 / 9.0);
    let order = order_of(&[&src], Axis::Width, 6);
    let (drawn, seams) =
        (into_new(&src, (30, 12), |src, dst| order.draw(&mut Context::new(), src, dst, 4)), seams_of(&order));
    for (at, (before, after)) in src.as_bytes().chunks(3).zip(drawn.as_bytes().chunks(3)).enumerate() {
        assert_eq!(before != after, seams[..4].iter().any(|seam| seam[at / 30] == at % 30));
    }
}

#[test]
fn seams_are_drawn_in_the_colours_of_the_destination() {
    let src = noise(12, 30, Format::GRAY8, 3);
    let (order, mut drawn) = (order_of(&[&src], Axis::Height, 2), Image::new(12, 30, Format::RGBA8).unwrap());
    order.draw(&mut Context::new(), src.view(), drawn.view_mut(), 1).unwrap();
    let seam = &seams_of(&order)[0];
    for (at, (&grey, pixel)) in src.as_bytes().iter().zip(drawn.as_bytes().chunks(4)).enumerate() {
        assert_eq!(pixel, if seam[at % 12] == at / 12 { [255, 0, 0, 255] } else { [grey, grey, grey, 255] });
    }
}

#[test]
fn protected_pixels_that_a_length_loses_or_doubles_are_counted() {
    for axis in [Axis::Width, Axis::Height] {
        let size = |length| if axis == Axis::Width { (length, 20) } else { (20, length) };
        let (width, height) = size(100);
        let protect = mask(width, height, |x, y| {
            i8::from((15..85).contains(if axis == Axis::Width { &x } else { &y }))
        });
        let src = noise(width, height, Format::RGB8, 5);
        let order =
            SeamOrder::compute(&mut masked(&protect), &[src.view()], axis, 50, &CarveOptions::default())
                .unwrap();
        let loaded = SeamOrder::from_bytes(&mut Context::new(), &order.to_bytes().unwrap()).unwrap();
        // 70 protected lines become 50 or 90.
        for (length, lost) in [(100, 0), (70, 0), (130, 0), (69, 20), (50, 400), (150, 400)] {
            assert_eq!(order.protected_lost(&mut Context::new(), length), Ok(lost));
            assert_eq!(loaded.protected_lost(&mut masked(&protect), length), Ok(lost));
        }
        assert!(
            loaded.protected_lost(&mut Context::new(), 50).unwrap_err().to_string().contains("mask again")
        );
        assert!(
            order.protected_lost(&mut Context::new(), 151).unwrap_err().to_string().contains("50 to 150")
        );
        assert_eq!(order_of(&[&src], axis, 5).protected_lost(&mut Context::new(), 95), Ok(0));
    }
}

#[test]
fn each_seam_is_the_one_that_was_saved() {
    let order = order_of(&[&noise(20, 10, Format::RGB8, 6)], Axis::Height, 4);
    for (index, saved) in seams_of(&order).into_iter().enumerate() {
        assert!(order.seam(index).unwrap().iter().map(|&at| at as usize).eq(saved));
    }
    assert_eq!(order.seam(4), None);
}

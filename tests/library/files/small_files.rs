//! Smaller pictures make smaller files, and the savings change no pixel.

use super::*;

#[test]
fn a_gif_with_a_still_background_stays_small_and_does_not_flicker() {
    let half = halved(&input("still-background.gif"));
    let bytes = written(&half, FileFormat::Gif).bytes;
    assert!(bytes.len() <= 13_800, "{}", bytes.len());
    let result = decoded(&bytes).unwrap();
    for (wanted, shown) in half.frames().windows(2).zip(result.frames().windows(2)) {
        let [before, now, shown_before, shown_now] =
            [&wanted[0], &wanted[1], &shown[0], &shown[1]].map(|frame| frame.as_bytes().as_chunks::<3>().0);
        assert!((0..now.len()).all(|at| before[at] != now[at] || shown_before[at] == shown_now[at]));
        let (wanted, shown) = (samples(&wanted[1]), samples(&shown[1]));
        let error = wanted.iter().zip(&shown).map(|(a, b)| (a - b).abs()).sum::<f64>() / wanted.len() as f64;
        assert!(error < 3.0, "{error}");
    }
}

#[test]
fn frame_differences_give_back_the_frames() {
    let mut rng = fastrand::Rng::with_seed(1);
    for round in 0..40 {
        let format = if round % 2 == 0 { Format::RGBA8 } else { Format::RGB8 };
        let mut pixels = [0u8; 13 * 9];
        let mut next_frame = |_| {
            let (left, top, color) = (rng.usize(..13), rng.usize(..9), rng.u8(..4));
            let (right, bottom) = (rng.usize(left..=13), rng.usize(top..=9));
            (top..bottom).for_each(|y| pixels[13 * y..][left..right].fill(color));
            draw(13, 9, format, |x, y, channel| match (pixels[13 * y + x], channel) {
                (0, _) => 0.0,
                (color, _) => f64::from(channel == 3 || channel + 1 == usize::from(color)),
            })
        };
        let frames: Vec<_> = (0..6).map(&mut next_frame).collect();
        for file in [FileFormat::Gif, FileFormat::Png, FileFormat::WebP] {
            let again = decoded(&written(&animation(&frames), file).bytes).unwrap();
            assert_eq!((again.frames(), again.delays()), (&frames[..], &[100.0; 6][..]), "{file:?} {round}");
        }
    }
}

#[test]
fn gif_frames_with_colours_of_their_own_keep_them() {
    let frame = |blue: f64| {
        draw(96, 96, Format::RGB8, |x, y, at| [(x / 8) as f64 / 11.0, (y / 8) as f64 / 11.0, blue][at])
    };
    let frames = [0.0, 0.2, 0.4, 1.0].map(frame);
    assert_eq!(decoded(&written(&animation(&frames), FileFormat::Gif).bytes).unwrap().frames(), frames);
    let all_greys = draw(16, 16, Format::RGB8, |x, y, _| (16 * y + x) as f64 / 255.0);
    assert_eq!(round_trip(&all_greys, FileFormat::Gif), all_greys);
    let nothing = Image::new(3, 3, Format::RGBA8).unwrap();
    assert_eq!(round_trip(&nothing, FileFormat::Gif), nothing);
}

#[test]
fn a_lossy_webp_stays_lossy_when_asked_and_follows_the_quality() {
    let half = halved(&input("lossy.webp"));
    assert!(half.is_lossy() && input("xmp-rights.jpg").is_lossy() && !input("card.png").is_lossy());
    let at = |quality| {
        written_with(&half, FileFormat::WebP, WriteOptions::new().lossy(true).quality(quality)).bytes
    };
    assert!(at(30).len() < at(90).len() && at(92).len() < input_bytes("lossy.webp").len());
    assert!(decoded(&at(90)).unwrap().is_lossy());
    assert_eq!(decoded(&written(&half, FileFormat::WebP).bytes).unwrap().frames(), half.frames());

    let veiled = Picture::from_image(&mut Context::new(), noise(21, 9, Format::RGBA8, 2).view()).unwrap();
    let again =
        decoded(&written_with(&veiled, FileFormat::WebP, WriteOptions::new().lossy(true)).bytes).unwrap();
    let alpha = |picture: &Picture| {
        picture.frames()[0].as_bytes()[3..].iter().step_by(4).copied().collect::<Vec<_>>()
    };
    assert_eq!(alpha(&again), alpha(&veiled));
}

#[test]
fn a_palette_png_stays_one_while_its_colours_fit() {
    let picture = input("palette.png");
    let bytes = written(&picture, FileFormat::Png).bytes;
    assert_eq!((bytes[24], bytes[25]), (4, 3), "four bits, indexed");
    assert!(bytes.len() < input_bytes("palette.png").len() * 11 / 10, "{}", bytes.len());
    assert_eq!(decoded(&bytes).unwrap().frames(), picture.frames());
    let half = halved(&picture);
    assert_eq!(decoded(&written(&half, FileFormat::Png).bytes).unwrap().frames(), half.frames());

    let sprite = draw(11, 3, Format::RGBA8, |x, _, _| (x % 2) as f64);
    let gif = decoded(&encoded(&sprite, FileFormat::Gif, WriteOptions::new()).0).unwrap();
    let bytes = written(&gif, FileFormat::Png).bytes;
    assert_eq!((bytes[24], bytes[25], decoded(&bytes).unwrap().frames()), (1, 3, &[sprite][..]));
}

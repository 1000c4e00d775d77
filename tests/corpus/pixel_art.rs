//! The pixel-art scalers against published outputs and ffmpeg.

use seamlight::pixel_art::{Scaler, scale};
use seamlight::{Context, Format, Image};

use crate::common::*;
use crate::desk::{Desk, files_in, read_image};

fn scaled(src: &Image, scaler: Scaler) -> Image {
    let factor = scaler.factor().unwrap_or(5);
    into_new(src, (src.width() * factor, src.height() * factor), |src, dst| {
        scale(&mut Context::new(), src, dst, scaler)
    })
}

/// `None` if any pixel is not opaque.
fn opaque_rgb(image: &Image) -> Option<Vec<u8>> {
    let colors = image.format().layout.color_channels();
    let pixels = image.as_bytes().chunks(image.format().channels());
    let rgb = pixels.map(|pixel| {
        pixel.get(colors).is_none_or(|&alpha| alpha == 255).then(|| [0, 1, 2].map(|at| pixel[at % colors]))
    });
    rgb.collect::<Option<Vec<_>>>().map(Vec::into_flattened)
}

#[test]
fn the_published_outputs_match_byte_for_byte() {
    let mut cases = vec![(
        "pixelscalers/original.bmp".to_owned(),
        Scaler::Scale2x,
        "pixelscalers/scale2x.bmp".to_owned(),
    )];
    cases.push(("pixelscalers/original.bmp".into(), Scaler::Scale3x, "pixelscalers/scale3x.bmp".into()));
    cases.push(("scale2x/test-1.png".into(), Scaler::Scale2x, "scale2x/test-2.png".into()));
    for (scaler, factor) in [(Scaler::Scale2x, 2), (Scaler::Scale3x, 3), (Scaler::Scale4x, 4)] {
        cases.push(("scale2x/pengo-1.png".into(), scaler, format!("scale2x/pengo-{factor}.png")));
    }
    for path in files_in(&corpus("pixelart/hqx-crate")) {
        if let [stem, method, _] =
            path.file_name().unwrap().to_str().unwrap().split('.').collect::<Vec<_>>()[..]
        {
            let scaler = *Scaler::ALL.iter().find(|scaler| scaler.name() == method).unwrap();
            cases.push((format!("hqx-crate/{stem}.png"), scaler, format!("hqx-crate/{stem}.{method}.png")));
        }
    }
    let read = |name: &str| read_image(&corpus(&format!("pixelart/{name}")));
    cases.retain(|(input, ..)| opaque_rgb(&read(input)).is_some());
    assert!(cases.len() > 50);
    for (input, scaler, expected) in cases {
        assert!(opaque_rgb(&scaled(&read(&input), scaler)) == opaque_rgb(&read(&expected)), "{expected}");
    }
}

#[test]
fn random_sprites_match_ffmpeg_byte_for_byte() {
    let (desk, mut rng) = (Desk::new(), fastrand::Rng::with_seed(1));
    // Colours near the thresholds of likeness reach the rules that two colours never do.
    for (colors, spread) in
        [(2, [255; 3]), (3, [255; 3]), (40, [14, 150, 14]), (200, [24, 90, 24]), (9, [0, 255, 0])]
    {
        let color = |_| {
            let grey = rng.u8(..=spread[1]);
            [grey.wrapping_add(rng.u8(..=spread[0])), grey, grey.wrapping_add(rng.u8(..=spread[2]))]
        };
        let palette: Vec<[u8; 3]> = (0..colors).map(color).collect();
        let sprite = Image::from_bytes(
            (0..301 * 200).flat_map(|_| palette[rng.usize(..colors)]).collect(),
            301,
            200,
            Format::RGB8,
        )
        .unwrap();
        desk.put("sprite.png", &sprite);
        let filters = ["epx=2", "epx=3", "epx=2,epx=2", "hqx=2", "hqx=3", "hqx=4"];
        for (scaler, filter) in
            [Scaler::Scale2x, Scaler::Scale3x, Scaler::Scale4x, Scaler::Hq2x, Scaler::Hq3x, Scaler::Hq4x]
                .into_iter()
                .zip(filters)
        {
            let expected = desk
                .shell(&format!("ffmpeg -v error -i sprite.png -vf {filter} -f rawvideo -pix_fmt rgb24 -"));
            let wrong = scaled(&sprite, scaler)
                .as_bytes()
                .iter()
                .zip(&expected)
                .filter(|(ours, theirs)| ours != theirs)
                .count();
            assert_eq!((wrong, expected.is_empty()), (0, false), "{filter} with {colors} colours");
        }
    }
}

#[test]
fn the_papers_sprites_depixelize_without_gaps_and_a_photo_is_refused() {
    for path in files_in(&corpus("pixelart/kopf-lischinski-inputs")) {
        let sprite = read_image(&path);
        if let Some(rgb) = opaque_rgb(&sprite) {
            let rgba = rgb.chunks(3).flat_map(|pixel| [pixel[0], pixel[1], pixel[2], 255]).collect();
            let result = scaled(
                &Image::from_bytes(rgba, sprite.width(), sprite.height(), Format::RGBA8).unwrap(),
                Scaler::Depixelize,
            );
            assert!(opaque_rgb(&result).is_some(), "{path:?}");
        }
    }
    let desk = Desk::new();
    desk.link("photo.jpg", &corpus("bench/photo_1024x768.jpg"));
    desk.run("downscale photo.jpg -o small.png --size 64x");
    for input in ["photo.jpg", "small.png"] {
        assert!(
            desk.exits(1, &format!("pixel-art {input} -o out.png --scaler depixelize"))
                .contains("use resize")
        );
    }
}

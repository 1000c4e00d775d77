//! Orientation, EXIF and colour, as ExifTool and a colour-managed ImageMagick see them.

use crate::common::*;
use crate::desk::{Desk, files_in};
use crate::files::{managed, mean_difference, seen_by_imagemagick};

#[test]
fn the_eight_orientations_come_out_upright_with_the_tag_reset() {
    let desk = Desk::new();
    desk.link("in", &corpus("formats/exif-orientation"));
    desk.run("downscale in -o out --size 150x");
    for number in 1..=8 {
        let name = format!("out/Landscape_{number}.jpg");
        assert!(
            mean_difference(&samples(&desk.image(&name)), &samples(&desk.image("out/Landscape_1.jpg"))) < 4.0,
            "{name}"
        );
        assert_eq!(desk.shell_text(&format!("exiftool -s3 -n -Orientation {name}")), "1");
    }
    desk.shell("convert in/Landscape_6.jpg -auto-orient -strip -fill black -colorize 100 -fill white -draw 'rectangle 10,0 12,9999' mask.png");
    desk.run("erase in/Landscape_6.jpg -o erased.bmp --remove mask.png");
    assert_eq!(desk.size("erased.bmp"), (desk.size("mask.png").0 - 3, desk.size("mask.png").1));
}

#[test]
fn exif_and_resolution_pass_through_every_format_without_stale_parts() {
    let desk = Desk::new();
    desk.shell("convert -size 80x60 plasma: -density 300x150 -units PixelsPerInch step0.jpg; convert -size 16x12 plasma: -set comment THUMB thumb.jpg");
    desk.shell("exiftool -q -n -Make=Maker -Copyright=Owner -ISO=200 -GPSLatitude=12.5 -Orientation=6 -ExifImageWidth=80 -ExifImageHeight=60 '-ThumbnailImage<=thumb.jpg' step0.jpg");
    let mut previous = "step0.jpg".to_owned();
    for (step, extension) in (1..).zip(["jpg", "png", "tif", "webp", "tif", "jpg"]) {
        let name = format!("step{step}.{extension}");
        desk.run(&format!("downscale {previous} -o {name} --size {}x40", 40 - step));
        let tags = desk.shell_text(&format!("exiftool -s3 -n -Make -Copyright -ISO -GPSLatitude -Orientation -ExifImageWidth -ExifImageHeight -ThumbnailLength -Warning {name} | xargs"));
        assert_eq!(tags, format!("Maker Owner 200 12.5 1 {} 40", 40 - step), "{name}");
        assert!(!desk.bytes(&name).windows(5).any(|bytes| bytes == b"THUMB"));
        // The source is 150x300 dpi when upright, and prints in the same shape after being squeezed from 60x80.
        if step < 4 {
            assert_eq!(desk.shell_text(&format!("identify -units PixelsPerInch -format '%[fx:round(resolution.x/resolution.y*100)]' {name}")), "65", "{name}");
        }
        previous = name;
    }
    assert_eq!(
        desk.shell_text("exiftool -s3 -JFIF:XResolution -JFIF:YResolution step1.jpg | xargs"),
        "150 231"
    );
    desk.run("downscale step0.jpg -o bare.jpg --size 50% --strip");
    assert_eq!(
        (desk.shell_text("exiftool -s3 -EXIF:all -ICC_Profile:all bare.jpg"), desk.size("bare.jpg")),
        (String::new(), (30, 40))
    );
}

#[test]
fn a_profile_is_carried_over_and_stripping_keeps_the_look() {
    let desk = Desk::new();
    let to_srgb = managed(&desk);
    for path in files_in(&corpus("formats/icc")) {
        desk.link("in", &path);
        desk.run("downscale in -o kept.png --fit 200x200");
        let (kept, size) = (seen_by_imagemagick(&desk, "kept.png", ""), desk.size("kept.png"));
        let plain = seen_by_imagemagick(&desk, "in", &format!("-auto-orient -scale {}x{}!", size.0, size.1));
        assert!(mean_difference(&kept, &plain) < 3.0, "{path:?}");
        for extension in ["jpg", "tif", "png"] {
            desk.run(&format!("downscale in -o out.{extension} --fit 200x200"));
            assert!(
                desk.shell(&format!("exiftool -b -ICC_Profile out.{extension}"))
                    == desk.shell("exiftool -b -ICC_Profile in"),
                "{path:?} {extension}"
            );
        }
        for arguments in ["bare.png --strip", "bare.bmp"] {
            desk.run(&format!("downscale in --fit 200x200 -o {arguments}"));
            let bare = seen_by_imagemagick(&desk, arguments.split(' ').next().unwrap(), "");
            let difference = mean_difference(
                &bare,
                &seen_by_imagemagick(&desk, "kept.png", &format!("-intent relative {to_srgb}")),
            );
            assert!(difference < 1.0, "{path:?} {arguments}: {difference}");
        }
    }
}

#[test]
fn flat_red_in_display_p3_keeps_its_values_and_light_follows_the_profiles_curve() {
    let desk = Desk::new();
    for (source, half_light) in [("p3.png", 188.0), ("a98-sample.jpg", 186.0), ("prophoto.png", 173.5)] {
        desk.link("tagged", &corpus(&format!("formats/icc/{source}")));
        desk.shell("exiftool -b -ICC_Profile tagged > p.icc; convert -size 8x8 xc:red -profile p.icc PNG24:red.png; convert -size 8x8 pattern:gray50 -type TrueColor -depth 8 -profile p.icc lines.tif");
        desk.run("downscale red.png lines.tif -o out --size 50%");
        assert_eq!(
            (desk.image("out/red.png").as_bytes(), desk.shell("exiftool -b -ICC_Profile out/red.png")),
            (&[255, 0, 0].repeat(16)[..], desk.bytes("p.icc"))
        );
        assert!((samples(&desk.image("out/lines.tif"))[0] - half_light).abs() <= 0.5, "{source}");
    }
}

#[test]
fn png_colour_chunks_are_carried_over_or_become_a_profile() {
    let desk = Desk::new();
    let to_srgb = managed(&desk);
    for source in ["g03n2c08.png", "g25n2c08.png", "ccwn2c08.png", "cdun2c08.png"] {
        desk.link("in.png", &corpus(&format!("formats/pngsuite/{source}")));
        ["out.png", "out.tif", "out.bmp"]
            .iter()
            .for_each(|name| _ = desk.run(&format!("downscale in.png -o {name} --size 50%")));
        let chunks = |name: &str| {
            desk.shell_text(&format!("exiftool -s3 -Gamma -WhitePointX -RedX -PixelsPerUnitX {name}"))
        };
        assert_eq!(chunks("out.png"), chunks("in.png"));
        assert!(
            mean_difference(
                &seen_by_imagemagick(&desk, "out.tif", to_srgb),
                &seen_by_imagemagick(&desk, "out.bmp", "")
            ) < 1.0,
            "{source}"
        );
    }
}

//! Every corpus file, against ImageMagick's decoders.

mod jpeg_matrix;
mod peers;
mod tiff_matrix;

use seamlight::files::{Picture, ReadOptions};
use seamlight::{Context, Format, Image};

use crate::common::*;
use crate::desk::{Desk, files_in, read_picture};

/// Stored RGBA, multiplied by alpha, from 0 to 255.
fn visible(frames: &[Image]) -> Vec<f64> {
    let format = frames[0].format();
    let (colors, scale) = (format.layout.color_channels(), full_scale(format.sample));
    let values: Vec<_> =
        frames.iter().flat_map(samples).map(|value| (value / scale).clamp(0.0, 1.0)).collect();
    let rgba = |pixel: &[f64]| {
        let alpha = 255.0 * pixel.get(colors).unwrap_or(&1.0);
        [pixel[0] * alpha, pixel[1 % colors] * alpha, pixel[2 % colors] * alpha, alpha]
    };
    values.chunks(format.channels()).flat_map(rgba).collect()
}

pub fn seen_by_imagemagick(desk: &Desk, input: &str, steps: &str) -> Vec<f64> {
    let bytes = desk.shell(&format!("convert {input} {steps} -depth 16 -endian LSB rgba:-"));
    let values: Vec<_> =
        bytes.as_chunks().0.iter().map(|&pair| f64::from(u16::from_le_bytes(pair)) / 257.0).collect();
    values
        .chunks(4)
        .flat_map(|pixel| [0, 1, 2, 3].map(|at| pixel[at] * if at < 3 { pixel[3] / 255.0 } else { 1.0 }))
        .collect()
}

pub fn mean_difference(first: &[f64], second: &[f64]) -> f64 {
    assert_eq!(first.len(), second.len());
    first.iter().zip(second).map(|(a, b)| (a - b).abs()).sum::<f64>() / first.len() as f64
}

/// The steps that make ImageMagick show a file as a colour-managed viewer would.
pub fn managed(desk: &Desk) -> &'static str {
    desk.shell("python3 -c \"from PIL import ImageCms as c; open('srgb.icc', 'wb').write(c.ImageCmsProfile(c.createProfile('sRGB')).tobytes())\"");
    "-profile srgb.icc"
}

#[test]
fn every_file_opens_and_matches_an_independent_decoder() {
    let (desk, mut misses, mut checked) = (Desk::new(), Vec::new(), 0);
    let to_srgb = managed(&desk);
    for path in files_in(&corpus("formats"))
        .iter()
        .flat_map(|folder| files_in(folder))
        .filter(|path| path.extension().is_some())
    {
        let name = path.file_name().unwrap().to_str().unwrap();
        let picture = match Picture::read(&mut Context::new(), &path, &ReadOptions::default()) {
            Err(error) => {
                misses.push(error.to_string());
                continue;
            }
            Ok(picture) => picture,
        };
        desk.link("file", &path);
        let (is_animated, warnings) = (picture.frames().len() > 1, picture.warnings().concat());
        let steps = match () {
            () if warnings.contains("through its profile") => to_srgb,
            () if warnings.contains("CMYK") => "-colorspace sRGB",
            () if is_animated => "-background none -coalesce -set colorspace sRGB",
            () => "-auto-orient -set colorspace sRGB",
        };
        let ours = visible(picture.frames());
        let mut theirs = match name {
            "ball.png" => {
                let bytes =
                    desk.shell("ffmpeg -v error -i file -fps_mode passthrough -f rawvideo -pix_fmt rgba -");
                visible(&[Image::from_bytes(
                    bytes,
                    picture.width(),
                    picture.height() * picture.frames().len(),
                    Format::RGBA8,
                )
                .unwrap()])
            }
            // ImageMagick misses this file's second plane.
            "minisblack-2c-8b-alpha.tiff" => {
                let planes = desk.shell("python3 -c \"import sys, tifffile; sys.stdout.buffer.write(tifffile.imread('file').tobytes())\"");
                let (greys, alphas) = planes.split_at(planes.len() / 2);
                greys
                    .iter()
                    .zip(alphas)
                    .flat_map(|(&grey, &alpha)| {
                        [grey.min(alpha), grey.min(alpha), grey.min(alpha), alpha].map(f64::from)
                    })
                    .collect()
            }
            _ => seen_by_imagemagick(&desk, if is_animated { "file" } else { "file[0]" }, steps),
        };
        // What no frame covers is transparent in browsers and here, and this file's black in ImageMagick.
        if name == "dispose-restore-background.gif" {
            theirs.chunks_mut(4).for_each(|pixel| pixel[3] = pixel[0]);
        }
        // Decoders of lossy formats may round and upsample differently.
        let is_lossy = name.ends_with("jpg") || name.ends_with("webp") || name.contains("jpeg");
        let difference = match ours.len() == theirs.len() {
            true if is_lossy => mean_difference(&ours, &theirs),
            true => largest_difference(&ours, &theirs),
            false => f64::INFINITY,
        };
        if difference > 1.01 {
            misses.push(format!("{name}: {difference:.2}"));
        }
        checked += 1;
    }
    assert!(misses.is_empty() && checked > 270, "{checked} checked: {misses:#?}");
}

#[test]
fn imagemagick_reads_what_we_write() {
    let desk = Desk::new();
    for (source, outputs) in [
        ("basn6a16.png", "png tif"),
        ("basn4a08.png", "png tif webp bmp"),
        ("basn3p08.png", "gif bmp webp"),
        ("basn0g16.png", "tif"),
    ] {
        desk.link("in.png", &corpus(&format!("formats/pngsuite/{source}")));
        desk.shell("convert in.png -set colorspace sRGB -strip -define png:exclude-chunks=all plain.png");
        for extension in outputs.split(' ') {
            desk.run(&format!("resize plain.png -o out.{extension} --size 100%"));
            let seen = |name: &str| seen_by_imagemagick(&desk, name, "");
            assert!(
                largest_difference(&seen(&format!("out.{extension}")), &seen("plain.png")) < 0.01,
                "{source} as {extension}"
            );
        }
    }
}

#[test]
fn animations_keep_their_frames_delays_and_looping() {
    let desk = Desk::new();
    for source in
        ["gif/animated-loop-3.gif", "gif/rotating-squares.gif", "webp/animated-loop-3.webp", "apng/ball.png"]
    {
        let path = corpus(&format!("formats/{source}"));
        let (original, plays) = (read_picture(&path), if source.contains("loop-3") { "3" } else { "0" });
        desk.link("in", &path);
        desk.run("carve in -o out.png --size 80%x");
        desk.run("downscale out.png -o out.gif --size 50%");
        assert_eq!(read_picture(&desk.path("out.png")).delays(), original.delays(), "{source}");
        assert_eq!(
            desk.shell_text("exiftool -s3 -n -AnimationFrames -AnimationPlays out.png"),
            format!("{}\n{plays}", original.frames().len()),
            "{source}"
        );
        let centiseconds = desk.shell_text("identify -format '%T ' out.gif");
        assert_eq!(centiseconds.split(' ').count(), original.delays().len(), "{source}");
        let mut drift = 0.0;
        for (shown, wanted) in centiseconds.split(' ').zip(original.delays()) {
            drift += 10.0 * shown.parse::<f64>().unwrap() - wanted;
            assert!(drift.abs() <= 5.0, "{source}: {centiseconds}");
        }
        assert_eq!(
            desk.shell_text("exiftool -s3 -n -AnimationIterations out.gif"),
            if plays == "3" { "2" } else { "0" },
            "{source}"
        );
        assert!(desk.run("downscale in -o out.jpg --size 50%").contains("only the first of"));
    }
    desk.link("pages.tif", &corpus("formats/tiff/G31D_MULTI.TIF"));
    assert!(desk.run("downscale pages.tif -o out.png --size 10%").contains("only the first page"));
}

#[test]
fn all_frames_are_carved_by_the_same_seams() {
    let desk = Desk::new();
    desk.shell("convert -size 60x20 gradient:blue-green -rotate 90 -resize 60x20! -colors 50 base.png; \
        convert -delay 5 \\( base.png -fill red -draw 'rectangle 5,0 14,3' \\) \\( base.png -fill red -draw 'rectangle 40,0 49,3' \\) in.gif");
    desk.run("carve in.gif -o out.png --size 35x");
    let result = read_picture(&desk.path("out.png"));
    let red = |frame: &Image| frame.as_bytes().chunks(3).filter(|pixel| pixel[0] > 200).count();
    assert_eq!(result.frames().iter().map(red).collect::<Vec<_>>(), [40, 40]);
    assert_eq!(result.frames()[0].as_bytes()[35 * 3 * 5..], result.frames()[1].as_bytes()[35 * 3 * 5..]);
}

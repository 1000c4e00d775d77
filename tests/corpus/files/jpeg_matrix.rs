//! JPEG files from libjpeg-turbo over a matrix of its options, against its own decoder.

use seamlight::files::{Picture, ReadOptions};
use seamlight::{Context, ErrorKind, Format, Image};

use super::mean_difference;
use crate::common::*;
use crate::desk::Desk;

const SAMPLINGS: &[&str] = &[
    "1x1",
    "2x1",
    "1x2",
    "2x2",
    "4x1",
    "1x4",
    "4x2",
    "2x4",
    "3x1",
    "3x2",
    "1x1,2x2,2x2",
    "2x2,2x1,1x2",
    "2x1,2x1,2x1",
    "2x2,1x1,2x2",
    "4x1,2x1,1x1",
    "1x2,2x1,1x1",
];

/// Scans with one component each, with two together, and progressive ones that refine in small steps.
const SCRIPTS: [&str; 3] = [
    "0; 1; 2;",
    "2; 0 1;",
    "0: 0 0 0 2; 1 2: 0 0 0 0; 0: 1 9 0 3; 0: 0 0 2 1; 2: 1 63 0 0; 0: 10 63 0 3; 1: 1 63 0 1; \
     0: 1 63 3 2; 0: 1 63 2 1; 1: 1 63 1 0; 0: 1 63 1 0; 0: 0 0 1 0;",
];

const CODINGS: &[&str] = &[
    "",
    "-optimize -restart 3B -quality 100",
    "-progressive",
    "-progressive -restart 1 -quality 5",
    "-scans 0.txt",
    "-scans 1.txt -restart 2B",
    "-scans 2.txt",
    "-arithmetic -quality 100",
    "-arithmetic -progressive -restart 2B",
    "-arithmetic -scans 2.txt",
    "-rgb",
    "-grayscale",
    "-grayscale -progressive -restart 5B",
];

/// Gradients, edges and some noise.
pub fn scene(width: usize, height: usize) -> Image {
    let mut rng = fastrand::Rng::with_seed(1);
    draw(width, height, Format::RGB8, |x, y, channel| {
        let tile = f64::from((x / (5 + channel) + y / 7) % 2 == 0);
        0.5 * tile + 0.4 * [x, y, x + y][channel] as f64 / (width + height) as f64 + 0.1 * rng.f64()
    })
}

pub fn write_ppm(desk: &Desk, name: &str, image: &Image) {
    let header = format!("P6\n{} {}\n255\n", image.width(), image.height());
    std::fs::write(desk.path(name), [header.as_bytes(), image.as_bytes()].concat()).unwrap();
}

fn decoded(bytes: &[u8]) -> seamlight::Result<Picture> {
    Picture::decode(&mut Context::new(), bytes, &ReadOptions::new())
}

#[test]
fn every_sampling_and_scan_layout_matches_libjpeg_turbo() {
    let (desk, mut misses) = (Desk::new(), Vec::new());
    (0..)
        .zip(SCRIPTS)
        .for_each(|(number, script)| std::fs::write(desk.path(format!("{number}.txt")), script).unwrap());
    for (width, height) in [(67, 101), (32, 32), (3, 1)] {
        write_ppm(&desk, "in.ppm", &scene(width, height));
        let options: Vec<_> = SAMPLINGS
            .iter()
            .flat_map(|sampling| CODINGS.iter().map(move |coding| format!("{coding} -sample {sampling}")))
            .collect();
        let commands = (0..)
            .zip(&options)
            .map(|(at, options)| format!("cjpeg {options} in.ppm >{at}.jpg && djpeg {at}.jpg >{at}.pnm"));
        desk.shell(&commands.collect::<Vec<_>>().join(" && "));
        for (at, options) in options.iter().enumerate() {
            let picture = decoded(&desk.bytes(format!("{at}.jpg")))
                .unwrap_or_else(|error| panic!("{options}: {error}"));
            let (ours, theirs) = (samples(&picture.frames()[0]), desk.bytes(format!("{at}.pnm")));
            let theirs: Vec<_> = theirs[theirs.len() - ours.len()..].iter().copied().map(f64::from).collect();
            let (largest, mean) = (largest_difference(&ours, &theirs), mean_difference(&ours, &theirs));
            // The transforms may round a sample differently, and the conversion to RGB enlarges that.
            if largest > 4.0 || (mean > 0.5 && width > 3) || !picture.warnings().is_empty() {
                misses.push(format!(
                    "{width}x{height} {options}: {largest} {mean:.2} {:?}",
                    picture.warnings()
                ));
            }
        }
    }
    assert!(misses.is_empty(), "{misses:#?}");
}

#[test]
fn no_cut_jpeg_passes_in_silence() {
    let desk = Desk::new();
    write_ppm(&desk, "in.ppm", &scene(24, 20));
    for options in ["", "-progressive", "-restart 1", "-progressive -restart 2B"] {
        let bytes = desk.shell(&format!("cjpeg {options} in.ppm"));
        for len in 4..bytes.len() - 3 {
            assert_eq!(decoded(&bytes[..len]).unwrap_err().kind(), ErrorKind::BadData, "{options} {len}");
            let ended = decoded(&[&bytes[..len], &[0xff, 0xd9]].concat());
            assert!(ended.ok().is_none_or(|picture| !picture.warnings().is_empty()), "{options} {len}");
        }
    }
}

#[test]
fn wherever_djpeg_warns_of_damage_we_warn_or_refuse() {
    let (desk, mut rng, mut misses, mut warned) = (Desk::new(), fastrand::Rng::with_seed(1), Vec::new(), 0);
    write_ppm(&desk, "in.ppm", &scene(67, 45));
    for options in
        ["", "-optimize -sample 1x1", "-restart 2B", "-progressive", "-progressive -restart 1", "-arithmetic"]
    {
        let sound = desk.shell(&format!("cjpeg {options} in.ppm"));
        for at in 0..400 {
            let (mut bytes, place) = (sound.clone(), rng.usize(2..sound.len() - 2));
            match at % 4 {
                0 | 1 => bytes[place] ^= 1 << rng.u8(..8),
                2 => _ = bytes.remove(place),
                _ => bytes.insert(place, rng.u8(..)),
            }
            std::fs::write(desk.path(format!("{at}.jpg")), bytes).unwrap();
        }
        // Its exit code is 2 after a warning. The limit spares it the sizes that damage makes up.
        let told = desk.shell_text("for at in $(seq 0 399); do djpeg -maxmemory 20m $at.jpg >/dev/null 2>told; [ $? != 2 ] || echo $at $(head -1 told); done");
        for (at, warning) in told.lines().filter_map(|line| line.split_once(' ')) {
            let is_told = |picture: Picture| {
                !if warning.contains("Corrupt") { picture.losses() } else { picture.warnings() }.is_empty()
            };
            if !decoded(&desk.bytes(format!("{at}.jpg"))).ok().is_none_or(is_told) {
                misses.push(format!("{options}, {at}: {warning}"));
            }
            warned += 1;
        }
    }
    assert!(misses.is_empty() && warned > 600, "of {warned}: {misses:#?}");
}

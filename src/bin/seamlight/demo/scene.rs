//! The sample picture: a bay with a lighthouse, a boat and a balloon.

use libm::sinf;
use seamlight::resample::{DownscaleOptions, downscale};
use seamlight::{Context, Format, Image};

pub const WIDTH: usize = 960;
pub const HEIGHT: usize = 540;
const HORIZON: f32 = 340.0;

type Color = [f32; 3];

const WHITE: Color = [248.0, 245.0, 236.0];
const RED: Color = [214.0, 52.0, 48.0];
const GOLD: Color = [252.0, 198.0, 58.0];
const DARK: Color = [48.0, 44.0, 58.0];

fn mix(first: Color, second: Color, share: f32) -> Color {
    [0, 1, 2].map(|at| first[at] + (second[at] - first[at]) * share.clamp(0.0, 1.0))
}

fn distance(x: f32, y: f32) -> f32 {
    (x * x + y * y).sqrt()
}

fn sun(x: f32, y: f32) -> Option<Color> {
    (distance(x, y) < 40.0).then_some([255.0, 244.0, 196.0])
}

fn balloon(x: f32, y: f32) -> Option<Color> {
    let half_width = if y < 38.0 { (62.0 * 62.0 - y * y).max(0.0).sqrt() } else { 49.0 - (y - 38.0) * 0.85 };
    if y < 82.0 && x.abs() < half_width {
        let stripe = (libm::asinf(x / half_width) * 2.2 + 8.5) as usize;
        return Some(mix([RED, GOLD][stripe % 2], DARK, (x + y) / 420.0));
    }
    let is_rope = (82.0..98.0).contains(&y) && (x.abs() - 9.0).abs() < 0.8;
    (is_rope || ((98.0..114.0).contains(&y) && x.abs() < 11.0)).then_some([104.0, 68.0, 44.0])
}

fn lighthouse(x: f32, y: f32) -> Option<Color> {
    match y {
        0.0..22.0 if x.abs() < y => Some(RED),
        22.0..48.0 if x.abs() < 16.0 => Some(if x.abs() % 11.0 > 3.0 { GOLD } else { DARK }),
        48.0..55.0 if x.abs() < 27.0 => Some(DARK),
        55.0..250.0 if x.abs() < 14.0 + y * 0.075 => {
            Some(mix([WHITE, RED][((y - 55.0) / 39.0) as usize % 2], DARK, x / 110.0))
        }
        _ => None,
    }
}

fn boat(x: f32, y: f32) -> Option<Color> {
    match y {
        -104.0..0.0 if x.abs() < 1.5 => Some(DARK),
        -100.0..-8.0 if (4.0..4.0 + (y + 100.0) * 0.55).contains(&x) => Some(WHITE),
        -84.0..-8.0 if (-4.0 - (y + 84.0) * 0.5..-4.0).contains(&x) => Some(GOLD),
        0.0..18.0 if x.abs() < 58.0 - y * 0.9 => Some(if y < 5.0 { RED } else { DARK }),
        _ => None,
    }
}

fn backdrop(x: f32, y: f32) -> Color {
    if y > 392.0 + ((x - 830.0) / 22.0).powi(2) + 3.0 * sinf(x * 0.11) {
        return mix(
            [98.0, 138.0, 78.0],
            [62.0, 66.0, 58.0],
            (y - 392.0) / 130.0 + 0.06 * sinf(x * 0.21 + 3.0 * sinf(y * 0.13)),
        );
    }
    if y > HORIZON {
        let depth = (y - HORIZON) / (HEIGHT as f32 - HORIZON);
        let ripple = sinf(60.0 * depth.sqrt() + 1.5 * sinf(x * 0.03 + y * 0.2));
        return mix([104.0, 168.0, 196.0], [20.0, 72.0, 124.0], depth + 0.06 * ripple);
    }
    if y > HORIZON - 22.0 - 16.0 * sinf(x * 0.009 + 0.6) - 6.0 * sinf(x * 0.031) {
        return [122.0, 142.0, 172.0];
    }
    let sky = mix([78.0, 140.0, 214.0], [250.0, 218.0, 184.0], y / HORIZON);
    mix(sky, [255.0, 240.0, 200.0], 1.0 - distance(x - 590.0, y - 220.0) / 130.0)
}

fn subject(x: f32, y: f32) -> Option<Color> {
    balloon(x - 150.0, y - 120.0)
        .or(lighthouse(x - 830.0, y - 150.0))
        .or(boat(x - 380.0, y - 440.0))
        .or(sun(x - 590.0, y - 220.0))
}

/// The picture, and a mask that is white on its subjects.
pub fn draw() -> seamlight::Result<(Image, Image)> {
    // Drawing larger and reducing smooths the edges.
    const FINE: usize = 3;
    let points = |fine: usize| {
        (0..WIDTH * HEIGHT * fine * fine).map(move |at| {
            ((at % (WIDTH * fine)) as f32 / fine as f32, (at / (WIDTH * fine)) as f32 / fine as f32)
        })
    };
    let colors = points(FINE)
        .flat_map(|(x, y)| subject(x, y).unwrap_or_else(|| backdrop(x, y)).map(|level| level as u8));
    let large = Image::from_bytes(colors.collect(), WIDTH * FINE, HEIGHT * FINE, Format::RGB8)?;
    let mut picture = Image::new(WIDTH, HEIGHT, Format::RGB8)?;
    downscale(&mut Context::new(), large.view(), picture.view_mut(), &DownscaleOptions::default())?;
    let is_near_subject = |(x, y): (f32, f32)| {
        (-5..=5)
            .any(|right| [-3.0, 3.0].iter().any(|down| subject(x + 5.0 * right as f32, y + down).is_some()))
    };
    let marks = points(1).map(|point| 255 * u8::from(is_near_subject(point)));
    Ok((picture, Image::from_bytes(marks.collect(), WIDTH, HEIGHT, Format::GRAY8)?))
}

//! Test patterns that show what a downscaler does to light. All are 8-bit RGB.

use std::f32::consts::{PI, TAU};

use seamlight::{Format, Image, Result};

/// The side of the star's repeating block. A reduction by this factor leaves only the block's mean.
pub const BLOCK: usize = 4;

fn draw(width: usize, height: usize, color: impl Fn(usize, usize) -> [u8; 3]) -> Result<Image> {
    let bytes = (0..width * height).flat_map(|at| color(at % width, at / width));
    Image::from_bytes(bytes.collect(), width, height, Format::RGB8)
}

/// Whether a point lies in an upright five-pointed star of radius 1.
fn is_in_star(x: f32, y: f32) -> bool {
    // The star is where at least four of the five lines between its tips have the point on their inner side.
    let is_inside = |line: &u8| {
        let angle = TAU * f32::from(*line) / 5.0;
        x * libm::sinf(angle) + y * libm::cosf(angle) > -libm::cosf(TAU / 5.0)
    };
    (0..5).filter(is_inside).count() >= 4
}

/// Coloured squares whose stored values average to the same grey everywhere. Inside a star the red channel
/// swings between black and white, which gives off more light than that grey does.
pub fn hidden_star(width: usize, height: usize) -> Result<Image> {
    const CALM_SWING: f32 = 6.0;
    let radius = 0.49 * height as f32;
    draw(width, height, |x, y| {
        let is_covered = |at: &usize| {
            let (x, y) = (x / BLOCK * BLOCK + at % BLOCK, y / BLOCK * BLOCK + at / BLOCK);
            is_in_star(
                (x as f32 + 0.5 - width as f32 / 2.0) / radius,
                (y as f32 - 0.545 * height as f32) / radius,
            )
        };
        let cover = (0..BLOCK * BLOCK).filter(is_covered).count() as f32 / (BLOCK * BLOCK) as f32;
        // The gain in light goes with the square of the swing.
        let red_swing = (127.0 * cover.sqrt()).max(CALM_SWING);
        let (column, row) = (2 * x / BLOCK % 2, 2 * y / BLOCK % 2);
        [(red_swing, column ^ row), (CALM_SWING, column), (CALM_SWING, row)]
            .map(|(swing, side)| if side == 0 { 128 + swing as u8 } else { 128 - swing as u8 })
    })
}

/// Rings that grow finer towards the rim, and give off half the light of white everywhere.
pub fn zone_plate(side: usize) -> Result<Image> {
    draw(side, side, |x, y| {
        let [x, y] = [x, y].map(|at| at as f32 + 0.5 - side as f32 / 2.0);
        let light = (0.5 + 2.0 * libm::cosf(0.5 * PI * (x * x + y * y) / side as f32)).clamp(0.0, 1.0);
        let stored =
            if light <= 0.003_130_8 { 12.92 * light } else { 1.055 * libm::powf(light, 1.0 / 2.4) - 0.055 };
        [(255.0 * stored + 0.5) as u8; 3]
    })
}

/// A picture as a newspaper prints it: each pixel becomes a cell with a black dot, which covers from a fifth to
/// three quarters of it. So the print holds black and white, and no cell's mean does.
pub fn halftone(picture: &Image, cell: usize) -> Result<Image> {
    let from_centre =
        |at: usize| [at % cell, at / cell].map(|at| (2 * at + 1).abs_diff(cell).pow(2)).iter().sum::<usize>();
    let mut by_distance: Vec<usize> = (0..cell * cell).collect();
    by_distance.sort_by_key(|&at| from_centre(at));
    let mut rank = vec![0.0; cell * cell];
    by_distance.iter().enumerate().for_each(|(place, &at)| rank[at] = place as f32 / (cell * cell) as f32);
    let (pixels, _) = picture.as_bytes().as_chunks::<3>();
    draw(picture.width() * cell, picture.height() * cell, |x, y| {
        let [red, green, blue] = pixels[y / cell * picture.width() + x / cell].map(f32::from);
        let light = ((0.299 * red + 0.587 * green + 0.114 * blue) / 255.0).powi(2);
        [if rank[y % cell * cell + x % cell] < 0.75 - 0.55 * light { 0 } else { u8::MAX }; 3]
    })
}

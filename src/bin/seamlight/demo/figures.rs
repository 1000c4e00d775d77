//! The pictures of the README and the manual. Every panel is the library's own result.

use seamlight::resample::{Filter, ResizeOptions, resize};
use seamlight::{Context, Format, Image, ImageView, Result};

use super::patterns::{self, BLOCK};
use super::sheet::{lay_out, panel};
use crate::size::Dimensions;

fn resized(
    src: ImageView,
    (width, height): Dimensions,
    set: impl FnOnce(&mut ResizeOptions),
) -> Result<Image> {
    let (mut result, mut options) = (Image::new(width, height, Format::RGB8)?, ResizeOptions::default());
    // The area filter is C3C.
    options.filter = Filter::Area;
    set(&mut options);
    resize(&mut Context::new(), src, result.view_mut(), &options)?;
    Ok(result)
}

/// Reduces by `factor`, and shows each pixel of the result that many times as large.
fn reduced_and_magnified(
    src: ImageView,
    factor: usize,
    set: impl FnOnce(&mut ResizeOptions),
) -> Result<Image> {
    let small = resized(src, (src.width() / factor, src.height() / factor), set)?;
    resized(small.view(), (src.width(), src.height()), |options| options.filter = Filter::Nearest)
}

/// Carving beside squeezing, and C3C beside the averaging of stored values.
pub fn before_after(sample: &Image, carved: &Image) -> Result<Image> {
    let (wide, narrow) = ((356, 200), (224, 200));
    let star = patterns::hidden_star(wide.0, wide.1)?;
    let middle = star.view().crop((wide.0 - narrow.0) / 2 / BLOCK * BLOCK, 0, narrow.0, narrow.1)?;
    let reduced_star =
        |stored_values| reduced_and_magnified(middle, BLOCK, |options| options.stored_values = stored_values);
    lay_out(&[
        &[
            panel(resized(sample.view(), wide, |_| {})?, "Source", "to be made narrower"),
            panel(resized(sample.view(), narrow, |_| {})?, "Squeezed", "everything is thinner"),
            panel(resized(carved.view(), narrow, |_| {})?, "Carved by Seamlight", "things keep their shape"),
        ],
        &[
            panel(star.clone(), "Source", "to be reduced 4 times, and shown magnified"),
            panel(reduced_star(true)?, "Stored values averaged", "the star is lost"),
            panel(reduced_star(false)?, "C3C by Seamlight", "light is averaged: it stays"),
        ],
    ])
}

pub fn gamma() -> Result<Image> {
    const SIDE: usize = 216;
    let (star, rings) = (patterns::hidden_star(SIDE, SIDE)?, patterns::zone_plate(6 * SIDE)?);
    let reduced_star = |stored_values| {
        reduced_and_magnified(star.view(), BLOCK, |options| options.stored_values = stored_values)
    };
    let reduced_rings =
        |stored_values| resized(rings.view(), (SIDE, SIDE), |options| options.stored_values = stored_values);
    let centre = rings.view().crop(5 * SIDE / 2, 5 * SIDE / 2, SIDE, SIDE)?;
    lay_out(&[
        &[
            panel(star.clone(), "Source", "a star of coloured squares"),
            panel(reduced_star(true)?, "Stored values averaged", "the star is lost"),
            panel(reduced_star(false)?, "C3C", "the star stays"),
        ],
        &[
            panel(resized(centre, (SIDE, SIDE), |_| {})?, "Source", "the centre of a zone plate"),
            panel(reduced_rings(true)?, "Stored values averaged", "darker towards the rim"),
            panel(reduced_rings(false)?, "C3C", "as bright as the source"),
        ],
    ])
}

pub fn sharpness(sample: &Image) -> Result<Image> {
    let lighthouse = sample.view().crop(734, 132, 192, 240)?;
    let settings = [(-2.0, "Sharpness -2"), (0.0, "Sharpness 0"), (2.0, "Sharpness 2"), (4.0, "Sharpness 4")];
    let panels = settings.into_iter().map(|(sharpness, title)| {
        Ok(panel(reduced_and_magnified(lighthouse, 3, |options| options.sharpness = sharpness)?, title, ""))
    });
    lay_out(&[&panels.collect::<Result<Vec<_>>>()?])
}

pub fn leveling(sample: &Image) -> Result<Image> {
    const CELL: usize = 12;
    let size = (320, 180);
    let print = patterns::halftone(&resized(sample.view(), size, |_| {})?, CELL)?;
    let reduced =
        |level_contrast| resized(print.view(), size, |options| options.level_contrast = level_contrast);
    let detail = print.view().crop(270 * CELL, 62 * CELL, 13 * CELL, size.1)?;
    lay_out(&[&[
        panel(resized(detail, (13 * CELL, size.1), |_| {})?, "Source", "detail of a print"),
        panel(reduced(false)?, "Leveling off", "black and white have mixed to grey"),
        panel(reduced(true)?, "Leveling on", "the darkest pixel is black again"),
    ]])
}

//! Depixelizing, after Kopf and Lischinski (2011).

mod graph;
mod outline;
mod raster;
mod svg;

use super::sprite::{RowSink, Sprite};
use crate::error::{Error, ErrorKind, Result};
use crate::pixels::ImageView;
use crate::run::{Run, sort_by};
use graph::Graph;
use outline::Outline;

const MOST_PIXELS: usize = 1 << 16;
const MOST_COLORS: usize = 1024;

pub(super) fn check_size(src: ImageView) -> Result<()> {
    let (width, height) = (src.width(), src.height());
    if width.saturating_mul(height) <= MOST_PIXELS {
        return Ok(());
    }
    let message = format!(
        "depixelizing is for sprites of up to {MOST_PIXELS} pixels, and this is {width}x{height}; use resize"
    );
    Err(Error::new(ErrorKind::TooLarge, message))
}

/// Art has few colours, and lays them in patches.
fn check_is_art(run: Run, sprite: &Sprite) -> Result<()> {
    let pixels = sprite.size().0 * sprite.size().1;
    let mut colors = run.buffer::<[u32; 4]>(pixels)?;
    colors
        .iter_mut()
        .zip(sprite.colors.rows().flatten())
        .for_each(|(to, color)| *to = color.map(f32::to_bits));
    let repeats = colors.windows(2).filter(|pair| pair[0] == pair[1]).count();
    sort_by(&mut colors, Ord::cmp);
    let count = colors.chunk_by(|first, second| first == second).count();
    if count <= 64 || (count <= MOST_COLORS && (pixels <= 1024 || 4 * repeats >= pixels)) {
        return Ok(());
    }
    let message = format!(
        "with {count} colours this looks like a photo, and depixelizing is for pixel art; use resize"
    );
    Err(Error::new(ErrorKind::Unsupported, message))
}

pub(super) fn render(run: Run, sprite: &Sprite, size: (usize, usize), write: RowSink) -> Result<()> {
    check_is_art(run, sprite)?;
    let graph = Graph::new(run, sprite)?;
    let outline = Outline::new(run.part(0.0, 0.2), &graph, |first, second| !graph.are_alike(first, second))?;
    raster::render(run.part(0.2, 1.0), &graph, &outline, size, write)
}

/// SVG cannot blend colours within a region, so there every change of colour is a curve.
pub(super) fn svg(run: Run, sprite: &Sprite, size: (usize, usize)) -> Result<String> {
    check_is_art(run, sprite)?;
    let graph = Graph::new(run, sprite)?;
    let outline = Outline::new(run, &graph, |first, second| graph.color(first) != graph.color(second))?;
    svg::document(run, &graph, &outline, size)
}

//! How much each part of an image matters, from edges, saliency and skin tones, and from the mask.

mod grid;
mod saliency;
mod scene;

pub(crate) use grid::{Grid, part_of};
pub(crate) use scene::Scene;

use crate::context::Context;
use crate::error::Result;
use crate::pixels::{ImageView, ImageViewMut, RowWriter, Size, Transfer};
use crate::run::Run;
use saliency::{Thumbnail, color_contrast, enclosure};

/// The longer side of the map. Subjects are found better in a thumbnail than among a photo's details.
const SIDE: usize = 160;
/// Of a long animation, this many frames are looked at.
const MOST_FRAMES: usize = 8;

/// The value of a protected cell. All others lie from 0 to 1.
pub(crate) const PROTECTED: f32 = 4.0;

/// Draws the importance of `src`'s pixels into a grey `dst` of any size, from black to white. What the
/// context's mask protects is white, and what it marks for removal black.
pub fn importance_map(context: &mut Context, src: ImageView<'_>, dst: ImageViewMut<'_>) -> Result<()> {
    context.run_with(|run, settings| {
        let scene = Scene::new(settings, &[src])?;
        let size = (dst.width(), dst.height());
        dst.as_view().check_is_grey_map("dst", size.0, size.1)?;
        let mut map = importance(run.part(0.0, 0.8), &scene)?;
        map.update(|_, _, value| value.min(1.0));
        let mut writer = RowWriter::new(run, dst.with_transfer(Transfer::Linear))?;
        map.stretch(run, size, |y, row| {
            if let Some(mask) = scene.mask {
                let marks = &mask.values()[part_of(src.height(), y, size.1).start * src.width()..];
                for (x, value) in row.iter_mut().enumerate() {
                    let mark = marks[part_of(src.width(), x, size.0).start];
                    *value = if mark == 0 { *value } else { f32::from(mark > 0) };
                }
            }
            writer.write(y, row);
            Ok(())
        })
    })
}

/// The size of the map of an image.
pub(crate) fn map_size((width, height): Size) -> Size {
    let reduced = |side: usize| (side * SIDE).div_ceil(width.max(height).max(SIDE));
    (reduced(width), reduced(height))
}

pub(crate) fn importance(run: Run, scene: &Scene) -> Result<Grid> {
    let (frames, (width, height)) = (&scene.frames, scene.size());
    let size = map_size((width, height));
    let mut map = Grid::from_fn(run, size, |_, _| 0.0)?;
    for &frame in frames.iter().step_by(frames.len().div_ceil(MOST_FRAMES)) {
        let own = of_thumbnail(run, &Thumbnail::new(run.part(0.0, 0.0), frame, size)?)?;
        map.update(|x, y, value| value.max(own.at(x, y)));
    }
    if let Some(mask) = scene.mask {
        map.update(|x, y, value| {
            let marks = part_of(height, y, size.1)
                .flat_map(|y| &mask.values()[y * width..][part_of(width, x, size.0)]);
            match marks.max() {
                Some(1..) => PROTECTED,
                Some(..=-1) => 0.0,
                _ => value,
            }
        });
    }
    run.report(1.0)?;
    Ok(map)
}

fn of_thumbnail(run: Run, thumbnail: &Thumbnail) -> Result<Grid> {
    let size = thumbnail.size();
    let edges = Grid::from_fn(run, size, |x, y| thumbnail.gradient(x, y))?;
    let detail = edges.blurred(run, 2)?.blurred(run, 2)?.normalised(0.1);
    let enclosed = enclosure(run, thumbnail)?.blurred(run, 1)?.normalised(0.15);
    let distinct = color_contrast(run, thumbnail)?.blurred(run, 1)?.normalised(0.1);
    let skin = Grid::from_fn(run, size, |x, y| skin_likeness(thumbnail.at(x, y)))?.blurred(run, 1)?;
    // Sand and wood have the colour of skin too, but cover far more of a picture than faces do.
    let skin_share = skin.values().sum::<f32>() / (size.0 * size.1) as f32;
    let skin_weight = (1.2 - 5.0 * skin_share).clamp(0.0, 1.0);
    let map = Grid::from_fn(run, size, |x, y| {
        let (enclosed, distinct) = (enclosed.at(x, y), distinct.at(x, y));
        let subject = 0.3 * enclosed * enclosed + 0.3 * distinct + 0.4 * enclosed * distinct;
        let skin = skin_weight * skin.at(x, y) * (0.3 + 0.7 * enclosed);
        let off_centre = |at: usize, side: usize| (2.0 * (at as f32 + 0.5) / side as f32 - 1.0).powi(2);
        let centrality = 1.0 - 0.2 * (off_centre(x, size.0) + off_centre(y, size.1));
        (subject + 0.3 * detail.at(x, y) + 0.5 * skin)
            * centrality
            * thumbnail.at(x, y)[3].max(detail.at(x, y))
    })?;
    // A subject's outline matters as much as its middle.
    Ok(map.dilated(run, 2)?.blurred(run, 1)?.normalised(0.4))
}

/// Skin of every shade lies in one small patch of the chroma plane.
fn skin_likeness([luma, blue, red, _]: [f32; 4]) -> f32 {
    let (along, across) = (0.8 * red - 0.6 * blue, 0.6 * red + 0.8 * blue);
    let distance = ((along - 0.13) / 0.08).powi(2) + (across / 0.035).powi(2);
    (1.0 - distance).max(0.0) * ((luma - 0.12) * 6.0).clamp(0.0, 1.0)
}

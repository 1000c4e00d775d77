//! From the network's cells to faces: the sizes that a picture is searched at, and one box for each face.

use super::FaceOptions;
use super::yunet::{Cell, YuNet};
use crate::context::Subject;
use crate::error::Result;
use crate::importance::network::LARGEST_STRIDE;
use crate::importance::picture::Picture;
use crate::pixels::{ImageView, Sample};
use crate::run::{Run, sort_by};

/// Up to this many pixels a picture is searched as it is.
const MOST_PIXELS: f64 = 1.2e6;
/// A larger one is reduced to this many, which is 1024x576.
const REDUCED_PIXELS: f64 = 589_824.0;
/// The network was trained on faces of up to about 300 pixels, so larger ones get a search of their own, in a
/// picture that is this many times smaller.
const REDUCTION: usize = 4;
/// The least height of a face that such a search adds, in its own pixels.
const LARGE_FACE: f64 = 50.0;
/// Boxes that share more than this part of their union show the same face.
const SAME_FACE: f64 = 0.3;
const MOST_CANDIDATES: usize = 4 * Subject::MOST;

pub(super) fn find(run: Run, network: &YuNet, src: ImageView, options: &FaceOptions) -> Result<Vec<Subject>> {
    let (mut size, mut faces) = (first_size(src, options.full_size), Vec::new());
    let picture = Picture::new(run.part(0.0, 0.2), src, size, Sample::U8)?;
    add_distinct(&mut faces, search(run.part(0.2, 0.9), network, &picture, src, options.min_score)?);
    while size.0.min(size.1) as f64 > REDUCTION as f64 * LARGE_FACE {
        size = (size.0 / REDUCTION, size.1 / REDUCTION);
        let small = picture.reduced(run.part(0.9, 0.9), size, Sample::U8)?;
        let mut found = search(run.part(0.9, 1.0), network, &small, src, options.min_score)?;
        found.retain(|face| face.height * size.1 as f64 >= LARGE_FACE * src.height() as f64);
        add_distinct(&mut faces, found);
    }
    sort_by(&mut faces, |first, second| second.score.total_cmp(&first.score));
    Ok(faces)
}

fn first_size(src: ImageView, full_size: bool) -> (usize, usize) {
    // A thin strip is padded, and costs as much as a wider one.
    let pixels = |scale: f64| {
        [src.width(), src.height()]
            .map(|side| (side as f64 * scale).max(LARGEST_STRIDE as f64))
            .iter()
            .product()
    };
    let (all, longer): (f64, f64) = (pixels(1.0), src.width().max(src.height()) as f64);
    if full_size || all <= MOST_PIXELS {
        return (src.width(), src.height());
    }
    let scale = (REDUCED_PIXELS / all).sqrt().min(REDUCED_PIXELS / LARGEST_STRIDE as f64 / longer);
    let reduced = |side: usize| ((side as f64 * scale).round() as usize).max(1);
    (reduced(src.width()), reduced(src.height()))
}

/// Every cell's box that scores enough, the surest first, in the pixels of `src`.
fn search(run: Run, network: &YuNet, picture: &Picture, src: ImageView, least: f32) -> Result<Vec<Subject>> {
    let scale = (src.width() as f64 / picture.size().0 as f64, src.height() as f64 / picture.size().1 as f64);
    let surest_first = |found: &mut Vec<Subject>| {
        sort_by(found, |first, second| second.score.total_cmp(&first.score));
        found.truncate(MOST_CANDIDATES);
    };
    let mut found = Vec::new();
    network.evaluate(run, picture, &mut |Cell { x, y, stride, logits, bounds }| {
        let [class, object] = logits.map(|logit| 1.0 / (1.0 + libm::expf(-logit)));
        let score = (class * object).sqrt();
        if score >= least && bounds.iter().all(|part| part.abs() < 16.0) {
            let span = |cell: usize, offset: f32, size: f32, scale: f64| {
                let (unit, size) = (stride as f64 * scale, f64::from(libm::expf(size)));
                ((cell as f64 + f64::from(offset) - size / 2.0) * unit, size * unit)
            };
            let (x, width) = span(x, bounds[0], bounds[2], scale.0);
            let (y, height) = span(y, bounds[1], bounds[3], scale.1);
            found.push(Subject { score, ..Subject::new(x, y, width, height).face(true) });
        }
        if found.len() == 2 * MOST_CANDIDATES {
            surest_first(&mut found);
        }
    })?;
    surest_first(&mut found);
    Ok(found)
}

fn add_distinct(faces: &mut Vec<Subject>, found: Vec<Subject>) {
    for face in found {
        if faces.len() < Subject::MOST && faces.iter().all(|other| overlap(&face, other) <= SAME_FACE) {
            faces.push(face);
        }
    }
}

/// The area of the intersection over that of the union.
fn overlap(first: &Subject, second: &Subject) -> f64 {
    let width = (first.x + first.width).min(second.x + second.width) - first.x.max(second.x);
    let height = (first.y + first.height).min(second.y + second.height) - first.y.max(second.y);
    let shared = width.max(0.0) * height.max(0.0);
    shared / (first.width * first.height + second.width * second.height - shared)
}

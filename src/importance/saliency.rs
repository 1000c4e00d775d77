//! Two classic cues for what stands out in a picture.

use super::grid::Grid;
use crate::error::Result;
use crate::pixels::Size;
use crate::pixels::{Alpha, Format, Image, ImageView, Plane, RowReader, Sample, Transfer};
use crate::resample::{Filter, ResizeOptions, resize_in};
use crate::run::Run;

/// Luma, blue and red chroma, and alpha, of stored values.
type Color = [f32; 4];

/// The eye is drawn by a difference of hue more than the chroma's numbers say.
const WEIGHTS: Color = [1.0, 1.8, 1.8, 1.0];

fn distance(first: Color, second: Color) -> f32 {
    (0..4).map(|at| (first[at] - second[at]) * WEIGHTS[at]).map(|part| part * part).sum::<f32>().sqrt()
}

pub(super) struct Thumbnail(Plane<Color>);

impl Thumbnail {
    pub fn new(run: Run, src: ImageView, (width, height): Size) -> Result<Self> {
        let given = src.format();
        let alpha = if given.has_alpha() { Alpha::Straight } else { Alpha::Ignored };
        let is_ink = given.layout.color_channels() == 4 && given.transfer == Transfer::Linear;
        let transfer = if is_ink { Transfer::Linear } else { Transfer::Srgb };
        let mut small =
            Image::temporary(run, width, height, Format { sample: Sample::U16, alpha, transfer, ..given })?;
        resize_in(
            run,
            src,
            small.view_mut(),
            &ResizeOptions { filter: Filter::Area, ..ResizeOptions::default() },
        )?;
        let mut reader = RowReader::new(run, small.view().with_transfer(Transfer::Linear))?;
        let (colors, mut values) = (given.layout.color_channels(), run.buffer(width * given.channels())?);
        let fill_row = |y: usize, row: &mut [Color]| {
            reader.read(y, &mut values);
            for (color, pixel) in row.iter_mut().zip(values.chunks_exact(given.channels())) {
                let alpha = if given.has_alpha() { pixel[colors] } else { 1.0 };
                let [red, green, blue] = [0, 1, 2].map(|at| match colors {
                    4 if is_ink => (alpha - pixel[at]) * (alpha - pixel[3]),
                    4 => pixel[at] * pixel[3],
                    _ => pixel[at % colors],
                });
                let luma = 0.299 * red + 0.587 * green + 0.114 * blue;
                *color = [luma, 0.564 * (blue - luma), 0.713 * (red - luma), alpha];
            }
        };
        Plane::from_rows(run, width, height, fill_row).map(Self)
    }

    pub fn size(&self) -> Size {
        (self.0.width(), self.0.height())
    }

    pub fn at(&self, x: usize, y: usize) -> Color {
        self.0.row(y)[x]
    }

    pub fn gradient(&self, x: usize, y: usize) -> f32 {
        let (right, down) = ((x + 1).min(self.size().0 - 1), (y + 1).min(self.size().1 - 1));
        distance(self.at(x.saturating_sub(1), y), self.at(right, y))
            + distance(self.at(x, y.saturating_sub(1)), self.at(x, down))
    }
}

/// The minimum barrier distance (Zhang and others, 2015): the least range of colour on any path to the border.
/// Backgrounds reach the border without a barrier, and subjects do not.
pub(super) fn enclosure(run: Run, thumbnail: &Thumbnail) -> Result<Grid> {
    let (width, height) = thumbnail.size();
    let is_inner = |x: usize, y: usize| x > 0 && y > 0 && x + 1 < width && y + 1 < height;
    // The lowest and the highest value on the best path so far, for each channel on its own.
    let mut paths = Plane::from_fn(run, width, height, |x, y| {
        if is_inner(x, y) { [[-9.0; 4], [9.0; 4]] } else { [thumbnail.at(x, y); 2] }
    })?;
    for is_forward in [true, false, true, false] {
        let inner = |side: usize| {
            (1..side.saturating_sub(1)).map(move |at| if is_forward { at } else { side - 1 - at })
        };
        let before = |at: usize| if is_forward { at - 1 } else { at + 1 };
        for y in inner(height) {
            for x in inner(width) {
                let (color, [mut low, mut high]) = (thumbnail.at(x, y), paths.row(y)[x]);
                for [other_low, other_high] in [paths.row(y)[before(x)], paths.row(before(y))[x]] {
                    for at in 0..4 {
                        let (new_low, new_high) =
                            (other_low[at].min(color[at]), other_high[at].max(color[at]));
                        let is_better = new_high - new_low < high[at] - low[at];
                        (low[at], high[at]) =
                            if is_better { (new_low, new_high) } else { (low[at], high[at]) };
                    }
                }
                paths.row_mut(y)[x] = [low, high];
            }
        }
    }
    Grid::from_fn(run, (width, height), |x, y| distance(paths.row(y)[x][0], paths.row(y)[x][1]))
}

/// The pixels of one cell of colour space.
#[derive(Clone, Copy, Default, bytemuck::Zeroable, bytemuck::Pod)]
#[repr(C)]
struct Bin {
    count: f32,
    color: Color,
    /// The sums of x, of y and of the squared distance from the origin, with the sides as 1.
    moments: [f32; 3],
    score: f32,
}

/// Histogram contrast (Cheng and others, 2011): how far each colour is from all others in the picture,
/// counted less if it is scattered all over.
pub(super) fn color_contrast(run: Run, thumbnail: &Thumbnail) -> Result<Grid> {
    const STEPS: [usize; 3] = [8, 16, 16];
    let (width, height) = thumbnail.size();
    let bin_of = |color: Color| {
        let step = |at: usize, value: f32| ((value * STEPS[at] as f32) as usize).min(STEPS[at] - 1);
        (step(0, color[0]) * STEPS[1] + step(1, color[1] + 0.5)) * STEPS[2] + step(2, color[2] + 0.5)
    };
    let mut bins = run.buffer::<Bin>(STEPS.iter().product())?;
    for (x, y) in (0..height).flat_map(|y| (0..width).map(move |x| (x, y))) {
        let (color, across, down) = (thumbnail.at(x, y), x as f32 / width as f32, y as f32 / height as f32);
        let bin = &mut bins[bin_of(color)];
        bin.count += 1.0;
        bin.color = std::array::from_fn(|at| bin.color[at] + (color[at] - bin.color[at]) / bin.count);
        bin.moments =
            std::array::from_fn(|at| bin.moments[at] + [across, down, across * across + down * down][at]);
    }
    let used: Vec<usize> = (0..bins.len()).filter(|&index| bins[index].count > 0.0).collect();
    for &index in &used {
        let (mut contrast, mut alike, mut moments) = (0.0, 0.0, [0.0; 3]);
        for other in used.iter().map(|&other| &bins[other]) {
            let apart = distance(bins[index].color, other.color);
            let likeness = (1.0 - apart / 0.2).max(0.0);
            contrast += other.count * apart;
            alike += other.count * likeness;
            moments = std::array::from_fn(|at| moments[at] + other.moments[at] * likeness);
        }
        let [across, down, square] = moments.map(|sum| sum / alike);
        let spread = (square - across * across - down * down).max(0.0);
        let [_, blue, red, _] = bins[index].color;
        let vividness = 1.0 + 2.0 * (blue * blue + red * red).sqrt();
        bins[index].score = contrast / (width * height) as f32 * vividness / (1.0 + 12.0 * spread);
    }
    Grid::from_fn(run, (width, height), |x, y| bins[bin_of(thumbnail.at(x, y))].score)
}

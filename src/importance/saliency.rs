//! What stands out in a thumbnail. No cue prefers a side, a direction or a hue: a flipped picture gives the
//! flipped map, and skin of every tone is treated like any other colour.

use super::grid::Grid;
use super::picture::Picture;
use super::symmetry::{self, Symmetry};
use super::{map_size, picture_size};
use crate::error::Result;
use crate::pixels::{ImageView, Plane, Sample, Size, luma_of, ordered};
use crate::run::Run;

/// Luma, blue and red chroma, and alpha, scaled so that equal differences look about equally large.
pub(super) type Color = [f32; 4];

/// The eye is drawn by a difference of hue more than the chroma's numbers say.
const CHROMA: f32 = 1.6;
/// What is left of the salience of a place that is out of focus.
const BLURRED: f32 = 0.3;

#[inline(always)]
fn distance(first: Color, second: Color) -> f32 {
    let [a, b, c, d] =
        [first[0] - second[0], first[1] - second[1], first[2] - second[2], first[3] - second[3]];
    ((a * a + b * b) + (c * c + d * d)).sqrt()
}

pub(crate) struct Thumbnail(pub(super) Plane<Color>);

impl Thumbnail {
    pub fn of_frame(run: Run, frame: ImageView) -> Result<Self> {
        let size = (frame.width(), frame.height());
        Self::new(run, &Picture::new(run, frame, picture_size(size), Sample::U16)?, map_size(size))
    }

    pub(super) fn new(run: Run, picture: &Picture, size @ (width, height): Size) -> Result<Self> {
        let small = picture.reduced(run, size, Sample::U16)?;
        let mut rows = small.rows(run)?;
        let fill_row = |y: usize, row: &mut [Color]| {
            for (color, &[red, green, blue, alpha]) in row.iter_mut().zip(rows.read(y)) {
                let luma = luma_of(red, green, blue);
                *color = [luma, CHROMA * 0.564 * (blue - luma), CHROMA * 0.713 * (red - luma), alpha];
            }
        };
        Plane::from_rows(run, width, height, fill_row).map(Self)
    }

    pub fn size(&self) -> Size {
        (self.0.width(), self.0.height())
    }

    #[inline(always)]
    pub(super) fn at(&self, x: usize, y: usize) -> Color {
        self.0.at(x, y)
    }

    /// How much the mean of 3x3 cells differs from that in one of the same size, in the channel where it does most.
    pub fn change_from(&self, run: Run, other: &Self) -> Result<Grid> {
        let mut most = Grid::from_fn(run, self.size(), |_, _| 0.0)?;
        for channel in 0..4 {
            let change =
                Grid::from_fn(run, self.size(), |x, y| self.at(x, y)[channel] - other.at(x, y)[channel])?;
            let change = change.blurred(run, 1)?;
            most.update(|x, y, most| most.max(change.at(x, y).abs()));
        }
        Ok(most)
    }

    pub fn symmetry(&self, run: Run, axis_runs_across: bool) -> Result<Option<Symmetry>> {
        symmetry::find(run, self, axis_runs_across)
    }

    /// The mean contrast around each place, between neighbours that lie a step to either side.
    fn contrast(&self, run: Run, (across, down): Size) -> Result<Grid> {
        let (width, height) = self.size();
        let fill_row = |y: usize, row: &mut [f32]| {
            let (above, below) = (self.0.row(y.saturating_sub(down)), self.0.row((y + down).min(height - 1)));
            for (x, to) in row.iter_mut().enumerate() {
                *to = distance(above[x.saturating_sub(across)], below[(x + across).min(width - 1)]);
            }
        };
        Grid(Plane::from_rows(run, width, height, fill_row)?).blurred(run, 2)
    }
}

/// The maps of one frame, each from 0 to 1.
pub(super) struct Cues {
    /// How much a place stands out.
    pub salience: Grid,
    /// How much structure it has, by which a change of proportions would be seen.
    pub detail: Grid,
    /// How far its colour is from all others.
    pub distinct: Grid,
    /// The contrast by which it is set off both from its row and from the border.
    pub figures: Grid,
}

impl Cues {
    pub fn maps_mut(&mut self) -> [&mut Grid; 4] {
        [&mut self.salience, &mut self.detail, &mut self.distinct, &mut self.figures]
    }
}

pub(super) fn cues(run: Run, thumbnail: &Thumbnail, focus: &Grid) -> Result<Cues> {
    let size = thumbnail.size();
    let (across, down) = (thumbnail.contrast(run, (1, 0))?, thumbnail.contrast(run, (0, 1))?);
    // Level and upright stripes look the same in any proportions, so detail takes contrast in both directions.
    let both =
        |x: usize, y: usize| 4.0 * across.at(x, y) * down.at(x, y) / (across.at(x, y) + down.at(x, y) + 1e-6);
    let detail = Grid::from_fn(run, size, both)?.blurred(run, 2)?.normalised(run, 0.15)?;
    let (enclosed, standing) = (enclosure(run, thumbnail)?, row_contrast(run, thumbnail)?);
    let figures =
        Grid::from_fn(run, size, |x, y| enclosed.at(x, y).min(standing.at(x, y)))?.blurred(run, 1)?;
    let enclosed = enclosed.blurred(run, 1)?.normalised(run, 0.25)?;
    let distinct = color_contrast(run, thumbnail)?.blurred(run, 1)?.normalised(run, 0.15)?;
    let standing = standing.blurred(run, 1)?.normalised(run, 0.2)?;
    let salience = Grid::from_fn(run, size, |x, y| {
        let [enclosed, distinct, standing, detail] =
            [&enclosed, &distinct, &standing, &detail].map(|cue| cue.at(x, y));
        // Each cue alone is often wrong, so most of the weight lies on their agreement.
        let agreed = enclosed * (0.2 * enclosed + 0.2 * distinct + 0.25 * standing + 0.15 * detail)
            + 0.15 * standing * detail;
        let sum = agreed + 0.15 * distinct + 0.08 * standing + 0.05 * detail;
        sum * thumbnail.at(x, y)[3].max(detail) * (BLURRED + (1.0 - BLURRED) * focus.at(x, y))
    })?;
    Ok(Cues { salience: salience.normalised(run, 0.5)?, detail, distinct, figures })
}

/// The distance from the row's median colour. Sky, water and ground lie in level bands, and people and things
/// stand across them.
fn row_contrast(run: Run, thumbnail: &Thumbnail) -> Result<Grid> {
    let (width, height) = thumbnail.size();
    let mut values = run.buffer::<i32>(width)?;
    let fill_row = |y: usize, row: &mut [f32]| {
        let colors = thumbnail.0.row(y);
        let median = std::array::from_fn(|channel| {
            values
                .iter_mut()
                .zip(colors)
                .for_each(|(value, color)| *value = ordered(color[channel].to_bits() as i32));
            f32::from_bits(ordered(*values.select_nth_unstable(width / 2).1) as u32)
        });
        row.iter_mut().zip(colors).for_each(|(to, &color)| *to = distance(color, median));
    };
    Plane::from_rows(run, width, height, fill_row).map(Grid)
}

/// The lowest and the highest value on a path, for each channel on its own.
type Barrier = [Color; 2];

/// For each channel, the lower of two barriers. It does not depend on their order.
#[inline(always)]
fn lower([low, high]: Barrier, [other_low, other_high]: Barrier) -> Barrier {
    let mut best = [low, high];
    for at in 0..4 {
        let (range, other) = (high[at] - low[at], other_high[at] - other_low[at]);
        let is_better = (other < range) | ((other == range) & (other_low[at] < low[at]));
        best[0][at] = if is_better { other_low[at] } else { low[at] };
        best[1][at] = if is_better { other_high[at] } else { high[at] };
    }
    best
}

#[inline(always)]
fn extended([mut low, mut high]: Barrier, color: Color) -> Barrier {
    for at in 0..4 {
        low[at] = if color[at] < low[at] { color[at] } else { low[at] };
        high[at] = if color[at] > high[at] { color[at] } else { high[at] };
    }
    [low, high]
}

/// The minimum barrier distance (Zhang and others, 2015): the least range of colour on any path to the border.
/// Backgrounds reach the border without a barrier, and subjects do not.
fn enclosure(run: Run, thumbnail: &Thumbnail) -> Result<Grid> {
    const ROUNDS: usize = 2;
    let (width, height) = thumbnail.size();
    let border = border_colors(thumbnail);
    let is_inner = |x: usize, y: usize| x > 0 && y > 0 && x + 1 < width && y + 1 < height;
    let mut paths = Plane::from_fn(run, width, height, |x, y| {
        if is_inner(x, y) { [[-9.0; 4], [9.0; 4]] } else { first_barrier(thumbnail.at(x, y), &border) }
    })?;
    let colors = [&thumbnail.0, &thumbnail.0.transposed(run)?];
    let mut forward = run.buffer::<Barrier>(width * height)?;
    let mut backward = run.buffer::<Barrier>(width.max(height))?;
    for colors in colors.into_iter().cycle().take(2 * ROUNDS) {
        // Paths grow downwards and upwards from the same state, so that neither direction comes first.
        let (width, height) = (colors.width(), colors.height());
        forward[..width].copy_from_slice(paths.row(0));
        for y in 1..height {
            let (above, own) = forward[(y - 1) * width..][..2 * width].split_at_mut(width);
            for (((to, &above), &old), &color) in
                own.iter_mut().zip(&*above).zip(paths.row(y)).zip(colors.row(y))
            {
                *to = lower(old, extended(above, color));
            }
        }
        backward[..width].copy_from_slice(paths.row(height - 1));
        for y in (0..height).rev() {
            let others = forward[y * width..].iter().zip(colors.row(y));
            for ((path, below), (&forward, &color)) in
                paths.row_mut(y).iter_mut().zip(&mut *backward).zip(others)
            {
                *below = lower(*path, extended(*below, color));
                *path = lower(*below, forward);
            }
        }
        paths = paths.transposed(run)?;
    }
    Grid::from_fn(run, (width, height), |x, y| distance(paths.row(y)[x][0], paths.row(y)[x][1]))
}

/// Colours at even steps along each side.
fn border_colors(thumbnail: &Thumbnail) -> Vec<Color> {
    const STEPS: usize = 8;
    let (right, bottom) = (thumbnail.size().0 - 1, thumbnail.size().1 - 1);
    let mut colors = Vec::new();
    for step in 0..STEPS {
        let (x, y) = (right * (2 * step + 1) / (4 * STEPS), bottom * (2 * step + 1) / (4 * STEPS));
        colors.extend([x, right - x].into_iter().flat_map(|x| [0, bottom].map(|y| thumbnail.at(x, y))));
        colors.extend([y, bottom - y].into_iter().flat_map(|y| [0, right].map(|x| thumbnail.at(x, y))));
    }
    colors
}

/// A subject often touches the border. Its colour is rare there, so a path from it starts with a barrier.
fn first_barrier(color: Color, border: &[Color]) -> Barrier {
    let mut distances: Vec<f32> = border.iter().map(|&other| distance(color, other)).collect();
    let rarity = *distances.select_nth_unstable_by(border.len() / 6, f32::total_cmp).1 * 0.4;
    let (mut low, mut high) = (color, color);
    (low[0], high[0]) = (color[0] - rarity, color[0] + rarity);
    [low, high]
}

/// The pixels of one cell of colour space.
#[derive(Clone, Copy, Default, bytemuck::Zeroable, bytemuck::Pod)]
#[repr(C)]
struct Bin {
    count: f64,
    sums: [f64; 4],
    /// The sums of x, of y and of the squared distance from the centre, with the sides as 1.
    moments: [f64; 3],
}

/// Histogram contrast (Cheng and others, 2011): how far each colour is from all others in the picture,
/// counted less if it is scattered all over.
fn color_contrast(run: Run, thumbnail: &Thumbnail) -> Result<Grid> {
    // An odd number of steps keeps grey away from the border between two.
    const STEPS: [usize; 3] = [8, 15, 15];
    let (width, height) = thumbnail.size();
    let bin_of = |color: Color| {
        let step = |at: usize, value: f32| ((value * STEPS[at] as f32) as u32 as usize).min(STEPS[at] - 1);
        let chroma = |at: usize| step(at, color[at] / CHROMA + 0.5);
        (step(0, color[0]) * STEPS[1] + chroma(1)) * STEPS[2] + chroma(2)
    };
    let mut bins = run.buffer::<Bin>(STEPS.iter().product())?;
    let from_centre = |at: usize, side: usize| (at as f64 + 0.5 - side as f64 / 2.0) / side as f64;
    for (y, row) in thumbnail.0.rows().enumerate() {
        let down = from_centre(y, height);
        for (x, &color) in row.iter().enumerate() {
            let (bin, across) = (&mut bins[bin_of(color)], from_centre(x, width));
            bin.count += 1.0;
            (0..4).for_each(|at| bin.sums[at] += f64::from(color[at]));
            let moments = [across, down, across * across + down * down];
            (0..3).for_each(|at| bin.moments[at] += moments[at]);
        }
    }
    let mean = |(index, bin): (usize, &Bin)| (index, bin.sums.map(|sum| (sum / bin.count) as f32));
    let used: Vec<(usize, Color)> =
        bins.iter().enumerate().filter(|(_, bin)| bin.count > 0.0).map(mean).collect();
    let mut scores = run.buffer::<f32>(bins.len())?;
    for &(index, color) in &used {
        let (mut contrast, mut alike, mut moments) = (0.0, 0.0, [0.0; 3]);
        for &(other, other_color) in &used {
            let (other, apart) = (&bins[other], f64::from(distance(color, other_color)));
            contrast += other.count * apart;
            if apart < 0.2 {
                alike += other.count * (0.2 - apart);
                (0..3).for_each(|at| moments[at] += other.moments[at] * (0.2 - apart));
            }
        }
        let [across, down, square] = moments.map(|sum| sum / alike);
        let spread = (square - across * across - down * down).max(0.0);
        scores[index] = (contrast / (width * height) as f64 / (1.0 + 12.0 * spread)) as f32;
    }
    Grid::from_fn(run, (width, height), |x, y| scores[bin_of(thumbnail.at(x, y))])
}

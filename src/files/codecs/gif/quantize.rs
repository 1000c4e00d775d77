//! Choosing a palette. A colour always maps to the same entry, with no dithering, so still areas stay still.

use crate::error::Result;
use crate::files::codecs::palette::ColorSet;
use crate::run::{Buffer, Run};

/// Colours are counted in cells of 6 bits a channel.
const CELLS: usize = 1 << 18;
/// So many pixels of a cell fix its mean, and their sums fit 32 bits.
const MOST_COUNTED: u32 = 1 << 23;
const REFINEMENTS: usize = 2;

/// The red, green and blue of a colour, whose bytes are those and alpha.
pub(super) fn channels(color: u32) -> [u8; 3] {
    let [red, green, blue, _] = color.to_le_bytes();
    [red, green, blue]
}

fn cell_of(color: u32) -> usize {
    channels(color).into_iter().fold(0, |cell, value| cell << 6 | usize::from(value >> 2))
}

/// The colours that a palette is to serve.
pub(super) struct Census {
    /// `None` once there are too many.
    exact: Option<ColorSet>,
    /// For each cell the sums of red, green and blue, and the count.
    cells: Buffer<[u32; 4]>,
}

/// A cell's mean colour and its count.
#[derive(Clone, Copy)]
struct Point {
    color: [f32; 3],
    weight: f32,
}

impl Census {
    pub fn new(run: Run) -> Result<Self> {
        Ok(Self { exact: Some(ColorSet::new()), cells: run.buffer(CELLS)? })
    }

    pub fn add(&mut self, color: u32) {
        self.exact.take_if(|exact| !exact.add(color));
        let cell = &mut self.cells[cell_of(color)];
        if cell[3] < MOST_COUNTED {
            let [red, green, blue] = channels(color).map(u32::from);
            *cell = [cell[0] + red, cell[1] + green, cell[2] + blue, cell[3] + 1];
        }
    }

    /// How many colours there are, if at most 256.
    pub fn exact_count(&self) -> Option<usize> {
        self.exact.as_ref().map(|exact| exact.colors.len())
    }

    fn point(&self, cell: usize) -> Option<Point> {
        let [red, green, blue, count] = self.cells[cell];
        (count > 0).then(|| Point {
            color: [red, green, blue].map(|sum| sum as f32 / count as f32),
            weight: count as f32,
        })
    }

    pub fn into_palette(mut self, run: Run, most: usize) -> Result<Palette> {
        if let Some(exact) = self.exact.take().filter(|exact| exact.colors.len() <= most) {
            return Ok(Palette { colors: exact.colors.clone(), lookup: Lookup::Exact(Box::new(exact)) });
        }
        let (mut points, mut len) = (run.buffer::<u32>(CELLS)?, 0);
        for cell in (0..CELLS).filter(|&cell| self.cells[cell][3] > 0) {
            (points[len], len) = (cell as u32, len + 1);
        }
        let mut centres = self.split(run, &mut points[..len], most)?;
        for _ in 0..REFINEMENTS {
            let mut sums = vec![[0f64; 4]; centres.len()];
            for some in points[..len].chunks(1024) {
                for point in some.iter().filter_map(|&cell| self.point(cell as usize)) {
                    add_to(&mut sums[nearest(&centres, point.color)], point);
                }
                run.report(0.0)?;
            }
            centres = sums.into_iter().filter(|sum| sum[3] > 0.0).map(mean).collect();
        }
        centres.iter_mut().for_each(|centre| *centre = centre.map(f32::round));
        let color =
            |centre: &[f32; 3]| u32::from_le_bytes([centre[0] as u8, centre[1] as u8, centre[2] as u8, 255]);
        let colors = centres.iter().map(color).collect();
        Ok(Palette {
            colors,
            lookup: Lookup::Nearest { census: self.cells, centres, found: run.buffer(CELLS)? },
        })
    }

    /// Halves the group of cells with the largest squared error, along its widest axis, until there are `most`.
    fn split(&self, run: Run, cells: &mut [u32], most: usize) -> Result<Vec<[f32; 3]>> {
        let mut groups = vec![self.group(cells)];
        while groups.len() < most {
            let worst =
                (0..groups.len()).max_by(|&a, &b| groups[a].error.total_cmp(&groups[b].error)).unwrap_or(0);
            if groups[worst].error == 0.0 {
                break;
            }
            let Group { cells, mean, axis, .. } = groups.swap_remove(worst);
            let mut low = 0;
            for at in 0..cells.len() {
                if self.point(cells[at] as usize).is_some_and(|point| point.color[axis] <= mean[axis]) {
                    cells.swap(low, at);
                    low += 1;
                }
            }
            let (first, second) = cells.split_at_mut(low.clamp(1, cells.len() - 1));
            groups.extend([self.group(first), self.group(second)]);
            run.report(0.0)?;
        }
        Ok(groups.iter().map(|group| group.mean).collect())
    }

    fn group<'a>(&self, cells: &'a mut [u32]) -> Group<'a> {
        let (mut sum, mut squares) = ([0f64; 4], [0f64; 3]);
        for point in cells.iter().filter_map(|&cell| self.point(cell as usize)) {
            add_to(&mut sum, point);
            (0..3).for_each(|at| squares[at] += f64::from(point.color[at]).powi(2) * f64::from(point.weight));
        }
        let errors = [0, 1, 2].map(|at| squares[at] - sum[at] * sum[at] / sum[3]);
        let axis = (0..3).max_by(|&a, &b| errors[a].total_cmp(&errors[b])).unwrap_or(0);
        let error = if cells.len() > 1 { errors.iter().sum::<f64>().max(0.0) } else { 0.0 };
        Group { cells, mean: mean(sum), axis, error }
    }
}

struct Group<'a> {
    cells: &'a mut [u32],
    mean: [f32; 3],
    axis: usize,
    error: f64,
}

fn add_to(sum: &mut [f64; 4], point: Point) {
    (0..3).for_each(|at| sum[at] += f64::from(point.color[at]) * f64::from(point.weight));
    sum[3] += f64::from(point.weight);
}

fn mean(sum: [f64; 4]) -> [f32; 3] {
    [0, 1, 2].map(|at| (sum[at] / sum[3]) as f32)
}

fn nearest(centres: &[[f32; 3]], color: [f32; 3]) -> usize {
    let mut best = (0, f32::MAX);
    for (index, centre) in centres.iter().enumerate() {
        let (red, green, blue) = (centre[0] - color[0], centre[1] - color[1], centre[2] - color[2]);
        let distance = red * red + green * green + blue * blue;
        if distance < best.1 {
            best = (index, distance);
        }
    }
    best.0
}

enum Lookup {
    Exact(Box<ColorSet>),
    /// `found` has each cell's index plus 1, once that has been searched for.
    Nearest {
        census: Buffer<[u32; 4]>,
        centres: Vec<[f32; 3]>,
        found: Buffer<u16>,
    },
}

pub(super) struct Palette {
    pub colors: Vec<u32>,
    lookup: Lookup,
}

impl Palette {
    pub fn is_exact(&self) -> bool {
        matches!(self.lookup, Lookup::Exact(_))
    }

    /// The entry for a colour. Only one that was counted is sure to get a near one.
    pub fn index(&mut self, color: u32) -> u8 {
        match &mut self.lookup {
            Lookup::Exact(set) => set.index(color),
            Lookup::Nearest { census, centres, found } => {
                let cell = cell_of(color);
                if found[cell] == 0 {
                    let [red, green, blue, count] = census[cell];
                    let typical = match count {
                        0 => channels(color).map(|value| f32::from(value & !3) + 1.5),
                        _ => [red, green, blue].map(|sum| sum as f32 / count as f32),
                    };
                    found[cell] = nearest(centres, typical) as u16 + 1;
                }
                (found[cell] - 1) as u8
            }
        }
    }
}

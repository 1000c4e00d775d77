//! Draws the cells, with colours that blend within a region and smooth edges between regions.

use super::graph::{Cell, Graph, NEIGHBOURS};
use super::outline::{Outline, Point, bezier};
use crate::error::Result;
use crate::pixel_art::sprite::{Color, RowSink};
use crate::run::{Run, sort_by};

/// Scan lines for each row of pixels.
const LINES: usize = 4;
/// Straight pieces for each half of an edge.
const PIECES: usize = 8;
/// How far a cell's colour reaches. Cells beyond the eight neighbours must get no weight.
const REACH: f32 = 1.3;

/// Where a scan line enters a cell.
#[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
struct Crossing {
    x: f32,
    cell: Cell,
}

pub(super) fn render(
    run: Run,
    graph: &Graph,
    outline: &Outline,
    (width, height): (usize, usize),
    write: RowSink,
) -> Result<()> {
    let [columns, rows] = graph.size().map(|side| side as f32);
    let mut crossings = run.buffer::<Crossing>(32 * (columns as usize + 1))?;
    let (mut sums, scale) = (run.buffer::<Color>(width)?, width as f32 / columns);
    (0..height).try_for_each(|row| {
        sums.fill([0.0; 4]);
        for line in 0..LINES {
            let y = ((row * LINES + line) as f32 + 0.5) / (height * LINES) as f32 * rows;
            let count = cross(graph, outline, y, &mut crossings);
            for (index, crossing) in crossings[..count].iter().enumerate() {
                let start = if index == 0 { 0.0 } else { crossing.x * scale };
                let end = crossings[..count].get(index + 1).map_or(width as f32, |next| next.x * scale);
                let shading = Shading::new(graph, crossing.cell);
                for x in start as usize..width.min(end.ceil() as usize) {
                    let cover = (end.min(x as f32 + 1.0) - start.max(x as f32)) / LINES as f32;
                    let color = shading.at([(x as f32 + 0.5) / scale, y]);
                    sums[x] = std::array::from_fn(|at| sums[x][at] + color[at] * cover);
                }
            }
            run.report(0.0)?;
        }
        for sum in sums.iter_mut() {
            let factor = if sum[3] > 0.0 { 255.0 / sum[3] } else { 0.0 };
            sum[..3].iter_mut().for_each(|value| *value *= factor);
        }
        write(row, &sums);
        run.report(row as f32 / height as f32)
    })
}

/// Fills `crossings` from left to right, and returns their number.
fn cross(graph: &Graph, outline: &Outline, y: f32, crossings: &mut [Crossing]) -> usize {
    let mut count = 0;
    for edge in outline.edges((y as usize).saturating_sub(1)..y as usize + 2) {
        let curve = outline.curve(edge);
        if curve.iter().all(|point| point[1] <= y) || curve.iter().all(|point| point[1] > y) {
            continue;
        }
        let mut from = curve[0];
        for step in 1..=2 * PIECES {
            let to = if step == 2 * PIECES {
                curve[4]
            } else {
                bezier(&curve[step / PIECES * 2..], (step % PIECES) as f32 / PIECES as f32)
            };
            // Going down, the cell on the edge's left lies to the right on the page.
            let cell = edge.cells[usize::from(to[1] < from[1])];
            if (from[1] <= y) != (to[1] <= y) && graph.contains(cell) && count < crossings.len() {
                crossings[count] =
                    Crossing { x: from[0] + (to[0] - from[0]) * (y - from[1]) / (to[1] - from[1]), cell };
                count += 1;
            }
            from = to;
        }
    }
    sort_by(&mut crossings[..count], |first, second| {
        first.x.total_cmp(&second.x).then(first.cell.cmp(&second.cell))
    });
    count
}

/// The colours, multiplied by alpha, that reach into one cell.
struct Shading {
    sources: [(Point, Color); 9],
    count: usize,
}

impl Shading {
    fn new(graph: &Graph, cell @ [x, y]: Cell) -> Self {
        let source = |cell: Cell| {
            let [red, green, blue, alpha] = graph.color(cell);
            (
                cell.map(|at| at as f32 + 0.5),
                [red * alpha / 255.0, green * alpha / 255.0, blue * alpha / 255.0, alpha],
            )
        };
        let mut shading = Self { sources: [source(cell); 9], count: 1 };
        for [right, down] in NEIGHBOURS {
            let is_in_sight = [[right, down], [right, 0], [0, down]]
                .iter()
                .any(|&offset| offset != [0, 0] && graph.is_linked(cell, offset));
            if is_in_sight && graph.are_alike(cell, [x + right, y + down]) {
                shading.sources[shading.count] = source([x + right, y + down]);
                shading.count += 1;
            }
        }
        if shading.sources.iter().all(|source| source.1 == shading.sources[0].1) {
            shading.count = 1;
        }
        shading
    }

    fn at(&self, [x, y]: Point) -> Color {
        if self.count == 1 {
            return self.sources[0].1;
        }
        // A trace of the cell's own colour covers points that no centre reaches.
        let (mut sums, mut total) = (self.sources[0].1.map(|value| value * 1e-4), 1e-4);
        for ([centre_x, centre_y], color) in &self.sources[..self.count] {
            let nearness = (1.0
                - ((x - centre_x) * (x - centre_x) + (y - centre_y) * (y - centre_y)) / (REACH * REACH))
                .max(0.0);
            let weight = nearness * nearness * nearness;
            sums = std::array::from_fn(|at| sums[at] + color[at] * weight);
            total += weight;
        }
        sums.map(|sum| sum / total)
    }
}

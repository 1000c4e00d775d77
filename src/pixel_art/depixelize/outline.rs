//! The borders of the reshaped cells, as curves.
//!
//! Where a diagonal passes a corner between pixels, the corner splits into two nodes, so that the joined cells
//! share an edge. Chains of visible edges are the control polygons of quadratic B-splines. Every edge is one
//! curve for both of its cells, so regions can have no gaps.

use bytemuck::{Pod, Zeroable};

use super::graph::{Cell, FALLING, Graph};
use crate::error::Result;
use crate::run::{Buffer, Run};

pub(super) type Point = [f32; 2];

/// The weight of curvature in what smoothing minimises; the fourth power of a node's displacement has weight 1.
const CURVATURE_WEIGHT: f32 = 0.12;
/// The fourth power lets nodes drift a little for free, which would thin whole lines. This square does not.
const ANCHOR: f32 = 0.02;
/// Farther than this, cells could fold over.
const FARTHEST_MOVE: f32 = 0.4;
const SMOOTHING_ROUNDS: usize = 40;

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Edge {
    pub nodes: [u32; 2],
    /// The cells on its left and its right, going from the first node to the second with y down.
    pub cells: [Cell; 2],
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct Node {
    home: Point,
    position: Point,
    /// The other ends of its visible edges. If it is smooth, the first two are its neighbours on a spline.
    links: [u32; 4],
    /// For each link, 1 if the cells beside it look different, and 0 if it only parts two shades.
    contours: [u8; 4],
    link_count: u16,
    is_smooth: u8,
    /// Whether smoothing may move it.
    is_free: u8,
}

pub(super) struct Outline {
    nodes: Buffer<Node>,
    edges: Buffer<Edge>,
    /// For each row of corners, where its edges start; and their end.
    row_starts: Buffer<usize>,
}

fn blend(first: Point, second: Point, share: f32) -> Point {
    [0, 1].map(|axis| first[axis] + (second[axis] - first[axis]) * share)
}

impl Outline {
    pub fn new(run: Run, graph: &Graph, is_visible: impl Fn(Cell, Cell) -> bool) -> Result<Self> {
        let [width, height] = graph.size();
        let corners = (width as usize + 1) * (height as usize + 1);
        let mut outline = Self {
            nodes: run.buffer(2 * corners)?,
            edges: run.buffer(3 * corners)?,
            row_starts: run.buffer(height as usize + 2)?,
        };
        // The node of a corner that the side leaving it in a direction ends in.
        let node = |corner: Cell, [right, down]: Cell| {
            let is_second = match graph.diagonals(corner) {
                0 => false,
                FALLING => down > right,
                _ => right + down > 0,
            };
            2 * (corner[1] * (width + 1) + corner[0]) as u32 + u32::from(is_second)
        };
        let mut count = 0;
        for y in 0..=height {
            for x in 0..=width {
                let (diagonal, first) = (graph.diagonals([x, y]), node([x, y], [0, -1]));
                let shift = match diagonal {
                    0 => [0.0; 2],
                    FALLING => [0.25, -0.25],
                    _ => [-0.25; 2],
                };
                outline.nodes[first as usize].home = [x as f32 + shift[0], y as f32 + shift[1]];
                outline.nodes[first as usize + 1].home = [x as f32 - shift[0], y as f32 - shift[1]];
                let joined =
                    if diagonal == FALLING { [[x, y], [x - 1, y - 1]] } else { [[x, y - 1], [x - 1, y]] };
                let edges = [
                    (x < width).then(|| Edge {
                        nodes: [node([x, y], [1, 0]), node([x + 1, y], [-1, 0])],
                        cells: [[x, y - 1], [x, y]],
                    }),
                    (y < height).then(|| Edge {
                        nodes: [node([x, y], [0, 1]), node([x, y + 1], [0, -1])],
                        cells: [[x, y], [x - 1, y]],
                    }),
                    (diagonal != 0).then_some(Edge { nodes: [first, first + 1], cells: joined }),
                ];
                for edge in edges.into_iter().flatten() {
                    outline.edges[count] = edge;
                    count += 1;
                    let [left, right] = edge.cells;
                    if graph.contains(left) && graph.contains(right) && is_visible(left, right) {
                        outline.link(edge.nodes, !graph.are_alike(left, right));
                    }
                }
            }
            outline.row_starts[y as usize + 1] = count;
        }
        outline.choose_splines();
        outline.smooth(run)?;
        Ok(outline)
    }

    fn link(&mut self, [first, second]: [u32; 2], is_contour: bool) {
        for (own, other) in [(first, second), (second, first)] {
            let node = &mut self.nodes[own as usize];
            (node.links[usize::from(node.link_count)], node.contours[usize::from(node.link_count)]) =
                (other, is_contour.into());
            node.link_count += 1;
        }
    }

    /// The cosine of the turn at `middle`.
    fn straightness(&self, before: u32, middle: u32, after: u32) -> f32 {
        let [before, middle, after] = [before, middle, after].map(|index| self.nodes[index as usize].home);
        let ([ax, ay], [bx, by]) =
            ([0, 1].map(|at| middle[at] - before[at]), [0, 1].map(|at| after[at] - middle[at]));
        (ax * bx + ay * by) / ((ax * ax + ay * ay) * (bx * bx + by * by)).sqrt()
    }

    fn choose_splines(&mut self) {
        for index in 0..self.nodes.len() as u32 {
            let mut node = self.nodes[index as usize];
            node.position = node.home;
            // Of the edges at a junction, two contours, or else the straightest two, make one spline.
            let count = usize::from(node.link_count);
            let merit = |&(first, second): &(usize, usize)| {
                f32::from(node.contours[first] + node.contours[second]) * 4.0
                    + self.straightness(node.links[first], index, node.links[second])
            };
            let pairs = (0..count).flat_map(|second| (0..second).map(move |first| (first, second)));
            let is_crossing = node.contours == [1; 4];
            if let Some((first, second)) =
                pairs.max_by(|a, b| merit(a).total_cmp(&merit(b))).filter(|_| !is_crossing)
            {
                node.links.swap(0, first);
                node.links.swap(1, second);
                (node.is_smooth, node.is_free) = (1, 1);
            }
            self.nodes[index as usize] = node;
        }
        for index in 0..self.nodes.len() as u32 {
            let (is_sharp, is_on_speck) = (self.is_sharp_corner(index), self.is_on_speck(index));
            let node = &mut self.nodes[index as usize];
            // The background's diagonals cut these corners, and smoothing would shrink them further.
            if is_sharp || is_on_speck {
                (node.position, node.is_smooth, node.is_free) =
                    (node.home.map(f32::round), (!is_sharp).into(), 0);
            }
        }
    }

    /// The next node on a spline that comes from `previous`.
    fn after(&self, previous: u32, node: u32) -> Option<u32> {
        let Node { links: [first, second, ..], link_count, .. } = self.nodes[node as usize];
        [(first, second), (second, first)]
            .into_iter()
            .find(|pair| link_count >= 2 && pair.0 == previous)
            .map(|pair| pair.1)
    }

    /// A right angle between two straight runs of three pixels or more was drawn as one.
    fn is_sharp_corner(&self, index: u32) -> bool {
        let node = self.nodes[index as usize];
        let run_from = |next: u32| {
            let second = self.after(index, next)?;
            let third = self.after(next, second)?;
            let [near, far] = [next, second].map(|at| self.nodes[at as usize].home);
            (self.straightness(next, second, third) > 0.96 && (near[0] == far[0]) != (near[1] == far[1]))
                .then_some(near[0] == far[0])
        };
        node.is_smooth == 1
            && run_from(node.links[0])
                .zip(run_from(node.links[1]))
                .is_some_and(|(first, second)| first != second)
    }

    /// Whether a node lies on the closed outline of one or two pixels, such as an eye.
    fn is_on_speck(&self, index: u32) -> bool {
        let node = self.nodes[index as usize];
        let walk = std::iter::successors(Some((index, node.links[0])), |&(previous, at)| {
            Some((at, self.after(previous, at)?))
        });
        node.is_smooth == 1 && walk.take(6).any(|(_, at)| at == index)
    }

    fn smooth(&mut self, run: Run) -> Result<()> {
        for round in 0..SMOOTHING_ROUNDS {
            for index in 0..self.nodes.len() {
                if self.nodes[index].is_free == 1 {
                    self.nodes[index].position = self.relaxed(index as u32);
                }
            }
            run.report(round as f32 / SMOOTHING_ROUNDS as f32)?;
        }
        Ok(())
    }

    /// One Newton step on the squared second differences that a node takes part in, and its displacement.
    fn relaxed(&self, index: u32) -> Point {
        let Node { home, position, links, .. } = self.nodes[index as usize];
        let at = |index: u32| self.nodes[index as usize].position;
        let bend = |before: u32, middle: u32, after: u32| {
            [0, 1].map(|axis| at(before)[axis] - 2.0 * at(middle)[axis] + at(after)[axis])
        };
        let (mut slope, mut stiffness) = (bend(links[0], index, links[1]).map(|part| -2.0 * part), 4.0);
        for &next in links[..2].iter().filter(|&&next| self.nodes[next as usize].is_smooth == 1) {
            if let Some(beyond) = self.after(index, next) {
                slope = [0, 1].map(|axis| slope[axis] + bend(index, next, beyond)[axis]);
                stiffness += 1.0;
            }
        }
        let moved = [0, 1].map(|axis| position[axis] - home[axis]);
        let square = moved[0] * moved[0] + moved[1] * moved[1];
        let step = |axis: usize| {
            (CURVATURE_WEIGHT * slope[axis] + (2.0 * square + ANCHOR) * moved[axis])
                / (CURVATURE_WEIGHT * stiffness + 6.0 * square + ANCHOR)
        };
        [0, 1].map(|axis| home[axis] + (moved[axis] - step(axis)).clamp(-FARTHEST_MOVE, FARTHEST_MOVE))
    }

    /// The edges that start in some rows of corners.
    pub fn edges(&self, rows: std::ops::Range<usize>) -> &[Edge] {
        let start = |row: usize| self.row_starts[row.min(self.row_starts.len() - 1)];
        &self.edges[start(rows.start)..start(rows.end)]
    }

    /// An edge as two quadratic Bézier curves: the start, a control point, the middle, another, and the end.
    pub fn curve(&self, edge: &Edge) -> [Point; 5] {
        let at = |index: u32| self.nodes[index as usize].position;
        let on_curve = |index: u32| match self.nodes[index as usize] {
            Node { is_smooth: 1, links, position, .. } => {
                blend(position, blend(at(links[0]), at(links[1]), 0.5), 0.25)
            }
            node => node.position,
        };
        let [first, second] = edge.nodes;
        let along = |share: f32| blend(at(first), at(second), share);
        [on_curve(first), along(0.25), along(0.5), along(0.75), on_curve(second)]
    }
}

/// The point at `t`, from 0 to 1, of a quadratic Bézier curve.
pub(super) fn bezier(points: &[Point], t: f32) -> Point {
    blend(blend(points[0], points[1], t), blend(points[1], points[2], t), t)
}

//! A quadratic form over the scales of the columns and rows, and its least point under two linear conditions.

use super::{CELLS, UNKNOWNS};
use crate::error::Result;
use crate::run::{Buffer, Run, Simd, vectorised};

pub(super) type Vector = [f64; UNKNOWNS];

/// `x·A·x - 2·b·x`, with a symmetric `A` of which only the upper triangle is kept.
pub(super) struct System {
    matrix: Buffer<Vector>,
    pull: Vector,
}

impl System {
    pub fn new(run: Run) -> Result<Self> {
        Ok(Self { matrix: run.buffer(UNKNOWNS)?, pull: [0.0; UNKNOWNS] })
    }

    pub fn clear(&mut self) {
        self.matrix.fill([0.0; UNKNOWNS]);
        self.pull.fill(0.0);
    }

    /// Adds `weight·(x[at] - wanted)²`.
    pub fn hold(&mut self, at: usize, wanted: f64, weight: f64) {
        self.matrix[at][at] += weight;
        self.pull[at] += weight * wanted;
    }

    /// Adds `weight·(x[first] - x[second] - wanted)²`, where `first` is the lower.
    #[inline]
    pub fn tie(&mut self, first: usize, second: usize, wanted: f64, weight: f64) {
        self.hold(first, wanted, weight);
        self.hold(second, -wanted, weight);
        self.matrix[first][second] -= weight;
    }

    /// Adds `weight` times the square of a sum of a few unknowns, each with its factor.
    pub fn add_square(&mut self, terms: &[(usize, f64)], weight: f64) {
        for (&(first, a), &(second, b)) in
            terms.iter().flat_map(|first| terms.iter().map(move |second| (first, second)))
        {
            if first <= second {
                self.matrix[first][second] += weight * a * b;
            }
        }
    }

    /// Adds `weight·(factors·x)²`.
    pub fn add_dense_square(&mut self, factors: &Vector, weight: f64) {
        for (at, row) in self.matrix.iter_mut().enumerate().filter(|&(at, _)| factors[at] != 0.0) {
            let own = weight * factors[at];
            row[at..].iter_mut().zip(&factors[at..]).for_each(|(value, other)| *value += own * other);
        }
    }

    /// The least point at which, over the columns and over the rows, `factors·x` has the `wanted` sum.
    /// It uses up the form.
    pub fn solve(&mut self, simd: Simd, factors: &Vector, wanted: [f64; 2]) -> Vector {
        let (mut columns, mut rows) = (*factors, *factors);
        columns[CELLS..].fill(0.0);
        rows[..CELLS].fill(0.0);
        let mut sides = [self.pull, columns, rows];
        eliminate(simd, &mut self.matrix, &mut sides);
        // Each condition adds a multiple of its own solution, and the two multiples follow from the conditions.
        let sums = |x: &Vector| [dot(&factors[..CELLS], x), dot(&factors[CELLS..], &x[CELLS..])];
        let [free, [a, c], [b, d]] = [0, 1, 2].map(|side| sums(&sides[side]));
        let (first, second, determinant) = (wanted[0] - free[0], wanted[1] - free[1], a * d - b * c);
        let multiples = [(first * d - b * second) / determinant, (a * second - first * c) / determinant];
        std::array::from_fn(|at| sides[0][at] + multiples[0] * sides[1][at] + multiples[1] * sides[2][at])
    }
}

#[inline(always)]
pub(super) fn dot(first: &[f64], second: &[f64]) -> f64 {
    first.iter().zip(second).map(|(a, b)| a * b).sum()
}

vectorised! {
    /// Gaussian elimination, which needs no pivoting as the matrix is positive definite.
    fn eliminate(simd: Simd, matrix: &mut [Vector], sides: &mut [Vector; 3]) {
        const LANES: usize = 8;
        for at in 0..UNKNOWNS {
            let (done, below) = matrix.split_at_mut(at + 1);
            let (pivot, inverse) = (&done[at], 1.0 / done[at][at]);
            for (index, row) in (at + 1..UNKNOWNS).zip(below).filter(|&(index, _)| pivot[index] != 0.0) {
                let factor = pivot[index] * inverse;
                // Whole vectors are quicker. What they change below the diagonal is never read.
                let blocks = row.as_chunks_mut::<LANES>().0.iter_mut().zip(pivot.as_chunks::<LANES>().0);
                for (values, pivots) in blocks.skip(index / LANES) {
                    (0..LANES).for_each(|lane| values[lane] -= factor * pivots[lane]);
                }
                sides.iter_mut().for_each(|side| side[index] -= factor * side[at]);
            }
        }
        for (at, row) in matrix.iter().enumerate().rev() {
            let mut rest = [sides[0][at], sides[1][at], sides[2][at]];
            for later in at + 1..UNKNOWNS {
                (0..3).for_each(|side| rest[side] -= row[later] * sides[side][later]);
            }
            (0..3).for_each(|side| sides[side][at] = rest[side] / row[at]);
        }
    }
}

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

    /// Ties a column to every row. Each pull is the weight times the wanted difference.
    #[inline(always)]
    pub fn tie_to_rows(&mut self, column: usize, weights: &[f64; CELLS], pulls: &[f64; CELLS]) {
        self.matrix[column][CELLS..].iter_mut().zip(weights).for_each(|(value, weight)| *value -= weight);
        self.pull[CELLS..].iter_mut().zip(pulls).for_each(|(value, pull)| *value -= pull);
        for (row, weight) in (CELLS..).zip(weights) {
            self.matrix[row][row] += weight;
        }
        self.matrix[column][column] += sum(weights);
        self.pull[column] += sum(pulls);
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
        let mut sides = std::array::from_fn(|at| [self.pull[at], columns[at], rows[at], 0.0]);
        eliminate(simd, &mut self.matrix, &mut sides);
        // Each condition adds a multiple of its own solution, and the two multiples follow from the conditions.
        let sums = |x: &Vector| [dot(&factors[..CELLS], x), dot(&factors[CELLS..], &x[CELLS..])];
        let [free, [a, c], [b, d]] = [0, 1, 2].map(|side| sums(&sides.map(|values| values[side])));
        let (first, second, determinant) = (wanted[0] - free[0], wanted[1] - free[1], a * d - b * c);
        let multiples = [(first * d - b * second) / determinant, (a * second - first * c) / determinant];
        sides.map(|values| values[0] + multiples[0] * values[1] + multiples[1] * values[2])
    }
}

/// In four lanes, so that the additions need not wait for each other.
#[inline(always)]
pub(super) fn sum(values: &[f64; CELLS]) -> f64 {
    let add = |sums: [f64; 4], four: &[f64; 4]| std::array::from_fn(|lane| sums[lane] + four[lane]);
    values.as_chunks().0.iter().fold([0.0; 4], add).iter().sum()
}

#[inline(always)]
pub(super) fn dot(first: &[f64], second: &[f64]) -> f64 {
    first.iter().zip(second).map(|(a, b)| a * b).sum()
}

vectorised! {
    /// Gaussian elimination, which needs no pivoting as the matrix is positive definite. It solves for four
    /// right-hand sides at once.
    fn eliminate(simd: Simd, matrix: &mut [Vector], sides: &mut [[f64; 4]; UNKNOWNS]) {
        let less = |values: [f64; 4], factor: f64, others: [f64; 4]| std::array::from_fn(|at| values[at] - factor * others[at]);
        for at in 0..UNKNOWNS {
            let (pivot, inverse, side) = (matrix[at], 1.0 / matrix[at][at], sides[at]);
            // Loops of a fixed length are quicker. What they change below the diagonal is never read.
            macro_rules! reduce_rows {
                ($($first:literal)*) => {$(
                    for index in (at + 1).max($first)..$first + 16 {
                        if pivot[index] != 0.0 {
                            let (factor, row) = (pivot[index] * inverse, &mut matrix[index]);
                            for column in $first..UNKNOWNS {
                                row[column] -= factor * pivot[column];
                            }
                            sides[index] = less(sides[index], factor, side);
                        }
                    }
                )*};
            }
            const { assert!(UNKNOWNS == 64) };
            reduce_rows!(0 16 32 48);
        }
        for at in (0..UNKNOWNS).rev() {
            sides[at] = sides[at].map(|value| value / matrix[at][at]);
            (0..at).for_each(|earlier| sides[earlier] = less(sides[earlier], matrix[earlier][at], sides[at]));
        }
    }
}

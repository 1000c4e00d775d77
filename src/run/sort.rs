//! One stable, in-place merge sort for every type, for lists that take a small part of a job's time.
//!
//! Neither of the standard library's sorts can replace it. The stable one allocates, and aborts if that fails. The
//! unstable one orders ties as it likes, and ties between subjects, lines or faces decide output bytes. Each use of
//! either also adds 5 to 15 kB to a library that is kept small.

use std::cell::Cell;
use std::cmp::Ordering;

pub(crate) fn sort_by<T: Copy>(values: &mut [T], compare: impl Fn(&T, &T) -> Ordering) {
    let cells = Cell::from_mut(values).as_slice_of_cells();
    let is_less = |first: usize, second: usize| compare(&cells[first].get(), &cells[second].get()).is_lt();
    Places { is_less: &is_less, swap: &|first, second| cells[first].swap(&cells[second]) }
        .sort(0, cells.len());
}

/// A list that is known only by its indices.
struct Places<'a> {
    is_less: &'a dyn Fn(usize, usize) -> bool,
    swap: &'a dyn Fn(usize, usize),
}

impl Places<'_> {
    fn sort(&self, start: usize, end: usize) {
        if end - start > 1 {
            let middle = usize::midpoint(start, end);
            self.sort(start, middle);
            self.sort(middle, end);
            self.merge(start, middle, end);
        }
    }

    /// Cuts the longer run in half and the other where that value belongs, exchanges the two inner parts, and
    /// merges each side.
    fn merge(&self, start: usize, middle: usize, end: usize) {
        if start == middle || middle == end || !(self.is_less)(middle, middle - 1) {
            return;
        }
        let (left_cut, right_cut) = if middle - start >= end - middle {
            let cut = usize::midpoint(start, middle);
            (cut, first_where(middle, end, &|at| !(self.is_less)(at, cut)))
        } else {
            let cut = usize::midpoint(middle, end);
            (first_where(start, middle, &|at| (self.is_less)(cut, at)), cut)
        };
        for (start, end) in [(left_cut, middle), (middle, right_cut), (left_cut, right_cut)] {
            (0..(end - start) / 2).for_each(|at| (self.swap)(start + at, end - 1 - at));
        }
        let moved_middle = left_cut + (right_cut - middle);
        self.merge(start, left_cut, moved_middle);
        self.merge(moved_middle, right_cut, end);
    }
}

fn first_where(mut start: usize, mut end: usize, holds: &dyn Fn(usize) -> bool) -> usize {
    while start < end {
        let middle = usize::midpoint(start, end);
        if holds(middle) { end = middle } else { start = middle + 1 }
    }
    start
}

#[cfg(test)]
mod tests {
    #[test]
    fn it_matches_the_standard_stable_sort() {
        let mut rng = fastrand::Rng::with_seed(1);
        for len in 0..300 {
            let mut values: Vec<(u8, usize)> = (0..len).map(|at| (rng.u8(..20), at)).collect();
            let mut expected = values.clone();
            expected.sort_by_key(|value| value.0);
            super::sort_by(&mut values, |first, second| first.0.cmp(&second.0));
            assert_eq!(values, expected);
        }
    }
}

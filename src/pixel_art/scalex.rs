//! Scale2x and Scale3x: a corner takes the colour that its two neighbours share.

use super::sprite::{Around, Color, corners};

/// Whether a slanted edge, and not a straight line, passes the corner in this direction.
fn is_cut(around: Around, right: isize, down: isize) -> bool {
    around.at(right, 0) == around.at(0, down)
        && around.at(-1, 0) != around.at(1, 0)
        && around.at(0, -1) != around.at(0, 1)
}

fn corner(around: Around, right: isize, down: isize) -> Color {
    around.at(if is_cut(around, right, down) { right } else { 0 }, 0)
}

pub(super) fn double(around: Around) -> [[Color; 2]; 2] {
    corners(|right, down| corner(around, right, down))
}

pub(super) fn triple(around: Around) -> [[Color; 3]; 3] {
    let centre = around.at(0, 0);
    let part = |right: isize, down: isize| {
        let ends = match (right, down) {
            (0, 0) => return centre,
            (0, _) => [(-1, down), (1, down)],
            (_, 0) => [(right, -1), (right, 1)],
            _ => return corner(around, right, down),
        };
        // A side follows a cut corner, unless the pixel's own colour goes on past its other end.
        let follows = |cut: (isize, isize), other: (isize, isize)| {
            is_cut(around, cut.0, cut.1) && around.at(other.0, other.1) != centre
        };
        if follows(ends[0], ends[1]) || follows(ends[1], ends[0]) { around.at(right, down) } else { centre }
    };
    [-1, 0, 1].map(|down| [-1, 0, 1].map(|right| part(right, down)))
}

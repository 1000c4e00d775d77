//! 2xSaI: new pixels are means of their neighbours, except where a line of one colour passes through.

use super::sprite::{Around, Color};

pub(super) fn double(around: Around) -> [[Color; 2]; 2] {
    let right = between(around, |along, across| around.at(along, across));
    let below = between(around, |along, across| around.at(across, along));
    [[around.at(0, 0), right], [below, middle(around)]]
}

/// The pixel between `at(0, 0)` and `at(1, 0)`.
fn between(around: Around, at: impl Fn(isize, isize) -> Color) -> Color {
    let (own, next) = (at(0, 0), at(1, 0));
    let (falls, rises) = (own == at(1, 1), next == at(0, 1));
    // Whether a steep line passes through one of the two pixels, with offsets counted from that pixel.
    let claims = |from: isize, to: isize, on_diagonal: bool, on_other_diagonal: bool| {
        let (color, other, beyond) = (at(from, 0), at(to, 0), 2 * to - from);
        let bends_in = on_diagonal && color == at(from, -1) && other == at(beyond, 1);
        let passes =
            color == at(from, 1) && color == at(to, -1) && other != at(from, -1) && other == at(beyond, -1);
        !on_other_diagonal && (bends_in || passes)
    };
    match (claims(0, 1, falls, rises), claims(1, 0, rises, falls)) {
        (true, _) => own,
        (_, true) => next,
        _ => around.mix([own, next], [1, 1]),
    }
}

fn middle(around: Around) -> Color {
    let block @ [own, right, below, opposite] =
        [(0, 0), (1, 0), (0, 1), (1, 1)].map(|(x, y)| around.at(x, y));
    // Where two lines cross, the colour that fills fewer of the block's outer corners is the one in front.
    let outer = [[(-1, 0), (0, -1)], [(2, 0), (1, -1)], [(-1, 1), (0, 2)], [(2, 1), (1, 2)]];
    let filled = |color: Color| {
        outer.iter().filter(|pair| pair.iter().all(|&(x, y)| around.at(x, y) == color)).count()
    };
    match (own == opposite, right == below) {
        (true, false) => own,
        (false, true) => right,
        (true, true) if own == right || filled(own) < filled(right) => own,
        (true, true) if filled(right) < filled(own) => right,
        _ => around.mix(block, [1; 4]),
    }
}

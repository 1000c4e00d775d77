//! Eagle: a corner takes the colour that all three pixels around it share.

use super::sprite::{Around, Color, corners};

pub(super) fn double(around: Around) -> [[Color; 2]; 2] {
    corners(|right, down| {
        let outer = around.at(right, down);
        if around.at(right, 0) == outer && around.at(0, down) == outer { outer } else { around.at(0, 0) }
    })
}

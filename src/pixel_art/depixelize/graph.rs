//! The similarity graph: which pixels belong together, with no two diagonals crossing.

use crate::error::Result;
use crate::pixel_art::sprite::{Color, Sprite, differ, yuv};
use crate::pixels::Plane;
use crate::run::Run;

/// A column and a row.
pub(super) type Cell = [i32; 2];

/// The diagonals of a 2x2 block, as bits.
pub(super) const FALLING: u8 = 1;
pub(super) const RISING: u8 = 2;

const ISLAND_WEIGHT: i32 = 5;
const LONGEST_CURVE: i32 = 32;
pub(super) const NEIGHBOURS: [Cell; 8] =
    [[-1, -1], [0, -1], [1, -1], [-1, 0], [1, 0], [-1, 1], [0, 1], [1, 1]];

pub(super) struct Graph<'a> {
    sprite: &'a Sprite,
    looks: Plane<[i32; 4]>,
    /// For each corner between pixels, the diagonals that pass it.
    diagonals: Plane<u8>,
}

impl<'a> Graph<'a> {
    pub fn new(run: Run, sprite: &'a Sprite) -> Result<Self> {
        let (width, height) = sprite.size();
        let looks = Plane::from_fn(run, width, height, |x, y| yuv(sprite.colors.row(y)[x]))?;
        let mut graph = Self { sprite, looks, diagonals: Plane::new(run, 1, 1)? };
        graph.diagonals =
            Plane::from_fn(run, width + 1, height + 1, |x, y| graph.candidates([x as i32, y as i32]))?;
        graph.diagonals =
            Plane::from_fn(run, width + 1, height + 1, |x, y| graph.settled([x as i32, y as i32]))?;
        Ok(graph)
    }

    pub fn size(&self) -> [i32; 2] {
        [self.looks.width() as i32, self.looks.height() as i32]
    }

    pub fn contains(&self, [x, y]: Cell) -> bool {
        (0..self.size()[0]).contains(&x) && (0..self.size()[1]).contains(&y)
    }

    pub fn color(&self, [x, y]: Cell) -> Color {
        self.sprite.colors.row(y as usize)[x as usize]
    }

    pub fn are_alike(&self, first: Cell, second: Cell) -> bool {
        let look = |[x, y]: Cell| self.looks.row(y as usize)[x as usize];
        self.contains(first) && self.contains(second) && !differ(look(first), look(second))
    }

    /// The diagonals that pass the top-left corner of a cell.
    pub fn diagonals(&self, [x, y]: Cell) -> u8 {
        self.diagonals.row(y as usize)[x as usize]
    }

    /// Whether a cell is joined to the neighbour at an offset.
    pub fn is_linked(&self, [x, y]: Cell, [right, down]: Cell) -> bool {
        let diagonal = if right == down { FALLING } else { RISING };
        self.are_alike([x, y], [x + right, y + down])
            && (right == 0
                || down == 0
                || self.diagonals([x + right.max(0), y + down.max(0)]) & diagonal != 0)
    }

    fn ends([x, y]: Cell, diagonal: u8) -> [Cell; 2] {
        if diagonal == FALLING { [[x - 1, y - 1], [x, y]] } else { [[x, y - 1], [x - 1, y]] }
    }

    fn candidates(&self, corner: Cell) -> u8 {
        let ([first, second], [third, fourth]) = (Self::ends(corner, FALLING), Self::ends(corner, RISING));
        let (falls, rises) = (self.are_alike(first, second), self.are_alike(third, fourth));
        let touch =
            [first, second].iter().any(|&end| self.are_alike(end, third) || self.are_alike(end, fourth));
        if !(falls && rises && touch) {
            return u8::from(falls) * FALLING + u8::from(rises) * RISING;
        }
        // Within one shaded region, a diagonal counts only if it alone joins the very same colour.
        match (self.color(first) == self.color(second), self.color(third) == self.color(fourth)) {
            (true, false) => FALLING,
            (false, true) => RISING,
            _ => 0,
        }
    }

    fn settled(&self, corner: Cell) -> u8 {
        if self.diagonals(corner) != FALLING | RISING {
            return self.diagonals(corner);
        }
        let worth = |diagonal: u8| {
            let [first, second] = Self::ends(corner, diagonal);
            let is_island = self.links(first).count() == 1 || self.links(second).count() == 1;
            self.curve_length(first, second) + self.curve_length(second, first)
                - self.component_size(corner, first)
                + if is_island { ISLAND_WEIGHT } else { 0 }
        };
        match worth(FALLING) - worth(RISING) {
            1.. => FALLING,
            0 => 0,
            _ => RISING,
        }
    }

    fn links(&self, cell: Cell) -> impl Iterator<Item = Cell> {
        NEIGHBOURS
            .into_iter()
            .filter(move |&offset| self.is_linked(cell, offset))
            .map(move |[right, down]| [cell[0] + right, cell[1] + down])
    }

    /// How far a line without branches goes on from `cell`, away from `previous`.
    fn curve_length(&self, mut cell: Cell, mut previous: Cell) -> i32 {
        for length in 0..LONGEST_CURVE {
            match self.links(cell).find(|&next| next != previous) {
                Some(next) if self.links(cell).count() == 2 => (previous, cell) = (cell, next),
                _ => return length,
            }
        }
        LONGEST_CURVE
    }

    /// The cells joined to `start` in the 8x8 window around a corner. The sparser colour is the one in front.
    fn component_size(&self, corner: Cell, start: Cell) -> i32 {
        let bit = |[x, y]: Cell| {
            let (column, row) = (x - corner[0] + 4, y - corner[1] + 4);
            if (0..8).contains(&column) && (0..8).contains(&row) { 1u64 << (8 * row + column) } else { 0 }
        };
        let (mut seen, mut waiting) = (bit(start), bit(start));
        while waiting != 0 {
            let index = waiting.trailing_zeros() as i32;
            let reached = self
                .links([corner[0] - 4 + index % 8, corner[1] - 4 + index / 8])
                .fold(0, |bits, cell| bits | bit(cell));
            waiting = (waiting & (waiting - 1)) | (reached & !seen);
            seen |= reached;
        }
        seen.count_ones() as i32
    }
}

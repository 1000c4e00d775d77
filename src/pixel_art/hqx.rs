//! hq2x, hq3x and hq4x.
//!
//! Each quarter of a pixel has one of a few shapes, told by which neighbours differ from the pixel. The rules
//! are stated for the top-left quarter and mirrored for the others. They were fitted to ffmpeg's output.

use super::sprite::{Around, Color, differ, yuv};

/// Which neighbours differ from the centre, and whether those at the two upper corners are alike.
#[derive(Clone, Copy)]
struct Pattern {
    nw: bool,
    n: bool,
    ne: bool,
    w: bool,
    e: bool,
    sw: bool,
    s: bool,
    se: bool,
    n_like_w: bool,
    n_like_e: bool,
    s_like_w: bool,
    s_like_e: bool,
}

impl Pattern {
    fn of(around: Around) -> Self {
        let [[nw, n, ne], [w, centre, e], [sw, s, se]] =
            [-1, 0, 1].map(|down| [-1, 0, 1].map(|right| yuv(around.at(right, down))));
        let [n_like_w, n_like_e, s_like_w, s_like_e] =
            [(n, w), (n, e), (s, w), (s, e)].map(|(first, second)| !differ(first, second));
        let [nw, n, ne, w, e, sw, s, se] = [nw, n, ne, w, e, sw, s, se].map(|other| differ(centre, other));
        Self { nw, n, ne, w, e, sw, s, se, n_like_w, n_like_e, s_like_w, s_like_e }
    }

    /// Left and right swapped.
    fn mirrored(self) -> Self {
        let Self { nw, ne, w, e, sw, se, n_like_w, n_like_e, s_like_w, s_like_e, .. } = self;
        Self {
            nw: ne,
            ne: nw,
            w: e,
            e: w,
            sw: se,
            se: sw,
            n_like_w: n_like_e,
            n_like_e: n_like_w,
            s_like_w: s_like_e,
            s_like_e: s_like_w,
            ..self
        }
    }

    /// Rows and columns swapped.
    fn transposed(self) -> Self {
        let Self { n, ne, w, e, sw, s, n_like_e, s_like_w, .. } = self;
        Self { n: w, w: n, ne: sw, sw: ne, e: s, s: e, n_like_e: s_like_w, s_like_w: n_like_e, ..self }
    }

    /// As seen from the corner in this direction.
    fn towards(self, right: isize, down: isize) -> Self {
        let sideways = if right > 0 { self.mirrored() } else { self };
        if down > 0 { sideways.transposed().mirrored().transposed() } else { sideways }
    }

    /// An edge cuts the corner, and goes on along the top.
    fn is_slope(self) -> bool {
        self.n
            && self.w
            && self.n_like_w
            && self.ne
            && !self.e
            && !self.sw
            && (!self.s || (self.nw && self.se))
    }

    /// A line of the pixel's colour leaves through the corner, bending on one side.
    fn is_bend(self) -> bool {
        let Self { ne, e, sw, s, se, .. } = self;
        if ne { !(e || (sw && s)) || (!sw && s && !se) } else { s && if e { !sw } else { se } }
    }

    /// The quarter's shape, and whether that is meant with rows and columns swapped.
    fn shape(self) -> (Contour, bool) {
        let (Self { nw, n, ne, w, e, sw, s, se, n_like_w, .. }, turned) = (self, self.transposed());
        let shape = match (n, w) {
            (false, false) => Contour::Inside,
            (false, true) => return (turned.shape().0, true),
            (true, false) if self.mirrored().is_slope() => Contour::SlopeEnd,
            (true, false) if nw => Contour::Edge,
            (true, false) => Contour::EdgeEnd,
            _ if self.is_slope() => Contour::Slope,
            _ if turned.is_slope() => return (Contour::Slope, true),
            _ if n_like_w && nw && ne && sw => Contour::Tip,
            _ if n_like_w && !nw && (self.is_bend() || turned.is_bend()) => Contour::Bend,
            _ if n_like_w && (nw || !(ne || sw)) => Contour::Round,
            _ if nw || (!ne && !sw && !se && e != s) => Contour::Square,
            _ => Contour::Linked,
        };
        (shape, false)
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Contour {
    Inside,
    Edge,
    EdgeEnd,
    Slope,
    SlopeEnd,
    Tip,
    Bend,
    Round,
    Square,
    Linked,
}

/// Sixteenths of the north-west, north and west neighbours; the pixel itself has the rest.
type Blend = [u8; 3];

const OWN: Blend = [0; 3];

impl Contour {
    /// The quarter at twice the size, its corner at three times, and its four pixels at four times.
    fn blends(self) -> (Blend, Blend, [[Blend; 2]; 2]) {
        match self {
            Self::Inside => ([0, 4, 4], [0, 4, 4], [[[0, 4, 4], [0, 4, 2]], [[0, 2, 4], [0, 2, 2]]]),
            Self::Edge => ([0, 0, 4], [0, 0, 4], [[[0, 0, 6], [0, 0, 2]]; 2]),
            Self::EdgeEnd => ([4, 0, 4], [4, 0, 0], [[[6, 0, 0], [4, 0, 0]], [[2, 0, 4], [2, 0, 0]]]),
            Self::Slope => ([0, 6, 6], [0, 8, 8], [[[0, 8, 8], [0, 10, 6]], [[0, 4, 8], [0, 2, 2]]]),
            Self::SlopeEnd => ([0, 4, 2], [0, 4, 4], [[[0, 4, 0], [0, 12, 0]], [[0, 0, 6], [0, 0, 2]]]),
            Self::Tip => ([0, 1, 1], [0, 4, 4], [[[0, 4, 4], OWN], [OWN; 2]]),
            Self::Bend => ([0, 2, 2], [0, 4, 4], [[[0, 4, 4], [0, 4, 0]], [[0, 0, 4], OWN]]),
            Self::Round => ([0, 4, 4], [0, 7, 7], [[[0, 8, 8], [0, 8, 0]], [[0, 0, 8], OWN]]),
            Self::Square => (OWN, OWN, [[OWN; 2]; 2]),
            Self::Linked => ([4, 0, 0], [4, 0, 0], [[[6, 0, 0], [4, 0, 0]], [[4, 0, 0], [2, 0, 0]]]),
        }
    }
}

/// At three times the size, the sixteenths of the north neighbour in the middle of the top side.
fn side_blend(pattern: Pattern) -> u8 {
    let from_corner = |own: Pattern| match (own.shape(), own.mirrored().shape().0) {
        ((Contour::Slope, false), _) => 12,
        ((Contour::Slope, true), _) => 4,
        ((Contour::Round, _), Contour::Linked | Contour::Bend | Contour::Edge | Contour::EdgeEnd) => 2,
        ((Contour::Tip, _), _) if own.e && own.s && !own.se => 2,
        _ => 0,
    };
    if pattern.n { from_corner(pattern).max(from_corner(pattern.mirrored())) } else { 4 }
}

pub(super) fn enlarge<const N: usize>(around: Around) -> [[Color; N]; N] {
    let (pattern, centre) = (Pattern::of(around), around.at(0, 0));
    let mut block = [[centre; N]; N];
    // The index of the pixel that lies `depth` from the block's side in a direction.
    let inward = |direction: isize, depth: usize| if direction < 0 { depth } else { N - 1 - depth };
    for (right, down) in [(-1, -1), (1, -1), (-1, 1), (1, 1)] {
        let (shape, is_turned) = pattern.towards(right, down).shape();
        let (north, west) = (around.at(0, down), around.at(right, 0));
        let colors = [
            centre,
            around.at(right, down),
            if is_turned { west } else { north },
            if is_turned { north } else { west },
        ];
        let (double, triple, quadruple) = shape.blends();
        for (x, y) in (0..N / 2).flat_map(|y| (0..N / 2).map(move |x| (x, y))) {
            let [nw, n, w] =
                [double, triple, if is_turned { quadruple[x][y] } else { quadruple[y][x] }][N - 2];
            block[inward(down, y)][inward(right, x)] = around.mix(colors, [16 - nw - n - w, nw, n, w]);
        }
    }
    for direction in [-1, 1].into_iter().filter(|_| N == 3) {
        let side = |pattern: Pattern, other: Color| {
            around.mix([centre, other], [16 - side_blend(pattern), side_blend(pattern)])
        };
        block[inward(direction, 0)][1] = side(pattern.towards(-1, direction), around.at(0, direction));
        block[1][inward(direction, 0)] =
            side(pattern.towards(direction, -1).transposed(), around.at(direction, 0));
    }
    block
}

//! The settings of seam carving.

use crate::error::{Error, Result, check_range};
use crate::pixels::ImageView;
use crate::setters::setters;

/// What a seam pays for each pixel that it takes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Energy {
    /// The contrast of the new edges that removing the pixel makes.
    #[default]
    Forward,
    /// The length of the luma gradient.
    Gradient,
    /// The sum of the gradient's two parts.
    GradientL1,
    /// The colour differences to the right and lower neighbours.
    Neighbours,
    /// The Roberts cross.
    Roberts,
    /// The Prewitt operator.
    Prewitt,
    /// The Sobel operator.
    Sobel,
    /// The 3x3 Laplacian.
    Laplacian,
    /// The 5x5 Laplacian of Gaussian.
    Log,
    /// The L1 gradient plus the entropy of a 9x9 window, which spares texture.
    Entropy,
    /// The L1 gradient over the largest bin of an 11x11 histogram of orientations.
    Hog,
    /// The L1 gradient plus the distance from the image's mean colour.
    Saliency,
}

impl Energy {
    /// Every energy, in the order of the C constants.
    pub const ALL: &'static [Self] = {
        use Energy::*;
        &[
            Forward, Gradient, GradientL1, Neighbours, Roberts, Prewitt, Sobel, Laplacian, Log, Entropy, Hog,
            Saliency,
        ]
    };

    /// The energy's name on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Self::Forward => "forward",
            Self::Gradient => "gradient",
            Self::GradientL1 => "gradient-l1",
            Self::Neighbours => "neighbours",
            Self::Roberts => "roberts",
            Self::Prewitt => "prewitt",
            Self::Sobel => "sobel",
            Self::Laplacian => "laplacian",
            Self::Log => "log",
            Self::Entropy => "entropy",
            Self::Hog => "hog",
            Self::Saliency => "saliency",
        }
    }

    pub(super) fn needs_color(self) -> bool {
        matches!(self, Self::Neighbours | Self::Saliency)
    }
}

/// A 3x3 filter that the energy sees the image through. The result's pixels are not filtered.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Denoise {
    /// No filter.
    #[default]
    None,
    /// The mean.
    Box,
    /// The median.
    Median,
    /// A binomial blur.
    Gaussian,
}

impl Denoise {
    /// Every choice, in the order of the C constants.
    pub const ALL: &'static [Self] = &[Self::None, Self::Box, Self::Median, Self::Gaussian];

    /// The choice's name on the command line.
    pub fn name(self) -> &'static str {
        ["none", "box", "median", "gaussian"][self as usize]
    }
}

/// Which side changes first, if both do.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Order {
    /// The width, then the height.
    #[default]
    WidthFirst,
    /// The height, then the width.
    HeightFirst,
    /// Seam by seam, whichever is cheaper for each of its pixels. If a side grows, the other goes first.
    Interleaved,
}

impl Order {
    /// Every order, in the order of the C constants.
    pub const ALL: &'static [Self] = &[Self::WidthFirst, Self::HeightFirst, Self::Interleaved];

    /// The order's name on the command line.
    pub fn name(self) -> &'static str {
        ["width-first", "height-first", "interleaved"][self as usize]
    }
}

/// Which side erasing shortens.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Direction {
    /// The one whose seams cost less in all.
    #[default]
    Auto,
    /// The width: seams run from top to bottom.
    Width,
    /// The height: seams run from left to right.
    Height,
}

impl Direction {
    /// Every direction, in the order of the C constants.
    pub const ALL: &'static [Self] = &[Self::Auto, Self::Width, Self::Height];

    /// The direction's name on the command line.
    pub fn name(self) -> &'static str {
        ["auto", "width", "height"][self as usize]
    }
}

/// The settings of seam carving.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct CarveOptions<'a> {
    /// What a seam pays for each pixel.
    pub energy: Energy,
    /// Takes several seams from each search: faster, and no longer always the cheapest. Masks still hold.
    pub draft: bool,
    /// A filter in front of the energy.
    pub denoise: Denoise,
    /// Computes the energy once and carves it along. Forward energy then becomes the L1 gradient.
    pub static_energy: bool,
    /// Which side changes first.
    pub order: Order,
    /// The most pixels that a seam moves sideways from one line to the next, from 0 to 16.
    pub step_limit: usize,
    /// The price of a sideways move, in 8-bit levels of contrast times its length squared; from 0 to 1000.
    pub rigidity: f32,
    /// A grey image of the source's size, from 0 to 1, that scales the rigidity.
    pub rigidity_map: Option<ImageView<'a>>,
    /// A grey image of the source's size that is added to the energy: 1 costs as much as an edge from
    /// black to white, and negative floats attract seams.
    pub bias: Option<ImageView<'a>>,
    /// The factor on `bias`. Their product is held between -4 and 4.
    pub bias_strength: f32,
    /// Uses the bias in place of the energy.
    pub bias_only: bool,
    /// Steers seams around what the [importance map](crate::importance::importance_map) finds, and the
    /// context's subjects, importance map and faces.
    pub auto_protect: bool,
    /// Scales the image up by this share, from 0 to 3, before carving it to the target: subjects grow.
    pub amplify: f32,
    /// Which side erasing shortens. The other operations ignore it.
    pub direction: Direction,
    /// Finds long straight lines, and spreads the seams that cross them evenly so that they stay straight.
    /// It takes several times as long, and the interleaved order becomes width first.
    pub straight_lines: bool,
}

impl Default for CarveOptions<'_> {
    fn default() -> Self {
        Self {
            energy: Energy::default(),
            draft: false,
            denoise: Denoise::default(),
            static_energy: false,
            order: Order::default(),
            step_limit: 1,
            rigidity: 0.0,
            rigidity_map: None,
            bias: None,
            bias_strength: 1.0,
            bias_only: false,
            auto_protect: false,
            amplify: 0.0,
            direction: Direction::default(),
            straight_lines: false,
        }
    }
}

impl<'a> CarveOptions<'a> {
    setters!(
        energy: Energy, draft: bool, denoise: Denoise, static_energy: bool, order: Order, step_limit: usize,
        rigidity: f32, rigidity_map: ImageView<'a>, bias: ImageView<'a>, bias_strength: f32, bias_only: bool,
        auto_protect: bool, amplify: f32,
        direction: Direction,
        straight_lines: bool,
    );
}

pub(super) const LONGEST_STEP: usize = 16;

impl CarveOptions<'_> {
    pub(super) fn check(&self) -> Result<()> {
        check_range("step_limit", self.step_limit, 0, LONGEST_STEP)?;
        check_range("rigidity", self.rigidity, 0.0, 1000.0)?;
        check_range("bias_strength", self.bias_strength, -1e6, 1e6)?;
        if self.bias_only && self.bias.is_none() {
            return Err(Error::invalid("bias_only is set, but there is no bias map"));
        }
        Ok(())
    }

    /// Lines are followed through the seams of one direction at a time.
    pub(super) fn order_in_effect(&self) -> Order {
        if self.straight_lines && self.order == Order::Interleaved { Order::WidthFirst } else { self.order }
    }

    /// Whether the search computes forward energy as it goes.
    pub(super) fn is_forward(&self) -> bool {
        self.energy == Energy::Forward && !self.static_energy && !self.bias_only
    }

    /// Whether an energy plane is computed anew for each search.
    pub(super) fn recomputes(&self) -> bool {
        self.energy != Energy::Forward && !self.static_energy && !self.bias_only
    }
}

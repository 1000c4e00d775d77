//! What a caller can ask of a resize.

use super::Filter;
use crate::setters::setters;

/// A rectangle in pixels, whose edges may lie between them.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Rect {
    /// The left edge.
    pub x: f64,
    /// The top edge.
    pub y: f64,
    /// The width.
    pub width: f64,
    /// The height.
    pub height: f64,
}

/// A rectangle of whole pixels.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Region {
    /// The left column.
    pub x: usize,
    /// The top row.
    pub y: usize,
    /// The number of columns.
    pub width: usize,
    /// The number of rows.
    pub height: usize,
}

/// What filters and sharpening find past the source's edges.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Edge {
    /// Nothing: the filter's window is cut there, and its weights are renormalised.
    #[default]
    Cut,
    /// The edge pixel, over and over.
    Clamp,
    /// The other side of the image, so that textures tile and panoramas close.
    Wrap,
    /// The mirror image, which repeats the edge pixel.
    Reflect,
    /// Samples of zero: transparent, or else black.
    Zero,
}

impl Edge {
    /// Every kind of edge, in the order of the C constants.
    pub const ALL: &'static [Self] = &[Self::Cut, Self::Clamp, Self::Wrap, Self::Reflect, Self::Zero];

    /// The name on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Self::Cut => "cut",
            Self::Clamp => "clamp",
            Self::Wrap => "wrap",
            Self::Reflect => "reflect",
            Self::Zero => "zero",
        }
    }
}

/// The settings of [`downscale`](super::downscale).
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct DownscaleOptions {
    /// From -8 to 8: 0 is off, and negative values soften.
    pub sharpness: f32,
    /// Sharpens luminance only, which leaves hues as they are.
    pub sharpen_luminance: bool,
    /// Gives back the contrast that averaging lost: stretches the result to the darkest and the lightest value of
    /// the source.
    pub level_contrast: bool,
    /// What lies past the left and right edges, and past the top and bottom ones.
    pub edges: [Edge; 2],
    /// A threshold of alpha, up to 1; 0 is off. The result's alpha is scaled so that the same share of its pixels
    /// reaches the threshold as of the source's, which keeps alpha-tested textures from thinning. Ignored alpha is
    /// scaled too.
    pub alpha_coverage: f32,
}

impl DownscaleOptions {
    setters!(sharpness: f32, sharpen_luminance: bool, level_contrast: bool, edges: [Edge; 2], alpha_coverage: f32);

    /// The same job for [`resize`](super::resize).
    pub(crate) fn as_resize(&self) -> ResizeOptions {
        let Self { sharpness, sharpen_luminance, level_contrast, edges, alpha_coverage } = *self;
        let area = ResizeOptions::new().filter(Filter::Area);
        ResizeOptions { sharpness, sharpen_luminance, level_contrast, edges, alpha_coverage, ..area }
    }
}

/// The settings of [`resize`](super::resize).
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct ResizeOptions {
    /// The method.
    pub filter: Filter,
    /// Keeps the filter's own window (2x2 for bilinear, 4x4 for bicubic) when reducing, which aliases.
    pub fixed_window: bool,
    /// Averages the stored values in place of linear light.
    pub stored_values: bool,
    /// Clamps each result between the nearest source values, which removes halos.
    pub anti_ringing: bool,
    /// The part of the source to resize; `None` for all of it. It may reach past edges that are not cut. Filters
    /// and sharpening see the pixels around it, so tiles have the bytes of the whole, unless they are leveled or
    /// keep their alpha coverage.
    pub source: Option<Rect>,
    /// As in [`DownscaleOptions`].
    pub sharpness: f32,
    /// As in [`DownscaleOptions`].
    pub sharpen_luminance: bool,
    /// As in [`DownscaleOptions`].
    pub level_contrast: bool,
    /// As in [`DownscaleOptions`].
    pub edges: [Edge; 2],
    /// As in [`DownscaleOptions`].
    pub alpha_coverage: f32,
}

impl ResizeOptions {
    setters!(
        filter: Filter, fixed_window: bool, stored_values: bool, anti_ringing: bool, source: Rect,
        sharpness: f32, sharpen_luminance: bool, level_contrast: bool, edges: [Edge; 2], alpha_coverage: f32,
    );
}

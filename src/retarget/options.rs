//! What the caller asks of retargeting.

use crate::error::{Result, check_range};
use crate::setters::setters;

/// How [`retarget`](super::retarget) changes an image's shape.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Method {
    /// Takes the mildest step that keeps the subjects: a plain crop, a mild warp, or a crop and a warp that
    /// changes no proportions by more than 3. Long lines stay straight.
    #[default]
    Auto,
    /// Crops to the target's shape around what matters, and scales proportionally.
    Crop,
    /// Squeezes the columns and rows that matter least. Horizontals and verticals stay straight.
    Warp,
}

impl Method {
    /// Every method, in the order of the C constants.
    pub const ALL: &'static [Self] = &[Self::Auto, Self::Crop, Self::Warp];

    /// The method's name on the command line.
    pub fn name(self) -> &'static str {
        ["auto", "crop", "warp"][self as usize]
    }
}

/// The settings of [`retarget`](super::retarget).
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct RetargetOptions {
    /// The method.
    pub method: Method,
    /// How much of the change of shape is content-aware, from 0 to 1. Ordinary scaling does the rest.
    pub amount: f32,
    /// The largest share of the picture that may be cropped off, from 0 to 1, which is the default.
    /// [`Method::Auto`] warps the rest, by more than 3 if it must, and [`Method::Crop`] scales it.
    pub max_crop: f32,
    /// Places the crop: as much is cropped as is allowed, centred on this point as nearly as the picture and the
    /// mask let it be. Its x and y are shares of the source's sides, so `(0.5, 0.0)` keeps the top.
    pub focus: Option<(f32, f32)>,
}

impl Default for RetargetOptions {
    fn default() -> Self {
        Self { method: Method::default(), amount: 1.0, max_crop: 1.0, focus: None }
    }
}

impl RetargetOptions {
    setters!(method: Method, amount: f32, max_crop: f32, focus: (f32, f32));

    pub(super) fn check(&self) -> Result<()> {
        check_range("amount", self.amount, 0.0, 1.0)?;
        check_range("max_crop", self.max_crop, 0.0, 1.0)?;
        let (x, y) = self.focus.unwrap_or_default();
        check_range("the focus's x", x, 0.0, 1.0)?;
        check_range("the focus's y", y, 0.0, 1.0)
    }
}

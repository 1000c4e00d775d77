//! What the bytes of one pixel mean.

use crate::error::{Error, Result, check_range};

const LUMA_WEIGHTS: [f32; 3] = [0.299, 0.587, 0.114];

/// The luma of stored values (Rec. 601).
#[inline(always)]
pub(crate) fn luma_of(red: f32, green: f32, blue: f32) -> f32 {
    LUMA_WEIGHTS[0] * red + LUMA_WEIGHTS[1] * green + LUMA_WEIGHTS[2] * blue
}

/// The channels of a pixel, in memory order.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Layout {
    /// Red, green, blue, alpha.
    #[default]
    Rgba,
    /// Red, green, blue.
    Rgb,
    /// Blue, green, red, alpha.
    Bgra,
    /// Blue, green, red.
    Bgr,
    /// Alpha, red, green, blue.
    Argb,
    /// Alpha, blue, green, red.
    Abgr,
    /// Grey.
    Gray,
    /// Grey, alpha.
    GrayAlpha,
    /// Cyan, magenta, yellow, black; as ink amounts or inverted.
    Cmyk,
    /// Cyan, magenta, yellow, black, alpha.
    Cmyka,
    /// One plain channel. Plain channels are of no colour model, none is alpha, and all follow the transfer.
    Plain1 = 257,
    /// 2 plain channels.
    Plain2,
    /// 3 plain channels.
    Plain3,
    /// 4 plain channels.
    Plain4,
    /// 5 plain channels.
    Plain5,
    /// 6 plain channels.
    Plain6,
    /// 7 plain channels.
    Plain7,
    /// 8 plain channels.
    Plain8,
    /// 9 plain channels.
    Plain9,
    /// 10 plain channels.
    Plain10,
    /// 11 plain channels.
    Plain11,
    /// 12 plain channels.
    Plain12,
    /// 13 plain channels.
    Plain13,
    /// 14 plain channels.
    Plain14,
    /// 15 plain channels.
    Plain15,
    /// 16 plain channels.
    Plain16,
}

/// The most channels that a pixel has.
pub(crate) const MAX_CHANNELS: usize = 16;

impl Layout {
    /// The layout of 1 to 16 plain channels, such as spectral bands or a network's features.
    pub fn plain(channels: usize) -> Result<Self> {
        use Layout::*;
        check_range("the number of plain channels", channels, 1, MAX_CHANNELS)?;
        Ok([
            Plain1, Plain2, Plain3, Plain4, Plain5, Plain6, Plain7, Plain8, Plain9, Plain10, Plain11,
            Plain12, Plain13, Plain14, Plain15, Plain16,
        ][channels - 1])
    }

    /// Whether the channels are [plain](Self::plain).
    pub fn is_plain(self) -> bool {
        self as usize >= Self::Plain1 as usize
    }

    /// How many channels a pixel has, alpha included.
    #[inline]
    pub fn channels(self) -> usize {
        const NAMED: [u8; 10] = [4, 3, 4, 3, 4, 4, 1, 2, 4, 5];
        NAMED
            .get(self as usize)
            .map_or_else(|| self as usize + 1 - Self::Plain1 as usize, |&count| count.into())
    }

    /// How many of the channels are colour.
    #[inline]
    pub fn color_channels(self) -> usize {
        match self {
            Self::Gray | Self::GrayAlpha => 1,
            Self::Cmyk | Self::Cmyka => 4,
            _ if self.is_plain() => self.channels(),
            _ => 3,
        }
    }

    /// Where each channel of the standard order (colours, then alpha) lies in the pixel.
    pub(crate) fn positions(self) -> &'static [usize] {
        match self {
            Self::Rgba | Self::Cmyk => &[0, 1, 2, 3],
            Self::Rgb => &[0, 1, 2],
            Self::Bgra => &[2, 1, 0, 3],
            Self::Bgr => &[2, 1, 0],
            Self::Argb => &[1, 2, 3, 0],
            Self::Abgr => &[3, 2, 1, 0],
            Self::Gray => &[0],
            Self::GrayAlpha => &[0, 1],
            Self::Cmyka => &[0, 1, 2, 3, 4],
            _ => &[0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15][..self.channels()],
        }
    }

    /// The weights of the colours, in standard order, in the luma of stored values (Rec. 601).
    /// Those for CMYK serve ink amounts and inverted values alike. Plain channels have none.
    pub(crate) fn luma_weights(self) -> &'static [f32] {
        match self.color_channels() {
            1 => &[1.0],
            3 => &LUMA_WEIGHTS,
            _ => &[0.1495, 0.2935, 0.057, 0.5],
        }
    }
}

/// The type of one channel's value, in the machine's byte order.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Sample {
    /// 0 to 255.
    #[default]
    U8,
    /// 0 to 65535.
    U16,
    /// 0 to 32768 in 16 bits, as in Photoshop.
    U15,
    /// Nominally 0 to 1; colours may pass both ends.
    F32,
    /// An IEEE 754 half float, with the meaning of `F32`. Results are clamped to its finite range.
    F16,
}

impl Sample {
    /// The size of one sample.
    pub fn bytes(self) -> usize {
        match self {
            Self::U8 => 1,
            Self::U16 | Self::U15 | Self::F16 => 2,
            Self::F32 => 4,
        }
    }

    /// Whether values may pass 0 and 1.
    pub(crate) fn is_float(self) -> bool {
        matches!(self, Self::F32 | Self::F16)
    }

    /// The stored value of white, and of opaque.
    pub(crate) fn full_scale(self) -> f32 {
        match self {
            Self::U8 => 255.0,
            Self::U16 => 65535.0,
            Self::U15 => 32768.0,
            Self::F32 | Self::F16 => 1.0,
        }
    }

    /// The most alpha that is still stored as zero.
    pub(crate) fn invisible_alpha(self) -> f32 {
        if self.is_float() { 0.0 } else { 0.5 / self.full_scale() }
    }
}

/// What the alpha channel means, if the layout has one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Alpha {
    /// Colours are independent of alpha.
    #[default]
    Straight,
    /// The stored colour values were multiplied by alpha, as in Cairo and Qt.
    Premultiplied,
    /// The channel is padding: it is resized along, and has no effect on colour.
    Ignored,
}

/// How stored colour values relate to linear light.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Transfer {
    /// The sRGB curve.
    #[default]
    Srgb,
    /// No curve; also the way to average the stored values as they are.
    Linear,
    /// A power of 2.2.
    Gamma22,
    /// A power of 1.8.
    Gamma18,
    /// The image's own [`Curves`](crate::Curves), or else the context's.
    Custom,
}

/// The meaning of a pixel's bytes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Format {
    /// The channels and their order.
    pub layout: Layout,
    /// The type of each channel.
    pub sample: Sample,
    /// The meaning of the alpha channel.
    pub alpha: Alpha,
    /// The curve of the colour channels.
    pub transfer: Transfer,
}

impl Format {
    /// 8-bit sRGB.
    pub const RGB8: Self = Self::new(Layout::Rgb, Sample::U8);
    /// 8-bit sRGB with straight alpha.
    pub const RGBA8: Self = Self::new(Layout::Rgba, Sample::U8);
    /// 8-bit grey on the sRGB curve.
    pub const GRAY8: Self = Self::new(Layout::Gray, Sample::U8);

    /// A format with straight alpha and the sRGB curve.
    pub const fn new(layout: Layout, sample: Sample) -> Self {
        Self { layout, sample, alpha: Alpha::Straight, transfer: Transfer::Srgb }
    }

    /// The same format with another alpha mode.
    pub const fn with_alpha(self, alpha: Alpha) -> Self {
        Self { alpha, ..self }
    }

    /// The same format with another transfer curve.
    pub const fn with_transfer(self, transfer: Transfer) -> Self {
        Self { transfer, ..self }
    }

    /// How many channels a pixel has, alpha or padding included.
    pub fn channels(self) -> usize {
        self.layout.channels()
    }

    /// The size of one packed pixel.
    #[inline]
    pub fn pixel_bytes(self) -> usize {
        self.channels() * self.sample.bytes()
    }

    /// Whether pixels can be transparent.
    pub fn has_alpha(self) -> bool {
        self.channels() > self.layout.color_channels() && self.alpha != Alpha::Ignored
    }

    /// Whether the last channel of the standard order is alpha or padding.
    pub(crate) fn has_extra_channel(self) -> bool {
        self.channels() > self.layout.color_channels()
    }

    /// Whether every four samples have alpha or padding in the same places.
    pub(crate) fn has_even_lanes(self) -> bool {
        !self.has_extra_channel() || self.channels() != 5
    }

    /// Those places, if [`Self::has_even_lanes`].
    pub(crate) fn extra_lanes(self) -> [bool; 4] {
        let (channels, last) = (self.channels(), self.layout.positions()[self.channels() - 1]);
        std::array::from_fn(|at| self.has_extra_channel() && at & (channels - 1) == last)
    }

    pub(crate) fn is_premultiplied(self) -> bool {
        self.has_alpha() && self.alpha == Alpha::Premultiplied
    }

    /// Whether linear rows of the two formats mean the same.
    pub(crate) fn has_channels_of(self, other: Self) -> bool {
        let channels = |format: Self| (format.layout.color_channels(), format.channels(), format.has_alpha());
        channels(self) == channels(other)
    }

    /// Refuses a destination format whose colours cannot be told from this source's without a profile.
    pub(crate) fn check_converts_to(self, dst: Self) -> Result<()> {
        let model = |layout: Layout| match layout {
            Layout::Cmyk | Layout::Cmyka => Layout::Cmyk,
            _ if layout.is_plain() => layout,
            _ => Layout::Rgb,
        };
        if model(self.layout) == model(dst.layout) {
            return Ok(());
        }
        Err(Error::invalid(format!(
            "src.layout is {} but dst.layout is {}; both must be grey or RGB, both CMYK, or as many plain channels",
            self.channel_names(),
            dst.channel_names()
        )))
    }

    fn channel_names(self) -> String {
        let model = match self.layout.color_channels() {
            count if self.layout.is_plain() => return format!("{count} plain channels"),
            1 => "grey",
            3 => "RGB",
            _ => "CMYK",
        };
        match (self.has_extra_channel(), self.has_alpha()) {
            (false, _) => model.into(),
            (true, true) => format!("{model} with alpha"),
            (true, false) => format!("{model} with padding"),
        }
    }
}

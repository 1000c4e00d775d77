//! Where each sample of an image lies in memory, checked once so that access needs no checks.

use std::ops::Range;

use crate::error::{Error, Result, check_range};
use crate::pixels::Format;
use crate::run::sort_by;

/// The longest side of any image, in pixels.
pub const MAX_SIDE: usize = 1 << 20;

/// A width and a height.
pub(crate) type Size = (usize, usize);

/// Signed distances in bytes; 0 means packed. They describe padded, bottom-up, cropped and planar buffers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Strides {
    /// From a pixel to the one below it.
    pub row: isize,
    /// From a pixel to the one on its right.
    pub pixel: isize,
    /// From a channel to the next one of the same pixel.
    pub channel: isize,
}

pub(crate) fn check_size(width: usize, height: usize) -> Result<()> {
    check_range("width", width, 1, MAX_SIDE)?;
    check_range("height", height, 1, MAX_SIDE)
}

/// A size, a format and explicit strides under which no two samples share a byte.
#[derive(Clone, Copy, Debug)]
pub(super) struct Geometry {
    pub width: usize,
    pub height: usize,
    pub format: Format,
    pub strides: Strides,
}

impl Geometry {
    pub fn new(width: usize, height: usize, format: Format, strides: Strides) -> Result<Self> {
        check_size(width, height)?;
        let mut geometry = Self { width, height, format, strides };
        geometry.fill_in_packed_strides();
        geometry.check_strides()?;
        Ok(geometry)
    }

    fn fill_in_packed_strides(&mut self) {
        let (width, height) = (self.width as isize, self.height as isize);
        let (sample, channels) = (self.format.sample.bytes() as isize, self.format.channels() as isize);
        let strides = &mut self.strides;
        if strides.channel == 0 {
            strides.channel = sample;
        }
        let channel = strides.channel.saturating_abs();
        let all_channels = channel.saturating_mul(channels);
        if strides.pixel == 0 {
            let planar = channels == 1 || channel >= width * sample;
            strides.pixel = if planar { sample } else { all_channels };
        }
        if strides.row == 0 {
            let row = strides.pixel.saturating_abs().saturating_mul(width);
            let planes_alternate_by_row = (row..row.saturating_mul(height)).contains(&channel);
            strides.row = if planes_alternate_by_row { all_channels } else { row };
        }
    }

    fn axes(&self) -> [(&'static str, isize, usize); 3] {
        [
            ("channel_stride", self.strides.channel, self.format.channels()),
            ("pixel_stride", self.strides.pixel, self.width),
            ("row_stride", self.strides.row, self.height),
        ]
    }

    /// In order of size, each stride must be at least as long as all that the smaller ones span.
    fn check_strides(&self) -> Result<()> {
        let covered = |axes: [(&str, isize, usize); 3]| {
            let mut covered = self.format.sample.bytes();
            for (name, stride, count) in axes.into_iter().filter(|axis| axis.2 > 1) {
                if stride.unsigned_abs() < covered {
                    return Err(Error::invalid(format!(
                        "{name} is {stride}; expected at least {covered} bytes in either direction, or 0 for packed"
                    )));
                }
                covered = (stride.unsigned_abs().checked_mul(count - 1))
                    .and_then(|reach| reach.checked_add(covered))
                    .filter(|&bytes| isize::try_from(bytes).is_ok())
                    .ok_or_else(|| {
                        Error::invalid(format!("{name} is {stride}, which passes the address space"))
                    })?;
            }
            Ok(())
        };
        let mut by_stride = self.axes();
        sort_by(&mut by_stride, |first, second| first.1.unsigned_abs().cmp(&second.1.unsigned_abs()));
        // The message assumes the usual order of the axes, in order to name the stride at fault.
        covered(by_stride).or_else(|_| covered(self.axes()))
    }

    /// The bytes that the image touches, counted from its first sample.
    pub fn extent(&self) -> Range<isize> {
        let mut extent = 0..self.format.sample.bytes() as isize;
        for (_, stride, count) in self.axes() {
            let reach = stride * (count as isize - 1);
            *(if reach < 0 { &mut extent.start } else { &mut extent.end }) += reach;
        }
        extent
    }

    #[inline]
    pub fn row_bytes(&self) -> usize {
        self.width * self.format.pixel_bytes()
    }

    #[inline]
    pub fn has_packed_pixels(&self) -> bool {
        self.format.channels() == 1 || self.strides.channel == self.format.sample.bytes() as isize
    }

    #[inline]
    pub fn has_packed_rows(&self) -> bool {
        self.has_packed_pixels()
            && (self.width == 1 || self.strides.pixel == self.format.pixel_bytes() as isize)
    }

    pub fn offset(&self, x: usize, y: usize) -> isize {
        y as isize * self.strides.row + x as isize * self.strides.pixel
    }

    pub fn transposed(self) -> Self {
        let strides = Strides { row: self.strides.pixel, pixel: self.strides.row, ..self.strides };
        Self { width: self.height, height: self.width, strides, ..self }
    }

    pub fn cropped(self, x: usize, y: usize, width: usize, height: usize) -> Result<Self> {
        check_size(width, height)?;
        if x.saturating_add(width) > self.width || y.saturating_add(height) > self.height {
            return Err(Error::invalid(format!(
                "the rectangle of {width}x{height} at {x},{y} leaves the {}x{} image",
                self.width, self.height
            )));
        }
        Ok(Self { width, height, ..self })
    }

    /// Where the first sample lies in a buffer of `len` bytes that starts with the image's lowest byte.
    pub fn origin_in(&self, len: usize) -> Result<usize> {
        let extent = self.extent();
        if len < extent.len() {
            let (needed, width, height) = (extent.len(), self.width, self.height);
            return Err(Error::invalid(format!(
                "data has {len} bytes; a {width}x{height} image needs {needed}"
            )));
        }
        Ok(extent.start.unsigned_abs())
    }

    /// Whether this image and `other`, whose first sample lies `distance` bytes further, may share a byte.
    pub fn may_overlap(&self, other: &Self, distance: i128) -> bool {
        let placed = |extent: Range<isize>, at: i128| extent.start as i128 + at..extent.end as i128 + at;
        let (ours, theirs) = (placed(self.extent(), 0), placed(other.extent(), distance));
        if ours.end <= theirs.start || theirs.end <= ours.start {
            return false;
        }
        // The rows of two rectangles side by side on one canvas interleave in memory, but share no byte.
        let period = self.strides.row.unsigned_abs();
        if period != other.strides.row.unsigned_abs() {
            return true;
        }
        let first_row = |geometry: &Self| Self { height: 1, ..*geometry }.extent();
        let (ours, theirs) = (placed(first_row(self), 0), placed(first_row(other), distance));
        let gap = (theirs.start - ours.start).rem_euclid(period as i128);
        gap < ours.end - ours.start || gap + (theirs.end - theirs.start) > period as i128
    }
}

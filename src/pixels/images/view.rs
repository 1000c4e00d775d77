//! Borrowed images with any strides.
//!
//! Views hold a pointer, not a slice: the bytes between their samples may belong to someone else.

use std::marker::PhantomData;
use std::ops::Range;
use std::{ptr, slice};

use super::geometry::{Geometry, Strides};
use crate::error::{Error, Result};
use crate::pixels::{Alpha, Curves, Encoding, Format, Layout, Transfer};

/// Pixels to read, in memory that someone else owns.
#[derive(Clone, Copy, Debug)]
pub struct ImageView<'a> {
    /// The first channel of the top-left pixel. Every sample of `geometry` is readable from here.
    origin: *const u8,
    geometry: Geometry,
    curves: Option<&'a Curves>,
    borrow: PhantomData<&'a [u8]>,
}

/// Pixels to write, in memory that someone else owns. Bytes between them are never touched.
#[derive(Debug)]
pub struct ImageViewMut<'a> {
    /// Its samples are writable too, and ours alone.
    view: ImageView<'a>,
    borrow: PhantomData<&'a mut [u8]>,
}

// SAFETY: a view is a shared borrow of plain bytes, and a mutable view an exclusive one.
unsafe impl Send for ImageView<'_> {}
// SAFETY: as above.
unsafe impl Sync for ImageView<'_> {}

impl<'a> ImageView<'a> {
    /// Views packed pixels, top row first.
    pub fn new(data: &'a [u8], width: usize, height: usize, format: Format) -> Result<Self> {
        Self::with_strides(data, width, height, format, Strides::default())
    }

    /// Views pixels with any strides. `data` starts at the image's lowest address, so with a negative row
    /// stride it starts with the bottom row.
    pub fn with_strides(
        data: &'a [u8],
        width: usize,
        height: usize,
        format: Format,
        strides: Strides,
    ) -> Result<Self> {
        let geometry = Geometry::new(width, height, format, strides)?;
        let origin = data.as_ptr().wrapping_add(geometry.origin_in(data.len())?);
        Ok(Self { origin, geometry, curves: None, borrow: PhantomData })
    }

    /// Every sample that the arguments describe must be readable, and unchanged, for `'a`.
    pub(crate) unsafe fn from_raw(
        origin: *const u8,
        width: usize,
        height: usize,
        format: Format,
        strides: Strides,
    ) -> Result<Self> {
        let geometry = Geometry::new(width, height, format, strides)?;
        let extent = geometry.extent();
        if [extent.start, extent.end].iter().any(|&end| origin.addr().checked_add_signed(end).is_none()) {
            return Err(Error::invalid("the strides lead outside the address space"));
        }
        Ok(Self { origin, geometry, curves: None, borrow: PhantomData })
    }

    /// The width in pixels.
    pub fn width(&self) -> usize {
        self.geometry.width
    }

    /// The height in pixels.
    pub fn height(&self) -> usize {
        self.geometry.height
    }

    /// The meaning of the bytes.
    pub fn format(&self) -> Format {
        self.geometry.format
    }

    /// The part that is `width` by `height` with its top-left corner at `x`, `y`.
    pub fn crop(self, x: usize, y: usize, width: usize, height: usize) -> Result<Self> {
        let geometry = self.geometry.cropped(x, y, width, height)?;
        Ok(Self { origin: self.origin.wrapping_offset(geometry.offset(x, y)), geometry, ..self })
    }

    /// The same bytes, taken to follow another curve.
    pub fn with_transfer(mut self, transfer: Transfer) -> Self {
        self.geometry.format.transfer = transfer;
        self
    }

    /// The same bytes, taken to follow `curves` whatever curves the context has.
    pub fn with_curves(self, curves: &'a Curves) -> Self {
        self.with_transfer(Transfer::Custom).following(Some(curves))
    }

    /// Sets the curves that count if the transfer is `Custom`.
    pub(crate) fn following(self, curves: Option<&'a Curves>) -> Self {
        Self { curves, ..self }
    }

    pub(crate) fn curves(&self) -> Option<&'a Curves> {
        self.curves.filter(|_| self.format().transfer == Transfer::Custom)
    }

    pub(crate) fn encoding(&self) -> Encoding<'a> {
        Encoding { format: self.format(), curves: self.curves() }
    }

    /// Where the first channel of the top-left pixel lies.
    pub(crate) fn address(&self) -> usize {
        self.origin.addr()
    }

    /// The same pixels with another meaning of their alpha. [`Alpha::Ignored`] makes it a channel of its own, as a
    /// texture needs whose alpha is data.
    pub fn with_alpha(mut self, alpha: Alpha) -> Self {
        self.geometry.format.alpha = alpha;
        self
    }

    /// The first of the plain channels, as an image of `layout`.
    fn first_channels(self, layout: Layout) -> Self {
        assert!(layout.channels() <= self.format().channels());
        Self { geometry: Geometry { format: Format { layout, ..self.format() }, ..self.geometry }, ..self }
    }

    /// What content-aware operations look at: of plain channels, the first three as RGB, or the first as grey.
    pub(crate) fn as_colors(self) -> Self {
        match self.format().layout {
            Layout::Plain1 | Layout::Plain2 => self.first_channels(Layout::Gray),
            layout if layout.is_plain() => self.first_channels(Layout::Rgb),
            _ => self,
        }
    }

    /// Columns as rows. Reading it is slow, as each pixel is on another cache line.
    pub(crate) fn transposed(self) -> Self {
        Self { geometry: self.geometry.transposed(), ..self }
    }

    /// The bytes from a row to the one below it.
    pub(crate) fn row_stride(&self) -> isize {
        self.geometry.strides.row
    }

    /// The size of a raw row.
    pub(crate) fn row_bytes(&self) -> usize {
        self.geometry.row_bytes()
    }

    /// Whether raw rows can be borrowed as they lie, so that they need no scratch space.
    #[inline]
    pub(crate) fn has_packed_rows(&self) -> bool {
        self.geometry.has_packed_rows()
    }

    pub(crate) fn may_overlap(&self, other: &ImageView) -> bool {
        self.geometry.may_overlap(&other.geometry, other.origin.addr() as i128 - self.origin.addr() as i128)
    }

    /// Row `y` as packed bytes: in place if it is packed, or else gathered into `scratch`.
    pub(crate) fn raw_row<'s>(&'s self, y: usize, scratch: &'s mut [u8]) -> &'s [u8] {
        self.raw_span(y, 0..self.width(), scratch)
    }

    /// As [`Self::raw_row`], for some columns.
    pub(crate) fn raw_span<'s>(&'s self, y: usize, columns: Range<usize>, scratch: &'s mut [u8]) -> &'s [u8] {
        assert!(y < self.height() && columns.start < columns.end && columns.end <= self.width());
        let first = self.origin.wrapping_offset(self.geometry.offset(columns.start, y));
        let len = columns.len() * self.format().pixel_bytes();
        if self.has_packed_rows() {
            // SAFETY: the span is inside the image, and has no gaps.
            return unsafe { slice::from_raw_parts(first, len) };
        }
        let packed = &mut scratch[..len];
        // SAFETY: the span is inside the image, `packed` has its size, and the two cannot alias.
        unsafe {
            transfer_samples::<true>(&self.geometry, first.cast_mut(), packed.as_mut_ptr(), columns.len())
        };
        packed
    }
}

impl<'a> ImageView<'a> {
    /// Some columns of row `y` in each of two to four planes of bytes; `None` for any other kind of image.
    pub(in crate::pixels) fn byte_planes(&self, y: usize, columns: Range<usize>) -> Option<[&'a [u8]; 4]> {
        let (Geometry { format, strides, .. }, mut planes) = (self.geometry, [&[][..]; 4]);
        if strides.pixel != 1 || !(2..=4).contains(&format.channels()) || format.sample.bytes() != 1 {
            return None;
        }
        assert!(y < self.height() && columns.start < columns.end && columns.end <= self.width());
        let first = self.origin.wrapping_offset(self.geometry.offset(columns.start, y));
        for (channel, plane) in (0..).zip(&mut planes[..format.channels()]) {
            // SAFETY: the span is inside the image, and its samples of one channel have no gaps.
            *plane = unsafe {
                slice::from_raw_parts(first.wrapping_offset(channel * strides.channel), columns.len())
            };
        }
        Some(planes)
    }
}

impl<'a> ImageViewMut<'a> {
    /// Views packed pixels, top row first.
    pub fn new(data: &'a mut [u8], width: usize, height: usize, format: Format) -> Result<Self> {
        Self::with_strides(data, width, height, format, Strides::default())
    }

    /// Views pixels with any strides, as [`ImageView::with_strides`] does.
    pub fn with_strides(
        data: &'a mut [u8],
        width: usize,
        height: usize,
        format: Format,
        strides: Strides,
    ) -> Result<Self> {
        let geometry = Geometry::new(width, height, format, strides)?;
        let origin = data.as_mut_ptr().wrapping_add(geometry.origin_in(data.len())?);
        Ok(Self::exclusive(ImageView { origin, geometry, curves: None, borrow: PhantomData }))
    }

    /// The samples of `view` must be writable through its pointer, and used by nothing else for `'a`.
    pub(crate) unsafe fn from_view(view: ImageView<'a>) -> Self {
        Self::exclusive(view)
    }

    fn exclusive(view: ImageView<'a>) -> Self {
        Self { view, borrow: PhantomData }
    }

    /// The width in pixels.
    pub fn width(&self) -> usize {
        self.view.width()
    }

    /// The height in pixels.
    pub fn height(&self) -> usize {
        self.view.height()
    }

    /// The meaning of the bytes.
    pub fn format(&self) -> Format {
        self.view.format()
    }

    /// The same pixels, to read.
    pub fn as_view(&self) -> ImageView<'_> {
        self.view
    }

    /// A view to hand to an operation while keeping this one for later.
    pub fn reborrow(&mut self) -> ImageViewMut<'_> {
        ImageViewMut::exclusive(self.view)
    }

    /// The part that is `width` by `height` with its top-left corner at `x`, `y`.
    pub fn crop(self, x: usize, y: usize, width: usize, height: usize) -> Result<Self> {
        self.view.crop(x, y, width, height).map(Self::exclusive)
    }

    /// The same bytes, taken to follow another curve.
    pub fn with_transfer(self, transfer: Transfer) -> Self {
        Self::exclusive(self.view.with_transfer(transfer))
    }

    /// The same bytes, taken to follow `curves` whatever curves the context has.
    pub fn with_curves(self, curves: &'a Curves) -> Self {
        Self::exclusive(self.view.with_curves(curves))
    }

    pub(crate) fn following(self, curves: Option<&'a Curves>) -> Self {
        Self::exclusive(self.view.following(curves))
    }

    pub(crate) fn encoding(&self) -> Encoding<'a> {
        self.view.encoding()
    }

    pub(crate) fn address(&self) -> usize {
        self.view.address()
    }

    /// As [`ImageView::with_alpha`].
    pub fn with_alpha(self, alpha: Alpha) -> Self {
        Self::exclusive(self.view.with_alpha(alpha))
    }

    /// Columns as rows. Writing it is slow, as each pixel is on another cache line.
    pub(crate) fn transposed(self) -> Self {
        Self::exclusive(self.view.transposed())
    }

    /// Up to `count` bands of nearly equal height, one for each thread, with the number of each one's top row.
    pub(crate) fn bands(self, count: usize) -> impl ExactSizeIterator<Item = (usize, Self)> + Send {
        let (view, height) = (self.view, self.height());
        let count = count.clamp(1, height);
        let border = move |band: usize| (band as u64 * height as u64 / count as u64) as usize;
        (0..count).map(move |index| {
            let (view, top) = (view, border(index));
            let geometry = Geometry { height: border(index + 1) - top, ..view.geometry };
            let origin = view.origin.wrapping_offset(geometry.offset(0, top));
            (top, Self::exclusive(ImageView { origin, geometry, ..view }))
        })
    }

    /// The first channel of the top-left pixel, for C to write through.
    pub(crate) fn into_origin(self) -> *mut u8 {
        self.view.origin.cast_mut()
    }

    /// Copies packed bytes into row `y`.
    pub(crate) fn write_raw_row(&mut self, y: usize, packed: &[u8]) {
        assert!(y < self.height() && packed.len() == self.view.row_bytes());
        if let Some(row) = self.packed_row(y) {
            return row.copy_from_slice(packed);
        }
        let geometry = &self.view.geometry;
        let first = self.view.origin.wrapping_offset(geometry.offset(0, y)).cast_mut();
        // SAFETY: the row is inside the image and ours alone; `packed` has its size, and is only read.
        unsafe { transfer_samples::<false>(geometry, first, packed.as_ptr().cast_mut(), geometry.width) };
    }

    /// Has `fill` write row `y` as packed bytes: in place if it is packed, or else by way of `scratch`.
    pub(crate) fn fill_raw_row(&mut self, y: usize, scratch: &mut [u8], fill: impl FnOnce(&mut [u8])) {
        match self.packed_row(y) {
            Some(row) => fill(row),
            None => {
                let packed = &mut scratch[..self.view.row_bytes()];
                fill(packed);
                self.write_raw_row(y, packed);
            }
        }
    }

    /// As [`Self::fill_raw_row`], for some columns.
    pub(crate) fn fill_raw_span(
        &mut self,
        y: usize,
        columns: Range<usize>,
        scratch: &mut [u8],
        fill: impl FnOnce(&mut [u8]),
    ) {
        assert!(columns.start < columns.end && columns.end <= self.width());
        let origin = self.view.origin.wrapping_offset(self.view.geometry.offset(columns.start, 0));
        let geometry = Geometry { width: columns.len(), ..self.view.geometry };
        ImageViewMut::exclusive(ImageView { origin, geometry, ..self.view }).fill_raw_row(y, scratch, fill);
    }

    /// One of [`ImageView::byte_planes`], which the view must have.
    pub(in crate::pixels) fn byte_plane_mut(
        &mut self,
        y: usize,
        columns: Range<usize>,
        channel: usize,
    ) -> &mut [u8] {
        let Geometry { format, strides, .. } = self.view.geometry;
        assert!(self.view.byte_planes(y, columns.clone()).is_some() && channel < format.channels());
        let offset = self.view.geometry.offset(columns.start, y) + channel as isize * strides.channel;
        // SAFETY: the span is inside the image, ours alone, and its samples of one channel have no gaps.
        unsafe {
            slice::from_raw_parts_mut(self.view.origin.wrapping_offset(offset).cast_mut(), columns.len())
        }
    }

    fn packed_row(&mut self, y: usize) -> Option<&mut [u8]> {
        assert!(y < self.height());
        let first = self.view.origin.wrapping_offset(self.view.geometry.offset(0, y)).cast_mut();
        // SAFETY: the row is inside the image, ours alone, and has no gaps.
        self.view
            .has_packed_rows()
            .then(|| unsafe { slice::from_raw_parts_mut(first, self.view.row_bytes()) })
    }
}

/// Copies `count` pixels from `strided` to `packed` if `GATHER`, or else the other way.
/// Both must be valid for that many pixels, and must not overlap.
unsafe fn transfer_samples<const GATHER: bool>(
    geometry: &Geometry,
    strided: *mut u8,
    packed: *mut u8,
    count: usize,
) {
    let (format, strides) = (geometry.format, geometry.strides);
    let pixel_bytes = format.pixel_bytes();
    let piece = if geometry.has_packed_pixels() { pixel_bytes } else { format.sample.bytes() };
    for index in 0..pixel_bytes / piece {
        let copy_pieces = |size: usize| {
            for x in 0..count {
                let there =
                    strided.wrapping_offset(index as isize * strides.channel + x as isize * strides.pixel);
                let here = packed.wrapping_add(index * size + x * pixel_bytes);
                let (from, to) = if GATHER { (there, here) } else { (here, there) };
                // SAFETY: the caller vouches for both pixels.
                unsafe { ptr::copy_nonoverlapping(from, to, size) };
            }
        };
        // A constant size turns each copy into a move or two.
        match piece {
            1 => copy_pieces(1),
            2 => copy_pieces(2),
            3 => copy_pieces(3),
            4 => copy_pieces(4),
            size => copy_pieces(size),
        }
    }
}

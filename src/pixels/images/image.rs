//! An image that owns its pixels.

use std::fmt;
use std::sync::Arc;

use super::geometry::{Geometry, Strides};
use crate::error::{Error, Result};
use crate::pixels::{Curves, Encoding, Format, ImageView, ImageViewMut, Transfer};
use crate::run::{Reservation, Run, zeroed_vec};

/// Packed pixels, top row first.
pub struct Image {
    width: usize,
    height: usize,
    format: Format,
    bytes: Vec<u8>,
    /// Never shared with another image: a context watches it to learn when these pixels are freed.
    curves: Option<Arc<Curves>>,
    _reservation: Option<Arc<Reservation>>,
}

impl Clone for Image {
    fn clone(&self) -> Self {
        let curves = self.curves().cloned().map(Arc::new);
        Self { bytes: self.bytes.clone(), curves, _reservation: self._reservation.clone(), ..*self }
    }
}

fn packed_size(width: usize, height: usize, format: Format) -> Result<usize> {
    Ok(Geometry::new(width, height, format, Strides::default())?.extent().len())
}

impl Image {
    /// An image of zero bytes. Running out of memory is an error, not an abort.
    pub fn new(width: usize, height: usize, format: Format) -> Result<Self> {
        Self::from_bytes(zeroed_vec(packed_size(width, height, format)?)?, width, height, format)
    }

    /// Takes over packed pixels, with samples in the machine's byte order.
    pub fn from_bytes(bytes: Vec<u8>, width: usize, height: usize, format: Format) -> Result<Self> {
        let (given, needed) = (bytes.len(), packed_size(width, height, format)?);
        if given != needed {
            return Err(Error::invalid(format!(
                "data has {given} bytes; a {width}x{height} image has {needed}"
            )));
        }
        Ok(Self { width, height, format, bytes, curves: None, _reservation: None })
    }

    /// A working image that counts against the call's memory limit.
    #[cfg_attr(not(feature = "files"), allow(dead_code))]
    pub(crate) fn temporary<'a>(
        run: Run,
        width: usize,
        height: usize,
        encoding: impl Into<Encoding<'a>>,
    ) -> Result<Self> {
        let encoding = encoding.into();
        let reservation = run.budget.reserve(packed_size(width, height, encoding.format)? as u64)?;
        Ok(Self { _reservation: Some(Arc::new(reservation)), ..Self::encoded_as(width, height, encoding)? })
    }

    pub(crate) fn encoded_as(width: usize, height: usize, encoding: Encoding) -> Result<Self> {
        Ok(Self {
            curves: encoding.curves.cloned().map(Arc::new),
            ..Self::new(width, height, encoding.format)?
        })
    }

    /// The width in pixels.
    pub fn width(&self) -> usize {
        self.width
    }

    /// The height in pixels.
    pub fn height(&self) -> usize {
        self.height
    }

    /// The meaning of the bytes.
    pub fn format(&self) -> Format {
        self.format
    }

    /// The same bytes, taken to follow another curve.
    pub fn with_transfer(self, transfer: Transfer) -> Self {
        Self { format: self.format.with_transfer(transfer), ..self }
    }

    /// The same bytes, taken to follow `curves` whatever curves a context has.
    pub fn with_curves(self, curves: Curves) -> Self {
        Self { curves: Some(Arc::new(curves)), ..self.with_transfer(Transfer::Custom) }
    }

    /// The image's own curves, if its transfer is [`Custom`](Transfer::Custom).
    pub fn curves(&self) -> Option<&Curves> {
        self.shared_curves().map(Arc::as_ref)
    }

    pub(crate) fn shared_curves(&self) -> Option<&Arc<Curves>> {
        self.curves.as_ref().filter(|_| self.format.transfer == Transfer::Custom)
    }

    /// The pixels.
    pub fn as_bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// The pixels, to change.
    pub fn as_bytes_mut(&mut self) -> &mut [u8] {
        &mut self.bytes
    }

    /// Gives up the pixels.
    pub fn into_bytes(self) -> Vec<u8> {
        self.bytes
    }

    /// The image as an operation's source.
    pub fn view(&self) -> ImageView<'_> {
        ImageView::new(&self.bytes, self.width, self.height, self.format)
            .expect("checked when it was made")
            .following(self.curves.as_deref())
    }

    /// The image as an operation's destination.
    pub fn view_mut(&mut self) -> ImageViewMut<'_> {
        ImageViewMut::new(&mut self.bytes, self.width, self.height, self.format)
            .expect("checked when it was made")
            .following(self.curves.as_deref())
    }
}

impl PartialEq for Image {
    fn eq(&self, other: &Self) -> bool {
        (self.width, self.height, self.format) == (other.width, other.height, other.format)
            && self.bytes == other.bytes
    }
}

impl Eq for Image {}

impl fmt::Debug for Image {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "Image({}x{}, {:?})", self.width, self.height, self.format)
    }
}

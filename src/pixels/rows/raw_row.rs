//! A row that is read piece by piece, in the quickest way that its strides allow.

use std::ops::Range;

use crate::pixels::{ImageView, ImageViewMut};
use crate::run::{Simd, prefetch, vectorised};

const CACHE_LINE: usize = 64;

#[derive(Clone, Copy)]
pub(crate) enum RawRow<'a> {
    Packed {
        bytes: &'a [u8],
        pixel_bytes: usize,
    },
    /// Two to four planes of bytes.
    Planar {
        planes: [&'a [u8]; 4],
        count: usize,
    },
    Strided {
        view: &'a ImageView<'a>,
        y: usize,
        left: usize,
    },
}

impl<'a> RawRow<'a> {
    pub const EMPTY: Self = Self::Packed { bytes: &[], pixel_bytes: 0 };

    pub fn new(view: &'a ImageView<'a>, y: usize, columns: Range<usize>) -> Self {
        if view.has_packed_rows() {
            return Self::Packed {
                bytes: view.raw_span(y, columns, &mut []),
                pixel_bytes: view.format().pixel_bytes(),
            };
        }
        match view.byte_planes(y, columns.clone()) {
            Some(planes) => Self::Planar { planes, count: view.format().channels() },
            None => Self::Strided { view, y, left: columns.start },
        }
    }

    /// Some of its pixels as packed bytes. Gathering planes also prefetches the bytes that lie `ahead`.
    #[inline(always)]
    pub fn piece<'s>(&self, simd: Simd, pixels: Range<usize>, ahead: isize, scratch: &'s mut [u8]) -> &'s [u8]
    where
        'a: 's,
    {
        match *self {
            Self::Packed { bytes, pixel_bytes } => {
                &bytes[pixels.start * pixel_bytes..pixels.end * pixel_bytes]
            }
            Self::Planar { ref planes, count } => {
                let packed = &mut scratch[..pixels.len() * count];
                for line in 0..pixels.len().div_ceil(CACHE_LINE) {
                    let at = (pixels.start + line * CACHE_LINE).wrapping_add_signed(ahead);
                    planes[..count].iter().for_each(|plane| prefetch(plane.as_ptr().wrapping_add(at)));
                }
                interleave(simd, &planes[..count], pixels.start, packed);
                packed
            }
            Self::Strided { view, y, left } => {
                view.raw_span(y, left + pixels.start..left + pixels.end, scratch)
            }
        }
    }

    /// One plane of a planar row.
    pub fn plane(&self, channel: usize) -> &'a [u8] {
        let Self::Planar { planes, .. } = self else { unreachable!("a view's rows are all alike") };
        planes[channel]
    }
}

vectorised! {
    fn interleave(simd: Simd, planes: &[&[u8]], start: usize, packed: &mut [u8]) {
        let plane = |channel: usize| planes[channel][start..].iter().copied();
        let first_two = plane(0).zip(plane(1));
        match planes.len() {
            2 => packed.as_chunks_mut().0.iter_mut().zip(first_two).for_each(|(to, (a, b))| *to = [a, b]),
            3 => {
                let pixels = packed.as_chunks_mut().0.iter_mut().zip(first_two.zip(plane(2)));
                pixels.for_each(|(to, ((a, b), c))| *to = [a, b, c]);
            }
            _ => {
                let pixels = packed.as_chunks_mut().0.iter_mut().zip(first_two.zip(plane(2).zip(plane(3))));
                pixels.for_each(|(to, ((a, b), (c, d)))| *to = [a, b, c, d]);
            }
        }
    }
}

/// Has `fill` make some columns of a row as packed bytes, and writes them in the quickest way.
pub(crate) fn fill_piece(
    simd: Simd,
    view: &mut ImageViewMut,
    (y, columns): (usize, Range<usize>),
    scratch: &mut [u8],
    fill: impl FnOnce(&mut [u8]),
) {
    if view.as_view().byte_planes(y, columns.clone()).is_none() {
        return view.fill_raw_span(y, columns, scratch, fill);
    }
    let channels = view.format().channels();
    let packed = &mut scratch[..columns.len() * channels];
    fill(packed);
    for channel in 0..channels {
        take_channel(simd, packed, channels, channel, view.byte_plane_mut(y, columns.clone(), channel));
    }
}

vectorised! {
    fn take_channel(simd: Simd, packed: &[u8], channels: usize, channel: usize, plane: &mut [u8]) {
        #[inline(always)]
        fn take<const C: usize>(packed: &[u8], plane: &mut [u8]) {
            // `packed` starts at the wanted channel, so its last pixel is cut short.
            let (pixels, rest) = packed.as_chunks::<C>();
            plane.iter_mut().zip(pixels).for_each(|(to, pixel)| *to = pixel[0]);
            plane[pixels.len()..].iter_mut().zip(rest).for_each(|(to, &byte)| *to = byte);
        }
        match channels {
            2 => take::<2>(&packed[channel..], plane),
            3 => take::<3>(&packed[channel..], plane),
            _ => take::<4>(&packed[channel..], plane),
        }
    }
}

//! Describing and holding images: formats, strides, views of a caller's pixels, and owned images, planes and masks.

pub(super) mod description;
pub(super) mod format;
pub(super) mod geometry;
pub(super) mod image;
pub(super) mod mask;
pub(super) mod plane;
#[allow(unsafe_code)]
pub(super) mod view;

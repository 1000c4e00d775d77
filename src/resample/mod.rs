//! Resampling in linear light: the C3C downscale, the classic filters and the affine transform.
//!
//! Every separable resize is a table of weights for each axis, whether it is run on a whole image, on a stream of
//! rows or on tiles. A checked `Request` chooses a `Route` and becomes a `Pipeline`: a `Setup` that holds the tables,
//! and a `Worker` for each thread.
//!
//! ```
//! use seamlight::resample::{DownscaleOptions, downscale};
//! use seamlight::{Context, Format, Image};
//!
//! let black_and_white = Image::from_bytes(vec![0, 255], 2, 1, Format::GRAY8)?;
//! let mut grey = Image::new(1, 1, Format::GRAY8)?;
//! downscale(&mut Context::new(), black_and_white.view(), grey.view_mut(), &DownscaleOptions::default())?;
//! // Half the light, which averaging the stored values would miss.
//! assert_eq!(grey.as_bytes(), [188]);
//! # Ok::<(), seamlight::Error>(())
//! ```

mod affine;
mod buffers;
mod filter;
mod finish;
mod highlights;
mod horizontal;
mod options;
mod pipeline;
mod recent;
mod request;
mod resizer;
mod ringing;
mod route;
mod setup;
mod source;
mod stream;
mod vertical;
mod weights;
mod worker;

pub use affine::{AffineOptions, affine};
pub use filter::Filter;
pub use options::{DownscaleOptions, Edge, Rect, Region, ResizeOptions};
pub use resizer::{Resizer, resize_memory};
pub use stream::Streamed;

use crate::context::Context;
use crate::error::{Error, Result};
use crate::pixels::{ImageView, ImageViewMut};
use crate::run::Run;
use pipeline::Pipeline;
use request::Request;

/// The C3C downscale: exact area averaging in linear light, then sharpening and contrast leveling.
/// `dst` must not be larger than `src` on either side.
pub fn downscale(
    context: &mut Context,
    src: ImageView<'_>,
    dst: ImageViewMut<'_>,
    options: &DownscaleOptions,
) -> Result<()> {
    if dst.width() > src.width() || dst.height() > src.height() {
        return Err(Error::invalid(format!(
            "the target is {}x{} but the source only {}x{}; downscale does not enlarge, so use resize",
            dst.width(),
            dst.height(),
            src.width(),
            src.height()
        )));
    }
    resize(context, src, dst, &options.as_resize())
}

/// Reduces or enlarges with a classic filter. A side that keeps its size is not filtered.
pub fn resize(
    context: &mut Context,
    src: ImageView<'_>,
    dst: ImageViewMut<'_>,
    options: &ResizeOptions,
) -> Result<()> {
    recent::resize(context, src, dst, options)
}

pub(crate) fn resize_in(run: Run, src: ImageView, dst: ImageViewMut, options: &ResizeOptions) -> Result<()> {
    let from = ((src.width(), src.height()), src.encoding());
    let request = Request::new(from, ((dst.width(), dst.height()), dst.encoding()), options)?;
    Pipeline::new(run, &request)?.render_whole(run, src, dst)
}

/// Resamples unevenly: column `i` of `dst` shows the source from `column_edges[i]` to `column_edges[i + 1]`.
pub(crate) fn warp_in(
    run: Run,
    src: ImageView,
    dst: ImageViewMut,
    column_edges: &[f64],
    row_edges: &[f64],
    options: &ResizeOptions,
) -> Result<()> {
    let from = ((src.width(), src.height()), src.encoding());
    let request = Request::warping(from, dst.encoding(), column_edges, row_edges, options)?;
    Pipeline::new(run, &request)?.render_whole(run, src, dst)
}

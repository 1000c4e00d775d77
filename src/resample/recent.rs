//! The context keeps the pipeline of its last small resize, whose set-up costs about as much as its pixels do.

use super::ResizeOptions;
use super::pipeline::Pipeline;
use super::request::Request;
use super::resize_in;
use crate::context::Context;
use crate::error::Result;
use crate::pixels::{Format, ImageView, ImageViewMut, Size, Transfer};
use crate::run::try_box;

/// Larger images spend little of their time on set-up, and larger pipelines are not worth holding on to.
const MOST_PIXELS: usize = 256 * 256;
const MOST_BYTES: u64 = 512 << 10;

/// What a pipeline depends on, except for the context's settings: changing one of those drops the pipeline.
#[derive(PartialEq)]
struct Key {
    sizes: [Size; 2],
    formats: [Format; 2],
    options: ResizeOptions,
}

struct Recent(Key, Pipeline);

pub(super) fn resize(
    context: &mut Context,
    src: ImageView,
    dst: ImageViewMut,
    options: &ResizeOptions,
) -> Result<()> {
    let sizes = [(src.width(), src.height()), (dst.width(), dst.height())];
    let key = Key { sizes, formats: [src.format(), dst.format()], options: *options };
    let is_small = sizes.iter().all(|(width, height)| width.saturating_mul(*height) <= MOST_PIXELS);
    let has_curves = key.formats.iter().any(|format| format.transfer == Transfer::Custom);
    let mut recent =
        context.recent.take().and_then(|kept| kept.downcast::<Recent>().ok()).filter(|kept| kept.0 == key);
    context.run_on(src, dst, |run, src, dst| {
        if recent.is_none() && is_small && !has_curves {
            let request = Request::new((sizes[0], src.encoding()), (sizes[1], dst.encoding()), options)?;
            recent = Some(try_box(Recent(key, Pipeline::new(run, &request)?))?);
        }
        match &mut recent {
            Some(recent) => recent.1.render_whole(run, src, dst),
            None => resize_in(run, src, dst, options),
        }
    })?;
    context.recent = recent.filter(|recent| recent.1.bytes <= MOST_BYTES).map(|recent| recent as _);
    Ok(())
}

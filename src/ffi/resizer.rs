//! Resizers: frames, streams and tiles
//!
//! A resizer is seamlight_resize() with its weights and buffers made beforehand; with SEAMLIGHT_FILTER_AREA it is
//! the C3C downscale. Frames, streams and tiles all have the bytes of that call, and on one thread they allocate
//! nothing. Their images have the format that was set up, and any strides. Leveling needs the whole result, so
//! streams and tiles refuse it with SEAMLIGHT_ERROR_UNSUPPORTED.

use super::context::seamlight_context;
use super::guard::guard;
use super::image::{description, destination, optional_source, seamlight_image, views};
use super::pointers::{NewHandle, Output, Versioned, free_handle, handle, null, read_struct};
use super::resample::{resize_options, seamlight_resize_options};
use super::status::seamlight_status;
use crate::error::{Error, ErrorKind, Result};
use crate::plan::PlanResizer;
use crate::resample::{Region, Resizer, resize_memory};

/// Opaque. It outlives the context that made it, and serves one thread at a time.
pub struct seamlight_resizer(pub(super) Renderer);

#[allow(clippy::large_enum_variant, reason = "it lives in a box of its own")]
pub(super) enum Renderer {
    Resize(Resizer),
    Plan(PlanResizer),
}

/// A rectangle of whole pixels.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct seamlight_region {
    /// sizeof(seamlight_region), set by the caller.
    pub struct_size: usize,
    /// The left column.
    pub x: u32,
    /// The top row.
    pub y: u32,
    /// The number of columns.
    pub width: u32,
    /// The number of rows.
    pub height: u32,
}

// SAFETY: numbers without padding.
unsafe impl Versioned for seamlight_region {}

impl From<Region> for seamlight_region {
    fn from(region: Region) -> Self {
        let [x, y, width, height] =
            [region.x, region.y, region.width, region.height].map(|value| value as u32);
        Self { struct_size: 0, x, y, width, height }
    }
}

/// Sets `bytes` to the most working memory that seamlight_resize() or a resizer takes for this job on the
/// context's threads; the job succeeds under that memory limit. The images' `data` may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seamlight_resize_memory(
    context: *mut seamlight_context,
    src: *const seamlight_image,
    dst: *const seamlight_image,
    options: *const seamlight_resize_options,
    bytes: *mut u64,
) -> seamlight_status {
    // SAFETY: the header's contract.
    unsafe {
        guard(context, |context| {
            let (src, dst) = (description(context, src, "src")?, description(context, dst, "dst")?);
            let needed = resize_memory(context, &src, &dst, &resize_options(options)?)?;
            required(bytes, "bytes")?.write_unaligned(needed);
            Ok(())
        })
    }
}

/// Sets up for the sizes, formats and curves of `src` and `dst`, whose `data` may be NULL, and for the context's
/// threads, within its memory limit.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seamlight_resizer_new(
    context: *mut seamlight_context,
    src: *const seamlight_image,
    dst: *const seamlight_image,
    options: *const seamlight_resize_options,
    resizer: *mut *mut seamlight_resizer,
) -> seamlight_status {
    // SAFETY: the header's contract.
    unsafe {
        guard(context, |context| {
            let resizer = NewHandle::at(resizer, "resizer")?;
            let (src, dst) = (description(context, src, "src")?, description(context, dst, "dst")?);
            let made = Resizer::new(context, &src, &dst, &resize_options(options)?)?;
            resizer.write(seamlight_resizer(Renderer::Resize(made)));
            Ok(())
        })
    }
}

/// Frees a resizer. NULL is fine.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seamlight_resizer_free(resizer: *mut seamlight_resizer) {
    // SAFETY: the header's contract.
    unsafe { free_handle(resizer) }
}

/// Resizes a whole frame.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seamlight_resizer_run(
    context: *mut seamlight_context,
    resizer: *mut seamlight_resizer,
    src: *const seamlight_image,
    dst: *const seamlight_image,
) -> seamlight_status {
    // SAFETY: the header's contract.
    unsafe {
        guard(context, |context| {
            let (src, dst) = views(src, dst)?;
            match &mut (*required(resizer, "resizer")?).0 {
                Renderer::Resize(resizer) => resizer.run(context, src, dst),
                Renderer::Plan(resizer) => resizer.run(context, src, dst),
            }
        })
    }
}

/// Takes the source's next rows from the top of `src`, and writes the result's next rows to the top of `dst`, until
/// `dst` is full or more source is needed. Both have their image's width and any height. It sets how many rows were
/// `taken` and `given`. Call it again, with the rows that it has not taken or NULL, until it has taken all and gives
/// none. A cancel restarts the stream. Eight or more source rows a call are fastest.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seamlight_resizer_stream(
    context: *mut seamlight_context,
    resizer: *mut seamlight_resizer,
    src: *const seamlight_image,
    dst: *const seamlight_image,
    taken: *mut u32,
    given: *mut u32,
) -> seamlight_status {
    // SAFETY: the header's contract.
    unsafe {
        guard(context, |context| {
            let (taken, given) = (required(taken, "taken")?, required(given, "given")?);
            [taken, given].into_iter().for_each(|count| count.write_unaligned(0));
            let src = optional_source(src, "src")?;
            let dst = destination(dst, "dst", src.as_slice())?;
            let Renderer::Resize(resizer) = &mut (*required(resizer, "resizer")?).0 else {
                return Err(Error::new(
                    ErrorKind::Unsupported,
                    "a plan's resizer does not stream; use its tiles",
                ));
            };
            let done = resizer.stream(context, src, dst)?;
            taken.write_unaligned(done.taken as u32);
            given.write_unaligned(done.given as u32);
            Ok(())
        })
    }
}

/// Makes the stream begin again with the first row. Rendering a frame or a tile does so too. NULL is fine.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seamlight_resizer_restart(resizer: *mut seamlight_resizer) {
    // SAFETY: the header's contract.
    if let Some(seamlight_resizer(Renderer::Resize(resizer))) = unsafe { resizer.as_mut() } {
        resizer.restart();
    }
}

/// Sets `needed` to the part of the source that `tile` of the result is made from.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seamlight_resizer_tile_source(
    context: *mut seamlight_context,
    resizer: *const seamlight_resizer,
    tile: *const seamlight_region,
    needed: *mut seamlight_region,
) -> seamlight_status {
    // SAFETY: the header's contract.
    unsafe {
        guard(context, |_| {
            let (tile, needed) = (read_struct(tile, "tile")?, Output::required(needed, "needed")?);
            let [x, y, width, height] = [tile.x, tile.y, tile.width, tile.height].map(|value| value as usize);
            let tile = Region { x, y, width, height };
            let found = match &handle(resizer, "resizer")?.0 {
                Renderer::Resize(resizer) => resizer.tile_source(tile)?,
                Renderer::Plan(resizer) => resizer.tile_source(tile)?,
            };
            needed.write(found.into());
            Ok(())
        })
    }
}

/// Renders the tile of `dst`'s size whose top-left corner is at `dst_x`, `dst_y` in the result. `src` is the part of
/// the source with its corner at `src_x`, `src_y`, and holds at least what seamlight_resizer_tile_source() names.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seamlight_resizer_render_tile(
    context: *mut seamlight_context,
    resizer: *mut seamlight_resizer,
    src: *const seamlight_image,
    src_x: u32,
    src_y: u32,
    dst: *const seamlight_image,
    dst_x: u32,
    dst_y: u32,
) -> seamlight_status {
    let (src_corner, dst_corner) = ((src_x as usize, src_y as usize), (dst_x as usize, dst_y as usize));
    // SAFETY: the header's contract.
    unsafe {
        guard(context, |context| {
            let src = optional_source(src, "src")?;
            let dst = destination(dst, "dst", src.as_slice())?;
            match &mut (*required(resizer, "resizer")?).0 {
                Renderer::Resize(resizer) => {
                    resizer.render_tile(context, src.ok_or_else(|| null("src"))?, src_corner, dst, dst_corner)
                }
                Renderer::Plan(resizer) => resizer.render_tile(context, src, src_corner, dst, dst_corner),
            }
        })
    }
}

fn required<T>(pointer: *mut T, name: &str) -> Result<*mut T> {
    if pointer.is_null() { Err(null(name)) } else { Ok(pointer) }
}

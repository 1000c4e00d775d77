//! Seam carving
//!
//! Each seam is a cheapest one of the image as it then stands. The context's mask is absolute: a seam crosses
//! as few protected pixels as possible, then as many pixels to remove as possible, and only then is cheapest.

use super::context::seamlight_context;
use super::guard::guard;
use super::image::{destination, optional_source, seamlight_image, source};
use super::pointers::{Output, Versioned, check_reserved, read_options, variant};
use super::status::seamlight_status;
use crate::carve::{self, CarveOptions, Denoise, Direction, Energy, Order, Report};
use crate::context::Context;
use crate::error::{Result, check_range};
use crate::pixels::{ImageView, ImageViewMut};

/// The contrast of the new edges that removing a pixel makes.
pub const SEAMLIGHT_ENERGY_FORWARD: u32 = 0;
/// The length of the luma gradient.
pub const SEAMLIGHT_ENERGY_GRADIENT: u32 = 1;
/// The sum of the gradient's two parts.
pub const SEAMLIGHT_ENERGY_GRADIENT_L1: u32 = 2;
/// The colour differences to the right and lower neighbours.
pub const SEAMLIGHT_ENERGY_NEIGHBOURS: u32 = 3;
/// The Roberts cross.
pub const SEAMLIGHT_ENERGY_ROBERTS: u32 = 4;
/// The Prewitt operator.
pub const SEAMLIGHT_ENERGY_PREWITT: u32 = 5;
/// The Sobel operator.
pub const SEAMLIGHT_ENERGY_SOBEL: u32 = 6;
/// The 3x3 Laplacian.
pub const SEAMLIGHT_ENERGY_LAPLACIAN: u32 = 7;
/// The 5x5 Laplacian of Gaussian.
pub const SEAMLIGHT_ENERGY_LOG: u32 = 8;
/// The L1 gradient plus the entropy of a 9x9 window, which spares texture.
pub const SEAMLIGHT_ENERGY_ENTROPY: u32 = 9;
/// The L1 gradient over the largest bin of an 11x11 histogram of orientations.
pub const SEAMLIGHT_ENERGY_HOG: u32 = 10;
/// The L1 gradient plus the distance from the image's mean colour.
pub const SEAMLIGHT_ENERGY_SALIENCY: u32 = 11;

/// The energy sees the image as it is.
pub const SEAMLIGHT_DENOISE_NONE: u32 = 0;
/// It sees the mean of 3x3 pixels.
pub const SEAMLIGHT_DENOISE_BOX: u32 = 1;
/// It sees the median of 3x3 pixels.
pub const SEAMLIGHT_DENOISE_MEDIAN: u32 = 2;
/// It sees a 3x3 binomial blur.
pub const SEAMLIGHT_DENOISE_GAUSSIAN: u32 = 3;

/// The width changes, then the height.
pub const SEAMLIGHT_ORDER_WIDTH_FIRST: u32 = 0;
/// The height changes, then the width.
pub const SEAMLIGHT_ORDER_HEIGHT_FIRST: u32 = 1;
/// Seam by seam, whichever is cheaper for each of its pixels. If a side grows, the other goes first.
pub const SEAMLIGHT_ORDER_INTERLEAVED: u32 = 2;

/// Erasing shortens the side whose seams cost less in all.
pub const SEAMLIGHT_DIRECTION_AUTO: u32 = 0;
/// It shortens the width.
pub const SEAMLIGHT_DIRECTION_WIDTH: u32 = 1;
/// It shortens the height.
pub const SEAMLIGHT_DIRECTION_HEIGHT: u32 = 2;

/// The step_limit of seams that never move sideways, as 0 stands for the default.
pub const SEAMLIGHT_STEP_LIMIT_STRAIGHT: i32 = -1;

/// How far the mask could be obeyed.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct seamlight_carve_report {
    /// sizeof(seamlight_carve_report), set by the caller.
    pub struct_size: usize,
    /// Protected pixels that were removed or doubled, as there was no way around them.
    pub protected_lost: u64,
    /// Pixels marked for removal that are still there.
    pub marked_left: u64,
}

// SAFETY: numbers without padding.
unsafe impl Versioned for seamlight_carve_report {}

/// The settings of seam carving.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct seamlight_carve_options {
    /// sizeof(seamlight_carve_options).
    pub struct_size: usize,
    /// A SEAMLIGHT_ENERGY_ constant.
    pub energy: u32,
    /// Takes several seams from each search: faster, and no longer always the cheapest. Masks still hold.
    pub draft: u32,
    /// A SEAMLIGHT_DENOISE_ constant. The result's pixels are not filtered.
    pub denoise: u32,
    /// Computes the energy once and carves it along. Forward energy then becomes the L1 gradient.
    pub static_energy: u32,
    /// A SEAMLIGHT_ORDER_ constant.
    pub order: u32,
    /// The most pixels that a seam moves sideways from one line to the next: 1 to 16, 0 for the default
    /// of 1, or SEAMLIGHT_STEP_LIMIT_STRAIGHT.
    pub step_limit: i32,
    /// The price of a sideways move, in 8-bit levels of contrast times its length squared; 0 to 1000.
    pub rigidity: f32,
    /// The factor on `bias`; 0 for the default of 1. Their product is held between -4 and 4.
    pub bias_strength: f32,
    /// Uses the bias in place of the energy.
    pub bias_only: u32,
    /// Steers seams around what seamlight_importance_map() finds, the context's hints included.
    pub auto_protect: u32,
    /// Scales the image up by this share, 0 to 3, before carving it to the target: subjects grow.
    /// Erasing and seam orders ignore it.
    pub amplify: f32,
    /// Must be 0.
    pub reserved: u32,
    /// NULL, or a grey image of the source's size, from black to white, that scales the rigidity.
    pub rigidity_map: *const seamlight_image,
    /// NULL, or a grey image of the source's size that is added to the energy: white costs as much as an
    /// edge from black to white, and negative floats attract seams.
    pub bias: *const seamlight_image,
    /// NULL, or a struct that a successful carve or erase fills in.
    pub report: *mut seamlight_carve_report,
    /// A SEAMLIGHT_DIRECTION_ constant, for erasing. Since 1.1.
    pub direction: u32,
    /// Finds long straight lines, and spreads the seams that cross them evenly so that they stay straight.
    /// It takes several times as long, and the interleaved order becomes width first. Since 1.1.
    pub straight_lines: u32,
}

// SAFETY: numbers and raw pointers without padding.
unsafe impl Versioned for seamlight_carve_options {}

/// Carves `src` to `dst`'s size, which may be smaller or larger on either side. When the mask cannot be
/// obeyed the call still succeeds, and the options' report says by how much.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seamlight_carve(
    context: *mut seamlight_context,
    src: *const seamlight_image,
    dst: *const seamlight_image,
    options: *const seamlight_carve_options,
) -> seamlight_status {
    // SAFETY: the header's contract.
    unsafe {
        with_images(context, src, dst, options, |context, src, dst, options| {
            carve::carve(context, src, dst, options).map(Some)
        })
    }
}

/// Removes the pixels that the mask marks, then carves to `dst`'s size; `src`'s own size keeps the frame.
/// For the size that the removal leaves, see seamlight_plan_erase().
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seamlight_erase(
    context: *mut seamlight_context,
    src: *const seamlight_image,
    dst: *const seamlight_image,
    options: *const seamlight_carve_options,
) -> seamlight_status {
    // SAFETY: the header's contract.
    unsafe {
        with_images(context, src, dst, options, |context, src, dst, options| {
            carve::erase(context, src, dst, options).map(Some)
        })
    }
}

/// Draws the energy, bias included, into a grey `dst` of `src`'s size. White is the highest energy, and a
/// square root brings out the low values that seams choose between.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seamlight_energy_map(
    context: *mut seamlight_context,
    src: *const seamlight_image,
    dst: *const seamlight_image,
    options: *const seamlight_carve_options,
) -> seamlight_status {
    // SAFETY: the header's contract.
    unsafe {
        with_images(context, src, dst, options, |context, src, dst, options| {
            carve::energy_map(context, src, dst, options).map(|()| None)
        })
    }
}

unsafe fn with_images(
    context: *mut seamlight_context,
    src: *const seamlight_image,
    dst: *const seamlight_image,
    options: *const seamlight_carve_options,
    operation: fn(&mut Context, ImageView, ImageViewMut, &CarveOptions) -> Result<Option<Report>>,
) -> seamlight_status {
    // SAFETY: the caller vouches for all pointers.
    unsafe {
        guard(context, |context| {
            let (src, (options, output)) = (source(src, "src")?, carve_options(options)?);
            let inputs: Vec<_> =
                [Some(src), options.bias, options.rigidity_map].into_iter().flatten().collect();
            if let Some(report) = operation(context, src, destination(dst, "dst", &inputs)?, &options)? {
                output.write(report.into());
            }
            Ok(())
        })
    }
}

impl From<Report> for seamlight_carve_report {
    fn from(report: Report) -> Self {
        Self { struct_size: 0, protected_lost: report.protected_lost, marked_left: report.marked_left }
    }
}

pub(super) unsafe fn carve_options<'a>(
    options: *const seamlight_carve_options,
) -> Result<(CarveOptions<'a>, Output<seamlight_carve_report>)> {
    // SAFETY: the caller vouches for the struct and what it points to.
    unsafe {
        let given = read_options(options, "options")?;
        check_reserved(given.reserved)?;
        check_range("step_limit", given.step_limit, SEAMLIGHT_STEP_LIMIT_STRAIGHT, 16)?;
        let options = CarveOptions {
            energy: variant("energy", given.energy, Energy::ALL)?,
            draft: given.draft != 0,
            denoise: variant("denoise", given.denoise, Denoise::ALL)?,
            static_energy: given.static_energy != 0,
            order: variant("order", given.order, Order::ALL)?,
            step_limit: if given.step_limit == 0 { 1 } else { given.step_limit.max(0) as usize },
            rigidity: given.rigidity,
            rigidity_map: optional_source(given.rigidity_map, "rigidity_map")?,
            bias: optional_source(given.bias, "bias")?,
            bias_strength: if given.bias_strength == 0.0 { 1.0 } else { given.bias_strength },
            bias_only: given.bias_only != 0,
            auto_protect: given.auto_protect != 0,
            amplify: given.amplify,
            direction: variant("direction", given.direction, Direction::ALL)?,
            straight_lines: given.straight_lines != 0,
        };
        Ok((options, Output::optional(given.report, "report")?))
    }
}

//! Subjects and importance
//!
//! A host can say what matters in a picture. Such hints stay on the context until they are cleared. They steer
//! retargeting, seamlight_importance_map(), and carving with auto_protect. They are soft: the mask overrules them.

use super::context::seamlight_context;
use super::guard::guard;
use super::image::{optional_source, seamlight_image};
use super::pointers::{Versioned, check_reserved, read_struct};
use super::status::seamlight_status;
use crate::error::{Result, check_range};
use crate::importance::Subject;

/// A rectangle around something that matters, in the source's pixels. What lies outside the source is ignored.
/// In an array, the first one's struct_size is the distance from each to the next.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct seamlight_subject {
    /// sizeof(seamlight_subject).
    pub struct_size: usize,
    /// The left edge.
    pub x: f32,
    /// The top edge.
    pub y: f32,
    /// The width.
    pub width: f32,
    /// The height.
    pub height: f32,
    /// How much it matters, up to 100; 0 for the default of 1, which outweighs all that the library finds.
    pub weight: f32,
    /// It is a face: small ones count less than large ones, and the head and body around it are spared too.
    pub face: u32,
    /// How sure seamlight_find_faces() is of it, from 0 to 1. No call reads it.
    pub score: f32,
    /// Must be 0.
    pub reserved: u32,
}

// SAFETY: numbers without padding.
unsafe impl Versioned for seamlight_subject {}

/// Copies up to 4096 subjects, which are kept whole and in proportion; a `count` of 0 clears them.
/// When not all fit, the lighter ones give way.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seamlight_set_subjects(
    context: *mut seamlight_context,
    subjects: *const seamlight_subject,
    count: u32,
) -> seamlight_status {
    // SAFETY: the header's contract.
    unsafe { guard(context, |context| context.set_subjects(&read_subjects(subjects, count as usize)?)) }
}

/// Copies a grey map of what matters, from black to white; NULL clears it. It may have any size, and is
/// stretched over the source.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seamlight_set_importance(
    context: *mut seamlight_context,
    map: *const seamlight_image,
) -> seamlight_status {
    // SAFETY: the header's contract.
    unsafe { guard(context, |context| context.set_importance(optional_source(map, "importance")?)) }
}

unsafe fn read_subjects(first: *const seamlight_subject, count: usize) -> Result<Vec<Subject>> {
    check_range("count", count, 0, Subject::MOST)?;
    let (mut subjects, mut stride) = (Vec::new(), 0);
    for index in 0..count {
        let name = format!("subjects[{index}]");
        // SAFETY: the caller vouches for `count` structs, each as long as the first says.
        let given = unsafe {
            let own = first.wrapping_byte_add(index * stride);
            if index > 0 {
                check_range(
                    &format!("{name}.struct_size"),
                    own.cast::<usize>().read_unaligned(),
                    stride,
                    stride,
                )?;
            }
            read_struct(own, &name)?
        };
        stride = given.struct_size;
        check_reserved(given.reserved).map_err(|error| error.about(&name))?;
        let [x, y, width, height] = [given.x, given.y, given.width, given.height].map(f64::from);
        let weight = if given.weight == 0.0 { 1.0 } else { given.weight };
        subjects.push(Subject::new(x, y, width, height).weight(weight).face(given.face != 0));
    }
    Ok(subjects)
}

impl From<Subject> for seamlight_subject {
    fn from(Subject { x, y, width, height, weight, face, score }: Subject) -> Self {
        let [x, y, width, height] = [x, y, width, height].map(|value| value as f32);
        Self { struct_size: 0, x, y, width, height, weight, face: face.into(), score, reserved: 0 }
    }
}

//! Faces
//!
//! Faces are found by the YuNet model, from an ONNX file that the host names; the library holds no weights.
//! docs/retargeting.md says where to get the file, and states its terms. In a build without the feature "faces",
//! reading a model returns SEAMLIGHT_ERROR_UNSUPPORTED.

use std::ffi::c_char;

use super::context::seamlight_context;
use super::guard::guard;
use super::image::{seamlight_image, source};
use super::importance::seamlight_subject;
use super::pointers::{self, NewHandle, Output, Versioned, free_handle, handle, null, read_options};
use super::status::seamlight_status;
use crate::importance::{FaceModel, FaceOptions, ModelFile, find_faces};

/// Opaque. It outlives the context that made it and never changes, so threads may share it.
pub struct seamlight_face_model(FaceModel);

/// The settings of seamlight_find_faces().
#[repr(C)]
#[derive(Clone, Copy)]
pub struct seamlight_face_options {
    /// sizeof(seamlight_face_options).
    pub struct_size: usize,
    /// The least score of a face, from 0.05 to 1; 0 for the default of 0.7.
    pub min_score: f32,
    /// Searches a picture of over 1.2 megapixels as it is, and not reduced: slower, but it finds tiny faces.
    pub full_size: u32,
}

// SAFETY: numbers without padding.
unsafe impl Versioned for seamlight_face_options {}

/// Reads the model's export for any size, or one for a fixed size, which then serves any size too.
/// `path` is any bytes on Unix, and UTF-8 elsewhere.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seamlight_face_model_read(
    context: *mut seamlight_context,
    path: *const c_char,
    model: *mut *mut seamlight_face_model,
) -> seamlight_status {
    // SAFETY: the header's contract.
    unsafe {
        guard(context, |context| {
            let (model, file) =
                (NewHandle::at(model, "model")?, ModelFile::Path(pointers::path(path, "path")?));
            model.write(seamlight_face_model(FaceModel::load(context, file)?));
            Ok(())
        })
    }
}

/// As seamlight_face_model_read(), from the file's bytes, which are not needed afterwards.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seamlight_face_model_load(
    context: *mut seamlight_context,
    bytes: *const u8,
    size: usize,
    model: *mut *mut seamlight_face_model,
) -> seamlight_status {
    // SAFETY: the header's contract.
    unsafe {
        guard(context, |context| {
            let (model, file) =
                (NewHandle::at(model, "model")?, ModelFile::Bytes(pointers::bytes(bytes, size, "bytes")?));
            model.write(seamlight_face_model(FaceModel::load(context, file)?));
            Ok(())
        })
    }
}

/// Frees a model. NULL is fine.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seamlight_face_model_free(model: *mut seamlight_face_model) {
    // SAFETY: the header's contract.
    unsafe { free_handle(model) }
}

/// Sets a model with which retargeting, and carving with auto_protect, find the faces of each source; NULL
/// clears it. The faces join the context's subjects. The model may be freed afterwards.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seamlight_set_face_model(
    context: *mut seamlight_context,
    model: *const seamlight_face_model,
) -> seamlight_status {
    // SAFETY: the header's contract.
    unsafe {
        guard(context, |context| {
            context.set_face_model(model.as_ref().map(|model| model.0.clone()));
            Ok(())
        })
    }
}

/// Finds the upright faces in `src`, and sets `count` to their number, which is at most 4096. The surest are
/// written to `faces`, which has room for `capacity` and may be NULL if that is 0. The caller sets the first
/// one's struct_size. A box may reach past the edge of the image.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seamlight_find_faces(
    context: *mut seamlight_context,
    model: *const seamlight_face_model,
    src: *const seamlight_image,
    options: *const seamlight_face_options,
    faces: *mut seamlight_subject,
    capacity: u32,
    count: *mut u32,
) -> seamlight_status {
    // SAFETY: the header's contract, which covers `capacity` structs as long as the first says.
    unsafe {
        guard(context, |context| {
            if count.is_null() {
                return Err(null("count"));
            }
            count.write_unaligned(0);
            let mut stride = 0;
            if capacity > 0 {
                Output::required(faces, "faces")?;
                stride = faces.cast::<usize>().read_unaligned();
                crate::error::check_range("faces.struct_size", stride, size_of::<usize>(), usize::MAX)?;
            }
            let given = read_options(options, "options")?;
            let defaults = FaceOptions::new().full_size(given.full_size != 0);
            let options = if given.min_score == 0.0 { defaults } else { defaults.min_score(given.min_score) };
            let found = find_faces(context, &handle(model, "model")?.0, source(src, "src")?, &options)?;
            for (index, &face) in found.iter().take(capacity as usize).enumerate() {
                let to = faces.byte_add(index * stride);
                to.cast::<usize>().write_unaligned(stride);
                Output::required(to, "faces")?.write(face.into());
            }
            count.write_unaligned(found.len() as u32);
            Ok(())
        })
    }
}

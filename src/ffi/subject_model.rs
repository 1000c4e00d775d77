//! The subject model
//!
//! U2-Netp marks what a picture is of. It is read from an ONNX file that the host names, as the face model is, and
//! needs the same feature. docs/retargeting.md says where to get the file, and states its terms.

use std::ffi::c_char;

use super::context::seamlight_context;
use super::guard::guard;
use super::image::{seamlight_image, views};
use super::pointers::{self, NewHandle, free_handle, handle};
use super::status::seamlight_status;
use crate::importance::{ModelFile, SubjectModel, subject_mask};

/// Opaque. It outlives the context that made it and never changes, so threads may share it.
pub struct seamlight_subject_model(SubjectModel);

/// Reads the model's export for 320x320 pixels, which serves any picture. `path` is any bytes on Unix, and UTF-8
/// elsewhere.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seamlight_subject_model_read(
    context: *mut seamlight_context,
    path: *const c_char,
    model: *mut *mut seamlight_subject_model,
) -> seamlight_status {
    // SAFETY: the header's contract.
    unsafe {
        guard(context, |context| {
            let (model, file) =
                (NewHandle::at(model, "model")?, ModelFile::Path(pointers::path(path, "path")?));
            model.write(seamlight_subject_model(SubjectModel::load(context, file)?));
            Ok(())
        })
    }
}

/// As seamlight_subject_model_read(), from the file's bytes, which are not needed afterwards.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seamlight_subject_model_load(
    context: *mut seamlight_context,
    bytes: *const u8,
    size: usize,
    model: *mut *mut seamlight_subject_model,
) -> seamlight_status {
    // SAFETY: the header's contract.
    unsafe {
        guard(context, |context| {
            let (model, file) =
                (NewHandle::at(model, "model")?, ModelFile::Bytes(pointers::bytes(bytes, size, "bytes")?));
            model.write(seamlight_subject_model(SubjectModel::load(context, file)?));
            Ok(())
        })
    }
}

/// Frees a model. NULL is fine.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seamlight_subject_model_free(model: *mut seamlight_subject_model) {
    // SAFETY: the header's contract.
    unsafe { free_handle(model) }
}

/// Sets a model with which retargeting, and carving with auto_protect, find the subjects of each source; NULL
/// clears it. They join the context's own subjects. The model may be freed afterwards.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seamlight_set_subject_model(
    context: *mut seamlight_context,
    model: *const seamlight_subject_model,
) -> seamlight_status {
    // SAFETY: the header's contract.
    unsafe {
        guard(context, |context| {
            context.set_subject_model(model.as_ref().map(|model| model.0.clone()));
            Ok(())
        })
    }
}

/// Draws the model's mask of `src` into a grey `dst` of any size: white on the subjects, black elsewhere, and grey
/// where it is unsure. It takes up to 100 MB of working memory.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn seamlight_subject_mask(
    context: *mut seamlight_context,
    model: *const seamlight_subject_model,
    src: *const seamlight_image,
    dst: *const seamlight_image,
) -> seamlight_status {
    // SAFETY: the header's contract.
    unsafe {
        guard(context, |context| {
            let (src, dst) = views(src, dst)?;
            subject_mask(context, &handle(model, "model")?.0, src, dst)
        })
    }
}

//! ONNX files. A model that is accepted must also run.

#![no_main]

use seamlight::importance::{FaceModel, FaceOptions, SubjectModel, find_faces, subject_mask};
use seamlight::{Context, Format, Image};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let (mut context, image) = (Context::new(), Image::new(33, 9, Format::RGB8).unwrap());
    context.set_memory_limit(64 << 20);
    if let Ok(model) = FaceModel::from_bytes(data) {
        let _ = find_faces(&mut context, &model, image.view(), &FaceOptions::new());
    }
    // This network takes 320x320 pixels, too many to run it on every input.
    if let Ok(model) = SubjectModel::from_bytes(data)
        && crc32fast::hash(data).is_multiple_of(32)
    {
        let mut mask = Image::new(9, 9, Format::GRAY8).unwrap();
        let _ = subject_mask(&mut context, &model, image.view(), mask.view_mut());
    }
});

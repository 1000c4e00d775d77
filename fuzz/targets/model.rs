//! ONNX files. A model that is accepted must also run.

#![no_main]

use seamlight::importance::{FaceModel, FaceOptions, find_faces};
use seamlight::{Context, Format, Image};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let (mut context, image) = (Context::new(), Image::new(33, 9, Format::RGB8).unwrap());
    context.set_memory_limit(64 << 20);
    if let Ok(model) = FaceModel::from_bytes(data) {
        let _ = find_faces(&mut context, &model, image.view(), &FaceOptions::new());
    }
});

//! What the targets for image files share.

#![allow(dead_code, reason = "each target uses a part")]

use libfuzzer_sys::Corpus;
use seamlight::files::{FileFormat, Geometry, Picture, ReadOptions, WriteOptions};
use seamlight::resample::ResizeOptions;
use seamlight::{Context, Error};

/// A panic in our own code would be contained as a codec's is, so it is told by where it happened.
pub fn abort_on_our_panics() {
    std::panic::set_hook(Box::new(|info| {
        if info
            .location()
            .is_none_or(|place| !place.file().contains("registry") && !place.file().starts_with("/rustc"))
        {
            eprintln!("{info}");
            std::process::abort();
        }
    }));
}

/// Reduces a file while it is decoded, which takes a path.
fn stream(context: &mut Context, file: &[u8], options: &ReadOptions) {
    let path = std::env::temp_dir().join(format!("seamlight-fuzz-{}", std::process::id()));
    std::fs::write(&path, file).unwrap();
    let _ = Picture::read_resized(context, &path, options, &ResizeOptions::new(), |_, _| vec![(3, 2)]);
    std::fs::remove_file(path).unwrap();
}

/// Reads a file and writes a result of it. The file's length chooses the options, so that seeds stay plain files.
pub fn convert(file: &[u8]) -> Result<(), Error> {
    let (mut context, choice) = (Context::new(), file.len());
    context.set_memory_limit(64 << 20);
    let options = ReadOptions::new().max_pixels(1 << 13).native(!choice.is_multiple_of(5));
    if choice.is_multiple_of(7) {
        stream(&mut context, file, &options);
    }
    let picture = Picture::decode(&mut context, file, &options)?;
    assert!(picture.faces().iter().all(|[left, _, width, _]| left + width <= picture.width()));
    let mut result = picture.blank_like(3, 2)?;
    result.set_geometry(if choice.is_multiple_of(2) { Geometry::Scaled } else { Geometry::Rearranged });
    let format = FileFormat::ALL[choice / 2 % FileFormat::ALL.len()];
    let bytes = result.encode(&mut context, format, &WriteOptions::new())?.bytes;
    let again = Picture::decode(&mut context, &bytes, &ReadOptions::new().native(true)).unwrap();
    // The edited orientation must not turn the result again, and what was edited must still be sound.
    assert_eq!(again.width(), 3);
    assert!(again.warnings().iter().all(|warning| !warning.contains("damaged")), "{:?}", again.warnings());
    Ok(())
}

/// Keeps the fuzzer to one format.
pub fn convert_only(format: FileFormat, file: &[u8]) -> Corpus {
    if FileFormat::from_content(file) != Some(format) {
        return Corpus::Reject;
    }
    let _ = convert(file);
    Corpus::Keep
}

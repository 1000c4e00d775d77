//! What we parse and edit in files: headers, JPEG segments, TIFF directories and EXIF blocks.

#![no_main]

use seamlight::files::{FileFormat, Picture, ReadOptions, WriteOptions};
use seamlight::{Context, Error};

/// A panic in our own code would be contained as a codec's is, so it is told by where it happened.
fn abort_on_our_panics() {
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

fn convert(data: &[u8]) -> Result<(), Error> {
    let (mut context, mut options) = (Context::new(), ReadOptions::default());
    options.max_pixels = 1 << 12;
    let result = Picture::decode(&mut context, data, &options)?.blank_like(3, 2)?;
    for format in [FileFormat::Jpeg, FileFormat::Tiff] {
        let bytes = result.encode(&mut context, format, &WriteOptions::default())?.bytes;
        // The edited orientation must not turn the result again.
        assert_eq!(Picture::decode(&mut context, &bytes, &options).unwrap().width(), 3);
    }
    Ok(())
}

libfuzzer_sys::fuzz_target!(
    init: {
        // The library sets its own hook in its first call.
        let _ = convert(b"GIF89a");
        abort_on_our_panics();
    },
    |data: &[u8]| { let _ = convert(data); }
);

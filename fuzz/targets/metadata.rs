//! What we parse and edit in files: JPEG and TIFF whole, the other containers, and EXIF, XMP, IPTC and texts.

#![no_main]

use seamlight::files::{FileFormat, Geometry, Picture, ReadOptions, WriteOptions};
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
    let (mut context, options) = (Context::new(), ReadOptions::new().max_pixels(1 << 13).native(true));
    context.set_memory_limit(64 << 20);
    let picture = Picture::decode(&mut context, data, &options)?;
    assert!(picture.faces().iter().all(|[left, _, width, _]| left + width <= picture.width()));
    let mut result = picture.blank_like(3, 2)?;
    result.set_geometry(if data.len().is_multiple_of(2) { Geometry::Scaled } else { Geometry::Rearranged });
    let format = FileFormat::ALL[data.len() / 2 % FileFormat::ALL.len()];
    let bytes = result.encode(&mut context, format, &WriteOptions::new())?.bytes;
    let again = Picture::decode(&mut context, &bytes, &ReadOptions::new().native(true)).unwrap();
    // The edited orientation must not turn the result again, and what was edited must still be sound.
    assert_eq!(again.width(), 3);
    assert!(again.warnings().iter().all(|warning| !warning.contains("damaged")), "{:?}", again.warnings());
    Ok(())
}

/// Gives each chunk of a PNG its checksum, so that changed texts and metadata are parsed.
fn with_checksums(data: &[u8]) -> Vec<u8> {
    let (mut bytes, mut at) = (data.to_vec(), 8);
    while let Some(&len) =
        data.get(at..).and_then(<[u8]>::first_chunk).filter(|_| data.starts_with(b"\x89PNG"))
    {
        let end = at + 8 + u32::from_be_bytes(len) as usize;
        let Some(checksum) = bytes.get_mut(end..end + 4) else { break };
        checksum.copy_from_slice(&crc32fast::hash(&data[at + 4..end]).to_be_bytes());
        at = end + 4;
    }
    bytes
}

libfuzzer_sys::fuzz_target!(
    init: abort_on_our_panics(),
    |data: &[u8]| { let _ = convert(&with_checksums(data)); }
);

//! Files of any format: what we parse of PNG, WebP, BMP and JPEG XL, with their texts and IPTC.

#![no_main]

mod pictures;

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
    init: pictures::abort_on_our_panics(),
    |data: &[u8]| { let _ = pictures::convert(&with_checksums(data)); }
);

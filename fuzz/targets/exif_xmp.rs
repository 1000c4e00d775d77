//! An EXIF block, an XMP packet, or one after the other. They are put into a sound JPEG.

#![no_main]

mod pictures;

use std::sync::LazyLock;

use seamlight::files::{FileFormat, Picture, WriteOptions};
use seamlight::{Context, Format, Image};

static PLAIN_JPEG: LazyLock<Vec<u8>> = LazyLock::new(|| {
    let (mut context, image) = (Context::new(), Image::new(12, 8, Format::RGB8).unwrap());
    let picture = Picture::from_image(&mut context, image.view()).unwrap();
    picture.encode(&mut context, FileFormat::Jpeg, &WriteOptions::new()).unwrap().bytes
});

fn app1_segment(signature: &[u8], content: &[u8]) -> Vec<u8> {
    match u16::try_from(2 + signature.len() + content.len()) {
        Ok(len) if !content.is_empty() => [&[0xff, 0xe1], &len.to_be_bytes(), signature, content].concat(),
        _ => Vec::new(),
    }
}

fn tagged_jpeg(data: &[u8]) -> Vec<u8> {
    let xmp_start = data.windows(3).position(|start| matches!(start, b"<?x" | b"<x:"));
    let (exif, xmp) = data.split_at(xmp_start.unwrap_or(data.len()));
    let (exif, xmp) = (app1_segment(b"Exif\0\0", exif), app1_segment(b"http://ns.adobe.com/xap/1.0/\0", xmp));
    [&PLAIN_JPEG[..2], &exif, &xmp, &PLAIN_JPEG[2..]].concat()
}

libfuzzer_sys::fuzz_target!(
    init: pictures::abort_on_our_panics(),
    |data: &[u8]| { let _ = pictures::convert(&tagged_jpeg(data)); }
);

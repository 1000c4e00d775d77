//! Saved seam orders. The checksum is mended, so that changes reach the parser behind it.

#![no_main]

use seamlight::carve::{Axis, SeamOrder};
use seamlight::{Context, Format, Image};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let (mut bytes, mut context) = (data[..data.len().saturating_sub(4)].to_vec(), Context::new());
    bytes.extend(crc32fast::hash(&bytes).to_le_bytes());
    let Ok(order) = SeamOrder::from_bytes(&mut context, &bytes) else { return };
    assert_eq!(order.to_bytes().unwrap(), bytes);
    let (width, height) = order.source_size();
    for length in
        [*order.range().start(), *order.range().end()].into_iter().filter(|_| width * height < 1 << 14)
    {
        let size = if order.axis() == Axis::Width { (length, height) } else { (width, length) };
        let (src, mut dst) = (
            Image::new(width, height, Format::RGB8).unwrap(),
            Image::new(size.0, size.1, Format::RGB8).unwrap(),
        );
        order.apply(&mut context, src.view(), dst.view_mut()).unwrap();
    }
});

//! Saved plans. The checksum is mended, so that changes reach the parser behind it.

#![no_main]

use seamlight::resample::Filter;
use seamlight::{ApplyOptions, Context, ErrorKind, Format, Image, Plan};

/// A few bytes can ask for any amount of work or memory.
const MOST_PIXELS: usize = 1 << 14;
const MOST_MEMORY: u64 = 4 << 20;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let (mut bytes, mut context) = (data[..data.len().saturating_sub(4)].to_vec(), Context::new());
    bytes.extend(crc32fast::hash(&bytes).to_le_bytes());
    context.set_memory_limit(MOST_MEMORY);
    let Ok(plan) = Plan::from_bytes(&mut context, &bytes) else { return };
    assert_eq!(plan.to_bytes().unwrap(), bytes);
    let only_memory = |error: seamlight::Error| assert_eq!(error.kind(), ErrorKind::OutOfMemory, "{error}");
    for inverse in [false, true] {
        match plan.map_points(&mut context, &[[0.5, 1.5], [-3.0, 1e6]], inverse) {
            Ok(points) => assert!(!points[0].x.is_nan()),
            Err(error) => only_memory(error),
        }
    }
    if let Ok(scaled) = plan.scaled(&mut context, (31, 17), (9, 40)) {
        Plan::from_bytes(&mut context, &scaled.to_bytes().unwrap()).unwrap();
    }
    let sizes = [plan.source_size(), plan.target_size()];
    if sizes.iter().any(|(width, height)| width * height > MOST_PIXELS) {
        return;
    }
    let [src, mut dst] = sizes.map(|(width, height)| Image::new(width, height, Format::RGB8).unwrap());
    for options in [ApplyOptions::new(), ApplyOptions::new().filter(Filter::Nearest).offset((1, -1))] {
        plan.apply_with(&mut context, src.view(), dst.view_mut(), &options).unwrap_or_else(only_memory);
    }
});

//! The program's SIZE argument.

#![no_main]

#[path = "../../src/bin/seamlight/size.rs"]
#[allow(dead_code, reason = "the program uses the rest")]
mod size;

use size::{MAX_SIDE, Missing, Size, scaled_into};

libfuzzer_sys::fuzz_target!(|input: (u32, u32, &str)| {
    let Ok(size) = input.2.parse::<Size>() else { return };
    let source = (input.0 as usize % MAX_SIDE + 1, input.1 as usize % MAX_SIDE + 1);
    for missing in [Missing::Proportional, Missing::Unchanged] {
        if let Ok((width, height)) = size.resolve(source, missing) {
            assert!(width.min(height) >= 1 && width.max(height) <= MAX_SIDE);
        }
        if let Ok(canvas) = size.canvas(source, missing) {
            let (width, height) = scaled_into(source, canvas);
            assert!((1..=canvas.0).contains(&width) && (1..=canvas.1).contains(&height));
        }
        assert!(!size.label().contains(['/', ':', '%']));
        let (width, height) = size.fit(source, missing);
        assert!((1..=source.0).contains(&width) && (1..=source.1).contains(&height));
    }
});

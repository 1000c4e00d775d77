//! What earlier releases promised, as `tools/freeze-abi` recorded it in `tests/abi`.
//! `tests/c_api` holds the C header to them, and `make test-released` the Python package.

/// If this no longer compiles, a public item of 1.0 is gone or has changed.
#[path = "../abi/1.0/api.rs"]
#[allow(warnings, clippy::all)]
#[rustfmt::skip]
mod rust_api_of_1_0;

mod plans;
#[cfg(feature = "cli")]
mod program;
mod seam_orders;

use seamlight::{Format, Image};

fn records() -> std::path::PathBuf {
    std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/abi")
}

fn read(record: &str) -> Vec<u8> {
    std::fs::read(records().join(record)).unwrap()
}

fn picture(record: &str) -> Image {
    let pixels = image::load_from_memory(&read(record)).unwrap().into_rgb8();
    let (width, height) = (pixels.width() as usize, pixels.height() as usize);
    Image::from_bytes(pixels.into_raw(), width, height, Format::RGB8).unwrap()
}

/// What every saved seam order and plan was made from.
fn source() -> Image {
    picture("1.0/seam-orders/source.png")
}

#[cfg(feature = "cli")]
#[path = "../abi/1.1/api.rs"]
#[allow(warnings, clippy::all)]
#[rustfmt::skip]
mod rust_api_of_1_1;

#[cfg(feature = "cli")]
#[path = "../abi/1.2/api.rs"]
#[allow(warnings, clippy::all)]
#[rustfmt::skip]
mod rust_api_of_1_2;

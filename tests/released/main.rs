//! What earlier releases promised, as `tools/freeze-abi` recorded it in `tests/abi`.
//! `tests/c_api` holds the C header to them, and `make test-released` the Python package.

/// If this no longer compiles, a public item of 1.0 is gone or has changed.
#[path = "../abi/1.0/api.rs"]
#[allow(warnings, clippy::all)]
#[rustfmt::skip]
mod rust_api_of_1_0;

#[cfg(feature = "cli")]
mod program;
mod seam_orders;

fn records() -> std::path::PathBuf {
    std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/abi")
}

#[cfg(feature = "cli")]
#[path = "../abi/1.1/api.rs"]
#[allow(warnings, clippy::all)]
#[rustfmt::skip]
mod rust_api_of_1_1;

//! Names the shared library, and with the feature `header` generates the C header into `OUT_DIR`.

#[cfg(feature = "header")]
#[path = "src/ffi/generate_header.rs"]
mod header;

use std::env;
use std::error::Error;
use std::path::{Path, PathBuf};

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=build.rs");
    let out_dir = PathBuf::from(env::var("OUT_DIR")?);
    #[cfg(feature = "header")]
    header::generate(&out_dir)?;
    // Cargo hands these link arguments on to the libraries of crates that depend on this one.
    if option_env!("CARGO_PRIMARY_PACKAGE").is_some() {
        name_library(&out_dir)?;
    }
    Ok(())
}

fn name_library(out_dir: &Path) -> Result<(), Box<dyn Error>> {
    let major = env::var("CARGO_PKG_VERSION_MAJOR")?;
    if env::var("CARGO_CFG_TARGET_VENDOR")? == "apple" {
        println!("cargo::rustc-cdylib-link-arg=-Wl,-install_name,@rpath/libseamlight.{major}.dylib");
    } else if env::var("CARGO_CFG_TARGET_FAMILY").is_ok_and(|family| family == "unix") {
        let soname = format!("libseamlight.so.{major}");
        println!("cargo::rustc-cdylib-link-arg=-Wl,-soname,{soname}");
        link_soname(out_dir, &soname);
    }
    Ok(())
}

/// A program linked in the build folder asks the loader for the soname, which Cargo does not create.
fn link_soname(out_dir: &Path, soname: &str) {
    #[cfg(unix)]
    if let Some(profile_dir) = out_dir.ancestors().nth(3) {
        // Only a convenience: the link may be there already, or the folder laid out otherwise.
        let _ = std::os::unix::fs::symlink("libseamlight.so", profile_dir.join(soname));
    }
    #[cfg(not(unix))]
    let _ = (out_dir, soname);
}

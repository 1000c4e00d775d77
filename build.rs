//! Generates the C header into `OUT_DIR` and names the shared library.

use std::error::Error;
use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::{env, fs};

/// The files of `src/ffi` that make up the header, in reading order. Each one's `//!` text heads its section.
const SECTIONS: &[&str] = &[
    "conventions",
    "status",
    "context",
    "image",
    "resample",
    "carve",
    "seam_order",
    "step",
    "retarget",
    "plan",
    "pixel_art",
    "files",
];

const OPENING: &str = "\
/* seamlight.h: generated from src/ffi by tools/update-header. Licence: MIT OR Apache-2.0. */

#ifndef SEAMLIGHT_H
#define SEAMLIGHT_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern \"C\" {
#endif
";

const CLOSING: &str = "
#ifdef __cplusplus
}
#endif

#endif /* SEAMLIGHT_H */
";

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=src/ffi");
    println!("cargo::rerun-if-changed=cbindgen.toml");
    let out_dir = PathBuf::from(env::var("OUT_DIR")?);
    let mut header = String::from(OPENING);
    for name in SECTIONS {
        header += &section(&Path::new("src/ffi").join(name).with_extension("rs"))?;
    }
    fs::write(out_dir.join("seamlight.h"), header + CLOSING)?;
    // Cargo hands these link arguments on to the libraries of crates that depend on this one.
    if option_env!("CARGO_PRIMARY_PACKAGE").is_some() {
        name_library(&out_dir)?;
    }
    Ok(())
}

fn section(source: &Path) -> Result<String, Box<dyn Error>> {
    let code = fs::read_to_string(source)?;
    let mut text = format!("\n/* {}\n", "=".repeat(97));
    for line in code.lines().map_while(|line| line.strip_prefix("//!")) {
        writeln!(text, " *{line}")?;
    }
    writeln!(text, " * {} */", "=".repeat(97))?;

    let mut config = cbindgen::Config::from_file("cbindgen.toml")?;
    // cbindgen drops a type that no function of the same section mentions, unless it is named.
    config.export.include = code.lines().filter_map(declared_type).map(String::from).collect();
    let mut declarations = Vec::new();
    cbindgen::Builder::new().with_config(config).with_src(source).generate()?.write(&mut declarations);
    let declarations = String::from_utf8(declarations)?;
    if !declarations.trim().is_empty() {
        writeln!(text, "\n{}", fold_short_comments(declarations.trim()))?;
    }
    Ok(text)
}

fn declared_type(line: &str) -> Option<&str> {
    let rest = line.strip_prefix("pub struct ").or_else(|| line.strip_prefix("pub type "))?;
    rest.split([' ', '(', ';']).next()
}

/// cbindgen spends three lines on a one-line comment.
fn fold_short_comments(text: &str) -> String {
    let mut lines: Vec<String> = Vec::new();
    for line in text.lines() {
        match &mut lines[..] {
            [.., open, body] if open.trim() == "/**" && line.trim() == "*/" => {
                *open += &format!("{} */", body.trim_start().trim_start_matches('*'));
                lines.pop();
            }
            _ => lines.push(line.to_owned()),
        }
    }
    lines.join("\n")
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

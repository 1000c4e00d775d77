//! Makes the C header from the files beside this one. It is part of the build script, not of the library.

use std::error::Error;
use std::fmt::Write;
use std::fs;
use std::path::Path;

/// The files of `src/ffi` that make up the header, in reading order. Each one's `//!` text heads its section.
const SECTIONS: &[&str] = &[
    "conventions",
    "status",
    "context",
    "curves",
    "image",
    "resample",
    "resizer",
    "carve",
    "seam_order",
    "step",
    "retarget",
    "importance",
    "faces",
    "subject_model",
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

pub fn generate(out_dir: &Path) -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=src/ffi");
    println!("cargo::rerun-if-changed=cbindgen.toml");
    let mut header = String::from(OPENING);
    for name in SECTIONS {
        header += &section(&Path::new("src/ffi").join(name).with_extension("rs"))?;
    }
    Ok(fs::write(out_dir.join("seamlight.h"), header + CLOSING)?)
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

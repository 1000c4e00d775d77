//! Messages on standard error and results on standard output.

use std::fmt::Display;
use std::io::{self, Write};
use std::path::Path;

use serde_json::Value;

use crate::failure::{Failure, Outcome};

/// Spells out control characters, so that a file's name cannot drive the terminal or fake a line.
pub fn printable(text: impl Display) -> String {
    let mut shown = String::new();
    for letter in text.to_string().chars() {
        if letter.is_control() {
            shown.extend(letter.escape_default());
        } else {
            shown.push(letter);
        }
    }
    shown
}

/// Writes one line to standard error. If that is closed, the work goes on.
pub fn message(text: impl Display) {
    let _ = io::stderr().write_all((printable(text) + "\n").as_bytes());
}

/// Writes to standard output. A reader that has left, such as `head`, is no failure.
pub fn print(bytes: impl AsRef<[u8]>) -> Outcome {
    let mut stdout = io::stdout().lock();
    match stdout.write_all(bytes.as_ref()).and_then(|()| stdout.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(Failure::Failed(format!("standard output: {error}")))
        }
        _ => Ok(()),
    }
}

pub fn print_json(value: &Value) -> Outcome {
    print(format!("{value:#}\n"))
}

/// A path as a JSON string. Bytes that are not UTF-8 are written as `\xNN`, so that names stay distinct.
pub fn path_json(path: &Path) -> Value {
    let mut text = String::new();
    for chunk in path.as_os_str().as_encoded_bytes().utf8_chunks() {
        text.push_str(chunk.valid());
        text.extend(chunk.invalid().iter().map(|byte| format!("\\x{byte:02x}")));
    }
    text.into()
}

/// "1 file", "2 files".
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

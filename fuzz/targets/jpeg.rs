//! JPEG files.

#![no_main]

mod pictures;

use libfuzzer_sys::{Corpus, fuzz_target};
use seamlight::files::FileFormat;

fuzz_target!(
    init: pictures::abort_on_our_panics(),
    |data: &[u8]| -> Corpus { pictures::convert_only(FileFormat::Jpeg, data) }
);

//! Debian's own ImageMagick on our stand-in for liblqr, beside the same on liblqr. PPM files keep codecs out of it.

use std::path::Path;
use std::process::Command;

use seamlight_benches::{photo, race, wanted};

fn succeed(command: &mut Command) {
    assert!(command.status().unwrap().success(), "{command:?}");
}

fn main() {
    let project = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    let input = Path::new(&std::env::var_os("SCRATCH").unwrap()).join("lqr.ppm");
    for size in ["1440x1080", "1440x810"] {
        let job = format!("ImageMagick on the stand-in for liblqr, 1920x1080 to {size}");
        if !wanted(&job) {
            continue;
        }
        succeed(&mut Command::new(project.join("lqr/build")));
        std::fs::write(&input, [b"P6 1920 1080 255\n", photo(1920, 1080).as_bytes()].concat()).unwrap();
        let convert = || {
            let mut command = Command::new("convert-im6");
            command.arg(&input).args(["-liquid-rescale", &format!("{size}!")]);
            command.arg(input.with_file_name("out.ppm")).env("MAGICK_THREAD_LIMIT", "1");
            command
        };
        let ours = || succeed(convert().env("LD_LIBRARY_PATH", project.join("target/lqr")));
        race(&job, ours, "The same on liblqr", || succeed(&mut convert()));
    }
}

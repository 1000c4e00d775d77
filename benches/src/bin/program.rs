//! The whole program, JPEG to JPEG on one thread, beside libvips and ImageMagick.

use std::path::Path;
use std::process::Command;

use seamlight_benches::{photo_file, race};

fn run(line: &str, photo: &Path) {
    let mut shell = Command::new("sh");
    shell.args(["-c", line]).env("IN", photo);
    assert!(
        shell.envs([("VIPS_CONCURRENCY", "1"), ("MAGICK_THREAD_LIMIT", "1")]).status().unwrap().success(),
        "{line}"
    );
}

fn main() {
    for (name, (width, height), arguments, peer, theirs) in [
        (
            "Program, downscale 4912x3264 to 900x598",
            (4912, 3264),
            "downscale --size 900x598",
            "vipsthumbnail --linear",
            r#"vipsthumbnail "$IN" --linear --size 900x598 -o "$SCRATCH/out.jpg[Q=92]""#,
        ),
        (
            "Program, carve 1920x1080 to 1440x1080",
            (1920, 1080),
            "carve --size 1440x1080",
            "ImageMagick -liquid-rescale",
            r#"convert-im6 "$IN" -liquid-rescale 1440x1080! -quality 92 "$SCRATCH/out.jpg""#,
        ),
    ] {
        let ours = format!(r#""$SEAMLIGHT" {arguments} "$IN" -o "$SCRATCH/out.jpg" --threads 1"#);
        let photo = photo_file(width, height);
        race(name, || run(&ours, &photo), peer, || run(theirs, &photo));
    }
}

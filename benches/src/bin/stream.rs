//! Large files reduced by the program on two threads, beside `vipsthumbnail` at its defaults: time, and peak memory.

use std::path::{Path, PathBuf};
use std::process::Command;

use seamlight_benches::{photo_file, race, report, wanted};

fn run(line: &str, input: &Path) -> String {
    let mut shell = Command::new("sh");
    let output = shell.args(["-c", line]).env("IN", input).env("VIPS_CONCURRENCY", "2").output().unwrap();
    assert!(output.status.success(), "{line}: {output:?}");
    String::from_utf8(output.stderr).unwrap()
}

fn peak_megabytes(line: &str, input: &Path) -> f64 {
    let told = run(&format!("/usr/bin/time -f %M {line}"), input);
    told.lines().last().unwrap().parse::<f64>().unwrap() / 1024.0
}

/// The photo, enlarged to 144 megapixels.
fn large_tiff() -> PathBuf {
    let line =
        r#"vips thumbnail "$IN" "$SCRATCH/large.tif[compression=deflate]" 12000 --height 12000 --size force"#;
    run(line, &photo_file(4912, 3264));
    Path::new(&std::env::var_os("SCRATCH").unwrap()).join("large.tif")
}

fn main() {
    let jobs: [(_, fn() -> PathBuf, _); 2] = [
        ("Stream, 16-megapixel JPEG to 900", || photo_file(4912, 3264), 900),
        ("Stream, 144-megapixel deflate TIFF to 1600", large_tiff, 1600),
    ];
    for (name, input, side) in jobs.into_iter().filter(|job| wanted(job.0)) {
        let ours =
            format!(r#""$SEAMLIGHT" downscale "$IN" --fit {side}x{side} -o "$SCRATCH/out.jpg" --threads 2"#);
        let (theirs, input) =
            (format!(r#"vipsthumbnail "$IN" --size {side} -o "$SCRATCH/out.jpg""#), input());
        race(name, || drop(run(&ours, &input)), "vipsthumbnail", || drop(run(&theirs, &input)));
        let [ours, theirs] = [ours, theirs].map(|line| peak_megabytes(&line, &input));
        report(&format!("{name}: peak memory, in MB"), ours, "vipsthumbnail", theirs);
    }
}

//! Several inputs, and folders.

use std::ffi::OsStr;
use std::os::unix::ffi::OsStrExt;

use seamlight::Format;

use crate::common::*;
use crate::desk::{Desk, expect};

fn desk_with(names: &[&str]) -> Desk {
    let desk = Desk::new();
    names.iter().for_each(|name| desk.put(name, &noise(20, 10, Format::RGB8, 1)));
    desk
}

#[test]
fn a_folder_keeps_its_shape_and_one_bad_file_stops_nothing() {
    let desk = desk_with(&["in/a.png", "in/deep/er/b.JPG", "in/c.png", "in/z.tif"]);
    desk.shell("cd in; mv c.png nameless; echo text > notes.txt; head -c 90 a.png > bad.png; ln -s .. deep/loop; ln -s gone dead; mkfifo pipe.png");
    let summary = desk.json(1, "downscale in -o out --size 50%");
    assert_eq!([&summary["done"], &summary["skipped"], &summary["failed"]], [4, 4, 1]);
    assert_eq!(
        desk.shell_text("find out -type f | sort | xargs"),
        "out/a.png out/deep/er/b.JPG out/nameless out/z.tif"
    );
    assert_eq!(desk.size("out/deep/er/b.JPG"), (10, 5));
    let words = desk.exits(1, "downscale in -o out --size 50%");
    assert!(
        words.contains("in/bad.png: damaged") && words.contains("4 done, 4 skipped, 1 failed"),
        "{words}"
    );
}

#[test]
fn an_output_folder_inside_the_input_is_not_read() {
    let desk = desk_with(&["in/a.png"]);
    (0..2).for_each(|_| _ = desk.run("downscale in -o in/small --size 50%"));
    assert_eq!(desk.shell_text("find in -type f | sort | xargs"), "in/a.png in/small/a.png");
}

#[test]
fn two_inputs_never_share_one_output() {
    let desk = desk_with(&["in/a.png", "in/a.bmp", "other/a.png"]);
    assert!(
        desk.exits(1, "downscale in -o out --size 50% --format png")
            .contains("out/a.png is already a result of in/a.bmp")
    );
    assert!(desk.exits(1, "downscale in/a.png other/a.png -o out --size 50%").contains("already a result"));
    assert!(desk.exits(2, "downscale in/a.png other/a.png -o one.png --size 50%").contains("need a folder"));
}

#[test]
fn names_may_hold_any_bytes_and_stay_text_in_messages() {
    let desk = Desk::new();
    desk.put(OsStr::from_bytes(b"in/caf\xe9 \xff.png"), &noise(20, 10, Format::RGB8, 1));
    assert_eq!(desk.json(0, "downscale in -o out --size 50%")["files"][0]["input"], "in/caf\\xe9 \\xff.png");
    assert_eq!(desk.size(OsStr::from_bytes(b"out/caf\xe9 \xff.png")), (10, 5));
    std::fs::write(desk.path("in/\x1b[2J.png"), "").unwrap();
    assert!(!desk.exits(1, "downscale in -o out --size 50%").contains('\x1b'));
}

#[test]
fn skip_existing_leaves_results_alone_and_a_tiny_budget_still_finishes() {
    let desk = desk_with(&["in/a.png", "in/b.png", "out/a.png"]);
    desk.run("downscale in -o out --size 50% --skip-existing --memory 1");
    assert_eq!((desk.size("out/a.png"), desk.size("out/b.png")), ((20, 10), (10, 5)));
}

#[test]
fn images_that_cannot_be_read_count_as_failed_and_say_why() {
    let desk = Desk::new();
    desk.copy_inputs(&["card.jxl", "card.heic", "card.avif", "camera-raw.tif"]);
    desk.shell(
        "mkdir in; mv card.jxl in/a.jxl; mv card.heic in/b.heic; mv card.avif in/c; mv camera-raw.tif in/d.dng
         cd in; echo unknown > e.CR3; : > f.heic; echo text > g.xmp; echo attributes > ._b.heic",
    );
    let mut command = desk.seamlight("resize in -o out --size 100% --json");
    let output = expect(1, command.env("SEAMLIGHT_LIBHEIF", desk.path("missing.so")));
    let summary: serde_json::Value = serde_json::from_slice(&output.stdout).unwrap();
    assert_eq!([&summary["done"], &summary["skipped"], &summary["failed"]], [1, 2, 5]);
    for (at, words) in
        [(2, ["HEIC", "install"]), (3, ["AVIF", "libheif"]), (4, ["d.dng", "raw"]), (5, ["CR3", "raw"])]
    {
        let error = summary["files"][at]["error"].as_str().unwrap();
        assert!(words.iter().all(|word| error.contains(word)), "{error}");
    }
    assert_eq!(desk.size("out/a.png"), (100, 70));
}

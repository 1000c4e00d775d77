//! Nothing is lost.

use std::os::unix::process::ExitStatusExt;

use seamlight::{Format, Layout, Sample};

use crate::common::*;
use crate::desk::{Desk, expect};

#[test]
fn an_input_is_replaced_only_with_force() {
    let (desk, photo) = (Desk::new(), noise(20, 10, Format::RGB8, 1));
    ["in/a.png", "mask.png"].iter().for_each(|name| desk.put(name, &photo));
    desk.shell("ln -s in/a.png link.png; chmod 640 in/a.png");
    for output in ["in/a.png", "in/../in/a.png", "new/../in/a.png", "link.png", "in", "mask.png"] {
        assert!(
            desk.exits(2, &format!("carve in/a.png -o {output} --size 50% --protect mask.png"))
                .contains("--force"),
            "{output}"
        );
    }
    assert!(desk.exits(1, "downscale in -o in --size 50%").contains("--force"));
    assert_eq!((desk.image("in/a.png"), desk.image("mask.png")), (photo.clone(), photo));
    desk.run("downscale in/a.png -o link.png --size 50% --force");
    assert_eq!(
        (desk.size("in/a.png"), desk.shell_text("ls -l in/a.png | cut -c1-10")),
        ((10, 5), "-rw-r-----".into())
    );
}

#[test]
fn a_write_that_runs_out_of_room_leaves_the_old_file_and_no_other() {
    let desk = Desk::new();
    desk.put("a.png", &noise(200, 200, Format::RGB8, 2));
    let before = desk.bytes("a.png");
    let output = expect(
        1,
        desk.command("sh").args(["-c", "ulimit -f 8; $SEAMLIGHT resize a.png -o a.png --size 90% --force"]),
    );
    assert!(String::from_utf8_lossy(&output.stderr).contains("a.png: File too large"));
    assert_eq!((desk.bytes("a.png"), desk.shell_text("ls -A")), (before, "a.png".into()));
}

#[test]
fn an_interrupt_or_a_kill_leaves_only_whole_results() {
    for (signal, number) in [("INT", 2), ("KILL", 9)] {
        let desk = Desk::new();
        desk.put("in/a.png", &noise(4, 4, Format::RGB8, 3));
        desk.put("in/b.bmp", &noise(1500, 1500, Format::GRAY8, 3));
        let mut child =
            desk.seamlight("carve in -o out --size 2x --energy entropy --threads 1").spawn().unwrap();
        while !desk.path("out/a.png").exists() && child.try_wait().unwrap().is_none() {
            std::thread::yield_now();
        }
        desk.shell(&format!("kill -{signal} {}", child.id()));
        assert_eq!(child.wait().unwrap().signal(), Some(number));
        assert_eq!((desk.shell_text("ls -A out"), desk.size("out/a.png")), ("a.png".into(), (2, 4)));
    }
}

#[test]
fn an_input_is_never_replaced_by_less_than_it_held() {
    let desk = Desk::new();
    desk.copy_inputs(&["two-pages.tif", "camera-raw.tif", "animated.webp", "cmyk.tif", "card.png"]);
    desk.put("deep.png", &noise(8, 8, Format::new(Layout::Rgb, Sample::U16), 1));
    desk.put("alpha.png", &noise(8, 8, Format::RGBA8, 1));
    for (name, command, words) in [
        ("two-pages.tif", "downscale --size 50%", "page"),
        ("camera-raw.tif", "downscale --size 50%", "raw"),
        ("animated.webp", "downscale --size 50% --format tif", "frame"),
        ("cmyk.tif", "downscale --size 50% --format png", "CMYK"),
        ("deep.png", "downscale --size 50% --format webp", "not replaced"),
        ("alpha.png", "downscale --size 50% --format jpg", "not replaced"),
        ("card.png", "show energy", "channels"),
        ("card.png", "seam-order", "the picture itself"),
    ] {
        let before = desk.bytes(name);
        let message = desk.exits(1, &format!("{command} {name} -o {name} --force"));
        assert!(message.contains(words) && desk.bytes(name) == before, "{command} {name}: {message}");
    }
    let before = desk.bytes("two-pages.tif");
    desk.shell(
        "ln -s two-pages.tif link.tif; ! $SEAMLIGHT resize link.tif -o two-pages.tif --size 9x --force",
    );
    desk.shell("! $SEAMLIGHT resize - -o two-pages.tif --size 9x < two-pages.tif");
    assert!(desk.bytes("two-pages.tif") == before);
    assert!(desk.run("downscale two-pages.tif -o first.tif --size 50%").contains("page"));
    for name in ["animated.webp", "cmyk.tif", "deep.png", "alpha.png"] {
        desk.run(&format!("downscale {name} -o {name} --size 50% --force"));
    }
}

#[test]
fn a_result_never_replaces_another_input() {
    let desk = Desk::new();
    desk.put("in/a.bmp", &noise(20, 10, Format::RGB8, 1));
    desk.put("in/a.png", &noise(40, 40, Format::RGB8, 2));
    assert!(desk.exits(1, "downscale in -o in --size 50% --format png --force").contains("another input"));
    assert_eq!((desk.size("in/a.bmp"), desk.size("in/a.png")), ((20, 10), (20, 20)));
}

#[test]
fn a_read_only_file_is_left_alone() {
    let desk = Desk::new();
    desk.put("a.png", &noise(20, 10, Format::RGB8, 1));
    desk.shell("cp a.png locked.png; chmod 444 locked.png");
    for arguments in ["a.png -o locked.png", "locked.png -o locked.png --force"] {
        assert!(desk.exits(1, &format!("downscale {arguments} --size 50%")).contains("read-only"));
    }
    assert_eq!(desk.bytes("locked.png"), desk.bytes("a.png"));
}

#[test]
fn standard_output_by_its_long_name_appends() {
    let desk = Desk::new();
    desk.put("a.png", &noise(20, 10, Format::RGB8, 1));
    desk.run("downscale a.png -o half.png --size 50%");
    desk.shell(
        "printf old > log; cat a.png | $SEAMLIGHT downscale /dev/stdin -o /dev/stdout --size 50% >> log",
    );
    assert_eq!(desk.bytes("log"), [b"old".to_vec(), desk.bytes("half.png")].concat());
}

#[test]
fn a_damaged_input_is_never_replaced() {
    let desk = Desk::new();
    for (name, words) in [
        ("video-no-end-marker.jpg", "photo's video"),
        ("cut-in-page-two.tif", "cut short"),
        ("cut-profile.tif", "34675"),
        ("cut-float.tif", "truncated"),
        ("flipped-bit.jpg", "damaged"),
        ("flipped-bit-restarts.jpg", "damaged"),
        ("overlapping-directories.tif", "overlap"),
    ] {
        desk.copy_inputs(&[name]);
        let before = desk.bytes(name);
        let message = desk.exits(1, &format!("downscale {name} -o {name} --size 50% --force"));
        assert!(message.contains(words) && desk.bytes(name) == before, "{name}: {message}");
    }
    assert!(desk.run("downscale video-no-end-marker.jpg -o card.png --size 50%").contains("photo's video"));
}

#[test]
fn a_name_of_dots_stays_in_the_output_folder() {
    let desk = Desk::new();
    desk.put("in/...png", &noise(20, 10, Format::RGB8, 1));
    desk.run("downscale in -o out/{name}/{size}.png --size 50%");
    assert_eq!(desk.shell_text("find . -name 50pc.png"), "./out/__/50pc.png");
}

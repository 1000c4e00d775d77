//! Nothing is lost.

use std::os::unix::process::ExitStatusExt;

use seamlight::Format;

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

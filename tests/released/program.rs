//! The program still takes each command, flag and choice that a release offered.

use std::process::Command;

/// Arguments are read from the left, so `--help` is reached only if all before it is understood.
fn is_taken(line: &str) -> bool {
    let mut program = Command::new(env!("CARGO_BIN_EXE_seamlight"));
    match line.strip_suffix(" VALUE") {
        None => program.args(line.split(' ')).arg("--help").output().unwrap().status.success(),
        Some(without_value) => {
            let output = program.args(without_value.split(' ')).output().unwrap();
            String::from_utf8_lossy(&output.stderr).contains("a value is required for")
        }
    }
}

#[test]
fn released_command_lines_are_taken() {
    for release in crate::records().read_dir().unwrap() {
        let lines = std::fs::read_to_string(release.unwrap().path().join("program.txt")).unwrap();
        assert!(lines.lines().count() > 400);
        assert_eq!(lines.lines().filter(|line| !is_taken(line)).collect::<Vec<_>>(), [""; 0]);
    }
}

#[test]
fn the_guard_notices_what_the_program_does_not_take() {
    for line in [
        "shrink",
        "carve --gone",
        "carve --gone VALUE",
        "carve --energy gone",
        "show gone",
        "carve --draft VALUE",
        "carve --energy",
    ] {
        assert!(!is_taken(line), "{line}");
    }
}

//! The ABI guard. Each folder in `tests/abi` holds a released header, to which today's may only add.

use std::path::{Path, PathBuf};
use std::process::Command;

use crate::toolchain::{Workshop, project_path, succeed};

fn releases() -> Vec<PathBuf> {
    let folders: Vec<_> =
        project_path("tests/abi").read_dir().unwrap().map(|entry| entry.unwrap().path()).collect();
    assert!(!folders.is_empty());
    folders
}

fn last_word(text: &str) -> &str {
    text.rsplit([' ', '*']).next().unwrap()
}

/// C that compiles after today's header only if each released constant, field and function is unchanged.
fn checks_for(release: &Path) -> String {
    let (released, mut checks, mut structure) =
        (std::fs::read_to_string(release.join("seamlight.h")).unwrap(), String::new(), None);
    let mut fields = String::new();
    for line in released.lines().map(str::trim) {
        match (line.split(' ').collect::<Vec<_>>().as_slice(), structure) {
            (["#define", name, value], _) if !name.contains("_VERSION_") => {
                checks += &format!("_Static_assert({name} == {value}, \"{name}\");\n")
            }
            (["typedef", "struct", name, "{"], _) => {
                structure = Some(*name);
                checks += &format!("struct released_{name} {{\n");
            }
            (["}", _], Some(_)) => {
                checks += &format!("}};\n{}", std::mem::take(&mut fields));
                structure = None;
            }
            (_, Some(name)) => {
                let field = last_word(line.split([';', '[']).next().unwrap());
                fields += &format!("SAME({name}, {field});\n");
                checks += &format!("{line}\n");
            }
            _ if line.starts_with(['#', '}']) || line.starts_with("extern") => {}
            // Naming a function fails if it is gone, and declaring it again fails if it has changed.
            _ => match line
                .split_once('(')
                .map(|(head, _)| last_word(head))
                .filter(|name| name.starts_with("seamlight_"))
            {
                Some(function) => checks += &format!("__typeof__(&{function}) has_{function};\n{line}\n"),
                None => checks += &format!("{line}\n"),
            },
        }
    }
    checks
}

/// The compiler's complaints about a header; empty if it keeps the release's ABI.
fn breaks(header: &str, release: &Path) -> String {
    const SAME: &str = "#define TYPE(s, f) __typeof__(((struct s *)0)->f)\n\
        #define SAME(s, f) _Static_assert(offsetof(struct s, f) == offsetof(struct released_##s, f) && \
        __builtin_types_compatible_p(TYPE(s, f), TYPE(released_##s, f)), #s \".\" #f)\n";
    let source = Workshop::new();
    std::fs::write(source.path("guard.c"), [header, SAME, &checks_for(release)].concat()).unwrap();
    let output = Command::new("cc")
        .args(["-std=c11", "-fsyntax-only", "-Werror"])
        .arg(source.path("guard.c"))
        .output()
        .unwrap();
    String::from_utf8(output.stderr).unwrap()
}

const CURRENT: &str = include_str!("../../include/seamlight.h");

#[test]
fn nothing_released_has_changed() {
    releases().iter().for_each(|release| assert_eq!(breaks(CURRENT, release), ""));
}

#[test]
fn the_guard_fails_on_any_change_but_an_addition() {
    let after = |old: &str, new: &str| {
        assert!(CURRENT.contains(old));
        breaks(&CURRENT.replacen(old, new, 1), &releases()[0])
    };
    assert!(
        after("uint32_t layout;", "uint32_t inserted; uint32_t layout;").contains("seamlight_image.layout")
    );
    assert!(
        after("float sharpness;", "int32_t sharpness;").contains("seamlight_downscale_options.sharpness")
    );
    assert!(after("SEAMLIGHT_FILTER_AREA 2", "SEAMLIGHT_FILTER_AREA 9").contains("SEAMLIGHT_FILTER_AREA"));
    assert!(after("uint32_t seamlight_version(void);", "").contains("seamlight_version"));
    assert!(after("uint64_t bytes", "uint32_t bytes").contains("seamlight_set_memory_limit"));
    assert_eq!(after("} seamlight_image;", "uint64_t added; } seamlight_image;"), "");
}

#[test]
fn a_program_built_against_a_released_header_runs_with_todays_library() {
    let (workshop, source) = (Workshop::new(), project_path("tests/platforms/digest.c"));
    let run_with =
        |flags: &[&str]| succeed(&mut workshop.command(&workshop.compile(&source, "digest", flags)));
    for release in releases() {
        assert_eq!(run_with(&["-I", release.to_str().unwrap()]), run_with(&[]));
    }
}

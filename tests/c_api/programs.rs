//! Runs every program in `tests/c`, or those whose names contain `SEAMLIGHT_C_TEST`.

use crate::toolchain::{Workshop, project_path, succeed};

#[test]
fn the_c_test_programs_pass() {
    let wanted = std::env::var("SEAMLIGHT_C_TEST").unwrap_or_default();
    let mut passed = 0;
    for entry in std::fs::read_dir(project_path("tests/c")).unwrap() {
        let source = entry.unwrap().path();
        let name = source.file_stem().unwrap().to_str().unwrap();
        if source.extension().is_some_and(|kind| kind == "c" || kind == "cpp") && name.contains(&wanted) {
            let workshop = Workshop::new();
            succeed(&mut workshop.command(&workshop.compile(&source, name, &[])));
            passed += 1;
        }
    }
    assert!(passed > 0, "no program in tests/c matches {wanted:?}");
}

//! The committed header, and what the shared library shows to a linker.

use std::collections::BTreeSet;
use std::process::Command;

use seamlight::carve::{Denoise, Energy, Order, StepMode};
use seamlight::pixel_art::Scaler;
use seamlight::resample::Filter;
use seamlight::retarget::Method;

use crate::toolchain::{STRICT, project_path, shared_library, succeed};

const COMMITTED: &str = include_str!("../../include/seamlight.h");

#[cfg(feature = "header")]
#[test]
fn the_committed_header_is_current() {
    let generated = include_str!(concat!(env!("OUT_DIR"), "/seamlight.h"));
    assert!(COMMITTED == generated, "include/seamlight.h is stale; run tools/update-header");
}

#[test]
fn the_header_is_clean_c99_and_cpp11_with_no_implicit_padding() {
    for (language, standard) in [("c", "-std=c99"), ("c++", "-std=c++11")] {
        let mut command = Command::new("cc");
        command.args(["-x", language, standard, "-fsyntax-only", "-Wpadded"]).args(STRICT);
        succeed(command.arg(project_path("include/seamlight.h")));
    }
}

#[test]
fn the_header_has_the_crates_version() {
    let parts = ["MAJOR", "MINOR", "PATCH"].into_iter().zip(env!("CARGO_PKG_VERSION").split('.'));
    for (name, number) in parts {
        assert!(COMMITTED.contains(&format!("#define SEAMLIGHT_VERSION_{name} {number}\n")), "{name}");
    }
}

#[test]
fn the_library_exports_the_headers_functions_and_nothing_else() {
    let symbols = succeed(Command::new("nm").args(["-D", "--defined-only"]).arg(shared_library()));
    let exported: BTreeSet<_> = symbols.lines().filter_map(|line| line.split(' ').next_back()).collect();
    let is_code = |line: &&str| line.starts_with(|first: char| first.is_ascii_lowercase());
    let before_parameters = COMMITTED.lines().filter(is_code).filter_map(|line| line.split_once('('));
    let declared: BTreeSet<_> =
        before_parameters.filter_map(|(head, _)| head.rsplit([' ', '*']).next()).collect();
    assert_eq!(exported, declared);
    assert!(exported.iter().all(|name| name.starts_with("seamlight_")));
}

#[test]
fn the_library_has_a_soname() {
    let dynamic_section = succeed(Command::new("readelf").arg("-d").arg(shared_library()));
    assert!(dynamic_section.contains("[libseamlight.so.1]"), "{dynamic_section}");
}

#[test]
fn each_constant_has_the_number_of_the_choice_that_it_names() {
    fn check<T: Copy>(prefix: &str, all: &[T], name: fn(T) -> &'static str) {
        for (number, &choice) in all.iter().enumerate() {
            let line = format!(
                "#define SEAMLIGHT_{prefix}_{} {number}\n",
                name(choice).replace('-', "_").to_uppercase()
            );
            assert!(COMMITTED.contains(&line), "{line}");
        }
    }
    check("FILTER", Filter::ALL, Filter::name);
    check("ENERGY", Energy::ALL, Energy::name);
    check("DENOISE", Denoise::ALL, Denoise::name);
    check("ORDER", Order::ALL, Order::name);
    check("STEP", StepMode::ALL, StepMode::name);
    check("METHOD", Method::ALL, Method::name);
    check("SCALER", Scaler::ALL, Scaler::name);
}

//! A module uses only those on lower layers, so that none can be part of an import cycle; and code for one
//! instruction set stands in a file of its own.

use std::fs;
use std::path::{Path, PathBuf};

/// From the bottom up, as in docs/architecture.md.
const LAYERS: &[&[&str]] = &[
    &["error", "setters"],
    &["run"],
    &["pixels"],
    &["context"],
    &["resample", "pixel_art"],
    &["plan", "importance"],
    &["carve"],
    &["retarget", "files"],
    &["ffi", "easy"],
];

fn layer_of(module: &str) -> Option<usize> {
    LAYERS.iter().position(|layer| layer.contains(&module))
}

fn sources(path: &Path) -> Vec<PathBuf> {
    match fs::read_dir(path) {
        Ok(entries) => entries.flat_map(|entry| sources(&entry.unwrap().path())).collect(),
        Err(_) => path.extension().filter(|&kind| kind == "rs").map(|_| path.into()).into_iter().collect(),
    }
}

/// The first name after each path to the crate's root, which `super` reaches too from `depth` levels below it.
fn modules_used(code: &str, depth: usize) -> Vec<String> {
    let lines = code.lines().take_while(|line| *line != "mod tests {");
    let code = lines.map(|line| line.split("//").next().unwrap()).collect::<Vec<_>>().join("\n");
    let is_name = |letter: &char| letter.is_alphanumeric() || *letter == '_';
    let code = code.replace(&"super::".repeat(depth), "crate::");
    code.split("crate::").skip(1).map(|rest| rest.chars().take_while(is_name).collect()).collect()
}

#[test]
fn modules_use_only_lower_layers() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let (mut faults, mut imports) = (Vec::new(), 0);
    for file in sources(&root) {
        let name = file.strip_prefix(&root).unwrap().with_extension("");
        let parts: Vec<_> =
            name.iter().map(|part| part.to_str().unwrap()).filter(|&part| part != "mod").collect();
        if ["lib", "bin"].contains(&parts[0]) {
            continue;
        }
        let own = layer_of(parts[0]).unwrap_or_else(|| panic!("{} is in no layer", parts[0]));
        for used in modules_used(&fs::read_to_string(&file).unwrap(), parts.len()) {
            imports += 1;
            // The root's own names come from any layer, so only the top one may use them.
            let is_lower = layer_of(&used).map_or(own + 1 == LAYERS.len(), |layer| layer < own);
            if used != parts[0] && !is_lower {
                faults.push(format!("{} uses crate::{used}", name.display()));
            }
        }
    }
    assert!(faults.is_empty(), "{faults:#?}");
    assert!(imports > 100, "the scan found only {imports} imports");
}

/// The files that may hold intrinsics outside `run`. Each stands beside its portable twin, the folder's `mod.rs`.
const INSTRUCTION_SETS: [&str; 5] = ["x86.rs", "avx2.rs", "avx512.rs", "neon.rs", "wasm.rs"];

#[test]
fn intrinsics_stand_in_a_file_named_for_their_set_beside_the_portable_twin() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let (mut faults, mut kernels) = (Vec::new(), 0);
    for file in sources(&root).into_iter().filter(|file| !file.starts_with(root.join("run"))) {
        let code = fs::read_to_string(&file).unwrap();
        let has_intrinsics = ["::arch::", "target_feature(enable"].iter().any(|sign| code.contains(sign));
        let is_named_for_a_set = INSTRUCTION_SETS.iter().any(|set| file.ends_with(set));
        kernels += usize::from(has_intrinsics);
        if has_intrinsics && !(is_named_for_a_set && file.with_file_name("mod.rs").exists()) {
            faults.push(format!("{} has intrinsics", file.display()));
        }
        // One layer of vectors: an operation that a kernel lacks goes into `run/lanes`.
        if ["Avx2", "Avx512", "Neon", "Simd128"]
            .iter()
            .any(|token| code.contains(&format!(" for {token} {{")))
        {
            faults.push(format!("{} implements a trait for a vector token", file.display()));
        }
    }
    assert!(faults.is_empty(), "{faults:#?}");
    assert!(kernels > 3, "the scan found only {kernels} files with intrinsics");
}

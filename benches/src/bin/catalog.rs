//! The catalog: fingerprinting beside decoding, and matching 100,000 fingerprints.

#[path = "../../../src/bin/seamlight/catalog/duplicates.rs"]
mod duplicates;
#[path = "../../../src/bin/seamlight/catalog/fingerprint.rs"]
mod fingerprint;

use fingerprint::{Fingerprint, similarity};
use seamlight::Context;
use seamlight::resample::{DownscaleOptions, downscale};
use seamlight::{Format, Image};
use seamlight_benches::{best_ms, corpus, peak_heap_bytes, photo, photo_file, read_rgb8, report, wanted};

const COUNT: usize = 100_000;

fn main() {
    if !wanted("Catalog") {
        return;
    }
    let (mut context, mut rng, large) = (Context::new(), fastrand::Rng::with_seed(1), photo(4912, 3264));
    let file = photo_file(4912, 3264);
    let fingerprinting = best_ms(5, || _ = Fingerprint::of(&mut context, large.view()).unwrap());
    report(
        "Catalog fingerprint of 4912x3264",
        fingerprinting,
        "decoding its JPEG",
        best_ms(5, || _ = read_rgb8(&file)),
    );

    let folder = corpus("photos/retargetme");
    if !folder.is_dir() {
        return eprintln!("Catalog matching is skipped: it needs the photos in {}", folder.display());
    }
    // Random crops of real photos cluster as a collection does, which noise would not.
    let reduced = |entry: std::io::Result<std::fs::DirEntry>| {
        let (photo, mut small) =
            (read_rgb8(&entry.unwrap().path()), Image::new(400, 300, Format::RGB8).unwrap());
        downscale(&mut Context::new(), photo.view(), small.view_mut(), &DownscaleOptions::default())
            .ok()
            .map(|()| small)
    };
    let photos: Vec<_> = folder.read_dir().unwrap().filter_map(reduced).collect();
    let crop = |index: usize| {
        photos[index % photos.len()].view().crop(rng.usize(..300), rng.usize(..200), 96, 96).unwrap()
    };
    let prints: Vec<_> =
        (0..COUNT).map(crop).map(|view| Fingerprint::of(&mut context, view).unwrap()).collect();
    let (mut matching, mut groups) = (0.0, 0);
    let working = peak_heap_bytes(|| matching = best_ms(1, || groups = duplicates::groups(&prints).len()));
    let ranking = best_ms(3, || {
        _ = std::hint::black_box(
            prints.iter().map(|print| similarity(&print.content, &prints[0].content)).sum::<f32>(),
        )
    });
    let megabytes = (working + size_of_val(&prints[..])) / 1_000_000;
    eprintln!(
        "{COUNT} fingerprints: {groups} groups of duplicates in {:.1} s and {megabytes} MB; one ranking in {ranking:.0} ms",
        matching / 1e3
    );
}

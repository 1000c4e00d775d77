//! `catalog`, on drawn pictures. The corpus suite measures it on photos.

use seamlight::{Format, Image};
use serde_json::json;

use crate::common::*;
use crate::desk::Desk;

/// Smooth waves that the seed shapes, around a colour.
fn scene(size: usize, seed: u64, color: [f64; 3]) -> Image {
    let mut rng = fastrand::Rng::with_seed(seed);
    let waves: Vec<[f64; 3]> =
        (0..12).map(|_| [rng.f64() * 30.0 - 15.0, rng.f64() * 30.0 - 15.0, rng.f64() * 6.0]).collect();
    draw(size, size, Format::RGB8, |x, y, channel| {
        color[channel]
            + waves
                .iter()
                .map(|[a, b, phase]| 0.04 * ((a * x as f64 + b * y as f64) / size as f64 + phase).sin())
                .sum::<f64>()
    })
}

const FOREST: [f64; 3] = [0.3, 0.55, 0.3];
const SEA: [f64; 3] = [0.3, 0.4, 0.7];

#[test]
fn duplicates_come_best_first_and_blank_pictures_are_told_apart() {
    let desk = Desk::new();
    desk.put("in/a.jpg", &scene(60, 1, FOREST));
    desk.put("in/sub/z.png", &scene(180, 1, FOREST));
    desk.put("in/other.png", &scene(180, 2, FOREST));
    desk.run("affine in/sub/z.png -o in/turned.jpg --rotate 90");
    for (index, color) in
        [[1.0; 3], [0.9; 3], [1.0, 1.0, 0.9], [0.0; 3], [1.0, 0.0, 0.0], [0.0, 0.51, 0.0]].iter().enumerate()
    {
        desk.put(format!("in/flat{index}.png"), &draw(64, 64, Format::RGB8, |_, _, channel| color[channel]));
        desk.put(
            format!("in/mark{index}.png"),
            &draw(64, 64, Format::RGB8, |x, y, channel| if x < 3 && y < 3 { 0.5 } else { color[channel] }),
        );
    }
    desk.shell("echo text > in/notes.txt; ln -s a.jpg in/link.jpg");
    assert_eq!(desk.json(0, "catalog duplicates in"), json!([["in/sub/z.png", "in/turned.jpg", "in/a.jpg"]]));
    desk.shell("head -c 99 in/other.png > in/bad.png");
    assert_eq!(desk.json(1, "catalog duplicates in").as_array().unwrap().len(), 1);
    assert!(desk.exits(1, "catalog duplicates in").contains("in/bad.png: damaged"));
}

#[test]
fn similar_group_and_place_go_by_content_and_change_nothing() {
    let desk = Desk::new();
    for seed in 0..3 {
        desk.put(format!("in/forest/{seed}.png"), &scene(64, seed, FOREST));
        desk.put(format!("in/sea/{seed}.png"), &scene(64, seed + 9, SEA));
    }
    desk.put("new.png", &scene(64, 77, SEA));
    let checksums = || desk.shell_text("find in -type f | sort | xargs cksum");
    let before = checksums();
    let ranked = desk.json(0, "catalog similar new.png in --top 4");
    assert!(
        (0..4).all(|rank| ranked[rank]["path"].as_str().unwrap().contains("sea") == (rank < 3))
            && ranked[4].is_null()
    );
    let placed = desk.json(0, "catalog place new.png in");
    assert_eq!([&placed[0]["folder"], &placed[0]["clarity"]], ["in/sea", "clear"]);

    desk.shell("mkdir -p out/group-001; echo mine > out/group-001/0.png");
    for _ in 0..2 {
        assert_eq!(
            desk.json(0, "catalog group in -o out")[0],
            json!(["in/forest/0.png", "in/forest/1.png", "in/forest/2.png"])
        );
    }
    assert_eq!(
        desk.shell_text("cat out/group-001/0.png; ls out/group-001 | sort | xargs; ls out/group-002 | wc -l"),
        "mine\n0-2.png 0.png 1.png 2.png\n3"
    );
    assert_eq!(checksums(), before);
}

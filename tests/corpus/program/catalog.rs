//! The catalog on altered copies of the RetargetMe photos. Run with `--nocapture` for the figures.

use std::path::Path;

use seamlight::Image;

use crate::common::*;
use crate::desk::{Desk, files_in};

fn photo_of(path: &serde_json::Value) -> &str {
    Path::new(path.as_str().unwrap()).file_stem().unwrap().to_str().unwrap()
}

fn desk_with_photos() -> (Desk, Vec<String>) {
    let desk = Desk::new();
    desk.link("photos", &corpus("photos/retargetme"));
    desk.run("resize photos -o all/original --size 100% --format bmp");
    let names = files_in(&desk.path("all/original"))
        .iter()
        .map(|path| path.file_stem().unwrap().to_str().unwrap().into())
        .collect();
    (desk, names)
}

#[test]
fn altered_copies_are_found_and_no_two_photos_are_joined() {
    let (desk, names) = desk_with_photos();
    desk.shell("mkdir all/small all/turned; mogrify -path all/small -format jpg -resize 33.3% -quality 55 all/original/*");
    desk.shell("mogrify -path all/turned -format jpg -resize 50% -rotate 270 all/original/*; exiftool -q -overwrite_original -n -Orientation=6 all/turned");
    desk.run("downscale photos -o all/converted --size 40% --format gif");
    for name in &names {
        let photo = desk.image(format!("all/original/{name}.bmp"));
        let changed = |change: fn(u8) -> u8| {
            Image::from_bytes(
                photo.as_bytes().iter().copied().map(change).collect(),
                photo.width(),
                photo.height(),
                photo.format(),
            )
            .unwrap()
        };
        desk.put(format!("all/brighter/{name}.jpg"), &changed(|value| (f32::from(value) * 1.15) as u8));
        desk.put(format!("all/lifted/{name}.jpg"), &changed(|value| value.saturating_add(20)));
    }
    let (groups, mut found) = (desk.json(0, "catalog duplicates all"), 0);
    for group in groups.as_array().unwrap().iter().map(|group| group.as_array().unwrap()) {
        assert!(group.iter().all(|path| photo_of(path) == photo_of(&group[0])), "{group:?}");
        found += if group[0].as_str().unwrap().contains("original") { group.len() - 1 } else { 0 };
    }
    println!("duplicates: {found} of {} found", 5 * names.len());
    assert!(100 * found >= 98 * 5 * names.len(), "{found}");
}

#[test]
fn crops_and_carved_versions_find_their_photo_and_its_folder() {
    let (desk, names) = desk_with_photos();
    desk.shell("mkdir -p new/middle new/corner; mogrify -path new/middle -gravity center -crop 70%x70%+0+0 all/original/*");
    desk.shell("mogrify -path new/corner -gravity northwest -crop 75%x75%+0+0 all/original/*");
    desk.run("carve all/original -o new/carved --size 70%x");
    // Small copies keep the many runs short; fingerprints are smaller still.
    for (index, name) in names.iter().enumerate() {
        desk.run(&format!(
            "downscale all/original/{name}.bmp -o sorted/{}/{name}.bmp --fit 320x320",
            index % 11
        ));
    }
    for kind in ["middle", "corner", "carved"] {
        let first = |name: &&String| {
            photo_of(&desk.json(0, &format!("catalog similar new/{kind}/{name}.bmp sorted"))[0]["path"])
                == *name
        };
        let ranked_first = names.iter().filter(first).count();
        let all: String = names.iter().map(|name| format!("new/{kind}/{name}.bmp ")).collect();
        let placed = desk.json(0, &format!("catalog place {all} sorted"));
        let placed = (0..names.len())
            .filter(|&index| placed[index]["folder"] == format!("sorted/{}", index % 11))
            .count();
        println!("{kind}: {ranked_first} ranked first and {placed} placed, of {}", names.len());
        assert!(10 * ranked_first.min(placed) >= 9 * names.len(), "{kind}: {ranked_first}, {placed}");
    }
}

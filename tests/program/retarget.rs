//! What `retarget` says and does when subjects do not fit, and where it finds its models.

use seamlight::Format;

use crate::common::*;
use crate::desk::Desk;

fn desk_with_gravel() -> Desk {
    let (desk, mut rng) = (Desk::new(), fastrand::Rng::with_seed(1));
    desk.put("in.png", &draw(120, 60, Format::RGB8, |_, _, _| 0.4 + 0.1 * rng.f64()));
    desk
}

#[test]
fn harm_is_warned_of_and_or_pad_avoids_it() {
    let desk = desk_with_gravel();
    let report = |more: &str| {
        desk.json(0, &format!("retarget in.png -o out.png --size 40x {more}"))["files"][0].clone()
    };
    let (fits, harmed) =
        (report("--subject 5,5,30,30 --or-pad"), report("--subject 5,0,110,60 --method crop"));
    assert!(fits["mix"]["step"] == "crop" && fits["warnings"].as_array().unwrap().is_empty(), "{fits}");
    assert!(
        harmed["mix"]["subjects_harmed"] == 1 && harmed["warnings"][0] == "1 of 1 subject had to be cut",
        "{harmed}"
    );
    let padded = report("--subject 5,0,110,60 --or-pad --background red");
    assert!(padded["mix"]["step"] == "pad" && padded["warnings"].as_array().unwrap().is_empty(), "{padded}");
    assert_eq!((desk.size("out.png"), &desk.image("out.png").as_bytes()[..3]), ((40, 60), &[255, 0, 0][..]));
    for more in ["--method warp", "--subject 5,0,110,60 --method warp --or-pad"] {
        let marked = report(&format!("--remove 50,10,5,4 {more}"));
        assert!(marked["warnings"][0] == "20 marked pixels could not be removed", "{marked}");
    }
}

#[test]
fn the_crop_can_be_limited_and_placed() {
    let desk = desk_with_gravel();
    let crop = |more: &str| {
        let report = desk.json(0, &format!("retarget in.png -o out.png --size 1:1 {more}"));
        ["x", "width"].map(|key| report["files"][0]["mix"]["crop"][key].as_f64().unwrap())
    };
    assert_eq!(
        ["--focus 1,0", "--focus 0,0 --max-crop 0.25", "--max-crop 0"].map(crop),
        [[60.0, 60.0], [0.0, 90.0], [0.0, 120.0]]
    );
    assert!(desk.exits(2, "retarget in.png -o out.png --size 1:1 --focus 50,50").contains("from 0 to 1"));
}

#[test]
fn the_importance_can_show_the_subjects_and_the_crop() {
    let desk = desk_with_gravel();
    desk.run("show importance in.png -o out.png --size 1:1 --subject 100,20,20,20 --outlines");
    let at = |x: usize, y: usize| desk.image("out.png").as_bytes()[3 * (y * 120 + x)..][..3].to_vec();
    assert_eq!([at(100, 30), at(60, 30), at(110, 30)], [[0, 220, 0], [255, 40, 40], [255; 3]]);
    assert!(desk.exits(2, "show energy in.png -o out.png --outlines").contains("show importance"));
}

#[test]
fn both_models_are_looked_for_in_the_users_folder() {
    for (file, refusal) in
        [("U2NetP.onnx", "--no-subject-model"), ("face_detection_yunet_2023mar.onnx", "--no-faces")]
    {
        let desk = desk_with_gravel();
        std::fs::create_dir_all(desk.path("data/seamlight/models")).unwrap();
        std::fs::write(desk.path("data/seamlight/models").join(file), "text").unwrap();
        let message = desk.exits(1, "retarget in.png -o out.png --size 1:1");
        assert!(message.contains(file) && message.contains("not an ONNX model"), "{message}");
        desk.run(&format!("retarget in.png -o out.png --size 1:1 {refusal}"));
        desk.run("resize in.png -o out.png --size 50%");
    }
}

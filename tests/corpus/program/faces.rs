//! Faces from a model and from XMP.

use seamlight::Format;

use crate::common::*;
use crate::desk::{Desk, expect};

#[test]
fn a_face_region_written_by_exiftool_steers_the_crop() {
    let desk = Desk::new();
    desk.put("in.jpg", &draw(300, 100, Format::RGB8, |x, _, _| 0.4 + x as f64 / 3000.0));
    desk.shell(
        "exiftool -q -overwrite_original in.jpg '-RegionInfo={AppliedToDimensions={W=300,H=100,Unit=pixel},\
         RegionList=[{Type=Face,Area={X=0.9,Y=0.5,W=0.1,H=0.4,Unit=normalized}}]}'",
    );
    let holds_face = |more: &str| {
        let report = desk.json(0, &format!("resize in.jpg -o out.jpg --cover 1:1 {more}"));
        report["files"][0]["crop"]["x"].as_u64().unwrap() + 100 >= 285
    };
    assert_eq!((holds_face(""), holds_face("--no-faces")), (true, false));
}

#[test]
fn the_option_and_the_variable_name_the_same_model() {
    let desk = Desk::new();
    desk.link("in.jpg", &corpus("photos/retargetme/46.jpg"));
    desk.link("model.onnx", &corpus("models/yunet_n_dynamic.onnx"));
    desk.run("show importance in.jpg -o plain.png");
    desk.run("show importance in.jpg -o option.png --face-model model.onnx");
    expect(
        0,
        desk.seamlight("show importance in.jpg -o variable.png").env("SEAMLIGHT_FACE_MODEL", "model.onnx"),
    );
    assert_eq!(desk.image("option.png"), desk.image("variable.png"));
    assert_ne!(desk.image("option.png"), desk.image("plain.png"));
}

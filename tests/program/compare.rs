//! `compare`.

use seamlight::{Format, Layout, Sample};

use crate::common::operations::patches;
use crate::common::*;
use crate::desk::{Desk, expect};

fn figure(report: &serde_json::Value, method: &str, key: &str) -> f64 {
    report["methods"].as_array().unwrap().iter().find(|entry| entry["method"] == method).unwrap()[key]
        .as_f64()
        .unwrap()
}

#[test]
fn the_figures_tell_the_known_differences_between_methods() {
    let desk = Desk::new();
    desk.put("part.png", &noise(330, 60, Format::new(Layout::Gray, Sample::U16), 1));
    let report = desk.json(0, "compare part.png -o report --size 100x");
    assert_eq!(
        report,
        serde_json::from_slice::<serde_json::Value>(&desk.bytes("report/report.json")).unwrap()
    );
    let of = |method: &str, key: &str| figure(&report, method, key);
    assert!(
        of("nearest", "aliasing_rms") > 2.0 * of("area", "aliasing_rms")
            && of("area", "aliasing_rms") > 1.5 * of("lanczos3", "aliasing_rms")
    );
    assert!(of("lanczos3", "overshoot_percent") > 5.0 && of("bilinear", "overshoot_percent") < 0.01);
    assert!(of("lanczos3", "ringing_percent") > 1.0 && of("bicubic", "ringing_percent") < 0.01);
    assert!(
        of("bilinear", "blur_pixels") > of("lanczos3", "blur_pixels")
            && of("nearest", "shift_pixels") > 0.2
            && of("area", "shift_pixels") < 0.01
    );
    assert!(
        (of("lanczos3 --stored-values", "brightness_loss_percent") - 57.0).abs() < 1.0
            && of("lanczos3", "brightness_loss_percent").abs() < 0.5
    );
    assert!(of("nearest", "round_trip_rms") > of("area", "round_trip_rms"));
}

#[test]
fn the_page_is_self_contained_and_a_name_stays_text() {
    let (desk, name) = (Desk::new(), "<img src=x onerror='f()'>&{}.png");
    desk.put(name, &patches(12, 10, Format::RGB8));
    expect(0, desk.seamlight("compare -o report --size 300%").arg(name));
    let page = String::from_utf8(desk.bytes("report/index.html")).unwrap();
    assert!(!page.contains("<img") && page.contains("&#60;img src=x onerror=&#39;f()&#39;&#62;&#38;{}.png"));
    assert!(
        page.contains("hq3x")
            && page.contains("depixelize")
            && !page.contains("hq2x")
            && !page.contains("http")
    );
    desk.put("wide.png", &patches(40, 20, Format::RGB8));
    assert!(
        figure(&desk.json(0, "compare wide.png -o report --size 20x20"), "retarget auto", "time_ms") > 0.0
    );
}

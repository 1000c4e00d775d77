//! Seam orders that the program of release 1.0 saved still open, and give the pictures that it made from them.

use seamlight::carve::{Axis, SeamOrder};
use seamlight::{Context, Format, Image};

fn read(name: &str) -> Vec<u8> {
    std::fs::read(crate::records().join("1.0/seam-orders").join(name)).unwrap()
}

fn picture(name: &str) -> Image {
    let pixels = image::load_from_memory(&read(name)).unwrap().into_rgb8();
    let (width, height) = (pixels.width() as usize, pixels.height() as usize);
    Image::from_bytes(pixels.into_raw(), width, height, Format::RGB8).unwrap()
}

#[test]
fn orders_saved_by_1_0_give_its_results() {
    let (mut context, source) = (Context::new(), picture("source.png"));
    for (file, axis, count, sizes) in [
        ("width.seams", Axis::Width, 12, &["24x24", "31x24", "45x24"][..]),
        ("height.seams", Axis::Height, 8, &["36x16", "36x30"]),
    ] {
        let order = SeamOrder::from_bytes(&mut context, &read(file)).unwrap();
        assert_eq!((order.source_size(), order.axis(), order.seam_count()), ((36, 24), axis, count));
        for size in sizes {
            let expected = picture(&format!("{size}.png"));
            let mut result = Image::new(expected.width(), expected.height(), Format::RGB8).unwrap();
            order.apply(&mut context, source.view(), result.view_mut()).unwrap();
            // A pixel that is added is a mean, whose rounding may differ by a level. Those of the source may not.
            let added = (result.as_bytes().len()).saturating_sub(source.as_bytes().len());
            let differences = result.as_bytes().iter().zip(expected.as_bytes()).map(|(a, b)| a.abs_diff(*b));
            let differences: Vec<u8> = differences.filter(|&difference| difference > 0).collect();
            assert!(differences.len() <= added / 4 && differences.iter().all(|&by| by == 1), "{size}");
        }
    }
}

//! Seam orders that each release's program saved still open, and give the pictures that it made from them.

use seamlight::carve::{Axis, SeamOrder};
use seamlight::{Context, Format, Image};

use crate::{picture, read, source};

#[test]
fn saved_orders_give_their_releases_results() {
    let (mut context, source) = (Context::new(), source());
    for folder in ["1.0/seam-orders", "1.1/seam-orders"] {
        for (file, axis, count, sizes) in [
            ("width.seams", Axis::Width, 12, &["24x24", "31x24", "45x24"][..]),
            ("height.seams", Axis::Height, 8, &["36x16", "36x30"]),
        ] {
            let order = SeamOrder::from_bytes(&mut context, &read(&format!("{folder}/{file}"))).unwrap();
            assert_eq!((order.source_size(), order.axis(), order.seam_count()), ((36, 24), axis, count));
            for size in sizes {
                let expected = picture(&format!("{folder}/{size}.png"));
                let mut result = Image::new(expected.width(), expected.height(), Format::RGB8).unwrap();
                order.apply(&mut context, source.view(), result.view_mut()).unwrap();
                // A pixel that is added is a mean, whose rounding may differ by a level. Those of the source may not.
                let added = (result.as_bytes().len()).saturating_sub(source.as_bytes().len());
                let differences =
                    result.as_bytes().iter().zip(expected.as_bytes()).map(|(a, b)| a.abs_diff(*b));
                let differences: Vec<u8> = differences.filter(|&difference| difference > 0).collect();
                assert!(
                    differences.len() <= added / 4 && differences.iter().all(|&by| by == 1),
                    "{folder} {size}"
                );
            }
        }
    }
}

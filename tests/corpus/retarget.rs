//! Retargeting on the RetargetMe photos.

use seamlight::Context;
use seamlight::retarget::{Method, RetargetOptions, retarget};

use crate::common::*;
use crate::desk::{files_in, read_image};

#[test]
fn a_vivid_disc_on_any_photo_stays_round_at_half_width() {
    let mut misses = Vec::new();
    for (index, path) in files_in(&corpus("photos/retargetme")).iter().enumerate() {
        let mut photo = read_image(path);
        let (width, height) = (photo.width(), photo.height());
        paint_disc(&mut photo, (width * (3 + index % 5) / 10, height / 2), width.min(height) / 8);
        for &method in Method::ALL {
            let settings = options(|o: &mut RetargetOptions| o.method = method);
            let shape = disc_shape(&into_new(&photo, (width / 2, height), |src, dst| {
                retarget(&mut Context::new(), src, dst, &settings)
            }));
            if !(0.88..=1.12).contains(&shape) {
                misses.push(format!("{:?} {method:?} {shape:.2}", path.file_name().unwrap()));
            }
        }
    }
    assert!(misses.is_empty(), "{misses:?}");
}

//! Plans that release 1.2 saved still open, and give the pictures that it made from them.

use seamlight::{Context, Format, Image, Plan};

use crate::{picture, read, source};

#[test]
fn saved_plans_give_their_releases_results() {
    let (mut context, source) = (Context::new(), source());
    for name in ["carved", "interleaved", "erased", "cropped", "warped"] {
        let plan = Plan::from_bytes(&mut context, &read(&format!("1.2/plans/{name}.plan"))).unwrap();
        let expected = picture(&format!("1.2/plans/{name}.png"));
        let mut result = Image::new(expected.width(), expected.height(), Format::RGB8).unwrap();
        plan.apply(&mut context, source.view(), result.view_mut()).unwrap();
        let mut samples = result.as_bytes().iter().zip(expected.as_bytes());
        assert!(samples.all(|(ours, saved)| ours.abs_diff(*saved) <= 1), "{name}");
        assert_eq!(plan.mix().is_some(), matches!(name, "cropped" | "warped"), "{name}");
    }
}

//! The single seam step.

use seamlight::carve::{StepMode, StepOutput, step};
use seamlight::{Context, Format, Image};

use crate::common::*;

fn stepped(context: &mut Context, src: &Image, mode: StepMode) -> (Image, StepOutput) {
    let mut output = None;
    let image = into_new(src, mode.target_size(src.width(), src.height()), |src, dst| {
        step(context, src, dst, mode).map(|made| output = Some(made))
    });
    (image, output.unwrap())
}

#[test]
fn ties_go_to_the_lowest_index() {
    let flat = draw(4, 3, Format::RGB8, |_, _, _| 0.5);
    assert_eq!(
        stepped(&mut Context::new(), &flat, StepMode::HorizontalShrink).1.seam,
        [1, 0, 0, 0].repeat(3)
    );
    assert_eq!(
        stepped(&mut Context::new(), &flat, StepMode::VerticalExpand).1.seam,
        [[1; 4], [0; 4], [0; 4]].concat()
    );
}

#[test]
fn the_mask_steers_the_seam_and_follows_the_image() {
    let src = Image::from_bytes(vec![10, 20, 40, 80, 10, 20, 40, 80], 4, 2, Format::GRAY8).unwrap();
    let marks = mask(4, 2, |x, y| [[1, 0, -9, 0], [0, 0, 0, -1]][y][x]);
    let (image, output) = stepped(&mut masked(&marks), &src, StepMode::HorizontalShrink);
    assert_eq!(
        (image.as_bytes(), output.mask.values()),
        (&[10, 20, 80, 10, 20, 40][..], &[1, 0, 0, 0, 0, 0][..])
    );
    let (image, output) = stepped(&mut masked(&marks), &src, StepMode::HorizontalExpand);
    assert_eq!(image.as_bytes(), [10, 20, 40, 60, 80, 10, 20, 40, 80, 80]);
    assert_eq!(
        (output.mask.values(), &output.seam[..]),
        (&[1, 0, 1, 1, 0, 0, 0, 0, 1, 1][..], &[0, 0, 1, 0, 0, 0, 0, 1][..])
    );
}

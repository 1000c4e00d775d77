//! Channels that change, half floats, plain channels, and curves of an image's own.

use seamlight::resample::{DownscaleOptions, Filter, ResizeOptions, resize};
use seamlight::{Alpha, Context, Curves, ErrorKind, Format, Image, Layout, Sample, Transfer, convert};

use crate::common::operations::{all, patches};
use crate::common::*;

fn converted(src: &Image, format: Format) -> Image {
    let mut dst = Image::new(src.width(), src.height(), format).unwrap();
    convert(&mut Context::new(), src.view(), dst.view_mut()).unwrap();
    dst
}

#[test]
fn channels_are_added_and_dropped() {
    let pixel = |bytes: &[u8], from: Layout, to: Layout| {
        let src = Image::from_bytes(bytes.to_vec(), 1, 1, Format::new(from, Sample::U8)).unwrap();
        let deep = converted(&converted(&src, Format::new(to, Sample::U16)), Format::new(to, Sample::U8));
        assert_eq!(converted(&src, deep.format()), deep);
        deep.into_bytes()
    };
    assert_eq!(pixel(&[10, 20, 30], Layout::Rgb, Layout::Bgra), [30, 20, 10, 255]);
    assert_eq!(pixel(&[0, 10, 20, 30], Layout::Argb, Layout::Rgb), [10, 20, 30]);
    assert_eq!(pixel(&[77, 128], Layout::GrayAlpha, Layout::Abgr), [128, 77, 77, 77]);
    assert_eq!(pixel(&[77, 77, 77], Layout::Rgb, Layout::GrayAlpha), [77, 255]);
    assert_eq!(pixel(&[1, 2, 3, 4], Layout::Cmyk, Layout::Cmyka), [1, 2, 3, 4, 255]);
    // The luminances of the sRGB primaries.
    let primaries = [[255, 0, 0], [0, 255, 0], [0, 0, 255]];
    assert_eq!(primaries.map(|color| pixel(&color, Layout::Rgb, Layout::Gray)[0]), [127, 220, 76]);

    let src = Image::new(1, 1, Format::RGB8).unwrap();
    for layout in [Layout::Cmyk, Layout::Plain3] {
        let mut dst = Image::new(1, 1, Format::new(layout, Sample::U8)).unwrap();
        let error = convert(&mut Context::new(), src.view(), dst.view_mut()).unwrap_err();
        assert!(
            error.kind() == ErrorKind::InvalidArgument && error.to_string().contains("src.layout is RGB")
        );
    }
}

#[test]
fn every_operation_changes_channels_as_converting_afterwards_would() {
    use Layout::*;
    for (from, to) in [(Rgb, Bgra), (Gray, Rgb), (Rgb, Gray), (Rgb, GrayAlpha)] {
        let (src, wanted) = (patches(12, 9, Format::new(from, Sample::U8)), Format::new(to, Sample::U8));
        // Affine's fill has colours of the destination's, and the step mixes stored values.
        for operation in
            all().iter().filter(|operation| !operation.name.contains("affine") && operation.name != "step")
        {
            let size = operation.size((12, 9), (9, 11));
            let mut dst = Image::new(size.0, size.1, wanted).unwrap();
            (operation.run)(&mut Context::new(), src.view(), dst.view_mut()).unwrap();
            let mut floats = Image::new(size.0, size.1, Format::new(from, Sample::F32)).unwrap();
            (operation.run)(&mut Context::new(), src.view(), floats.view_mut()).unwrap();
            let difference = largest_difference(&samples(&dst), &samples(&converted(&floats, wanted)));
            assert!(difference <= 1.0, "{difference}: {} from {from:?} to {to:?}", operation.name);
        }
    }
}

#[test]
fn half_floats_are_rounded_floats() {
    let halves = converted(
        &noise(20, 14, Format::new(Layout::Rgba, Sample::F32), 1),
        Format::new(Layout::Rgba, Sample::F16),
    );
    let floats = converted(&halves, Format::new(Layout::Rgba, Sample::F32));
    let o = ResizeOptions::new().filter(Filter::Area).sharpness(-1.0);
    let [from_halves, from_floats] =
        [&halves, &floats].map(|src| Context::new().resize(src, 9, 30, o).unwrap());
    let widened = converted(&from_halves, floats.format());
    assert!(largest_difference(&samples(&widened), &samples(&from_floats)) < 1.0 / 2048.0);
    let src = converted(&patches(12, 9, Format::RGB8), Format::new(Layout::Rgb, Sample::F16));
    for operation in all() {
        let result = into_new(&src, operation.size((12, 9), (9, 11)), |src, dst| {
            (operation.run)(&mut Context::new(), src, dst)
        });
        assert!(
            converted(&result, Format::RGB8).as_bytes().iter().any(|&value| value > 100),
            "{}",
            operation.name
        );
    }
}

#[test]
fn each_plain_channel_is_resized_as_grey_would_be() {
    for (count, sample, &filter) in
        (1..=16).zip(SAMPLES.iter().cycle()).zip(Filter::ALL.iter().cycle()).map(|((n, &s), f)| (n, s, f))
    {
        let src = noise(31, 17, Format::new(Layout::plain(count).unwrap(), sample), count as u64);
        let o = ResizeOptions::new().filter(filter).sharpness((count % 3) as f32);
        for (width, height) in [(12, 7), (50, 30)] {
            let (values, result) =
                (samples(&src), samples(&Context::new().resize(&src, width, height, o).unwrap()));
            for channel in 0..count {
                let value =
                    |x: usize, y: usize, _| values[(y * 31 + x) * count + channel] / full_scale(sample);
                let grey = Context::new().resize(
                    &draw(31, 17, Format::new(Layout::Gray, sample), value),
                    width,
                    height,
                    o,
                );
                let own: Vec<f64> = result.iter().skip(channel).step_by(count).copied().collect();
                let allowed = if sample == Sample::F32 { 1e-4 } else { 1.0 };
                assert!(largest_difference(&own, &samples(&grey.unwrap())) <= allowed, "{count} {filter:?}");
            }
        }
    }
    assert!(Layout::plain(17).is_err() && Layout::plain(0).is_err());
}

#[test]
fn premultiplied_floats_keep_light_without_coverage() {
    let glow = [0.5, 0.25, 0.0, 0.0];
    for transfer in [Transfer::Linear, Transfer::Srgb] {
        let format =
            Format::new(Layout::Rgba, Sample::F32).with_alpha(Alpha::Premultiplied).with_transfer(transfer);
        let src = draw(12, 9, format, |_, _, channel| glow[channel]);
        for operation in all().iter().filter(|operation| {
            !operation.name.contains("affine") && operation.size((12, 9), (1, 1)) == (1, 1)
        }) {
            if operation.name != "depixelize" {
                let result =
                    into_new(&src, (6, 14), |src, dst| (operation.run)(&mut Context::new(), src, dst));
                assert!(
                    largest_difference(&samples(&result), &glow.repeat(6 * 14)) < 1e-5,
                    "{} {transfer:?}",
                    operation.name
                );
            }
        }
    }
}

fn power(gamma: f32) -> Curves {
    Curves::new(1, (0..4096).map(|at| (at as f32 / 4095.0).powf(gamma)).collect()).unwrap()
}

#[test]
fn every_operation_follows_each_images_own_curves() {
    let plain = patches(12, 9, Format::RGB8);
    let (src, mut context) = (plain.clone().with_curves(power(1.8)), Context::new());
    context.set_curves(Some(power(3.0)));
    for operation in all().iter().filter(|operation| operation.name != "step") {
        let (width, height) = operation.size((12, 9), (9, 11));
        let mut own = Image::new(width, height, Format::RGB8).unwrap().with_curves(power(2.2));
        let mut built_in = own.clone().with_transfer(Transfer::Gamma22);
        (operation.run)(&mut context, src.view(), own.view_mut()).unwrap();
        (operation.run)(&mut context, plain.view().with_transfer(Transfer::Gamma18), built_in.view_mut())
            .unwrap();
        assert!(largest_difference(&samples(&own), &samples(&built_in)) <= 1.0, "{}", operation.name);
    }
}

#[test]
fn a_curve_with_a_toe_is_within_a_level_in_fixed_point() {
    let lightness = |at: usize| at as f32 / 1023.0;
    let table =
        (0..1024).map(lightness).map(|l| if l <= 0.08 { l / 9.033 } else { ((l + 0.16) / 1.16).powi(3) });
    let curves = Curves::new(1, table.collect()).unwrap();
    let src = noise(90, 70, Format::RGB8, 1).with_curves(curves.clone());
    for filter in [Filter::Area, Filter::Lanczos3] {
        let o = ResizeOptions::new().filter(filter);
        let mut deep =
            Image::new(50, 40, Format::new(Layout::Rgb, Sample::U16)).unwrap().with_curves(curves.clone());
        resize(&mut Context::new(), src.view(), deep.view_mut(), &o).unwrap();
        let exact: Vec<f64> = samples(&deep).iter().map(|value| value / 257.0).collect();
        assert!(largest_difference(&samples(&Context::new().resize(&src, 50, 40, o).unwrap()), &exact) < 1.0);
    }
}

#[cfg(feature = "image")]
#[test]
fn the_image_crates_buffers_are_taken_and_returned() {
    use image::metadata::CicpTransferCharacteristics::{Linear, Smpte2084};
    use image::{ColorType, DynamicImage, ImageBuffer, Rgb};

    let checks = ImageBuffer::from_fn(4, 4, |x, y| Rgb([255 * ((x + y) % 2) as u8; 3]));
    let small = Context::new().downscale(&checks, 1, 1, DownscaleOptions::new()).unwrap();
    assert_eq!(small.as_raw(), &[188; 3]);
    assert_eq!(seamlight::Resizable::as_image_view(&checks).unwrap().format(), Format::RGB8);

    let mut deep = DynamicImage::from(DynamicImage::from(checks).into_luma_alpha16());
    deep.set_transfer_function(Linear);
    let small = Context::new().downscale(&deep, 1, 1, DownscaleOptions::new()).unwrap();
    assert_eq!((small.color(), small.color_space().transfer), (ColorType::La16, Linear));
    assert!(small.into_luma_alpha16()[(0, 0)][0].abs_diff(32768) <= 1);
    deep.set_transfer_function(Smpte2084);
    let error = Context::new().downscale(&deep, 1, 1, DownscaleOptions::new()).unwrap_err();
    assert!(error.to_string().contains("Smpte2084"));
}

#[test]
fn the_easy_calls_keep_format_and_curves() {
    let src = noise(9, 7, Format::RGBA8, 1).with_curves(power(1.4));
    let small = Context::new().downscale(&src, 4, 3, DownscaleOptions::new().sharpness(1.0)).unwrap();
    assert_eq!((small.width(), small.format(), small.curves()), (4, src.format(), src.curves()));
    assert_eq!(
        Context::new().downscale(&src, 0, 3, DownscaleOptions::new()).unwrap_err().kind(),
        ErrorKind::InvalidArgument
    );
}

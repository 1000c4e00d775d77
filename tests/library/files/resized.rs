//! Reading at another size, and holes in measurements.

use std::ops::ControlFlow;

use seamlight::resample::{Filter, Rect, ResizeOptions, resize};

use super::*;

fn resized(picture: &Picture, (width, height): (usize, usize), options: &ResizeOptions) -> Picture {
    let mut result = picture.blank_like(width, height).unwrap();
    picture
        .draw_on(&mut Context::new(), &mut result, |context, _, src, dst| resize(context, src, dst, options))
        .unwrap();
    result
}

fn on_threads(count: usize) -> Context {
    let mut context = Context::new();
    context.set_threads(count);
    context
}

fn assert_same_as_whole(path: &Path, read: ReadOptions, options: &ResizeOptions, threads: usize) {
    let sizes =
        |width: usize, height: usize| vec![(width.div_ceil(3), height.div_ceil(5)), (width, height), (1, 1)];
    let streamed = Picture::read_resized(&mut on_threads(threads), path, &read, options, sizes);
    let whole = Picture::read(&mut Context::new(), path, &read);
    let Ok(whole) = whole else { return assert_eq!(streamed.err(), whole.err()) };
    let wanted = sizes(whole.width(), whole.height()).into_iter().map(|size| resized(&whole, size, options));
    let streamed = streamed.unwrap();
    assert_eq!(streamed.len(), 3);
    for (streamed, wanted) in streamed.iter().zip(wanted) {
        assert!(
            streamed.frames() == wanted.frames() && streamed.curves() == wanted.curves(),
            "{path:?} {options:?}"
        );
        assert_eq!((streamed.warnings(), streamed.losses()), (whole.warnings(), whole.losses()));
    }
}

#[test]
fn every_input_gives_the_pixels_of_reading_and_then_resizing() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/inputs");
    for path in folder.read_dir().unwrap().map(|entry| entry.unwrap().path()) {
        assert_same_as_whole(&path, ReadOptions::new(), &ResizeOptions::new().filter(Filter::Area), 1);
        assert_same_as_whole(&path, ReadOptions::new().native(true), &ResizeOptions::new(), 2);
    }
}

/// Files that are large enough for a second thread.
fn large_files(folder: &Path) -> [std::path::PathBuf; 3] {
    let picture = Picture::from_image(&mut Context::new(), patches(1001, 803, Format::RGB8).view()).unwrap();
    ["a.jpg", "a.png", "a.tif"].map(|name| folder.join(name)).map(|path| {
        picture
            .write(&mut Context::new(), &path, None, &WriteOptions::new().quality(80))
            .map(|_| path)
            .unwrap()
    })
}

#[test]
fn two_threads_give_those_pixels_under_each_option() {
    let (folder, plain) = (tempfile::tempdir().unwrap(), ResizeOptions::new());
    for path in large_files(folder.path()) {
        for options in [
            plain.filter(Filter::Area).sharpness(2.0),
            plain.filter(Filter::Nearest),
            plain.anti_ringing(true).source(Rect { x: 10.5, y: 300.0, width: 700.0, height: 200.25 }),
            plain.level_contrast(true),
        ] {
            assert_same_as_whole(&path, ReadOptions::new(), &options, 2);
        }
    }
}

#[test]
fn a_stream_needs_less_memory_than_the_picture_and_stops_at_a_cancel_or_at_damage() {
    let folder = tempfile::tempdir().unwrap();
    for path in large_files(folder.path()) {
        let read = |context: &mut Context| {
            Picture::read_resized(context, &path, &ReadOptions::new(), &ResizeOptions::new(), |_, _| {
                vec![(100, 80)]
            })
            .map(|pictures| pictures[0].width())
            .map_err(|error| error.kind())
        };
        let mut context = on_threads(2);
        context.set_memory_limit(1001 * 803 * 3 - 1);
        assert_eq!(read(&mut context), Ok(100), "{path:?}");
        context
            .set_progress(|done| if done > 0.3 { ControlFlow::Break(()) } else { ControlFlow::Continue(()) });
        assert_eq!(read(&mut context), Err(ErrorKind::Cancelled));
        let bytes = std::fs::read(&path).unwrap();
        std::fs::write(&path, &bytes[..bytes.len() * 2 / 3]).unwrap();
        assert_eq!(read(&mut on_threads(2)), Err(ErrorKind::BadData));
    }
}

#[test]
fn holes_stay_out_of_the_sums_and_keep_their_tag() {
    for (name, tag) in [("no-data.tif", "-9999\0"), ("nan.tif", "nan\0")] {
        let is_hole = |value: &f64| if name == "nan.tif" { value.is_nan() } else { *value == -9999.0 };
        let holes = |picture: &Picture| samples(&picture.frames()[0]).into_iter().filter(is_hole).count();
        for filter in [Filter::Area, Filter::Auto] {
            let file = written(
                &resized(&input(name), (32, 24), &ResizeOptions::new().filter(filter)),
                FileFormat::Tiff,
            );
            let half = decoded_natively(&file.bytes);
            assert!(contains(&file.bytes, tag) && file.warnings.is_empty() && half.warnings().is_empty());
            assert!(
                samples(&half.frames()[0])
                    .iter()
                    .all(|value| is_hole(value) || (99.5..200.5).contains(value))
            );
            assert!(
                (holes(&input(name)) / 8..=holes(&input(name)) / 4).contains(&holes(&half)),
                "{name} {filter:?}"
            );
        }
        assert!(written(&halved(&input(name)), FileFormat::Tiff).warnings.concat().contains("holes"));
        assert!(written(&input(name), FileFormat::Png).losses.concat().contains("missing data"));
    }
}

#[test]
fn the_work_on_holes_keeps_to_the_memory_limit_and_stops_at_a_cancel() {
    let (source, mut limited, mut cancelling) = (input("no-data.tif"), Context::new(), Context::new());
    limited.set_memory_limit(1000);
    cancelling.set_progress(|_| ControlFlow::Break(()));
    for (mut context, kind) in [(limited, ErrorKind::OutOfMemory), (cancelling, ErrorKind::Cancelled)] {
        let drawn = source.draw_on(&mut context, &mut source.blank_like(8, 6).unwrap(), |_, _, _, _| Ok(()));
        assert_eq!(drawn.unwrap_err().kind(), kind);
    }
}

#[test]
fn each_band_has_its_own_holes_in_every_kind_of_number() {
    type Encode = fn(f64) -> Vec<u8>;
    let kinds: [(u32, u32, &str, Encode); 5] = [
        (16, 1, "65535", |value| (value as u16).to_le_bytes().into()),
        (16, 2, "-32768", |value| (value as i16).to_le_bytes().into()),
        (32, 2, "-2147483647", |value| (value as i32).to_le_bytes().into()),
        (32, 3, "-3.4028234663852886e+38", |value| (value as f32).to_le_bytes().into()),
        (64, 3, "-1.7976931348623157e+308", |value| value.to_le_bytes().into()),
    ];
    for (bits, kind, text, encode) in kinds {
        let (hole, tag) = (text.parse().unwrap(), format!("{text}\0"));
        let file = |size: u32, values: &[f64]| {
            let tags = [(256, 2 * size), (257, size), (258, bits), (262, 1), (277, 2), (338, 0), (339, kind)];
            tiff(
                &tags,
                &[(42113, tag.as_bytes())],
                &values.iter().copied().flat_map(encode).collect::<Vec<_>>(),
            )
        };
        let row = [hole, 500.0, 700.0, 500.0, hole, 900.0, hole, 900.0];
        let source = decoded_natively(&file(2, &[row, row].concat()));
        let half =
            written(&resized(&source, (2, 1), &ResizeOptions::new().filter(Filter::Area)), FileFormat::Tiff);
        assert_eq!(source.warnings(), [""; 0], "{text}");
        let wanted = decoded_natively(&file(1, &[700.0, 500.0, hole, 900.0]));
        assert_eq!(
            samples(&decoded_natively(&half.bytes).frames()[0]),
            samples(&wanted.frames()[0]),
            "{text}"
        );
    }
}

#[test]
fn pixels_that_are_not_square_keep_their_printed_shape() {
    let resolution = |name: &str, size| {
        let mut result = resized(&input(name), size, &ResizeOptions::new());
        result.set_geometry(seamlight::files::Geometry::Scaled);
        let bmp = written(&result, FileFormat::Bmp).bytes;
        [38, 42].map(|at| (f64::from(u32::from_le_bytes(*bmp[at..].first_chunk().unwrap())) * 0.0254).round())
    };
    assert_eq!(resolution("fax-204x98.tif", (408, 196)), [204.0, 204.0]);
    assert_eq!(resolution("fax-204x98.tif", (196, 94)), [98.0, 98.0]);
    assert_eq!(resolution("fax-204x98.tif", (204, 47)), [204.0, 98.0]);
}

//! Files that the tests write themselves. The corpus suite holds other writers' files against other decoders.

mod damage;
mod host;
mod inputs;
mod metadata;
mod native;
mod resized;
mod small_files;

use std::path::Path;

use seamlight::files::{Encoded, FileFormat, Picture, ReadOptions, WriteOptions};
use seamlight::resample::{DownscaleOptions, downscale};
use seamlight::{Context, ErrorKind, Format, Image, Layout, Sample, Transfer};

use crate::common::operations::patches;
use crate::common::*;

fn encoded(image: &Image, format: FileFormat, settings: WriteOptions) -> (Vec<u8>, Vec<String>) {
    let encoded = Picture::from_image(&mut Context::new(), image.view())
        .unwrap()
        .encode(&mut Context::new(), format, &settings)
        .unwrap();
    (encoded.bytes, encoded.warnings)
}

fn decoded(bytes: &[u8]) -> seamlight::Result<Picture> {
    Picture::decode(&mut Context::new(), bytes, &ReadOptions::default())
        .inspect(|_| keep_as_seed("containers", bytes))
}

fn input_bytes(name: &str) -> Vec<u8> {
    std::fs::read(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/inputs").join(name)).unwrap()
}

fn decoded_natively(bytes: &[u8]) -> Picture {
    Picture::decode(&mut Context::new(), bytes, &ReadOptions::new().native(true)).unwrap()
}

/// A file of `tests/inputs`, read as the program reads it.
fn input(name: &str) -> Picture {
    decoded_natively(&input_bytes(name))
}

fn halved(picture: &Picture) -> Picture {
    let mut half = picture.blank_like(picture.width() / 2, picture.height() / 2).unwrap();
    for (from, to) in picture.frames().iter().zip(half.frames_mut()) {
        downscale(&mut Context::new(), from.view(), to, &DownscaleOptions::default()).unwrap();
    }
    half
}

fn written(picture: &Picture, format: FileFormat) -> Encoded {
    written_with(picture, format, WriteOptions::new())
}

fn written_with(picture: &Picture, format: FileFormat, settings: WriteOptions) -> Encoded {
    picture.encode(&mut Context::new(), format, &settings).unwrap()
}

fn contains(bytes: &[u8], part: impl AsRef<[u8]>) -> bool {
    bytes.windows(part.as_ref().len()).any(|window| window == part.as_ref())
}

/// The stored values in the middle of each square of a row of squares.
fn squares(image: &Image) -> Vec<Vec<f64>> {
    let (side, channels, values) = (image.height(), image.format().channels(), samples(image));
    let middle = |square: usize| (side / 2 * image.width() + square * side + side / 2) * channels;
    (0..image.width() / side).map(|square| values[middle(square)..][..channels].to_vec()).collect()
}

/// A PNG with more chunks after its header.
fn with_chunks(png: &[u8], chunks: &[(&[u8; 4], &[u8])]) -> Vec<u8> {
    let framed = |&(name, data): &(&[u8; 4], &[u8])| {
        let named = [&name[..], data].concat();
        [&(data.len() as u32).to_be_bytes()[..], &named, &crc32fast::hash(&named).to_be_bytes()].concat()
    };
    [&png[..33], &chunks.iter().flat_map(framed).collect::<Vec<_>>(), &png[33..]].concat()
}

/// A JPEG with one more segment at its start.
fn with_segment(jpeg: &[u8], marker: u8, content: &[u8]) -> Vec<u8> {
    [&jpeg[..2], &[0xff, marker], &(content.len() as u16 + 2).to_be_bytes(), content, &jpeg[2..]].concat()
}

/// A TIFF of one strip, from tags of one number and tags of a text of over four bytes.
fn tiff(numbers: &[(u16, u32)], texts: &[(u16, &[u8])], strip: &[u8]) -> Vec<u8> {
    let entry = |tag: u16, kind: u16, count: usize, value: usize| {
        [
            &tag.to_le_bytes()[..],
            &kind.to_le_bytes(),
            &(count as u32).to_le_bytes(),
            &(value as u32).to_le_bytes(),
        ]
        .concat()
    };
    let mut entries: Vec<_> = numbers.iter().map(|&(tag, value)| entry(tag, 4, 1, value as usize)).collect();
    entries.extend([entry(273, 4, 1, 8), entry(279, 4, 1, strip.len())]);
    let mut data = strip.to_vec();
    for &(tag, text) in texts {
        entries.push(entry(tag, 2, text.len(), 8 + data.len()));
        data.extend(text);
    }
    let (first, count) = ((8 + data.len() as u32).to_le_bytes(), (entries.len() as u16).to_le_bytes());
    [b"II*\0", &first[..], &data, &count, &entries.concat(), &[0; 4]].concat()
}

/// An animation of small frames of one size and format, each shown for 100 ms.
fn animation(frames: &[Image]) -> Picture {
    let still = |frame: &Image| encoded(frame, FileFormat::Png, WriteOptions::new()).0;
    let numbers =
        |values: &[usize]| values.iter().flat_map(|&value| (value as u32).to_be_bytes()).collect::<Vec<_>>();
    let mut chunks = vec![(b"acTL", numbers(&[frames.len(), 0]))];
    for (index, frame) in frames.iter().enumerate() {
        let place = numbers(&[(2 * index).max(1) - 1, frame.width(), frame.height(), 0, 0]);
        chunks.push((b"fcTL", [&place[..], &[0, 1, 0, 10, 0, 0]].concat()));
        let (png, mut at, mut data) = (still(frame), 33, Vec::new());
        while &png[at + 4..at + 8] == b"IDAT" {
            let len = u32::from_be_bytes(*png[at..].first_chunk().unwrap()) as usize;
            data.extend(&png[at + 8..][..len]);
            at += 12 + len;
        }
        chunks.push(if index == 0 {
            (b"IDAT", data)
        } else {
            (b"fdAT", [numbers(&[2 * index]), data].concat())
        });
    }
    chunks.push((b"IEND", Vec::new()));
    let chunks: Vec<_> = chunks.iter().map(|(name, data)| (*name, &data[..])).collect();
    decoded(&with_chunks(&still(&frames[0])[..33], &chunks)).unwrap()
}

fn round_trip(image: &Image, format: FileFormat) -> Image {
    decoded(&encoded(image, format, WriteOptions::default()).0).unwrap().frames()[0].clone()
}

#[test]
fn depth_grey_alpha_and_curve_survive_where_the_format_holds_them() {
    for layout in [Layout::Gray, Layout::GrayAlpha, Layout::Rgb, Layout::Rgba] {
        let holds = [
            (FileFormat::Png, Sample::U8),
            (FileFormat::Png, Sample::U16),
            (FileFormat::Tiff, Sample::U8),
            (FileFormat::Tiff, Sample::U16),
        ];
        for ((file, sample), transfer) in holds.into_iter().flat_map(|pair| {
            [Transfer::Srgb, Transfer::Linear, Transfer::Gamma18].map(|transfer| (pair, transfer))
        }) {
            let image = noise(19, 7, Format::new(layout, sample).with_transfer(transfer), 1);
            assert_eq!(round_trip(&image, file), image, "{file:?}");
        }
        let floats = noise(19, 7, Format::new(layout, Sample::F32).with_transfer(Transfer::Linear), 2);
        assert_eq!(round_trip(&floats, FileFormat::Tiff), floats);
    }
    for (file, format) in [
        (FileFormat::WebP, Format::RGBA8),
        (FileFormat::Bmp, Format::RGBA8),
        (FileFormat::Bmp, Format::RGB8),
        (FileFormat::Gif, Format::RGB8),
    ] {
        assert_eq!(round_trip(&patches(19, 7, format), file), patches(19, 7, format), "{file:?}");
    }
}

#[test]
fn what_a_format_cannot_hold_is_told() {
    let image = draw(16, 16, Format::new(Layout::GrayAlpha, Sample::U16), |_, _, _| 0.0);
    let (bytes, warnings) =
        encoded(&image, FileFormat::Jpeg, options(|o: &mut WriteOptions| o.background = [0, 0, 255]));
    assert!(warnings.concat().contains("#0000ff") && warnings.concat().contains("8 bits"), "{warnings:?}");
    assert!(
        largest_difference(&samples(&decoded(&bytes).unwrap().frames()[0])[..3], &[0.0, 0.0, 255.0]) <= 2.0
    );
}

#[test]
fn linear_pixels_keep_their_look_in_formats_without_a_profile() {
    let image =
        draw(4, 4, Format::new(Layout::Rgb, Sample::F32).with_transfer(Transfer::Linear), |_, _, _| 0.5);
    assert!(samples(&round_trip(&image, FileFormat::Bmp)).iter().all(|value| (value - 187.5).abs() < 1.0));
}

#[test]
fn jpeg_quality_is_high_unless_set() {
    let image = noise(64, 64, Format::RGB8, 3);
    let size = |settings| encoded(&image, FileFormat::Jpeg, settings).0.len();
    assert!(size(WriteOptions::default()) > 3 * size(options(|o: &mut WriteOptions| o.quality = 30)));
}

#[test]
fn a_jpeg_with_far_fewer_pixels_than_its_header_claims_is_truncated() {
    let (mut bytes, _) = encoded(&noise(24, 24, Format::RGB8, 5), FileFormat::Jpeg, WriteOptions::default());
    let frame = bytes.windows(2).position(|marker| marker == [0xff, 0xc0]).unwrap();
    bytes[frame + 5..][..4].copy_from_slice(&[16, 0, 16, 0]);
    assert!(decoded(&bytes).unwrap_err().to_string().contains("ends before its last pixel"));
}

#[test]
fn truncated_files_are_errors_and_damaged_ones_never_panic() {
    let mut rng = fastrand::Rng::with_seed(4);
    assert_eq!(decoded(&[]).unwrap_err().to_string(), "the file is empty");
    for &format in FileFormat::ALL {
        let (bytes, _) = encoded(&noise(24, 24, Format::RGB8, 5), format, WriteOptions::default());
        for len in [20, 60, bytes.len() / 2, bytes.len() * 9 / 10] {
            let error = decoded(&bytes[..len]).unwrap_err();
            assert!(
                error.kind() == ErrorKind::BadData && error.to_string().contains("truncated"),
                "{format:?} {len}: {error}"
            );
        }
        for _ in 0..200 {
            let mut damaged = bytes.clone();
            let at = rng.usize(..200);
            damaged[if rng.bool() { at } else { bytes.len() - 1 - at }] = rng.u8(..);
            let outcome = Picture::decode(
                &mut Context::new(),
                &damaged,
                &options(|o: &mut ReadOptions| o.max_pixels = 1 << 16),
            );
            assert!(outcome.err().is_none_or(|error| error.kind() != ErrorKind::Internal));
        }
    }
}

#[test]
fn a_claim_past_the_limit_is_refused_from_the_header() {
    let mut png = encoded(&noise(4, 4, Format::RGB8, 6), FileFormat::Png, WriteOptions::default()).0;
    png[16..24].copy_from_slice(&[60_000u32.to_be_bytes(); 2].concat());
    let error = decoded(&png).unwrap_err();
    assert!(
        error.kind() == ErrorKind::TooLarge
            && error.to_string().contains("60000x60000")
            && error.to_string().contains("1000000000")
    );
    for &format in FileFormat::ALL {
        let bytes = encoded(&noise(10, 10, Format::RGB8, 7), format, WriteOptions::default()).0;
        let under = |limit: u64| {
            Picture::decode(&mut Context::new(), &bytes, &options(|o: &mut ReadOptions| o.max_pixels = limit))
                .err()
                .map(|error| error.kind())
        };
        assert_eq!((under(100), under(99)), (None, Some(ErrorKind::TooLarge)), "{format:?}");
    }
}

#[test]
fn a_failed_write_leaves_the_old_file_and_no_other() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("wide.webp");
    std::fs::write(&path, "old").unwrap();
    let picture =
        Picture::from_image(&mut Context::new(), Image::new(20_000, 1, Format::RGB8).unwrap().view())
            .unwrap();
    let message =
        picture.write(&mut Context::new(), &path, None, &WriteOptions::default()).unwrap_err().to_string();
    assert!(message.contains("wide.webp") && message.contains("16383"), "{message}");
    assert_eq!(
        (std::fs::read(&path).unwrap(), folder.path().read_dir().unwrap().count()),
        (b"old".to_vec(), 1)
    );
}

//! TIFF files from libtiff over a matrix of its options, and ours as libtiff and tifffile read them.

use seamlight::files::{FileFormat, Picture, ReadOptions, WriteOptions};
use seamlight::{Context, ErrorKind};

use super::jpeg_matrix::{scene, write_ppm};
use super::{mean_difference, seen_by_imagemagick, visible};
use crate::desk::Desk;

/// Writes one plain file for each kind of pixel.
const SOURCES: &str = "
import numpy, tifffile
rng = numpy.random.default_rng(1)
def save(name, kind, channels, photometric, low, high, extra=None):
    values = rng.uniform(low, high, (37, 43, channels)).astype(kind)
    tifffile.imwrite(name + '.tif', values.squeeze(), photometric=photometric, extrasamples=extra, planarconfig='contig', metadata=None)
save('grey8', 'u1', 1, 'minisblack', 0, 255)
save('rgb8', 'u1', 3, 'rgb', 0, 255)
save('rgba16', 'u2', 4, 'rgb', 0, 65535, [2])
save('cmyk8', 'u1', 4, 'separated', 0, 255)
save('bands8', 'u1', 6, 'rgb', 0, 255, [0, 2, 0])
save('signed8', 'i1', 1, 'minisblack', -128, 127)
save('signed16', 'i2', 3, 'rgb', -32768, 32767)
save('signed32', 'i4', 1, 'minisblack', -1e6, 1e6)
save('unsigned32', 'u4', 2, 'minisblack', 0, 1e6, [0])
save('float16', 'f2', 3, 'rgb', -2, 300)
save('float32', 'f4', 3, 'rgb', -2, 300)
tifffile.imwrite('float64.tif', rng.uniform(-2, 2, (37, 43)).astype('f4').astype('f8'), metadata=None)
";

const NAMES: [&str; 12] = [
    "grey8",
    "rgb8",
    "rgba16",
    "cmyk8",
    "bands8",
    "signed8",
    "signed16",
    "signed32",
    "unsigned32",
    "float16",
    "float32",
    "float64",
];
const LAYOUTS: [&str; 3] = ["-s -r 5", "-s -r 1000 -8", "-t -w 32 -l 16"];

fn read(desk: &Desk, name: &str) -> seamlight::Result<Picture> {
    Picture::read(&mut Context::new(), &desk.path(name), &ReadOptions::new().native(true))
}

fn python(desk: &Desk, script: &str) {
    std::fs::write(desk.path("script.py"), script).unwrap();
    desk.shell("python3 script.py");
}

/// Has tiffcp copy `source` with each of `options`, and returns the copies.
fn copies(desk: &Desk, source: &str, options: &[String]) -> Vec<Picture> {
    let commands =
        options.iter().enumerate().map(|(at, options)| format!("tiffcp {options} {source} {at}.tif"));
    desk.shell(&commands.collect::<Vec<_>>().join(" && "));
    let copy = |(at, options)| {
        read(desk, &format!("{at}.tif")).unwrap_or_else(|error| panic!("{source} {options}: {error}"))
    };
    options.iter().enumerate().map(copy).collect()
}

fn combined(lists: &[&[&str]]) -> Vec<String> {
    lists.iter().fold(vec![String::new()], |starts, list| {
        starts.iter().flat_map(|start| list.iter().map(move |option| format!("{start} {option}"))).collect()
    })
}

#[test]
fn every_layout_order_and_compression_gives_the_same_samples() {
    let desk = Desk::new();
    python(&desk, SOURCES);
    // tiffcp separates the planes of 8-bit samples only.
    python(
        &desk,
        "import tifffile
for name in ['rgba16', 'signed16', 'float32']:
    extra = [2] if name == 'rgba16' else None
    planes = tifffile.imread(name + '.tif').transpose(2, 0, 1)
    tifffile.imwrite(name + '-planes.tif', planes, photometric='rgb', extrasamples=extra, planarconfig='separate', tile=(16, 32), byteorder='>', compression='zlib', metadata=None)",
    );
    for name in NAMES {
        let source = read(&desk, &format!("{name}.tif")).unwrap();
        let mut lists: Vec<&[&str]> = vec![&LAYOUTS, &["-L -f msb2lsb", "-B -f lsb2msb"]];
        lists.push(&["-c none", "-c packbits", "-c lzw", "-c lzw:2", "-c zip:2", "-c zstd"]);
        if ["rgb8", "bands8"].contains(&name) {
            lists.push(&["-p contig", "-p separate"]);
        }
        let mut options = combined(&lists);
        if name.starts_with("float") {
            // This libtiff swaps the bytes twice when it writes the float predictor in the other byte order.
            options.extend(combined(&[&LAYOUTS, &["-c zip:3", "-c lzw:3"]]));
        }
        for (copy, options) in copies(&desk, &format!("{name}.tif"), &options).iter().zip(&options) {
            assert!(copy.frames() == source.frames() && copy.warnings().is_empty(), "{name} {options}");
        }
        if desk.path(format!("{name}-planes.tif")).exists() {
            assert_eq!(read(&desk, &format!("{name}-planes.tif")).unwrap().frames(), source.frames());
        }
        source
            .write(&mut Context::new(), &desk.path("ours.tif"), Some(FileFormat::Tiff), &WriteOptions::new())
            .unwrap();
        desk.shell(&format!("tiffcp -c none ours.tif {name}-again.tif 2>complaints && test ! -s complaints"));
    }
    python(
        &desk,
        &format!(
            "import tifffile
for name in {NAMES:?}:
    old, new = (tifffile.TiffFile(name + end).pages[0] for end in ['.tif', '-again.tif'])
    assert (old.dtype, old.photometric, old.extrasamples) == (new.dtype, new.photometric, new.extrasamples), name
    assert (old.asarray() == new.asarray()).all(), name"
        ),
    );
}

#[test]
fn odd_depths_palettes_faxes_and_lossy_tiles_look_as_libtiff_shows_them() {
    let desk = Desk::new();
    write_ppm(&desk, "in.ppm", &scene(43, 37));
    let packed = combined(&[
        &["-s -r 5", "-t -w 32 -l 16"],
        &["-L -f msb2lsb", "-B -f lsb2msb"],
        &["-c none", "-c lzw"],
    ]);
    let faxes = combined(&[
        &["-s -r 5", "-t -w 32 -l 16"],
        &["-f msb2lsb", "-f lsb2msb"],
        &["-c g3", "-c g3:fill", "-c g4"],
    ]);
    let lossy = combined(&[
        &["-s -r 16", "-t -w 32 -l 16"],
        &["-c jpeg", "-c jpeg:r", "-c jpeg:r -p separate", "-c webp"],
    ]);
    for (steps, options, tolerance) in [
        ("-depth 12", &packed, 0.01),
        ("-depth 10 -colorspace gray", &packed, 0.01),
        ("-depth 4 -colorspace gray", &packed, 0.01),
        ("-depth 2 -colorspace gray -define quantum:polarity=min-is-white", &packed, 0.01),
        ("-colors 13 -type palette", &packed, 0.6),
        ("-monochrome -depth 1", &faxes, 0.0),
        ("-monochrome -depth 1 -define quantum:polarity=min-is-white", &faxes, 0.0),
        ("-depth 8", &lossy, 0.6),
    ] {
        desk.shell(&format!("convert in.ppm {steps} -compress none source.tif"));
        // libtiff cannot show 10 or 12 bits, and ImageMagick misreads inverted grey of 2 bits.
        let shown = |name: &str| {
            desk.shell(&format!("tiff2rgba {name} shown.tif 2>/dev/null || cp {name} shown.tif"));
            seen_by_imagemagick(&desk, "shown.tif", "")
        };
        let source = shown("source.tif");
        for (at, copy) in copies(&desk, "source.tif", options).iter().enumerate() {
            let theirs = if options == &lossy { &shown(&format!("{at}.tif")) } else { &source };
            let difference = mean_difference(&visible(copy.frames()), theirs);
            assert!(difference <= tolerance + 1e-9, "{steps} {}: {difference}", options[at]);
        }
    }
}

#[test]
fn the_rest_is_refused_by_name() {
    let desk = Desk::new();
    write_ppm(&desk, "in.ppm", &scene(43, 37));
    for (command, word) in [
        ("convert in.ppm a.tif && tiffcp -c lzma a.tif out.tif", "LZMA"),
        ("convert in.ppm -monochrome -depth 1 a.tif && tiffcp -c g3:2d a.tif out.tif", "Group 3"),
        ("convert in.ppm -colorspace Lab out.tif", "Lab"),
        ("convert in.ppm -colorspace YCbCr -compress none out.tif", "YCbCr"),
    ] {
        desk.shell(command);
        let error = read(&desk, "out.tif").unwrap_err();
        assert!(error.kind() == ErrorKind::Unsupported && error.to_string().contains(word), "{error}");
    }
}

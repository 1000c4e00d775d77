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
        &["-c g3", "-c g3:fill", "-c g3:2d", "-c g3:2d:fill", "-c g4"],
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

/// Writes files in the ways of old programs, which no tool of today offers.
const OLD_WAYS: &str = "
import struct, subprocess, numpy
def save(name, tags, strips, head=b''):
    data, offsets = bytearray(head), []
    for strip in strips:
        offsets.append(8 + len(data))
        data += strip
    tags = {256: [43], 257: [37], 258: [8] * 3, 262: [6], 277: [3], 273: offsets, 279: [len(s) for s in strips], **tags}
    entries = b''
    for tag, values in sorted(tags.items()):
        data += bytes(len(data) % 2)
        kind = 5 if tag in (529, 532) else 4
        entries += struct.pack('<HHII', tag, kind, len(values) // (kind - 3), values[0] if len(values) == 1 else 8 + len(data))
        data += struct.pack(f'<{len(values)}I', *values)
    open(name + '.tif', 'wb').write(b'II*\\0' + struct.pack('<I', 8 + len(data)) + data + struct.pack('<H', len(tags)) + entries + bytes(4))
rng = numpy.random.default_rng(1)
video = {529: [2126, 10000, 7152, 10000, 722, 10000], 532: [16, 1, 235, 1, 128, 1, 240, 1, 128, 1, 240, 1]}
for across, down, more in [(1, 1, video), (2, 1, {}), (2, 2, video), (4, 2, {})]:
    strip = lambda rows: rng.bytes(-(-rows // down) * -(-43 // across) * (across * down + 2))
    save(f'ycbcr-{across}{down}', {278: [16], 530: [across, down], **more}, [strip(16), strip(16), strip(5)])
jpeg = subprocess.check_output('cjpeg -sample 1x1 -restart 2 in.ppm', shell=True)
start = jpeg.index(b'\\xff\\xda') + 14
head, first, second = jpeg[:start], jpeg.index(b'\\xff\\xd0', start), jpeg.index(b'\\xff\\xd1', start)
strips = [jpeg[start:first], jpeg[first + 2:second], jpeg[second + 2:-2]]
def places(marker):
    return [8 + at + 5 for at in range(start) if head[at:at + 2] == marker]
(q0, q1), (dc0, ac0, dc1, ac1) = places(b'\\xff\\xdb'), places(b'\\xff\\xc4')
old = {259: [6], 512: [1], 530: [1, 1]}
save('old-whole', old, [jpeg])
save('old-linked', {**old, 513: [8], 514: [len(jpeg)]}, [jpeg])
save('old-strips', {**old, 278: [16], 513: [8], 514: [start]}, strips, head)
save('old-tags', {**old, 278: [16], 519: [q0, q1, q1], 520: [dc0, dc1, dc1], 521: [ac0, ac1, ac1]}, strips, head)
";

#[test]
fn ycbcr_old_jpeg_and_lab_look_as_other_readers_show_them() {
    let desk = Desk::new();
    write_ppm(&desk, "in.ppm", &scene(43, 37));
    python(&desk, OLD_WAYS);
    for name in
        ["ycbcr-11", "ycbcr-21", "ycbcr-22", "ycbcr-42", "old-whole", "old-linked", "old-strips", "old-tags"]
    {
        desk.shell(&format!("tiff2rgba {name}.tif shown.tif 2>/dev/null"));
        let picture = read(&desk, &format!("{name}.tif")).unwrap_or_else(|error| panic!("{error}"));
        let difference =
            mean_difference(&visible(picture.frames()), &seen_by_imagemagick(&desk, "shown.tif", ""));
        assert!(
            difference < 0.6 && picture.warnings().is_empty(),
            "{name}: {difference} {:?}",
            picture.warnings()
        );
    }
    python(
        &desk,
        "import numpy, tifffile
from PIL import Image, ImageCms as cms
srgb, lab = cms.createProfile('sRGB'), cms.createProfile('LAB')
image = cms.profileToProfile(Image.open('in.ppm'), srgb, lab, outputMode='LAB')
image.save('lab8.tif')
cms.profileToProfile(image, lab, srgb, outputMode='RGB', flags=cms.Flags.NOOPTIMIZE).save('shown.png')
signed = tifffile.imread('lab8.tif').view('u1')
tifffile.imwrite('lab16.tif', signed * numpy.array([257, 256, 256], 'u2'), photometric='cielab')
tifffile.imwrite('icc8.tif', signed ^ numpy.array([0, 128, 128], 'u1'), photometric='icclab')",
    );
    for name in ["lab8.tif", "lab16.tif", "icc8.tif"] {
        let ours = visible(read(&desk, name).unwrap().frames());
        let difference = mean_difference(&ours, &visible(&[desk.image("shown.png")]));
        assert!(difference < 0.3, "{name}: {difference}");
    }
}

#[test]
fn the_rest_is_refused_by_name() {
    let desk = Desk::new();
    write_ppm(&desk, "in.ppm", &scene(43, 37));
    desk.shell("convert in.ppm a.tif && tiffcp -c lzma a.tif out.tif");
    let error = read(&desk, "out.tif").unwrap_err();
    assert!(error.kind() == ErrorKind::Unsupported && error.to_string().contains("LZMA"), "{error}");
}

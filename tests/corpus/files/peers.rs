//! JPEG XL, WebP, GIF and metadata, against the tools of those formats.

use seamlight::files::{Picture, ReadOptions, WriteOptions};
use seamlight::{Context, Format, Image};

use super::jpeg_matrix::{scene, write_ppm};
use super::{mean_difference, seen_by_imagemagick, visible};
use crate::common::*;
use crate::desk::{Desk, read_picture};

fn inputs(desk: &Desk) {
    desk.link("in", &std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/inputs"));
}

/// Reads a file and writes it as another, and returns the warnings of both steps.
fn rewrite(desk: &Desk, from: &str, to: &str, options: WriteOptions) -> String {
    let picture =
        Picture::read(&mut Context::new(), &desk.path(from), &ReadOptions::new().native(true)).unwrap();
    let warnings = picture.write(&mut Context::new(), &desk.path(to), None, &options).unwrap();
    [picture.warnings(), &warnings].concat().join("\n")
}

#[test]
fn jpeg_xl_matches_libjxl() {
    let desk = Desk::new();
    write_ppm(&desk, "in.ppm", &scene(67, 45));
    desk.shell("convert in.ppm PNG24:rgb.png; convert in.ppm -colorspace gray grey.png; \
        convert in.ppm -blur 0x1 \\( +clone -colorspace gray -flip \\) -compose CopyOpacity -composite PNG32:alpha.png; \
        convert in.ppm -blur 0x1 PNG48:deep.png; \
        cjpeg in.ppm >turned.jpg; exiftool -q -n -Orientation=6 -Artist=Owner turned.jpg");
    for (source, options) in [
        ("rgb.png", "-d 0"),
        ("rgb.png", "-d 1"),
        ("grey.png", "-d 0"),
        ("grey.png", "-d 1"),
        ("alpha.png", "-d 0"),
        ("alpha.png", "-d 1"),
        ("turned.jpg", ""),
    ] {
        desk.shell(&format!(
            "cjxl -e 3 {options} {source} a.jxl 2>/dev/null && djxl a.jxl a.png 2>/dev/null"
        ));
        let picture = read_picture(&desk.path("a.jxl"));
        let difference = mean_difference(
            &visible(picture.frames()),
            &seen_by_imagemagick(&desk, "a.png", "-set colorspace sRGB"),
        );
        assert!(difference < if options == "-d 0" { 0.01 } else { 0.6 }, "{source} {options}: {difference}");
        assert_eq!(picture.is_lossy(), options != "-d 0");
    }
    rewrite(&desk, "a.jxl", "a.jpg", WriteOptions::new());
    assert_eq!(
        (desk.shell_text("exiftool -s3 -n -Artist -Orientation a.jpg | xargs"), desk.size("a.jpg")),
        ("Owner 1".into(), (45, 67))
    );

    inputs(&desk);
    desk.shell("cjxl -d 0 -e 1 deep.png d.jxl 2>/dev/null");
    assert_eq!(desk.image("d.jxl").as_bytes(), desk.image("deep.png").as_bytes());
    desk.shell("cjxl -d 0 -e 1 in/30-frames-a-second.png b.jxl && djxl b.jxl b.apng");
    let (ours, theirs) = (read_picture(&desk.path("b.jxl")), read_picture(&desk.path("b.apng")));
    assert!(ours.frames().len() == 30 && visible(ours.frames()) == visible(theirs.frames()));
    assert!(ours.delays().iter().all(|delay| (delay - 33.3).abs() < 1.0));
    desk.shell("convert in/pq.png pq.ppm && cjxl -d 0 -e 1 -x color_space=RGB_D65_202_Rel_PeQ pq.ppm c.jxl");
    assert!(rewrite(&desk, "c.jxl", "c.bmp", WriteOptions::new()).contains("tone-mapped"));
}

#[test]
fn other_decoders_play_our_animations_as_we_do() {
    let desk = Desk::new();
    inputs(&desk);
    for source in ["apng/ball.png", "gif/rotating-squares.gif"] {
        desk.link("source", &corpus(&format!("formats/{source}")));
        for (name, lossy) in [("a.gif", false), ("a.png", false), ("a.webp", false), ("b.webp", true)] {
            rewrite(&desk, "source", name, WriteOptions::new().lossy(lossy));
            let ours = read_picture(&desk.path(name));
            let bytes = desk.shell(&format!(
                "python3 -c \"import sys; from PIL import Image, ImageSequence as s; \
                 [sys.stdout.buffer.write(f.convert('RGBA').tobytes()) for f in s.Iterator(Image.open('{name}'))]\""
            ));
            let theirs =
                Image::from_bytes(bytes, ours.width(), ours.height() * ours.frames().len(), Format::RGBA8)
                    .unwrap();
            assert!(
                largest_difference(&visible(ours.frames()), &visible(&[theirs])) <= 1.0,
                "{source} as {name}"
            );
        }
        desk.shell("webpinfo -quiet a.webp b.webp && gifsicle -I a.gif");
    }
    desk.run("downscale in/still-background.gif -o half.gif --size 50%");
    let peers = desk.shell("gifsicle -O3 --scale 0.5 in/still-background.gif").len();
    assert!(desk.bytes("half.gif").len() <= 2 * peers);
}

#[test]
fn exiftool_finds_the_credit_and_no_preview() {
    let desk = Desk::new();
    inputs(&desk);
    desk.shell("cp in/maker-note-preview.jpg 0.jpg; exiftool -q -m -XMP:Creator=Studio -IPTC:By-line=Owner -Comment=Remark \
        '-XMP:ThumbnailImage<=in/cmyk.jpg' '-IFD1:ThumbnailImage<=in/cmyk.jpg' '-IPTC:ObjectPreviewData<=in/cmyk.jpg' 0.jpg");
    for (name, wanted) in [
        ("a.jpg", "Studio Owner Remark 0210"),
        ("a.png", "Studio Owner Remark 0210"),
        ("a.tif", "Studio Owner 0210"),
        ("a.webp", "Studio 0210"),
        ("a.gif", "Studio Remark"),
    ] {
        let warnings = rewrite(&desk, "0.jpg", name, WriteOptions::new());
        let tags = "-XMP:Creator -IPTC:By-line -Comment -MakerNoteVersion -Warning";
        assert_eq!(desk.shell_text(&format!("exiftool -s3 -n {tags} {name} | xargs")), wanted, "{name}");
        assert_eq!(
            desk.shell(&format!("exiftool -a -b -Preview:all -ObjectPreviewData {name}")),
            b"",
            "{name}"
        );
        assert_eq!(warnings.contains("IPTC"), !wanted.contains("Owner"), "{name}: {warnings}");
    }
}

//! Builds and runs everything in `c_examples` that needs no other library.

use seamlight::carve::{CarveOptions, carve};
use seamlight::files::{Picture, ReadOptions, WriteOptions};
use seamlight::resample::{DownscaleOptions, Filter, ResizeOptions, downscale};
use seamlight::{Context, Format, Image};

use crate::common::*;
use crate::toolchain::{Workshop, project_path, succeed};

fn run_example(workshop: &Workshop, source: &str, arguments: &[&str]) -> String {
    let program = workshop.compile(&project_path("c_examples").join(source), "example", &[]);
    succeed(workshop.command(&program).args(arguments))
}

fn put(workshop: &Workshop, name: &str, image: &Image) {
    let picture = Picture::from_image(&mut Context::new(), image.view()).unwrap();
    picture.write(&mut Context::new(), &workshop.path(name), None, &WriteOptions::default()).unwrap();
}

fn read(workshop: &Workshop, name: &str) -> Image {
    Picture::read(&mut Context::new(), &workshop.path(name), &ReadOptions::default()).unwrap().frames()[0]
        .clone()
}

#[test]
fn minimal_carves_and_is_the_readmes_example() {
    let (workshop, src) = (Workshop::new(), noise(64, 32, Format::RGB8, 1));
    put(&workshop, "in.png", &src);
    run_example(&workshop, "minimal.c", &["in.png", "out.bmp"]);
    assert_eq!(
        read(&workshop, "out.bmp"),
        into_new(&src, (48, 32), |src, dst| carve(&mut Context::new(), src, dst, &CarveOptions::default()))
    );
    assert!(include_str!("../../README.md").contains(include_str!("../../c_examples/minimal.c")));
}

#[test]
fn masks_carves_under_a_mask_and_downscales() {
    let (workshop, src, marks) =
        (Workshop::new(), noise(64, 32, Format::RGB8, 2), mask(64, 32, |x, _| i8::from(x < 30)));
    put(&workshop, "in.png", &src);
    put(&workshop, "mask.png", &draw(64, 32, Format::RGB8, |x, _, _| f64::from(x < 30)));
    assert_eq!(
        run_example(&workshop, "masks.c", &["in.png", "mask.png", "40", "carved.png", "half.png"]),
        "0 protected pixels were lost\n"
    );
    let carved =
        into_new(&src, (40, 32), |src, dst| carve(&mut masked(&marks), src, dst, &CarveOptions::default()));
    let finish = options(|o: &mut DownscaleOptions| (o.sharpness, o.level_contrast) = (1.0, true));
    assert_eq!(
        read(&workshop, "half.png"),
        into_new(&carved, (20, 16), |src, dst| downscale(&mut Context::new(), src, dst, &finish))
    );
    assert_eq!(read(&workshop, "carved.png"), carved);
}

#[test]
fn pixels_prints_what_rust_computes() {
    let src = Image::from_bytes(
        (0..48 * 32 * 3usize).map(|at| (at * at / 7) as u8).collect(),
        48,
        32,
        Format::RGB8,
    )
    .unwrap();
    let carved =
        into_new(&src, (36, 32), |src, dst| carve(&mut Context::new(), src, dst, &CarveOptions::default()));
    let reduced = into_new(&carved, (9, 8), |src, dst| {
        downscale(&mut Context::new(), src, dst, &options(|o: &mut DownscaleOptions| o.sharpness = 1.5))
    });
    assert_eq!(
        run_example(&Workshop::new(), "pixels.c", &[]),
        reduced.as_bytes().iter().map(|byte| format!("{byte:02x}")).collect::<String>()
    );
}

#[test]
fn the_cpp_example_makes_a_thumbnail() {
    let workshop = Workshop::new();
    put(&workshop, "in.jpg", &noise(200, 140, Format::RGB8, 3));
    assert!(run_example(&workshop, "thumbnail.cpp", &["in.jpg", "out.jpg"]).starts_with("100% done"));
    assert_eq!(read(&workshop, "out.jpg").width(), 128);
}

#[test]
fn the_host_runs_cancels_and_fails_its_filter() {
    let workshop = Workshop::new();
    workshop.compile(&project_path("c_examples/filter_shim.c"), "shim.so", &["-shared", "-fPIC"]);
    let lines = run_example(&workshop, "plugin_host.c", &["./shim.so"]);
    assert_eq!(lines, "cancelled by the progress callback\ndst: width is 0; expected 1 to 1048576\ndone\n");
}

#[test]
fn tiles_gives_the_bytes_of_the_whole() {
    let (workshop, src) = (Workshop::new(), noise(200, 140, Format::RGBA8, 4));
    put(&workshop, "in.png", &src);
    run_example(&workshop, "tiles.c", &["in.png", "out.png", "150", "170"]);
    let options = ResizeOptions::new().filter(Filter::Auto).sharpness(1.0);
    assert_eq!(read(&workshop, "out.png"), Context::new().resize(&src, 150, 170, options).unwrap());
}

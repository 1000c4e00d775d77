//! File calls as guests in a host: its memory limit, its cancel, its small stacks and its descriptors.

use std::ops::ControlFlow;
use std::sync::{Arc, Mutex};

use seamlight::files::replace_file;

use super::*;

type Call<'a> = dyn Fn(&mut Context) -> seamlight::Result<()> + 'a;

/// A context that cancels at the first share of at least `stop_at`, and the shares that it was told.
fn watched(stop_at: f32) -> (Context, Arc<Mutex<Vec<f32>>>) {
    let (mut context, shares) = (Context::new(), Arc::new(Mutex::new(Vec::new())));
    let told = Arc::clone(&shares);
    context.set_progress(move |share| {
        told.lock().unwrap().push(share);
        if share >= stop_at { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    });
    (context, shares)
}

fn noisy_picture() -> Picture {
    Picture::from_image(&mut Context::new(), noise(300, 240, Format::RGB8, 1).view()).unwrap()
}

#[test]
fn every_codec_reports_as_it_goes_and_can_be_cancelled() {
    let picture = noisy_picture();
    for &format in FileFormat::ALL {
        let bytes = written(&picture, format).bytes;
        let calls: [&Call; 2] =
            [&|context| picture.encode(context, format, &WriteOptions::new()).map(drop), &|context| {
                Picture::decode(context, &bytes, &ReadOptions::new()).map(drop)
            }];
        for call in calls {
            let (mut context, shares) = watched(2.0);
            call(&mut context).unwrap();
            let shares = shares.lock().unwrap();
            assert!(shares.is_sorted() && shares.last() == Some(&1.0));
            // WebP's codec is reported for by the clock.
            assert!(shares.len() > 10 || format == FileFormat::WebP, "{format:?}: {shares:?}");
            assert_eq!(call(&mut watched(0.4).0).unwrap_err().kind(), ErrorKind::Cancelled, "{format:?}");
        }
    }
}

#[test]
fn a_cancel_at_the_last_moment_leaves_the_old_file() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.bmp");
    std::fs::write(&path, "old").unwrap();
    let error = noisy_picture().write(&mut watched(1.0).0, &path, None, &WriteOptions::new()).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Cancelled);
    assert_eq!(
        (std::fs::read(&path).unwrap(), folder.path().read_dir().unwrap().count()),
        (b"old".to_vec(), 1)
    );
}

fn limited(bytes: usize) -> Context {
    let mut context = Context::new();
    context.set_memory_limit(bytes as u64);
    context
}

#[test]
fn every_codec_keeps_to_the_memory_limit() {
    let (picture, frame_bytes) = (noisy_picture(), 300 * 240 * 3);
    for &format in FileFormat::ALL {
        let write = |limit| picture.encode(&mut limited(limit), format, &WriteOptions::new());
        assert_eq!(write(frame_bytes / 8).unwrap_err().kind(), ErrorKind::OutOfMemory, "{format:?}");
        let bytes = write(16 << 20).unwrap().bytes;
        let read = |limit| Picture::decode(&mut limited(limit), &bytes, &ReadOptions::new());
        assert_eq!(read(frame_bytes - 1).unwrap_err().kind(), ErrorKind::OutOfMemory, "{format:?}");
        read(6 * frame_bytes).unwrap();
    }
    let read_jxl =
        |limit| Picture::decode(&mut limited(limit), &input_bytes("card.jxl"), &ReadOptions::new());
    assert_eq!(read_jxl(25_000).unwrap_err().kind(), ErrorKind::OutOfMemory);
    read_jxl(4 << 20).unwrap();
}

#[test]
fn the_coefficients_of_a_progressive_jpeg_count_against_the_limit() {
    let image = noise(400, 400, Format::RGB8, 2);
    let outcome = |is_progressive: bool| {
        let mut bytes = Vec::new();
        let mut encoder = jpeg_encoder::Encoder::new(&mut bytes, 80);
        encoder.set_progressive(is_progressive);
        encoder.encode(image.as_bytes(), 400, 400, jpeg_encoder::ColorType::Rgb).unwrap();
        assert!(decoded(&bytes).unwrap().warnings().is_empty());
        Picture::decode(&mut limited(600_000), &bytes, &ReadOptions::new()).err().map(|error| error.kind())
    };
    assert_eq!((outcome(false), outcome(true)), (None, Some(ErrorKind::OutOfMemory)));
}

#[test]
fn the_limit_on_pixels_holds_for_jpeg_xl_and_for_animated_webp() {
    for name in ["card.jxl", "animated.webp"] {
        let picture = input(name);
        let pixels = (picture.width() * picture.height() * picture.frames().len()) as u64;
        let under = |limit| {
            Picture::decode(&mut Context::new(), &input_bytes(name), &ReadOptions::new().max_pixels(limit))
        };
        assert_eq!(
            (under(pixels).is_ok(), under(pixels - 1).unwrap_err().kind()),
            (true, ErrorKind::TooLarge)
        );
    }
}

#[test]
fn every_input_is_read_and_written_on_a_stack_of_64_kib() {
    let convert_all = || {
        let (folder, mut count) = (Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/inputs"), 0);
        for entry in folder.read_dir().unwrap() {
            let read = Picture::read(&mut Context::new(), &entry.unwrap().path(), &ReadOptions::new());
            let Ok(small) = read.and_then(|picture| picture.blank_like(9, 7)) else { continue };
            for &format in FileFormat::ALL {
                assert_eq!(decoded(&written(&small, format).bytes).unwrap().width(), 9);
            }
            count += 1;
        }
        let deep = format!("XML:com.adobe.xmp\0\0\0\0\0{}{}", "<a>".repeat(32), "</a>".repeat(32));
        let picture = decoded(&with_chunks(&input_bytes("card.png"), &[(b"iTXt", deep.as_bytes())])).unwrap();
        assert!(contains(&written(&picture, FileFormat::Tiff).bytes, "<a><a>"));
        count
    };
    assert!(
        std::thread::Builder::new().stack_size(64 << 10).spawn(convert_all).unwrap().join().unwrap() > 35
    );
}

#[test]
fn a_read_only_file_is_left_alone() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.png");
    std::fs::write(&path, "old").unwrap();
    let mut permissions = path.metadata().unwrap().permissions();
    permissions.set_readonly(true);
    std::fs::set_permissions(&path, permissions).unwrap();
    let error = input("card.png").write(&mut Context::new(), &path, None, &WriteOptions::new()).unwrap_err();
    assert!(error.kind() == ErrorKind::Io && error.to_string().contains("read-only"));
    assert!(replace_file(&path, b"new").is_err());
    assert_eq!(
        (std::fs::read(&path).unwrap(), folder.path().read_dir().unwrap().count()),
        (b"old".to_vec(), 1)
    );
}

#[cfg(unix)]
#[test]
fn a_descriptor_is_appended_to_and_a_link_is_followed() {
    use std::os::fd::AsRawFd;
    use std::os::unix::fs::symlink;

    let folder = tempfile::tempdir().unwrap();
    let [log, link, dangling, target] =
        ["log", "link", "dangling", "target"].map(|name| folder.path().join(name));
    std::fs::write(&log, "one ").unwrap();
    let file = std::fs::File::options().append(true).open(&log).unwrap();
    let named = format!("/dev/fd/{}", file.as_raw_fd());
    symlink(&named, &link).unwrap();
    replace_file(named.as_ref(), b"two ").unwrap();
    replace_file(&link, b"three").unwrap();
    assert_eq!(std::fs::read(&log).unwrap(), b"one two three");
    symlink("target", &dangling).unwrap();
    replace_file(&dangling, b"new").unwrap();
    assert!(dangling.is_symlink() && std::fs::read(&target).unwrap() == b"new");
}

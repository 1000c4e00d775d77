//! Runs `c_examples/editor_tool.c`, and holds what it wrote to what Rust makes of whole, padded images.

use seamlight::files::{Picture, ReadOptions, WriteOptions};
use seamlight::resample::{Filter, ResizeOptions};
use seamlight::{ApplyOptions, Context, Format, Image, Plan};

use crate::common::{disc_shape, draw, into_new, paint_disc, samples};
use crate::toolchain::{Workshop, project_path, succeed};

const SIZE: (usize, usize) = (800, 500);

struct Session {
    workshop: Workshop,
    printed: String,
}

impl Session {
    /// The numbers on each line that starts with `start`.
    fn numbers(&self, start: &str) -> Vec<Vec<f64>> {
        let numbers =
            |line: &str| line.split([' ', ',', ':', 'x']).filter_map(|word| word.parse().ok()).collect();
        self.printed.lines().filter_map(|line| line.strip_prefix(start)).map(numbers).collect()
    }

    /// A layer, on a canvas of zeros.
    fn layer(&self, stage: &str, name: &str, (width, height): (usize, usize), format: Format) -> Image {
        let (mut context, path) = (Context::new(), self.workshop.path(&format!("{stage}-{name}.png")));
        let picture = Picture::read(&mut context, &path, &ReadOptions::default()).unwrap();
        let (frame, place) = (&picture.frames()[0], self.numbers(&format!("{stage} {name}")).remove(0));
        let (x, y, hidden) = (place[2] as usize, place[3].max(0.0) as usize, (-place[3]).max(0.0) as usize);
        let (shown, mut canvas) = (frame.height() - hidden, Image::new(width, height, format).unwrap());
        let dst = canvas.view_mut().crop(x, y, frame.width(), shown).unwrap();
        seamlight::convert(&mut context, frame.view().crop(0, hidden, frame.width(), shown).unwrap(), dst)
            .unwrap();
        canvas
    }
}

#[test]
fn the_editors_tool_commits_what_it_showed_and_replays_it() {
    let mut photo = draw(SIZE.0, SIZE.1, Format::RGB8, |x, y, channel| {
        0.5 + 0.15 * (x as f64 / 47.0 + channel as f64).sin()
            + 0.1 * (y as f64 / 31.0 + x as f64 / 90.0).cos()
    });
    paint_disc(&mut photo, (500, 280), 70);
    let (workshop, mut context) = (Workshop::new(), Context::new());
    let picture = Picture::from_image(&mut context, photo.view()).unwrap();
    picture.write(&mut context, &workshop.path("in.png"), None, &WriteOptions::default()).unwrap();
    let program = workshop.compile(&project_path("c_examples/editor_tool.c"), "editor_tool", &[]);
    let session = Session { printed: succeed(workshop.command(&program).arg("in.png")), workshop };

    // Each step is two pixels of 320, and an edge may move by 1% for each.
    let drag = session.numbers("drag to");
    assert_eq!(drag.len(), 50);
    for pair in drag.windows(2) {
        assert!((1..3).all(|edge| (pair[0][edge] - pair[1][edge]).abs() <= 6.4), "{pair:?}");
    }

    let plan =
        Plan::from_bytes(&mut context, &std::fs::read(session.workshop.path("scale.plan")).unwrap()).unwrap();
    let size = plan.target_size();
    assert_eq!((plan.source_size(), size), (SIZE, (550, 500)));
    for (name, format, filter) in [
        ("photo", Format::RGBA8, Filter::Auto),
        ("sticker", Format::RGBA8, Filter::Mitchell),
        ("labels", Format::GRAY8, Filter::Nearest),
    ] {
        let (padded, options) =
            (session.layer("original", name, SIZE, format), ApplyOptions::new().filter(filter));
        let wanted = into_new(&padded, size, |src, dst| plan.apply_with(&mut context, src, dst, &options));
        assert!(
            ["committed", "replayed"].iter().all(|stage| session.layer(stage, name, size, format) == wanted),
            "{name}"
        );
    }
    assert!(session.numbers("committed sticker")[0][..2].iter().all(|&side| side < 200.0));
    assert!(
        session
            .layer("committed", "labels", size, Format::GRAY8)
            .as_bytes()
            .iter()
            .all(|label| label % 85 == 0)
    );

    let committed = session.layer("committed", "photo", size, Format::RGB8);
    let reduced = samples(&context.resize(&committed, 220, 200, ResizeOptions::new()).unwrap());
    let shown = samples(&session.layer("dragged", "preview", (220, 200), Format::RGB8));
    let mean = shown.iter().zip(&reduced).map(|(a, b)| (a - b).abs()).sum::<f64>() / shown.len() as f64;
    assert!(mean < 1.0 && (disc_shape(&committed) - 1.0).abs() < 0.1, "{mean}");

    // Each point of the path is still on the colour that it was on, or is said to be cut off.
    let points = session.numbers("committed point");
    assert_eq!((points.len(), &points), (5, &session.numbers("replayed point")));
    let green =
        |image: &Image, x: f64, y: f64| image.as_bytes()[(y as usize * image.width() + x as usize) * 3 + 1];
    let lines = session.printed.lines().filter(|line| line.starts_with("committed point"));
    for ((index, point), line) in points.iter().enumerate().zip(lines) {
        let before = green(&photo, 800.0 * (0.02 + 0.24 * index as f64), 500.0 * [0.7, 0.3][index % 2]);
        assert_eq!(line.ends_with("(cut off)"), !(0.0..550.0).contains(&point[0]));
        assert!(
            line.ends_with("(cut off)") || green(&committed, point[0], point[1]).abs_diff(before) <= 2,
            "{line}"
        );
    }

    let [tasks, peak, left] = session.numbers("host")[0][..] else { panic!("{}", session.printed) };
    assert!(tasks > 100.0 && peak > 0.0 && left == 0.0);
}

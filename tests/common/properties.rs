//! Properties that a user would state, for every pair of options of every operation, on any RGB8 picture.

use seamlight::carve::{CarveOptions, Denoise, Energy, Order};
use seamlight::pixel_art::Scaler;
use seamlight::resample::{AffineOptions, Edge, Filter, Rect, Region, ResizeOptions, Resizer};
use seamlight::retarget::{Method, RetargetOptions};
use seamlight::{Context, Description, Format, Image, Layout, Sample, Transfer};

use super::operations::Size;
use super::reference::to_linear;
use super::*;

/// An option's field, and a change to it.
type Change<T> = (&'static str, Box<dyn Fn(T) -> T>);

fn change<T>(field: &'static str, change: impl Fn(T) -> T + 'static) -> Change<T> {
    (field, Box::new(change))
}

/// The defaults with no change, with each, and with each two that are to different fields.
fn pairs<T: Default>(changes: &[Change<T>]) -> Vec<T> {
    let mut all = vec![T::default()];
    for (index, (field, first)) in changes.iter().enumerate() {
        all.push(first(T::default()));
        let others = changes[..index].iter().filter(|other| other.0 != *field);
        all.extend(others.map(|(_, second)| second(first(T::default()))));
    }
    all
}

fn resize_pairs(photo: &Image) -> Vec<ResizeOptions> {
    // Centred, so that it is the same in a flipped picture.
    let rect =
        Rect { x: 4.25, y: 3.0, width: photo.width() as f64 - 8.5, height: photo.height() as f64 - 6.0 };
    let mut changes = vec![
        change("fixed", |o: ResizeOptions| o.fixed_window(true)),
        change("stored", |o: ResizeOptions| o.stored_values(true)),
        change("ringing", |o: ResizeOptions| o.anti_ringing(true)),
        change("source", move |o: ResizeOptions| o.source(rect)),
        change("sharpness", |o: ResizeOptions| o.sharpness(2.0)),
        change("sharpness", |o: ResizeOptions| o.sharpness(-2.0)),
        change("sharpness", |o: ResizeOptions| o.sharpness(1.0).sharpen_luminance(true)),
        change("edges", |o: ResizeOptions| o.edges([Edge::Wrap, Edge::Reflect])),
        change("level", |o: ResizeOptions| o.level_contrast(true)),
    ];
    changes.extend(
        Filter::ALL[1..].iter().map(|&filter| change("filter", move |o: ResizeOptions| o.filter(filter))),
    );
    pairs(&changes)
}

fn carve_pairs() -> Vec<CarveOptions<'static>> {
    type Options = CarveOptions<'static>;
    let mut changes = vec![
        change("draft", |o: Options| o.draft(true)),
        change("denoise", |o: Options| o.denoise(Denoise::Median)),
        change("static", |o: Options| o.static_energy(true)),
        change("order", |o: Options| o.order(Order::HeightFirst)),
        change("order", |o: Options| o.order(Order::Interleaved)),
        change("step", |o: Options| o.step_limit(3)),
        change("rigidity", |o: Options| o.rigidity(2.0)),
        change("protect", |o: Options| o.auto_protect(true)),
        change("lines", |o: Options| o.straight_lines(true)),
        change("amplify", |o: Options| o.amplify(0.05)),
    ];
    changes
        .extend(Energy::ALL[1..].iter().map(|&energy| change("energy", move |o: Options| o.energy(energy))));
    pairs(&changes)
}

/// An operation with its options and its result's size.
struct Case {
    name: String,
    /// Whether it decides by content, where the last bit of a sample can settle a tie.
    chooses: bool,
    /// Whether it treats left and right alike.
    is_symmetric: bool,
    run: Box<dyn Fn(&Image) -> Image>,
}

fn case(
    name: String,
    (chooses, is_symmetric): (bool, bool),
    run: impl Fn(&mut Context, &Image) -> seamlight::Result<Image> + 'static,
) -> Case {
    Case { name, chooses, is_symmetric, run: Box::new(move |image| run(&mut Context::new(), image).unwrap()) }
}

/// Smaller, and larger. With an even source, the odd sides put no pixel's centre on a border.
fn sizes(photo: &Image) -> [Size; 2] {
    [(photo.width() * 3 / 10, photo.height() * 3 / 10), (photo.width() * 3 / 2, photo.height() * 3 / 2)]
}

fn cases(photo: &Image) -> Vec<Case> {
    let (mut cases, (width, height)) = (Vec::new(), (photo.width(), photo.height()));
    for (o, (w, h)) in resize_pairs(photo).into_iter().flat_map(|o| sizes(photo).map(|size| (o, size))) {
        // These two settle a tie between two pixels towards the right.
        let is_symmetric = ![Filter::Nearest, Filter::AreaRounded].contains(&o.filter);
        cases.push(case(format!("{o:?} to {w}x{h}"), (false, is_symmetric), move |c, image| {
            c.resize(image, w, h, o)
        }));
    }
    let mut changes = vec![change("stored", |o: AffineOptions| o.stored_values(true))];
    changes.extend(
        Filter::ALL[1..].iter().map(|&filter| change("filter", move |o: AffineOptions| o.filter(filter))),
    );
    for (o, matrix) in pairs(&changes)
        .into_iter()
        .zip([[0.9, -0.2, 9.0, 0.2, 0.9, -5.0], [0.2, 0.1, 3.0, -0.1, 0.2, 9.0]].iter().cycle())
    {
        let o = o.matrix(*matrix).fill([0.2, 0.9, 0.4, 0.0]).fill_alpha(1.0);
        cases.push(case(format!("{o:?}"), (false, false), move |c, image| c.affine(image, width, height, o)));
    }
    for o in carve_pairs() {
        cases.push(case(format!("{o:?}"), (true, false), move |c, image| {
            c.carve(image, width - 3, height - 2, o)
        }));
    }
    for (&method, amount) in Method::ALL.iter().flat_map(|method| [(method, 1.0), (method, 0.6)]) {
        let o = RetargetOptions::new().method(method).amount(amount);
        cases.push(case(format!("{o:?}"), (true, true), move |c, image| {
            c.retarget(image, width / 2, height, o)
        }));
    }
    for (&scaler, factor) in Scaler::ALL.iter().filter_map(|scaler| Some((scaler, scaler.factor()?))) {
        let run = move |c: &mut Context, image: &Image| {
            c.scale_pixel_art(image, width * factor, height * factor, scaler)
        };
        cases.push(case(format!("{scaler:?}"), (true, false), run));
    }
    cases
}

fn converted(image: &Image, format: Format) -> Image {
    let mut copy = Image::new(image.width(), image.height(), format).unwrap();
    seamlight::convert(&mut Context::new(), image.view(), copy.view_mut()).unwrap();
    copy
}

fn flipped(image: &Image) -> Image {
    let rows = image.as_bytes().chunks(image.width() * 3);
    let bytes = rows.flat_map(|row| row.chunks(3).rev().flatten().copied()).collect();
    Image::from_bytes(bytes, image.width(), image.height(), Format::RGB8).unwrap()
}

/// The share of the samples of two RGB8 images that are more than a level apart.
fn share_apart(first: &Image, second: &Image) -> f64 {
    let apart = first.as_bytes().iter().zip(second.as_bytes()).filter(|(a, b)| a.abs_diff(**b) > 1);
    apart.count() as f64 / first.as_bytes().len() as f64
}

/// An opaque alpha channel changes nothing, the sample types agree, and a flipped source gives the flipped result.
pub fn the_form_of_the_source_changes_nothing(photo: &Image) {
    let (opaque, mirrored) = (converted(photo, Format::RGBA8), flipped(photo));
    let deep = [Sample::U16, Sample::F32].map(|sample| converted(photo, Format::new(Layout::Rgb, sample)));
    let mut faults = Vec::new();
    for Case { name, chooses, is_symmetric, run } in cases(photo) {
        let plain = run(photo);
        let mut compare = |what: &str, other: Image, allowed: f64| {
            let apart = share_apart(&plain, &converted(&other, Format::RGB8));
            faults.extend((apart > allowed).then(|| format!("{what}: {apart:.4} apart in {name}")));
        };
        let with_alpha = run(&opaque);
        assert!(with_alpha.as_bytes().chunks(4).all(|pixel| pixel[3] == 255), "{name}");
        compare("opaque alpha", with_alpha, 0.0);
        for image in &deep {
            compare(&format!("{:?}", image.format().sample), run(image), if chooses { 0.1 } else { 0.0 });
        }
        if is_symmetric {
            compare("flipped", flipped(&run(&mirrored)), if chooses { 0.1 } else { 0.0 });
        }
    }
    assert!(faults.is_empty(), "{} faults: {:#?}", faults.len(), &faults[..faults.len().min(12)]);
}

fn light(image: &Image) -> Vec<f64> {
    samples(image)
        .into_iter()
        .map(|value| to_linear(Transfer::Srgb, value / full_scale(image.format().sample)))
        .collect()
}

/// Leveling moves neither black nor white inwards from where the source's range holds them, and lowers no contrast.
pub fn leveling_never_lowers_contrast(photo: &Image) {
    let range = |values: &[f64]| {
        values.iter().fold((f64::MAX, f64::MIN), |(low, high), &v| (low.min(v), high.max(v)))
    };
    for o in resize_pairs(photo).into_iter().filter(|o| !o.level_contrast) {
        let (width, height) = sizes(photo)[0];
        let [plain, leveled] = [o, o.level_contrast(true)]
            .map(|o| samples(&Context::new().resize(photo, width, height, o).unwrap()));
        let (low, high) = range(&leveled);
        let held: Vec<f64> = plain.iter().map(|value| value.clamp(low, high)).collect();
        let (darkest, lightest) = range(&samples(photo));
        assert!(o.source.is_some() || (low, high) == (darkest, lightest), "{low} to {high} in {o:?}");
        let spread = |values: &[f64]| {
            let transfer = if o.stored_values { Transfer::Linear } else { Transfer::Srgb };
            let mut sorted: Vec<f64> =
                values.iter().map(|value| to_linear(transfer, value / 255.0)).collect();
            sorted.sort_by(f64::total_cmp);
            sorted[sorted.len() * 9 / 10] - sorted[sorted.len() / 10]
        };
        assert!(spread(&leveled) >= spread(&held) - 0.01, "{o:?}");
    }
}

/// In floats, where nothing is clipped.
pub fn sharpening_and_enlarging_keep_the_mean(photo: &Image) {
    let mean = |image: &Image| light(image).iter().sum::<f64>() / (image.width() * image.height() * 3) as f64;
    let floats = converted(photo, Format::new(Layout::Rgb, Sample::F32));
    for o in resize_pairs(photo)
        .into_iter()
        .filter(|o| !(o.level_contrast || o.stored_values || o.source.is_some()))
    {
        let resized =
            |(width, height): Size, o| mean(&Context::new().resize(&floats, width, height, o).unwrap());
        let [smaller, larger] = sizes(photo);
        assert!((resized(smaller, o) / resized(smaller, o.sharpness(0.0)) - 1.0).abs() < 0.01, "{o:?}");
        assert!((resized(larger, o) / mean(photo) - 1.0).abs() < 0.01, "{o:?}");
    }
}

/// The tiles of a 3x2 grid, uneven in size.
pub fn tiles_of((width, height): Size) -> impl Iterator<Item = Region> {
    let (columns, rows) = ([0, width / 5, width / 2, width], [0, height * 2 / 3, height]);
    let tile = move |at: usize| {
        let (x, y) = (columns[at % 3], rows[at / 3]);
        Region { x, y, width: columns[at % 3 + 1] - x, height: rows[at / 3 + 1] - y }
    };
    (0..6).map(tile).filter(|tile| tile.width * tile.height > 0)
}

/// By a resizer, and by source rectangles that the caller works out.
pub fn tiles_equal_the_whole(photo: &Image) {
    let all = resize_pairs(photo).into_iter().filter(|o| !o.level_contrast);
    for (o, (width, height)) in all.flat_map(|o| sizes(photo).map(|size| (o, size))) {
        let mut context = Context::new();
        let whole = context.resize(photo, width, height, o).unwrap();
        let target = Description::new(width, height, photo.format()).unwrap();
        let mut resizer = Resizer::new(&mut context, &photo.view().description(), &target, &o).unwrap();
        let all = o.source.unwrap_or(Rect {
            x: 0.0,
            y: 0.0,
            width: photo.width() as f64,
            height: photo.height() as f64,
        });
        let (across, down) = (all.width / width as f64, all.height / height as f64);
        let mut results = [(); 2].map(|()| Image::new(width, height, photo.format()).unwrap());
        for tile @ Region { x, y, width, height } in tiles_of((width, height)) {
            let [by_resizer, by_rect] =
                results.each_mut().map(|image| image.view_mut().crop(x, y, width, height).unwrap());
            let needed = resizer.tile_source(tile).unwrap();
            let part = photo.view().crop(needed.x, needed.y, needed.width, needed.height).unwrap();
            resizer.render_tile(&mut context, part, (needed.x, needed.y), by_resizer, (x, y)).unwrap();
            let (x, y) = (all.x + x as f64 * across, all.y + y as f64 * down);
            let rect = Rect { x, y, width: width as f64 * across, height: height as f64 * down };
            seamlight::resample::resize(&mut context, photo.view(), by_rect, &o.source(rect)).unwrap();
        }
        assert!(results[0] == whole, "by a resizer: {o:?} to {width}x{height}");
        assert!(results[1] == whole, "by rectangles: {o:?} to {width}x{height}");
    }
}

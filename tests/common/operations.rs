//! Every operation behind one signature, for the properties that all must have.

use seamlight::carve::{self, CarveOptions, Energy, Order, StepMode};
use seamlight::pixel_art::{self, Scaler};
use seamlight::resample::{self, AffineOptions, Filter, ResizeOptions};
use seamlight::retarget::{self, Method, RetargetOptions};
use seamlight::{Context, ImageView, ImageViewMut, Result};

use super::{mask, options};

pub type Size = (usize, usize);
type Run = Box<dyn Fn(&mut Context, ImageView, ImageViewMut) -> Result<()>>;

pub struct Operation {
    pub name: String,
    /// The target for a source size; `None` if any will do.
    pub only_size: Box<dyn Fn(Size) -> Option<Size>>,
    pub run: Run,
}

impl Operation {
    fn new<T>(
        name: &str,
        run: impl Fn(&mut Context, ImageView, ImageViewMut) -> Result<T> + 'static,
    ) -> Self {
        Self {
            name: name.into(),
            only_size: Box::new(|_| None),
            run: Box::new(move |context, src, dst| run(context, src, dst).map(drop)),
        }
    }

    pub fn size(&self, source: Size, wanted: Size) -> Size {
        (self.only_size)(source).unwrap_or(wanted)
    }
}

fn resizing(name: &str, change: impl FnOnce(&mut ResizeOptions)) -> Operation {
    let settings = options(change);
    Operation::new(name, move |context, src, dst| resample::resize(context, src, dst, &settings))
}

fn carving(name: &str, change: impl FnOnce(&mut CarveOptions<'static>)) -> Operation {
    let settings = options(change);
    Operation::new(name, move |context, src, dst| carve::carve(context, src, dst, &settings))
}

pub fn all() -> Vec<Operation> {
    let turn = options(|o: &mut AffineOptions| o.matrix = [0.7, -0.3, 2.0, 0.4, 0.9, -3.0]);
    let shrink = options(|o: &mut AffineOptions| o.matrix = [0.1, -0.05, 2.0, 0.05, 0.1, 0.0]);
    let mut all = vec![
        resizing("finished area", |o| (o.filter, o.sharpness, o.level_contrast) = (Filter::Area, 2.0, true)),
        resizing("anti-ringing", |o| (o.anti_ringing, o.sharpness, o.sharpen_luminance) = (true, 1.0, true)),
        Operation::new("affine", move |context, src, dst| resample::affine(context, src, dst, &turn)),
        Operation::new("reducing affine", move |context, src, dst| {
            resample::affine(context, src, dst, &shrink)
        }),
        carving("draft", |o| o.draft = true),
        carving("interleaved", |o| o.order = Order::Interleaved),
        carving("rigid", |o| (o.step_limit, o.rigidity, o.auto_protect, o.amplify) = (3, 2.0, true, 0.1)),
        Operation::new("erase", |context, src, dst| {
            context.set_mask(Some(mask(src.width(), src.height(), |x, y| -i8::from(x % 16 == 1 && y > 2))));
            let outcome = carve::erase(context, src, dst, &CarveOptions::default());
            context.set_mask(None);
            outcome
        }),
        Operation {
            only_size: Box::new(|(width, height)| Some((width, height + 1))),
            ..Operation::new("step", |context, src, dst| {
                carve::step(context, src, dst, StepMode::VerticalExpand)
            })
        },
    ];
    all.extend(Filter::ALL.iter().map(|&filter| resizing(filter.name(), |o| o.filter = filter)));
    all.extend(Energy::ALL.iter().map(|&energy| carving(energy.name(), |o| o.energy = energy)));
    all.extend(Method::ALL.iter().map(|&method| {
        let settings = options(|o: &mut RetargetOptions| o.method = method);
        Operation::new(method.name(), move |context, src, dst| {
            retarget::retarget(context, src, dst, &settings)
        })
    }));
    all.extend(Scaler::ALL.iter().map(|&scaler| Operation {
        only_size: Box::new(move |(width, height)| {
            scaler.factor().map(|factor| (width * factor, height * factor))
        }),
        ..Operation::new(scaler.name(), move |context, src, dst| pixel_art::scale(context, src, dst, scaler))
    }));
    all
}

/// Patches in few colours, which every operation takes.
pub fn patches(width: usize, height: usize, format: seamlight::Format) -> seamlight::Image {
    super::draw(width, height, format, |x, y, channel| {
        (((x / 2 * 7) ^ (y / 3 * 5) ^ (x / 9 * y)) % 11 * (channel + 2) % 7) as f64 / 6.0
    })
}

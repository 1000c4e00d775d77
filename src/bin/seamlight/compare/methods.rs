//! The methods that can bring one size to another.

use seamlight::pixel_art::{self, Scaler};
use seamlight::resample::{self, Filter, ResizeOptions};
use seamlight::retarget::{self, RetargetOptions};
use seamlight::{Context, ImageView, ImageViewMut, carve};

use crate::size::Dimensions;

#[derive(Clone, Copy)]
pub enum Method {
    /// With the flags that set it apart.
    Resize(ResizeOptions, &'static str),
    PixelArt(Scaler),
    Carve,
    Retarget(retarget::Method),
}

fn resize(filter: Filter, flags: &'static str, change: impl FnOnce(&mut ResizeOptions)) -> Method {
    let mut options = ResizeOptions::default();
    options.filter = filter;
    change(&mut options);
    Method::Resize(options, flags)
}

pub fn applicable(from: Dimensions, to: Dimensions) -> Vec<Method> {
    let mut methods: Vec<_> = Filter::ALL.iter().map(|&filter| resize(filter, "", |_| {})).collect();
    methods.push(resize(Filter::Lanczos3, " --anti-ringing", |options| options.anti_ringing = true));
    methods.push(resize(Filter::Lanczos3, " --stored-values", |options| options.stored_values = true));
    if to.0 < from.0 || to.1 < from.1 {
        methods.push(resize(Filter::Area, " --sharpness 1", |options| options.sharpness = 1.0));
        methods.extend(
            [Filter::Bilinear, Filter::Bicubic]
                .map(|filter| resize(filter, " --fixed-window", |options| options.fixed_window = true)),
        );
    }
    let fits = |scaler: &&Scaler| {
        scaler
            .factor()
            .map_or(to.0 > from.0 && to.1 > from.1, |factor| to == (from.0 * factor, from.1 * factor))
    };
    methods.extend(Scaler::ALL.iter().filter(fits).map(|&scaler| Method::PixelArt(scaler)));
    // Rounding a side changes the shape by less than a pixel.
    if (to.0 * from.1).abs_diff(to.1 * from.0) > from.0.max(from.1) {
        methods.extend(
            retarget::Method::ALL.iter().map(|&method| Method::Retarget(method)).chain([Method::Carve]),
        );
    }
    methods
}

impl Method {
    pub fn name(self) -> String {
        match self {
            Self::Resize(options, flags) => format!("{}{flags}", options.filter.name()),
            Self::PixelArt(scaler) => scaler.name().into(),
            Self::Carve => "carve".into(),
            Self::Retarget(method) => format!("retarget {}", method.name()),
        }
    }

    pub fn apply(self, context: &mut Context, src: ImageView, dst: ImageViewMut) -> seamlight::Result<()> {
        match self {
            Self::Resize(options, _) => resample::resize(context, src, dst, &options),
            Self::PixelArt(scaler) => pixel_art::scale(context, src, dst, scaler),
            Self::Carve => carve::carve(context, src, dst, &carve::CarveOptions::default()).map(drop),
            Self::Retarget(method) => {
                let mut options = RetargetOptions::default();
                options.method = method;
                retarget::retarget(context, src, dst, &options).map(drop)
            }
        }
    }

    /// The way back; `None` for methods that move things, whose artefacts no test pattern shows.
    pub fn inverse(self) -> Option<Self> {
        match self {
            Self::Resize(..) => Some(self),
            Self::PixelArt(_) => Some(resize(Filter::Area, "", |_| {})),
            Self::Carve | Self::Retarget(_) => None,
        }
    }
}

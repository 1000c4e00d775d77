//! The longest time that each operation leaves its progress callback waiting.

use std::ops::ControlFlow;
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use seamlight::carve::{CarveOptions, carve};
use seamlight::resample::{
    AffineOptions, DownscaleOptions, Filter, ResizeOptions, affine, downscale, resize,
};
use seamlight::retarget::{RetargetOptions, retarget};
use seamlight::{Context, Image, ImageView, ImageViewMut, Result};
use seamlight_benches::{photo, wanted};

type Operation = fn(&mut Context, ImageView, ImageViewMut) -> Result<()>;

/// Each with the share of the source's width and height that its result has.
const OPERATIONS: [(&str, (f64, f64), Operation); 6] = [
    ("downscale", (0.3, 0.3), |context, src, dst| {
        downscale(context, src, dst, &DownscaleOptions::new().sharpness(2.0).level_contrast(true))
    }),
    ("downscale to a dot", (0.0, 0.0), |context, src, dst| {
        downscale(context, src, dst, &DownscaleOptions::new().level_contrast(true))
    }),
    ("auto", (1.05, 0.7), |context, src, dst| {
        resize(context, src, dst, &ResizeOptions::new().filter(Filter::Auto))
    }),
    ("affine", (0.2, 0.2), |context, src, dst| {
        affine(context, src, dst, &AffineOptions::new().matrix([0.2, -0.02, 0.0, 0.02, 0.2, 0.0]))
    }),
    ("carve", (0.999, 0.999), |context, src, dst| carve(context, src, dst, &CarveOptions::new()).map(drop)),
    ("retarget", (0.5, 1.0), |context, src, dst| {
        retarget(context, src, dst, &RetargetOptions::new()).map(drop)
    }),
];

fn longest_pause(operation: Operation, src: &Image, dst: &mut Image) -> Duration {
    let (mut context, state) = (Context::new(), Arc::new(Mutex::new((Instant::now(), Duration::ZERO))));
    let note = |state: &Mutex<(Instant, Duration)>| {
        let mut state = state.lock().unwrap();
        *state = (Instant::now(), state.1.max(state.0.elapsed()));
        state.1
    };
    let shared = Arc::clone(&state);
    context.set_progress(move |_| {
        note(&shared);
        ControlFlow::Continue(())
    });
    operation(&mut context, src.view(), dst.view_mut()).unwrap();
    note(&state)
}

fn main() {
    for (width, height) in [(6000, 4000), (20_000, 12_000)].into_iter().filter(|_| wanted("Pauses")) {
        let src = Context::new().resize(&photo(4912, 3264), width, height, ResizeOptions::new()).unwrap();
        let pauses = OPERATIONS.map(|(name, (across, down), operation)| {
            let side = |side: usize, share: f64| ((side as f64 * share) as usize).max(1);
            let mut dst = Image::new(side(width, across), side(height, down), src.format()).unwrap();
            format!("{name} {} ms", longest_pause(operation, &src, &mut dst).as_millis())
        });
        eprintln!("Pauses at {} megapixels: {}", width * height / 1_000_000, pauses.join(", "));
    }
}

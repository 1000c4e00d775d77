//! Halves a picture with the C3C downscale: `cargo run --example downscale IN.png OUT.png`

use seamlight::Context;
use seamlight::resample::DownscaleOptions;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let [_, input, output] = &std::env::args().collect::<Vec<_>>()[..] else {
        return Err("usage: downscale IN OUT".into());
    };
    let photo = image::open(input)?;
    let (width, height) = (photo.width().div_ceil(2), photo.height().div_ceil(2));
    let small = Context::new().downscale(&photo, width, height, DownscaleOptions::new().sharpness(1.0))?;
    Ok(small.save(output)?)
}

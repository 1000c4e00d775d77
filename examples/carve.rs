//! Carves a quarter off a picture's width, on all cores: `cargo run --example carve IN.png OUT.png`

use seamlight::Context;
use seamlight::carve::CarveOptions;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let [_, input, output] = &std::env::args().collect::<Vec<_>>()[..] else {
        return Err("usage: carve IN OUT".into());
    };
    let photo = image::open(input)?.into_rgba8();
    let mut context = Context::new();
    context.set_threads(0);
    let options = CarveOptions::new().auto_protect(true).rigidity(0.5);
    let narrow = context.carve(&photo, photo.width() - photo.width() / 4, photo.height(), options)?;
    Ok(narrow.save(output)?)
}

//! Plans by tile: the memory for a huge layer, and the time beside applying them whole.

use seamlight::carve::{self, CarveOptions};
use seamlight::resample::Region;
use seamlight::retarget::{self, Method, RetargetOptions};
use seamlight::{ApplyOptions, Context, Description, Format, Image, ImageView, Plan};
use seamlight_benches::{best_ms, photo, race, wanted};

const TILE: usize = 256;

fn tiles((width, height): (usize, usize)) -> impl Iterator<Item = Region> {
    let corners = (0..height).step_by(TILE).flat_map(move |y| (0..width).step_by(TILE).map(move |x| (x, y)));
    corners.map(move |(x, y)| Region { x, y, width: TILE.min(width - x), height: TILE.min(height - y) })
}

/// A warp to 60% of the width, planned on a preview.
fn warp(context: &mut Context, (width, height): (usize, usize)) -> Plan {
    let (preview, options) = (photo(480, 320), RetargetOptions::new().method(Method::Warp));
    let (small, _) = retarget::plan(context, &[preview.view()], 288, 320, &options).unwrap();
    small.scaled(context, (width, height), (width * 6 / 10, height)).unwrap()
}

fn peak_resident_megabytes() -> f64 {
    let status = std::fs::read_to_string("/proc/self/status").unwrap();
    let line = status.lines().find_map(|line| line.strip_prefix("VmHWM:")).unwrap();
    line.trim().trim_end_matches(" kB").parse::<f64>().unwrap() * 1024.0 / 1e6
}

/// It comes first, as the peak is the whole process's.
fn huge_layer(context: &mut Context) {
    let plan = warp(context, (30_000, 20_000));
    let [src, dst] = [plan.source_size(), plan.target_size()]
        .map(|(width, height)| Description::new(width, height, Format::RGBA8).unwrap());
    let (mut fetched, mut out) = (Vec::new(), Image::new(TILE, TILE, Format::RGBA8).unwrap());
    let milliseconds = best_ms(1, || {
        let mut resizer = plan.resizer(context, &src, &dst, &ApplyOptions::new()).unwrap();
        for tile in tiles(plan.target_size()) {
            let Region { x, y, width, height } = resizer.tile_source(tile).unwrap();
            fetched.resize(width * height * 4, 200);
            let part = ImageView::new(&fetched, width, height, Format::RGBA8).unwrap();
            let dst = out.view_mut().crop(0, 0, tile.width, tile.height).unwrap();
            resizer.render_tile(context, Some(part), (x, y), dst, (tile.x, tile.y)).unwrap();
        }
    });
    let peak = peak_resident_megabytes();
    eprintln!(
        "Plan: 30000x20000 RGBA warped by tile in {milliseconds:.0} ms, by a process of {peak:.0} MB at most"
    );
}

fn tiles_beside_whole(job: &str, plan: &Plan, src: &Image) {
    let (width, height) = plan.target_size();
    let [mut tiled, mut whole] = [(); 2].map(|()| Image::new(width, height, src.format()).unwrap());
    let (from, to) = (src.view().description(), whole.view().description());
    let by_tile = || {
        let mut context = Context::new();
        let mut resizer = plan.resizer(&mut context, &from, &to, &ApplyOptions::new()).unwrap();
        for Region { x, y, width, height } in tiles((width, height)) {
            let dst = tiled.view_mut().crop(x, y, width, height).unwrap();
            resizer.render_tile(&mut context, Some(src.view()), (0, 0), dst, (x, y)).unwrap();
        }
    };
    race(job, by_tile, "Applied whole", || {
        plan.apply(&mut Context::new(), src.view(), whole.view_mut()).unwrap()
    });
    assert!(tiled == whole);
}

fn main() {
    let mut context = Context::new();
    if wanted("Plan: 30000x20000") {
        huge_layer(&mut context);
    }
    let job = "Plan: warp of 4912x3264 by tile";
    if wanted(job) {
        tiles_beside_whole(job, &warp(&mut context, (4912, 3264)), &photo(4912, 3264));
    }
    let job = "Plan: 480 seams of 1920x1080 by tile";
    if wanted(job) {
        let src = photo(1920, 1080);
        let (plan, _) = carve::plan(&mut context, &[src.view()], 1440, 1080, &CarveOptions::new()).unwrap();
        tiles_beside_whole(job, &plan, &src);
    }
}

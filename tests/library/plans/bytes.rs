//! Saved plans.

use seamlight::{ApplyOptions, Context, ErrorKind, Format, Image, Plan};

use super::{SIZE, applied, nearest, plans};
use crate::common::noise;

fn load(bytes: &[u8]) -> seamlight::Result<Plan> {
    Plan::from_bytes(&mut Context::new(), bytes)
}

fn sealed(mut bytes: Vec<u8>) -> Vec<u8> {
    bytes.extend(crc32fast::hash(&bytes).to_le_bytes());
    bytes
}

/// A plan with every kind of step, written from the format's description. Every later release must read it.
///
/// The rows `0 1 2 3 4` and `5 6 7 8 9` lose 1 and 7, and get a join there. A seam through 0, 6, 3 and 9 is doubled.
/// `0 2 3 4` and `5 6 3 9` are gathered, the first column is cropped, and a warp widens the next at the cost of another.
const VERSION_1: &[u8] = include_bytes!("version-1.plan");

#[test]
fn version_1_keeps_its_meaning() {
    let (saved, src) = (VERSION_1, Image::from_bytes((0..10).collect(), 5, 2, Format::GRAY8).unwrap());
    let plan = load(saved).unwrap();
    assert_eq!(applied(&plan, &src, nearest()).as_bytes(), [2, 2, 4, 6, 6, 9]);
    assert_eq!(
        (plan.report().protected_lost, plan.report().marked_left, plan.mix().unwrap().warped),
        (7, 8, 0.5)
    );
    assert_eq!(plan.mix().map(|mix| (mix.subjects, mix.subjects_cut, mix.subjects_harmed)), Some((6, 4, 5)));
    assert_eq!(plan.to_bytes().unwrap(), saved);
}

#[test]
fn a_loaded_plan_has_the_same_pixels_and_report() {
    let src = noise(SIZE.0, SIZE.1, Format::RGBA8, 1);
    for (name, plan) in plans() {
        let loaded = load(&plan.to_bytes().unwrap()).unwrap();
        assert!(
            applied(&loaded, &src, ApplyOptions::new()) == applied(&plan, &src, ApplyOptions::new()),
            "{name}"
        );
        assert_eq!((loaded.report(), loaded.mix()), (plan.report(), plan.mix()), "{name}");
    }
}

#[test]
fn any_damage_is_refused_by_name() {
    let saved = VERSION_1;
    let flipped = (0..saved.len() * 8).map(|bit| {
        let mut damaged = saved.to_vec();
        damaged[bit / 8] ^= 1 << (bit % 8);
        damaged
    });
    for damaged in (0..saved.len()).map(|len| saved[..len].to_vec()).chain(flipped) {
        let error = load(&damaged).unwrap_err();
        assert!(error.kind() == ErrorKind::BadData && error.to_string().contains(" plan"), "{error}");
    }
    let mut later = saved[..saved.len() - 4].to_vec();
    later[8] = 2;
    assert!(load(&sealed(later)).unwrap_err().to_string().contains("version 2"));
}

#[test]
fn changed_bytes_under_a_right_checksum_are_refused_or_work() {
    let (saved, mut context, mut loaded) = (VERSION_1, Context::new(), 0);
    context.set_memory_limit(1 << 20);
    for (at, value) in
        (12..saved.len() - 4).flat_map(|at| [0, 1, 3, 0x40, 0x7f, 0xff].map(|value| (at, value)))
    {
        let mut changed = saved[..saved.len() - 4].to_vec();
        changed[at] = value;
        let plan = match Plan::from_bytes(&mut context, &sealed(changed)) {
            Ok(plan) => plan,
            Err(error) => {
                assert_eq!(error.kind(), ErrorKind::BadData, "{error}");
                continue;
            }
        };
        let ((width, height), target) = (plan.source_size(), plan.target_size());
        if (width * height).max(target.0 * target.1) > 1000 {
            continue;
        }
        let (src, mut dst) =
            (noise(width, height, Format::RGB8, 2), Image::new(target.0, target.1, Format::RGB8).unwrap());
        for options in [ApplyOptions::new(), ApplyOptions::new().offset((1, -1))] {
            plan.apply_with(&mut Context::new(), src.view(), dst.view_mut(), &options).unwrap();
        }
        for inverse in [false, true] {
            assert!(plan.map_points(&mut context, &[[1.5, 0.5]], inverse).unwrap()[0].x.is_finite());
        }
        loaded += 1;
    }
    assert!(loaded > 100);
}

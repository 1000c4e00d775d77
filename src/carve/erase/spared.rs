//! What enlarging back keeps clear of, so that it fattens no subject and smears no join.

use crate::carve::field::Field;
use crate::carve::options::CarveOptions;
use crate::carve::reading::WHITE;
use crate::error::Result;
use crate::importance::{Scene, analyse};
use crate::plan::{Axis, Join, Seams};
use crate::run::Run;

/// How far from a join pixels cost more, and how much.
const BESIDE_JOIN: u32 = 8;
const JOIN_COST: u16 = (WHITE / 2.0) as u16;

/// Extra costs that are carved along with the removal, but do not steer it.
pub(super) struct Spared(Field);

impl Spared {
    pub fn new(run: Run, scene: &Scene, options: &CarveOptions) -> Result<Self> {
        let mut field = Field::empty(scene.size().0, scene.size().1);
        // With the first option the subjects are in the costs already, and the second asks for no other costs.
        if !options.auto_protect && !options.bias_only {
            field.protect_softly(run, &analyse(run, scene)?.0)?;
        }
        Ok(Self(field))
    }

    pub fn remove(&mut self, run: Run, seams: &Seams) -> Result<()> {
        self.0.apply_seams(run, seams, false)
    }

    pub fn add(&mut self, run: Run, join: &Join) -> Result<()> {
        let (width, height) = self.0.size();
        (0..height).try_for_each(|y| {
            let cost = |x: usize| {
                let (at, line) = if join.axis == Axis::Width { (x, y) } else { (y, x) };
                let joint = join.joints[line];
                let is_beside = joint.position.abs_diff(at as u32) <= BESIDE_JOIN;
                JOIN_COST * u16::from(is_beside && joint.before + joint.after > 0)
            };
            self.0.add_extra_costs(run, y, (0..width).map(cost))?;
            run.report(0.0)
        })
    }

    pub fn add_to(self, run: Run, field: &mut Field) -> Result<()> {
        self.0.extra_costs.iter().flat_map(|costs| costs.rows().enumerate()).try_for_each(|(y, row)| {
            field.add_extra_costs(run, y, row.iter().copied())?;
            run.report(0.0)
        })
    }
}

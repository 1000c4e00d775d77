//! The reports that a plan keeps.

use super::{Mix, RetargetStep};
use crate::carve::Report;
use crate::plan::{Outcome, Plan, Retargeting};

impl Plan {
    /// How far the mask could be obeyed.
    pub fn report(&self) -> Report {
        Report { protected_lost: self.outcome.protected_lost, marked_left: self.outcome.marked_left }
    }

    /// What retargeting chose; `None` for the plans of other operations.
    pub fn mix(&self) -> Option<Mix> {
        let Outcome { protected_lost, marked_left, retargeting } = self.outcome;
        let Retargeting { scale, crop, shares, step, subjects: [subjects, subjects_cut, subjects_harmed] } =
            retargeting?;
        let ([cropped, carved, warped, stretched], step) = (shares, RetargetStep::ALL[step]);
        Some(Mix {
            scale,
            crop,
            cropped,
            carved,
            warped,
            stretched,
            protected_lost,
            marked_left,
            step,
            subjects,
            subjects_cut,
            subjects_harmed,
        })
    }
}

/// Has the plan keep its mix.
pub(super) fn keep((mut plan, mix): (Plan, Mix)) -> (Plan, Mix) {
    const { assert!(RetargetStep::ALL.len() == Retargeting::STEPS) };
    let Mix { scale, crop, protected_lost, marked_left, .. } = mix;
    let shares = [mix.cropped, mix.carved, mix.warped, mix.stretched];
    let subjects = [mix.subjects, mix.subjects_cut, mix.subjects_harmed];
    let retargeting = Some(Retargeting { scale, crop, shares, step: mix.step as usize, subjects });
    plan.outcome = Outcome { protected_lost, marked_left, retargeting };
    (plan, mix)
}

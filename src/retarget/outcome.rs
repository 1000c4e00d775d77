//! The reports that a plan keeps.

use super::Mix;
use crate::carve::Report;
use crate::plan::{Outcome, Plan, Retargeting};

impl Plan {
    /// How far the mask could be obeyed.
    pub fn report(&self) -> Report {
        Report { protected_lost: self.outcome.protected_lost, marked_left: self.outcome.marked_left }
    }

    /// What retargeting chose; `None` for the plans of other operations.
    pub fn mix(&self) -> Option<Mix> {
        let Outcome { protected_lost, retargeting, .. } = self.outcome;
        let Retargeting { scale, crop, shares: [cropped, carved, warped, stretched], .. } = retargeting?;
        Some(Mix { scale, crop, cropped, carved, warped, stretched, protected_lost })
    }
}

/// Has the plan keep its mix.
pub(super) fn keep((mut plan, mix): (Plan, Mix)) -> (Plan, Mix) {
    let Mix { scale, crop, cropped, carved, warped, stretched, protected_lost } = mix;
    let shares = [cropped, carved, warped, stretched];
    let retargeting = Some(Retargeting { scale, crop, shares, step: 0, subjects: [0; 3] });
    plan.outcome = Outcome { protected_lost, marked_left: 0, retargeting };
    (plan, mix)
}

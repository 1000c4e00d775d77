//! Importance as an extra cost of pixels. It is finite, so the mask still overrules it.

use super::field::Field;
use super::reading::WHITE;
use crate::error::Result;
use crate::importance::{Analysis, Kind, SUBJECT_VALUE, Span};
use crate::run::Run;

/// The cost of the most important pixel. Squaring the importance leaves backgrounds nearly free.
const IMPORTANT: f32 = 0.1 * WHITE;
/// The further cost of a pixel in a subject of weight 1.
const IN_SUBJECT: f64 = WHITE as f64;

impl Field {
    pub fn protect_softly(&mut self, run: Run, analysis: &Analysis) -> Result<()> {
        let (width, height) = self.size();
        let pixels = |[start, end]: Span, side: usize| {
            (start * side as f64 + 1e-6) as usize..((end * side as f64 - 1e-6).ceil() as usize).min(side)
        };
        // Heavier subjects cost more, short of the most that a pixel can cost.
        let heaviest = analysis.regions.iter().map(|region| region.value).fold(0.0, f64::max);
        let unit = IN_SUBJECT / SUBJECT_VALUE.max(heaviest / 12.0);
        let named =
            analysis.regions.iter().filter(|region| matches!(region.kind, Kind::Subject | Kind::Face));
        let named: Vec<_> = named
            .map(|region| {
                ((region.value * unit) as u16, pixels(region.columns, width), pixels(region.rows, height))
            })
            .collect();

        let mut in_subjects = run.buffer::<u16>(width)?;
        analysis.importance.stretch(run, (width, height), |y, importance| {
            in_subjects.fill(0);
            for (cost, columns, _) in
                named.iter().filter(|(_, columns, rows)| rows.contains(&y) && !columns.is_empty())
            {
                in_subjects[columns.clone()].iter_mut().for_each(|most| *most = (*most).max(*cost));
            }
            let cost = |(value, more): (&f32, &u16)| {
                ((value * value * IMPORTANT + 0.5) as u16).saturating_add(*more)
            };
            self.add_extra_costs(run, y, importance.iter().zip(&*in_subjects).map(cost))
        })?;
        let Some(silhouettes) = &analysis.silhouettes else { return Ok(()) };
        // Seams may pass between a subject's limbs, so its shape counts here, and not its box.
        let most = (SUBJECT_VALUE * unit) as f32;
        silhouettes.dilated(run, 1)?.stretch(run, (width, height), |y, shares| {
            self.add_extra_costs(run, y, shares.iter().map(|share| (share * most) as u16))
        })
    }
}

//! Spreads the step in tone that erasing leaves where the two sides meet.
//!
//! The plan holds only where the join runs. The step is measured in each image that the plan is applied to, as a
//! ratio of light for each colour, and each side gets a gain that fades with the distance from the join.

use std::ops::Range;

use super::{Axis, Size};
use crate::error::Result;
use crate::pixels::{Decoder, Encoder, ImageView, ImageViewMut, RawReader, RawWriter, copy};
use crate::run::{Buffer, Run};

/// The pixels on either side of the join that a line's step is measured on.
const MEASURED: usize = 3;
/// Near the join the step is the median over this many lines to either side, which ignores edges that cross it.
const NEAR_LINES: usize = 7;
/// Further away it is the mean of those over this many, so that it draws no streaks.
const FAR_LINES: usize = 32;
/// From the first of these to the second, in standard errors, a step starts to count. A smaller one is only texture.
const SIGNIFICANT: [f32; 2] = [4.5, 5.5];
/// A step is the difference of the sides' light over their sum. From the first of these to the second, over all
/// colours, it stops counting as a change of tone, and is left as an edge between two things.
const EDGE: [f32; 2] = [0.5, 0.7];
/// Added to the sum, so that noise in the dark makes no step.
const DARK: f32 = 0.004;
const OPAQUE: f32 = 0.99;

/// For each colour.
type Steps = [f32; 4];

/// Where the join crosses a line.
#[derive(Clone, Copy, Default, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
pub(crate) struct Joint {
    /// The first pixel after the join.
    pub position: u32,
    /// How many pixels before it, and from it on, take up the step. Both are 0 on a line without a join.
    pub before: u32,
    pub after: u32,
}

impl Joint {
    /// The pixels that change.
    fn span(self) -> Range<usize> {
        (self.position - self.before) as usize..(self.position + self.after) as usize
    }

    /// The pixels that are measured, on a line of `across`; `None` without a join.
    fn measured(self, across: usize) -> Option<Range<usize>> {
        let position = self.position as usize;
        let side = MEASURED.min(position).min(across - position);
        (side > 0 && !self.span().is_empty()).then_some(position - side..position + side)
    }
}

pub(crate) struct Join {
    pub axis: Axis,
    /// The length of a line.
    pub across: usize,
    /// One for each line, and inside it.
    pub joints: Buffer<Joint>,
}

impl Join {
    pub fn size(&self) -> Size {
        self.axis.orient((self.across, self.joints.len()))
    }

    pub fn duplicate(&self, run: Run) -> Result<Self> {
        let mut joints = run.buffer(self.joints.len())?;
        joints.copy_from_slice(&self.joints);
        Ok(Self { joints, ..*self })
    }

    /// The stretch of each line, and the lines, that a tile with this `span` and these `lines` is made from.
    pub fn source_of(&self, span: Range<usize>, lines: Range<usize>) -> (Range<usize>, Range<usize>) {
        if self.joints[lines.clone()].iter().all(|joint| overlap(joint.span(), &span).is_empty()) {
            return (span, lines);
        }
        let lines = around(lines, 2 * FAR_LINES, self.joints.len());
        let measured = self.joints[lines.clone()].iter().filter_map(|joint| joint.measured(self.across));
        (measured.fold(span, |all, more| all.start.min(more.start)..all.end.max(more.end)), lines)
    }

    /// Renders the tile at `dst_corner`. `src` holds [what it is made from](Self::source_of). It is a plain copy
    /// unless it `blends`, and for plain channels, which may hold anything.
    pub fn render(
        &self,
        run: Run,
        blends: bool,
        (src, src_corner): (ImageView, Size),
        (dst, dst_corner): (ImageViewMut, Size),
    ) -> Result<()> {
        let tile =
            src.crop(dst_corner.0 - src_corner.0, dst_corner.1 - src_corner.1, dst.width(), dst.height())?;
        let ((left, top), (width, height)) =
            (self.axis.orient(dst_corner), self.axis.orient((dst.width(), dst.height())));
        let (span, lines, format) = (left..left + width, top..top + height, src.format());
        let longest = self.joints[lines.clone()].iter().map(|joint| overlap(joint.span(), &span).len()).max();
        let Some(longest) = longest.filter(|&longest| longest > 0 && blends && !format.layout.is_plain())
        else {
            return copy(run, tile, dst);
        };
        let (bytes, channels) = (format.pixel_bytes(), format.channels());
        let decoder =
            Decoder::new(run, src.encoding(), self.joints.iter().map(|joint| joint.span().len()).sum())?;
        let near_lines = around(lines.clone(), FAR_LINES, self.joints.len());
        let near = self.near_steps(
            run,
            &decoder,
            (self.axis.upright(src), self.axis.orient(src_corner)),
            near_lines.clone(),
        )?;

        let (mut reader, encoder) =
            (RawReader::new(run, self.axis.upright(tile))?, Encoder::new(run, src.encoding())?);
        let mut writer = RawWriter::new(run, src.encoding(), self.axis.upright_mut(dst))?;
        let (mut out, mut changed) = (run.buffer::<u8>(width * bytes)?, run.buffer::<u8>(longest * bytes)?);
        let (mut linear, mut is_changed) =
            (run.buffer::<f32>(longest * channels)?, run.buffer::<u8>(longest)?);
        for line in lines {
            out.copy_from_slice(reader.read(line - top));
            let (joint, steps_on) = (self.joints[line], |line: usize| near[line - near_lines.start]);
            let part = overlap(joint.span(), &span);
            if !part.is_empty() {
                let (raw, linear) = (
                    &mut out[(part.start - left) * bytes..][..part.len() * bytes],
                    &mut linear[..part.len() * channels],
                );
                let steps = [
                    steps_on(line),
                    mean(around(line..line + 1, FAR_LINES, self.joints.len()).map(steps_on)),
                ];
                decoder.decode(raw, linear);
                for ((x, pixel), is_changed) in
                    part.zip(linear.chunks_exact_mut(channels)).zip(&mut *is_changed)
                {
                    let (colors, gains) =
                        (&mut pixel[..format.layout.color_channels()], gains(joint, steps, x));
                    *is_changed = colors.iter().zip(gains).any(|(&value, gain)| value * gain != value).into();
                    colors.iter_mut().zip(gains).for_each(|(value, gain)| *value *= gain);
                }
                // Pixels that keep their light keep their bytes, hidden colour too.
                encoder.encode(linear, &mut changed[..raw.len()]);
                let pixels = raw.chunks_exact_mut(bytes).zip(changed.chunks_exact(bytes)).zip(&*is_changed);
                pixels
                    .filter(|(_, is_changed)| **is_changed != 0)
                    .for_each(|((to, from), _)| to.copy_from_slice(from));
            }
            writer.write(line - top, &out);
            run.report((line - top) as f32 / height as f32)?;
        }
        Ok(())
    }

    /// The step at the join on each of `lines`. In `src`, whose corner is given, the join runs downwards.
    fn near_steps(
        &self,
        run: Run,
        decoder: &Decoder,
        (src, (left, top)): (ImageView, Size),
        lines: Range<usize>,
    ) -> Result<Buffer<Steps>> {
        let (all, format) = (around(lines.clone(), FAR_LINES, self.joints.len()), src.format());
        let (colors, channels) = (format.layout.color_channels(), format.channels());
        let (mut scratch, mut linear) =
            (run.buffer(2 * MEASURED * format.pixel_bytes())?, run.buffer(2 * MEASURED * channels)?);
        let mut own = run.buffer::<Steps>(all.len())?;
        for (line, steps) in all.clone().zip(&mut *own) {
            let Some(span) = self.joints[line].measured(self.across) else { continue };
            let linear: &mut [f32] = &mut linear[..span.len() * channels];
            decoder
                .decode(src.raw_span(line - top, span.start - left..span.end - left, &mut scratch), linear);
            if format.has_alpha() && linear.chunks_exact(channels).any(|pixel| pixel[colors] < OPAQUE) {
                continue;
            }
            let (before, after) = linear.split_at(linear.len() / 2);
            for (color, step) in steps.iter_mut().enumerate().take(colors) {
                let sum = |side: &[f32]| {
                    side[color..].iter().step_by(channels).map(|value| value.clamp(0.0, 1e30)).sum::<f32>()
                };
                *step = (sum(after) - sum(before)) / (sum(after) + sum(before) + DARK * span.len() as f32);
            }
            run.report(0.0)?;
        }
        let mut near = run.buffer::<Steps>(lines.len())?;
        for (line, steps) in lines.zip(&mut *near) {
            let [window, wide_window] = [NEAR_LINES, FAR_LINES].map(|margin| {
                let window = around(line..line + 1, margin, self.joints.len());
                &own[window.start - all.start..window.end - all.start]
            });
            let medians: Steps = std::array::from_fn(|color| {
                let values = &mut [0.0; 2 * NEAR_LINES + 1][..window.len()];
                values.iter_mut().zip(window).for_each(|(value, steps)| *value = steps[color]);
                *values.select_nth_unstable_by(window.len() / 2, f32::total_cmp).1
            });
            let size = (medians.iter().map(|step| step * step).sum::<f32>() / colors as f32).sqrt();
            // A few lines agree by chance more often, so they must agree twice as well.
            let significance = significance(wide_window).max(significance(window) / 2.0);
            let share = (1.0 - ramp(size, EDGE)) * ramp(significance, SIGNIFICANT);
            *steps = medians.map(|step| step.clamp(-EDGE[1], EDGE[1]) * share);
            run.report(0.0)?;
        }
        Ok(near)
    }
}

/// The gain of each colour at `x`. The sides share the step in proportion to their room.
fn gains(Joint { position, before, after }: Joint, [near, far]: [Steps; 2], x: usize) -> [f32; 4] {
    let (room, sign) = if x < position as usize { (before as f32, 1.0) } else { (after as f32, -1.0) };
    let distance = (x as f32 + 0.5 - position as f32).abs();
    let weight = (1.0 - distance / room).powi(2) * room / (before + after) as f32;
    let farness = (distance / FAR_LINES as f32).min(1.0);
    std::array::from_fn(|color| {
        let step = sign * (near[color] + (far[color] - near[color]) * farness);
        // With a weight of 1 this is the other side's light over this one's.
        1.0 + weight * 2.0 * step / (1.0 - step)
    })
}

/// From 0 at the first level to 1 at the second.
fn ramp(value: f32, [low, high]: [f32; 2]) -> f32 {
    ((value - low) / (high - low)).clamp(0.0, 1.0)
}

/// How many standard errors the mean step lies from 0, in the colour where that is most.
fn significance(steps: &[Steps]) -> f32 {
    let means = mean(steps.iter().copied());
    let variances = mean(steps.iter().map(|own| std::array::from_fn(|at| (own[at] - means[at]).powi(2))));
    let errors = means
        .iter()
        .zip(variances)
        .map(|(mean, variance)| mean.abs() * ((steps.len() - 1) as f32 / (variance + 1e-12)).sqrt());
    errors.fold(0.0, f32::max)
}

fn mean(steps: impl ExactSizeIterator<Item = Steps>) -> Steps {
    let count = steps.len() as f32;
    steps
        .fold([0.0; 4], |sums: Steps, steps| std::array::from_fn(|at| sums[at] + steps[at]))
        .map(|sum| sum / count)
}

fn around(lines: Range<usize>, margin: usize, count: usize) -> Range<usize> {
    lines.start.saturating_sub(margin)..(lines.end + margin).min(count)
}

fn overlap(first: Range<usize>, second: &Range<usize>) -> Range<usize> {
    first.start.max(second.start)..first.end.min(second.end)
}

//! The saved form of a plan. Within the frame that `saved` gives it, version 1 is:
//!
//! | Type | Content |
//! |---|---|
//! | 3 of `u32` | The source's width and height, and the number of steps |
//! | 2 of `u64` | Protected pixels lost, and marked pixels left |
//! | `u32` | 1 if retargeting made the plan, and the next two rows follow; else 0 |
//! | 4 of `u32` | The step that it took; its subjects, those that are cut, and those that are harmed |
//! | 9 of `f64` | Its scale; its crop's x, y, width and height; the four shares |
//!
//! Each step follows as a `u32` for its kind, and then:
//!
//! | Kind | Content |
//! |---|---|
//! | 0 remove, 1 double | As `u32`, the axis and the number of seams; their positions as in a seam order |
//! | 2 gather | As `u32`, the result's width and height, and for each of its pixels the index of its origin |
//! | 3 scale | As `u32`, the result's width and height; as `f64`, the rectangle's x, y, width and height |
//! | 4 warp | As `u32`, the result's width and height; as `f64`, the borders of its columns and then of its rows |
//! | 5 join | As `u32`, the axis; for each line, the pixel after the join, and how many before and after take up its step |

use super::saved::{Kind, Reader, Report, Writer};
use super::scaled::THINNEST;
use super::{Join, Joint, Outcome, Plan, Retargeting, Size, Step};
use crate::context::Context;
use crate::error::Result;
use crate::pixels::{MAX_SIDE, Plane};
use crate::resample::Rect;
use crate::run::{Buffer, Run, reserved_vec, zeroed_vec};

const PLAN: Kind = Kind { name: "plan", signature: b"SEAMPLAN", version: 1 };

const REMOVE: usize = 0;
const DOUBLE: usize = 1;
const GATHER: usize = 2;
const SCALE: usize = 3;
const WARP: usize = 4;
const JOIN: usize = 5;

/// No step is saved in fewer.
const SMALLEST_STEP_BYTES: u64 = 12;
/// A sum may pass the edge that it means by a rounding error.
const EDGE_TOLERANCE: f64 = 1e-9;

impl Plan {
    /// The plan and its report as versioned, checksummed bytes, which every later release reads on every platform.
    pub fn to_bytes(&self) -> Result<Vec<u8>> {
        let mut bytes = zeroed_vec(self.saved_len())?;
        self.save_into(&mut bytes, &|_| Ok(()))?;
        Ok(bytes)
    }

    /// Reads what [`Self::to_bytes`] wrote.
    pub fn from_bytes(context: &mut Context, bytes: &[u8]) -> Result<Self> {
        context.run(|run| {
            let mut reader = PLAN.open(run, bytes)?;
            let (mut plan, [count]) = (Self::new(reader.size()?), reader.counts()?);
            plan.outcome = read_outcome(&mut reader)?;
            reader.expect(count as u64 * SMALLEST_STEP_BYTES)?;
            let _counted = run.budget.reserve(count as u64 * size_of::<Step>() as u64)?;
            plan.steps = reserved_vec(count)?;
            for _ in 0..count {
                plan.push(read_step(run, &mut reader, plan.target_size())?);
            }
            reader.finish().map(|()| plan)
        })
    }

    pub(crate) fn saved_len(&self) -> usize {
        PLAN.saved_len(&|writer| self.write(writer))
    }

    /// `bytes` has [`Self::saved_len`].
    pub(crate) fn save_into(&self, bytes: &mut [u8], report: Report) -> Result<()> {
        PLAN.save(bytes, report, &|writer| self.write(writer))
    }

    fn write(&self, writer: &mut Writer) -> Result<()> {
        let Outcome { protected_lost, marked_left, retargeting } = self.outcome;
        writer.counts(&[self.source.0, self.source.1, self.steps.len()])?;
        writer.values(&[protected_lost, marked_left], u64::to_le_bytes)?;
        writer.counts(&[retargeting.is_some().into()])?;
        if let Some(Retargeting { scale, crop, shares, step, subjects: [subjects, cut, harmed] }) =
            retargeting
        {
            writer.counts(&[step, subjects, cut, harmed])?;
            write_floats(writer, &[scale, crop.x, crop.y, crop.width, crop.height])?;
            write_floats(writer, &shares)?;
        }
        self.steps.iter().try_for_each(|step| write_step(writer, step))
    }
}

fn write_floats(writer: &mut Writer, values: &[f64]) -> Result<()> {
    writer.values(values, f64::to_le_bytes)
}

fn write_step(writer: &mut Writer, step: &Step) -> Result<()> {
    let (width, height) = step.size();
    match step {
        Step::Remove(seams) | Step::Double(seams) => {
            let kind = if matches!(step, Step::Remove(_)) { REMOVE } else { DOUBLE };
            writer.counts(&[kind, seams.axis() as usize, seams.count()])?;
            writer.positions(seams)
        }
        Step::Gather(origins) => {
            writer.counts(&[GATHER, width, height])?;
            origins.rows().try_for_each(|row| writer.values(row, u32::to_le_bytes))
        }
        Step::Scale(rect, _) => {
            writer.counts(&[SCALE, width, height])?;
            write_floats(writer, &[rect.x, rect.y, rect.width, rect.height])
        }
        Step::Warp(columns, rows) => {
            writer.counts(&[WARP, width, height])?;
            [columns, rows].into_iter().try_for_each(|edges| write_floats(writer, edges))
        }
        Step::Join(join) => {
            writer.counts(&[JOIN, join.axis as usize])?;
            writer.values(bytemuck::cast_slice(&join.joints), u32::to_le_bytes)
        }
    }
}

fn read_floats(reader: &mut Reader, values: &mut [f64]) -> Result<()> {
    reader.values(values, f64::from_le_bytes)?;
    match values.iter().find(|value| !value.is_finite()) {
        Some(value) => Err(reader.damaged(format!("it holds the number {value}"))),
        None => Ok(()),
    }
}

fn read_outcome(reader: &mut Reader) -> Result<Outcome> {
    let mut pixels = [0; 2];
    reader.values(&mut pixels, u64::from_le_bytes)?;
    let retargeting = match reader.counts()? {
        [0] => None,
        [1] => Some(read_retargeting(reader)?),
        [kind] => return Err(reader.damaged(format!("its report is of kind {kind}"))),
    };
    Ok(Outcome { protected_lost: pixels[0], marked_left: pixels[1], retargeting })
}

fn read_retargeting(reader: &mut Reader) -> Result<Retargeting> {
    let ([step, subjects @ ..], mut figures) = (reader.counts::<4>()?, [0.0; 9]);
    if step >= Retargeting::STEPS {
        return Err(reader.damaged(format!("its report names step {step}")));
    }
    read_floats(reader, &mut figures)?;
    let [scale, x, y, width, height, shares @ ..] = figures;
    Ok(Retargeting { scale, crop: Rect { x, y, width, height }, shares, step, subjects })
}

/// `source` is the size of the image that the step takes.
fn read_step(run: Run, reader: &mut Reader, source: Size) -> Result<Step> {
    match reader.counts()? {
        [REMOVE] => {
            let axis = reader.axis()?;
            reader.seams(axis, source, axis.orient(source).0 - 1).map(Step::Remove)
        }
        [DOUBLE] => {
            let axis = reader.axis()?;
            let across = axis.orient(source).0;
            reader.seams(axis, source, across.min(MAX_SIDE - across)).map(Step::Double)
        }
        [GATHER] => read_origins(run, reader, source).map(Step::Gather),
        [SCALE] => {
            let (size, mut sides) = (reader.size()?, [0.0; 4]);
            read_floats(reader, &mut sides)?;
            let [x, y, width, height] = sides;
            if !fits(x, width, source.0) || !fits(y, height, source.1) {
                return Err(reader.damaged("a crop is empty or leaves the image"));
            }
            Ok(Step::Scale(Rect { x, y, width, height }, size))
        }
        [WARP] => {
            let size = reader.size()?;
            Ok(Step::Warp(
                read_edges(run, reader, size.0, source.0)?,
                read_edges(run, reader, size.1, source.1)?,
            ))
        }
        [JOIN] => read_join(run, reader, source).map(Step::Join),
        [kind] => Err(reader.damaged(format!("a step is of kind {kind}"))),
    }
}

fn fits(start: f64, length: f64, side: usize) -> bool {
    (0.0..side as f64).contains(&start)
        && length >= THINNEST
        && start + length <= side as f64 + EDGE_TOLERANCE
}

fn read_join(run: Run, reader: &mut Reader, source: Size) -> Result<Join> {
    let axis = reader.axis()?;
    let (across, lines) = axis.orient(source);
    reader.expect((lines * size_of::<Joint>()) as u64)?;
    let mut joints = run.buffer::<Joint>(lines)?;
    reader.values(bytemuck::cast_slice_mut(&mut joints), u32::from_le_bytes)?;
    let is_inside = |at: &Joint| {
        at.before <= at.position && u64::from(at.position) + u64::from(at.after) <= across as u64
    };
    if !joints.iter().all(is_inside) {
        return Err(reader.damaged("a join leaves the image"));
    }
    Ok(Join { axis, across, joints })
}

fn read_origins(run: Run, reader: &mut Reader, source: Size) -> Result<Plane<u32>> {
    let ((width, height), pixels) = (reader.size()?, source.0 as u64 * source.1 as u64);
    if width > source.0 || height > source.1 || u32::try_from(pixels).is_err() {
        return Err(
            reader.damaged(format!("seams cannot take {}x{} to {width}x{height}", source.0, source.1))
        );
    }
    reader.expect(4 * width as u64 * height as u64)?;
    let mut origins = Plane::new(run, width, height)?;
    for y in 0..height {
        reader.values(origins.row_mut(y), u32::from_le_bytes)?;
        if origins.row(y).iter().any(|&origin| u64::from(origin) >= pixels) {
            return Err(reader.damaged(format!("a pixel of row {y} comes from outside the image")));
        }
    }
    Ok(origins)
}

/// The borders of `count` pixels, on a side of the source.
fn read_edges(run: Run, reader: &mut Reader, count: usize, side: usize) -> Result<Buffer<f64>> {
    reader.expect(8 * (count as u64 + 1))?;
    let mut edges = run.buffer(count + 1)?;
    read_floats(reader, &mut edges)?;
    let is_inside = edges[0] >= 0.0 && edges[count] <= side as f64 + EDGE_TOLERANCE;
    if !is_inside || !edges.is_sorted() || edges[0] == edges[count] {
        return Err(reader.damaged("a warp is empty, folds over or leaves the image"));
    }
    Ok(edges)
}

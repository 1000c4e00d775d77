//! A plan that is set up for one layer, to be rendered by tile.

use std::fmt;

use super::apply::in_turn;
use super::stage::{Area, Stage};
use super::{ApplyOptions, Plan, Size};
use crate::context::{Context, WorkingImage};
use crate::error::{Error, Result};
use crate::pixels::{self, Description, Encoding, ImageView, ImageViewMut, RawWriter};
use crate::resample::Region;
use crate::run::{Run, reserved_vec};

/// A tile that passes its layer's edge is halved until its source, padded, takes no more than this.
const MOST_PADDED_BYTES: usize = 1 << 20;
/// Smaller tiles are not halved, as the margins that they need would be most of their source.
const SHORTEST_HALVED_SIDE: usize = 32;

/// A [`Plan`] that is set up for one layer, as a [`Resizer`](crate::resample::Resizer) is for a resize. Its tiles
/// have the bytes of [`Plan::apply_with`], and take memory in proportion to their own size.
///
/// Places in the source are the layer's own, whatever its offset. Places in the result are the whole result's.
pub struct PlanResizer {
    stages: Vec<Stage>,
    /// The layer and the result, with the curves that they follow.
    from: Description,
    to: Description,
    /// The part of the plan's source that the layer covers, and where its corner is in the layer.
    covered: Area,
    covered_corner: Size,
    bounds: Area,
}

impl Plan {
    /// Sets up for the context's threads, vector level and curves. `src` has the source size unless the options
    /// have an offset, and `dst` has the target size.
    pub fn resizer(
        &self,
        context: &mut Context,
        src: &Description,
        dst: &Description,
        options: &ApplyOptions,
    ) -> Result<PlanResizer> {
        options.check()?;
        context.run_with(|run, settings| {
            let (from, to) = settings.encodings(src.encoding(), dst.encoding());
            let sizes = [src, dst].map(|image| (image.width(), image.height()));
            PlanResizer::new_in(run, self, (sizes[0], from), (sizes[1], to), options)
        })
    }
}

impl PlanResizer {
    pub(super) fn new_in(
        run: Run,
        plan: &Plan,
        (layer, from): (Size, Encoding),
        (target, to): (Size, Encoding),
        options: &ApplyOptions,
    ) -> Result<Self> {
        if options.offset.is_none() {
            check_size_is("src", layer, plan.source)?;
        }
        check_size_is("dst", target, plan.target_size())?;
        from.format.check_converts_to(to.format)?;
        let (x, y) = options.offset.unwrap_or_default();
        let covered_corner = (x.min(0).unsigned_abs(), y.min(0).unsigned_abs());
        let rest = (layer.0.saturating_sub(covered_corner.0), layer.1.saturating_sub(covered_corner.1));
        let covered =
            Area::at((x.max(0) as usize, y.max(0) as usize), rest).overlap(&Area::at((0, 0), plan.source));

        let (mut stages, mut bounds) = (reserved_vec(plan.steps.len())?, covered.clone());
        for (index, step) in plan.steps.iter().enumerate() {
            let (size, is_last) = (plan.size_before(index), index + 1 == plan.steps.len());
            let stage =
                Stage::new(run, step, (size, from), if is_last { to } else { from }, &options.resize)?;
            let is_whole = bounds.size() == size;
            bounds = if is_whole { Area::at((0, 0), step.size()) } else { stage.target_of(run, bounds)? };
            stages.push(stage);
        }
        let describe = |(width, height): Size, encoding: Encoding| {
            let plain = Description::new(width, height, encoding.format)?;
            Ok(encoding.curves.cloned().into_iter().fold(plain, Description::with_curves))
        };
        let (from, to) = (describe(layer, from)?, describe(target, to)?);
        let resizer = Self { stages, from, to, covered, covered_corner, bounds };
        // Options that need the whole result are refused now, and not at the first tile.
        resizer.tile_source(Region { x: 0, y: 0, width: 1, height: 1 })?;
        Ok(resizer)
    }

    /// The part of the result that the layer reaches; all else is as if made from zeros. It is empty if nothing
    /// of the layer is left.
    pub fn bounds(&self) -> Region {
        self.bounds.clone().into()
    }

    /// The part of the layer that a tile of the result is made from. It is empty if the tile needs none.
    pub fn tile_source(&self, tile: Region) -> Result<Region> {
        let (Region { x, y, width, height }, area) = (tile, Area::from(tile));
        let target = (self.to.width(), self.to.height());
        if area.is_empty() || area.0.end > target.0 || area.1.end > target.1 {
            return Err(Error::invalid(format!(
                "the tile is {width}x{height} at {x},{y}; expected one that is not empty and lies inside the {}x{} result",
                target.0, target.1
            )));
        }
        let needed = self.stages.iter().rev().try_fold(area, |area, stage| stage.source_of(area))?;
        Ok(self.in_layer(&needed).into())
    }

    /// Renders the whole result. Both images have the size and format that were set up, and any strides.
    pub fn run(&mut self, context: &mut Context, src: ImageView<'_>, dst: ImageViewMut<'_>) -> Result<()> {
        src.check_size_is("src", self.from.width(), self.from.height())?;
        dst.as_view().check_size_is("dst", self.to.width(), self.to.height())?;
        self.render_tile(context, Some(src), (0, 0), dst, (0, 0))
    }

    /// Renders the tile of `dst`'s size whose top-left corner is at `dst_corner` in the result. `src` is the part
    /// of the layer with its corner at `src_corner`, and holds at least the tile's [source](Self::tile_source).
    pub fn render_tile(
        &mut self,
        context: &mut Context,
        src: Option<ImageView<'_>>,
        src_corner: (usize, usize),
        dst: ImageViewMut<'_>,
        dst_corner: (usize, usize),
    ) -> Result<()> {
        let needed = self.tile_source(Area::at(dst_corner, (dst.width(), dst.height())).into())?;
        src.map_or(Ok(()), |src| src.check_format_is("src", self.from.format()))?;
        dst.as_view().check_format_is("dst", self.to.format())?;
        let (width, height) = src.map_or((0, 0), |src| (src.width(), src.height()));
        if Area::at(src_corner, (width, height)).overlap(&needed.into()) != needed.into() {
            return Err(Error::invalid(format!(
                "src is {width}x{height} at {},{}, but the tile needs {}x{} at {},{}",
                src_corner.0, src_corner.1, needed.width, needed.height, needed.x, needed.y
            )));
        }
        context.run(|run| self.render(run, src.map(|src| (src, src_corner)), dst, dst_corner))
    }

    /// As [`Self::render_tile`], after its checks.
    pub(super) fn render(
        &mut self,
        run: Run,
        src: Option<(ImageView, Size)>,
        dst: ImageViewMut,
        dst_corner: Size,
    ) -> Result<()> {
        let (from, to) = (self.from.clone(), self.to.clone());
        let src = src.map(|(src, corner)| (src.following(from.encoding().curves), corner));
        self.render_part(run, from.encoding(), src, dst.following(to.encoding().curves), dst_corner)
    }

    fn render_part(
        &mut self,
        run: Run,
        from: Encoding,
        src: Option<(ImageView, Size)>,
        mut dst: ImageViewMut,
        (x, y): Size,
    ) -> Result<()> {
        let (width, height) = (dst.width(), dst.height());
        // What each stage takes, and then the tile.
        let mut areas = reserved_vec(self.stages.len() + 1)?;
        areas.resize(self.stages.len() + 1, Area::at((x, y), (width, height)));
        for (index, stage) in self.stages.iter().enumerate().rev() {
            areas[index] = stage.source_of(areas[index + 1].clone())?;
        }
        let (needed, in_layer) = (&areas[0], self.in_layer(&areas[0]));
        let Some((whole, corner)) = src.filter(|_| !in_layer.is_empty()) else {
            return fill_with_zeros(run, from, dst);
        };
        let (size, padded_size) = (in_layer.size(), needed.size());
        let part = whole.crop(in_layer.0.start - corner.0, in_layer.1.start - corner.1, size.0, size.1)?;
        if size == padded_size {
            return self.run_stages(run, &areas, part, dst);
        }
        let is_small =
            padded_size.0.saturating_mul(padded_size.1) <= MOST_PADDED_BYTES / from.format.pixel_bytes();
        if is_small || width.max(height) < SHORTEST_HALVED_SIDE {
            let (mut padded, (left, top)) =
                (WorkingImage::new(run, padded_size, from)?, needed.overlap(&self.covered).corner());
            let place =
                padded.view_mut().crop(left - needed.0.start, top - needed.1.start, size.0, size.1)?;
            pixels::copy(run.part(0.0, 0.0), part, place)?;
            return self.run_stages(run, &areas, padded.view(), dst);
        }
        let (left, top) = if width > height { (width / 2, 0) } else { (0, height / 2) };
        let first = if width > height { (left, height) } else { (width, top) };
        self.render_part(
            run.part(0.0, 0.5),
            from,
            src,
            dst.reborrow().crop(0, 0, first.0, first.1)?,
            (x, y),
        )?;
        let second = dst.crop(left, top, width - left, height - top)?;
        self.render_part(run.part(0.5, 1.0), from, src, second, (x + left, y + top))
    }

    fn run_stages(&mut self, run: Run, areas: &[Area], src: ImageView, dst: ImageViewMut) -> Result<()> {
        let size_after = |index: usize| areas[index + 1].size();
        in_turn(run, self.stages.len(), &size_after, src, dst, &mut |run, index, src, dst| {
            self.stages[index].render(run, (src, areas[index].corner()), (dst, areas[index + 1].corner()))
        })
    }

    /// What the layer has of a part of the plan's source.
    fn in_layer(&self, part: &Area) -> Area {
        let part = part.overlap(&self.covered);
        if part.is_empty() {
            return part;
        }
        let (x, y) = (part.0.start - self.covered.0.start, part.1.start - self.covered.1.start);
        Area::at((self.covered_corner.0 + x, self.covered_corner.1 + y), part.size())
    }
}

fn fill_with_zeros(run: Run, from: Encoding, dst: ImageViewMut) -> Result<()> {
    let (zeros, height) = (run.buffer(dst.width() * from.format.pixel_bytes())?, dst.height());
    let mut writer = RawWriter::new(run, from, dst)?;
    (0..height).try_for_each(|y| {
        writer.write(y, &zeros);
        run.report(y as f32 / height as f32)
    })
}

fn check_size_is(name: &str, size: Size, expected: Size) -> Result<()> {
    if size == expected {
        return Ok(());
    }
    Err(Error::invalid(format!("{name} is {}x{}; expected {}x{}", size.0, size.1, expected.0, expected.1)))
}

impl fmt::Debug for PlanResizer {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [from, to] = [&self.from, &self.to].map(|image| (image.width(), image.height()));
        write!(formatter, "PlanResizer({from:?} to {to:?})")
    }
}

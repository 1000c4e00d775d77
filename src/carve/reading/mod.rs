//! Reads images, masks and maps into a [`Field`].

#[cfg(target_arch = "x86_64")]
#[allow(unsafe_code)]
mod avx2;

use super::energy;
use super::field::Field;
use super::options::CarveOptions;
use crate::error::Result;
use crate::importance::{Scene, analyse, exposure_gain};
use crate::pixels::{ImageView, Mask, Plane, RowReader, Transfer, at_least, for_channels};
use crate::run::{Buffer, Run, Simd, vectorised};

/// The luma of white, counted from black.
pub(super) const WHITE: f32 = 4095.0;
/// The luma of opaque black, counted from transparent: an outline has contrast in any colour.
pub(super) const OPAQUE: f32 = 1024.0;

pub(super) fn read_field(run: Run, scene: &Scene, options: &CarveOptions) -> Result<Field> {
    options.check()?;
    // Reading is a small part of the work, so it only keeps the call alive.
    let run = run.part(0.0, 0.0);
    let (frames, (width, height)) = (&scene.frames, scene.size());
    let mut field = Field::empty(width, height);
    if let Some(mask) = scene.mask.filter(|mask| has_marks(mask)) {
        let copy_row = |y: usize, row: &mut [i8]| row.copy_from_slice(&mask.values()[y * width..][..width]);
        field.marks = Some(plane_of_rows(run, width, height, copy_row)?);
    }
    if let Some(map) = options.rigidity_map {
        let stiffness = |value: f32| (value.clamp(0.0, 1.0) * 256.0 + 0.5) as u16;
        field.stiffness = Some(read_map(run, map, "rigidity_map", (width, height), stiffness)?);
    }
    if let Some(map) = options.bias {
        read_bias(run, &mut field, map, options.bias_strength)?;
    }
    if options.auto_protect {
        field.protect_softly(run, &analyse(run, scene)?.0)?;
    }
    // Lines are looked for in the luma, even where the energy does not need it.
    if !options.bias_only || options.straight_lines {
        read_guides(run, &mut field, frames, options)?;
    }
    if options.static_energy && !options.bias_only {
        field.extra_costs = Some(energy::total(run, &field, options.energy)?);
        field.guides.truncate(usize::from(options.straight_lines));
    }
    Ok(field)
}

fn has_marks(mask: &Mask) -> bool {
    mask.values().chunks(4096).any(|part| part.iter().fold(0, |any, &mark| any | mark) != 0)
}

/// As [`Plane::from_rows`], for rows so many that the call must be kept alive.
fn plane_of_rows<T: bytemuck::Pod>(
    run: Run,
    width: usize,
    height: usize,
    mut fill: impl FnMut(usize, &mut [T]),
) -> Result<Plane<T>> {
    let mut plane = Plane::new(run, width, height)?;
    for y in 0..height {
        fill(y, plane.row_mut(y));
        run.report(0.0)?;
    }
    Ok(plane)
}

fn read_bias(run: Run, field: &mut Field, map: ImageView, strength: f32) -> Result<()> {
    const ZERO: f32 = 4.0 * WHITE;
    let cost = |value: f32| ((value * strength).clamp(-4.0, 4.0) * WHITE + (ZERO + 0.5)) as u16;
    let mut extra_costs = read_map(run, map, "bias", field.size(), cost)?;
    // Every seam has a pixel on each line, so a shift of all values changes no choice.
    let least = extra_costs.rows().flatten().copied().min().unwrap_or(0);
    (0..extra_costs.height())
        .for_each(|y| extra_costs.row_mut(y).iter_mut().for_each(|value| *value -= least));
    field.extra_costs = Some(extra_costs);
    Ok(())
}

fn read_map(
    run: Run,
    map: ImageView,
    name: &str,
    (width, height): (usize, usize),
    convert: impl Fn(f32) -> u16,
) -> Result<Plane<u16>> {
    map.check_is_grey_map(name, width, height)?;
    let (mut reader, mut values) =
        (RowReader::new(run, map.with_transfer(Transfer::Linear))?, run.buffer(width)?);
    plane_of_rows(run, width, height, |y, row| {
        reader.read(y, &mut values);
        row.iter_mut().zip(&*values).for_each(|(to, &value)| *to = convert(value));
    })
}

fn read_guides(run: Run, field: &mut Field, frames: &[ImageView], options: &CarveOptions) -> Result<()> {
    let colors = if options.energy.needs_color() { &[Some(0), Some(1), Some(2)][..] } else { &[] };
    // One gain serves all frames, or their differences would pass for motion.
    let gain = frames
        .iter()
        .try_fold(f32::MAX, |least, &frame| exposure_gain(run, frame).map(|own| own.min(least)))?;
    for &channel in [None].iter().chain(colors) {
        let guide = match frames {
            [frame] => read_guide(run, *frame, channel, gain)?,
            _ => read_mean_guide(run, field, frames, channel, gain)?,
        };
        field.guides.push(energy::denoised(run, guide, options.denoise)?);
    }
    Ok(())
}

/// The mean of the frames. What changes between them costs extra, so that seams avoid motion.
fn read_mean_guide(
    run: Run,
    field: &mut Field,
    frames: &[ImageView],
    channel: Option<usize>,
    gain: f32,
) -> Result<Plane<u16>> {
    let (width, height) = field.size();
    let mut mean = Plane::new(run, width, height)?;
    let (mut row, mut tallies) = (run.buffer::<u16>(width)?, run.buffer::<[u64; 3]>(width)?);
    let mut readers = frames
        .iter()
        .map(|&frame| GuideReader::new(run, frame, channel, gain))
        .collect::<Result<Vec<_>>>()?;
    for y in 0..height {
        tallies.fill([0, u64::MAX, 0]);
        for reader in &mut readers {
            reader.read(y, &mut row);
            for ([sum, low, high], value) in tallies.iter_mut().zip(row.iter().map(|&value| u64::from(value)))
            {
                (*sum, *low, *high) = (*sum + value, value.min(*low), value.max(*high));
            }
        }
        mean.row_mut(y)
            .iter_mut()
            .zip(&*tallies)
            .for_each(|(to, tally)| *to = (tally[0] / frames.len() as u64) as u16);
        if channel.is_none() {
            field.add_extra_costs(run, y, tallies.iter().map(|[_, low, high]| (high - low) as u16))?;
        }
        run.report(0.0)?;
    }
    Ok(mean)
}

fn read_guide(run: Run, frame: ImageView, channel: Option<usize>, gain: f32) -> Result<Plane<u16>> {
    let mut reader = GuideReader::new(run, frame, channel, gain)?;
    plane_of_rows(run, frame.width(), frame.height(), |y, row| reader.read(y, row))
}

/// Reads the luma of the stored values, or one of three colours.
struct GuideReader<'a> {
    simd: Simd,
    rows: RowReader<'a>,
    values: Buffer<f32>,
    channels: usize,
    /// For each channel, alpha included.
    weights: [f32; 5],
    offset: f32,
    is_float: bool,
    #[cfg(target_arch = "x86_64")]
    bytes: Option<avx2::ByteLuma>,
}

impl<'a> GuideReader<'a> {
    fn new(run: Run<'a>, frame: ImageView<'a>, channel: Option<usize>, gain: f32) -> Result<Self> {
        let format = frame.format();
        let (colors, mut weights) = (format.layout.color_channels(), [0.0; 5]);
        match channel {
            Some(channel) if colors == 4 => (weights[channel], weights[3]) = (0.5, 0.5),
            Some(channel) => weights[channel % colors] = 1.0,
            None => weights[..colors].copy_from_slice(format.layout.luma_weights()),
        }
        weights = weights.map(|weight| weight * WHITE * gain);
        if format.has_alpha() {
            weights[colors] = OPAQUE;
        }
        Ok(Self {
            simd: run.simd,
            rows: RowReader::new(run, frame.with_transfer(Transfer::Linear))?,
            values: run.buffer(frame.width() * format.channels())?,
            channels: format.channels(),
            weights,
            is_float: format.sample.is_float(),
            offset: if format.has_alpha() { 0.0 } else { OPAQUE },
            #[cfg(target_arch = "x86_64")]
            bytes: avx2::ByteLuma::new(run.simd, format, &weights),
        })
    }

    fn read(&mut self, y: usize, row: &mut [u16]) {
        let (raw, decoder) = self.rows.raw(y);
        #[cfg(target_arch = "x86_64")]
        let (raw, row) = {
            let done = self.bytes.map_or(0, |bytes| bytes.compute(raw, row));
            (&raw[3 * done..], &mut row[done..])
        };
        decoder.decode(raw, &mut self.values);
        for_channels!(
            self.channels,
            weighted_sum(self.simd, &self.values, self.weights, self.offset, self.is_float, row)
        );
    }
}

vectorised! {
    fn weighted_sum<const C: usize>(simd: Simd, values: &[f32], weights: [f32; 5], offset: f32, is_float: bool, row: &mut [u16]) {
        const TOP: f32 = OPAQUE + WHITE;
        let luma = |pixel: &[f32; C]| (1..C).fold(pixel[0] * weights[0], |sum, at| sum + pixel[at] * weights[at]) + offset;
        let pixels = row.iter_mut().zip(values.as_chunks::<C>().0);
        if !is_float {
            for (to, pixel) in pixels {
                *to = (luma(pixel) + 8_388_608.0).to_bits() as u16;
            }
            return;
        }
        for (to, pixel) in pixels {
            let value = at_least(luma(pixel), 0.0);
            // Floats above white are squeezed, not clipped, so that highlights keep their detail.
            let squeezed = if value > TOP { 2.0 * TOP - TOP * TOP / value } else { value };
            *to = (squeezed + 8_388_608.0).to_bits() as u16;
        }
    }
}

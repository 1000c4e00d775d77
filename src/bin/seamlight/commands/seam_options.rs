//! The options of every command that finds seams.

use std::path::PathBuf;

use seamlight::Image;
use seamlight::carve::{CarveOptions, Denoise, Energy, Order};

use crate::batch::{Job, Needs};
use crate::failure::Outcome;
use crate::masks::{self, MaskFiles, Masks};
use crate::values::{choice, within};

#[derive(clap::Args)]
#[command(next_help_heading = "Seams")]
pub struct SeamOptions {
    /// What a seam pays for each pixel
    #[arg(long, value_name = "NAME", default_value = "forward", value_parser = choice(Energy::ALL, Energy::name))]
    energy: Energy,
    /// Take several seams from each search: faster, and no longer always the cheapest
    #[arg(long)]
    draft: bool,
    /// A 3x3 filter that the energy sees the image through
    #[arg(long, value_name = "FILTER", default_value = "none", value_parser = choice(Denoise::ALL, Denoise::name))]
    denoise: Denoise,
    /// Compute the energy once, and carve it along
    #[arg(long)]
    static_energy: bool,
    /// Which side changes first
    #[arg(long, default_value = "width-first", value_parser = choice(Order::ALL, Order::name))]
    order: Order,
    /// The most pixels that a seam moves sideways from one line to the next, from 0 to 16
    #[arg(long, value_name = "K", default_value_t = 1, value_parser = within(0..=16usize))]
    step_limit: usize,
    /// The price of a sideways move, in 8-bit levels of contrast, from 0 to 1000
    #[arg(long, value_name = "LEVELS", default_value_t = 0.0, value_parser = within(0.0..=1000.0f32))]
    rigidity: f32,
    /// Scale the rigidity by this file's brightness
    #[arg(long, value_name = "MAP", requires = "rigidity")]
    rigidity_map: Option<PathBuf>,
    /// Add this file's brightness to the energy; white costs as much as an edge from black to white
    #[arg(long, value_name = "MAP")]
    bias: Option<PathBuf>,
    /// The factor on the bias, from -4 to 4; negative values attract seams
    #[arg(long, value_name = "FACTOR", default_value_t = 1.0, requires = "bias", allow_negative_numbers = true, value_parser = within(-4.0..=4.0f32))]
    bias_strength: f32,
    /// Use the bias in place of the energy
    #[arg(long, requires = "bias")]
    bias_only: bool,
    /// Steer seams around what `show importance` finds
    #[arg(long)]
    auto_protect: bool,
    #[command(flatten)]
    pub masks: MaskFiles,
}

/// The options, with their files read.
pub struct Loaded<'a> {
    given: &'a SeamOptions,
    masks: Masks<'a>,
    rigidity_map: Option<Image>,
    bias: Option<Image>,
}

impl SeamOptions {
    pub fn needs(&self) -> Needs<'_> {
        let maps = self.rigidity_map.iter().chain(&self.bias).map(PathBuf::as_path);
        Needs { reads: self.masks.paths().chain(maps).collect(), ..Needs::default() }
    }

    pub fn load(&self) -> Outcome<Loaded<'_>> {
        let read = |path: &Option<PathBuf>| path.as_deref().map(masks::read_map).transpose();
        Ok(Loaded {
            given: self,
            masks: self.masks.read()?,
            rigidity_map: read(&self.rigidity_map)?,
            bias: read(&self.bias)?,
        })
    }
}

impl Loaded<'_> {
    /// Sets the job's mask, and gives the library's options.
    pub fn prepare(&self, job: &mut Job) -> Outcome<CarveOptions<'_>> {
        let (given, size, mut options) = (self.given, job.size(), CarveOptions::default());
        self.masks.set(job.context, size)?;
        (options.energy, options.denoise, options.static_energy) =
            (given.energy, given.denoise, given.static_energy);
        (options.draft, options.order, options.step_limit) = (given.draft, given.order, given.step_limit);
        (options.rigidity, options.rigidity_map) =
            (given.rigidity, self.rigidity_map.as_ref().map(Image::view));
        (options.bias, options.bias_strength) = (self.bias.as_ref().map(Image::view), given.bias_strength);
        (options.bias_only, options.auto_protect) = (given.bias_only, given.auto_protect);
        Ok(options)
    }
}

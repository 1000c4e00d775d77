//! The options of every command that finds seams.

use std::path::PathBuf;

use seamlight::Image;
use seamlight::carve::{CarveOptions, Denoise, Energy, Order};

use super::guides::{GuideOptions, Guides};
use crate::batch::{Job, Needs};
use crate::failure::Outcome;
use crate::masks;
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
    /// Keep long straight lines straight
    #[arg(long)]
    straight_lines: bool,
    /// Steer seams around what `show importance` finds. --subject, --importance and --face-model imply it
    #[arg(long)]
    auto_protect: bool,
    #[command(flatten)]
    guides: GuideOptions,
}

/// The options, with their files read.
pub struct Seams<'a> {
    given: &'a SeamOptions,
    guides: Guides<'a>,
    rigidity_map: Option<Image>,
    bias: Option<Image>,
}

impl SeamOptions {
    pub fn needs(&self) -> Needs<'_> {
        let maps = self.rigidity_map.iter().chain(&self.bias).map(PathBuf::as_path);
        Needs { reads: self.guides.paths().chain(maps).collect(), ..Needs::default() }
    }

    fn protects_subjects(&self) -> bool {
        self.auto_protect || self.guides.subjects.are_given()
    }

    /// `needs_subjects` has them read even if no option asks for them.
    pub fn read(&self, needs_subjects: bool) -> Outcome<Seams<'_>> {
        let read = |path: &Option<PathBuf>| path.as_deref().map(masks::read_map).transpose();
        Ok(Seams {
            given: self,
            guides: self
                .guides
                .read(needs_subjects || self.protects_subjects() || self.energy == Energy::Saliency)?,
            rigidity_map: read(&self.rigidity_map)?,
            bias: read(&self.bias)?,
        })
    }
}

impl Seams<'_> {
    /// Sets the job's mask and subjects, and gives the library's options.
    pub fn prepare(&self, job: &mut Job) -> Outcome<CarveOptions<'_>> {
        let (given, mut options) = (self.given, CarveOptions::default());
        self.guides.set(job)?;
        (options.energy, options.denoise, options.static_energy) =
            (given.energy, given.denoise, given.static_energy);
        (options.draft, options.order, options.step_limit) = (given.draft, given.order, given.step_limit);
        (options.rigidity, options.rigidity_map) =
            (given.rigidity, self.rigidity_map.as_ref().map(Image::view));
        (options.bias, options.bias_strength) = (self.bias.as_ref().map(Image::view), given.bias_strength);
        (options.bias_only, options.auto_protect) = (given.bias_only, given.protects_subjects());
        options.straight_lines = given.straight_lines;
        Ok(options)
    }
}

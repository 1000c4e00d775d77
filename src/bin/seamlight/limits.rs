//! The options of every command that reads images.

use seamlight::files::ReadOptions;

use crate::{parallel, values};

#[derive(clap::Args)]
pub struct Limits {
    /// Refuse a file that claims more pixels than this, counting all frames
    #[arg(long, value_name = "N", default_value_t = ReadOptions::default().max_pixels, value_parser = values::within(1..=u64::MAX))]
    max_pixels: u64,
    /// The most threads to use [default: all cores]
    #[arg(long, value_name = "N", value_parser = values::within(0..=256usize))]
    threads: Option<usize>,
    /// Show no progress bar, notes or summary; warnings and errors still appear
    #[arg(short, long)]
    pub quiet: bool,
}

impl Limits {
    pub fn read_options(&self) -> ReadOptions {
        ReadOptions::new().max_pixels(self.max_pixels)
    }

    pub fn threads(&self) -> usize {
        self.threads.filter(|&count| count > 0).unwrap_or_else(parallel::all_cores)
    }
}

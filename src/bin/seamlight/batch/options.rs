//! What the user and the command tell a batch.

use std::path::{Path, PathBuf};

use seamlight::files::{FileFormat, Picture, WriteOptions};
use seamlight::resample::ResizeOptions;

use crate::limits::Limits;
use crate::size::Dimensions;
use crate::values;

#[derive(clap::Args)]
pub struct Batch {
    /// Image files or folders, or - for standard input
    #[arg(value_name = "IN", required = true)]
    pub(super) inputs: Vec<PathBuf>,
    /// The result's file, or - for standard output; for several results, a folder or a pattern
    ///
    /// A pattern may hold {name} and {ext}, from the input's name; {width} and {height}, the result's; and
    /// {size}, the size as it was asked for. For example: 'out/{name}-{width}.webp'
    #[arg(short, long, value_name = "OUT")]
    pub(super) output: PathBuf,
    /// The format to write [default: by OUT's extension, or else the input's]
    #[arg(long, help_heading = "Files", value_parser = values::file_format())]
    pub(super) format: Option<FileFormat>,
    /// The quality of JPEG and WebP, from 1 to 100. It makes WebP lossy, as a lossy source does [default: 92]
    #[arg(long, help_heading = "Files", value_name = "N", value_parser = values::within(1..=100u8))]
    quality: Option<u8>,
    /// Write WebP without loss, whatever the source
    #[arg(long, help_heading = "Files", conflicts_with = "quality")]
    lossless: bool,
    /// Leave out all metadata, converting colours to sRGB
    #[arg(long, help_heading = "Files")]
    strip: bool,
    /// The colour of padding, and behind transparent pixels in formats without alpha [default: white, but
    /// padding is transparent in images with alpha]
    #[arg(long, help_heading = "Files", value_name = "COLOR", value_parser = values::color)]
    pub background: Option<[u8; 3]>,
    /// Leave results that exist already as they are
    #[arg(long, help_heading = "Files")]
    pub(super) skip_existing: bool,
    /// Allow a result to replace its input, unless that is damaged or a part of it would be lost
    #[arg(long, help_heading = "Files")]
    pub(super) force: bool,
    /// Print what happened to each file as JSON
    #[arg(long, help_heading = "Running")]
    pub(super) json: bool,
    /// Start no more files at once than fit in this many megabytes
    #[arg(long, help_heading = "Running", value_name = "MB", default_value_t = 2048, value_parser = values::within(1..=1u64 << 40))]
    pub(super) memory: u64,
    #[command(flatten, next_help_heading = "Running")]
    pub limits: Limits,
}

impl Batch {
    pub fn output_has_extension(&self, extension: &str) -> bool {
        self.output.extension().is_some_and(|given| given.eq_ignore_ascii_case(extension))
    }

    pub(super) fn is_single_file(&self) -> bool {
        self.inputs.len() == 1 && !self.inputs[0].is_dir()
    }

    pub(super) fn write_options(&self, source: &Picture) -> WriteOptions {
        let mut options = WriteOptions::default();
        options.quality = self.quality.unwrap_or(options.quality);
        options.background = self.background.unwrap_or(options.background);
        options.lossy = !self.lossless && (source.is_lossy() || self.quality.is_some());
        options.strip = self.strip;
        options
    }
}

/// What a command tells the batch beside its operation.
#[derive(Default)]
pub struct Needs<'a> {
    /// Other files that it reads, which results must not replace.
    pub reads: Vec<&'a Path>,
    /// Other files that it writes, which allows only one input.
    pub writes: Vec<&'a Path>,
    /// The extension of its results, if they are not images.
    pub extension: Option<&'static str>,
    /// What `{size}` stands for in the name of each result of one input. Empty for one result of no stated size.
    pub size_labels: Vec<String>,
    /// Whether it is defined on grey and RGB only, so that CMYK and extra channels must be converted.
    pub grey_or_rgb: bool,
    /// Set if it only resizes, which a decoder can then do in its place as the rows come.
    pub reduction: Option<Reduction<'a>>,
}

/// A command's operation, as far as that is one call of `resize` on all of the source.
#[derive(Clone, Copy)]
pub struct Reduction<'a> {
    /// They must give the bytes of the operation.
    pub options: ResizeOptions,
    /// The size of each result for a source's size. `None` if the operation would do more than that, or fail.
    pub sizes: &'a (dyn Fn(Dimensions) -> Option<Vec<Dimensions>> + Sync),
}

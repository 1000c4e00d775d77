//! The `seamlight` program. It uses the library's public API only, and no two of its modules import each other.
//!
//! From the top: the commands (`commands`, `compare`, `catalog`, `demo`); what they share (`masks`, `subjects`);
//! `batch`, which runs one of them over files; `source` and `walk`, which find and read those; and small helpers.

#![deny(unsafe_code)]

mod batch;
mod catalog;
mod commands;
mod compare;
mod demo;
mod failure;
mod interrupt;
mod limits;
mod manual;
mod masks;
mod models;
mod output;
mod panics;
mod parallel;
mod paths;
mod progress;
mod region;
mod size;
mod source;
mod subjects;
mod values;
mod walk;

use std::process::ExitCode;

use clap::{CommandFactory, Parser};

use commands::{affine, carve, pixel_art, retarget, scale, show, step};
use failure::{Failure, Outcome};

/// Resize images: exact downscaling in linear light, seam carving, retargeting and pixel-art scaling
///
/// Files are PNG, JPEG, BMP, TIFF, WebP or GIF, and keep their depth, colour profile and metadata.
/// JPEG XL is read too, and so are HEIC and AVIF if the system has libheif.
/// Exit codes: 0 done, 1 a file failed, 2 bad usage.
#[derive(Parser)]
#[command(name = "seamlight", version, max_term_width = 100)]
enum Command {
    /// Reduce by exact area averaging in linear light (C3C), with optional sharpening
    Downscale(scale::Downscale),
    /// Reduce or enlarge with a classic filter
    Resize(scale::Resize),
    /// Rotate, shear, flip and scale
    Affine(affine::Affine),
    /// Change the shape while sparing what matters, by cropping, carving and warping
    Retarget(retarget::Retarget),
    /// Change the size by removing or doubling seams
    Carve(carve::Carve),
    /// Remove an object by carving it out
    Erase(carve::Erase),
    /// Save the order of an image's seams, for `carve --seam-order`
    SeamOrder(carve::SaveOrder),
    /// Draw an image's energy, importance or seams
    Show(show::Show),
    /// Remove or double one seam, as the MSU assignment defines it
    Step(step::Step),
    /// Enlarge pixel art, or trace it to SVG
    PixelArt(pixel_art::PixelArt),
    /// Write a page that compares all methods on one image
    Compare(compare::Compare),
    /// Find duplicates and similar pictures in a folder, and sort it by content
    #[command(subcommand)]
    Catalog(catalog::Catalog),
    /// Draw a sample picture, then carve and downscale it
    Demo(demo::Demo),
    /// Print the completions for a shell
    Completions { shell: clap_complete::Shell },
    /// Print the manual page
    Man,
}

fn main() -> ExitCode {
    let command = Command::parse();
    panics::as_failure(|| run(command)).map_or_else(report, |()| ExitCode::SUCCESS)
}

fn run(command: Command) -> Outcome {
    match command {
        Command::Downscale(command) => command.run(),
        Command::Resize(command) => command.run(),
        Command::Affine(command) => command.run(),
        Command::Retarget(command) => command.run(),
        Command::Carve(command) => command.run(),
        Command::Erase(command) => command.run(),
        Command::SeamOrder(command) => command.run(),
        Command::Show(command) => command.run(),
        Command::Step(command) => command.run(),
        Command::PixelArt(command) => command.run(),
        Command::Compare(command) => command.run(),
        Command::Catalog(command) => command.run(),
        Command::Demo(command) => command.run(),
        Command::Completions { shell } => manual::print_completions(Command::command(), shell),
        Command::Man => manual::print_page(Command::command()),
    }
}

/// Prints a failure's message, and gives its exit code.
fn report(failure: Failure) -> ExitCode {
    if failure != Failure::Reported {
        output::message(format_args!("error: {failure}"));
    }
    match failure {
        Failure::Usage(_) => ExitCode::from(2),
        Failure::Failed(_) | Failure::Reported => ExitCode::FAILURE,
        Failure::Interrupted => interrupt::exit(),
    }
}

//! The commands that turn one image into another. Each hands `batch` an operation, and touches no result's file.

pub mod affine;
pub mod carve;
pub mod pixel_art;
pub mod retarget;
pub mod scale;
pub mod show;
pub mod step;

mod canvas;
mod guides;
mod seam_options;
mod target;

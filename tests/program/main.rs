//! The program, run as a user would run it.

#![cfg(unix)]

#[path = "../common/mod.rs"]
mod common;
#[allow(dead_code, reason = "shared with the corpus suite")]
#[path = "../common/program.rs"]
mod desk;

mod catalog;
mod commands;
mod compare;
mod folders;
mod masks;
mod retarget;
mod safety;
mod sizes;
mod textures;

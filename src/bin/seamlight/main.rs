//! The `seamlight` program.

fn main() {}

//! Corpus tests: pixel_art.

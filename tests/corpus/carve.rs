//! Corpus tests: carve.

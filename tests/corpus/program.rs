//! Corpus tests: program.

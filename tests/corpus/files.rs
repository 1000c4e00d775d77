//! Corpus tests: files.

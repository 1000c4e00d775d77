//! Corpus tests: resample.

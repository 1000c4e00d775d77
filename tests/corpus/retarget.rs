//! Corpus tests: retarget.

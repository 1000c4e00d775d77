//! Corpus tests: catalog.

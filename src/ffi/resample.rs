//! Resampling

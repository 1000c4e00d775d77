//! Scalers for pixel art.

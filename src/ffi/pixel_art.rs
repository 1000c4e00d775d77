//! Pixel art

//! Seam carving

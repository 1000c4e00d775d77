//! Seam carving.

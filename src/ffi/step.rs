//! The single seam step

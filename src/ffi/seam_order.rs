//! Seam orders

//! Content-aware retargeting.

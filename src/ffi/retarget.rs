//! Retargeting

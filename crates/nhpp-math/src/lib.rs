//! Numerical internals of the nhpp crates.

pub mod kernels;
pub mod special;

//! Numerical internals of the nhpp crates.

//! Failure data and growth curves.

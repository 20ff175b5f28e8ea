//! Tests of the public API.

mod backtest;
mod combined;
mod goodness;
mod growth;
mod ranking;
mod release;
mod study;
mod trend;

#[path = "../../../../tests/studies.rs"]
mod studies;

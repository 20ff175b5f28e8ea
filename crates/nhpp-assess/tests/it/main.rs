//! Tests of the public API.

mod backtest;
mod combined;
mod goodness;
mod ranking;
mod release;
mod study;
mod trend;

//! Tests of the public API.

mod backtest;
mod combined;
mod release;

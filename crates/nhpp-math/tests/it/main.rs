//! Tests of `nhpp-math`. They are outside the library so that its vector kernels, which are slow to
//! compile, are compiled once.

mod chebyshev;
mod interpolant;
mod jet;
mod kernels;
mod numerals;
mod quadrature;
mod roots;
mod scan;
mod smooth;
mod special;

//! Scaled times, with their logarithms.

/// A scaled time. The logarithm stays exact where the time itself underflows.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Age {
    pub t: f64,
    pub ln: f64,
}

impl Age {
    pub const ZERO: Self = Self {
        t: 0.0,
        ln: f64::NEG_INFINITY,
    };
    pub const ONE: Self = Self { t: 1.0, ln: 0.0 };
    pub const FOREVER: Self = Self {
        t: f64::INFINITY,
        ln: f64::INFINITY,
    };

    #[inline]
    pub fn new(t: f64) -> Self {
        Self { t, ln: t.ln() }
    }

    #[inline]
    pub fn from_ln(ln: f64) -> Self {
        Self { t: ln.exp(), ln }
    }
}

/// The period (`from`, `to`], counted `weight` times.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Span {
    pub from: Age,
    pub to: Age,
    pub weight: f64,
}

//! The coordinates that are searched and integrated over.

use nhpp_math::{Real, smooth};

/// How a coordinate gives a working parameter.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Map {
    Exp,
    Sinh,
    Identity,
}

/// One coordinate. Its range is so wide that at either end the curve equals its limit to rounding.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Axis {
    pub map: Map,
    pub range: (f64, f64),
    /// Whether the curve tends to a simpler, non-degenerate one at the lower and the upper end.
    pub limits: [bool; 2],
}

impl Axis {
    /// A positive parameter, with a simpler curve at 0.
    pub const VANISHING: Self = Self {
        map: Map::Exp,
        range: (-30.0, 300.0),
        limits: [true, false],
    };
    /// A positive parameter.
    pub const POSITIVE: Self = Self {
        limits: [false; 2],
        ..Self::VANISHING
    };
    /// A parameter of either sign.
    pub const SIGNED: Self = Self {
        map: Map::Sinh,
        range: (-150.0, 150.0),
        limits: [false; 2],
    };
    /// The logarithm of a positive quantity.
    pub const LOGARITHM: Self = Self {
        map: Map::Identity,
        range: (-600.0, 600.0),
        limits: [false; 2],
    };

    #[inline]
    pub fn working<R: Real>(&self, coordinate: R) -> R {
        match self.map {
            Map::Exp => coordinate.exp(),
            Map::Sinh => smooth::sinh(coordinate),
            Map::Identity => coordinate,
        }
    }

    /// The coordinate within the range that is nearest to giving `working`.
    pub fn coordinate(&self, working: f64) -> f64 {
        self.clamp(match self.map {
            Map::Exp => working.ln(),
            Map::Sinh => working.asinh(),
            Map::Identity => working,
        })
    }

    #[inline]
    pub fn clamp(&self, coordinate: f64) -> f64 {
        coordinate.max(self.range.0).min(self.range.1)
    }
}

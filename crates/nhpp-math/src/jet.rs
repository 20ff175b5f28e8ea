//! Forward differentiation to second order in two variables.

use std::array::from_fn;
use std::ops::{Add, Div, Mul, Neg, Sub};

use crate::real::{Real, private::Sealed};

/// A value with its gradient and Hessian with respect to two variables.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Jet {
    /// The value.
    pub value: f64,
    /// The first derivatives.
    pub gradient: [f64; 2],
    /// The second derivatives: ∂₀∂₀, ∂₀∂₁ and ∂₁∂₁.
    pub hessian: [f64; 3],
}

impl Jet {
    /// The two variables themselves, at `point`.
    #[inline]
    pub fn variables(point: [f64; 2]) -> [Self; 2] {
        [
            Self {
                gradient: [1.0, 0.0],
                ..point[0].into()
            },
            Self {
                gradient: [0.0, 1.0],
                ..point[1].into()
            },
        ]
    }

    /// Whether the value and every derivative are finite.
    pub fn is_finite(&self) -> bool {
        self.value.is_finite()
            && self
                .gradient
                .iter()
                .chain(&self.hessian)
                .all(|x| x.is_finite())
    }

    #[inline]
    fn map(self, f: impl Fn(f64) -> f64) -> Self {
        Self {
            value: f(self.value),
            gradient: self.gradient.map(&f),
            hessian: self.hessian.map(&f),
        }
    }

    #[inline]
    fn zip(self, other: Self, f: impl Fn(f64, f64) -> f64) -> Self {
        Self {
            value: f(self.value, other.value),
            gradient: from_fn(|i| f(self.gradient[i], other.gradient[i])),
            hessian: from_fn(|i| f(self.hessian[i], other.hessian[i])),
        }
    }
}

/// abᵀ + baᵀ, in the layout of a Hessian.
#[inline]
fn crossed(a: [f64; 2], b: [f64; 2]) -> [f64; 3] {
    [
        2.0 * a[0] * b[0],
        a[0] * b[1] + a[1] * b[0],
        2.0 * a[1] * b[1],
    ]
}

/// factor · aaᵀ. The factor is applied first, as a huge gradient often meets a vanishing one.
#[inline]
fn squared(factor: f64, a: [f64; 2]) -> [f64; 3] {
    let scaled = a.map(|x| factor * x);
    [scaled[0] * a[0], scaled[0] * a[1], scaled[1] * a[1]]
}

impl Sealed for Jet {
    const DIFFERENTIATES: bool = true;

    #[inline]
    fn chain_two(self, other: Self, [value, f1, f2, f11, f12, f22]: [f64; 6]) -> Self {
        let mut sum = self.chain(value, f1, f11) + other.chain(0.0, f2, f22);
        let mixed = crossed(self.gradient.map(|g| f12 * g), other.gradient);
        sum.hessian = from_fn(|i| sum.hessian[i] + mixed[i]);
        sum
    }
}

impl Real for Jet {
    #[inline]
    fn value(self) -> f64 {
        self.value
    }

    #[inline]
    fn chain(self, value: f64, first: f64, second: f64) -> Self {
        let bend = squared(second, self.gradient);
        Self {
            value,
            gradient: self.gradient.map(|g| first * g),
            hessian: from_fn(|i| first * self.hessian[i] + bend[i]),
        }
    }

    #[inline]
    fn ln(self) -> Self {
        (self * (1.0 / self.value)).chain(self.value.ln(), 1.0, -1.0)
    }
}

impl From<f64> for Jet {
    #[inline]
    fn from(value: f64) -> Self {
        Self {
            value,
            gradient: [0.0; 2],
            hessian: [0.0; 3],
        }
    }
}

impl Neg for Jet {
    type Output = Self;
    #[inline]
    fn neg(self) -> Self {
        self.map(|x| -x)
    }
}

impl Add for Jet {
    type Output = Self;
    #[inline]
    fn add(self, other: Self) -> Self {
        self.zip(other, |a, b| a + b)
    }
}

impl Sub for Jet {
    type Output = Self;
    #[inline]
    fn sub(self, other: Self) -> Self {
        self.zip(other, |a, b| a - b)
    }
}

impl Mul for Jet {
    type Output = Self;
    #[expect(clippy::suspicious_arithmetic_impl, reason = "the product rule")]
    #[inline]
    fn mul(self, other: Self) -> Self {
        let mixed = crossed(self.gradient, other.gradient);
        let sum = self.zip(other, |a, b| a * other.value + b * self.value);
        Self {
            value: self.value * other.value,
            gradient: sum.gradient,
            hessian: from_fn(|i| sum.hessian[i] + mixed[i]),
        }
    }
}

impl Div for Jet {
    type Output = Self;
    #[inline]
    fn div(self, other: Self) -> Self {
        let (value, inverse) = (self.value / other.value, 1.0 / other.value);
        let rest = self.zip(other, |a, b| (a - value * b) * inverse);
        let mixed = crossed(rest.gradient, other.gradient.map(|g| g * inverse));
        Self {
            value,
            gradient: rest.gradient,
            hessian: from_fn(|i| rest.hessian[i] - mixed[i]),
        }
    }
}

impl Add<f64> for Jet {
    type Output = Self;
    #[inline]
    fn add(self, other: f64) -> Self {
        Self {
            value: self.value + other,
            ..self
        }
    }
}

impl Sub<f64> for Jet {
    type Output = Self;
    #[inline]
    fn sub(self, other: f64) -> Self {
        Self {
            value: self.value - other,
            ..self
        }
    }
}

impl Mul<f64> for Jet {
    type Output = Self;
    #[inline]
    fn mul(self, other: f64) -> Self {
        self.map(|x| x * other)
    }
}

impl Div<f64> for Jet {
    type Output = Self;
    #[inline]
    fn div(self, other: f64) -> Self {
        Self {
            value: self.value / other,
            ..self * (1.0 / other)
        }
    }
}

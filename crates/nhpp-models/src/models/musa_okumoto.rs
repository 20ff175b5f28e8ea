use nhpp_math::kernels::{exp_m1_in_place, scale_in_place};
use nhpp_math::{Real, smooth};

use crate::Parameter;
use crate::engine::{Age, Axis, Definition, Formulas, Limit, Shape, Times};

/// `musa-okumoto`: m(t) = α ln(1 + βt), with the parameters `alpha` and `beta`.
///
/// The intensity falls by the same factor with each failure, and faults never run out. As β goes to
/// 0 the model tends to a constant rate. Its likelihood can have two peaks.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub struct MusaOkumoto;

pub fn definition() -> Definition {
    let parameters = [Parameter::number("alpha"), Parameter::rate("beta")];
    let definition = Definition::new(
        "musa-okumoto",
        "m(t) = α ln(1 + βt)",
        &parameters,
        &[Axis::VANISHING],
        MusaOkumoto,
    );
    Definition {
        finite: false,
        limits: vec![Limit::HOMOGENEOUS],
        ..definition
    }
}

/// ln(1 + βt), without overflow in it or its derivatives.
#[inline]
pub(super) fn ln_stretch<R: Real>(product: R) -> R {
    if product.value() > 1.0 {
        (product + 1.0).ln()
    } else {
        product.ln_1p()
    }
}

/// ln(1 + β·to) − ln(1 + β·from).
#[inline]
pub(super) fn stretch_between<R: Real>(from: Age, to: Age, beta: R) -> R {
    ln_stretch(beta / (beta * from.t + 1.0) * (to.t - from.t))
}

/// Σ ln(1 + βtᵢ).
pub(super) fn sum_ln_stretch<R: Real>(times: &Times, beta: R) -> R {
    smooth::sum_softplus(
        &times.logarithms().values,
        &times.weights,
        R::from(1.0),
        beta.ln(),
    )
}

/// The time at which ln(1 + βt) has grown by `growth` since `from`.
pub(super) fn stretched(from: Age, growth: f64, beta: f64) -> Age {
    Age::new(from.t + (from.t + 1.0 / beta) * growth.exp_m1())
}

/// g(t) = 1/(1 + βt).
impl Formulas for MusaOkumoto {
    fn ln_rate<R: Real>(&self, age: Age, shape: Shape<R>) -> R {
        -ln_stretch(shape.working[0] * age.t)
    }

    fn ln_increment<R: Real>(&self, from: Age, to: Age, shape: Shape<R>) -> R {
        if to == Age::FOREVER {
            return R::from(f64::INFINITY);
        }
        (stretch_between(from, to, shape.working[0]) / shape.working[0]).ln()
    }

    fn scale<R: Real>(&self, shape: Shape<R>) -> (R, R) {
        (R::from(1.0), -shape.working[0].ln())
    }

    fn sum_ln_rate<R: Real>(&self, times: &Times, shape: Shape<R>) -> R {
        -sum_ln_stretch(times, shape.working[0])
    }

    fn advance(&self, from: Age, ln_amount: f64, shape: Shape<f64>) -> Age {
        stretched(from, ln_amount.exp() * shape.working[0], shape.working[0])
    }

    fn invert(&self, means: &mut [f64], theta: f64, shape: Shape<f64>) -> bool {
        scale_in_place(means, shape.working[0] / theta);
        exp_m1_in_place(means);
        scale_in_place(means, shape.unit / shape.working[0]);
        true
    }
}

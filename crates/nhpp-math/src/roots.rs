//! Roots of increasing functions.

/// Where an increasing function crosses 0 within a range.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Crossing {
    /// At this point.
    At(f64),
    /// It is positive even at the bottom of the range.
    Below,
    /// It is negative even at the top of the range.
    Above,
}

impl Crossing {
    /// The point, with −∞ for below the range and ∞ for above it.
    pub fn extended(self) -> f64 {
        match self {
            Self::At(x) => x,
            Self::Below => f64::NEG_INFINITY,
            Self::Above => f64::INFINITY,
        }
    }
}

/// Finds a crossing of `f` to within `tolerance`, stepping out from `guess` in doubling steps.
///
/// Infinite values are allowed, and NaN counts as negative.
pub fn crossing(
    mut f: impl FnMut(f64) -> f64,
    guess: f64,
    step: f64,
    (bottom, top): (f64, f64),
    tolerance: f64,
) -> Crossing {
    let x = guess.max(bottom).min(top);
    let mut near = (x, f(x));
    let rising = !is_reached(near.1);
    let mut step = step.max(tolerance).max(f64::MIN_POSITIVE);
    loop {
        let x = if rising {
            (near.0 + step).min(top)
        } else {
            (near.0 - step).max(bottom)
        };
        if x == if rising { top } else { bottom } && x == near.0 {
            return if rising {
                Crossing::Above
            } else {
                Crossing::Below
            };
        }
        let far = (x, f(x));
        if is_reached(far.1) == rising {
            return Crossing::At(between(f, near, far, tolerance));
        }
        (near, step) = (far, 2.0 * step);
    }
}

fn is_reached(value: f64) -> bool {
    value >= 0.0
}

/// Chandrupatla's method on two points (x, f(x)) of opposite sign.
pub fn between(
    mut f: impl FnMut(f64) -> f64,
    mut a: (f64, f64),
    mut b: (f64, f64),
    tolerance: f64,
) -> f64 {
    let secant = a.1 / (a.1 - b.1);
    let mut share = if secant > 0.0 && secant < 1.0 {
        secant.clamp(0.01, 0.99)
    } else {
        0.5
    };
    for _ in 0..300 {
        let x = a.0 + share * (b.0 - a.0);
        let new = (x, f(x));
        let old = if is_reached(new.1) == is_reached(a.1) {
            a
        } else {
            std::mem::replace(&mut b, a)
        };
        a = new;
        let margin = (0.5 * tolerance + 2.0 * f64::EPSILON * a.0.abs()) / (b.0 - a.0).abs();
        if a.1 == 0.0 || margin > 0.5 {
            break;
        }
        let (xi, phi) = ((a.0 - b.0) / (old.0 - b.0), (a.1 - b.1) / (old.1 - b.1));
        share = if phi * phi < xi && (1.0 - phi).powi(2) < 1.0 - xi {
            let share = a.1 / (b.1 - a.1) * old.1 / (b.1 - old.1)
                + (old.0 - a.0) / (b.0 - a.0) * a.1 / (old.1 - a.1) * b.1 / (old.1 - b.1);
            // The inverse parabola converges faster than linearly: a step this small is the last.
            if share.abs() < margin {
                return a.0 + share * (b.0 - a.0);
            }
            share.min(1.0 - margin).max(margin)
        } else {
            0.5
        };
    }
    if b.1.abs() < a.1.abs() { b.0 } else { a.0 }
}

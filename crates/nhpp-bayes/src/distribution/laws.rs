//! The laws that hold once the shape is given.

use nhpp_math::quadrature::{Mode, Quadrature, find_mode};
use nhpp_math::special::{beta_i, gamma_p, gamma_q, ln_gamma};

/// A count: a binomial number of known faults, plus a Poisson number whose mean has a gamma law.
#[derive(Debug, Clone, Copy)]
pub struct CountLaw {
    pub faults: f64,
    /// The probability that each of those faults is counted.
    pub share: f64,
    /// The mean of the Poisson number.
    pub mean: f64,
    /// The gamma law's shape, or ∞ for a known mean.
    pub gamma_shape: f64,
}

impl CountLaw {
    pub fn mixed_poisson(mean: f64, gamma_shape: f64) -> Self {
        Self {
            faults: 0.0,
            share: 0.0,
            mean,
            gamma_shape,
        }
    }

    /// (Pr(count ≤ k), Pr(count > k)).
    pub fn tails(&self, k: f64) -> (f64, f64) {
        if self.faults * self.share == 0.0 {
            return self.poisson_tails(k);
        }
        if self.mean < 1e-14 {
            let above = if k < self.faults {
                beta_i(k + 1.0, self.faults - k, self.share)
            } else {
                0.0
            };
            return (1.0 - above, above);
        }
        if self.share == 1.0 {
            return self.poisson_tails(k - self.faults);
        }
        self.convolved_tails(k)
    }

    /// The tails of the sum, by conditioning on the binomial number wherever it has any mass.
    fn convolved_tails(&self, k: f64) -> (f64, f64) {
        let (centre, deviation) = (
            self.faults * self.share,
            (self.faults * self.share * (1.0 - self.share)).sqrt(),
        );
        let (first, last) = (
            (centre - 7.0 * deviation - 8.0).max(0.0).floor(),
            (centre + 7.0 * deviation + 8.0).min(self.faults),
        );
        // Each term is as smooth as the narrower of the two laws, so a wide sum can skip most terms.
        let stride = (0.5 * deviation.min(self.mean.sqrt()))
            .max(deviation / 200.0)
            .floor()
            .max(1.0);
        let ln_mass = |j: f64| {
            j * (self.share / (1.0 - self.share)).ln()
                - ln_gamma(j + 1.0)
                - ln_gamma(self.faults - j + 1.0)
        };
        let (top, mut sums) = (ln_mass(centre), (0.0, 0.0));
        for j in (0..)
            .map(|i| first + f64::from(i) * stride)
            .take_while(|&j| j <= last)
        {
            let (mass, (below, above)) = ((ln_mass(j) - top).exp(), self.poisson_tails(k - j));
            sums = (sums.0 + mass * below, sums.1 + mass * above);
        }
        (sums.0 / (sums.0 + sums.1), sums.1 / (sums.0 + sums.1))
    }

    /// The tails of the mixed Poisson number alone, which is negative binomial. Each branch computes
    /// the tail that keeps its digits there.
    fn poisson_tails(&self, k: f64) -> (f64, f64) {
        let Self {
            mean, gamma_shape, ..
        } = *self;
        let (from_below, from_above) = (|p: f64| (p, 1.0 - p), |q: f64| (1.0 - q, q));
        if k < 0.0 || mean == f64::INFINITY {
            (0.0, 1.0)
        } else if k == f64::INFINITY || mean == 0.0 {
            (1.0, 0.0)
        } else if gamma_shape > 1e12 * (1.0 + k) {
            // The mean is all but known, and the number is Poisson.
            if k < mean {
                from_below(gamma_q(k + 1.0, mean))
            } else {
                from_above(gamma_p(k + 1.0, mean))
            }
        } else if k > 1e9 * gamma_shape {
            // So large a count is its own mean, which is gamma.
            from_below(gamma_p(gamma_shape, gamma_shape * (k / mean)))
        } else if k == 0.0 {
            let ln_none = -gamma_shape * (mean / gamma_shape).ln_1p();
            (ln_none.exp(), -ln_none.exp_m1())
        } else if mean > gamma_shape {
            from_below(beta_i(
                gamma_shape,
                k + 1.0,
                gamma_shape / (gamma_shape + mean),
            ))
        } else {
            from_above(beta_i(k + 1.0, gamma_shape, mean / (gamma_shape + mean)))
        }
    }
}

/// E[1/(known + M)] for a negative binomial M, as ∫ z^(known − 1) E[z^M] dz over (0, 1).
pub fn reciprocal_mean(known: f64, mean: f64, gamma_shape: f64) -> f64 {
    let ln_generating = |gap: f64| {
        if mean > 0.0 {
            -gamma_shape * (gap * mean / gamma_shape).ln_1p()
        } else {
            0.0
        }
    };
    // In y = ln(−ln z), the integrand has one mode, of width about 1.
    let f = |y: f64| {
        (
            y - known * y.exp() + ln_generating(-(-y.exp()).exp_m1()),
            (),
        )
    };
    let mode = Mode {
        at: -(known + mean).ln(),
        width: 1.0,
        ln_density: 0.0,
    };
    Quadrature::new(f, &[mode], (-750.0, 10.0), 1e-9)
        .ln_total
        .exp()
}

/// The mean of a wait: ∫ survival(wait) from 0 to `longest`, by quadrature in the wait's logarithm.
pub fn mean_wait(survival: impl Fn(f64) -> f64, guess: f64, longest: f64) -> f64 {
    let f = |y: f64| y + survival(y.exp() * guess).ln();
    let range = (-100.0, (longest / guess).ln());
    let mode = find_mode(f, -1.0, 1.0, range);
    guess
        * Quadrature::new(|y| (f(y), ()), mode.as_slice(), range, 2e-7)
            .ln_total
            .exp()
}

/// Whether `survival` dies away no faster than 1/wait, so that the wait's mean is infinite.
pub fn has_infinite_mean(survival: impl Fn(f64) -> f64, unit: f64) -> bool {
    let [near, far] = [1e6, 1e12].map(|length| length * survival(length * unit));
    far > 0.9 * near
}

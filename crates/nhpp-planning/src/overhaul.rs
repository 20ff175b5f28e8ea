//! The cheapest age at which to overhaul.

use nhpp_math::scan::{knots, likelihood_drop, maximum, scale_limits};
use nhpp_mle::engine::as_counts;
use nhpp_mle::{Fit, Options, Quantity, fit, fit_with};
use nhpp_models::{Failures, PowerLaw};

use crate::error::{Range, representable};
use crate::{Error, Estimate};

/// When to overhaul a system that wears out: Barlow and Hunter's (1960) periodic replacement, with the
/// power law fitted to a log.
///
/// A repair leaves the system as bad as old, and an overhaul as good as new. Overhauling at the age T
/// then costs (overhaul + repair·m(T))/T for each unit of time. If β is above 1 that is least at
/// T = α[overhaul/(repair·(β − 1))]^(1/β). If not, the system does not wear out, and the age is never.
///
/// ```
/// use nhpp_planning::{Overhaul, models::Failures};
///
/// let data = Failures::from_times((1..=30).map(|i| 100.0 * f64::from(i).sqrt()))?;
/// let age = Overhaul::new(&data, 1.0, 4.0)?.age(0.9)?;
/// assert!(age.estimate.is_some_and(|age| (180.0..220.0).contains(&age)));
/// assert!(age.upper.is_some());
/// # Ok::<(), nhpp_planning::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Overhaul {
    fit: Fit,
    repair_cost: f64,
    overhaul_cost: f64,
}

impl Overhaul {
    /// Fits the power law to `data`, which may be of any kind, with ages counted from new or from
    /// the last overhaul. The costs are of one repair and of one overhaul.
    ///
    /// # Errors
    ///
    /// When a cost is not finite and above 0, or the power law has no estimate.
    pub fn new(data: &Failures, repair_cost: f64, overhaul_cost: f64) -> Result<Self, Error> {
        Ok(Self {
            repair_cost: Range::Positive.check("the repair cost", repair_cost)?,
            overhaul_cost: Range::Positive.check("the overhaul cost", overhaul_cost)?,
            fit: fit(
                PowerLaw,
                as_counts(data, &[PowerLaw.into()]).as_ref().unwrap_or(data),
            )?,
        })
    }

    /// The power law's fit.
    pub fn fit(&self) -> &Fit {
        &self.fit
    }

    /// The cheapest age, with its profile-likelihood interval. `None` is never. The upper end is so
    /// whenever the interval for β reaches down to 1.
    ///
    /// # Errors
    ///
    /// When `level` is not between 0 and 1, or the age would pass 10³⁰⁸.
    pub fn age(&self, level: f64) -> Result<Estimate, Error> {
        let shapes = self.fit.interval(Quantity::Parameter("beta"), level)?;
        let (least, most) = (shapes.lower.unwrap_or(0.0), shapes.upper.unwrap_or(1e6));
        let floor = self.fit.log_likelihood() - likelihood_drop(level);

        // The extremes of the age over all parameters whose log-likelihood reaches the floor. For
        // each β the scale has two limits in closed form, and the age falls as the scale rises.
        let extreme = |sign: f64| {
            let at = |ln_beta: f64| -> Result<f64, Error> {
                let held = Options::default().fix("beta", ln_beta.exp());
                let best = fit_with(PowerLaw, self.fit.data(), &held)?;
                let [low, high] =
                    scale_limits(best.data().count() as f64, best.log_likelihood() - floor);
                Ok(sign * self.ln_age(&best, if sign > 0.0 { low } else { high })?)
            };
            let knots = knots(least.max(1.0).ln(), most.ln(), 8);
            (sign * maximum(|x| at(x).unwrap_or(f64::NAN), &knots, 1e-5)).exp()
        };
        let lower = if most > 1.0 {
            extreme(-1.0)
        } else {
            f64::INFINITY
        };
        let upper = if least > 1.0 {
            extreme(1.0)
        } else {
            f64::INFINITY
        };
        let ln_age = self.ln_age(&self.fit, 0.0)?;
        if ln_age.is_finite() {
            // An age that only overflows is not "never".
            representable("the cheapest age", ln_age.exp())?;
        }
        Ok(crate::estimate(ln_age.exp(), [lower, upper], level))
    }

    /// The estimated cost for each unit of time of overhauling at `age`.
    ///
    /// # Errors
    ///
    /// When `age` is not finite and above 0.
    pub fn cost_rate(&self, age: f64) -> Result<f64, Error> {
        let repairs = self
            .fit
            .process()
            .mean(Range::Positive.check("the age", age)?)?;
        representable(
            "the cost rate",
            (self.overhaul_cost + self.repair_cost * repairs) / age,
        )
    }

    /// The logarithm of the cheapest age if `fit`'s intensity is multiplied by exp(`shift`).
    fn ln_age(&self, fit: &Fit, shift: f64) -> Result<f64, Error> {
        let (alpha, beta) = (fit.parameter("alpha")?, fit.parameter("beta")?);
        // Counts that are exactly level give a β of 1 but for rounding.
        if beta <= 1.0 + 1e-9 {
            return Ok(f64::INFINITY);
        }
        let ln_repairs = self.overhaul_cost.ln() - self.repair_cost.ln() - (beta - 1.0).ln();
        Ok(alpha.ln() + (ln_repairs - shift) / beta)
    }
}

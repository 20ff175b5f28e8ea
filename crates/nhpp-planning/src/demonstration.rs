//! Fixed-length demonstration tests.

use nhpp_bayes::Forecast;
use nhpp_math::quadrature::{Mode, Quadrature};
use nhpp_math::special::{gamma_p_inverse, gamma_q, gamma_q_inverse};
use serde::Serialize;

use crate::Error;
use crate::error::{Range, out_of_range, representable};

/// The most failures that a test may allow.
const MOST_FAILURES: u64 = 1_000_000_000;

/// A test of fixed length that is passed with at most so many failures, and then shows an MTBF with
/// a stated confidence. The design is frozen during it, so its failure rate is constant.
///
/// A test that allows R failures and shows the MTBF M with the confidence P lasts M·χ²(P; 2R + 2)/2.
/// It has two risks. The *consumer's risk*, 1 − P, is that a design of MTBF M passes. The *producer's
/// risk* is that a better design fails: one less its [`pass_chance`](Self::pass_chance).
///
/// ```
/// let test = nhpp_planning::Demonstration::new(200.0, 0.9, 4)?;
/// assert!((test.length() - 1598.7).abs() < 0.1);
///
/// // A design twice as good as it needs to be still fails 37% of the time.
/// assert!((test.pass_chance(400.0)? - 0.63).abs() < 0.01);
/// # Ok::<(), nhpp_planning::Error>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
pub struct Demonstration {
    failures: u64,
    length: f64,
}

impl Demonstration {
    /// The test that shows `mtbf` with the confidence `level`, and allows `failures`.
    ///
    /// # Errors
    ///
    /// When `mtbf` is not finite and above 0, `level` is not between 0 and 1, or `failures` is
    /// above 10⁹.
    pub fn new(mtbf: f64, level: f64, failures: u64) -> Result<Self, Error> {
        Range::Positive.check("the MTBF to be shown", mtbf)?;
        Range::Probability.check("the level", level)?;
        if failures > MOST_FAILURES {
            return Err(out_of_range(
                "the number of failures allowed",
                failures as f64,
                "at most 1e9",
            ));
        }
        let length = mtbf * gamma_p_inverse(failures as f64 + 1.0, level);
        Ok(Self {
            failures,
            length: representable("the test's length", length)?,
        })
    }

    /// The shortest such test that a design of `true_mtbf` passes with the probability `power`, so
    /// that the producer's risk is at most 1 − `power`.
    ///
    /// # Errors
    ///
    /// As [`new`](Self::new), when `power` is not between 0 and 1, and when `true_mtbf` is not far
    /// enough above `mtbf` for any test to tell them apart.
    pub fn with_power(mtbf: f64, level: f64, true_mtbf: f64, power: f64) -> Result<Self, Error> {
        Range::Positive.check("the true MTBF", true_mtbf)?;
        Range::Probability.check("the power", power)?;
        let shortest = Self::new(mtbf, level, 0)?;
        // The longest test that the true MTBF passes often enough must be as long as the level asks.
        let suffices = |failures: u64| {
            let shape = failures as f64 + 1.0;
            true_mtbf / mtbf * gamma_q_inverse(shape, power) >= gamma_p_inverse(shape, level)
        };
        if suffices(0) {
            return Ok(shortest);
        }
        if true_mtbf <= mtbf || !suffices(MOST_FAILURES) {
            let expected =
                format!("clearly above the {mtbf} that is to be shown, or no test has that power");
            return Err(out_of_range("the true MTBF", true_mtbf, expected));
        }
        Self::new(
            mtbf,
            level,
            least(0, MOST_FAILURES, |failures| Ok(suffices(failures)))?,
        )
    }

    /// The shortest such test whose [chance under `forecast`](Self::pass_chance_under) is `power` or
    /// more. It is `None` if no test that allows up to 1,023 failures has that chance. Far longer
    /// tests only tend to the probability that the MTBF is `mtbf` or more.
    ///
    /// # Errors
    ///
    /// As [`new`](Self::new) and [`pass_chance_under`](Self::pass_chance_under), and when `power` is
    /// not between 0 and 1.
    pub fn with_assurance(
        mtbf: f64,
        level: f64,
        forecast: &Forecast,
        power: f64,
    ) -> Result<Option<Self>, Error> {
        Range::Probability.check("the power", power)?;
        let suffices =
            |failures| Ok(Self::new(mtbf, level, failures)?.pass_chance_under(forecast)? >= power);
        for enough in (0..=10).map(|doublings| (1 << doublings) - 1) {
            if suffices(enough)? {
                return Self::new(mtbf, level, least(enough / 2, enough, suffices)?).map(Some);
            }
        }
        Ok(None)
    }

    /// The most failures with which the test is passed.
    pub fn failures(&self) -> u64 {
        self.failures
    }

    /// The time on test, of all units together.
    pub fn length(&self) -> f64 {
        self.length
    }

    /// The probability that a design of `true_mtbf` passes.
    ///
    /// # Errors
    ///
    /// When `true_mtbf` is not finite and above 0.
    pub fn pass_chance(&self, true_mtbf: f64) -> Result<f64, Error> {
        let expected = self.length / Range::Positive.check("the true MTBF", true_mtbf)?;
        Ok(gamma_q(self.failures as f64 + 1.0, expected))
    }

    /// The least true MTBF that passes with the probability `power`: what a growth plan must aim for.
    ///
    /// # Errors
    ///
    /// When `power` is not between 0 and 1.
    pub fn mtbf_needed(&self, power: f64) -> Result<f64, Error> {
        let power = Range::Probability.check("the power", power)?;
        representable(
            "the MTBF needed",
            self.length / gamma_q_inverse(self.failures as f64 + 1.0, power),
        )
    }

    /// The probability of passing if the design is frozen where `forecast`'s log ends. It is
    /// [`pass_chance`](Self::pass_chance) averaged over every MTBF that the log leaves possible,
    /// which is also called the *assurance*.
    ///
    /// # Errors
    ///
    /// For the forecast of a new system, which has no present MTBF.
    pub fn pass_chance_under(&self, forecast: &Forecast) -> Result<f64, Error> {
        // The test is passed if failure R + 1 comes after its end, which is when the intensity is
        // below G/length, for a gamma variable G of shape R + 1. The integral is over u = ln(G/shape).
        let intensity = forecast.intensity_at(forecast.end())?;
        let shape = self.failures as f64 + 1.0;
        intensity.cdf(shape / self.length)?;
        let passes = |u: &f64| {
            intensity
                .cdf(shape * u.exp() / self.length)
                .unwrap_or(f64::NAN)
        };
        let density = |u: f64| (shape * (u - u.exp_m1()), u);
        let peak = Mode {
            at: 0.0,
            width: shape.sqrt().recip(),
            ln_density: 0.0,
        };
        let chance =
            Quadrature::new(density, &[peak], (-40.0, 5.0), 1e-9).mean(passes, density, 1e-9);
        representable("the chance of passing", chance.clamp(0.0, 1.0))
    }
}

/// The least number of failures that `suffices`, by bisection between one that does not and one that does.
fn least(
    mut too_few: u64,
    mut enough: u64,
    suffices: impl Fn(u64) -> Result<bool, Error>,
) -> Result<u64, Error> {
    while enough - too_few > 1 {
        let middle = too_few.midpoint(enough);
        *(if suffices(middle)? {
            &mut enough
        } else {
            &mut too_few
        }) = middle;
    }
    Ok(enough)
}

//! Exact inference for the power law.

use nhpp_math::quadrature::{Mode, Quadrature};
use nhpp_math::roots::crossing;
use nhpp_math::special::{gamma_p, gamma_p_inverse, gamma_q_inverse};
use nhpp_models::engine::Intervals;
use nhpp_models::engine::{Definition, level};
use nhpp_models::{Failures, PowerLaw};

use crate::{Error, Interval};

/// The power law's bias-corrected shape and exact intervals, which need no large sample.
///
/// It takes exact times from 0: one system's, failure-ended or time-ended and perhaps with the first
/// failures missing, or those of systems that all ran to the same set time.
///
/// With m listed times tᵢ, n failures and the end T, let z = Σ ln(T/tᵢ), where a missing time counts
/// as the first listed one. Then 2zβ is χ² with 2m degrees of freedom if the test was time-ended, and
/// with 2(m − 1) if it was failure-ended.
///
/// ```
/// use nhpp_mle::ExactPowerLaw;
/// use nhpp_mle::models::Failures;
///
/// let times = [5.0, 40.0, 43.0, 175.0, 389.0, 712.0, 747.0, 795.0, 1299.0, 1478.0];
/// let exact = ExactPowerLaw::new(&Failures::from_times(times)?.ended_at(1500.0)?)?;
/// assert!((exact.unbiased_shape() - 0.4835).abs() < 1e-4);
/// assert!((exact.mtbf_from_unbiased_shape() - 310.234).abs() < 1e-3);
/// assert!(exact.mtbf_interval(0.9)?.lower.is_some_and(|lower| lower < exact.mtbf()));
/// # Ok::<(), nhpp_mle::Error>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct ExactPowerLaw {
    count: f64,
    listed: f64,
    z: f64,
    /// The time under test, of all systems together.
    time: f64,
    failure_ended: bool,
}

impl ExactPowerLaw {
    /// Checks that the data are of a kind that has exact results.
    ///
    /// # Errors
    ///
    /// When they are not, when fewer than two times (three if failure-ended) are listed, or when
    /// all failures lie at the end.
    pub fn new(data: &Failures) -> Result<Self, Error> {
        let (systems, end) = (data.systems(), data.end());
        let unsupported =
            |reason: &str| Err(Definition::of(&PowerLaw.into()).unsupported(reason).into());
        let is_plain = |system: &nhpp_models::System| {
            let first = system.times().first().copied();
            let counts_fit = Intervals::of(system)
                .with_failures()
                .all(|c| systems.len() == 1 && c.start == 0.0 && Some(c.end) == first);
            let same_end =
                system.end() == end && (systems.len() == 1 || !system.is_failure_ended());
            system.windows().len() == 1 && system.start() == 0.0 && counts_fit && same_end
        };
        if !systems.iter().all(is_plain) {
            return unsupported(
                "has exact bounds only for exact times watched from 0 to one common end; use the profile-likelihood intervals",
            );
        }
        let times = || systems.iter().flat_map(|system| system.times());
        let (listed, failure_ended) = (times().count() as u64, systems[0].is_failure_ended());
        let needed = 2 + u64::from(failure_ended);
        if listed < needed {
            return Err(Error::TooFewFailures {
                what: "an exact power-law bound".into(),
                needed,
                found: listed,
            });
        }
        let missing = times().next().map_or(0.0, |first| {
            (data.count() - listed) as f64 * (end / first).ln()
        });
        let z = times().map(|time| (end / time).ln()).sum::<f64>() + missing;
        if !z.is_normal() {
            return unsupported(
                "has no estimate when every failure lies at the end of observation; give the real end",
            );
        }
        Ok(Self {
            count: data.count() as f64,
            listed: listed as f64,
            z,
            time: end * systems.len() as f64,
            failure_ended,
        })
    }

    /// Whether the test stopped at a failure. The bounds differ from those of a time-ended test.
    pub fn is_failure_ended(&self) -> bool {
        self.failure_ended
    }

    /// The maximum-likelihood estimate of the shape β, m/z.
    pub fn shape(&self) -> f64 {
        self.listed / self.z
    }

    /// The unbiased estimate of β: (m − 1)/z if time-ended, and (m − 2)/z if failure-ended.
    pub fn unbiased_shape(&self) -> f64 {
        (self.freedom() - 1.0) / self.z
    }

    /// The exact two-sided interval for β.
    ///
    /// # Errors
    ///
    /// When `level` is not between 0 and 1.
    pub fn shape_interval(&self, level: f64) -> Result<Interval, Error> {
        let (tail, shape) = (tail(level)?, self.freedom());
        let ends = [gamma_p_inverse(shape, tail), gamma_q_inverse(shape, tail)];
        Ok(Interval::new(ends.map(|end| end / self.z), level))
    }

    /// The maximum-likelihood estimate of one system's instantaneous MTBF at the end.
    pub fn mtbf(&self) -> f64 {
        self.cumulative_mtbf() / self.shape()
    }

    /// The same from the [unbiased shape](Self::unbiased_shape), as the NIST/SEMATECH e-Handbook
    /// gives it. It is longer, and is not itself unbiased.
    pub fn mtbf_from_unbiased_shape(&self) -> f64 {
        self.cumulative_mtbf() / self.unbiased_shape()
    }

    /// The cumulative MTBF: the time under test over the number of failures.
    pub fn cumulative_mtbf(&self) -> f64 {
        self.time / self.count
    }

    /// Crow's two-sided bounds on the instantaneous MTBF at the end. They are exact for a
    /// failure-ended test. For a time-ended one they are conservative, as the count is discrete.
    ///
    /// # Errors
    ///
    /// When `level` is not between 0 and 1.
    pub fn mtbf_interval(&self, level: f64) -> Result<Interval, Error> {
        let tail = tail(level)?;
        // Both forms bound ψ = z · time · intensity, whose estimate is n·m.
        let (centre, spread) = ((self.count * self.listed).ln(), (2.0 / self.listed).sqrt());
        let bound = |probability: f64, count: f64| {
            let below = |ln_psi: f64| match self.failure_ended {
                true => self.product_below(ln_psi),
                false => self.count_above(count, ln_psi),
            };
            let range = (centre - 60.0, centre + 12.0 * spread + 2.0);
            let ln_psi = crossing(
                |ln_psi| below(ln_psi) - probability,
                centre,
                spread,
                range,
                1e-11,
            )
            .extended();
            Some(self.z * self.time / ln_psi.exp()).filter(|mtbf| mtbf.is_normal())
        };
        let ends = [bound(1.0 - tail, self.count), bound(tail, self.count - 1.0)];
        Ok(Interval::new(
            ends.map(|end| end.unwrap_or(f64::NAN)),
            level,
        ))
    }

    fn freedom(&self) -> f64 {
        self.listed - f64::from(self.failure_ended)
    }

    /// Failure-ended: ψ is the product of independent gamma variables of shapes m − 1 and n.
    fn product_below(&self, ln_psi: f64) -> f64 {
        let mode = Mode {
            at: 0.0,
            width: self.count.sqrt().recip(),
            ln_density: 0.0,
        };
        // The density of the logarithm u of the second variable over its mean.
        let density = |u: f64| (self.count * (u - u.exp_m1()), u);
        let quadrature = Quadrature::new(density, &[mode], (-100.0, 10.0), 1e-12);
        quadrature.mean(
            |u| gamma_p(self.freedom(), (ln_psi - u).exp() / self.count),
            density,
            1e-12,
        )
    }

    /// Time-ended: given z, the count j has a probability proportional to ψʲ/(j!(j − r)!), where the
    /// first r − 1 times are missing. This is the probability that it is above `count`.
    fn count_above(&self, count: f64, ln_psi: f64) -> f64 {
        let (psi, least) = (ln_psi.exp(), self.count - self.listed + 1.0);
        let mode = (0.5 * least + (0.25 * least * least + psi).sqrt())
            .floor()
            .max(least);
        let (mut above, mut total) = (f64::from(mode > count), 1.0);
        // The terms are summed outwards from the largest, so that none overflows.
        for step in [-1.0, 1.0] {
            let (mut j, mut term) = (mode, 1.0);
            while term > 1e-20 && j + step >= least {
                term *= if step > 0.0 {
                    psi / ((j + 1.0) * (j + 1.0 - least))
                } else {
                    j * (j - least) / psi
                };
                j += step;
                above += if j > count { term } else { 0.0 };
                total += term;
            }
        }
        above / total
    }
}

fn tail(confidence: f64) -> Result<f64, Error> {
    Ok(0.5 * (1.0 - level(confidence)?))
}

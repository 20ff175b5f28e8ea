//! A power law whose shape changes at a known time, or at the likeliest one.

mod null;
mod scan;

use nhpp_math::roots::crossing;
use nhpp_math::{Jet, smooth};
use nhpp_mle::engine::as_counts;
use nhpp_models::engine::{Intervals, at_least, positive, show};
use nhpp_models::{Failures, PowerLaw, System};
use serde::{Deserialize, Serialize};

use self::null::Null;
use self::scan::{FEWEST_FAILURES, Scan};
use crate::inference::critical_value;
use crate::power_law::{self, LN_SHAPES, Likelihood, Peak, Period, Pooled, Split, Watch};
use crate::{Error, Estimate, Test};

const METHOD: &str = "the test of a change";

/// With fewer failures than this expected on a side, the χ² is too rough and the p-value is simulated.
const FEWEST_FOR_CHI_SQUARED: f64 = 10.0;

/// A power law whose β changes at one time, with the mean function continuous there. The intensity
/// then jumps by the factor β₂/β₁, and goes on with the new trend.
///
/// In a fleet the time is an age, and each system has a scale of its own.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Change {
    /// The time of the change. If it was given, both ends of its interval are that time.
    pub time: Estimate,
    /// β before the change. This interval and the next two are from the profile likelihood, and
    /// take the time as known.
    pub before: Estimate,
    /// β after the change. It is 0 if there has been no failure since.
    pub after: Estimate,
    /// The intensity just after the change, over that just before it. It is infinite if β₁ is 0.
    pub rate_ratio: Estimate,
    /// The failures before and after. Those of an interval that holds the change are in neither.
    pub failures: [u64; 2],
    /// The maximum of the log-likelihood, with every constant.
    pub log_likelihood: f64,
    /// The likelihood-ratio test against one power law throughout.
    pub test: Test,
    /// The variance of the counts about the fit, over that of Poisson counts, where Pearson's test
    /// finds it above 1 at the 5% level. Otherwise it is 1. The p-value and the intervals are those
    /// of the log-likelihood divided by it.
    pub dispersion: f64,
    /// Whether the times were rounded so coarsely that they were taken as counts. The log-likelihood
    /// is then that of the counts.
    pub is_rounded: bool,
    /// The logarithm of an average system's expected failures by the time of the change.
    ln_mean: f64,
    /// The two β, with 0 as a tiny number.
    shapes: [f64; 2],
}

impl Change {
    /// The fitted mean number of failures of an average system between two ages.
    ///
    /// # Errors
    ///
    /// When an age is negative or not finite, or `to` is before `from`.
    pub fn expected_count(&self, from: f64, to: f64) -> Result<f64, Error> {
        at_least("the age", from, 0.0, "the origin")?;
        if at_least("the end of the period", to, from, "its start")? == from {
            return Ok(0.0);
        }
        let ln_share = Period::new(from, to).ln_mean(self.time.estimate.ln(), self.shapes);
        Ok((self.ln_mean + ln_share).exp())
    }

    /// The fitted intensity of an average system. At the change it is the one just before.
    ///
    /// # Errors
    ///
    /// When `time` is not finite and above 0.
    pub fn intensity(&self, time: f64) -> Result<f64, Error> {
        let side = if time > self.time.estimate {
            self.after
        } else {
            self.before
        };
        Ok(self.expected_count(0.0, positive("the time", time)?)? * side.estimate / time)
    }
}

/// Compares the power law's shape before and after a known `time`, for exact times or counts.
///
/// For one system's exact times, β₁ = n₁/Σ ln(τ/t) over the failures up to the time τ, and
/// β₂ = n₂/Σ ln(T/max(t, τ)) over all of them. The p-value is from χ² on 1 degree of freedom, or is
/// simulated if fewer than ten failures were to be expected on either side. Coarsely rounded times,
/// such as day numbers with several failures a day, are taken as counts.
///
/// ```
/// use nhpp_regression::{change_at, models::Failures};
///
/// let counts = [12, 11, 13, 10, 12, 11, 4, 3, 2, 3];
/// let weekly = Failures::from_counts((1..=10).map(f64::from).zip(counts))?;
/// let change = change_at(&weekly, 6.0, 0.9)?;
/// assert!(change.test.p_value < 0.001);
/// assert!(change.rate_ratio.upper.is_some_and(|most| most < 0.6));
/// # Ok::<(), nhpp_regression::Error>(())
/// ```
///
/// # Errors
///
/// [`Error::Input`] when `time` is not inside the log, or `level` is not between 0 and 1.
/// [`Error::NotApplicable`] when the log does not determine β on both sides of it.
pub fn change_at(data: &Failures, time: f64, level: f64) -> Result<Change, Error> {
    let log = Log::new(data, level)?;
    let systems = log.data.systems();
    let start = systems
        .iter()
        .map(System::start)
        .fold(f64::INFINITY, f64::min);
    if !(time > start && time < data.end()) {
        let expected = format!(
            "after {} and before the end at {}",
            show(start),
            show(data.end())
        );
        return Err(
            nhpp_models::Error::out_of_range("the time of the change", time, expected).into(),
        );
    }
    let (failures, watch) = (&Pooled::of(systems), &Watch::new(systems, System::count));
    let at = time.ln();
    let fit = |likelihood: Likelihood<'_>| {
        let exact_before = likelihood.failures.exact.partition_point(|&y| y <= at);
        let (split, common) = (Split { at, exact_before }, likelihood.common());
        (split, common, likelihood.changed(split, common.ln_shapes))
    };
    let likelihood = Likelihood { failures, watch };
    let (split, common, peak) = fit(likelihood);
    let fitted = Fitted::new(&log, likelihood, split, peak);
    fitted.check_determined()?;

    let (statistic, null) = (
        2.0 * (peak.value - common.value),
        Null::new(systems, common.ln_shapes[0].exp()),
    );
    let scaled = statistic / fitted.dispersion;
    let test = match null
        .expected(at)
        .iter()
        .all(|&count| count >= FEWEST_FOR_CHI_SQUARED)
    {
        true => Test::chi_squared(scaled, 1),
        false => {
            let size = failures.exact.len() + 10 * (failures.counted.len() + watch.0.len());
            Test::monte_carlo(scaled, size, |threshold, rng| {
                let (_, common, peak) = fit(Likelihood {
                    failures: &null.draw(rng),
                    watch,
                });
                2.0 * (peak.value - common.value) >= threshold
            })?
        }
    };
    Ok(fitted.change(
        Estimate::new(time, Some(0.0), [time; 2], level),
        statistic,
        test,
    ))
}

/// Finds the likeliest time for a change of the power law's shape, and tests whether there is one.
///
/// It tries both ends of every gap between exact times, and the end of every counted interval, with
/// three failures or more on each side. A long log with late entry or gaps has fewer times tried.
///
/// The best of so many statistics is not χ²: that test would find a change in most logs without
/// one. So the p-value comes from the same search on simulated logs that have no change.
///
/// The interval for the time spans all the times whose likelihood ratio to the best is within
/// −2 ln(1 − √`level`) (Siegmund, 1988), and reaches out to the next time tried on each side. An end
/// is open if there is none.
///
/// # Errors
///
/// [`Error::NotApplicable`] when no time has enough failures on both sides, and [`Error::Input`]
/// when `level` is not between 0 and 1.
pub fn find_change(data: &Failures, level: f64) -> Result<Change, Error> {
    let log = Log::new(data, level)?;
    let systems = log.data.systems();
    let (failures, watch) = (&Pooled::of(systems), &Watch::new(systems, System::count));
    let intervals = Intervals::distinct(systems.iter().map(Intervals::of));
    let ends = || intervals.iter().map(|&(_, end)| end);
    let mut edges: Vec<f64> = ends().map(f64::ln).collect();
    edges.sort_by(f64::total_cmp);
    edges.dedup();
    let likelihood = Likelihood { failures, watch };
    let scan = Scan::new(likelihood, &edges);
    let (best, peak) = scan.best().ok_or_else(|| {
        let reason = format!(
            "no time has {FEWEST_FAILURES} failures on each side and, for counts, two intervals before it"
        );
        Error::not_applicable(METHOD, reason)
    })?;
    let fitted = Fitted::new(&log, likelihood, scan.candidates[best].split, peak);

    let statistic = 2.0 * (peak.value - scan.common.value);
    let null = Null::new(systems, scan.common.ln_shapes[0].exp());
    let test = Test::monte_carlo(
        statistic / fitted.dispersion,
        scan.size(),
        |threshold, rng| {
            let failures = &null.draw(rng);
            let scan = Scan::new(Likelihood { failures, watch }, &edges);
            let threshold = scan.common.value + 0.5 * threshold;
            scan.candidates
                .iter()
                .any(|candidate| scan.reaches(candidate, threshold))
        },
    )?;

    // Each place is a time of the log, which is looked up so that it keeps every digit.
    let time_of = |index: usize| {
        let at = scan.candidates.get(index)?.split.at;
        let exact = systems.iter().flat_map(System::times).copied();
        exact.chain(ends()).find(|time| time.ln() == at)
    };
    let threshold = peak.value + fitted.dispersion * (-level.sqrt()).ln_1p();
    let is_inside = |candidate: &_| scan.reaches(candidate, threshold);
    let first = scan.candidates.iter().position(is_inside).unwrap_or(best);
    let last = scan.candidates.iter().rposition(is_inside).unwrap_or(best);
    let [time, lower, upper] = [Some(best), first.checked_sub(1), Some(last + 1)]
        .map(|index| index.and_then(time_of).unwrap_or(f64::NAN));
    Ok(fitted.change(
        Estimate::new(time, None, [lower, upper], level),
        statistic,
        test,
    ))
}

/// The log as it is tested, and the level of the intervals.
struct Log {
    data: Failures,
    is_rounded: bool,
    level: f64,
    z: f64,
}

impl Log {
    fn new(data: &Failures, level: f64) -> Result<Self, Error> {
        let counts = as_counts(data, &[PowerLaw.into()]);
        Ok(Self {
            data: counts.as_ref().unwrap_or(data).sorted_by_name(),
            is_rounded: counts.is_some(),
            level,
            z: critical_value(level)?,
        })
    }
}

/// The peak at one place of the change.
struct Fitted<'a> {
    log: &'a Log,
    likelihood: Likelihood<'a>,
    split: Split,
    peak: Peak,
    dispersion: f64,
    /// How far the log-likelihood falls at the ends of an interval.
    fall: f64,
}

impl<'a> Fitted<'a> {
    fn new(log: &'a Log, likelihood: Likelihood<'a>, split: Split, peak: Peak) -> Self {
        let dispersion = dispersion(log.data.systems(), split.at, peak.ln_shapes.map(f64::exp));
        Self {
            log,
            likelihood,
            split,
            peak,
            dispersion,
            fall: 0.5 * log.z * log.z * dispersion,
        }
    }

    /// Refuses a side on which a far larger β fits as well: it has no failure to set a limit.
    fn check_determined(&self) -> Result<(), Error> {
        let reasons = [
            "too little of the log comes before the change; it needs a failure before that time \
             and, for counts, one before the last interval up to it",
            "no system that had failed before the change was watched after it",
        ];
        for (side, reason) in reasons.into_iter().enumerate() {
            let mut larger = self.peak.ln_shapes;
            larger[side] = larger[side].max(0.0) + 3.0;
            let fall = self.peak.value - self.likelihood.evaluate(self.split, larger);
            if fall.is_nan() || fall < 1e-6 {
                return Err(Error::not_applicable(METHOD, reason));
            }
        }
        Ok(())
    }

    /// The estimate of exp(x), where `line` gives both ln β from x and a free coordinate.
    fn profile(&self, estimate: f64, start: f64, line: impl Fn(Jet, Jet) -> [Jet; 2]) -> Estimate {
        // A β that went to 0 stopped at some tiny value, where the search could not restart.
        let start = start.max(-5.0);
        let fall = |x: f64| {
            let peak = self
                .likelihood
                .along(self.split, start, |free| line(x.into(), free));
            self.peak.value - peak.value - self.fall
        };
        let ends = [-1.0, 1.0].map(|side| {
            let reach = (LN_SHAPES.1 - side * estimate).max(0.0);
            let distance = crossing(|d| fall(estimate + side * d), 0.0, 0.25, (0.0, reach), 1e-8);
            (estimate + side * distance.extended().max(0.0)).exp()
        });
        let value = match estimate {
            ..-15.0 => 0.0,
            15.0.. if ends[1].is_infinite() => f64::INFINITY,
            _ => estimate.exp(),
        };
        Estimate::new(value, None, ends, self.log.level)
    }

    fn change(&self, time: Estimate, statistic: f64, test: Test) -> Change {
        let ([first, second], at) = (self.peak.ln_shapes, self.split.at);
        let (shapes, pooled) = (self.peak.ln_shapes.map(f64::exp), self.likelihood.failures);
        let counted = |keep: &dyn Fn(Period) -> bool| {
            let kept = pooled.counted.iter().filter(|own| keep(own.0));
            kept.map(|own| own.1 as u64).sum::<u64>()
        };
        let exposures: Vec<f64> = (self.log.data.systems().iter())
            .map(|system| power_law::ln_exposure(&power_law::windows(system), at, shapes))
            .collect();
        let count: f64 = self.likelihood.watch.0.iter().map(|own| own.1).sum();
        Change {
            time,
            before: self.profile(first, second, |held, free| [held, free]),
            after: self.profile(second, first, |held, free| [free, held]),
            rate_ratio: self.profile(second - first, first, |held, free| [free, free + held]),
            failures: [
                self.split.exact_before as u64 + counted(&|period| period.to <= at),
                (pooled.exact.len() - self.split.exact_before) as u64
                    + counted(&|period| period.from >= at),
            ],
            log_likelihood: self.peak.value + power_law::constant(self.log.data.systems()),
            test: Test {
                statistic: statistic.max(0.0),
                ..test
            },
            dispersion: self.dispersion,
            is_rounded: self.log.is_rounded,
            ln_mean: count.ln() - smooth::ln_sum(exposures.iter().copied()),
            shapes,
        }
    }
}

/// Pearson's statistic over its degrees of freedom, if that is significantly above 1.
fn dispersion(systems: &[System], change: f64, shapes: [f64; 2]) -> f64 {
    // A failure that ended observation may have its time, and is left out.
    let last = |system: &System| usize::from(system.is_failure_ended());
    let counted = (systems.iter())
        .filter(|own| own.times().len() == last(own) && own.count() > last(own) as u64);
    let cells = counted.clone().flat_map(|system| {
        let ln_exposure = power_law::ln_exposure(&power_law::windows(system), change, shapes);
        let count = system.count() as f64 - last(system) as f64;
        Intervals::of(system).iter().map(move |counted| {
            let ln_share =
                Period::new(counted.start, counted.end).ln_mean(change, shapes) - ln_exposure;
            let mean = count * ln_share.exp();
            (counted.count as f64 - mean, mean)
        })
    });
    // Each system has a scale of its own, and all share the two shapes.
    let intervals: usize = counted.clone().map(|own| Intervals::of(own).len()).sum();
    let degrees = intervals.saturating_sub(2 + counted.count());
    let test = (degrees > 0).then(|| Test::dispersion(cells, degrees));
    test.filter(|test| test.p_value < 0.05)
        .map_or(1.0, |test| test.statistic / degrees as f64)
}

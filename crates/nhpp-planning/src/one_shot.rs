//! Growth of items that are used once.

use nhpp_math::roots::crossing;
use nhpp_math::scan::{Scan, knots, likelihood_drop, maximum};
use nhpp_math::smooth::ln_1m_exp;
use nhpp_math::special::ln_gamma;

use crate::error::{Range, out_of_range};
use crate::{Error, Estimate};

/// Crow's (1983) discrete growth model, for items such as missiles or airbags, where each trial is a
/// success or a failure and the design changes between stages.
///
/// With Nᵢ trials by the end of stage i, λNᵢ^β failures are expected. So the failures of a stage of
/// nᵢ trials are binomial, with the probability λ(Nᵢ^β − Nᵢ₋₁^β)/nᵢ. Reliability grows if β is below 1.
/// The likelihood is of other data than a Poisson model's, and cannot be compared with one.
///
/// ```
/// // Each stage's trials and failures.
/// let fit = nhpp_planning::OneShot::new([(10, 5), (20, 6), (20, 3), (30, 3)])?;
/// let last = fit.reliability(0.9)?;
/// assert!(last.lower < Some(0.85) && Some(0.85) < last.estimate && last.upper < Some(0.95));
/// # Ok::<(), nhpp_planning::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct OneShot {
    stages: Vec<Stage>,
    /// The profile log-likelihood of ln β, without the binomial coefficients.
    scan: Scan,
    peak: (f64, f64),
}

#[derive(Debug, Clone, Copy)]
struct Stage {
    trials: f64,
    failures: f64,
    /// The trials of all earlier stages.
    before: f64,
}

/// The range of ln β. A peak at either end is a likelihood that is still rising.
const SHAPES: (f64, f64) = (-14.0, 9.0);
/// The logarithm of a failure probability that is as good as 0.
const LEAST: f64 = -700.0;

impl OneShot {
    /// Fits the model by maximum likelihood to each stage's (trials, failures), in order. Stages
    /// without a trial are skipped.
    ///
    /// # Errors
    ///
    /// When a stage has more failures than trials, or fewer than two stages have a trial.
    /// [`Error::NoFiniteEstimate`] when nothing failed, or only in the first stage or the last.
    pub fn new(stages: impl IntoIterator<Item = (u64, u64)>) -> Result<Self, Error> {
        let stages = checked(stages)?;
        let refusal = |reason| {
            Err(Error::NoFiniteEstimate {
                what: "the one-shot model",
                reason,
            })
        };
        let has_failures = |stages: &[Stage]| stages.iter().any(|stage| stage.failures > 0.0);
        if !has_failures(&stages) {
            return refusal(
                "no trial failed, so there is no growth to measure; pool the trials for one binomial bound",
            );
        }
        if !has_failures(&stages[1..]) {
            return refusal(
                "no trial failed after the first stage, so the likelihood keeps rising as beta goes to 0; pool the later trials for one binomial bound",
            );
        }
        if !has_failures(&stages[..stages.len() - 1]) {
            return refusal(
                "only the last stage has failures, so the likelihood keeps rising with beta; judge that stage alone",
            );
        }
        let profile = |ln_beta| Section::new(&stages, ln_beta).best().1;
        let scan = Scan::new(profile, &knots(SHAPES.0, SHAPES.1, 46), 1e-9);
        match scan.peaks().first() {
            Some(&peak) if SHAPES.0 < peak.0 && peak.0 < SHAPES.1 => {
                Ok(Self { stages, scan, peak })
            }
            _ => refusal(
                "the failures crowd into one end of the trials, beyond any growth curve; judge the last stage alone",
            ),
        }
    }

    /// The maximum of the log-likelihood, with the binomial coefficients.
    pub fn log_likelihood(&self) -> f64 {
        let ln_factorial = |n: f64| ln_gamma(n + 1.0);
        let ln_choose = |s: &Stage| {
            ln_factorial(s.trials) - ln_factorial(s.failures) - ln_factorial(s.trials - s.failures)
        };
        self.peak.1 + self.stages.iter().map(ln_choose).sum::<f64>()
    }

    /// Each stage's fitted probability of success, without the stages that were skipped.
    pub fn reliabilities(&self) -> Vec<f64> {
        let section = Section::new(&self.stages, self.peak.0);
        let worst = section.best().0;
        section
            .ratios
            .iter()
            .map(|ratio| 0.0 - (worst + ratio).exp_m1())
            .collect()
    }

    /// The last stage's probability of success, with its profile-likelihood interval.
    ///
    /// # Errors
    ///
    /// When `level` is not between 0 and 1.
    pub fn reliability(&self, level: f64) -> Result<Estimate, Error> {
        let last = self.stages.len() - 1;
        self.estimate(level, |section, worst| {
            0.0 - (worst + section.ratios[last]).exp_m1()
        })
    }

    /// λ, the failure probability of a first trial, with its profile-likelihood interval.
    ///
    /// # Errors
    ///
    /// When `level` is not between 0 and 1.
    pub fn lambda(&self, level: f64) -> Result<Estimate, Error> {
        self.estimate(level, |section, worst| (worst - section.ln_worst).exp())
    }

    /// β, with its profile-likelihood interval.
    ///
    /// # Errors
    ///
    /// When `level` is not between 0 and 1.
    pub fn beta(&self, level: f64) -> Result<Estimate, Error> {
        self.estimate(level, |section, _| section.beta)
    }

    /// The extremes of `quantity` over all parameters whose log-likelihood is within χ²₁/2 of the
    /// maximum. For each β it is monotone in the worst stage's probability.
    fn estimate(
        &self,
        level: f64,
        quantity: impl Fn(&Section, f64) -> f64,
    ) -> Result<Estimate, Error> {
        let floor = self.peak.1 - likelihood_drop(Range::Probability.check("the level", level)?);
        let section = |ln_beta| Section::new(&self.stages, ln_beta);
        let stretches = self.scan.above(|ln_beta| section(ln_beta).best().1, floor);
        let ends = [-1.0, 1.0].map(|sign: f64| {
            let at = |ln_beta| {
                let section = section(ln_beta);
                let [low, high] = section
                    .span(floor)
                    .map(|worst| sign * quantity(&section, worst));
                low.max(high)
            };
            let extremes = stretches
                .iter()
                .map(|&(from, to)| maximum(at, &knots(from, to, 8), 1e-5));
            sign * extremes.fold(f64::NEG_INFINITY, f64::max)
        });
        let best = section(self.peak.0);
        Ok(crate::estimate(quantity(&best, best.best().0), ends, level))
    }
}

fn checked(given: impl IntoIterator<Item = (u64, u64)>) -> Result<Vec<Stage>, Error> {
    let (mut stages, mut before) = (Vec::new(), 0.0);
    for (index, (trials, failures)) in given.into_iter().enumerate() {
        if failures > trials {
            let what = format!("the number of failures in stage {}", index + 1);
            return Err(out_of_range(
                &what,
                failures as f64,
                format!("at most its {trials} trials"),
            ));
        }
        let (trials, failures) = (trials as f64, failures as f64);
        stages.extend((trials > 0.0).then_some(Stage {
            trials,
            failures,
            before,
        }));
        before += trials;
    }
    if stages.len() < 2 {
        return Err(out_of_range(
            "the number of stages with a trial",
            stages.len() as f64,
            "2 or more",
        ));
    }
    Ok(stages)
}

/// The likelihood at one β. Its coordinate is the logarithm of the worst stage's failure probability,
/// which may not pass 0, and in which it is concave.
struct Section<'a> {
    stages: &'a [Stage],
    beta: f64,
    /// ln(each stage's failure probability/the worst stage's).
    ratios: Vec<f64>,
    /// ln(the worst stage's failure probability/λ).
    ln_worst: f64,
}

impl<'a> Section<'a> {
    fn new(stages: &'a [Stage], ln_beta: f64) -> Self {
        let beta = ln_beta.exp();
        let ln_probability = |stage: &Stage| {
            let new_share = -(-beta * (stage.trials / stage.before).ln_1p()).exp_m1();
            beta * (stage.before + stage.trials).ln() + (new_share / stage.trials).ln()
        };
        let mut ratios: Vec<f64> = stages.iter().map(ln_probability).collect();
        let ln_worst = ratios.iter().copied().fold(f64::NEG_INFINITY, f64::max);
        ratios.iter_mut().for_each(|ratio| *ratio -= ln_worst);
        Self {
            stages,
            beta,
            ratios,
            ln_worst,
        }
    }

    /// The sum over the stages of `failure` and `success` of ln p, each as often as it happened.
    fn sum(&self, worst: f64, failure: impl Fn(f64) -> f64, success: impl Fn(f64) -> f64) -> f64 {
        let terms = self.stages.iter().zip(&self.ratios).map(|(stage, ratio)| {
            let (ln_p, successes) = (worst + ratio, stage.trials - stage.failures);
            stage.failures * failure(ln_p)
                + if successes > 0.0 {
                    successes * success(ln_p)
                } else {
                    0.0
                }
        });
        terms.sum()
    }

    fn ln_likelihood(&self, worst: f64) -> f64 {
        self.sum(worst, |ln_p| ln_p, |ln_p| ln_1m_exp(-ln_p))
    }

    /// The best coordinate, and the log-likelihood there.
    fn best(&self) -> (f64, f64) {
        let fall = |worst| self.sum(worst, |_| -1.0, |ln_p| (-ln_p).exp_m1().abs().recip());
        let worst = crossing(fall, -1.0, 0.5, (LEAST, 0.0), 1e-12)
            .extended()
            .clamp(LEAST, 0.0);
        (worst, self.ln_likelihood(worst))
    }

    /// The least and the greatest coordinate at which the log-likelihood reaches `floor`.
    fn span(&self, floor: f64) -> [f64; 2] {
        let best = self.best().0;
        [(-1.0, -LEAST), (1.0, 0.0)].map(|(side, limit): (f64, f64)| {
            let shortfall = |x: f64| floor - self.ln_likelihood(side * x);
            let root = crossing(shortfall, side * best, 0.2, (side * best, limit), 1e-11);
            side * root.extended().clamp(side * best, limit)
        })
    }
}

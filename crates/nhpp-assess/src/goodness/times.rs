//! The fit tests for exact failure times.

use nhpp_math::special::normal_cdf;
use nhpp_mle::Fit;
use nhpp_sim::{Stream, replicate};
use rand::RngExt;
use rand_distr::{Exp1, StandardNormal};

use super::bootstrap::{self, CheckOptions};
use super::exposure::Exposure;
use super::laplace::{NO_VARIANCE, standardised};
use super::scores::{COARSE, FINE, Rule, Scores};
use super::{Outcome, free_parameters, needs_times};
use crate::{Check, Error, Test, Verdict};

pub const TESTS: [Test; 3] = [
    Test::LaplaceFit,
    Test::CramerVonMises,
    Test::KolmogorovSmirnov,
];

/// The outcome of each of [`TESTS`].
pub fn check(fit: &Fit, options: &CheckOptions) -> [Outcome; 3] {
    if let Err(reason) = needs_times(fit.data(), fit.free_parameters() as u64 + 2) {
        return TESTS.map(|test| Err(test.not_applicable(&reason)));
    }
    let Measures {
        scores,
        laplace,
        distances,
    } = match Measures::new(fit, &FINE) {
        Ok(measures) => measures,
        Err(error) => return TESTS.map(|_| Err(error.clone())),
    };
    let refits = bootstrap::is_quick(fit.data());
    let null = if refits {
        bootstrap::refit(fit, options, |fit| {
            let Measures {
                laplace,
                distances: [mean, most],
                ..
            } = Measures::new(fit, &COARSE).ok()?;
            Some([laplace.map_or(f64::NAN, f64::abs), mean, most])
        })
    } else {
        replicate(options.seed, options.replicates, |_, rng| {
            let [mean, most] = limiting_distances(&scores, rng);
            [f64::NAN, mean, most]
        })
        .unwrap_or_default()
    };
    let judge = |index: usize, statistic: f64, measure: f64| {
        bootstrap::judge(
            TESTS[index],
            statistic,
            measure,
            null.iter().map(|measures| measures[index]),
        )
    };
    let laplace = match laplace {
        None => Err(Test::LaplaceFit.not_applicable(NO_VARIANCE)),
        Some(z) if refits => judge(0, z, z.abs()),
        Some(z) => Ok(Check::new(
            Test::LaplaceFit,
            z,
            2.0 * normal_cdf(-z.abs()),
            Verdict::Rejected,
        )),
    };
    let [mean, most] = distances;
    [
        laplace,
        judge(1, mean, mean),
        judge(2, most / (fit.data().count() as f64).sqrt(), most),
    ]
}

/// How far a log is from its fit.
struct Measures {
    scores: Scores,
    laplace: Option<f64>,
    /// W² and √n·D, whose distributions settle as n grows.
    distances: [f64; 2],
}

impl Measures {
    fn new(fit: &Fit, rule: &Rule) -> Result<Self, Error> {
        let exposure = Exposure::new(fit.process(), fit.data())?;
        let failures = exposure.failures(fit.data())?;
        let free = free_parameters(fit.model(), |name| fit.is_fixed(name));
        let scores = Scores::new(&exposure, &free, rule, &failures)?;
        let count = failures.len() as f64;
        let (mut squares, mut most) = (0.0, 0.0_f64);
        for (index, (share, _)) in failures.iter().enumerate() {
            let distance = (share - (index as f64 + 0.5) / count).abs();
            squares += distance * distance;
            most = most.max(distance);
        }
        Ok(Self {
            laplace: standardised(&scores, exposure.total),
            scores,
            distances: [
                squares + 1.0 / (12.0 * count),
                (most + 0.5 / count) * count.sqrt(),
            ],
        })
    }
}

/// A draw of W² and √n·D for a very large log, which costs nothing that grows with the log.
///
/// Failures less their expected number are then white noise, and refitting removes the noise's part
/// along the scores. The running sum of the rest is drawn at the edges of the nodes' cells. Inside a
/// cell it is a Brownian bridge, whose mean square and peak have closed forms.
fn limiting_distances(scores: &Scores, rng: &mut Stream) -> [f64; 2] {
    let widths = &scores.weights;
    let mut noise: Vec<f64> = widths
        .iter()
        .map(|width| rng.generator().sample::<f64, _>(StandardNormal) / width.sqrt())
        .collect();
    scores.remove_from(&mut noise);
    let drift = scores.integral(noise.iter().copied());
    let (mut from, mut squares, mut most) = (0.0, 0.0, 0.0_f64);
    for (width, noise) in widths.iter().zip(noise) {
        let to = from + width * (noise - drift);
        squares += width * ((from * from + from * to + to * to) / 3.0 + width / 6.0);
        let reach =
            ((to - from).powi(2) + 2.0 * width * rng.generator().sample::<f64, _>(Exp1)).sqrt();
        most = most.max(0.5 * ((from + to).abs() + reach));
        from = to;
    }
    [squares, most]
}

//! Finds the highest peak of the likelihood, or the reason why there is none.

use nhpp_mle::{Cause, NoFiniteEstimate};
use nhpp_models::Model;
use nhpp_models::engine::Age;

use super::coordinates::{COEFFICIENTS, CURVE, FRAILTY};
use super::covariate::{Options, Scale};
use super::likelihood::Likelihood;
use crate::newton::{Iterate, maximise};
use crate::taylor::dot;
use crate::{Error, Fault};

/// A peak with less information than this in some direction is a level stretch.
const LEAST_INFORMATION: f64 = 1e-6;
/// Rate ratios beyond exp(±this) within the data mean that the coefficients are running away.
const RUNAWAY_PREDICTOR: f64 = 12.0;

/// The best point that was reached, and the simpler models at the edges of the curve.
pub struct Search {
    pub best: Iterate,
    /// Each with its own highest log-likelihood, simplest first.
    limits: Vec<(Model, f64)>,
}

impl Search {
    pub fn new(likelihood: &Likelihood, options: &Options) -> Result<Self, Error> {
        let mut limits = Vec::new();
        let mut guesses = vec![vec![0.0; likelihood.dimension()]];
        let baseline = &likelihood.baseline;
        let has_limits = baseline.space().is_working() && baseline.fixed.scale.is_none();
        for limit in baseline.definition().limits.iter().filter(|_| has_limits) {
            let model = Model::named(limit.model)?;
            let fixed = (limit.fixed.iter()).map(|&(name, value)| (name.to_owned(), value));
            let options = Options {
                fixed: fixed.collect(),
                ..options.clone()
            };
            let simpler = Likelihood::new(model.clone(), &likelihood.data, &options)?;
            let peak = highest(&simpler, &[vec![0.0; simpler.dimension()]]);
            limits.push((model, peak.value()));
            // Under the simplest curve the covariates explain all that they can. The search from
            // there, and the one from no effect at all, approach the peak from opposite sides.
            let is_comparable = simpler.design.centres == likelihood.design.centres;
            if guesses.len() == 1 && is_comparable && simpler.design.width() > 0 {
                guesses.push(peak.at);
            }
        }
        let best = highest(likelihood, &guesses);
        Ok(Self { best, limits })
    }

    /// The least upper bound of the log-likelihood.
    pub fn supremum(&self) -> f64 {
        (self.limits.iter()).fold(self.best.value(), |most, limit| most.max(limit.1))
    }

    /// The best point, if it is a peak.
    pub fn peak(self, likelihood: &Likelihood) -> Result<Iterate, Error> {
        let (baseline, supremum) = (&likelihood.baseline, self.supremum());
        let (definition, sample) = (baseline.definition(), &baseline.sample);
        let none =
            |cause, limit| Error::no_finite_estimate(&baseline.model, cause, limit, supremum);
        if !self.best.value().is_finite() {
            let reason =
                "gives these data no likelihood that can be computed; check any fixed values";
            return Err(definition.unsupported(reason).into());
        }
        let level = level_directions(likelihood, &self.best);
        if let Some(error) = covariate_at_fault(likelihood, &self.best, &level) {
            return Err(error);
        }
        let rounding = 1e-8 + 1e-12 * sample.count;
        if let Some((model, _)) = self.limits.iter().find(|l| l.1 >= supremum - rounding) {
            return Err(none(Cause::Limit, Some(model)));
        }
        if is_runaway(likelihood, &self.best) {
            return Err(none(Cause::Runaway, None));
        }
        match (level.is_empty(), sample.could_be_one_instant()) {
            (true, _) => Ok(self.best),
            (false, true) => Err(none(Cause::Concentrated, None)),
            (false, false) => Err(none(Cause::Undetermined, None)),
        }
    }
}

/// The highest point reached from each start of the curve, with each of `guesses` for the rest.
fn highest(likelihood: &Likelihood, guesses: &[Vec<f64>]) -> Iterate {
    let (function, bounds) = (|at: &[f64]| likelihood.evaluate(at), likelihood.bounds());
    let mut found: Vec<Iterate> = Vec::new();
    for guess in guesses {
        for curve in likelihood.baseline.starts() {
            let mut start = guess.clone();
            start[..CURVE].copy_from_slice(&curve);
            // Not 0, which is a stationary point. The search comes down to it if it is the peak.
            start[FRAILTY] = 0.5;
            found.push(maximise(&function, &bounds, &start, &found));
        }
    }
    let gains = |next: &Iterate, best: &Iterate| next.value() > best.value() + 1e-10;
    let first = found.remove(0);
    let mut best = (found.into_iter()).fold(first, |best, next| match gains(&next, &best) {
        true => next,
        false => best,
    });
    if likelihood.has_frailty {
        // The likelihood in the variance can have a peak at 0 besides one inside.
        let mut held = bounds.clone();
        held[FRAILTY] = (0.0, 0.0);
        let without = maximise(&function, &held, &best.at, &[]);
        if !gains(&best, &without) {
            best = without;
        } else if best.at[FRAILTY] < 0.0 {
            best.at[FRAILTY] *= -1.0;
            best.taylor = function(&best.at);
        }
    }
    best
}

/// The coordinates that were estimated. A frailty variance of 0 is on an edge, and is not one.
pub fn free_coordinates(likelihood: &Likelihood, peak: &Iterate) -> Vec<usize> {
    let bounds = likelihood.bounds();
    let is_free = |&i: &usize| bounds[i].0 < bounds[i].1 && (i != FRAILTY || peak.at[i] != 0.0);
    (0..bounds.len()).filter(is_free).collect()
}

/// The principal directions in which the likelihood is level or still rising, as unit vectors.
fn level_directions(likelihood: &Likelihood, best: &Iterate) -> Vec<Vec<f64>> {
    let mut free = free_coordinates(likelihood, best);
    // A variance that is all but 0 has little information, and is an estimate all the same.
    free.retain(|&i| i != FRAILTY);
    if free.is_empty() {
        return Vec::new();
    }
    let Some(eigen) = best
        .information(&free)
        .try_symmetric_eigen(f64::EPSILON, 1000)
    else {
        return vec![vec![0.0; best.at.len()]];
    };
    let least = LEAST_INFORMATION + 1e-13 * eigen.eigenvalues.amax();
    let gradient = best.gradient(&free);
    (eigen.eigenvectors.column_iter().zip(&eigen.eigenvalues))
        .filter(|&(direction, &information)| {
            information < least || gradient.dot(&direction).abs() > 0.01 * information
        })
        .map(|(direction, _)| {
            let mut full = vec![0.0; best.at.len()];
            (free.iter().zip(&direction)).for_each(|(&i, &entry)| full[i] = entry);
            full
        })
        .collect()
}

/// Names the covariate that moves most along a level direction, if any moves much.
fn covariate_at_fault(
    likelihood: &Likelihood,
    best: &Iterate,
    level: &[Vec<f64>],
) -> Option<Error> {
    let design = &likelihood.design;
    let (column, _) = (level.iter())
        .flat_map(|direction| {
            direction[COEFFICIENTS..]
                .iter()
                .map(|x| x.abs())
                .enumerate()
        })
        .filter(|&(_, share)| share > 0.1)
        .max_by(|a, b| a.1.total_cmp(&b.1))?;
    let predictor = |row| dot(design.row(row), &best.at[COEFFICIENTS..]);
    let runs_away = (0..design.counts.len())
        .any(|row| (predictor(row) - predictor(0)).abs() > RUNAWAY_PREDICTOR);
    let name = &design.coefficients[column].covariate;
    let separating = || Error::covariate(name, Fault::Separating { level: None });
    match (runs_away, likelihood.scale) {
        (true, _) => Some(design.separation().unwrap_or_else(separating)),
        // A curve that is itself undetermined drags the clock's coefficients along with it.
        (false, Scale::Clock) if likelihood.baseline.space().shape_dimension == 2 => None,
        (false, _) => Some(Error::covariate(name, Fault::Confounded)),
    }
}

/// Whether a finite curve's total dwarfs what the log has seen of it.
fn is_runaway(likelihood: &Likelihood, best: &Iterate) -> bool {
    let (baseline, curve) = (&likelihood.baseline, likelihood.baseline.at(&best.at));
    let definition = baseline.definition();
    if !(definition.finite && definition.built_in && baseline.fixed.scale.is_none()) {
        return false;
    }
    let ends = (0..likelihood.data.systems().len())
        .map(|system| likelihood.walk(&curve, &best.at, system, |_, _| ()));
    let seen = curve.ln_expected(Age::ZERO, Age::new(ends.fold(0.0, f64::max)));
    curve.ln_expected(Age::ZERO, Age::FOREVER) - seen > NoFiniteEstimate::RUNAWAY.ln()
}

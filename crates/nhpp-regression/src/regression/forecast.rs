//! Forecasts from a fit, for the fleet, one of its systems or a new one.

use std::ops::Range;

use nhpp_math::special::{beta_i, gamma_q};
use nhpp_models::engine::{Age, at_least, positive};
use serde::{Deserialize, Serialize};

use super::Regression;
use super::baseline::Curve;
use super::coordinates::FRAILTY;
use crate::inference::critical_value;
use crate::taylor::add_scaled;
use crate::{Error, Estimate, Fault};

/// Whom a forecast is for, and the values that the covariates will have.
#[derive(Debug, Clone, PartialEq)]
pub struct Scenario {
    subject: Subject,
    values: Vec<(String, Value)>,
}

#[derive(Debug, Clone, Copy, PartialEq)]
enum Subject {
    Fleet,
    System(usize),
    New { age: f64 },
}

#[derive(Debug, Clone, PartialEq)]
enum Value {
    Number(f64),
    Label(String),
}

impl Scenario {
    /// All the log's systems together, each from its own end of observation. A covariate that is
    /// not stated keeps each system's last value.
    pub fn fleet() -> Self {
        Self::of(Subject::Fleet)
    }

    /// The same for one system, by its position in the log. With frailty, its own record counts.
    pub fn system(index: usize) -> Self {
        Self::of(Subject::System(index))
    }

    /// A system that is not in the log, from this age on. Every covariate must be stated, and has
    /// had that value since age 0.
    pub fn new_system(age: f64) -> Self {
        Self::of(Subject::New { age })
    }

    /// States the value of a numeric covariate.
    #[must_use]
    pub fn numeric(mut self, covariate: impl Into<String>, value: f64) -> Self {
        self.values.push((covariate.into(), Value::Number(value)));
        self
    }

    /// States the level of a categorical covariate.
    #[must_use]
    pub fn categorical(mut self, covariate: impl Into<String>, level: impl Into<String>) -> Self {
        (self.values).push((covariate.into(), Value::Label(level.into())));
        self
    }

    fn of(subject: Subject) -> Self {
        let values = Vec::new();
        Self { subject, values }
    }
}

/// The number of failures in a coming period.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Forecast {
    /// The expected number, with an interval for that expectation.
    pub expected: Estimate,
    /// The lower end of a prediction interval for the number itself.
    pub lower: u64,
    /// Its upper end.
    pub upper: u64,
    /// The probability of no failure.
    pub probability_of_none: f64,
    /// The estimated frailty: the factor by which the systems' own records change the expected
    /// number. It is 1 for a fit without frailty, and for a new system.
    pub frailty: f64,
}

impl Regression {
    /// The failures in the `next` period of this length.
    ///
    /// Their mean is uncertain through the curve's parameters, the coefficients and any frailty.
    /// It is given the gamma distribution with that uncertainty, found by the delta method, which
    /// makes the number of failures negative binomial.
    ///
    /// # Errors
    ///
    /// [`Error::Covariate`] when the scenario's values do not suit the fit. [`Error::Input`] when
    /// `next`, `level`, the age or the system is out of range, or the number is too large to compute.
    pub fn forecast(&self, scenario: &Scenario, next: f64, level: f64) -> Result<Forecast, Error> {
        let period = Period::Next(positive("the period to forecast", next)?);
        Forecaster::new(self, scenario)?
            .mean(scenario.subject, period)?
            .forecast(level)
    }

    /// Each system's own [`forecast`](Self::forecast), in the log's order, with the covariates as
    /// `scenario` states them.
    ///
    /// With frailty, a system that had n failures where M were expected has its forecast multiplied
    /// by (1 + vn)/(1 + vM). That shrinks n/M towards 1, the more so the shorter its record.
    ///
    /// # Errors
    ///
    /// As [`forecast`](Self::forecast).
    pub fn system_forecasts(
        &self,
        scenario: &Scenario,
        next: f64,
        level: f64,
    ) -> Result<Vec<Forecast>, Error> {
        let period = Period::Next(positive("the period to forecast", next)?);
        let forecaster = Forecaster::new(self, scenario)?;
        (0..self.likelihood.data.systems().len())
            .map(|index| {
                forecaster
                    .mean(Subject::System(index), period)?
                    .forecast(level)
            })
            .collect()
    }

    /// The intensity at the start of the scenario. For a fleet it is the mean of its systems'. The
    /// interval is Wald's, on the scale of the logarithm.
    ///
    /// # Errors
    ///
    /// As [`forecast`](Self::forecast), and for a new system at age 0.
    pub fn intensity(&self, scenario: &Scenario, level: f64) -> Result<Estimate, Error> {
        if let Subject::New { age } = scenario.subject {
            positive("the age", age)?;
        }
        let forecaster = Forecaster::new(self, scenario)?;
        let mut mean = forecaster.mean(scenario.subject, Period::Instant)?;
        mean.value /= forecaster.systems(scenario.subject)?.len().max(1) as f64;
        mean.estimate(level)
    }

    /// The expected number of failures that are still to come in the scenario, or `None` if the
    /// curve never runs out. The interval is Wald's, on the scale of the logarithm.
    ///
    /// # Errors
    ///
    /// As [`forecast`](Self::forecast).
    pub fn remaining_faults(
        &self,
        scenario: &Scenario,
        level: f64,
    ) -> Result<Option<Estimate>, Error> {
        let (forecaster, period) = (
            Forecaster::new(self, scenario)?,
            Period::Next(f64::INFINITY),
        );
        (self.baseline.total())
            .map(|_| forecaster.mean(scenario.subject, period)?.estimate(level))
            .transpose()
    }
}

#[derive(Clone, Copy)]
enum Period {
    Next(f64),
    /// The rate at the start.
    Instant,
}

/// The fit at its estimate, and a small step to each side along each independent error.
struct Forecaster<'a> {
    fit: &'a Regression,
    /// The stated value of each column of the design.
    stated: Vec<Option<f64>>,
    centre: State<'a>,
    /// Each with its distance in standard deviations.
    neighbours: Vec<([State<'a>; 2], f64)>,
}

struct State<'a> {
    at: Vec<f64>,
    curve: Curve<'a, f64>,
}

/// A mean number of failures, summed over systems, at one value of the parameters.
#[derive(Default)]
struct Sum {
    mean: f64,
    /// What it would be if every frailty were 1.
    typical: f64,
    /// Its variance from the frailties.
    variance: f64,
}

impl<'a> Forecaster<'a> {
    fn new(fit: &'a Regression, scenario: &Scenario) -> Result<Self, Error> {
        let state = |error: &[f64], step: f64| {
            let mut at = fit.peak.at.clone();
            add_scaled(&mut at, step, error);
            let curve = fit.likelihood.baseline.at(&at);
            State { at, curve }
        };
        let neighbours = fit.deviations.iter().map(|error| {
            let step = 1e-4 / error.iter().fold(1.0, |most, x| x.abs().max(most));
            ([state(error, -step), state(error, step)], step)
        });
        Ok(Self {
            fit,
            stated: stated_columns(fit, scenario)?,
            centre: state(&[], 0.0),
            neighbours: neighbours.collect(),
        })
    }

    /// The systems of the log that are meant. A new system is none of them.
    fn systems(&self, subject: Subject) -> Result<Range<usize>, Error> {
        let count = self.fit.likelihood.data.systems().len();
        match subject {
            Subject::Fleet => Ok(0..count),
            Subject::System(index) if index < count => Ok(index..index + 1),
            Subject::System(index) => {
                let (what, expected) = ("the index of the system", format!("below {count}"));
                Err(nhpp_models::Error::out_of_range(what, index as f64, expected).into())
            }
            Subject::New { age } => Ok(at_least("the age", age, 0.0, "the origin").map(|_| 0..0)?),
        }
    }

    fn mean(&self, subject: Subject, period: Period) -> Result<Mean, Error> {
        let systems = self.systems(subject)?;
        let sum = |state: &State<'_>| {
            let mut sum = Sum::default();
            if let Subject::New { age } = subject {
                let row: Vec<f64> = self.stated.iter().flatten().copied().collect();
                let (likelihood, at) = (&self.fit.likelihood, &state.at);
                let clock = likelihood.effect(at, &row).1 * age / likelihood.baseline.sample.unit;
                self.add(state, &row, (clock, period), (0.0, 0.0), &mut sum);
            }
            systems
                .clone()
                .for_each(|system| self.add_system(state, system, period, &mut sum));
            sum
        };
        let centre = sum(&self.centre);
        if !(0.0..1e15).contains(&centre.mean) {
            let reason = "gives a forecast too large to compute; use a shorter period, or values \
                          nearer to those in the log";
            return Err(self
                .fit
                .likelihood
                .baseline
                .definition()
                .unsupported(reason)
                .into());
        }
        let slope = |([below, above], step): &([State<'_>; 2], f64)| {
            (sum(above).mean - sum(below).mean) / (2.0 * step)
        };
        let estimation: f64 = self.neighbours.iter().map(|pair| slope(pair).powi(2)).sum();
        let ratio =
            |a: f64, b: f64, otherwise| Some(a / b).filter(|x| x.is_finite()).unwrap_or(otherwise);
        Ok(Mean {
            value: centre.mean,
            relative_variance: ratio(estimation + centre.variance, centre.mean.powi(2), 0.0),
            frailty: ratio(centre.mean, centre.typical, 1.0),
        })
    }

    fn add_system(&self, state: &State<'_>, system: usize, period: Period, sum: &mut Sum) {
        let likelihood = &self.fit.likelihood;
        let mut expected = 0.0;
        let clock = likelihood.walk(&state.curve, &state.at, system, |_, mean| expected += mean);
        let row: Vec<f64> = (self.stated.iter().zip(likelihood.last_row(system)))
            .map(|(stated, last)| stated.unwrap_or(*last))
            .collect();
        let count = likelihood.data.systems()[system].count() as f64;
        self.add(state, &row, (clock, period), (count, expected), sum);
    }

    /// Adds a system whose clock stands at `clock`, and which had `count` failures of `expected`.
    fn add(
        &self,
        state: &State<'_>,
        row: &[f64],
        (clock, period): (f64, Period),
        (count, expected): (f64, f64),
        sum: &mut Sum,
    ) {
        let (ln_factor, speed) = self.fit.likelihood.effect(&state.at, row);
        let (from, speed) = (Age::new(clock), speed / state.curve.unit());
        let ln_plain = match period {
            Period::Next(length) => state
                .curve
                .ln_expected(from, Age::new(clock + speed * length)),
            Period::Instant => state.curve.ln_intensity(from) + speed.ln(),
        };
        let typical = (ln_plain + ln_factor).exp();
        // Given its record, the frailty is gamma with the shape 1/v + n and the rate 1/v + M.
        let variance = state.at[FRAILTY].powi(2);
        let mean = typical * (1.0 + variance * count) / (1.0 + variance * expected);
        sum.typical += typical;
        sum.mean += mean;
        sum.variance += mean * mean * variance / (1.0 + variance * count);
    }
}

/// The scenario's values as columns of the design.
fn stated_columns(fit: &Regression, scenario: &Scenario) -> Result<Vec<Option<f64>>, Error> {
    let design = &fit.likelihood.design;
    let mut stated = vec![None; design.width()];
    let needs_value = |name: &str, levels: &[String]| {
        let levels = levels.to_vec();
        Err(Error::covariate(name, Fault::NeedsValue { levels }))
    };
    for (name, value) in &scenario.values {
        let term = design.term(name)?;
        let (first, columns) = (term.columns.start, &mut stated[term.columns.clone()]);
        match value {
            _ if columns[0].is_some() => return Err(Error::covariate(name, Fault::Repeated)),
            Value::Number(x) if term.levels.is_empty() && x.is_finite() => {
                columns[0] = Some((x - design.centres[first]) / design.spreads[first]);
            }
            Value::Label(label) if term.levels.contains(label) => {
                for (column, level) in columns.iter_mut().zip(&term.levels[1..]) {
                    *column = Some(f64::from(level == label));
                }
            }
            _ => return needs_value(name, &term.levels),
        }
    }
    let unstated = (design.terms.iter()).find(|term| stated[term.columns.start].is_none());
    match (scenario.subject, unstated) {
        (Subject::New { .. }, Some(term)) => needs_value(&term.name, &term.levels),
        _ => Ok(stated),
    }
}

/// An uncertain mean number of failures.
struct Mean {
    value: f64,
    /// Its variance over its square.
    relative_variance: f64,
    frailty: f64,
}

impl Mean {
    fn estimate(&self, level: f64) -> Result<Estimate, Error> {
        let deviation = self.relative_variance.sqrt();
        let factor = (critical_value(level)? * deviation).exp();
        let ends = [self.value / factor, self.value * factor];
        Ok(Estimate::new(
            self.value,
            Some(self.value * deviation),
            ends,
            level,
        ))
    }

    fn forecast(&self, level: f64) -> Result<Forecast, Error> {
        Ok(Forecast {
            expected: self.estimate(level)?,
            lower: self.quantile(0.5 * (1.0 - level)),
            upper: self.quantile(0.5 * (1.0 + level)),
            probability_of_none: self.at_most(0),
            frailty: self.frailty,
        })
    }

    /// The negative binomial distribution function, or Poisson's where the mean is all but known.
    fn at_most(&self, count: u64) -> f64 {
        let (excess, above) = (self.value * self.relative_variance, count as f64 + 1.0);
        match excess < 1e-6 {
            true => gamma_q(above, self.value),
            false => beta_i(self.relative_variance.recip(), above, 1.0 / (1.0 + excess)),
        }
    }

    /// The least count whose distribution function reaches `probability`.
    fn quantile(&self, probability: f64) -> u64 {
        let (mut low, mut high) = (0, self.value as u64 + 1);
        while self.at_most(high) < probability && high < 1 << 62 {
            (low, high) = (high + 1, 2 * high);
        }
        while low < high {
            let middle = low + (high - low) / 2;
            match self.at_most(middle) < probability {
                true => low = middle + 1,
                false => high = middle,
            }
        }
        high
    }
}

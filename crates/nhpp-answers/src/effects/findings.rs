//! The effects of covariates and of frailty, as data.

use nhpp_models::Failures;
use nhpp_regression::{Error, Quantity, Regression, Scenario};
use serde::Serialize;

use super::{Scale, Terms, Value};
use crate::confidence::{Estimate, Intervals, Method};
use crate::{Named, Significance};

/// What a fit with covariates or frailty has besides a curve.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Effects {
    /// What the covariates multiply.
    pub covariates_scale: Scale,
    /// One for each numeric covariate, and one called `COLUMN=LEVEL` for each level but the reference.
    pub coefficients: Named<Coefficient>,
    /// The likelihood-ratio test of each covariate, given the others. With frailty it allows for a small fleet.
    pub covariate_tests: Named<Significance>,
    /// How much the systems differ, if that was fitted.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub frailty: Option<Frailty>,
    /// For a fleet that was fitted without frailty, the test of whether it needs it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub frailty_test: Option<Significance>,
    /// For covariates of intervals, the test that the counts scatter no more than Poisson counts do.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub dispersion_test: Option<Significance>,
    /// The failures to come. Only the best model and those that were named have it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub forecast: Option<Forecast>,
    #[serde(skip)]
    pub(super) level: f64,
    #[serde(skip)]
    pub(super) is_fleet: bool,
}

/// A coefficient γ. The rate, or the speed of the clock, is multiplied by exp(γx).
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Coefficient {
    /// Its estimate.
    #[serde(flatten)]
    pub value: Estimate,
    /// exp(γ): the factor for one unit more, or for its level against the reference.
    pub rate_ratio: Estimate,
    /// The covariate's name.
    pub covariate: String,
    /// The level, if the covariate is categorical.
    pub level: Option<String>,
    /// The level that it is compared with.
    pub reference: Option<String>,
    /// The value at which the curve's parameters are given. It is 0 unless that is too far from the log.
    pub origin: f64,
    /// The least and the greatest value in the log.
    #[serde(skip)]
    pub(super) range: (f64, f64),
}

/// How much the systems' rates differ, beyond what any covariates explain.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Frailty {
    /// The variance of a system's rate over the fleet's.
    pub variance: Estimate,
    /// The likelihood-ratio test that it is 0.
    #[serde(flatten)]
    pub test: Significance,
}

/// The failures in a coming period.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Forecast {
    /// The length of the period, from each system's end of observation.
    pub next: f64,
    /// The values that were stated for it.
    pub given: Named<Value>,
    /// The failures of all the log's systems together.
    #[serde(flatten)]
    pub count: Count,
    /// Those of a new system from age 0, if the log is a fleet's and every covariate is stated.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub new_system: Option<Count>,
    /// With frailty, each system's own forecast, the worst first.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub systems: Vec<OwnForecast>,
}

/// A number of failures to come.
#[derive(Debug, Clone, Copy, Serialize)]
#[non_exhaustive]
pub struct Count {
    /// Its expectation.
    pub mean: f64,
    /// The lower end of its two-sided prediction interval.
    pub lower: u64,
    /// The upper end.
    pub upper: u64,
    /// The probability that it is 0.
    pub probability_of_none: f64,
}

/// One system's forecast, from its own record shrunk towards the fleet's.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct OwnForecast {
    /// The system's name.
    pub system: String,
    /// Its failures so far.
    pub failures: u64,
    /// Its end of observation.
    pub end: f64,
    /// Its estimated rate over that of an average system with the same age and covariates.
    pub frailty: f64,
    /// Its failures to come.
    #[serde(flatten)]
    pub count: Count,
}

/// What is asked of every fit.
#[derive(Clone, Copy)]
pub(crate) struct Asked<'a> {
    pub terms: &'a Terms,
    pub data: &'a Failures,
    pub intervals: Intervals,
    /// The length of the forecast, if there is to be one.
    pub next: Option<f64>,
}

pub(crate) fn interval(
    fit: &Regression,
    of: Quantity<'_>,
    intervals: Intervals,
) -> Result<nhpp_regression::Estimate, Error> {
    match intervals.method {
        Method::Profile => fit.interval(of, intervals.level),
        Method::Wald => fit.wald_interval(of, intervals.level),
    }
}

impl Effects {
    /// How many parameters they add to the curve's.
    pub(crate) fn parameters(&self) -> usize {
        self.coefficients.iter().count() + usize::from(self.frailty.is_some())
    }

    pub(crate) fn new(fit: &Regression, asked: Asked<'_>) -> Result<Self, Error> {
        let coefficient = |own: &nhpp_regression::Coefficient| {
            let value = interval(fit, Quantity::Coefficient(&own.name), asked.intervals)?;
            let (level, reference) = own.levels.clone().unzip();
            let coefficient = Coefficient {
                value: Estimate::of(value),
                rate_ratio: Estimate::of(value.exp()),
                covariate: own.covariate.clone(),
                level,
                reference,
                origin: own.origin,
                range: own.range,
            };
            Ok((own.name.clone(), coefficient))
        };
        let test = |(name, _)| Ok((name, Significance::new(fit.covariate_test(name)?)));
        let is_fleet = asked.data.systems().len() > 1;
        let frailty_test = is_fleet
            .then(|| fit.frailty_test())
            .transpose()?
            .map(Significance::new);
        let frailty = |test| {
            let variance = Estimate::of(interval(fit, Quantity::FrailtyVariance, asked.intervals)?);
            Ok::<_, Error>(Frailty { variance, test })
        };
        Ok(Self {
            covariates_scale: asked.terms.covariates_scale.unwrap_or_default(),
            coefficients: fit
                .coefficients()
                .iter()
                .map(coefficient)
                .collect::<Result<_, Error>>()?,
            covariate_tests: asked
                .terms
                .columns()
                .map(test)
                .collect::<Result<_, Error>>()?,
            frailty: frailty_test
                .filter(|_| asked.terms.frailty)
                .map(frailty)
                .transpose()?,
            frailty_test: frailty_test.filter(|_| !asked.terms.frailty),
            dispersion_test: fit.dispersion_test().map(Significance::new),
            forecast: asked
                .next
                .map(|next| Forecast::new(fit, asked, next))
                .transpose()?,
            level: asked.intervals.level,
            is_fleet,
        })
    }
}

impl Forecast {
    fn new(fit: &Regression, asked: Asked<'_>, next: f64) -> Result<Self, Error> {
        let (terms, level, systems) = (asked.terms, asked.intervals.level, asked.data.systems());
        let fleet = terms.stated(fit, Scenario::fleet());
        let count = |scenario: &Scenario| fit.forecast(scenario, next, level).map(Count::new);
        let is_all_stated = terms
            .columns()
            .all(|(name, _)| terms.given.get(name).is_some());
        let new_system = (systems.len() > 1 && is_all_stated)
            .then(|| count(&terms.stated(fit, Scenario::new_system(0.0))));
        let mut own = Vec::new();
        if terms.frailty {
            for (system, forecast) in systems
                .iter()
                .zip(fit.system_forecasts(&fleet, next, level)?)
            {
                own.push(OwnForecast {
                    system: system.name().unwrap_or_default().to_owned(),
                    failures: system.count(),
                    end: system.end(),
                    frailty: forecast.frailty,
                    count: Count::new(forecast),
                });
            }
            own.sort_by(|a, b| b.count.mean.total_cmp(&a.count.mean));
        }
        Ok(Self {
            next,
            given: terms.given.clone(),
            count: count(&fleet)?,
            new_system: new_system.transpose()?,
            systems: own,
        })
    }
}

impl Count {
    fn new(forecast: nhpp_regression::Forecast) -> Self {
        Self {
            mean: forecast.expected.estimate,
            lower: forecast.lower,
            upper: forecast.upper,
            probability_of_none: forecast.probability_of_none,
        }
    }
}

//! What covariates do to the failure rate, and whether systems differ. A [fit](crate::fit) and a
//! [report](crate::report) can both ask it.

mod findings;
mod text;

use nhpp_io::Log;
use nhpp_models::{Failures, Model};
use nhpp_regression::{Options, Regression, Scenario};
use rayon::prelude::*;
use serde::{Deserialize, Serialize};

pub(crate) use self::findings::{Asked, interval};
pub use self::findings::{Coefficient, Count, Effects, Forecast, Frailty, OwnForecast};
use crate::options::{Item, Kind, choices, options, wrong_kind};
use crate::refusal::{Result, give, refuse};
use crate::text::option;
use crate::{Named, Progress, columns};

/// The heading of these options in the help.
pub(crate) const HEADING: &str = "Covariates and systems that differ";

options! {
    /// What to add to the curve. With nothing set, the curve is fitted alone.
    pub struct Terms under(HEADING) {
        /// A column with a number or a label for each system or counted interval.
        ///
        /// A column of words is categorical.
        covariate: Vec<String> => column(),
        /// A covariate of labels, even if they look like numbers; COLUMN=LEVEL sets the reference.
        ///
        /// The reference level is otherwise the first in the log.
        categorical: Vec<String> => column().or_pairs(),
        /// What the covariates multiply: the failure rate, or the speed of the clock.
        ///
        /// Default: rate.
        covariates_scale: Option<Scale> => shown("SCALE"),
        /// Give each system a rate of its own, test whether they differ, and list the worst.
        frailty: bool,
        /// Forecast with a covariate at this value.
        ///
        /// Default: each system's last value.
        given: Named<Value> => shown("COLUMN=VALUE").like("load=1.2"),
    }
}

choices! {
    /// What the covariates multiply.
    #[derive(Default)]
    pub enum Scale {
        /// The failure rate.
        #[default]
        Rate,
        /// The speed of the clock, so that harder use also uses faults up sooner.
        Clock,
    }
}

/// A value of a covariate.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(untagged, expecting = "a number or a label")]
#[non_exhaustive]
pub enum Value {
    /// A number.
    Number(f64),
    /// A label, or a number as it was typed.
    Text(String),
}

impl Item for Value {
    fn kind() -> Kind {
        Kind::Label
    }

    fn read(value: serde_json::Value) -> Result<Self> {
        Self::deserialize(&value).or_else(|_| wrong_kind(&value, "a number or a label"))
    }
}

impl std::fmt::Display for Value {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Number(number) => number.fmt(f),
            Self::Text(text) => text.fmt(f),
        }
    }
}

/// One model's fit with the terms, or why it has none.
pub(crate) type Fitted = (
    Model,
    std::result::Result<Regression, nhpp_regression::Error>,
);

impl Terms {
    /// Adds the columns that these terms need to the options with which the log will be read.
    pub(crate) fn carry(&self, options: nhpp_io::Options) -> nhpp_io::Options {
        self.columns()
            .fold(options, |options, (name, _)| options.carry(name))
    }

    /// Each covariate's name and, if it is declared categorical, its reference level or nothing.
    fn columns(&self) -> impl Iterator<Item = (&str, Option<&str>)> {
        let declared = self.categorical.iter().map(|text| {
            let (name, reference) = text.split_once('=').unwrap_or((text, ""));
            (name, Some(reference))
        });
        let others = declared.clone();
        let plain = self.covariate.iter().map(|name| (name.as_str(), None));
        plain
            .filter(move |own| others.clone().all(|other| other.0 != own.0))
            .chain(declared)
    }

    pub(crate) fn has_covariates(&self) -> bool {
        self.columns().next().is_some()
    }

    pub(crate) fn is_given(&self) -> bool {
        self.frailty || self.has_covariates()
    }

    pub(crate) fn validate(&self) -> Result<()> {
        let dependants = [
            ("covariates_scale", self.covariates_scale.is_some()),
            ("given", !self.given.is_empty()),
        ];
        match dependants
            .iter()
            .find(|own| own.1 && !self.has_covariates())
        {
            Some((key, _)) => refuse!(option(key), " needs ", give("covariate").like("COLUMN")),
            None => Ok(()),
        }
    }

    /// The terms for the library, with the covariates' values from the log.
    pub(crate) fn options(&self, log: &Log) -> Result<Options> {
        let mut options = match self.covariates_scale.unwrap_or_default() {
            Scale::Rate => Options::default(),
            Scale::Clock => Options::default().scale(nhpp_regression::Scale::Clock),
        };
        for (name, reference) in self.columns() {
            options = options.covariate(columns::covariate(log, name, reference)?);
        }
        Ok(if self.frailty {
            options.frailty()
        } else {
            options
        })
    }

    /// The `scenario` with the stated values. The fit knows which covariates take labels.
    fn stated(&self, fit: &Regression, scenario: Scenario) -> Scenario {
        self.given.iter().fold(scenario, |scenario, (name, value)| {
            let takes_labels = (fit.coefficients().iter())
                .any(|own| own.covariate == name && own.levels.is_some());
            let text = value.to_string();
            match takes_labels {
                true => scenario.categorical(name, text.trim()),
                false => scenario.numeric(name, text.trim().parse().unwrap_or(f64::NAN)),
            }
        })
    }
}

/// Fits each model, and puts them in order: best first by AIC, and then those without an estimate.
pub(crate) fn ranking(
    models: &[Model],
    data: &Failures,
    options: &Options,
    progress: Progress,
) -> Result<Vec<Fitted>> {
    let fit = |model: &Model| {
        progress.begin("Fitting")?;
        Ok((model.clone(), nhpp_regression::fit(model, data, options)))
    };
    let mut fits: Vec<Fitted> = models.par_iter().map(fit).collect::<Result<_>>()?;
    // Rounded, so that of two forms of one curve the first in the catalogue comes first.
    let aic = |fitted: &Fitted| {
        fitted
            .1
            .as_ref()
            .map_or(f64::INFINITY, |fit| (fit.aic() * 1e6).round())
    };
    fits.sort_by(|a, b| aic(a).total_cmp(&aic(b)));
    Ok(fits)
}

/// The models that can take covariates and frailty.
pub(crate) fn poisson_models() -> Vec<Model> {
    Model::all()
        .iter()
        .filter(|model| model.is_poisson())
        .cloned()
        .collect()
}

//! Small-sample corrections for a fit with frailty.
//!
//! What is estimated by comparing systems, such as a covariate of theirs, rests on their number and
//! not on that of the failures. Their logarithmic rates are then nearly a normal linear model, so the
//! exact results of that model take the place of χ².

use nhpp_math::special::{f_tail, student_critical};
use nhpp_math::{Jet, Real};

use super::coordinates::{COEFFICIENTS, FRAILTY, INTERCEPT};
use super::{Per, Regression};
use crate::taylor::Taylor;

/// The linear model between the systems.
pub struct Between {
    systems: f64,
    /// The intercept, and the coefficients of the covariates that have one value for each system.
    pub coordinates: Vec<usize>,
    mean_failures: f64,
}

impl Between {
    /// `None` without frailty, when the failures and not the systems are the sample.
    pub fn of(fit: &Regression) -> Option<Self> {
        let likelihood = Some(&fit.likelihood).filter(|own| own.has_frailty)?;
        let terms = fit.options.covariates.iter().zip(&likelihood.design.terms);
        let of_systems = terms.filter(|(covariate, _)| covariate.per == Per::System);
        let columns = of_systems.flat_map(|(_, term)| term.columns.clone());
        let systems = likelihood.data.systems().len() as f64;
        Some(Self {
            systems,
            coordinates: (columns.map(|column| COEFFICIENTS + column))
                .chain([INTERCEPT])
                .collect(),
            mean_failures: likelihood.data.count() as f64 / systems,
        })
    }

    /// The residual degrees of freedom ν, if the coefficients leave any.
    fn degrees(&self) -> Option<f64> {
        Some(self.systems - self.coordinates.len() as f64).filter(|&degrees| degrees > 0.0)
    }

    /// The p-value of a likelihood ratio for q `columns`. With K systems it is K ln(1 + qF/ν).
    pub fn p_value(&self, ratio: f64, columns: usize) -> f64 {
        let (excess, columns) = ((ratio / self.systems).exp_m1(), columns as f64);
        (self.degrees()).map_or(1.0, |degrees| {
            f_tail(columns, degrees, excess * degrees / columns)
        })
    }

    /// What replaces the normal quantile in a profile interval, and in a Wald interval.
    pub fn critical_values(&self, level: f64) -> [f64; 2] {
        let excess = (self.degrees()).map_or(f64::INFINITY, |degrees| {
            student_critical(degrees, level).powi(2) / degrees
        });
        [excess.ln_1p(), excess].map(|x| (self.systems * x).sqrt())
    }

    /// Turns the log-likelihood at `at` into the restricted one (Cox and Reid, 1987), which allows
    /// for the p coefficients' using up some of the scatter. Each has information in proportion to
    /// 1/(1 + vM), for M failures a system, so this adds (p/2) ln(1 + vM).
    pub fn restrict(&self, at: &[f64], sum: &mut Taylor) {
        let [deviation, _] = Jet::variables([at[FRAILTY], 0.0]);
        let half = 0.5 * self.coordinates.len() as f64;
        let term = (deviation * deviation * self.mean_failures).ln_1p() * half;
        sum.value += term.value;
        sum.gradient[FRAILTY] += term.gradient[0];
        sum.hessian[FRAILTY * (at.len() + 1)] += term.hessian[0];
    }
}

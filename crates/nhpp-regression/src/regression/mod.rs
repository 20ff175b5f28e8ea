//! A curve with covariates, frailty or both, fitted by maximum likelihood.

mod baseline;
mod coordinates;
mod covariate;
mod design;
mod forecast;
mod interval;
mod likelihood;
mod search;
mod small_fleet;
mod stored;

pub use covariate::{Covariate, Options, Per, Scale};
pub use design::Coefficient;
pub use forecast::{Forecast, Scenario};
pub use interval::Quantity;
use nhpp_mle::Cause;
use nhpp_mle::engine::Criteria;
use nhpp_models::{Failures, Model, Process};

use self::baseline::Curve;
use self::coordinates::{COEFFICIENTS, FRAILTY, INTERCEPT};
use self::likelihood::Likelihood;
use self::search::{Search, free_coordinates};
use self::small_fleet::Between;
use crate::newton::Iterate;
use crate::taylor::dot;
use crate::{Error, Test};

/// Fits any Poisson `model` with the covariates and the frailty in `options`.
///
/// The covariates x give the factor g = exp(γ·x) on the rate or on the clock. The curve's parameters
/// are those of a system whose covariates are at their reference levels, or at their
/// [origins](Coefficient::origin), which are usually 0. Hossain–Dahiya's c is that of the fit
/// without covariates, unless it is fixed.
///
/// ```
/// use nhpp_regression::models::{Failures, Homogeneous};
/// use nhpp_regression::{Options, Scenario, fit};
///
/// let year = |count| Failures::from_counts([(365.0, count)]);
/// let fleet = Failures::fleet([("A", year(2)?), ("B", year(19)?), ("C", year(4)?), ("D", year(3)?)])?;
/// let fit = fit(Homogeneous, &fleet, &Options::default().frailty())?;
/// assert!(fit.frailty_test()?.p_value < 0.001);
/// assert!((fit.parameter("lambda")? * 365.0 - 7.0).abs() < 1e-4);
///
/// // B's own forecast is pulled from its 19 towards the fleet's 7.
/// let next_year = fit.forecast(&Scenario::system(1), 365.0, 0.9)?;
/// assert!((16.0..18.0).contains(&next_year.expected.estimate));
/// # Ok::<(), nhpp_regression::Error>(())
/// ```
///
/// # Errors
///
/// [`Error::Covariate`] for one that is missing, constant, collinear or separating.
/// [`Error::NoFiniteEstimate`] when the curve's likelihood has no peak. [`Error::NotApplicable`]
/// without a failure, and for frailty without a fleet. [`Error::Input`] for a binomial model, and
/// for a fixed parameter that is unknown or out of range.
pub fn fit(
    model: impl Into<Model>,
    data: &Failures,
    options: &Options,
) -> Result<Regression, Error> {
    if data.count() == 0 {
        return Err(Error::not_applicable("a fit", "the log has no failures"));
    }
    if options.frailty && data.systems().len() < 2 {
        let reason = "it compares systems, and the log has one";
        return Err(Error::not_applicable("frailty", reason));
    }
    let mut likelihood = Likelihood::new(model.into(), data, options)?;
    // On the clock, a stretch without failures still moves later ones, and can have an estimate.
    if let (Scale::Rate, Some(error)) = (likelihood.scale, likelihood.design.separation()) {
        return Err(error);
    }
    let peak = Search::new(&likelihood, options)?.peak(&likelihood)?;
    move_far_origins(&mut likelihood, &peak);
    let deviations = deviations(&likelihood, &peak).ok_or_else(|| {
        Error::no_finite_estimate(
            &likelihood.baseline.model,
            Cause::Undetermined,
            None,
            peak.value(),
        )
    })?;
    Ok(Regression {
        baseline: at_origin(&likelihood, &peak.at).process(&options.fixed),
        options: options.clone(),
        likelihood,
        peak,
        deviations,
    })
}

/// While the baseline is beyond floating point, moves the origin that is furthest from the data, by
/// its effect on the rate, to the least value in them.
fn move_far_origins(likelihood: &mut Likelihood, peak: &Iterate) {
    let coefficients = &peak.at[COEFFICIENTS..];
    let origin = likelihood.design.origin();
    let effect = |column: usize| (origin[column] * coefficients[column]).abs();
    let mut far: Vec<usize> = (0..origin.len()).filter(|&i| effect(i) > 10.0).collect();
    far.sort_by(|&a, &b| effect(b).total_cmp(&effect(a)));
    for column in far {
        let baseline = || at_origin(likelihood, &peak.at).process(&[]);
        if dot(&likelihood.design.origin(), coefficients).abs() <= 600.0
            && baseline().parameters().all(|(_, value)| value.is_normal())
        {
            return;
        }
        let coefficient = &mut likelihood.design.coefficients[column];
        coefficient.origin = coefficient.range.0;
    }
}

/// The curve of a system whose covariates are all at their origins.
fn at_origin<'a>(likelihood: &'a Likelihood, at: &[f64]) -> Curve<'a, f64> {
    let predictor = dot(&likelihood.design.origin(), &at[COEFFICIENTS..]);
    let curve = likelihood.baseline.at(at);
    match likelihood.scale {
        Scale::Rate => curve.scaled(at[INTERCEPT] + predictor, 0.0),
        Scale::Clock => curve.scaled(at[INTERCEPT], predictor),
    }
}

/// Vectors whose outer products add up to the covariance of the coordinates: the rows of the
/// inverse of the information's Cholesky factor.
fn deviations(likelihood: &Likelihood, peak: &Iterate) -> Option<Vec<Vec<f64>>> {
    let free = free_coordinates(likelihood, peak);
    let identity = nalgebra::DMatrix::identity(free.len(), free.len());
    let factor = peak.information(&free).cholesky()?.unpack();
    let inverse = factor.solve_lower_triangular(&identity)?;
    let padded = |row: usize| {
        let mut full = vec![0.0; peak.at.len()];
        (free.iter().enumerate()).for_each(|(column, &i)| full[i] = inverse[(row, column)]);
        full
    };
    Some((0..free.len()).map(padded).collect())
}

/// A curve with covariates or frailty at the maximum of its likelihood. [`fit`] makes one.
#[derive(Debug, Clone)]
pub struct Regression {
    likelihood: Likelihood,
    options: Options,
    peak: Iterate,
    /// Independent errors of the coordinates, each one standard deviation long.
    deviations: Vec<Vec<f64>>,
    baseline: Process,
}

impl Regression {
    /// The curve of a system whose covariates are at their [origins](Coefficient::origin) or reference
    /// levels, and whose frailty is 1.
    pub fn baseline(&self) -> &Process {
        &self.baseline
    }

    /// The model.
    pub fn model(&self) -> &Model {
        self.baseline.model()
    }

    /// The estimate of one parameter of the [`baseline`](Self::baseline).
    ///
    /// # Errors
    ///
    /// When the model has none of that name.
    pub fn parameter(&self, name: &str) -> Result<f64, Error> {
        Ok(self.baseline.parameter(name)?)
    }

    /// The coefficients, in the order of the covariates.
    pub fn coefficients(&self) -> &[Coefficient] {
        &self.likelihood.design.coefficients
    }

    /// The estimate of one coefficient. Its exponential is the rate ratio.
    ///
    /// # Errors
    ///
    /// When the fit has none of that name.
    pub fn coefficient(&self, name: &str) -> Result<f64, Error> {
        let design = &self.likelihood.design;
        let column = design.column(name)?;
        Ok(self.peak.at[COEFFICIENTS + column] / design.spreads[column])
    }

    /// The variance of the systems' frailties, or `None` if the fit has no frailty.
    pub fn frailty_variance(&self) -> Option<f64> {
        (self.options.frailty).then(|| self.peak.at[FRAILTY].powi(2))
    }

    /// The maximum of the log-likelihood, with every constant.
    pub fn log_likelihood(&self) -> f64 {
        self.peak.value()
    }

    /// The number k of parameters that were estimated, with the coefficients and the frailty's variance.
    pub fn free_parameters(&self) -> usize {
        let curve = self.baseline.model().parameters().len() - self.options.fixed.len();
        curve + self.coefficients().len() + usize::from(self.options.frailty)
    }

    /// Akaike's criterion, 2k − 2 ln L. Lower is better.
    pub fn aic(&self) -> f64 {
        self.criteria().aic()
    }

    /// AIC + 2k(k + 1)/(n − k − 1) for n failures, or `None` if n is k + 1 or less.
    pub fn aicc(&self) -> Option<f64> {
        self.criteria().aicc()
    }

    /// Schwarz's criterion, k ln n − 2 ln L for n failures.
    pub fn bic(&self) -> f64 {
        self.criteria().bic()
    }

    /// The likelihood-ratio test that the covariate `name` has no effect, given the others. All the
    /// levels of a categorical covariate are tested together.
    ///
    /// With frailty, a covariate of systems has as many observations as there are systems. Its
    /// p-value is then from the F distribution in place of χ².
    ///
    /// # Errors
    ///
    /// When the fit has no covariate of that name.
    pub fn covariate_test(&self, name: &str) -> Result<Test, Error> {
        let columns = &self.likelihood.design.term(name)?.columns;
        let mut without = self.options.clone();
        without
            .covariates
            .retain(|covariate| covariate.name != name);
        let mut test = Test::chi_squared(-self.gain(&without)?, columns.len());
        if let Some(between) = Between::of(self)
            && between
                .coordinates
                .contains(&(COEFFICIENTS + columns.start))
        {
            test.p_value = between.p_value(test.statistic, columns.len());
        }
        Ok(test)
    }

    /// The likelihood-ratio test that the frailty's variance is 0, so that systems differ only by
    /// chance and by their covariates. A fit without frailty is compared with the fit that has it.
    ///
    /// As 0 is the edge of the variance's range, the p-value is half the χ²₁ tail, or 1 if the
    /// estimate is 0.
    ///
    /// # Errors
    ///
    /// [`Error::NotApplicable`] for one system.
    pub fn frailty_test(&self) -> Result<Test, Error> {
        if self.likelihood.data.systems().len() < 2 {
            let reason = "it compares systems, and the log has one";
            return Err(Error::not_applicable("the test of frailty", reason));
        }
        let other = Options {
            frailty: !self.options.frailty,
            ..self.options.clone()
        };
        let statistic = self.gain(&other)? * if other.frailty { 1.0 } else { -1.0 };
        let is_zero = statistic < 1e-7;
        let mut test = Test::chi_squared(if is_zero { 0.0 } else { statistic }, 1);
        test.p_value *= if is_zero { 1.0 } else { 0.5 };
        Ok(test)
    }

    /// Pearson's test that the intervals' counts scatter about the fit no more than Poisson counts
    /// do. Where they scatter more, the other tests overstate and the intervals are too narrow.
    ///
    /// It is `None` unless a covariate has a value for each interval, there is no frailty, and
    /// there are more intervals than parameters.
    pub fn dispersion_test(&self) -> Option<Test> {
        let (likelihood, at) = (&self.likelihood, &self.peak.at);
        let counts = &likelihood.design.counts;
        let degrees = counts.len().saturating_sub(self.free_parameters());
        if likelihood.design.per != Per::Interval || self.options.frailty || degrees == 0 {
            return None;
        }
        let (curve, mut means) = (likelihood.baseline.at(at), vec![0.0; counts.len()]);
        for system in 0..likelihood.data.systems().len() {
            likelihood.walk(&curve, at, system, |row, mean| means[row] += mean);
        }
        let cells = counts.iter().copied().zip(means);
        Some(Test::dispersion(
            cells.map(|(count, mean)| (count - mean, mean)),
            degrees,
        ))
    }

    fn criteria(&self) -> Criteria {
        Criteria {
            ln_likelihood: self.log_likelihood(),
            parameters: self.free_parameters(),
            failures: self.likelihood.data.count() as f64,
        }
    }

    /// Twice the rise in the log-likelihood that other options would bring.
    fn gain(&self, options: &Options) -> Result<f64, Error> {
        let other = Likelihood::new(
            self.baseline.model().clone(),
            &self.likelihood.data,
            options,
        )?;
        Ok(2.0 * (Search::new(&other, options)?.supremum() - self.log_likelihood()))
    }
}

//! Estimates, standard errors and confidence intervals.

use nalgebra::Vector2;
use nhpp_math::Jet;
use nhpp_math::special::normal_quantile;
use nhpp_models::Family;
use nhpp_models::engine::{self, Scale, level};

use crate::maximum::{first, gradient};
use crate::profile::{Profile, runaway_above};
use crate::quantity::Resolved;
use crate::{Error, Fit, Interval, Quantity};

/// How a transformed quantity depends on the estimates.
struct Sensitivity {
    value: f64,
    /// To the coordinates that were searched.
    gradient: Vector2<f64>,
    /// To ln θ, where that was profiled out. Its own error is independent, with variance 1/n.
    power: f64,
}

impl Fit {
    /// The estimate of `quantity`. An MTBF is infinite if no fault is thought to remain.
    ///
    /// # Errors
    ///
    /// For an unknown parameter, a time out of range, or the remaining faults of a fit whose faults
    /// never run out.
    pub fn estimate(&self, quantity: Quantity<'_>) -> Result<f64, Error> {
        let resolved = Resolved::new(self, quantity)?;
        match quantity {
            Quantity::Parameter(name) => self.parameter(name),
            _ => Ok(resolved.restore(self.sensitivity(&resolved).value, self.sample.unit)),
        }
    }

    /// The standard error of the estimate of `quantity`, from the observed information by the delta
    /// method. It is 0 for a fixed parameter, and `None` where that method does not apply: for
    /// Hossain–Dahiya's c, and at a bound.
    ///
    /// # Errors
    ///
    /// As [`estimate`](Self::estimate).
    pub fn standard_error(&self, quantity: Quantity<'_>) -> Result<Option<f64>, Error> {
        Ok(self.covariance(quantity, quantity)?.map(f64::sqrt))
    }

    /// The covariance of two estimates, on the terms of [`standard_error`](Self::standard_error).
    ///
    /// # Errors
    ///
    /// As [`estimate`](Self::estimate).
    pub fn covariance(
        &self,
        first: Quantity<'_>,
        second: Quantity<'_>,
    ) -> Result<Option<f64>, Error> {
        let (first, second) = (Resolved::new(self, first)?, Resolved::new(self, second)?);
        // The delta method again, from the transformed value to the user's.
        let slope = |resolved: &Resolved| {
            let restore = |transformed| resolved.restore(transformed, self.sample.unit);
            match (resolved.parameter.is_positive(), resolved.reciprocal) {
                (true, false) => restore(self.sensitivity(resolved).value),
                (true, true) => -restore(self.sensitivity(resolved).value),
                (false, _) => restore(1.0) - restore(0.0),
            }
        };
        let covariance = self
            .transformed_covariance(&first, &second)
            .map(|inner| inner * slope(&first) * slope(&second));
        Ok(covariance.filter(|covariance| covariance.is_finite()))
    }

    /// The profile-likelihood interval for `quantity`: the values whose best log-likelihood is within
    /// χ²₁(`level`)/2 of the maximum.
    ///
    /// An end is open when the data leave it so, when it is more than a factor of 10¹⁷ from the
    /// estimate, and when it is a runaway number of faults. Hossain–Dahiya's intervals take c as
    /// known, and a c that was not fixed has none.
    ///
    /// # Errors
    ///
    /// As [`estimate`](Self::estimate), and when `level` is not between 0 and 1.
    pub fn interval(&self, quantity: Quantity<'_>, level: f64) -> Result<Interval, Error> {
        self.interval_from(quantity, level, |resolved, estimate, z| {
            let variance = self.transformed_covariance(resolved, resolved);
            let profile = Profile {
                fit: self,
                resolved,
                estimate,
                standard_error: variance.map(f64::sqrt),
                z,
            };
            profile.interval()
        })
    }

    /// The Wald interval for `quantity`, on the scale of its logarithm if it is positive. It is
    /// quicker than [`interval`](Self::interval), and holds less often in small samples.
    ///
    /// # Errors
    ///
    /// As [`interval`](Self::interval).
    pub fn wald_interval(&self, quantity: Quantity<'_>, level: f64) -> Result<Interval, Error> {
        self.interval_from(quantity, level, |resolved, estimate, z| {
            match self.transformed_covariance(resolved, resolved) {
                Some(variance) => [
                    estimate - z * variance.sqrt(),
                    estimate + z * variance.sqrt(),
                ],
                None => [f64::NEG_INFINITY, f64::INFINITY],
            }
        })
    }

    /// An interval from `bounds`, which gives transformed ends from the estimate and a normal quantile.
    fn interval_from(
        &self,
        quantity: Quantity<'_>,
        confidence: f64,
        bounds: impl FnOnce(&Resolved, f64, f64) -> [f64; 2],
    ) -> Result<Interval, Error> {
        let (level, resolved) = (level(confidence)?, Resolved::new(self, quantity)?);
        if let Quantity::Parameter(name) = quantity
            && (self.is_fixed(name) || resolved.inner() == engine::Quantity::Control)
        {
            let value = Some(self.parameter(name)?).filter(|_| self.is_fixed(name));
            return Ok(Interval::new([value.unwrap_or(f64::NAN); 2], level));
        }
        let estimate = self.sensitivity(&resolved).value;
        let z = -normal_quantile(0.5 * (1.0 - level));
        let ends = self.restore_ends(&resolved, bounds(&resolved, estimate, z));
        Ok(Interval::new(
            ends.map(|end| end.unwrap_or(f64::NAN)),
            level,
        ))
    }

    /// The user's lower and upper end, from transformed ones that are infinite if open.
    fn restore_ends(&self, resolved: &Resolved, [low, mut high]: [f64; 2]) -> [Option<f64>; 2] {
        if high > runaway_above(self, resolved) {
            high = f64::INFINITY;
        }
        let restore = |end: f64| {
            // An intensity or a count whose logarithm is open below has the bound 0.
            let closed = end.is_finite() || (end < 0.0 && resolved.can_be_zero());
            Some(resolved.restore(end, self.sample.unit))
                .filter(|value| closed && value.is_finite())
        };
        let (mut lower, upper) = if resolved.reciprocal {
            (restore(high), restore(low))
        } else {
            (restore(low), restore(high))
        };
        // A binomial model has at least the faults that were found.
        if resolved.inner() == engine::Quantity::Scale && self.model().family() == Family::Binomial
        {
            let found = self.sample.count;
            let above = lower.filter(|&lower| lower > found * (1.0 + 1e-6));
            lower = Some(above.unwrap_or(found));
        }
        [lower, upper]
    }

    fn sensitivity(&self, resolved: &Resolved) -> Sensitivity {
        let (space, quantity) = (self.space(), resolved.inner());
        let (point, _) = space.point(Jet::variables(self.solution.maximum.at));
        let jet = space.definition.quantity(quantity, &point);
        let gradient = gradient(&jet, first(space.dimension));
        let power = if space.scale == Scale::Profiled {
            space.definition.linear_form(quantity, &point).0.value
        } else {
            0.0
        };
        let value = if self.solution.at_bound && resolved.can_be_zero() {
            f64::NEG_INFINITY
        } else {
            jet.value
        };
        Sensitivity {
            value,
            gradient,
            power,
        }
    }

    /// The covariance of two transformed estimates, by the delta method.
    fn transformed_covariance(&self, first: &Resolved, second: &Resolved) -> Option<f64> {
        let applies = |resolved: &Resolved| match resolved.inner() {
            engine::Quantity::Control => self.is_fixed("c"),
            engine::Quantity::Shape(_) => true,
            _ => !self.solution.at_bound,
        };
        let inverse = self
            .solution
            .maximum
            .information(self.space().dimension)
            .try_inverse()?;
        let (a, b) = (self.sensitivity(first), self.sensitivity(second));
        let covariance =
            a.gradient.dot(&(inverse * b.gradient)) + a.power * b.power / self.sample.count;
        (applies(first) && applies(second) && covariance.is_finite()).then_some(covariance)
    }
}

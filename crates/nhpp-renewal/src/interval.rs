//! Estimates, standard errors and profile-likelihood intervals.
//!
//! A profile interval's ends are the least and the greatest values of the quantity over the region
//! in which the log-likelihood is within χ²₁/2 of its maximum. That region may be in several pieces,
//! so it is searched one coordinate at a time: the outer, then the inner, then the scale.

use nhpp_math::scan::{knots, likelihood_drop, maximum, scale_limits};

use crate::error::level;
use crate::family::Values;
use crate::surface::Section;
use crate::{Error, Fit, Interval};

/// The place of an extreme is found to this share of its bracket, so its value to about the square.
const TOLERANCE: f64 = 1e-4;

/// A function of the parameters.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub enum Quantity<'a> {
    /// The parameter of this name.
    Parameter(&'a str),
    /// The intensity at the end of observation, given the history. For a fleet it is the mean of the
    /// systems' intensities, each at its own end.
    Intensity,
    /// The reciprocal of that intensity. The mean time to the next failure equals it only in the
    /// geometric model, as the others' intensities change between failures.
    Mtbf,
}

/// A quantity as a function of the parameters, within one section.
type Formula<'a> = Box<dyn Fn(Values) -> f64 + 'a>;

impl Fit {
    /// The estimate of `quantity`. An intensity or an MTBF is infinite or 0 if a Kijima model's last
    /// repair, at the very end, left the system as good as new.
    ///
    /// # Errors
    ///
    /// For an unknown parameter.
    pub fn estimate(&self, quantity: Quantity<'_>) -> Result<f64, Error> {
        let section = self.surface.section(self.maximum.outer);
        Ok(self.formula(quantity, &section)?(self.process().values))
    }

    /// The standard error of the estimate of `quantity`, from the observed information by the delta
    /// method. It is `None` at a bound, where that method does not apply.
    ///
    /// # Errors
    ///
    /// For an unknown parameter.
    pub fn standard_error(&self, quantity: Quantity<'_>) -> Result<Option<f64>, Error> {
        let (outer, inner, h) = (self.maximum.outer, self.maximum.inner, 1e-3);
        let section = self.surface.section(outer);
        let formula = self.formula(quantity, &section)?;
        let slope = |f: &dyn Fn(f64) -> Values| (formula(f(1e-5)) - formula(f(-1e-5))) / 2e-5;
        let by_scale = slope(&|step| section.values(inner, step));
        let by_inner = slope(&|step| section.values(inner + step, 0.0));
        let here = section.at(inner).0;

        // The scale's own error is independent of the coordinates', with the variance 1/n in its
        // logarithm. The inner coordinate's error is taken next, given the outer one.
        let inner_information = -here.hessian[0];
        let mut deviation = (by_scale / self.surface.history.failures.sqrt())
            .hypot(by_inner / inner_information.sqrt());
        let [bottom, top] = self.surface.range();
        if bottom < top {
            if outer - h < bottom || outer + h > top {
                return Ok(None);
            }
            let beside = |outer: f64| -> Result<_, Error> {
                let section = self.surface.section(outer);
                let value = self.formula(quantity, &section)?(section.values(inner, 0.0));
                Ok((section.at(inner).0, value))
            };
            let (left, right) = (beside(outer - h)?, beside(outer + h)?);
            let coupling = (right.0.gradient[0] - left.0.gradient[0]) / (2.0 * h);
            let drift = coupling / inner_information;
            let bend = (left.0.value - 2.0 * here.value + right.0.value) / (h * h);
            let by_outer = (right.1 - left.1) / (2.0 * h) + by_inner * drift;
            deviation = deviation.hypot(by_outer / (-bend - coupling * drift).sqrt());
        }
        Ok(Some(deviation).filter(|deviation| deviation.is_finite()))
    }

    /// The profile-likelihood interval for `quantity`: from the least to the greatest of its values
    /// whose best log-likelihood is within χ²₁(`level`)/2 of the maximum. If the likelihood has two
    /// peaks, some values between the ends may fit worse than that.
    ///
    /// # Errors
    ///
    /// For an unknown parameter, and when `level` is not between 0 and 1.
    pub fn interval(&self, quantity: Quantity<'_>, level: f64) -> Result<Interval, Error> {
        let floor = self.log_likelihood() - likelihood_drop(self::level(level)?);
        let estimate = self.estimate(quantity)?;
        let stretches = self.surface.above(floor);
        let ends = [-1.0, 1.0].map(|sign: f64| {
            let extremes = stretches.iter().map(|&(from, to)| {
                let mut knots = knots(from, to, 4);
                let scanned = self.surface.scan.points().iter().map(|point| point.0);
                knots.extend(scanned.filter(|&outer| from < outer && outer < to));
                knots.sort_by(f64::total_cmp);
                maximum(
                    |outer| self.extreme(quantity, sign, outer, floor),
                    &knots,
                    TOLERANCE,
                )
            });
            sign * extremes.fold(sign * estimate, f64::max)
        });
        Ok(Interval::new(ends, level))
    }

    /// The greatest `sign`·`quantity` at `outer` among the parameters that reach `floor`.
    fn extreme(&self, quantity: Quantity<'_>, sign: f64, outer: f64, floor: f64) -> f64 {
        let section = self.surface.section(outer);
        // At the end of a stretch the region is a point, which rounding must not lose.
        let floor = floor.min(section.best().1.max(floor - 1e-3));
        let (Some(span), Ok(formula)) = (section.span(floor), self.formula(quantity, &section))
        else {
            return f64::NEG_INFINITY;
        };
        let at = |inner: f64| {
            let (ln_likelihood, ln_scale) = section.at(inner);
            let spare = ln_likelihood.value - floor;
            if spare < -1e-3 {
                return f64::NEG_INFINITY;
            }
            let [low, high] = scale_limits(self.surface.history.failures, spare)
                .map(|shift| sign * formula(section.slice.values(ln_scale + shift, inner)));
            low.max(high)
        };
        // If the region runs off the range while the quantity is still moving, it has no bound.
        let runs_off = |end: usize, inward: f64| {
            span[end] == section.range[end] && {
                let edge = at(span[end]);
                edge - at(span[end] + inward) > 1e-3 * edge.abs()
            }
        };
        if runs_off(0, 1.0) || runs_off(1, -1.0) {
            return f64::INFINITY;
        }
        let mut knots = knots(span[0], span[1], 3);
        knots.extend(section.peaks.iter().filter(|p| p.1 > floor).map(|p| p.0));
        knots.sort_by(f64::total_cmp);
        knots.dedup();
        maximum(at, &knots, TOLERANCE)
    }

    fn formula(&self, quantity: Quantity<'_>, section: &Section) -> Result<Formula<'_>, Error> {
        let model = self.surface.model;
        if let Quantity::Parameter(name) = quantity {
            let position = model.position(name)?;
            return Ok(Box::new(move |values| values[position]));
        }
        let states = self.surface.final_states(section);
        let power = if quantity == Quantity::Mtbf { -1 } else { 1 };
        Ok(Box::new(move |values| {
            let intensities = states
                .iter()
                .map(|&state| model.family().ln_intensity(values, state).exp());
            (intensities.sum::<f64>() / states.len() as f64).powi(power)
        }))
    }
}

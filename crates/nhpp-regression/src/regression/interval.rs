//! Standard errors and confidence intervals of a fit's parameters.

use nhpp_math::roots::crossing;
use nhpp_models::engine::{self, Transform};

use super::coordinates::{COEFFICIENTS, FRAILTY};
use super::small_fleet::Between;
use super::{Regression, Scale, at_origin};
use crate::inference::critical_value;
use crate::newton::{Iterate, maximise};
use crate::taylor::{Taylor, add_scaled, dot};
use crate::{Error, Estimate};

/// A parameter of a [`Regression`].
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Quantity<'a> {
    /// The baseline curve's parameter of this name.
    Parameter(&'a str),
    /// The coefficient of this name.
    Coefficient(&'a str),
    /// The variance of the systems' frailties.
    FrailtyVariance,
}

type Function<'a> = dyn Fn(&[f64]) -> Taylor + 'a;
type OfCoordinates<'a> = dyn Fn(&[f64]) -> f64 + 'a;

/// A quantity as a smooth function of the coordinates, on a scale on which it is about normal.
struct Target<'a> {
    value: Box<OfCoordinates<'a>>,
    /// Orthonormal directions that span its gradient everywhere.
    directions: Vec<Vec<f64>>,
    /// From that scale to the user's.
    restore: Box<dyn Fn(f64) -> f64 + 'a>,
    /// The least value on that scale.
    floor: f64,
}

impl Target<'_> {
    /// By central differences. They only steer the search: each point that it finds is judged by
    /// the exact likelihood and the exact value.
    fn taylor(&self, at: &[f64]) -> Taylor {
        const STEP: f64 = 1e-4;
        let pair = |first: &[f64], second: &[f64], share: f64| {
            [STEP, -STEP].map(|step| {
                let mut moved = at.to_vec();
                add_scaled(&mut moved, step, first);
                add_scaled(&mut moved, share * step, second);
                (self.value)(&moved)
            })
        };
        let mut taylor = Taylor::zero(at.len());
        taylor.value = (self.value)(at);
        let centre = taylor.value;
        let second = |[above, below]: [f64; 2]| (above - 2.0 * centre + below) / (STEP * STEP);
        let mut own = Vec::new();
        for direction in &self.directions {
            let ends = pair(direction, direction, 0.0);
            add_scaled(
                &mut taylor.gradient,
                0.5 * (ends[0] - ends[1]) / STEP,
                direction,
            );
            let curvature = second(ends);
            taylor.add_outer(curvature, direction);
            for (other, its_curvature) in self.directions.iter().zip(&own) {
                // (a + b)(a + b)ᵀ − aaᵀ − bbᵀ = abᵀ + baᵀ.
                let mixed = 0.5 * (second(pair(direction, other, 1.0)) - curvature - its_curvature);
                let mut both = direction.clone();
                add_scaled(&mut both, 1.0, other);
                taylor.add_outer(mixed, &both);
                taylor.add_outer(-mixed, direction);
                taylor.add_outer(-mixed, other);
            }
            own.push(curvature);
        }
        taylor
    }
}

impl Regression {
    /// The estimate of `quantity`, with its standard error from the observed information and its
    /// profile-likelihood interval. An end is open where the data leave it so.
    ///
    /// With frailty it allows for a small fleet: Student's t replaces the normal quantile for what is
    /// estimated between the systems, and the variance's upper end is the restricted likelihood's.
    ///
    /// # Errors
    ///
    /// When the fit has no such quantity, or `level` is not between 0 and 1.
    pub fn interval(&self, quantity: Quantity<'_>, level: f64) -> Result<Estimate, Error> {
        self.bounded(quantity, level, |target, deviation, [z, _]| {
            let plain = |at: &[f64]| self.likelihood.evaluate(at);
            let end = |side| self.profile_end((&plain, &self.peak), target, deviation, side, z);
            let (Some(between), Quantity::FrailtyVariance) = (Between::of(self), quantity) else {
                return [-1.0, 1.0].map(end);
            };
            let restricted = |at: &[f64]| {
                let mut sum = plain(at);
                between.restrict(at, &mut sum);
                sum
            };
            // Not from 0, which is a stationary point.
            let mut start = self.peak.at.clone();
            start[FRAILTY] = start[FRAILTY].max(0.5);
            let mut peak = maximise(&restricted, &self.likelihood.bounds(), &start, &[]);
            peak.at[FRAILTY] = peak.at[FRAILTY].abs();
            // The lower end stays, so that it is above 0 just when the test of frailty rejects.
            let upper = self.profile_end((&restricted, &peak), target, deviation, 1.0, z);
            [end(-1.0), upper]
        })
    }

    /// The same with the Wald interval, which is quicker and holds less often in small samples. It
    /// is on the scale of the logarithm for a positive parameter, and of the square root for the
    /// frailty's variance.
    ///
    /// # Errors
    ///
    /// As [`interval`](Self::interval).
    pub fn wald_interval(&self, quantity: Quantity<'_>, level: f64) -> Result<Estimate, Error> {
        self.bounded(quantity, level, |target, deviation, [_, z]| {
            let estimate = (target.value)(&self.peak.at);
            let reach = deviation.map_or(f64::INFINITY, |deviation| z * deviation);
            [(estimate - reach).max(target.floor), estimate + reach]
        })
    }

    fn bounded(
        &self,
        quantity: Quantity<'_>,
        level: f64,
        ends: impl FnOnce(&Target<'_>, Option<f64>, [f64; 2]) -> [f64; 2],
    ) -> Result<Estimate, Error> {
        let z = critical_value(level)?;
        let estimate = match quantity {
            Quantity::Parameter(name) => self.baseline.parameter(name)?,
            Quantity::Coefficient(name) => self.coefficient(name)?,
            Quantity::FrailtyVariance => (self.frailty_variance())
                .ok_or_else(|| Error::not_applicable("frailty", "the fit was made without it"))?,
        };
        if let Quantity::Parameter(name) = quantity {
            if self.options.fixed.iter().any(|fixed| fixed.0 == name) {
                return Ok(Estimate::new(estimate, Some(0.0), [estimate; 2], level));
            }
            if self.likelihood.baseline.definition().find(name)?.1 == engine::Quantity::Control {
                return Ok(Estimate::new(estimate, None, [f64::NAN; 2], level));
            }
        }
        let target = self.target(quantity)?;
        let local = target.taylor(&self.peak.at);
        let variance = |gradient: &[f64]| {
            let errors = self.deviations.iter();
            errors
                .map(|error| dot(error, gradient).powi(2))
                .sum::<f64>()
        };
        let deviation = Some(variance(&local.gradient).sqrt()).filter(|d| d.is_normal());
        // The critical values go from the normal one to Student's with the share of the variance that
        // comes from comparing systems: all of it for their covariates, and none for the curve's shape.
        let mut critical = [z; 2];
        if let Some(between) = Between::of(self) {
            let mut part = vec![0.0; local.gradient.len()];
            (between.coordinates.iter()).for_each(|&i| part[i] = local.gradient[i]);
            let share = variance(&part) / variance(&local.gradient);
            if share > 1e-6 {
                critical = (between.critical_values(level)).map(|t| z + share.min(1.0) * (t - z));
            }
        }
        let step = 1e-6 * local.value.abs().max(1.0);
        let slope = ((target.restore)(local.value + step) - (target.restore)(local.value - step))
            / (2.0 * step);
        let restore = |end: f64| {
            if end.is_finite() {
                (target.restore)(end)
            } else {
                end
            }
        };
        Ok(Estimate::new(
            estimate,
            deviation.map(|deviation| deviation * slope.abs()),
            ends(&target, deviation, critical).map(restore),
            level,
        ))
    }

    fn target(&self, quantity: Quantity<'_>) -> Result<Target<'_>, Error> {
        let (likelihood, dimension) = (&self.likelihood, self.peak.at.len());
        let axis = |index: usize| (0..dimension).map(|i| f64::from(i == index)).collect();
        Ok(match quantity {
            Quantity::FrailtyVariance => Target {
                value: Box::new(|at| at[FRAILTY]),
                directions: vec![axis(FRAILTY)],
                restore: Box::new(|deviation| deviation * deviation),
                floor: 0.0,
            },
            Quantity::Coefficient(name) => {
                let column = likelihood.design.column(name)?;
                Target {
                    value: Box::new(move |at| at[COEFFICIENTS + column]),
                    directions: vec![axis(COEFFICIENTS + column)],
                    restore: Box::new(move |scaled| scaled / likelihood.design.spreads[column]),
                    floor: f64::NEG_INFINITY,
                }
            }
            Quantity::Parameter(name) => {
                let (parameter, inner) = likelihood.baseline.definition().find(name)?;
                let (bounds, origin) = (likelihood.bounds(), likelihood.design.origin());
                let free = (0..FRAILTY).filter(|&i| bounds[i].0 < bounds[i].1);
                let mut directions: Vec<Vec<f64>> = free.map(axis).collect();
                let distance = dot(&origin, &origin).sqrt();
                if distance > 0.0 {
                    let mut towards_origin = vec![0.0; dimension];
                    add_scaled(&mut towards_origin[COEFFICIENTS..], 1.0 / distance, &origin);
                    directions.push(towards_origin);
                }
                let unit = at_origin(likelihood, &self.peak.at).unit();
                let value = move |at: &[f64]| {
                    let curve = at_origin(likelihood, at);
                    let own = curve.quantity(inner);
                    // On the clock, the curve's unit of time moves with the coefficients.
                    match likelihood.scale {
                        Scale::Rate => own,
                        Scale::Clock => {
                            parameter.transform(parameter.restore(own, curve.unit()), unit)
                        }
                    }
                };
                Target {
                    value: Box::new(value),
                    directions,
                    restore: Box::new(move |transformed| parameter.restore(transformed, unit)),
                    floor: f64::NEG_INFINITY,
                }
            }
        })
    }

    /// The value of the target, on one `side` of its estimate, at which the profile of `function`
    /// has fallen from its `peak` by z²/2. It is infinite if it never falls that far.
    ///
    /// The target need not be a coordinate, so it is not held but pulled towards a goal by a
    /// quadratic penalty. Wherever the penalised maximum lies, no point with the same value of the
    /// target has a higher likelihood, so it is on the profile. The goal is moved until that point
    /// has fallen far enough.
    fn profile_end(
        &self,
        (function, peak): (&Function<'_>, &Iterate),
        target: &Target<'_>,
        deviation: Option<f64>,
        side: f64,
        z: f64,
    ) -> f64 {
        /// The penalty's curvature over the profile's own.
        const STIFFNESS: f64 = 30.0;
        /// An end further than this from the estimate, on the target's scale, is open.
        const FARTHEST: f64 = 40.0;
        let (estimate, bounds) = ((target.value)(&peak.at), self.likelihood.bounds());
        let deviation = deviation.unwrap_or(0.3).min(1.0);
        let weight = STIFFNESS / (deviation * deviation);
        // The furthest point found inside the interval, which starts the next search.
        let mut inside = (0.0, peak.at.clone());
        let mut closest = (f64::INFINITY, estimate);
        let excess = |distance: f64| {
            let goal = estimate + side * distance;
            let penalised = |at: &[f64]| {
                let (mut sum, own) = (function(at), target.taylor(at));
                sum.value -= 0.5 * weight * (own.value - goal).powi(2);
                sum.add_derivatives(-weight * (own.value - goal), &own);
                sum.add_outer(-weight, &own.gradient);
                sum
            };
            let found = maximise(&penalised, &bounds, &inside.1, &[]);
            let value = (target.value)(&found.at);
            let fall = peak.value() - found.value() - 0.5 * weight * (value - goal).powi(2);
            let excess = (2.0 * fall.max(0.0)).sqrt() - z;
            if excess < 0.0 && distance > inside.0 {
                inside = (distance, found.at);
            }
            if excess.abs() < closest.0 {
                closest = (excess.abs(), value);
            }
            excess
        };
        let limit = match side < 0.0 && target.floor.is_finite() {
            true => estimate - target.floor,
            false => FARTHEST.max(estimate.abs()),
        };
        let guess = z * deviation * (1.0 + 1.0 / STIFFNESS);
        let root = crossing(excess, guess, 0.2 * guess, (0.0, limit), 1e-5 * deviation);
        // A crossing that is only a jump is where the curve can no longer be computed.
        match root.extended().is_finite() && closest.0 < 0.05 {
            true => closest.1.max(target.floor),
            false if side < 0.0 => target.floor,
            false => f64::INFINITY,
        }
    }
}

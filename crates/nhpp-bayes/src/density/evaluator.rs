//! Computes the posterior's log-density at any coordinates.

use nhpp_math::smooth::{ln_add, ln_rising};
use nhpp_models::engine::{
    Form, Found, Map, Point, Quantity, Scalar, Scale, Space, ln_binomial_term,
};

use super::{Density, Node};
use crate::parameter_prior::ParameterPrior;
use crate::prior::Base;

/// The least coordinate at which a built-in one-parameter shape is computed.
const LEAST_COMPUTED: f64 = -300.0;
/// Below `LEAST_COMPUTED` the log-density is a straight line, and is extrapolated to here. A vague
/// prior such as Gamma(0.001, 0.001) has most of its mass that far out.
const LEAST_EXTRAPOLATED: f64 = -1e7;

/// The logarithm of a factor on the density, such as a quantity whose mean is wanted.
pub type Weight<'a> = Option<&'a dyn Fn(&Node) -> f64>;

/// The log-density in two parts, up to a constant. Where a curve tends to a limit the likelihood
/// levels off, and only the prior decides whether the mass there is finite.
#[derive(Debug, Clone, Copy)]
pub struct LogDensity {
    pub ln_likelihood: f64,
    /// With whatever integrating θ out has added.
    pub ln_prior: f64,
}

impl LogDensity {
    /// Their sum, with −∞ in place of NaN.
    pub fn total(self) -> f64 {
        (self.ln_likelihood + self.ln_prior).max(f64::NEG_INFINITY)
    }
}

/// The log-density with the factor `weight`.
pub fn weighted((density, node): (LogDensity, Node), weight: Weight<'_>) -> (f64, Node) {
    match (density.total(), weight) {
        (total @ f64::NEG_INFINITY, _) | (total, None) => (total, node),
        (total, Some(weight)) => (total + weight(&node), node),
    }
}

/// A density with the space of coordinates that it is integrated over.
#[derive(Clone, Copy)]
pub struct Evaluator<'a> {
    pub density: &'a Density,
    pub space: Space<'a>,
}

impl Density {
    pub fn evaluator(&self) -> Evaluator<'_> {
        let definition = self.definition();
        let mut space = Space::with_scale(definition, &self.sample, self.priors.fixed, self.scale);
        // A mean can rest on a tail that dies away slowly, and these curves are exact far into it.
        if definition.built_in
            && definition.axes.len() == 1
            && space.shape_dimension == 1
            && space.axes[0].map == Map::Exp
        {
            space.axes[0].range.0 = if space.dimension == 1 {
                LEAST_EXTRAPOLATED
            } else {
                LEAST_COMPUTED
            };
        }
        Evaluator {
            density: self,
            space,
        }
    }
}

impl Evaluator<'_> {
    /// The log-density and the node, at coordinates where the formulas hold.
    pub fn at(&self, coordinates: [f64; 2]) -> (LogDensity, Node) {
        if self.space.scale == Scale::Free {
            return self.along_scale(coordinates[0])(coordinates[self.space.shape_dimension]);
        }
        let (Density { sample, power, .. }, definition) = (self.density, self.space.definition);
        let (point, ln_exposure) = self.space.point(coordinates);
        let (node, ln_marginal) = self.integrate_scale(point, ln_exposure);
        let ln_likelihood = match self.space.scale {
            Scale::Profiled => {
                definition.ln_conditional_likelihood(sample, point.shape, ln_exposure)
            }
            _ => definition.ln_likelihood(sample, &point, ln_exposure),
        };
        // The prior can cost a quadrature of its own, so it is skipped where it cannot matter.
        let ln_prior = match ln_likelihood {
            f64::NEG_INFINITY => 0.0,
            _ => self.ln_shape_prior(coordinates, point.shape) + ln_marginal,
        };
        let density = LogDensity {
            ln_likelihood: power * ln_likelihood,
            ln_prior,
        };
        (density, node)
    }

    /// The weighted log-density anywhere in the space, and the node.
    pub fn weighted(&self, coordinates: [f64; 2], weight: Weight<'_>) -> (f64, Node) {
        const SECANT_LENGTH: f64 = 10.0;
        let computed = self.nearest_computed(coordinates);
        let (value, node) = weighted(self.at(computed), weight);
        if computed == coordinates || !value.is_finite() {
            return (value, node);
        }
        let slope = (weighted(self.at([LEAST_COMPUTED + SECANT_LENGTH, 0.0]), weight).0 - value)
            / SECANT_LENGTH;
        (value + slope * (coordinates[0] - LEAST_COMPUTED), node)
    }

    /// The node alone, without the cost of the likelihood.
    pub fn node(&self, coordinates: [f64; 2]) -> Node {
        let (point, ln_exposure) = self.space.point(self.nearest_computed(coordinates));
        self.integrate_scale(point, ln_exposure).0
    }

    /// The nearest coordinates at which the formulas are used.
    fn nearest_computed(&self, [first, second]: [f64; 2]) -> [f64; 2] {
        if self.space.axes[0].range.0 == LEAST_EXTRAPOLATED {
            [first.max(LEAST_COMPUTED), second]
        } else {
            [first, second]
        }
    }

    /// Where θ is a coordinate: the density along that coordinate, ln θE, at one shape. All that
    /// depends on the shape alone, the pass over the data among it, is computed once.
    pub fn along_scale(&self, shape_coordinate: f64) -> impl Fn(f64) -> (LogDensity, Node) + '_ {
        let (density, definition) = (self.density, self.space.definition);
        let (sample, stated) = (&density.sample, density.priors.scale);
        let coordinates = if self.space.shape_dimension == 1 {
            [shape_coordinate, 0.0]
        } else {
            [0.0; 2]
        };
        let (base, ln_exposure) = self.space.point(coordinates);
        let ln_shape_prior = self.ln_shape_prior(coordinates, base.shape);
        let ln_conditional = definition.ln_conditional_likelihood(sample, base.shape, ln_exposure);
        let hazard = (definition.form == Form::Binomial)
            .then(|| definition.cumulative_hazard(sample.end(), base.shape));

        // A prior is stated for a parameter, whose transformed value is slope · ln θ + offset. The
        // default prior is flat in ln θ itself, and needs no Jacobian.
        let (quantity, prior) = (stated.map(|stated| stated.0), stated.map(|stated| stated.1));
        let (slope, offset) = definition.linear_form(quantity.unwrap_or(Quantity::Scale), &base);
        let ln_jacobian = if prior.is_some() || density.base == Base::LogUniform {
            slope.abs().ln()
        } else {
            0.0
        };

        move |ln_expected: f64| {
            let point = Point {
                ln_scale: ln_expected - ln_exposure,
                ..base
            };
            let transformed = slope * point.ln_scale + offset;
            let (ln_likelihood, ln_scale_prior) = if let Some(hazard) = hazard {
                // The prior is for all faults, and the coordinate is the logarithm of the unfound.
                let unfound = transformed.exp();
                let ln_count =
                    ln_binomial_term(sample.count, unfound, ln_exposure - offset, hazard);
                let ln_prior = ln_faults_prior(sample.count + unfound, prior) + transformed;
                (ln_count + ln_conditional, ln_prior)
            } else {
                let ln_likelihood = match definition.form {
                    Form::Scaled => sample.count * ln_expected - ln_expected.exp() + ln_conditional,
                    _ => definition.ln_likelihood(sample, &point, ln_exposure),
                };
                let ln_prior = prior.map_or(0.0, |prior| prior.ln_density(transformed));
                (ln_likelihood, ln_prior)
            };
            let value = LogDensity {
                ln_likelihood: density.power * ln_likelihood,
                ln_prior: ln_shape_prior + ln_jacobian + ln_scale_prior,
            };
            (value, Node::with_known_scale(point))
        }
    }

    /// The node at `point`'s shape, and what integrating θ out adds to the log-density.
    ///
    /// With the prior Gamma(a, b), θ given the shape is Gamma(n + a, E + b), for n failures and the
    /// exposure E. The integral is then bᵃEⁿ/(E + b)ⁿ⁺ᵃ times the conditional likelihood.
    fn integrate_scale(&self, mut point: Point<f64>, ln_exposure: f64) -> (Node, f64) {
        if self.space.scale != Scale::Profiled {
            return (Node::with_known_scale(point), 0.0);
        }
        // A binomial model with the prior 1/N, or a Poisson–gamma one, is the Poisson model with θ⁻¹
        // or that gamma prior, seen without θ.
        point.found = Found::NONE;
        let (density, definition) = (self.density, self.space.definition);
        // Tempering the likelihood scales the failures and the exposure alike.
        let count = density.power * density.sample.count;
        let ln_exposure = ln_exposure + density.power.ln();
        let (gamma_shape, ln_rate, ln_marginal) = match density.priors.scale {
            Some((quantity, ParameterPrior::Gamma { shape, ln_rate })) => {
                // The prior is for a multiple of θ that depends on the shape, and so then does b.
                let ln_prior_rate = ln_rate + definition.linear_form(quantity, &point).1;
                let ln_rate = ln_add(ln_exposure, ln_prior_rate);
                let ln_marginal =
                    count * (ln_exposure - ln_rate) + shape * (ln_prior_rate - ln_rate);
                (count + shape, ln_rate, ln_marginal)
            }
            _ if density.base == Base::LogUniform => {
                // Flat in the first parameter's logarithm, which is this multiple of ln θ.
                let (slope, _) = f64::curve(definition).scale(point.shape);
                (count, ln_exposure, slope.abs().ln())
            }
            _ => (count, ln_exposure, 0.0),
        };
        point.ln_scale = gamma_shape.ln() - ln_rate;
        (Node { point, gamma_shape }, ln_marginal)
    }
}

/// 1/N, or the law of a Poisson number whose mean has the gamma prior, extended to real N.
fn ln_faults_prior(faults: f64, prior: Option<ParameterPrior>) -> f64 {
    match prior {
        Some(ParameterPrior::Gamma { shape, ln_rate }) => {
            ln_rising(faults + 1.0, shape - 1.0) - faults * ln_rate.exp().ln_1p()
        }
        _ => -faults.ln(),
    }
}

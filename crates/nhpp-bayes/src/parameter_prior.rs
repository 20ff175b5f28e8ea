//! The priors of single parameters: a [`Prior`](crate::Prior)'s statements, checked against a model.

use nhpp_math::roots::crossing;
use nhpp_math::special::{gamma_p, gamma_p_inverse, normal_cdf};
use nhpp_models::Parameter;
use nhpp_models::engine::{Definition, Fixed, Quantity, Transform, positive};

use crate::Error;
use crate::prior::{Statement, Terms};

/// The prior probability between the two limits of an `about` statement.
const STATED_MASS: f64 = 0.95;
/// The largest shape of a gamma prior. Past it, rounding in the log-density spoils the answers.
const LARGEST_SHAPE: f64 = 1e9;
/// The largest logarithm of a fixed shape parameter, in scaled time, whose powers can be computed.
const LARGEST_FIXED: f64 = 230.0;

/// A proper prior of one transformed parameter, in scaled time.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum ParameterPrior {
    Gamma { shape: f64, ln_rate: f64 },
    InverseGamma { shape: f64, ln_scale: f64 },
    Normal { mean: f64, deviation: f64 },
}

impl ParameterPrior {
    fn new(parameter: Parameter, statement: Statement, unit: f64) -> Result<Self, Error> {
        let name = parameter.name();
        let checked =
            |role: &str, value| positive(&format!("the {role} of the prior for {name}"), value);
        let checked_shape = |shape: f64| match checked("shape", shape)? {
            ..=LARGEST_SHAPE => Ok(shape),
            _ => Err(Error::out_of_range(
                format!("the shape of the prior for {name}"),
                shape,
                "at most 1e9; fix a parameter that is known this well",
            )),
        };
        // What scaling time adds to the parameter's logarithm.
        let shift = parameter.transform(1.0, unit);
        match statement {
            Statement::Gamma { shape, rate } => Ok(Self::Gamma {
                shape: checked_shape(shape)?,
                ln_rate: checked("rate", rate)?.ln() - shift,
            }),
            Statement::InverseGamma { shape, scale } => Ok(Self::InverseGamma {
                shape: checked_shape(shape)?,
                ln_scale: checked("scale", scale)?.ln() + shift,
            }),
            Statement::About { value, low, high } => {
                let transform = |value| {
                    parameter
                        .check(value)
                        .map(|value| parameter.transform(value, unit))
                };
                let (centre, below, above) = (transform(value)?, transform(low)?, transform(high)?);
                if !(below < centre && centre < above) {
                    let expected = format!("strictly between its two limits, {low} and {high}");
                    return Err(Error::out_of_range(
                        format!("the likely value of {name}"),
                        value,
                        expected,
                    ));
                }
                Ok(Self::about(
                    parameter.is_positive(),
                    centre,
                    below - centre,
                    above - centre,
                ))
            }
            // A point mass. `ParameterPriors` fixes the parameter, and so never asks for its density.
            Statement::Fixed(value) => Ok(Self::Normal {
                mean: parameter.transform(value, unit),
                deviation: 0.0,
            }),
        }
    }

    /// The prior with the median `centre` and the mass [`STATED_MASS`] from `centre + below` to
    /// `centre + above`, all transformed. The median fixes one of its parameters, and that mass rises
    /// with the other, which is solved for.
    fn about(is_positive: bool, centre: f64, below: f64, above: f64) -> Self {
        let solve = |mass: &dyn Fn(f64) -> f64, range: (f64, f64)| {
            crossing(|x| mass(x.exp()) - STATED_MASS, 0.0, 1.0, range, 1e-10)
                .extended()
                .clamp(range.0, range.1)
                .exp()
        };
        if is_positive {
            let median = |shape: f64| gamma_p_inverse(shape, 0.5);
            let mass = |shape: f64| {
                gamma_p(shape, median(shape) * above.exp())
                    - gamma_p(shape, median(shape) * below.exp())
            };
            let shape = solve(&mass, (-5.0, 20.0));
            Self::Gamma {
                shape,
                ln_rate: median(shape).ln() - centre,
            }
        } else {
            let precision = solve(
                &|precision| normal_cdf(above * precision) - normal_cdf(below * precision),
                (-600.0, 600.0),
            );
            Self::Normal {
                mean: centre,
                deviation: precision.recip(),
            }
        }
    }

    /// The log-density of the transformed value, up to a constant.
    pub fn ln_density(self, transformed: f64) -> f64 {
        let log_gamma = |shape: f64, x: f64| shape * x - x.exp();
        match self {
            Self::Gamma { shape, ln_rate } => log_gamma(shape, transformed + ln_rate),
            Self::InverseGamma { shape, ln_scale } => log_gamma(shape, ln_scale - transformed),
            Self::Normal { mean, deviation } => -0.5 * ((transformed - mean) / deviation).powi(2),
        }
    }
}

/// The model's own name for a parameter: `faults` stands for the first of a finite model.
pub fn own_name<'a>(definition: &Definition, name: &'a str) -> Result<&'a str, Error> {
    match name {
        "faults" if definition.finite => Ok(definition.parameters[0].name()),
        "faults" if definition.find(name).is_err() => {
            let reason = "has no number of faults, as they need not run out; use a finite model such as goel-okumoto";
            Err(definition.unsupported(reason).into())
        }
        _ => Ok(name),
    }
}

/// What a prior says of each parameter.
#[derive(Debug, Clone, Copy, PartialEq, Default)]
pub struct ParameterPriors {
    pub fixed: Fixed,
    /// The first parameter or its stand-in, and its prior.
    pub scale: Option<(Quantity<'static>, ParameterPrior)>,
    pub shape: [Option<ParameterPrior>; 2],
}

impl ParameterPriors {
    pub fn new(definition: &Definition, terms: &Terms, unit: f64) -> Result<Self, Error> {
        let named = terms
            .statements
            .iter()
            .map(|(name, statement)| Ok((own_name(definition, name)?, *statement)));
        let named = named.collect::<Result<Vec<_>, Error>>()?;
        let statements = || named.iter().copied();
        // Any stand-in value finds the names that are unknown or given twice.
        Fixed::new(definition, statements().map(|(name, _)| (name, 0.5)), unit)?;
        let fixed = statements().filter_map(|(name, statement)| match statement {
            Statement::Fixed(value) => Some((name, value)),
            _ => None,
        });
        let mut priors = Self {
            fixed: Fixed::new(definition, fixed, unit)?,
            ..Self::default()
        };
        for (name, statement) in statements() {
            let (parameter, quantity) = definition.find(name)?;
            check_statement(definition, parameter, quantity, statement, unit)?;
            let prior = || ParameterPrior::new(parameter, statement, unit);
            match (statement, quantity) {
                (Statement::Fixed(_), _) => {}
                (_, Quantity::Shape(index)) => priors.shape[index] = Some(prior()?),
                _ => priors.scale = Some((quantity, prior()?)),
            }
        }
        Ok(priors)
    }
}

/// Refuses a statement of a kind that the parameter cannot take.
fn check_statement(
    definition: &Definition,
    parameter: Parameter,
    quantity: Quantity<'_>,
    statement: Statement,
    unit: f64,
) -> Result<(), Error> {
    let name = parameter.name();
    let unsupported = |reason: String| Err(definition.unsupported(reason).into());
    match statement {
        Statement::Fixed(value) => {
            let is_shape = matches!(quantity, Quantity::Shape(_)) && parameter.is_positive();
            if is_shape && parameter.transform(value, unit).abs() > LARGEST_FIXED {
                let expected = "within a factor of 1e100 of a value that suits the log";
                return Err(Error::out_of_range(name, value, expected));
            }
            Ok(())
        }
        _ if quantity == Quantity::Control => {
            unsupported("takes no prior for c; fix it, or leave it to the MSD rule".into())
        }
        Statement::Gamma { .. } | Statement::InverseGamma { .. } if !parameter.is_positive() => {
            unsupported(format!(
                "has a {name} of either sign, which a gamma prior cannot describe; give its likely value and limits"
            ))
        }
        _ => Ok(()),
    }
}

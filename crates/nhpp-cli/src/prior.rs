//! The language of `--prior`.

use nhpp_bayes::Prior;

use crate::values::finite;

/// One `--prior`.
#[derive(Debug, Clone, PartialEq)]
pub enum Spec {
    Reference,
    LogUniform,
    Gamma(String, [f64; 2]),
    InverseGamma(String, [f64; 2]),
    About(String, [f64; 3]),
}

const FORMS: &str = "write reference, log-uniform, NAME=gamma:SHAPE,RATE, \
    NAME=inverse-gamma:SHAPE,SCALE or \"NAME=about 120, surely 60 to 250\"";

impl Spec {
    pub fn parse(text: &str) -> Result<Self, String> {
        let (name, law) = match text.split_once('=') {
            Some((name, law)) => (Some(name.trim().to_owned()), law),
            None => (None, text),
        };
        let law = law.to_lowercase();
        let words: Vec<_> = law
            .split([' ', ',', ':'])
            .filter(|word| !word.is_empty())
            .collect();
        Ok(match (name, words.as_slice()) {
            (None, ["reference"]) => Self::Reference,
            (None, ["log-uniform"]) => Self::LogUniform,
            (Some(name), ["gamma", shape, rate]) => {
                Self::Gamma(name, [finite(shape)?, finite(rate)?])
            }
            (Some(name), ["inverse-gamma", shape, scale]) => {
                Self::InverseGamma(name, [finite(shape)?, finite(scale)?])
            }
            (
                name,
                ["about", value, "surely", low, "to", high]
                | ["about", value, "faults", "surely", low, "to", high],
            ) => {
                let name = name.unwrap_or_else(|| "faults".to_owned());
                Self::About(name, [finite(value)?, finite(low)?, finite(high)?])
            }
            _ => return Err(FORMS.to_owned()),
        })
    }

    /// Adds what it says of one parameter.
    pub fn add_to(&self, prior: Prior) -> Prior {
        match *self {
            Self::Reference | Self::LogUniform => prior,
            Self::Gamma(ref name, [shape, rate]) => prior.gamma(name, shape, rate),
            Self::InverseGamma(ref name, [shape, scale]) => prior.inverse_gamma(name, shape, scale),
            Self::About(ref name, [value, low, high]) => prior.about(name, value, low, high),
        }
    }

    /// What it says of one parameter, in the form that `parse` reads.
    pub fn statement(&self) -> Option<String> {
        Some(match self {
            Self::Reference | Self::LogUniform => return None,
            Self::Gamma(name, [shape, rate]) => format!("{name}=gamma:{shape},{rate}"),
            Self::InverseGamma(name, [shape, scale]) => {
                format!("{name}=inverse-gamma:{shape},{scale}")
            }
            Self::About(name, [value, low, high]) => {
                format!("{name}=about {value}, surely {low} to {high}")
            }
        })
    }
}

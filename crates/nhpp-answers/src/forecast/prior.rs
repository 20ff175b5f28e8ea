//! The language in which a prior is stated.

use std::fmt;
use std::str::FromStr;

use nhpp_bayes::Prior;
use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use crate::Text;
use crate::options::{Item, Kind};
use crate::refusal::{Refusal, refuse};
use crate::values::finite;

/// One statement about a prior, which is parsed from text: `reference`, `log-uniform`,
/// `NAME=gamma:SHAPE,RATE`, `NAME=inverse-gamma:SHAPE,SCALE` or `NAME=about 120, surely 60 to 250`.
/// Without `NAME=`, the last is about the total number of faults.
#[derive(Debug, Clone, PartialEq)]
pub struct Statement(pub(super) Spec);

#[derive(Debug, Clone, PartialEq)]
pub(super) enum Spec {
    Reference,
    LogUniform,
    Gamma(String, [f64; 2]),
    InverseGamma(String, [f64; 2]),
    About(String, [f64; 3]),
}

const FORMS: &str = "write reference, log-uniform, NAME=gamma:SHAPE,RATE, \
    NAME=inverse-gamma:SHAPE,SCALE or \"NAME=about 120, surely 60 to 250\"";

impl Spec {
    fn parse(text: &str) -> Result<Self, Refusal> {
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
            _ => refuse!(FORMS),
        })
    }

    /// Adds what it says of one parameter.
    pub(crate) fn add_to(&self, prior: Prior) -> Prior {
        match *self {
            Self::Reference | Self::LogUniform => prior,
            Self::Gamma(ref name, [shape, rate]) => prior.gamma(name, shape, rate),
            Self::InverseGamma(ref name, [shape, scale]) => prior.inverse_gamma(name, shape, scale),
            Self::About(ref name, [value, low, high]) => prior.about(name, value, low, high),
        }
    }
}

impl FromStr for Statement {
    type Err = Refusal;

    fn from_str(text: &str) -> Result<Self, Refusal> {
        Spec::parse(text).map(Self)
    }
}

impl fmt::Display for Statement {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Spec::Reference => f.write_str("reference"),
            Spec::LogUniform => f.write_str("log-uniform"),
            Spec::Gamma(name, [shape, rate]) => write!(f, "{name}=gamma:{shape},{rate}"),
            Spec::InverseGamma(name, [shape, scale]) => {
                write!(f, "{name}=inverse-gamma:{shape},{scale}")
            }
            Spec::About(name, [value, low, high]) => {
                write!(f, "{name}=about {value}, surely {low} to {high}")
            }
        }
    }
}

impl Item for Statement {
    fn kind() -> Kind {
        Kind::Text
    }

    fn read(value: serde_json::Value) -> Result<Self, Refusal> {
        let text = String::read(value)?;
        text.parse().map_err(|cause: Refusal| Refusal {
            message: Text::from(format!("the prior {text:?}: ")).and(cause.message),
            ..cause
        })
    }
}

impl Serialize for Statement {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

impl<'de> Deserialize<'de> for Statement {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Self::read(Deserialize::deserialize(deserializer)?).map_err(de::Error::custom)
    }
}

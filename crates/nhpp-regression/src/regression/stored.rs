//! The stored form of a [`Regression`].

use nhpp_models::engine::Version;
use nhpp_models::{Failures, Model};
use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use super::{Options, Regression, fit};

#[derive(Serialize, Deserialize)]
struct Stored {
    version: Version<1>,
    model: Model,
    options: Options,
    /// For other readers: reading computes these three again.
    parameters: Vec<(String, Option<f64>)>,
    frailty_variance: Option<f64>,
    log_likelihood: f64,
    data: Failures,
}

impl Serialize for Regression {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let curve = (self.baseline.parameters())
            .map(|(name, value)| (name.to_owned(), value.is_finite().then_some(value)));
        let coefficients = (self.coefficients().iter())
            .map(|own| (own.name.clone(), self.coefficient(&own.name).ok()));
        let stored = Stored {
            version: Version,
            model: self.model().clone(),
            options: self.options.clone(),
            parameters: curve.chain(coefficients).collect(),
            frailty_variance: self.frailty_variance(),
            log_likelihood: self.log_likelihood(),
            data: self.likelihood.data.clone(),
        };
        stored.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Regression {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let stored = Stored::deserialize(deserializer)?;
        fit(stored.model, &stored.data, &stored.options).map_err(de::Error::custom)
    }
}

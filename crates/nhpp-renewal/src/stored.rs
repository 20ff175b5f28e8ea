//! The stored forms of a [`Model`], a [`Process`] and a [`Fit`].

use nhpp_models::Failures;
use nhpp_models::engine::Version;
use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use crate::{Fit, Model, Process, fit};

#[derive(Serialize, Deserialize)]
struct Stored {
    version: Version<1>,
    model: Model,
    /// A fit's are for other readers: reading fits again.
    parameters: Vec<(String, f64)>,
    /// Only a fit has these.
    data: Option<Failures>,
}

impl Stored {
    fn new(process: &Process, data: Option<&Failures>) -> Self {
        let parameters = process.parameters();
        Self {
            version: Version,
            model: process.model(),
            parameters: parameters.map(|(name, x)| (name.to_owned(), x)).collect(),
            data: data.cloned(),
        }
    }
}

impl Serialize for Model {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.name().serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Model {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        (String::deserialize(deserializer)?.parse()).map_err(de::Error::custom)
    }
}

impl Serialize for Process {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Stored::new(self, None).serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Process {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let stored = Stored::deserialize(deserializer)?;
        Self::new(stored.model, stored.parameters).map_err(de::Error::custom)
    }
}

impl Serialize for Fit {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Stored::new(self.process(), Some(&self.data)).serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Fit {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let stored = Stored::deserialize(deserializer)?;
        let data = stored.data.ok_or(de::Error::missing_field("data"))?;
        fit(stored.model, &data).map_err(de::Error::custom)
    }
}

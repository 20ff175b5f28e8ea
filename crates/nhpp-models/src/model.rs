//! A handle to any model, built in or the user's own.

use std::fmt;
use std::str::FromStr;
use std::sync::Arc;

use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use crate::engine::{Definition, Family};
use crate::{Error, Parameter, models};

/// A reliability growth model, without values for its parameters.
///
/// Functions take `impl Into<Model>`, so pass a built-in model such as
/// [`GoelOkumoto`](crate::GoelOkumoto), a [`Curve`](crate::Curve) of your own, or a `Model` from
/// [`named`](Self::named). Cloning is cheap.
///
/// A model is stored as its name. Only the built-in ones can be read back.
#[derive(Clone)]
pub struct Model(Arc<Definition>);

impl Model {
    pub(crate) fn new(definition: Definition) -> Self {
        Self(Arc::new(definition))
    }

    /// The built-in models. Later releases may add to them.
    pub fn all() -> &'static [Self] {
        &models::ALL
    }

    /// The built-in model called `name`, such as `"goel-okumoto"`.
    ///
    /// # Errors
    ///
    /// When there is none.
    pub fn named(name: &str) -> Result<Self, Error> {
        Self::all()
            .iter()
            .find(|model| model.name() == name)
            .cloned()
            .ok_or_else(|| Error::UnknownModel {
                name: name.to_owned(),
                known: Self::all()
                    .iter()
                    .map(Self::name)
                    .collect::<Vec<_>>()
                    .join(", "),
            })
    }

    /// Its name.
    pub fn name(&self) -> &str {
        &self.0.name
    }

    /// Its formula, in one line.
    pub fn description(&self) -> &str {
        &self.0.description
    }

    /// Its parameters. The first sets how many failures come, and the others when they do.
    pub fn parameters(&self) -> &[Parameter] {
        &self.0.parameters
    }

    /// Whether it is a Poisson process, and not a fixed number of faults.
    pub fn is_poisson(&self) -> bool {
        self.0.family != Family::Binomial
    }

    /// Whether its faults run out, whatever the parameters.
    pub fn is_finite(&self) -> bool {
        self.0.finite
    }

    #[doc(hidden)]
    pub fn definition(&self) -> &Definition {
        &self.0
    }
}

impl From<&Self> for Model {
    fn from(model: &Self) -> Self {
        model.clone()
    }
}

impl PartialEq for Model {
    fn eq(&self, other: &Self) -> bool {
        (self.name(), self.0.built_in) == (other.name(), other.0.built_in)
    }
}

impl Eq for Model {}

impl fmt::Debug for Model {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Model").field(&self.name()).finish()
    }
}

impl fmt::Display for Model {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Model {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        Self::named(name)
    }
}

impl Serialize for Model {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.name().serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Model {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Self::named(&String::deserialize(deserializer)?).map_err(de::Error::custom)
    }
}

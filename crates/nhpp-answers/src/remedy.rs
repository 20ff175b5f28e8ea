//! An option that would settle a refusal.

use serde::Serialize;

/// An option to give, and the values that it might take.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Remedy {
    /// Its key in a question, or in [`Options::with`](nhpp_io::Options::with), such as `date_format`.
    pub option: String,
    /// The candidates. There are none if only the user can know the value, or the option is a switch.
    pub values: Vec<String>,
    /// What a sentence shows after the option: one of the `values`, or a placeholder such as `T`.
    pub example: Option<String>,
    /// When to choose it, such as `if each row is one failure`. It may be empty.
    pub when: String,
}

/// Advises giving the option with this key.
pub(crate) fn give(option: &str) -> Remedy {
    Remedy {
        option: option.to_owned(),
        values: Vec::new(),
        example: None,
        when: String::new(),
    }
}

impl Remedy {
    /// Shows a placeholder or an example after the option.
    pub(crate) fn like(self, example: impl Into<String>) -> Self {
        let example = Some(example.into());
        Self { example, ..self }
    }

    /// Sets the candidates.
    pub(crate) fn among(self, values: impl IntoIterator<Item = impl ToString>) -> Self {
        let values = values.into_iter().map(|value| value.to_string()).collect();
        Self { values, ..self }
    }

    /// Sets the only candidate, and shows it.
    pub(crate) fn value(self, value: impl ToString) -> Self {
        self.like(value.to_string()).among([value])
    }
}

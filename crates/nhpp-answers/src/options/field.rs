//! Records of options: how one is declared, read from JSON and checked.

use serde::{Deserialize, Deserializer, de};
use serde_json::{Map, Value};

use super::declaration::{Declaration, Kind, Range};
use crate::refusal::{Result, refuse};
use crate::text::{option, text};
use crate::{Moment, Named, Refusal, values};

/// Declares a record of options, with its `Default`, serde's traits and a `check` of its values.
///
/// A field is `name: Type`, then `= default` unless that is the type's own, and then `=>` and calls of
/// [`Declaration`]'s methods. Its doc comment is its help in every front end: a line, then any paragraphs
/// for the references, then any `Default: …`. A flattened record brings its own options.
macro_rules! options {
    (
        $(#[$meta:meta])*
        pub struct $name:ident $(under($heading:expr))? {$(
            $(#[doc = $doc:literal])+
            $(#[serde($flatten:ident)])?
            $field:ident $(as $key:literal)?: $type:ty $(= $default:expr)?
            $(=> $($method:ident($($argument:expr)?)).+)?,
        )*}
    ) => {
        $(#[$meta])*
        #[derive(Debug, Clone, serde::Serialize)]
        #[non_exhaustive]
        pub struct $name {$(
            $(#[doc = $doc])+
            $(#[serde($flatten)])?
            $(#[serde(rename = $key)])?
            pub $field: $type,
        )*}

        impl Default for $name {
            fn default() -> Self {
                Self {$($field: $crate::options::options!(@first $($default,)? Default::default()),)*}
            }
        }

        impl $name {
            pub(crate) fn declarations() -> &'static [$crate::options::Declaration] {
                use $crate::options::Declaration;
                static ALL: std::sync::LazyLock<Vec<Declaration>> = std::sync::LazyLock::new(|| {
                    let fields: Vec<Vec<Declaration>> = vec![$(
                        $crate::options::Field::declare(
                            &$name::default().$field,
                            $crate::options::options!(@key $field $($key)?),
                            concat!($($doc, "\n"),+),
                        )
                            .into_iter()
                            $(.map(|own| own$(.$method($($argument)?))+))?
                            .collect(),
                    )*];
                    fields.into_iter().flatten()$(.map(|own| own.under($heading)))?.collect()
                });
                &ALL
            }
        }

        impl $crate::options::Field for $name {
            fn declare(&self, _: &str, _: &str) -> Vec<$crate::options::Declaration> {
                Self::declarations().to_vec()
            }

            fn members(&self) -> &'static [$crate::options::Declaration] {
                Self::declarations()
            }

            fn take(
                &mut self,
                _: &str,
                _options: &mut serde_json::Map<String, serde_json::Value>,
            ) -> $crate::refusal::Result<()> {
                $($crate::options::Field::take(
                    &mut self.$field,
                    $crate::options::options!(@key $field $($key)?),
                    _options,
                )?;)*
                Ok(())
            }

            fn given(&self) -> Vec<$crate::options::Given> {
                let fields: Vec<Vec<_>> = vec![$($crate::options::Field::given(&self.$field)),*];
                fields.concat()
            }
        }

        impl<'de> serde::Deserialize<'de> for $name {
            fn deserialize<D: serde::Deserializer<'de>>(from: D) -> std::result::Result<Self, D::Error> {
                // Any other record is part of a question, and leaves the keys that are not its own.
                $crate::options::deserialize(from, stringify!($name) == "Question")
            }
        }
    };
    (@first $first:expr $(, $other:expr)?) => { $first };
    (@key $field:ident) => { stringify!($field) };
    (@key $field:ident $key:literal) => { $key };
}

/// Declares the words that an option takes. A variant's doc comment is its help.
macro_rules! choices {
    (
        $(#[$meta:meta])*
        pub enum $name:ident {$($(#[doc = $doc:literal])+ $(#[$default:ident])? $variant:ident,)+}
    ) => {
        $(#[$meta])*
        #[derive(Debug, Clone, Copy, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
        #[serde(rename_all = "kebab-case")]
        #[non_exhaustive]
        pub enum $name {$($(#[doc = $doc])+ $(#[$default])? $variant,)+}

        impl $crate::options::Item for $name {
            fn kind() -> $crate::options::Kind {
                $crate::options::Kind::among(&[$((Self::$variant, concat!($($doc, "\n"),+))),+])
            }

            fn read(value: serde_json::Value) -> $crate::refusal::Result<Self> {
                serde::Deserialize::deserialize(&value).map_err(|_| Self::kind().not_among(&value))
            }

            fn shown(&self) -> Option<String> {
                serde_json::json!(self).as_str().map(str::to_owned)
            }
        }
    };
}

pub(crate) use {choices, options};

/// The values that one option was given, with each that is a number.
pub(crate) type Given = Vec<Option<f64>>;

/// The type of a field in a record of options.
pub(crate) trait Field {
    /// Its options, where `self` is its default.
    fn declare(&self, key: &'static str, doc: &'static str) -> Vec<Declaration>;

    /// Sets it from its keys in `options`, which it removes.
    fn take(&mut self, key: &str, options: &mut Map<String, Value>) -> Result<()>;

    /// What it holds, for each of its options.
    fn given(&self) -> Vec<Given>;

    /// The options of a record. Any other field has none.
    fn members(&self) -> &'static [Declaration] {
        &[]
    }

    /// Refuses a record's value that is out of its declared range, and options that exclude each other.
    fn check(&self) -> Result<()> {
        let (declared, given) = (self.members(), self.given());
        let all = || declared.iter().zip(&given);
        for (own, values) in all().filter(|(_, values)| !values.is_empty()) {
            for (other, theirs) in all().filter(|(other, _)| own.excludes.contains(&other.key)) {
                values::at_most_one(&[(other.key, !theirs.is_empty()), (own.key, true)])?;
            }
            (values.iter().flatten()).try_for_each(|&number| own.check(number))?;
        }
        Ok(())
    }
}

/// The type of one value of an option.
pub(crate) trait Item: Sized {
    fn kind() -> Kind;

    fn read(value: Value) -> Result<Self>;

    fn number(&self) -> Option<f64> {
        None
    }

    /// How the help shows it as a default.
    fn shown(&self) -> Option<String> {
        self.number().map(|number| number.to_string())
    }

    /// Whether it is the same as no value.
    fn is_off(&self) -> bool {
        false
    }
}

fn declared<T: Item>(key: &'static str, doc: &'static str) -> Declaration {
    Declaration {
        admit: |value| T::read(value).map(drop),
        ..Declaration::new(key, doc, T::kind())
    }
}

/// Sets `field` from the value of `key`, if that is there and is not `null`.
fn set<T>(
    field: &mut T,
    key: &str,
    options: &mut Map<String, Value>,
    read: impl FnOnce(Value) -> Result<T>,
) -> Result<()> {
    let mut found = Value::Null;
    // Unlike `remove`, this keeps the order of the others whatever the features of serde_json.
    options.retain(|own, value| {
        if own == key {
            found = value.take();
        }
        own != key
    });
    if !found.is_null() {
        *field = read(found).map_err(|cause| Refusal {
            message: text![option(key), ": ", cause.message],
            ..cause
        })?;
    }
    Ok(())
}

/// The items of a list, which may be written as its one item.
fn items(value: Value) -> Vec<Value> {
    match value {
        Value::Array(items) => items,
        item => vec![item],
    }
}

impl<T: Item> Field for T {
    fn declare(&self, key: &'static str, doc: &'static str) -> Vec<Declaration> {
        vec![Declaration {
            default: self.shown(),
            ..declared::<T>(key, doc)
        }]
    }

    fn take(&mut self, key: &str, options: &mut Map<String, Value>) -> Result<()> {
        set(self, key, options, T::read)
    }

    fn given(&self) -> Vec<Given> {
        vec![
            (!self.is_off())
                .then(|| self.number())
                .into_iter()
                .collect(),
        ]
    }
}

impl<T: Item> Field for Option<T> {
    fn declare(&self, key: &'static str, doc: &'static str) -> Vec<Declaration> {
        vec![declared::<T>(key, doc)]
    }

    fn take(&mut self, key: &str, options: &mut Map<String, Value>) -> Result<()> {
        set(self, key, options, |value| T::read(value).map(Some))
    }

    fn given(&self) -> Vec<Given> {
        vec![self.iter().map(T::number).collect()]
    }
}

impl<T: Item> Field for Vec<T> {
    fn declare(&self, key: &'static str, doc: &'static str) -> Vec<Declaration> {
        vec![Declaration {
            repeats: true,
            ..declared::<T>(key, doc)
        }]
    }

    fn take(&mut self, key: &str, options: &mut Map<String, Value>) -> Result<()> {
        let pair = |(name, value): (String, Value)| match value {
            Value::String(text) => format!("{name}={text}").into(),
            Value::Null => name.into(),
            other => format!("{name}={other}").into(),
        };
        let texts = |item| match item {
            Value::Object(pairs) if T::kind() == Kind::Text => {
                pairs.into_iter().map(pair).collect()
            }
            item => vec![item],
        };
        set(self, key, options, |value| {
            let items = items(value).into_iter().flat_map(texts);
            items.map(T::read).collect()
        })
    }

    fn given(&self) -> Vec<Given> {
        vec![self.iter().map(T::number).collect()]
    }
}

impl<T: Item> Field for Named<T> {
    fn declare(&self, key: &'static str, doc: &'static str) -> Vec<Declaration> {
        vec![Declaration {
            repeats: true,
            is_named: true,
            ..declared::<T>(key, doc).shown("NAME=VALUE")
        }]
    }

    /// A list of objects keeps its order, and a name that is given twice, for the question to refuse.
    fn take(&mut self, key: &str, options: &mut Map<String, Value>) -> Result<()> {
        set(self, key, options, |value| {
            let mut entries = Vec::new();
            for item in items(value) {
                let Value::Object(named) = item else {
                    return wrong_kind(&item, "values by name, such as {\"beta\": 0.003}");
                };
                for (name, value) in named {
                    entries.push((name, T::read(value)?));
                }
            }
            Ok(entries.into_iter().collect())
        })
    }

    fn given(&self) -> Vec<Given> {
        vec![self.iter().map(|(_, value)| value.number()).collect()]
    }
}

/// Reads a record from an object. If it `is_whole`, a key that is not its own is refused.
pub(crate) fn deserialize<'de, D: Deserializer<'de>, T: Field + Default>(
    from: D,
    is_whole: bool,
) -> std::result::Result<T, D::Error> {
    let (mut options, mut record) = (Map::deserialize(from)?, T::default());
    record.take("", &mut options).map_err(de::Error::custom)?;
    match options.keys().next().filter(|_| is_whole) {
        Some(key) => Err(de::Error::custom(format!("unknown field `{key}`"))),
        None => Ok(record),
    }
}

pub(crate) fn wrong_kind<T>(value: &Value, expected: &str) -> Result<T> {
    refuse!(format!("cannot take {value}; expected {expected}"))
}

/// Implements [`Item`] for types that serde reads as they are.
macro_rules! plain_items {
    ($($type:ty: $kind:expr, $expected:literal, {$($more:item)*})+) => {$(
        impl Item for $type {
            fn kind() -> Kind {
                $kind
            }

            fn read(value: Value) -> Result<Self> {
                Self::deserialize(&value).or_else(|_| wrong_kind(&value, $expected))
            }

            $($more)*
        }
    )+};
}

plain_items! {
    bool: Kind::Switch, "true or false", { fn is_off(&self) -> bool { !self } }
    f64: Kind::Number(Range::Any), "a number", { fn number(&self) -> Option<f64> { Some(*self) } }
    u64: Kind::Whole(Range::Any), "a whole number, 0 or more", {
        fn number(&self) -> Option<f64> { Some(*self as f64) }
    }
    usize: Kind::Whole(Range::Any), "a whole number, 0 or more", {
        fn number(&self) -> Option<f64> { Some(*self as f64) }
    }
    String: Kind::Text, "text", {}
    Moment: Kind::Moment, "a number, or a date such as \"2024-03-31\"", {}
}

impl Kind {
    /// The choice among these values, each with its doc comment.
    pub(crate) fn among<T: Item>(values: &[(T, &'static str)]) -> Self {
        let choice = |(value, doc): &(T, &'static str)| {
            let word = value.shown().unwrap_or_default();
            (word, super::declaration::help(doc))
        };
        Self::Choice(values.iter().map(choice).collect())
    }

    /// The words of a choice. Any other kind has none.
    pub fn words(&self) -> Vec<&str> {
        match self {
            Self::Choice(choices) => choices.iter().map(|(word, _)| word.as_str()).collect(),
            _ => Vec::new(),
        }
    }

    pub(crate) fn not_among(&self, value: &Value) -> Refusal {
        let value = value.as_str().map_or(value.to_string(), str::to_owned);
        let words = self.words().join(", ");
        Refusal::new(format!("unknown value `{value}`; expected one of {words}"))
    }
}

/// The text and the name of a file that is given as a [`Kind::Saved`].
pub(crate) fn file(value: &Value) -> Option<(&str, &str)> {
    value["text"].as_str().zip(value["name"].as_str())
}

/// Reads a [`Kind::Saved`]: the stored object, or its file by `read_file`, which takes its text and its name.
pub(crate) fn saved<T: de::DeserializeOwned>(
    value: Value,
    read_file: impl FnOnce(&[u8], &str) -> Result<T>,
) -> Result<T> {
    match file(&value) {
        Some((text, name)) => read_file(text.as_bytes(), name),
        _ => T::deserialize(value).map_err(|cause| Refusal::new(cause.to_string())),
    }
}

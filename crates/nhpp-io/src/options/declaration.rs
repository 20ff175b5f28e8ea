//! What an option is to a front end: its name, its kind of value and its help.

use super::Filter;
use crate::Unit;
use crate::quote::exact;

/// One of the [`Options`](crate::Options).
#[derive(Debug, Clone, Copy)]
pub struct Declaration {
    /// Its name in [`Options::with`](crate::Options::with).
    pub key: &'static str,
    /// What its value is.
    pub kind: Kind,
    /// Whether it can be given several times.
    pub repeats: bool,
    /// What stands for its value in help, such as `COLUMN`.
    pub placeholder: &'static str,
    /// The heading that it is listed under.
    pub heading: &'static str,
    /// What it does, in a line.
    pub help: &'static str,
}

/// The kind of an option's value.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Kind {
    /// `true` or `false`.
    Switch,
    /// Any number.
    Number,
    /// A whole number, 0 or more.
    Whole,
    /// Text, of the form that the placeholder shows.
    Text,
    /// One of these words.
    Choice(&'static [&'static str]),
}

/// A value that can be given as text, and written so that it reads back the same.
pub(super) trait Value: Sized {
    const KIND: Kind;

    fn read(text: &str) -> Option<Self>;
    fn written(&self) -> String;
}

macro_rules! values {
    ($($type:ty: $kind:expr, $read:expr, $written:expr;)+) => {$(
        impl Value for $type {
            const KIND: Kind = $kind;

            fn read(text: &str) -> Option<Self> {
                $read(text)
            }

            fn written(&self) -> String {
                $written(self)
            }
        }
    )+};
}

values! {
    String: Kind::Text, parsed, Self::to_string;
    bool: Kind::Switch, parsed, Self::to_string;
    u32: Kind::Whole, parsed, Self::to_string;
    u64: Kind::Whole, parsed, Self::to_string;
    f64: Kind::Number, parsed, |number: &f64| exact(*number);
    char: Kind::Text, delimiter, Self::to_string;
    Unit: Kind::Text, parsed, Self::to_string;
    (String, String): Kind::Text, period, |(from, to): &Self| format!("{from},{to}");
    Filter: Kind::Text, Filter::parse, Self::to_string;
}

fn parsed<T: std::str::FromStr>(text: &str) -> Option<T> {
    text.parse().ok()
}

fn delimiter(text: &str) -> Option<char> {
    match text {
        "tab" | "\\t" => Some('\t'),
        "space" => Some(' '),
        _ => parsed(text),
    }
}

fn period(text: &str) -> Option<(String, String)> {
    let (from, to) = text.split_once(',')?;
    Some((from.to_owned(), to.to_owned()))
}

/// Where an option's values are kept. An `Option` keeps the last, and a `Vec` keeps them all.
pub(super) trait Slot {
    type Value: Value;
    const REPEATS: bool;

    fn put(&mut self, value: Self::Value);
}

impl<T: Value> Slot for Option<T> {
    type Value = T;
    const REPEATS: bool = false;

    fn put(&mut self, value: T) {
        *self = Some(value);
    }
}

impl<T: Value> Slot for Vec<T> {
    type Value = T;
    const REPEATS: bool = true;

    fn put(&mut self, value: T) {
        self.push(value);
    }
}

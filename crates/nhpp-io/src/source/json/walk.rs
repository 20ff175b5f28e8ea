//! Streams JSON as events, so that no tree of it is held in memory.

use std::fmt;

use serde::de::{self, DeserializeSeed, MapAccess, SeqAccess, Visitor};

use crate::error::{Error, Result, refuse};
use crate::quote::exact;
use crate::{Place, limits};

#[derive(Clone, Copy)]
pub(super) enum Event<'a> {
    Object,
    List,
    /// The end of the innermost object or list.
    Close,
    /// A value as text (empty for null), and whether it is a number.
    Scalar(&'a str, bool),
}

/// Calls `each` with every event, its depth, and the keys that lead to it, joined by points.
/// The text may hold any number of documents.
pub(super) fn walk(
    text: &str,
    each: &mut dyn FnMut(Event<'_>, usize, &str) -> Result<()>,
) -> Result<()> {
    let mut parser = serde_json::Deserializer::from_str(text);
    let mut walker = Walker {
        each,
        path: String::new(),
        depth: 0,
        refusal: None,
        begun: false,
    };
    loop {
        walker.begun = false;
        let Err(fault) = (&mut walker).deserialize(&mut parser) else {
            continue;
        };
        if let Some(refusal) = walker.refusal {
            return Err(refusal);
        }
        if fault.is_eof() && !walker.begun && text.trim_end().ends_with([']', '}']) {
            return Ok(());
        }
        let cause = fault.to_string();
        refuse!(
            Place::Line(fault.line() as u32),
            "the JSON is not valid at column {} ({}); correct it, or export it again",
            fault.column(),
            cause.split(" at line").next().unwrap_or_default()
        );
    }
}

struct Walker<'f> {
    each: &'f mut dyn FnMut(Event<'_>, usize, &str) -> Result<()>,
    path: String,
    depth: usize,
    /// Our own error, kept while the parser unwinds with one of its type.
    refusal: Option<Error>,
    begun: bool,
}

type Step<E> = std::result::Result<(), E>;

impl Walker<'_> {
    fn emit<E: de::Error>(&mut self, event: Event<'_>) -> Step<E> {
        self.begun = true;
        self.depth -= usize::from(matches!(event, Event::Close));
        let depth = self.depth;
        self.depth += usize::from(matches!(event, Event::Object | Event::List));
        let within = limits::DEPTH.check(self.depth as u64);
        within
            .and_then(|()| (self.each)(event, depth, &self.path))
            .map_err(|refusal| {
                self.refusal = Some(refusal);
                E::custom("refused")
            })
    }
}

impl<'de> DeserializeSeed<'de> for &mut Walker<'_> {
    type Value = ();

    fn deserialize<D: de::Deserializer<'de>>(self, parser: D) -> Step<D::Error> {
        parser.deserialize_any(self)
    }
}

impl<'de> Visitor<'de> for &mut Walker<'_> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("any JSON value")
    }

    fn visit_unit<E: de::Error>(self) -> Step<E> {
        self.visit_str("")
    }

    fn visit_bool<E: de::Error>(self, value: bool) -> Step<E> {
        self.visit_str(if value { "true" } else { "false" })
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Step<E> {
        self.emit(Event::Scalar(text, false))
    }

    fn visit_i64<E: de::Error>(self, number: i64) -> Step<E> {
        self.emit(Event::Scalar(&number.to_string(), true))
    }

    fn visit_u64<E: de::Error>(self, number: u64) -> Step<E> {
        self.emit(Event::Scalar(&number.to_string(), true))
    }

    fn visit_f64<E: de::Error>(self, number: f64) -> Step<E> {
        self.emit(Event::Scalar(&exact(number), true))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Step<A::Error> {
        self.emit(Event::List)?;
        while items.next_element_seed(&mut *self)?.is_some() {}
        self.emit(Event::Close)
    }

    fn visit_map<A: MapAccess<'de>>(self, mut members: A) -> Step<A::Error> {
        /// Paths are cut near this length, as one is hashed for every value.
        const PATH: usize = 400;
        self.emit(Event::Object)?;
        let length = self.path.len();
        while let Some(key) = members.next_key::<String>()? {
            self.path.push('.');
            self.path
                .extend(key.chars().take(PATH.saturating_sub(length)));
            members.next_value_seed(&mut *self)?;
            self.path.truncate(length);
        }
        self.emit(Event::Close)
    }
}

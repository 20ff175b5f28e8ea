//! A log whose failures are sorted into modes.

use std::collections::HashMap;
use std::fmt;
use std::str::FromStr;

use nhpp_models::{Failures, System};
use serde::{Deserialize, Serialize};

use crate::Error;
use crate::clock::TimeOnTest;
use crate::error::Range;

/// What is done about a failure mode. It displays as its letters, and is parsed from them in any case.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "UPPERCASE")]
#[non_exhaustive]
pub enum Class {
    /// It is never fixed.
    A,
    /// It was fixed during the test.
    Bc,
    /// Its fix is delayed until after the test. Crow's first projection model calls this class B.
    Bd,
}

impl fmt::Display for Class {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::A => "A",
            Self::Bc => "BC",
            Self::Bd => "BD",
        })
    }
}

impl FromStr for Class {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        match text.trim().to_ascii_uppercase().as_str() {
            "A" => Ok(Self::A),
            "BC" => Ok(Self::Bc),
            "BD" | "B" => Ok(Self::Bd),
            _ => Err(Error::Unsupported {
                what: "a projection",
                reason: format!(
                    "knows no class {text:?}; give A (never fixed), BC (fixed in the test) or BD (fixed after it)"
                ),
            }),
        }
    }
}

/// What is known of one failure, besides its time.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Label<'a> {
    mode: &'a str,
    class: Class,
    effectiveness: Option<f64>,
}

impl<'a> Label<'a> {
    /// A failure of the mode of this name. Only a BD mode needs a name that is not empty.
    pub fn new(mode: &'a str, class: Class) -> Self {
        Self {
            mode,
            class,
            effectiveness: None,
        }
    }

    /// The share of the mode's failure rate that its fix will remove. A BD mode needs it on one of
    /// its failures at least. It has no effect on the other classes.
    #[must_use]
    pub fn effectiveness(self, share: f64) -> Self {
        Self {
            effectiveness: Some(share),
            ..self
        }
    }
}

/// One failure mode.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Mode {
    /// Its name.
    pub name: String,
    /// Its class.
    pub class: Class,
    /// The effectiveness of its fix, if it is a BD mode.
    pub effectiveness: Option<f64>,
    /// How often it failed.
    pub failures: u64,
    /// The time on test of its first failure.
    pub first: f64,
    /// Its failure rate during the test.
    pub rate: f64,
}

impl Mode {
    /// Its failure rate once the delayed fixes are in. It is `None` for a BC mode, as the log does
    /// not tell its failures before the fix from those after.
    pub fn remaining_rate(&self) -> Option<f64> {
        (self.class != Class::Bc).then(|| self.rate * (1.0 - self.removed()))
    }

    /// The share of its rate that a delayed fix removes.
    pub(super) fn removed(&self) -> f64 {
        self.effectiveness.unwrap_or(0.0)
    }
}

/// A test's failures, each with its mode. [`Projection`](crate::Projection) has an example.
///
/// Several systems are taken to run side by side, and are merged into one on the clock of their total
/// time on test.
#[derive(Debug, Clone)]
pub struct ModeLog {
    pub(super) modes: Vec<Mode>,
    /// Each failure's time on test and the index of its mode, in order of time.
    pub(super) failures: Vec<(f64, usize)>,
    /// The same times, as one system's log.
    pub(super) merged: Failures,
}

impl ModeLog {
    /// `labels` has one item for each failure of `data`, system by system and in order of time.
    ///
    /// # Errors
    ///
    /// Unless there is a failure, every failure has an exact time and a label, and every system was
    /// watched throughout from 0. [`Error::Mode`] when a mode has two classes, or a BD mode lacks a
    /// name or has not exactly one effectiveness from 0 to 1.
    pub fn new<'a>(
        data: &Failures,
        labels: impl IntoIterator<Item = Label<'a>>,
    ) -> Result<Self, Error> {
        let labels: Vec<Label<'_>> = labels.into_iter().collect();
        check_kind(data, labels.len())?;
        let clock = TimeOnTest::new(data);
        let times = data.systems().iter().flat_map(System::times);

        let (mut modes, mut failures) = (Vec::<Mode>::new(), Vec::new());
        let mut places = HashMap::new();
        for (time, label) in times.map(|&age| clock.at(age)).zip(labels) {
            // Failures without a name are pooled, class by class.
            let key = (label.mode, label.mode.is_empty().then_some(label.class));
            let place = *places.entry(key).or_insert(modes.len());
            if place == modes.len() {
                let (name, class) = (label.mode.to_owned(), label.class);
                modes.push(Mode {
                    name,
                    class,
                    effectiveness: None,
                    failures: 0,
                    first: time,
                    rate: 0.0,
                });
            }
            let mode = &mut modes[place];
            reconcile(mode, label)?;
            mode.failures += 1;
            mode.first = mode.first.min(time);
            mode.rate = mode.failures as f64 / clock.total();
            failures.push((time, place));
        }
        if let Some(mode) = modes
            .iter()
            .find(|m| m.class == Class::Bd && m.effectiveness.is_none())
        {
            let fault = "is of class BD and has no effectiveness; give the share of its rate that the fix will remove, such as 0.7";
            return Err(Error::Mode {
                mode: mode.name.clone(),
                fault: fault.into(),
            });
        }

        failures.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut merged = Failures::from_times(failures.iter().map(|failure| failure.0))?;
        if merged.end() < clock.total() || !data.systems().iter().any(System::is_failure_ended) {
            merged = merged.ended_at(clock.total())?;
        }
        Ok(Self {
            modes,
            failures,
            merged,
        })
    }

    /// The modes, in the order in which the labels first name them.
    pub fn modes(&self) -> &[Mode] {
        &self.modes
    }

    /// The time on test, of all systems together.
    pub fn time_on_test(&self) -> f64 {
        self.merged.end()
    }

    pub(super) fn of_class(&self, class: Class) -> impl Iterator<Item = &Mode> + Clone {
        self.modes.iter().filter(move |mode| mode.class == class)
    }
}

fn check_kind(data: &Failures, labels: usize) -> Result<(), Error> {
    let exact: usize = data
        .systems()
        .iter()
        .map(|system| system.times().len())
        .sum();
    let is_whole = |system: &System| system.start() == 0.0 && system.windows().len() == 1;
    let reason = if data.count() > exact as u64 {
        "needs the exact time of every failure, and this log has counts; list each failure with its time and mode".into()
    } else if !data.systems().iter().all(is_whole) {
        "needs a test that was watched throughout from time 0, and this log has late entry or a gap; give the time on test as the clock".into()
    } else if exact == 0 {
        "needs one failure at least, and this log has none".into()
    } else if labels != exact {
        format!("needs one label for each of the {exact} failures, and was given {labels}")
    } else {
        return Ok(());
    };
    Err(Error::Unsupported {
        what: "a projection",
        reason,
    })
}

/// Takes in what `label` says of `mode`, unless an earlier label said otherwise.
fn reconcile(mode: &mut Mode, label: Label<'_>) -> Result<(), Error> {
    let refuse = |fault: String| {
        Err(Error::Mode {
            mode: label.mode.into(),
            fault,
        })
    };
    if label.class != mode.class {
        return refuse(format!(
            "is of class {} and of class {}; give it one class, or name the two modes apart",
            mode.class, label.class
        ));
    }
    if label.class != Class::Bd {
        return Ok(());
    }
    if label.mode.is_empty() {
        return refuse("is of class BD and has no name; name each BD mode, so that a repeat can be told from a new mode".into());
    }
    match (mode.effectiveness, label.effectiveness) {
        (Some(old), Some(new)) if old != new => refuse(format!(
            "has the effectiveness {old} and {new}; give it one"
        )),
        (_, Some(new)) => {
            let what = format!("the effectiveness of mode {:?}", label.mode);
            mode.effectiveness = Some(Range::Share.check(&what, new)?);
            Ok(())
        }
        (_, None) => Ok(()),
    }
}

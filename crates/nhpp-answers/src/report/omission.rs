//! The parts of a report that were asked for, and that the log cannot give.

use serde::Serialize;

use super::{Findings, Section};
use crate::refusal::Result;
use crate::text::text;
use crate::{Document, Refusal, Text};

/// A part that was asked for, and why the report lacks it.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Omission {
    /// The key that the part would have had, such as `change`.
    pub part: &'static str,
    /// The heading of the section that stands in its place.
    pub heading: &'static str,
    /// Why, and the options that would settle it.
    #[serde(flatten)]
    pub refusal: Refusal,
}

impl Omission {
    pub(super) fn sentence(&self) -> Text {
        let opening = format!("The section {:?} is empty, as ", self.heading);
        text![opening, self.refusal.message.clone(), "."]
    }
}

impl Findings {
    /// A part that was asked for, with its section. If the part was refused, the section says why.
    ///
    /// # Errors
    ///
    /// Only if the work was interrupted.
    pub(super) fn requested<T>(
        &mut self,
        (part, heading): (&'static str, &'static str),
        answer: Result<T>,
        write: impl FnOnce(&T, &mut Document),
    ) -> Result<(Option<T>, Section)> {
        match answer {
            Ok(answer) => {
                let mut page = Document::default();
                write(&answer, &mut page);
                Ok((Some(answer), Section::new(heading, Ok(page))))
            }
            Err(refusal) if refusal.is_interruption() => Err(refusal),
            Err(refusal) => {
                let section = Section::refused(heading, &refusal);
                self.omitted.push(Omission {
                    part,
                    heading,
                    refusal,
                });
                Ok((None, section))
            }
        }
    }
}

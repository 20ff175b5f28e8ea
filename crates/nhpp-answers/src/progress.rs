//! Telling a front end how long work is going.

use std::fmt;
use std::ops::ControlFlow;

use crate::Refusal;
use crate::refusal::{Result, refuse};

const INTERRUPTED: &str = "the work was interrupted";

type Listener<'a> = &'a (dyn Fn(&str) -> ControlFlow<()> + Sync);

/// Who is told as each stage of the work begins.
#[derive(Clone, Copy)]
pub struct Progress<'a>(Option<Listener<'a>>);

impl<'a> Progress<'a> {
    /// Nobody is.
    pub const NONE: Self = Self(None);

    /// Calls `listener` with words such as "Fitting", from any thread and perhaps many times. If it
    /// breaks, the question is refused as interrupted. A stage that has begun runs to its end.
    pub fn new(listener: &'a (dyn Fn(&str) -> ControlFlow<()> + Sync)) -> Self {
        Self(Some(listener))
    }

    pub(crate) fn begin(self, stage: &str) -> Result<()> {
        if self.0.is_some_and(|listener| listener(stage).is_break()) {
            refuse!(INTERRUPTED);
        }
        Ok(())
    }
}

impl Refusal {
    /// Whether a listener stopped the work. That ends a whole answer, and not only the part in hand.
    pub(crate) fn is_interruption(&self) -> bool {
        *self == Self::new(INTERRUPTED)
    }
}

impl fmt::Debug for Progress<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Progress").finish_non_exhaustive()
    }
}

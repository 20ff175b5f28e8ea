//! Why a command stops without an answer, or without success.

use std::{fmt, io};

use crate::flags;

pub type Result<T> = std::result::Result<T, Refusal>;

#[derive(Debug)]
pub enum Refusal {
    /// The cause and the remedy, for standard error.
    Message(String),
    /// The reader of the output closed the pipe, which is no error.
    ClosedPipe,
    /// The answer is out, and says that a required target is not met.
    TargetNotMet,
}

impl Refusal {
    pub fn new(cause: impl fmt::Display) -> Self {
        Self::Message(format!("error: {cause}"))
    }

    /// A failure to write to standard output.
    pub fn unwritten(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Self::ClosedPipe,
            _ => Self::new(format!("cannot write the output: {error}")),
        }
    }
}

impl<E: std::error::Error + 'static> From<E> for Refusal {
    fn from(error: E) -> Self {
        let error: &dyn std::error::Error = &error;
        match (
            error.downcast_ref::<nhpp_io::Error>(),
            error.downcast_ref::<nhpp_answers::Refusal>(),
        ) {
            (Some(error), _) if error.is_broken_pipe() => Self::ClosedPipe,
            (_, Some(refusal)) => Self::new(refusal.message.worded(&flags::spell)),
            _ => Self::new(error),
        }
    }
}

/// Returns a refusal with a formatted message.
macro_rules! refuse {
    ($($message:tt)+) => {
        return Err($crate::refusal::Refusal::new(format_args!($($message)+)))
    };
}

pub(crate) use refuse;

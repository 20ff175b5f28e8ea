//! Why a simulation was refused.

use nhpp_models::engine::show;

/// A refusal. Its message names the offending value and the remedy.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// An argument is out of range, or a curve gave a value that no process can have.
    #[error(transparent)]
    Input(#[from] nhpp_models::Error),
    /// The request is past one of the limits on size.
    #[error("this would take about {} {what}, and the limit is {}; {remedy}", show(.needed.round()), show(*.limit))]
    #[non_exhaustive]
    TooLarge {
        /// What there would be too many of.
        what: &'static str,
        /// How many are expected.
        needed: f64,
        /// How many are allowed.
        limit: f64,
        /// How to ask for less.
        remedy: &'static str,
    },
    /// A failure comes later than the largest floating-point number.
    #[error(
        "failure {failure} comes after time 1e308; ask for fewer failures, or simulate to a set time"
    )]
    #[non_exhaustive]
    TimeOverflow {
        /// The number of the first such failure, from 1.
        failure: u64,
    },
    /// Thinning met an intensity that is negative, NaN or above its bound.
    #[error("the intensity at time {} is {}; it must be between 0 and the bound, {}", show(*.time), show(*.intensity), show(*.bound))]
    #[non_exhaustive]
    Intensity {
        /// Where it was met.
        time: f64,
        /// The intensity there.
        intensity: f64,
        /// The bound that was in use.
        bound: f64,
    },
    /// No bound for thinning was found: the intensity is erratic, or is not the slope of the mean.
    #[error("the intensity cannot be bounded near time {}; use the inverse method, and check that the intensity is the derivative of the mean", show(*.time))]
    #[non_exhaustive]
    NoBound {
        /// How far the simulation came.
        time: f64,
    },
    /// A log ends at a failure that the process almost never reaches.
    #[error(
        "the log ends at failure {failures}, and the process ran out of faults before that in {tries} tries; use parameters that suit the log, or end the log at a set time"
    )]
    #[non_exhaustive]
    RanOut {
        /// How many failures the log has.
        failures: u64,
        /// How many logs were drawn.
        tries: u64,
    },
}

impl Error {
    /// Refuses a `needed` amount of `what` that is above `limit`, or NaN.
    pub(crate) fn check_size(
        what: &'static str,
        needed: f64,
        limit: f64,
        remedy: &'static str,
    ) -> Result<(), Self> {
        if needed <= limit {
            Ok(())
        } else {
            Err(Self::TooLarge {
                what,
                needed,
                limit,
                remedy,
            })
        }
    }
}

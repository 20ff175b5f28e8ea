//! Failure data and reliability growth curves: the base of the nhpp crates.
//!
//! - [`Failures`] is a validated log: exact times, counts, or both, for one system or a fleet.
//! - A [`Model`] is one of twenty built-in curves, such as [`GoelOkumoto`] or [`PowerLaw`], or a
//!   [`Curve`] of your own.
//! - A [`Process`] is a model with known parameters, and gives what they imply.
//!
//! ```
//! use nhpp_models::{Failures, PowerLaw, Process};
//!
//! let data = Failures::from_times([590.0, 1100.0, 1650.0])?.missing_first(4)?.ended_at(6500.0)?;
//! let process = Process::new(PowerLaw, [("alpha", 30.0), ("beta", 0.4)])?;
//!
//! assert!(process.mean(6500.0)? > 8.0);
//! assert!(process.reliability(6500.0, 100.0)? > 0.9);
//! assert!(process.log_likelihood(&data)? < 0.0);
//! # Ok::<(), nhpp_models::Error>(())
//! ```
//!
//! To estimate parameters use `nhpp-mle`, to predict use `nhpp-bayes`, and to generate logs use
//! `nhpp-sim`.

mod catalogue;
mod check;
mod curve;
mod data;
#[doc(hidden)]
pub mod engine;
mod error;
mod estimate;
mod family;
mod laws;
mod model;
mod models;
mod parameter;
mod process;
mod remaining;
mod version;

pub use curve::Curve;
pub use data::{Counted, Failures, System, Window};
pub use error::Error;
pub use estimate::{Estimate, Interval};
pub use family::Family;
pub use model::Model;
pub use models::*;
#[doc(inline)]
pub use nhpp_math::Real;
pub use parameter::Parameter;
pub use process::Process;
pub use remaining::RemainingFaults;

//! Maximum-likelihood fits of reliability growth models.
//!
//! [`fit`] needs no starting value. It reaches the maximum, or says why there is none.
//!
//! ```
//! use nhpp_mle::models::{Failures, GoelOkumoto};
//! use nhpp_mle::{Error, Quantity, fit};
//!
//! let weekly = Failures::from_counts([(1.0, 9), (2.0, 6), (3.0, 4), (4.0, 3), (5.0, 1), (6.0, 1)])?;
//! let growth = fit(GoelOkumoto, &weekly)?;
//! assert!((growth.parameter("alpha")? - 25.76).abs() < 0.01);
//!
//! let remaining = growth.interval(Quantity::RemainingFaults, 0.9)?;
//! assert!(remaining.upper.is_some_and(|most| most < 10.0));
//!
//! // Failures that do not thin out give no estimate of how many faults there are.
//! let steady = Failures::from_times([10.0, 22.0, 35.0, 49.0, 60.0])?;
//! let Err(Error::NoFiniteEstimate(why)) = fit(GoelOkumoto, &steady) else { unreachable!() };
//! assert_eq!(why.tends_to().map(|model| model.name()), Some("homogeneous"));
//! # Ok::<(), Error>(())
//! ```

mod constant_rate;
mod error;
mod existence;
mod fit;
mod hossain_dahiya;
mod interval;
mod maximum;
mod newton;
mod no_estimate;
mod power_law;
mod profile;
mod quantity;
mod ridge;
mod rounded;
mod search;
mod solve;
mod stored;

pub use constant_rate::{mtbf_interval, mtbf_lower_bound};
pub use error::Error;
pub use existence::Condition;
pub use fit::{Fit, Options, Status, fit, fit_with};
/// The data and model types, so that this crate can be the only dependency.
pub use nhpp_models as models;
pub use nhpp_models::Interval;
pub use no_estimate::{Cause, NoFiniteEstimate};
pub use power_law::ExactPowerLaw;
pub use quantity::Quantity;

/// What the other nhpp crates share with this one. It is not part of the public API and may change.
#[doc(hidden)]
pub mod engine {
    pub use crate::hossain_dahiya::choose_control;
    pub use crate::maximum::{Known, LocalMaximum, maximise_in_box};
    pub use crate::newton::{Iterate, Objective, Step, maximise};
    pub use crate::rounded::as_counts;
    pub use crate::search::local_maxima;
    pub use nhpp_math::Criteria;
}

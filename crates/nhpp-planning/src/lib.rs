//! The arithmetic of a reliability growth programme: plan it, track it, project the fixes, and
//! demonstrate the MTBF.
//!
//! ```
//! use nhpp_planning::{Demonstration, Error, Plan, Pm2, Strategy};
//!
//! // From an MTBF of 25 hours, fixes will address 95% of the failure rate and remove 80% of that.
//! let strategy = Strategy::new(25.0, 0.95, 0.8)?;
//! let plan = Pm2::new(strategy, 90.0, 30_000.0)?;
//! assert!((plan.mtbf_at(10_000.0)? - 72.87).abs() < 0.01);
//!
//! // No amount of testing takes this design to 120 hours.
//! let too_high = Pm2::new(strategy, 120.0, 30_000.0);
//! assert!(matches!(too_high, Err(Error::Unreachable { potential, .. }) if potential < 105.0));
//!
//! // The shortest test that shows 60 hours with 90% confidence, and that 90 hours passes 8 times in 10.
//! let test = Demonstration::with_power(60.0, 0.9, 90.0, 0.8)?;
//! assert!(test.pass_chance(90.0)? >= 0.8 && test.pass_chance(60.0)? < 0.1001);
//! # Ok::<(), Error>(())
//! ```
//!
//! | question | type |
//! |---|---|
//! | How should the MTBF grow? | [`Idealised`], [`Pm2`] |
//! | Is it growing so? | [`Tracking`] |
//! | What will it be once the delayed fixes are in? | [`ModeLog`], [`Projection`] |
//! | How long a test shows it, and will we pass? | [`Demonstration`] |
//! | How reliable is an item that is used once? | [`OneShot`] |
//! | At what age should a system that wears out be overhauled? | [`Overhaul`] |

mod clock;
mod demonstration;
mod error;
mod idealised;
mod one_shot;
mod overhaul;
mod pm2;
mod projection;
mod tracking;

pub use demonstration::Demonstration;
pub use error::Error;
pub use idealised::Idealised;
/// Posteriors and forecasts, so that this crate can be the only dependency.
pub use nhpp_bayes as bayes;
/// Maximum-likelihood fits, so that this crate can be the only dependency.
pub use nhpp_mle as mle;
/// The data and model types, so that this crate can be the only dependency.
pub use nhpp_models as models;
pub use one_shot::OneShot;
pub use overhaul::Overhaul;
pub use pm2::{Pm2, Strategy};
pub use projection::{Class, Label, Method, Mode, ModeLog, Projection};
pub use tracking::{Plan, Progress, Tracking};

/// An estimate with a two-sided confidence interval. `None` stands for infinity: an MTBF without a
/// bound, or an age that never comes.
pub type Estimate = nhpp_models::Estimate<Option<f64>>;

/// The interval is stretched to hold the estimate, if it does not already.
fn estimate(value: f64, [lower, upper]: [f64; 2], level: f64) -> Estimate {
    Estimate::new(value, None, [lower.min(value), upper.max(value)], level)
}

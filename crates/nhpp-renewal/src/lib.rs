//! Reliability models whose intensity depends on the failures so far, and not on the time alone.
//!
//! ```
//! use nhpp_renewal::models::Failures;
//! use nhpp_renewal::{Forecast, Model, Quantity, fit};
//!
//! let gaps = [3.0, 7.0, 2.0, 11.0, 9.0, 25.0, 14.0, 48.0, 31.0, 90.0];
//! let data = Failures::from_gaps(gaps)?.ended_at(300.0)?;
//!
//! // Each fix multiplies the failure rate by about 0.7.
//! let geometric = fit(Model::Geometric, &data)?;
//! assert!((geometric.parameter("ratio")? - 0.7).abs() < 0.05);
//! assert_eq!(geometric.parameters().count(), geometric.free_parameters());
//! let ratio = geometric.interval(Quantity::Parameter("ratio"), 0.9)?;
//! assert!(ratio.upper.is_some_and(|most| most < 1.0));
//!
//! // The forecast carries the uncertainty of both parameters.
//! let forecast = Forecast::new(Model::Geometric, &data)?.seed(1);
//! assert!(forecast.count_within(100.0)?.cdf(2)? > 0.9);
//! assert!(forecast.reliability(10.0)? > forecast.reliability(100.0)?);
//! assert!(forecast.failure_time(1)?.median().is_some_and(|time| time > 350.0));
//! # Ok::<(), nhpp_renewal::Error>(())
//! ```
//!
//! - A [`Model`] is Moranda's geometric model, Littlewood and Verrall's, or one of Kijima's.
//! - [`fit`] finds the maximum of its likelihood, or says why there is none.
//! - A [`Forecast`] simulates what follows a log.
//! - A [`Process`] is a model with known parameters, and simulates whole logs.
//!
//! # Data
//!
//! The models need each system's whole history: the exact time of every failure from age 0. They
//! refuse counts, missing first failures, late entry and gaps in observation. The time after a
//! system's last failure counts, as a censored gap. In a fleet the systems share the parameters, and
//! each has its own history.
//!
//! # Comparing likelihoods
//!
//! Each log-likelihood is the full density of the failure times, with every constant. So it can be
//! compared, directly or by AIC, with that of any model in `nhpp-mle` on the same exact times. Indeed
//! a Kijima model with q = 1 is the power law, and the geometric model with a ratio of 1 is the
//! constant rate. It cannot be compared with a likelihood of counts, or with one that leaves out the
//! time after the last failure.

mod error;
mod family;
mod fit;
mod forecast;
mod history;
mod interval;
mod model;
mod posterior;
mod process;
mod sampled;
mod stored;
mod surface;

pub use error::{Cause, Error};
pub use fit::{Fit, Status, fit};
pub use forecast::Forecast;
pub use interval::Quantity;
pub use model::Model;
/// The data types, so that this crate can be the only dependency.
pub use nhpp_models as models;
pub use nhpp_models::Interval;
pub use nhpp_sim::Stream;
pub use process::Process;
pub use sampled::Sampled;

//! Judges failure logs, models and forecasts.
//!
//! - Is reliability changing? [`laplace_trend`], [`running_laplace`], [`mil_hdbk_189`] and
//!   [`mean_cumulative`] need no model. [`Growth`] gives a verdict that allows for bursts and humps.
//! - Which model is best? A [`Ranking`] fits them all.
//! - Does it fit? [`check_fit`] makes five tests, each with a verdict.
//! - What comes next? [`Combined`] is the default forecast, and [`backtest()`] tries it on the log's
//!   past, beside the [`rule_of_thumb()`].
//! - When should we release? [`Costs`] finds the time that costs least.
//! - Does a method do what it says? [`CoverageStudy`] and [`RiskStudy`] find out by simulation.
//!
//! ```
//! use nhpp_assess::models::Failures;
//! use nhpp_assess::{Ranking, Verdict, laplace_trend};
//!
//! let weekly = Failures::from_counts([(1.0, 19), (2.0, 12), (3.0, 9), (4.0, 5), (5.0, 4), (6.0, 2)])?;
//! assert_eq!(laplace_trend(&weekly)?.verdict, Verdict::Improving);
//!
//! let ranking = Ranking::new(&weekly)?;
//! let best = ranking.best().expect("the constant rate, at least, has an estimate");
//! assert_eq!(best.model().name(), "goel-okumoto");
//! # Ok::<(), nhpp_assess::Error>(())
//! ```

mod backtest;
mod check;
mod combined;
mod cut;
mod error;
mod goodness;
mod growth;
mod mean_cumulative;
mod p_value;
mod periods;
mod quiet_start;
mod ranking;
mod release;
mod rule_of_thumb;
mod study;
mod trend;

pub use backtest::{Backtest, BacktestOptions, Record, Scored, Trial, backtest};
pub use check::{Check, Test, Verdict};
pub use combined::{Combined, CombinedOptions, Member, Warning};
pub use error::Error;
pub use goodness::{CheckOptions, LaplaceFit, check_fit};
pub use growth::{Growth, RateRatio, Trend, TrendTest};
pub use mean_cumulative::{MeanCount, mean_cumulative, mean_cumulative_cost};
/// Posteriors and forecasts, so that this crate can be the only dependency.
pub use nhpp_bayes as bayes;
/// Maximum-likelihood fits, so that this crate can be the only dependency.
pub use nhpp_mle as mle;
/// The data and model types, so that this crate can be the only dependency.
pub use nhpp_models as models;
/// Simulation, so that this crate can be the only dependency.
pub use nhpp_sim as sim;
pub use ranking::{Ranked, Ranking};
pub use release::{Costs, Release};
pub use rule_of_thumb::rule_of_thumb;
pub use study::{
    Coverage, CoverageStudy, Held, Limits, MonteCarlo, PosteriorMeans, RayleighLog, Risk,
    RiskComparison, RiskSample, RiskStudy,
};
pub use trend::{laplace_trend, mil_hdbk_189, running_laplace};

/// The earlier name of [`MonteCarlo`].
#[deprecated = "renamed to `MonteCarlo`, as it is not the `Estimate` of the estimators"]
pub type Estimate = MonteCarlo;

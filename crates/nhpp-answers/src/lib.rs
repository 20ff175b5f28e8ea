//! A question and a log in, an answer out: numbers for programs, and sentences for people.
//!
//! ```
//! use nhpp_answers::{Answer, Progress, io, predict};
//!
//! let weekly = b"week,count\n1,21\n2,17\n3,19\n4,11\n5,12\n6,7\n7,8\n8,4\n9,5\n10,2\n11,3\n12,1\n";
//! let log = io::read_bytes(weekly, &io::Options::default())?;
//!
//! let mut question = predict::Question::default();
//! question.quantity = predict::Quantity::Count;
//! question.next = Some(4.0);
//! question.at_most = vec![10.0.into()];
//! question.choice.model = Some("goel-okumoto".parse()?);
//! let answer = question.answer(&log, Progress::NONE)?;
//!
//! let prediction = answer.prediction().expect("a count was asked for");
//! assert!(prediction.probabilities[0].probability > 0.8);
//! assert!(answer.document().to_string().starts_with("Failures in the next 4 weeks:"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! | question | module |
//! |---|---|
//! | What does this log say, all told? | [`report`] |
//! | How is the file read? | [`read`] |
//! | Is reliability growing, and does a model fit? | [`check`] |
//! | Which model fits best, and with what parameters? | [`fit`] |
//! | How many failures will follow, and when is a target met? | [`predict`] |
//! | Which release time costs least? | [`release`] |
//! | How would forecasts have done on this log? | [`backtest`] |
//! | Do groups differ? Did something change? | [`compare`], [`change`] |
//! | How should the MTBF grow, and how long a test shows it? | [`plan`] |
//! | What will the delayed fixes do? When should we overhaul? | [`project`], [`overhaul`] |
//! | What would a log of this model look like? Which models are there? | [`simulate`], [`catalogue`] |
//!
//! A module holds:
//!
//! - a `Question`. Start from its `default()` and set fields, or deserialise it. Its keys are the
//!   `nhpp` command's options with `_` for `-`, and a list may be given as its one item;
//! - the answer, which `Question::answer` returns. Serialised, it is the command's JSON, and
//!   [`Answer::document`] gives it as paragraphs, tables and charts.
//!
//! A log comes from a file or its bytes through [`io`], or from columns in memory through [`io::Frame`].
//! A question that needs further columns, such as covariates, adds them to the options of reading in its
//! `reading` method. To put many questions to one forecast, make a [`forecast::Forecaster`].
//!
//! A [`Request`] asks any of them by its name, with the options of reading the log beside its own.
//!
//! Every verdict, rule and sentence of a front end is here, and nothing of terminals, HTML or files.
//! Where a sentence or a [`Refusal`] names an option it does so as data, which each front end spells
//! in its own way: see [`Text`].

// The questions.
pub mod backtest;
pub mod catalogue;
pub mod change;
pub mod check;
pub mod compare;
pub mod fit;
pub mod overhaul;
pub mod plan;
pub mod predict;
pub mod project;
pub mod read;
pub mod release;
pub mod report;
pub mod simulate;

// Asking any of them by name.
mod keywords;
#[doc(hidden)]
pub mod options;
mod request;
mod sketch;
mod study;

// What several questions rest on.
mod calendar;
mod cells;
mod clock;
mod columns;
mod confidence;
mod data;
pub mod effects;
mod effort;
mod estimate;
pub mod forecast;
mod foresight;
pub mod growth;
mod observed;
mod part;
mod readings;
mod rounded;
mod significance;
pub mod target;
mod values;

// How answers are told.
pub mod chart;
pub mod document;
mod layout;
mod number;
mod progress;
mod prose;
mod quiet;
mod refusal;
mod remedy;
mod text;

pub use calendar::Calendar;
pub use data::Data;
pub use document::{Answer, Document};
pub use effort::Effort;
pub use estimate::Estimate;
pub use keywords::ReadOptions;
/// Reading logs, so that this crate can be the only dependency.
pub use nhpp_io as io;
/// The data and model types, so that this crate can be the only dependency.
pub use nhpp_models as models;
/// The models with a history, so that this crate can be the only dependency.
pub use nhpp_renewal as renewal;
pub use progress::Progress;
pub use refusal::Refusal;
pub use remedy::Remedy;
pub use request::{Reply, Request};
pub use significance::Significance;
pub use text::{Mention, Text, Wording};
pub use values::{LEVEL, Moment, Named, SEED};

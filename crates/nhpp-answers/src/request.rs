//! Any question by its name, for a front end that does not know them one by one.

use nhpp_io::{Log, Options};
use serde::{Deserialize, Deserializer, Serialize};
use serde_json::{Map, Value};

use crate::chart::Chart;
use crate::clock::Clock;
use crate::forecast::{Forecaster, Saved};
use crate::options::{Declaration, Field, options};
use crate::plan::{demonstration, idealised, pm2};
use crate::refusal::{Result, give, refuse};
use crate::text::{option, text};
use crate::*;

/// A question with its options, and how to read the log that it is asked of.
///
/// ```
/// use nhpp_answers::{Progress, Request, io};
/// use serde_json::json;
///
/// let request = Request::new("fit", json!({"model": "homogeneous", "end": 60}))?;
/// let log = io::read_bytes(b"time\n3\n9\n20", &request.reading()?)?;
/// let reply = request.answer(Some(&log), Progress::NONE)?;
/// assert_eq!(serde_json::to_value(&reply)?["data"]["end"], 60.0);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, Clone)]
pub struct Request {
    name: &'static str,
    question: Question,
    reading: Options,
    /// One of the keys that made `reading`, if any did.
    reading_key: Option<String>,
}

/// A question, as a front end lists it. It is not part of the public API, and may change.
#[doc(hidden)]
#[derive(Debug, Clone, Copy)]
pub struct Listed {
    /// One of [`Request::NAMES`].
    pub name: &'static str,
    /// What it does, in a line.
    pub about: &'static str,
    /// Whether it is asked of a log.
    pub log: Takes,
    /// Its own options.
    pub options: &'static [Declaration],
}

/// Whether a question is asked of a log.
#[doc(hidden)]
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Takes {
    Log,
    /// It can do without. The words say what a log adds.
    OptionalLog(&'static str),
    NoLog,
}

/// Declares the questions: each one's line of help, name, variant, type, log and answer.
macro_rules! questions {
    ($(#[doc = $about:literal] $name:literal $variant:ident($question:ty, $log:expr) -> $answer:ty;)+) => {
        #[derive(Debug, Clone)]
        enum Question {
            $($variant(Box<$question>),)+
        }

        /// The answer to a [`Request`]. It serialises as the answer that it holds.
        #[derive(Debug, Clone, Serialize)]
        #[serde(untagged)]
        #[non_exhaustive]
        pub enum Reply {
            $(#[doc = concat!("The answer to `", $name, "`.")] $variant(Box<$answer>),)+
        }

        $(impl From<$answer> for Reply {
            fn from(answer: $answer) -> Self {
                Self::$variant(Box::new(answer))
            }
        })+

        impl Answer for Reply {
            fn write(&self, page: &mut Document) {
                match self {
                    $(Self::$variant(answer) => answer.write(page),)+
                }
            }

            fn document(&self) -> Document {
                match self {
                    $(Self::$variant(answer) => answer.document(),)+
                }
            }
        }

        impl Request {
            /// The questions, by their names in the `nhpp` command.
            pub const NAMES: &'static [&'static str] = &[$($name),+];

            /// The questions with their options. It is not part of the public API, and may change.
            #[doc(hidden)]
            pub fn listed() -> Vec<Listed> {
                use Takes::*;
                vec![$(Listed {
                    name: $name,
                    about: $about.trim(),
                    log: $log,
                    options: <$question>::declarations(),
                }),+]
            }
        }

        impl Question {
            fn check(&self) -> Result<()> {
                match self {
                    $(Self::$variant(question) => question.check(),)+
                }
            }

            /// Takes the question's own keys out of `options`.
            fn take(name: &str, options: &mut Map<String, Value>) -> Result<(&'static str, Self)> {
                match name {
                    $($name => {
                        let mut question = Box::<$question>::default();
                        question.take("", options)?;
                        Ok(($name, Self::$variant(question)))
                    })+
                    _ => refuse!(format!(
                        "there is no question {name:?}; ask one of {}",
                        Request::NAMES.join(", ")
                    )),
                }
            }
        }
    };
}

questions! {
    /// Test whether reliability is changing, and whether a model fits
    "check" Check(check::Question, Log) -> check::Checks;
    /// Fit models by maximum likelihood, and rank them
    "fit" Fit(fit::Question, Log) -> fit::Fits;
    /// Forecast failures, the MTBF, remaining faults or the time to a target
    "predict" Predict(predict::Question, Log) -> predict::Predicted;
    /// Find the release time with the least expected cost
    "release" Release(release::Question, Log) -> release::Plan;
    /// See how forecasts made part-way through the log would have done
    "backtest" Backtest(backtest::Question, Log) -> backtest::Backtest;
    /// Write one HTML page with the answer and the evidence
    "report" Report(report::Question, Log) -> report::Findings;
    /// Compare versions, components, failure modes or suppliers side by side
    "compare" Compare(compare::Question, Log) -> compare::Comparison;
    /// Test for a change in the failure rate, at a known time or the likeliest one
    "change" Change(change::Question, Log) -> change::Finding;
    /// A Duane curve: give two of the growth rate, the test time and the goal, and get the third
    "plan idealised" Idealised(idealised::Question, NoLog) -> idealised::Planned;
    /// A curve that levels off at the growth potential, from how much the fixes will remove
    "plan pm2" Pm2(pm2::Question, NoLog) -> pm2::Planned;
    /// A fixed-length test that shows an MTBF, with both risks and the chance of passing
    "plan demonstration" Demonstration(
        demonstration::Question,
        OptionalLog("The growth test's log, whose forecast then gives the chance of passing")
    ) -> demonstration::Planned;
    /// Project the MTBF after delayed fixes, from each failure's mode
    "project" Project(project::Question, Log) -> project::Projected;
    /// Find the cheapest age at which to overhaul a system that wears out
    "overhaul" Overhaul(overhaul::Question, Log) -> overhaul::Policy;
    /// Draw a failure log from a model with known parameters, as CSV
    "simulate" Simulate(simulate::Question, NoLog) -> simulate::Simulation;
    /// List the models, with their formulas and parameters
    "models" Models(ListModels, NoLog) -> catalogue::Catalogue;
}

impl Reply {
    /// Whether it finds a target met. An answer without a verdict on one does not.
    pub fn meets_target(&self) -> bool {
        let verdict = match self {
            Self::Predict(answer) => answer.prediction().and_then(|own| own.target),
            Self::Report(findings) => findings.target.as_ref().map(|own| own.verdict),
            _ => None,
        };
        verdict.is_some_and(|verdict| verdict.met)
    }
}

options! {
    pub struct ListModels {}
}

impl ListModels {
    fn answer(&self) -> catalogue::Catalogue {
        catalogue::Catalogue::default()
    }
}

impl Request {
    /// The question `name`, from one object that holds its options and the [`ReadOptions`] together.
    /// `null` is the same as leaving a key out.
    ///
    /// # Errors
    ///
    /// If there is no such question or option, or a value is not of its kind.
    pub fn new<'de>(name: &str, options: impl Deserializer<'de>) -> Result<Self> {
        let mut options = Map::deserialize(options)
            .map_err(|cause| Refusal::new(format!("the options cannot be read: {cause}")))?;
        options.retain(|_, value| !value.is_null());
        let (name, question) = Question::take(name, &mut options)?;
        let keywords = ReadOptions(options);
        Ok(Self {
            name,
            question,
            reading: keywords.options()?,
            reading_key: keywords.0.into_iter().next().map(|(key, _)| key),
        })
    }

    /// How to read the log: as the keywords say, and with any columns that the question needs.
    ///
    /// # Errors
    ///
    /// If the question is unsound whatever the log, which spares the user a wait for a refusal.
    pub fn reading(&self) -> Result<Options> {
        self.question.check()?;
        match &self.question {
            Question::Fit(question) => question.validate()?,
            Question::Predict(question) => question.validate()?,
            _ => {}
        }
        Ok(self.carry(self.reading.clone()))
    }

    /// Adds the columns that the question needs. It is not part of the public API, and may change.
    #[doc(hidden)]
    pub fn carry(&self, options: Options) -> Options {
        match &self.question {
            Question::Fit(question) => question.reading(options),
            Question::Report(question) => question.reading(options),
            Question::Compare(question) => question.reading(options),
            Question::Project(question) => question.reading(options),
            _ => options,
        }
    }

    /// Answers it, of a log that was read as [`reading`](Self::reading) says.
    ///
    /// # Errors
    ///
    /// As the question's own `answer`, and if it needs a log and has none.
    pub fn answer(&self, log: Option<&Log>, progress: Progress) -> Result<Reply> {
        if let (None, Some(key)) = (log, &self.reading_key) {
            refuse!(
                option(key),
                " says how to read a log, and there is none; leave it out"
            );
        }
        let needed = || {
            let name = Mention::Question(self.name);
            log.ok_or_else(|| Refusal::new(text![name, " needs a log of failures"]))
        };
        Ok(match &self.question {
            Question::Check(question) => question.answer(needed()?, progress)?.into(),
            Question::Fit(question) => question.answer(needed()?, progress)?.into(),
            Question::Predict(question) => question.answer(needed()?, progress)?.into(),
            Question::Release(question) => question.answer(needed()?, progress)?.into(),
            Question::Backtest(question) => question.answer(needed()?, progress)?.into(),
            Question::Report(question) => question.answer(needed()?, progress)?.into(),
            Question::Compare(question) => question.answer(needed()?, progress)?.into(),
            Question::Change(question) => question.answer(needed()?, progress)?.into(),
            Question::Idealised(question) => question.answer()?.into(),
            Question::Pm2(question) => question.answer()?.into(),
            Question::Demonstration(question) => question.answer(log, progress)?.into(),
            Question::Project(question) => question.answer(needed()?, progress)?.into(),
            Question::Overhaul(question) => question.answer(needed()?, progress)?.into(),
            Question::Simulate(question) => question.answer(progress)?.into(),
            Question::Models(question) => question.answer().into(),
        })
    }

    /// The forecast that the question rests on, which can take further questions through
    /// [`answer_from`](Self::answer_from). There is none for a question that rests on no forecast, or
    /// for a model with a history, whose forecasts are simulated for each question.
    ///
    /// # Errors
    ///
    /// As [`Forecaster::new`].
    pub fn forecaster(&self, log: &Log, progress: Progress) -> Result<Option<Forecaster>> {
        let choice = match &self.question {
            Question::Predict(question) if question.history().is_none() => &question.choice,
            Question::Release(question) => &question.choice,
            Question::Demonstration(question) => &question.choice,
            _ => return Ok(None),
        };
        Forecaster::new(log.clone(), choice, progress).map(Some)
    }

    /// Answers it from a forecast that is already made, or from that forecast's log.
    ///
    /// # Errors
    ///
    /// As [`answer`](Self::answer).
    pub fn answer_from(&self, forecaster: &Forecaster, progress: Progress) -> Result<Reply> {
        Ok(match &self.question {
            Question::Predict(question) => question.answer_from(forecaster, progress)?.into(),
            Question::Release(question) => question.answer_from(forecaster, progress)?.into(),
            Question::Demonstration(question) => {
                question.answer_from(Some(forecaster), progress)?.into()
            }
            _ => self.answer(Some(&forecaster.log), progress)?,
        })
    }

    /// The posterior of what [`forecaster`](Self::forecaster) gave, to be kept for a later phase.
    ///
    /// # Errors
    ///
    /// If there is no forecast, or it is not that of one growth curve.
    pub fn posterior(&self, forecaster: Option<&Forecaster>) -> Result<Saved> {
        let save = option("save_posterior");
        match (forecaster, &self.question) {
            (Some(forecaster), _) => forecaster.saved(),
            (None, Question::Predict(question)) if let Some(model) = question.history() => refuse!(
                save,
                format!(
                    " does not apply to {model}, which has no posterior; give a growth curve as "
                ),
                option("model")
            ),
            _ => refuse!(save, " needs the forecast of a log"),
        }
    }

    /// Refuses unless the question has a target, on which [`Reply::meets_target`] can gate a release.
    ///
    /// # Errors
    ///
    /// If it has none.
    pub fn require_target(&self) -> Result<()> {
        match &self.question {
            Question::Predict(question) if question.goal.is_given() => Ok(()),
            Question::Report(question) if question.goal.is_given() => Ok(()),
            _ => refuse!(
                option("require_target"),
                " needs a target; give ",
                give("target_mtbf").like("M"),
                ", ",
                give("target").like("INTENSITY"),
                " or ",
                give("target_reliability").like("R")
            ),
        }
    }

    /// A fit's parameters alone, which take a small part of the time that its intervals do.
    ///
    /// This is `None` unless the question is a plain fit of one growth curve with a finite estimate.
    /// [`answer`](Self::answer) then tells all.
    pub fn estimates(&self, log: &Log) -> Option<Named<f64>> {
        match &self.question {
            Question::Fit(question) => question.plain_estimates(log),
            _ => None,
        }
    }

    /// A chart of `reply`, for an answer whose document has none of its own. It needs the log, and any
    /// forecast, that the answer came from.
    pub fn chart(
        &self,
        reply: &Reply,
        log: Option<&Log>,
        forecaster: Option<&Forecaster>,
        progress: Progress,
    ) -> Option<Chart> {
        match (&self.question, reply) {
            (_, Reply::Check(checks)) => sketch::checks(checks),
            (_, Reply::Fit(fits)) => sketch::fits(fits, log?),
            (_, Reply::Backtest(backtest)) => sketch::backtest(backtest),
            (_, Reply::Report(findings)) => sketch::report(findings),
            (_, Reply::Idealised(planned)) => sketch::plan(&planned.milestones),
            (_, Reply::Pm2(planned)) => sketch::plan(&planned.milestones),
            (_, Reply::Demonstration(planned)) => Some(sketch::demonstration(planned)),
            (_, Reply::Project(projected)) => sketch::projection(projected),
            (_, Reply::Simulate(simulation)) => {
                let data = simulation.log.as_ref()?;
                sketch::log(data, &Clock::new(None, None, 0.0, data.end()))
            }
            (Question::Predict(question), Reply::Predict(answer)) => {
                let log = log?;
                sketch::prediction(question, answer, &|question| match forecaster {
                    Some(forecaster) => question.answer_from(forecaster, progress),
                    None => question.answer(log, progress),
                })
            }
            (Question::Release(question), Reply::Release(plan)) => {
                let forecaster = forecaster?;
                sketch::release(question, plan, &|question| {
                    question.answer_from(forecaster, progress)
                })
            }
            _ => None,
        }
    }
}

//! Any question by its name, for a front end that does not know them one by one.

use nhpp_io::{Log, Options};
use nhpp_models::{Failures, Model};
use serde::{Deserialize, Deserializer, Serialize};
use serde_json::{Map, Value};

use crate::chart::Chart;
use crate::clock::Clock;
use crate::forecast::{Forecaster, Saved};
use crate::options::{Field, Listed, Takes, options};
use crate::plan::{demonstration, idealised, pm2};
use crate::refusal::{Result, give, refuse};
use crate::study::Study;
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
    listed: Listed,
    question: Question,
    reading: Options,
    /// One of the keys that made `reading`, if any did.
    reading_key: Option<String>,
    study: Option<Study>,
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
                    own: <$question>::declarations(),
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
            fn take(name: &str, options: &mut Map<String, Value>) -> Result<Self> {
                $(if name == $name {
                    let mut question = Box::<$question>::default();
                    return question.take("", options).map(|()| Self::$variant(question));
                })+
                refuse!(format!("there is no question {name:?}"))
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
    /// Show how a file is read, and save that as a study
    "read" Read(read::Question, Log) -> read::Account;
    /// Draw a failure log from a model with known parameters, as CSV
    "simulate" Simulate(simulate::Question, NoLog) -> simulate::Simulation;
    /// List the models, with their formulas and parameters
    "models" Models(ListModels, NoLog) -> catalogue::Catalogue;
}

impl Reply {
    /// The log that it rests on, if any.
    pub fn data(&self) -> Option<&Data> {
        match self {
            Self::Check(answer) => Some(&answer.data),
            Self::Fit(answer) => Some(&answer.data),
            Self::Predict(answer) => Some(match &**answer {
                predict::Predicted::Prediction(prediction) => &prediction.data,
                predict::Predicted::Draws(draws) => &draws.data,
            }),
            Self::Release(answer) => Some(&answer.data),
            Self::Backtest(answer) => Some(&answer.data),
            Self::Report(answer) => answer.data.as_ref(),
            Self::Compare(answer) => Some(&answer.data),
            Self::Change(answer) => Some(&answer.data),
            Self::Demonstration(answer) => answer.data.as_ref(),
            Self::Project(answer) => Some(&answer.data),
            Self::Overhaul(answer) => Some(&answer.data),
            Self::Read(answer) => Some(&answer.data),
            Self::Idealised(_) | Self::Pm2(_) | Self::Simulate(_) | Self::Models(_) => None,
        }
    }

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
    /// The options `plan`, `prior_from` and `study` take a file as `{"name": …, "text": …}`. A
    /// [study](Self::study) supplies the options that are not given.
    ///
    /// # Errors
    ///
    /// If there is no such question or option, or a value is not of its kind.
    pub fn new<'de>(name: &str, options: impl Deserializer<'de>) -> Result<Self> {
        let mut options = Map::deserialize(options)
            .map_err(|cause| Refusal::new(format!("the options cannot be read: {cause}")))?;
        options.retain(|_, value| !value.is_null());
        let questions = Self::listed();
        let Some(&listed) = questions.iter().find(|own| own.name == name) else {
            let names = Self::NAMES.join(", ");
            refuse!(format!("there is no question {name:?}; ask one of {names}"));
        };
        let study = options.remove("study");
        let study = study.map(|own| Study::read(&own, &questions)).transpose()?;
        let mut kept = (study.iter())
            .flat_map(|own| own.options(&listed, &options))
            .collect::<Map<_, _>>();
        let take = |kept: &Map<String, Value>| {
            let mut all = kept.clone();
            all.extend(options.clone());
            Question::take(name, &mut all).map(|question| (question, all))
        };
        let (mut question, mut keywords) = take(&kept)?;
        // A study serves every quantity, so its target, say, is no misunderstanding in a count.
        if let (Question::Predict(asked), false) = (&question, kept.is_empty()) {
            kept.retain(|key, _| asked.applies(key));
            (question, keywords) = take(&kept)?;
        }
        let reading_key = keywords
            .keys()
            .find(|key| !kept.contains_key(*key))
            .cloned();
        let outline = study.as_ref().and_then(|own| own.file.clone());
        Ok(Self {
            listed,
            question,
            reading: (outline.into_iter()).fold(ReadOptions(keywords).options()?, Options::expect),
            reading_key,
            study,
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
        let options = self.reading.clone();
        Ok(match &self.question {
            Question::Fit(question) => question.reading(options),
            Question::Report(question) => question.reading(options),
            Question::Compare(question) => question.reading(options),
            Question::Project(question) => question.reading(options),
            _ => options,
        })
    }

    /// Why the log could not be read: the cause alone, and those remedies that this question takes.
    pub fn unread(&self, error: nhpp_io::Error) -> Refusal {
        let (message, mut remedies) = (error.cause().into(), Refusal::from(error).remedies);
        remedies.retain(|remedy| self.listed.option(&remedy.option).is_some());
        Refusal { message, remedies }
    }

    /// The text of a study, which reads a later export as `log` was read or says what changed. It is
    /// TOML with a version, opens in every later release, and keeps the other options of this request's
    /// own study.
    ///
    /// # Errors
    ///
    /// If TOML cannot hold a value.
    pub fn study(&self, log: &Log) -> Result<String> {
        (self.study.clone().unwrap_or_default()).written(log.settled_options(), log.outline())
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
            let name = Mention::Question(self.listed.name);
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
            Question::Read(question) => question.answer(needed()?).into(),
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

    /// The same for bare `times` and perhaps an `end`, in a fraction of the time that making a request
    /// and a log would take. It is not part of the public API, and may change.
    ///
    /// This is `None` wherever there is something to refuse or explain.
    #[doc(hidden)]
    pub fn estimates_of(
        model: &str,
        times: &[f64],
        end: Option<f64>,
    ) -> Option<Vec<(&'static str, f64)>> {
        let data = Failures::from_times(nhpp_io::Frame::plain_times(times)?).ok()?;
        let data = end.into_iter().try_fold(data, Failures::ended_at).ok()?;
        let model = [Model::named(model).ok()?];
        let fit = nhpp_mle::fit(&model[0], &crate::rounded::for_fitting(&data, &model).0).ok()?;
        Some(fit.parameters().collect())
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

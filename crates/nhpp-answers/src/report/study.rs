//! What several parts of the report rest on, computed once.

use nhpp_assess::{Backtest, BacktestOptions, Combined, MeanCount, Ranking, Warning, backtest};
use nhpp_bayes::{Distribution, Target};
use nhpp_mle::Fit;
use nhpp_models::{Failures, Model};
use serde::Serialize;

use super::Settings;
use crate::clock::Clock;
use crate::estimate::{Estimate, extended};
use crate::foresight::horizon;
use crate::growth::Growth;
use crate::observed::{self, Stretch, Watched};
use crate::part::{Part, Why};
use crate::target::Verdict;
use crate::{forecast, prose, rounded};

/// Whether the target is met, and when it will be.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Outlook {
    /// Whether it is met now.
    #[serde(flatten)]
    pub verdict: Verdict,
    /// Whether the report gives a time for it: the log shows growth, and the median wait is at most
    /// 20 times the log's length. If not, do not plan on `time` or `sure_by`.
    pub foreseeable: bool,
    /// The time at which the forecast meets it.
    pub time: Estimate,
    /// The date of its median.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub date: Option<String>,
    /// The time at which its probability reaches the level; infinite if it never does.
    pub sure_by: f64,
    /// The date of that.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub sure_by_date: Option<String>,
    #[serde(skip)]
    pub(super) target: Target,
}

pub(crate) struct Study<'a> {
    pub data: &'a Failures,
    pub settings: &'a Settings,
    pub clock: Clock,
    pub all: Stretch,
    pub watched: Watched,
    /// The horizon of the forecast count.
    pub until: f64,
    pub growth: Part<Growth>,
    pub ranking: Ranking,
    pub cumulative: Part<Vec<MeanCount>>,
    pub outlook: Option<Part<Outlook>>,
    pub backtest: Part<Backtest>,
    forecast: Part<Combined>,
}

impl<'a> Study<'a> {
    pub fn new(data: &'a Failures, settings: &'a Settings) -> Self {
        let (all, level) = (Stretch::of(data), settings.level);
        let forecast = with_failures(data).and_then(|()| Ok(Combined::new(data)?));
        let poisson = Model::all().iter().filter(|model| model.is_poisson());
        let (fitted, _) = rounded::for_fitting(data, Model::all());
        let trials = BacktestOptions::default().level(level).combined_only();
        let mut study = Self {
            data,
            settings,
            clock: Clock::new(
                settings.unit.clone(),
                settings.calendar.clone(),
                all.start,
                all.end,
            ),
            all,
            watched: Watched::new(data),
            until: settings.until.unwrap_or_else(|| horizon(data, all)),
            growth: (forecast.as_ref().map_err(Why::clone))
                .map(|forecast| Growth::new(data, forecast.growth(), level)),
            ranking: Ranking::of(poisson, &fitted, &nhpp_mle::Options::default()),
            cumulative: with_failures(data).and_then(|()| observed::cumulative(data, level)),
            outlook: None,
            backtest: with_failures(data).and_then(|()| Ok(backtest(data, &trials)?)),
            forecast,
        };
        study.outlook = settings.target.map(|target| study.outlook_for(target));
        study
    }

    /// Holds the target to every open reading of the file, and returns the position of one under which it is not met.
    pub fn under_every_reading(&mut self, log: &nhpp_io::Log) -> Option<usize> {
        let Outlook {
            verdict, target, ..
        } = self.outlook.as_mut()?.as_mut().ok()?;
        let level = verdict.level;
        *verdict = verdict.under_every_reading(log, *target, |data, target| {
            Verdict::by_default(data, target, level)
        });
        verdict.unmet_under
    }

    pub fn forecast(&self) -> Part<&Combined> {
        self.forecast.as_ref().map_err(Why::clone)
    }

    pub fn growth(&self) -> Part<&Growth> {
        self.growth.as_ref().map_err(Why::clone)
    }

    pub fn is_growing(&self) -> bool {
        self.growth.as_ref().is_ok_and(Growth::is_growing)
    }

    /// One system's instantaneous MTBF at the end of the log.
    pub fn mtbf(&self) -> Part<Estimate> {
        self.estimate(&self.forecast()?.mtbf_at(self.all.end)?)
    }

    pub fn best_fit(&self) -> Part<&Fit> {
        with_failures(self.data)?;
        let best = self.ranking.best();
        best.ok_or_else(|| Why::new("no model has an estimate for this log"))
    }

    pub fn is_fleet(&self) -> bool {
        self.data.systems().len() > 1
    }

    /// "90% interval".
    pub fn interval(&self) -> String {
        format!("{} interval", prose::level(self.settings.level))
    }

    pub fn estimate(&self, distribution: &Distribution) -> Part<Estimate> {
        Ok(Estimate::of(distribution, self.settings.level)?)
    }

    pub fn count_until(&self, time: f64) -> Part<Distribution> {
        Ok(forecast::count_until(
            self.forecast()?,
            time,
            self.clock.is_dated(),
        )?)
    }

    /// When the probability that `target` is met reaches `level`; infinite if it never does.
    pub fn time_to(&self, target: Target, level: f64) -> Part<f64> {
        Ok(extended(self.forecast()?.time_to_target(target, level)?))
    }

    pub fn warnings(&self) -> impl Iterator<Item = &Warning> {
        self.forecast.iter().flat_map(Combined::warnings)
    }

    fn outlook_for(&self, target: Target) -> Part<Outlook> {
        let level = self.settings.level;
        let tail = (1.0 - level) / 2.0;
        let verdict = Verdict::new(target, level, self.forecast()?, self.all, || {
            self.is_growing()
        })?;
        let time = Estimate {
            lower: self.time_to(target, tail)?,
            median: self.time_to(target, 0.5)?,
            upper: self.time_to(target, 1.0 - tail)?,
        };
        let sure_by = self.time_to(target, level)?;
        Ok(Outlook {
            verdict,
            foreseeable: self.is_growing() && self.all.is_in_sight(time.median),
            time,
            date: self.clock.exact_date(time.median),
            sure_by,
            sure_by_date: self.clock.exact_date(sure_by),
            target,
        })
    }
}

fn with_failures(data: &Failures) -> Part<()> {
    let any = (data.count() > 0).then_some(());
    any.ok_or_else(|| Why::new("the log has no failures"))
}

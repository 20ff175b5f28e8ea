//! What several parts of the page rest on, computed once.

use nhpp_assess::{Backtest, BacktestOptions, Combined, MeanCount, Ranking, Warning, backtest};
use nhpp_bayes::{Distribution, Target, Value};
use nhpp_mle::Fit;
use nhpp_models::{Failures, Model};

use crate::Options;
use crate::clock::Clock;
use crate::error::{Part, Why};
use crate::growth::Growth;
use crate::observed::{self, Stretch, Watched};
use crate::text;

/// A wait of more than this many times the log's length is not given as a time.
pub(crate) const FORESEEABLE: f64 = 20.0;

/// A median and its two-sided interval. What is infinite, or never comes, is infinite here.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Estimate {
    pub lower: f64,
    pub median: f64,
    pub upper: f64,
}

/// When the target will be met.
pub(crate) struct Outlook {
    pub target: Target,
    /// The probability that it is met at the end of observation.
    pub chance_now: f64,
    /// Whether that is enough, and does not rest on growth that the log lacks.
    pub met: bool,
    pub time: Estimate,
    /// When that probability reaches the report's level.
    pub sure_by: f64,
}

pub(crate) struct Study<'a> {
    pub data: &'a Failures,
    pub options: &'a Options,
    pub clock: Clock<'a>,
    pub all: Stretch,
    pub watched: Watched,
    /// The horizon of the forecast count.
    pub until: f64,
    pub growth: Growth,
    pub ranking: Ranking,
    pub cumulative: Part<Vec<MeanCount>>,
    pub outlook: Option<Part<Outlook>>,
    pub backtest: Part<Backtest>,
    forecast: Part<Combined>,
}

impl<'a> Study<'a> {
    pub fn new(data: &'a Failures, options: &'a Options) -> Self {
        let (all, level) = (Stretch::of(data), options.level);
        let forecast = with_failures(data).and_then(|()| Ok(Combined::new(data)?));
        let poisson = Model::all().iter().filter(|model| model.is_poisson());
        let trials = BacktestOptions::default().level(level).combined_only();
        let mut study = Self {
            data,
            options,
            clock: Clock::new(options, all.start, all.end),
            all,
            watched: Watched::new(data),
            until: options.until.unwrap_or_else(|| horizon(data, all)),
            growth: Growth::new(data, forecast.as_ref().ok(), level),
            ranking: Ranking::of(poisson, data, &nhpp_mle::Options::default()),
            cumulative: with_failures(data).and_then(|()| observed::cumulative(data, level)),
            outlook: None,
            backtest: with_failures(data).and_then(|()| Ok(backtest(data, &trials)?)),
            forecast,
        };
        study.outlook = options.target.map(|target| study.outlook_for(target));
        study
    }

    pub fn forecast(&self) -> Part<&Combined> {
        self.forecast.as_ref().map_err(Why::clone)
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
        format!("{} interval", text::level(self.options.level))
    }

    pub fn estimate(&self, distribution: &Distribution) -> Part<Estimate> {
        let (lower, upper) = distribution.interval(self.options.level)?;
        Ok(Estimate {
            lower: extended(lower),
            median: extended(distribution.median()),
            upper: extended(upper),
        })
    }

    /// The failures to come by `time`. On a calendar, the time since a fleet's system was last
    /// watched is past, and not still to come.
    pub fn count_until(&self, time: f64) -> Part<Distribution> {
        let forecast = self.forecast()?;
        Ok(match self.options.calendar {
            Some(_) => forecast.count_within(time - self.all.end)?,
            None => forecast.count_until(time)?,
        })
    }

    /// When the probability that `target` is met reaches `level`; infinite if it never does.
    pub fn time_to(&self, target: Target, level: f64) -> Part<f64> {
        Ok(extended(self.forecast()?.time_to_target(target, level)?))
    }

    /// How many times the log's length `time` lies past its end.
    pub fn lengths_ahead(&self, time: f64) -> f64 {
        (time - self.all.end) / self.all.length()
    }

    pub fn is_in_sight(&self, time: f64) -> bool {
        self.lengths_ahead(time) <= FORESEEABLE
    }

    pub fn warnings(&self) -> impl Iterator<Item = &Warning> {
        self.forecast.iter().flat_map(Combined::warnings)
    }

    fn outlook_for(&self, target: Target) -> Part<Outlook> {
        let level = self.options.level;
        let tail = (1.0 - level) / 2.0;
        let chance_now = (self.forecast()?).probability_of_target(target, self.all.end)?;
        let on_average = rate_of(target).is_some_and(|most| self.all.rate() <= most);
        Ok(Outlook {
            target,
            chance_now,
            met: chance_now >= level && (self.growth.is_growing() || on_average),
            time: Estimate {
                lower: self.time_to(target, tail)?,
                median: self.time_to(target, 0.5)?,
                upper: self.time_to(target, 1.0 - tail)?,
            },
            sure_by: self.time_to(target, level)?,
        })
    }
}

/// The steady rate that would just meet the target.
pub(crate) fn rate_of(target: Target) -> Option<f64> {
    match target {
        Target::Intensity(most) => Some(most),
        Target::Mtbf(least) => Some(least.recip()),
        Target::Reliability {
            mission,
            reliability,
        } => Some(-reliability.ln() / mission),
        _ => None,
    }
}

/// Whether a warning belongs with the models, and not beside the answer.
pub(crate) fn is_about_models(warning: &Warning) -> bool {
    matches!(warning, Warning::FaultsMayNotRunOut { .. })
}

fn extended(value: Value) -> f64 {
    value.finite().unwrap_or(f64::INFINITY)
}

fn with_failures(data: &Failures) -> Part<()> {
    let any = (data.count() > 0).then_some(());
    any.ok_or_else(|| Why::new("the log has no failures"))
}

/// A round time about a quarter of the log's length past its end.
fn horizon(data: &Failures, all: Stretch) -> f64 {
    let quarter = all.length() / 4.0;
    let round = |value: f64| format!("{value:.0e}").parse().unwrap_or(value);
    // Who counts by the week wants whole weeks.
    let ahead = match data.systems()[0].counts() {
        [.., a, b] if ((a.end - a.start) / (b.end - b.start) - 1.0).abs() < 1e-6 => {
            (b.end - b.start) * round((quarter / (b.end - b.start)).max(1.0))
        }
        _ => round(quarter),
    };
    (all.end + ahead).min(f64::MAX)
}

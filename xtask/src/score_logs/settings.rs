//! The default forecast under other values of its constants, and what choosing among them costs.

use std::fmt;

use nhpp_assess::bayes::Forecast;
use nhpp_assess::{Combined, Error, Scored};
use rayon::prelude::*;

use super::{LEVEL, Log, Row, Tally};
use crate::Result;

/// The power of the likelihood in the weights that [`Combined`] reports.
const DEFAULT_POWER: f64 = 0.5;
const POWERS: [f64; 3] = [0.25, DEFAULT_POWER, 1.0];
const SHIFTS: [f64; 7] = [0.0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6];
/// Coverage this close to the level is good enough, and the score decides.
const SLACK: f64 = 0.025;

#[derive(Clone, Copy)]
pub struct Setting {
    power: f64,
    shift: f64,
}

impl Setting {
    fn forecast(self, combined: &Combined) -> std::result::Result<Forecast, Error> {
        let (tails, curves): (Vec<_>, Vec<_>) =
            combined.members().iter().partition(|m| m.is_tail());
        let share = curves.iter().map(|curve| curve.weight()).sum();
        let power = self.power / DEFAULT_POWER;
        let curves = curves
            .iter()
            .map(|c| (c.weight().powf(power), c.forecast().clone()));
        let tails = tails
            .iter()
            .map(|tail| (tail.weight(), tail.forecast().clone()));
        let members = tails.chain([(share, Forecast::mixture(curves)?)]);
        Ok(Forecast::mixture(members)?.with_rate_shift(self.shift)?)
    }
}

impl fmt::Display for Setting {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}, {}", self.power, self.shift)
    }
}

type Forecasts = Vec<std::result::Result<Scored, Error>>;

/// Every log's forecasts under every setting.
pub struct Trials<'a> {
    settings: Vec<Setting>,
    /// Each log, with its forecasts in the order of `settings`.
    logs: Vec<(&'a Log, Vec<Forecasts>)>,
}

impl<'a> Trials<'a> {
    pub fn of(logs: &'a [Log]) -> Result<Self> {
        let with_power = |power| SHIFTS.map(|shift| Setting { power, shift });
        let settings = POWERS.map(with_power).concat();
        let try_all = |log: &'a Log| {
            let mut results = vec![Forecasts::new(); settings.len()];
            for trial in &log.backtest.trials {
                let combined = Combined::new(trial.known())?;
                for (setting, forecasts) in settings.iter().zip(&mut results) {
                    forecasts.push(trial.score(&setting.forecast(&combined)?, LEVEL));
                }
            }
            Ok((log, results))
        };
        let logs = logs.par_iter().map(try_all).collect::<Result<_>>()?;
        Ok(Self { settings, logs })
    }

    pub fn rows(&self) -> impl Iterator<Item = (Setting, Row)> {
        let rows = (0..self.settings.len()).map(|setting| self.row(setting, |_| true));
        self.settings.iter().copied().zip(rows)
    }

    /// Forecasts each log with the setting that did best on the other logs of its kind.
    ///
    /// Collections hold some systems more than once, in other units or as counts. So all logs with
    /// the same number of failures are left out together.
    pub fn leave_logs_out(&self) -> Row {
        let mut row = Row::default();
        for (log, results) in &self.logs {
            let demerit = |setting: usize| {
                let others = self.row(setting, |other| other.failures != log.failures);
                demerit(&others.0[usize::from(log.is_counted)])
            };
            let best = (0..self.settings.len())
                .filter_map(|setting| Some((demerit(setting)?, setting)))
                .min_by(|(a, _), (b, _)| a.0.total_cmp(&b.0).then(a.1.total_cmp(&b.1)));
            if let Some((_, setting)) = best {
                row.add(log, &results[setting]);
            }
        }
        row
    }

    fn row(&self, setting: usize, keep: impl Fn(&Log) -> bool) -> Row {
        let mut row = Row::default();
        for (log, results) in self.logs.iter().filter(|(log, _)| keep(log)) {
            row.add(log, &results[setting]);
        }
        row
    }
}

/// How far the coverage is from good enough, and then the score. `None` without any forecast.
fn demerit(tally: &Tally) -> Option<(f64, f64)> {
    let off = ((tally.coverage() - LEVEL).abs() - SLACK).max(0.0);
    (tally.forecasts > 0).then(|| (off, tally.mean_score()))
}

#[cfg(test)]
mod tests {
    use nhpp_assess::models::Failures;
    use nhpp_assess::{BacktestOptions, backtest};

    use super::*;

    fn log(unit: f64, counts: [u64; 4]) -> Log {
        let data = Failures::from_counts((1..).map(|i| unit * f64::from(i)).zip(counts)).unwrap();
        let options = BacktestOptions::default().cuts([0.75]).combined_only();
        Log {
            failures: data.count(),
            is_counted: true,
            backtest: backtest(&data, &options).unwrap(),
        }
    }

    #[test]
    fn a_log_is_not_tuned_on_itself_or_its_copy() {
        let scored = |logs: &[Log]| Trials::of(logs).unwrap().leave_logs_out().0[1].forecasts;
        let mut logs = vec![log(1.0, [20, 12, 9, 4]), log(7.0, [20, 12, 9, 4])];
        assert_eq!(scored(&logs), 0);
        logs.push(log(1.0, [9, 9, 8, 7]));
        assert_eq!(scored(&logs), 3);
    }
}

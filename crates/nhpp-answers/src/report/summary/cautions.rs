//! What a reader must know before acting on the answer.

use nhpp_assess::Check;
use nhpp_math::special::beta_i;

use crate::backtest::RULE_OF_THUMB;
use crate::forecast::Topic;
use crate::report::study::Study;

/// The rule of thumb earns a caution if its score is below this share of the forecast's. It wins narrowly
/// on many logs, which a few overlapping trials cannot tell from a draw.
const CLEARLY_BETTER: f64 = 0.75;

pub(crate) fn all(study: &Study) -> Vec<String> {
    let pressing = study
        .warnings()
        .filter(|warning| Topic::Other.shows(warning));
    let mut cautions: Vec<String> = pressing.map(ToString::to_string).collect();
    if let Ok(backtest) = &study.backtest {
        let (held, trials) = (backtest.combined.held(), backtest.trials.len());
        if binomial_tail(trials - held, trials, backtest.level) < Check::SIGNIFICANCE {
            cautions.push(format!(
                "Forecasts made part-way through this log held in only {held} of {trials} trials, so these intervals may be too narrow."
            ));
        }
        if let Some((rule, default)) = backtest.rule.score().zip(backtest.combined.score())
            && backtest.rule_did_better()
            && rule < CLEARLY_BETTER * default
        {
            cautions.push(format!(
                "On this log's own past, a rule of thumb did much better than this forecast: {RULE_OF_THUMB}."
            ));
        }
    }
    cautions.extend(extrapolation(study));
    if matches!(study.data.systems(), [only] if only.is_failure_ended()) {
        cautions.push(
            "The log ends at its last failure. If testing went on without one, reliability is better than shown.".into(),
        );
    }
    cautions
}

/// A caution if the horizon, or a date that the report gives, is far ahead.
fn extrapolation(study: &Study) -> Option<String> {
    let outlook = study
        .outlook
        .iter()
        .flatten()
        .filter(|outlook| outlook.foreseeable);
    let dates = outlook.flat_map(|outlook| [outlook.time.median, outlook.sure_by]);
    let furthest = dates
        .filter(|&time| study.all.is_in_sight(time))
        .fold(study.until, f64::max);
    match study.forecast().ok()?.warning_at(furthest) {
        Some(unscored) => Some(unscored.to_string()),
        None => (study.all.lengths_ahead(furthest) > 1.0).then(|| {
            "The forecast looks further ahead than the log is long, so it rests more on the curves' shapes than on the data.".into()
        }),
    }
}

/// The probability of `misses` or more among independent intervals that hold as they should.
fn binomial_tail(misses: usize, trials: usize, level: f64) -> f64 {
    match misses {
        0 => 1.0,
        _ => beta_i(misses as f64, (trials - misses + 1) as f64, 1.0 - level),
    }
}

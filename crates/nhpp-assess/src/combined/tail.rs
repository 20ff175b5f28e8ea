//! The allowance for a failure rate that falls more slowly at the end than the curves do.
//!
//! The curves are fitted to the bulk of the failures. When the bulk has passed, they can put the
//! rate far below what the end of the log shows, and a target would then pass for met.

use nhpp_bayes::{Head, Prior};
use nhpp_models::{Failures, Model, MusaOkumoto, Process};

use super::{MINORITY, Member, Warning, tempered};
use crate::cut;

/// The share of the log's length after which its tail lies.
const FROM: f64 = 0.75;
/// βt at the end of the log. It is so large that Musa–Okumoto's intensity is α/t in the tail.
const STEEP: f64 = 1e6;
/// A tail with more weight than this shapes the forecast, and not only its upper limit.
const HEAVY: f64 = 0.25;

/// The members that have an estimate, with their weights.
struct Curves(Vec<(f64, Process)>);

impl Curves {
    fn of(members: &[Member]) -> Self {
        let fitted = |member: &Member| Some((member.weight, member.process.clone()?));
        Self(members.iter().filter_map(fitted).collect())
    }

    fn mean(&self, of: impl Fn(&Process) -> Option<f64>) -> Option<f64> {
        let sum: Option<f64> = self
            .0
            .iter()
            .map(|(weight, curve)| Some(weight * of(curve)?))
            .sum();
        Some(sum? / self.0.iter().map(|(weight, _)| weight).sum::<f64>())
    }

    fn expected(&self, from: f64, to: f64) -> Option<f64> {
        self.mean(|curve| curve.expected_count(from, to).ok())
    }
}

/// Adds a curve that falls as 1/t, fitted to the last quarter alone, if that has clearly more failures
/// than falling curves expect. Returns the warning for a heavy one.
pub(super) fn add(
    members: &mut Vec<Member>,
    data: &Failures,
    dispersion: f64,
    shift: f64,
) -> Option<Warning> {
    let since = cut::share_of(data, FROM);
    let (tail, curves) = (data.since(since).ok()?, Curves::of(members));
    let windows = tail.systems().iter().flat_map(|system| system.windows());
    let expected = windows
        .map(|w| curves.expected(w.start, w.end))
        .sum::<Option<f64>>()?;
    let rate = |time| curves.mean(|curve| curve.intensity(time).ok());
    let (falls, observed) = (rate(data.end())? < rate(since)?, tail.count());
    let weight = (falls && observed as f64 > expected)
        .then(|| weight(observed as f64, expected, dispersion, shift))
        .filter(|&weight| weight > MINORITY)?;

    let model = Model::from(MusaOkumoto);
    let prior = Prior::default().fix("beta", STEEP / tail.end());
    let head = Head {
        until: since,
        expected: Box::new(move |from, to| curves.expected(from, to).unwrap_or(0.0)),
        variance: dispersion / data.count() as f64,
    };
    let member = Member {
        forecast: tempered(&model, prior, &tail, dispersion)?
            .as_tail_of(&members.first()?.forecast, head),
        model,
        weight,
        process: None,
        is_tail: true,
    };
    members
        .iter_mut()
        .for_each(|member| member.weight *= 1.0 - weight);
    members.insert(
        members.partition_point(|other| other.weight >= weight),
        member,
    );
    (weight > HEAVY).then_some(Warning::LongTail { observed, expected })
}

/// The tail's odds are the likelihood ratio of its count less 1, and even at most.
fn weight(observed: f64, expected: f64, dispersion: f64, shift: f64) -> f64 {
    let ln_ratio = observed * (observed / expected).ln() - (observed - expected);
    // In a large log, an excess that the rate's shift allows for is no news.
    let odds = (ln_ratio / (dispersion + shift * shift * expected))
        .exp_m1()
        .min(1.0);
    odds / (1.0 + odds)
}

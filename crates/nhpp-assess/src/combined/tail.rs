//! The allowance for a failure rate that falls more slowly at the end than the curves do.
//!
//! The curves are fitted to the bulk of the failures. When the bulk has passed, they can put the
//! rate far below what the end of the log shows, and a target would then pass for met.

use nhpp_bayes::Prior;
use nhpp_models::{Failures, MusaOkumoto, Process};

use super::{Candidate, MINORITY, Member};
use crate::cut;

/// The share of the log's length after which its tail lies.
const FROM: f64 = 0.75;
/// βt at the end of the log. It is so large that Musa–Okumoto's intensity is α/t in the tail.
const STEEP: f64 = 1e6;

/// The failures in the last quarter of a log, where they are more than falling curves expect.
pub(super) struct Excess {
    since: f64,
    tail: Failures,
    pub observed: u64,
    pub expected: f64,
}

impl Excess {
    /// `None` if there is no excess, or the curves do not fall.
    pub(super) fn of(data: &Failures, members: &[Member]) -> Option<Self> {
        let since = cut::share_of(data, FROM);
        let tail = data.since(since).ok()?;
        let fitted = || {
            members
                .iter()
                .filter_map(|m| Some((m.weight, m.process.as_ref()?)))
        };
        let mean = |of: &dyn Fn(&Process) -> Option<f64>| {
            let sum: Option<f64> = fitted()
                .map(|(weight, curve)| Some(weight * of(curve)?))
                .sum();
            Some(sum? / fitted().map(|(weight, _)| weight).sum::<f64>())
        };
        let expected = mean(&|curve| {
            let windows = tail.systems().iter().flat_map(|system| system.windows());
            windows
                .map(|w| curve.expected_count(w.start, w.end).ok())
                .sum()
        })?;
        let rate = |time| mean(&|curve| curve.intensity(time).ok());
        let (falls, observed) = (rate(data.end())? < rate(since)?, tail.count());
        (falls && observed as f64 > expected).then_some(Self {
            since,
            tail,
            observed,
            expected,
        })
    }

    /// Adds a curve that falls as 1/t, fitted to the tail alone, if the excess is large enough to
    /// matter. Its odds are the likelihood ratio of the tail's count less 1, and even at most.
    pub(super) fn add_to(
        &self,
        members: &mut Vec<Member>,
        dispersion: f64,
        shift: f64,
    ) -> Option<()> {
        let (observed, expected) = (self.observed as f64, self.expected);
        let ln_ratio = observed * (observed / expected).ln() - (observed - expected);
        // In a large log, an excess that the rate's shift allows for is no news.
        let odds = (ln_ratio / (dispersion + shift * shift * expected))
            .exp_m1()
            .min(1.0);
        let weight = Some(odds / (1.0 + odds)).filter(|&weight| weight > MINORITY)?;
        let candidate = Candidate {
            model: MusaOkumoto.into(),
            prior: Prior::default().fix("beta", STEEP / self.tail.end()),
            log_likelihood: 0.0,
            process: None,
        };
        let mut member = candidate.member(&self.tail, dispersion, weight)?;
        member.forecast = member
            .forecast
            .as_tail_of(&members.first()?.forecast, self.since);
        member.is_tail = true;
        members
            .iter_mut()
            .for_each(|member| member.weight *= 1.0 - weight);
        members.insert(
            members.partition_point(|other| other.weight >= weight),
            member,
        );
        Some(())
    }
}

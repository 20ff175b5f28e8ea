//! The allowance for a failure rate that falls more slowly at the end than the curves do.
//!
//! The curves are fitted to the bulk of the failures. When the bulk has passed, they can put the
//! rate far below what the end of the log shows, and a target would then pass for met.

use nhpp_bayes::{Head, Prior};
use nhpp_models::{Failures, MusaOkumoto, Process};

use super::{Candidate, MINORITY, Member};
use crate::cut;

/// The share of the log's length after which its tail lies.
const FROM: f64 = 0.75;
/// βt at the end of the log. It is so large that Musa–Okumoto's intensity is α/t in the tail.
const STEEP: f64 = 1e6;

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

/// The failures in the last quarter of a log, where they are more than falling curves expect.
pub(super) struct Excess {
    since: f64,
    tail: Failures,
    /// The failures in the whole log.
    all: u64,
    pub observed: u64,
    pub expected: f64,
}

impl Excess {
    /// `None` if there is no excess, or the curves do not fall.
    pub(super) fn of(data: &Failures, members: &[Member]) -> Option<Self> {
        let since = cut::share_of(data, FROM);
        let tail = data.since(since).ok()?;
        let curves = Curves::of(members);
        let windows = tail.systems().iter().flat_map(|system| system.windows());
        let expected = windows
            .map(|w| curves.expected(w.start, w.end))
            .sum::<Option<f64>>()?;
        let rate = |time| curves.mean(|curve| curve.intensity(time).ok());
        let (falls, observed) = (rate(data.end())? < rate(since)?, tail.count());
        (falls && observed as f64 > expected).then_some(Self {
            since,
            tail,
            all: data.count(),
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
        let curves = Curves::of(members);
        let head = Head {
            until: self.since,
            expected: Box::new(move |from, to| curves.expected(from, to).unwrap_or(0.0)),
            variance: dispersion / self.all as f64,
        };
        member.forecast = member.forecast.as_tail_of(&members.first()?.forecast, head);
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

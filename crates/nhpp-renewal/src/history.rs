//! A log as the gaps between its failures.

use nhpp_models::{Failures, System};

use crate::{Error, Model};

/// The time from one of a system's failures, or from age 0, to the next or to the end.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Gap {
    pub length: f64,
    /// How many failures the system had before it.
    pub before: f64,
    /// Whether it ends in a failure. If not it is censored, and is its system's last.
    pub failed: bool,
}

/// Every system's gaps, one system after another. Each ends with a censored gap, which may be 0.
#[derive(Debug, Clone)]
pub(crate) struct History {
    pub gaps: Vec<Gap>,
    pub failures: f64,
    /// How many failures share their time with the one before.
    pub ties: u64,
    /// The most failures that came before any informative gap, and 1 at least.
    pub depth: f64,
    /// The shortest gap that is not 0.
    pub shortest: f64,
    /// The latest end of observation.
    pub end: f64,
}

impl History {
    pub fn new(model: Model, data: &Failures) -> Result<Self, Error> {
        let exact: usize = data.systems().iter().map(|s| s.times().len()).sum();
        let counted = data.count() - exact as u64;
        if counted > 0 {
            return Err(Error::Counts { model, counted });
        }
        if let Some((from, to)) = data.systems().iter().find_map(first_unwatched) {
            return Err(Error::Unwatched { model, from, to });
        }
        let mut gaps = Vec::with_capacity(exact + data.systems().len());
        for system in data.systems() {
            let mut last = 0.0;
            for (before, &time) in system.times().iter().chain([&system.end()]).enumerate() {
                gaps.push(Gap {
                    length: time - std::mem::replace(&mut last, time),
                    before: before as f64,
                    failed: before < system.times().len(),
                });
            }
        }
        let informative = || gaps.iter().filter(|gap| gap.failed || gap.length > 0.0);
        let lengths = gaps.iter().map(|gap| gap.length);
        Ok(Self {
            failures: exact as f64,
            ties: informative().filter(|gap| gap.length == 0.0).count() as u64,
            depth: informative().map(|gap| gap.before).fold(1.0, f64::max),
            shortest: lengths.filter(|&x| x > 0.0).fold(f64::MAX, f64::min),
            end: data.end(),
            gaps,
        })
    }

    /// How far apart to scan the outer coordinate. The peaks of a short log can lie close together,
    /// while a long log's likelihood is a smooth average, and is costly to evaluate.
    pub fn spacing(&self) -> f64 {
        (0.12 * self.failures.ln()).clamp(0.15, 1.0)
    }
}

fn first_unwatched(system: &System) -> Option<(f64, f64)> {
    let mut watched_to = 0.0;
    system.windows().iter().find_map(|window| {
        let from = std::mem::replace(&mut watched_to, window.end);
        (window.start > from).then_some((from, window.start))
    })
}

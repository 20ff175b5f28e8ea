//! Failure data from its parts.

use nhpp_models::Failures;

use crate::error::Result;

/// The parts of one system's data.
pub(super) struct Parts {
    pub times: Vec<f64>,
    pub is_failure_ended: bool,
    pub start: f64,
    pub end: f64,
    pub unobserved: Vec<(f64, f64)>,
}

impl Parts {
    pub fn into_failures(self) -> Result<Failures> {
        let mut failures = match self.times {
            times if times.is_empty() => Failures::none_until(self.end)?,
            times if self.is_failure_ended => Failures::from_times(times)?,
            times => Failures::from_times(times)?.ended_at(self.end)?,
        };
        if self.start > 0.0 {
            failures = failures.started_at(self.start)?;
        }
        Ok(failures.unobserved_in(self.unobserved)?)
    }
}

/// One system, or a fleet of several with their names.
pub(super) fn fleet(mut systems: Vec<(Option<String>, Failures)>) -> Result<Failures> {
    Ok(match &systems[..] {
        [(None, _)] => systems.swap_remove(0).1,
        _ => Failures::fleet(
            systems
                .into_iter()
                .map(|(name, system)| (name.unwrap_or_default(), system)),
        )?,
    })
}

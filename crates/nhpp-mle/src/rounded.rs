//! Coarsely rounded times, read as the counts that they are.

use nhpp_models::engine::Rounding;
use nhpp_models::{Failures, Model};

use crate::{Error, fit};

/// `data` as counts if its times are coarsely [rounded](Rounding), and else `None`.
///
/// A log does not say whether its times were rounded up, down or to the nearest step, and the wrong
/// guess looks like a trend. So that is estimated too: the reading is the one in which one of `models`
/// fits best. A test passes its null hypothesis, which then has the benefit of the doubt.
pub fn as_counts(data: &Failures, models: &[Model]) -> Option<Failures> {
    let best = |reading: &Failures| {
        let highest = |model| match fit(model, reading) {
            Ok(fit) => Some(fit.log_likelihood()),
            Err(Error::NoFiniteEstimate(why)) => why.supremum(),
            Err(_) => None,
        };
        models.iter().filter_map(highest).fold(f64::MIN, f64::max)
    };
    let readings = Rounding::of(data)?
        .readings(data)
        .map(|own| (best(&own), own));
    // Of readings that fit equally well, the first is kept.
    let better = |kept: (f64, _), next: (f64, _)| if next.0 > kept.0 + 1e-6 { next } else { kept };
    readings.reduce(better).map(|(_, reading)| reading)
}

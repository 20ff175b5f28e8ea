//! Exact bounds on the MTBF of a constant failure rate.

use nhpp_math::special::gamma_p_inverse;
use nhpp_models::{Failures, System, engine};

use crate::{Error, Interval};

/// The one-sided lower confidence bound on one system's MTBF, if the failure rate is constant.
///
/// With n failures in a time T, summed over the systems, it is 2T/χ²(level; 2n + 2), or has 2n degrees
/// of freedom if a single system's test ended at a failure. A log without failures has no estimate of
/// the MTBF, but it has this bound: T/−ln(1 − level).
///
/// ```
/// let quiet = nhpp_mle::models::Failures::none_until(500.0)?;
/// let bound = nhpp_mle::mtbf_lower_bound(&quiet, 0.9)?;
/// // With that MTBF, 500 hours would pass without a failure one time in ten.
/// assert!(((-500.0 / bound).exp() - 0.1).abs() < 1e-12);
/// # Ok::<(), nhpp_mle::Error>(())
/// ```
///
/// # Errors
///
/// When `level` is not between 0 and 1.
pub fn mtbf_lower_bound(data: &Failures, level: f64) -> Result<f64, Error> {
    let watched: f64 = data.systems().iter().map(System::time_watched).sum();
    let is_failure_ended = matches!(data.systems(), [only] if only.is_failure_ended());
    let shape = data.count() as f64 + f64::from(!is_failure_ended);
    Ok(watched / gamma_p_inverse(shape, engine::level(level)?))
}

/// The exact two-sided interval for one system's MTBF, if the failure rate is constant.
///
/// Its lower end is [`mtbf_lower_bound`] at the level (1 + `level`)/2. Its upper end is
/// 2T/χ²((1 − `level`)/2; 2n), and is open if there was no failure.
///
/// # Errors
///
/// When `level` is not between 0 and 1.
pub fn mtbf_interval(data: &Failures, level: f64) -> Result<Interval, Error> {
    let tail = 0.5 * (1.0 - engine::level(level)?);
    let watched: f64 = data.systems().iter().map(System::time_watched).sum();
    let lower = mtbf_lower_bound(data, (1.0 - tail).min(1_f64.next_down()))?;
    let upper = watched / gamma_p_inverse(data.count() as f64, tail);
    Ok(Interval::new([lower, upper], level))
}

#[test]
fn it_agrees_with_a_table_of_chi_squared() -> Result<(), Error> {
    let data = Failures::from_times([100.0, 400.0])?;
    // The 90% points of χ² on 4 and on 6 degrees of freedom.
    for (data, point) in [
        (data.clone(), 7.779_440),
        (data.ended_at(400.0)?, 10.644_641),
    ] {
        assert!((mtbf_lower_bound(&data, 0.9)? * point / 800.0 - 1.0).abs() < 1e-6);
        let both = mtbf_interval(&data, 0.8)?;
        assert_eq!(both.lower, Some(mtbf_lower_bound(&data, 0.9)?));
        // The 10% point on 4 degrees of freedom.
        assert!(
            both.upper
                .is_some_and(|most| (most * 1.063_623 / 800.0 - 1.0).abs() < 1e-6)
        );
    }
    assert_eq!(mtbf_interval(&Failures::none_until(9.0)?, 0.8)?.upper, None);
    Ok(())
}

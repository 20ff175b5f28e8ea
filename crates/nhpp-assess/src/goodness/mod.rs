//! Goodness-of-fit tests: whether a fitted model could have given the log.
//!
//! The tests for exact [`times`] ask whether the failures are uniform after time [`rescaling`]. Those
//! for [`counts`] compare each interval with its expected number. Either way the model was fitted to the
//! same log, which makes it look better than the true one would. The p-values allow for that by a
//! parametric [`bootstrap`], or in a large log by projecting out the model's [`scores`].

mod bootstrap;
mod counts;
mod laplace;
mod rescaling;
mod scores;
mod times;

use nhpp_mle::engine::as_counts;
use nhpp_mle::{Fit, fit_with};
use nhpp_models::{Failures, HossainDahiya, Model, Parameter};

pub use bootstrap::CheckOptions;
pub use laplace::LaplaceFit;

use crate::{Check, Error, Test};

type Outcome = Result<Check, Error>;

/// Makes every fit test of `fit`, and returns each test with its result or the reason that it has
/// none, which is usually [`Error::NotApplicable`].
///
/// The Laplace fit, Cramér–von Mises and Kolmogorov–Smirnov tests need exact times for at least half
/// of the failures. The χ² and over-dispersion tests need counts. Coarsely rounded times are taken
/// as counts, to which the model is fitted again.
///
/// P-values come from a parametric bootstrap: logs of the same design are simulated from the fit,
/// and fitted in turn. A log with more than 300 exact times, non-empty intervals and periods of
/// observation is not refitted, and the statistics' limiting distributions are used, which allow
/// for the fitting too. So the cost does not grow with the log, beyond reading it.
///
/// ```
/// use nhpp_assess::mle::fit;
/// use nhpp_assess::models::{Failures, GoelOkumoto};
/// use nhpp_assess::{CheckOptions, Test, Verdict, check_fit};
///
/// let bursts = [30, 2, 25, 1, 19, 0, 14, 1];
/// let data = Failures::from_counts((1..).map(f64::from).zip(bursts))?;
/// for (test, outcome) in check_fit(&fit(GoelOkumoto, &data)?, &CheckOptions::default())? {
///     match outcome {
///         Ok(check) if test == Test::OverDispersion => assert_eq!(check.verdict, Verdict::OverDispersed),
///         Ok(check) => println!("{test}: {check}"),
///         Err(why) => println!("{why}"),
///     }
/// }
/// # Ok::<(), nhpp_assess::Error>(())
/// ```
///
/// # Errors
///
/// When the number of replicates is out of range.
#[expect(
    clippy::type_complexity,
    reason = "an alias would hide a plain list from the reader"
)]
pub fn check_fit(
    fit: &Fit,
    options: &CheckOptions,
) -> Result<Vec<(Test, Result<Check, Error>)>, Error> {
    options.validate()?;
    let (of_times, of_counts) = match as_counts(fit.data(), std::slice::from_ref(fit.model())) {
        None => (times::check(fit, options), counts::check(fit, options)),
        Some(counts) => {
            let reason = "the times are rounded so coarsely that they are tested as counts";
            let of_counts = match fit_with(fit.model(), &counts, fit.options()) {
                Ok(again) => counts::check(&again, options),
                Err(why) => counts::TESTS
                    .map(|test| {
                        test.not_applicable(format!(
                            "the times are coarsely rounded, and as counts {why}"
                        ))
                    })
                    .map(Err),
            };
            (
                times::TESTS.map(|test| Err(test.not_applicable(reason))),
                of_counts,
            )
        }
    };
    let of_times = times::TESTS.into_iter().zip(of_times);
    Ok(of_times
        .chain(counts::TESTS.into_iter().zip(of_counts))
        .collect())
}

/// Why the tests for exact times cannot be made, if they cannot.
fn needs_times(data: &Failures, least: u64) -> Result<(), String> {
    let exact = data
        .systems()
        .iter()
        .map(|system| system.times().len() as u64)
        .sum::<u64>();
    match data.count() {
        all if all > 2 * exact => {
            Err("it needs exact failure times, and the log has mainly counts".to_owned())
        }
        _ if exact < least => Err(format!(
            "it needs {least} or more failure times, and the log has {exact}"
        )),
        _ => Ok(()),
    }
}

/// The parameter that is chosen by a rule and not by the likelihood. The tests take it as known.
fn control(model: &Model) -> Option<&'static str> {
    (*model == HossainDahiya.into()).then_some("c")
}

fn free_parameters(model: &Model, is_fixed: impl Fn(&str) -> bool) -> Vec<Parameter> {
    let is_free = |parameter: &Parameter| {
        !is_fixed(parameter.name()) && control(model) != Some(parameter.name())
    };
    model.parameters().iter().copied().filter(is_free).collect()
}

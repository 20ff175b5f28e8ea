//! On the 19 failures up to 182.21, with the right degrees of freedom.

use nhpp_assess::{CoverageStudy, LaplaceFit, Limits};
use nhpp_bayes::{Posterior, Prior, Target};
use nhpp_mle::fit;
use nhpp_models::{GoelOkumoto, MusaOkumoto, Process};
use nhpp_repro::Result;
use nhpp_repro::fixtures::{times, xie};
use nhpp_repro::formulas::cheruiyot::{Cheruiyot, goel_okumoto_laplace_variance, laplace_variance};
use nhpp_repro::formulas::{chi_squared, poisson};

use super::{EXACT, INTEGRATED, agree, finite, limit};

const END: f64 = 182.21;
const TARGET: f64 = 0.03;

#[test]
fn predictions_for_a_known_beta() -> Result<()> {
    let (data, beta) = (xie()?.through(END)?, 0.01);
    for (prior, alpha_prior) in [
        (Prior::default(), (0.0, 0.0)),
        (Prior::default().gamma("alpha", 3.0, 0.2), (3.0, 0.2)),
    ] {
        let ours = Posterior::new(MusaOkumoto, &data, prior.fix("beta", beta))?;
        let (paper, freedom) = (
            Cheruiyot {
                t: times(&data),
                end: END,
                alpha_prior,
            },
            2.0 * (19.0 + alpha_prior.0),
        );
        for k in [0, 3, 15] {
            agree(
                "(40), (79)",
                ours.count_until(250.0)?.cdf(k)?,
                paper.count(beta, 250.0, k),
                EXACT,
            );
        }
        let target = Target::Intensity(TARGET);
        agree(
            "(48), (85)",
            ours.probability_of_target(target, 450.0)?,
            paper.target(beta, 450.0, TARGET),
            EXACT,
        );
        for level in [0.1, 0.9] {
            let wait = finite(ours.time_to_target(target, level)?) - END;
            agree(
                "(57), (93)",
                wait,
                paper.wait(beta, TARGET, freedom, level),
                INTEGRATED,
            );
            let most = limit(&ours.intensity_at(900.0)?, level);
            agree(
                "(63), (99)",
                most,
                paper.intensity_limit(beta, 900.0, freedom, level),
                INTEGRATED,
            );
        }
    }
    Ok(())
}

#[test]
fn predictions_with_gamma_priors() -> Result<()> {
    let data = xie()?.through(END)?;
    for (alpha_prior, prior) in [((2.0, 0.5), (2.0, 0.5)), ((4.0, 0.1), (3.0, 200.0))] {
        let both = Prior::default()
            .gamma("alpha", alpha_prior.0, alpha_prior.1)
            .gamma("beta", prior.0, prior.1);
        let ours = Posterior::new(MusaOkumoto, &data, both)?;
        let paper = Cheruiyot {
            t: times(&data),
            end: END,
            alpha_prior,
        };
        for k in [0, 5] {
            let theirs = paper.over_beta(prior, |beta| paper.count(beta, 250.0, k));
            agree(
                "(81), mended",
                ours.count_until(250.0)?.cdf(k)?,
                theirs,
                INTEGRATED,
            );
        }
        let met = |time, target| paper.over_beta(prior, |beta| paper.target(beta, time, target));
        let target = Target::Intensity(TARGET);
        agree(
            "(87)",
            ours.probability_of_target(target, 600.0)?,
            met(600.0, TARGET),
            INTEGRATED,
        );
        agree(
            "(94)",
            0.9,
            met(finite(ours.time_to_target(target, 0.9)?), TARGET),
            INTEGRATED,
        );
        agree(
            "(100)",
            0.9,
            met(900.0, limit(&ours.intensity_at(900.0)?, 0.9)),
            INTEGRATED,
        );
    }
    Ok(())
}

#[test]
fn the_estimates_and_the_laplace_tests() -> Result<()> {
    let data = xie()?;
    let (paper, end) = (
        Cheruiyot {
            t: times(&data),
            end: data.end(),
            alpha_prior: (0.0, 0.0),
        },
        data.end(),
    );

    let (ours, (alpha, beta)) = (fit(MusaOkumoto, &data)?, paper.newton(9));
    agree("(104)", ours.parameter("alpha")?, alpha, EXACT);
    agree("(106)", ours.parameter("beta")?, beta, EXACT);
    let test = LaplaceFit::at(ours.process(), &data)?;
    agree(
        "(109)",
        test.statistic,
        paper.laplace(|t| (beta * t).ln_1p()),
        EXACT,
    );
    agree(
        "(122), mended",
        test.variance,
        laplace_variance(beta * end, 1.0),
        INTEGRATED,
    );

    let ours = fit(GoelOkumoto, &data)?;
    let (test, beta) = (
        LaplaceFit::at(ours.process(), &data)?,
        ours.parameter("beta")?,
    );
    agree(
        "(16)",
        test.statistic,
        paper.laplace(|t| (-beta * t).exp_m1()),
        EXACT,
    );
    agree(
        "(18)",
        test.variance,
        goel_okumoto_laplace_variance(beta * end),
        INTEGRATED,
    );
    Ok(())
}

/// By (63) the limit holds just when χ²(2n; γ)/2 reaches the expected number of failures, so the
/// coverage is a Poisson sum. Another seed would fail one time in 15,000.
#[test]
fn the_coverage_for_a_known_beta() -> Result<()> {
    let truth = Process::new(MusaOkumoto, [("alpha", 15.0), ("beta", 0.008)])?;
    let expected = truth.mean(250.0)?;
    let holding = (1..100)
        .map(f64::from)
        .filter(|n| chi_squared(2.0 * n, 0.8) / 2.0 >= expected);
    let exact: f64 = holding.map(|n| poisson(n, expected)).sum();
    let study = CoverageStudy::new(&truth, 250.0)?
        .level(0.8)
        .replicates(5000);
    let held = study.run(&Limits::ShapeKnown, |_| ())?.intensity.upper;
    agree("(63)", held.value, exact, 4.0 * held.standard_error / exact);
    Ok(())
}

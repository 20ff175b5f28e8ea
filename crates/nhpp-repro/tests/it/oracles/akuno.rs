use nhpp_bayes::{Forecast, Posterior, Prior};
use nhpp_models::GoelOkumoto;
use nhpp_repro::Result;
use nhpp_repro::fixtures::{software_one, software_two, times};
use nhpp_repro::formulas::akuno::Akuno;

use super::{EXACT, INTEGRATED, LEVELS, agree, limit};

fn second_system() -> Result<(Akuno, Forecast)> {
    let paper = Akuno {
        n: 10.0,
        end: 200.0,
        beta: 0.001,
    };
    let posterior = Posterior::new(
        GoelOkumoto,
        &software_one()?,
        Prior::default().fix("beta", paper.beta),
    )?;
    Ok((paper, posterior.new_system()))
}

#[test]
fn a_failure() -> Result<()> {
    let (paper, ours) = second_system()?;
    for (r, level) in [1, 4, 15]
        .into_iter()
        .flat_map(|r| LEVELS.map(|level| (r, level)))
    {
        agree(
            "(7)",
            level,
            paper.failure_level(r, limit(&ours.failure_time(r.into())?, level)),
            INTEGRATED,
        );
    }
    // By this time all but 2e-9 of the faults have been found.
    let ever = ours.failure_time(40)?.cdf(f64::INFINITY)?;
    agree(
        "(7) to infinity",
        ever,
        paper.failure_level(40, 20_000.0),
        INTEGRATED,
    );
    Ok(())
}

#[test]
fn a_count() -> Result<()> {
    let (paper, ours) = second_system()?;
    for (until, m) in [(50.0, 0), (200.0, 16), (900.0, 25)] {
        agree(
            "(8)",
            ours.count_until(until)?.cdf(m)?,
            paper.count(until, m),
            EXACT,
        );
    }
    Ok(())
}

#[test]
fn a_failure_given_the_count() -> Result<()> {
    let (paper, ours) = second_system()?;
    for level in LEVELS {
        let last = limit(&ours.failure_time_given(15, 15, 300.0)?, level);
        agree(
            "(9)",
            last,
            paper.last_given_count(15, 300.0, level),
            INTEGRATED,
        );
        for r in [1, 7] {
            let ours = limit(&ours.failure_time_given(r.into(), 15, 300.0)?, level);
            agree(
                "(A.15)",
                level,
                paper.given_count_level(r, 15, 300.0, ours),
                INTEGRATED,
            );
        }
    }
    Ok(())
}

#[test]
fn the_likelihood_equations() -> Result<()> {
    for data in [software_one()?, software_two()?] {
        let fit = nhpp_mle::fit(GoelOkumoto, &data)?;
        let (n, end, beta) = (data.count() as f64, data.end(), fit.parameter("beta")?);
        agree(
            "(13)",
            fit.parameter("alpha")?,
            n / (1.0 - (-beta * end).exp()),
            EXACT,
        );
        agree(
            "(14)",
            n / beta,
            Akuno { n, end, beta }.likelihood_equation(times(&data).iter().sum()),
            EXACT,
        );
    }
    Ok(())
}

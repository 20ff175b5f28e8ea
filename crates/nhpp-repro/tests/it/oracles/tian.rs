//! On both of the paper's logs: one ends at a failure and the other at a time.

use nhpp_bayes::{Posterior, Prior, PseudoBayes, Target, Value};
use nhpp_models::PowerLaw;
use nhpp_repro::Result;
use nhpp_repro::fixtures::{engine, repairable};
use nhpp_repro::formulas::tian::Tian;

use super::{EXACT, INTEGRATED, LEVELS, agree, finite, limit};

/// Far from either estimate, so that a library which ignored it would fail.
const BETA: f64 = 0.55;

/// Each log's statistics, and its posteriors with β known and unknown.
fn examples() -> Result<Vec<(Tian, Posterior, Posterior)>> {
    let example = |data| {
        let known = Posterior::new(PowerLaw, &data, Prior::default().fix("beta", BETA))?;
        Ok((
            Tian::new(&data),
            known,
            Posterior::new(PowerLaw, &data, Prior::log_uniform())?,
        ))
    };
    [engine()?, repairable()?]
        .into_iter()
        .map(example)
        .collect()
}

#[test]
fn estimates() -> Result<()> {
    for (paper, known, unknown) in examples()? {
        let Tian { n, r, tau, z } = paper;
        let estimate = nhpp_mle::fit(PowerLaw, known.data())?.parameter("beta")?;
        agree("§6.2", estimate, (n - r + 1.0) / z, EXACT);
        let (alpha, beta) = (known.parameter("alpha")?, unknown.parameter("beta")?);
        agree("(3.3)", finite(alpha.mean()), paper.alpha_mean(BETA), EXACT);
        agree("(3.7)", finite(beta.mean()), (n - r) / z, INTEGRATED);
        agree(
            "(3.15)",
            finite(known.intensity_at(tau)?.mean()),
            n * BETA / tau,
            EXACT,
        );
        agree(
            "(3.19)",
            finite(unknown.intensity_at(tau)?.mean()),
            paper.intensity_mean(),
            INTEGRATED,
        );
        for level in LEVELS {
            agree(
                "(3.4)",
                limit(&alpha, level),
                paper.alpha_limit(BETA, level),
                INTEGRATED,
            );
            agree(
                "(3.8)",
                limit(&beta, level),
                paper.beta_limit(level),
                INTEGRATED,
            );
        }
        assert_eq!(unknown.parameter("alpha")?.mean(), Value::Infinite);
    }
    Ok(())
}

#[test]
fn the_pseudo_bayes_intensity() -> Result<()> {
    let data = engine()?;
    let (paper, ours) = (Tian::new(&data), PseudoBayes::new(&data)?);
    let (lower, upper) = ours.interval(0.8)?;
    agree("(3.12)", ours.intensity(), paper.intensity_mean(), EXACT);
    agree("(3.13)", lower, paper.pseudo_bayes_limit(0.1), EXACT);
    agree("(3.13)", upper, paper.pseudo_bayes_limit(0.9), EXACT);
    Ok(())
}

/// Twelve shares, each within four standard errors: another seed would fail one time in 1,300.
#[test]
fn conditional_sampling() -> Result<()> {
    const DRAWS: usize = 10_000;
    for (paper, _, unknown) in examples()? {
        let draws = unknown.draws(1, DRAWS)?;
        for level in LEVELS {
            let (mut shapes, mut scales) = (0.0, 0.0);
            let (beta, x) = (
                paper.beta_limit(level),
                paper.tau / paper.alpha_limit(1.0, 1.0 - level),
            );
            for draw in &draws {
                shapes += f64::from(draw.parameter("beta")? <= beta);
                scales += f64::from(draw.mean(paper.tau)? <= x);
            }
            let tolerance = 4.0 * ((1.0 - level) / (level * DRAWS as f64)).sqrt();
            agree("(3.6)", shapes / DRAWS as f64, level, tolerance);
            agree("(3.9)", scales / DRAWS as f64, level, tolerance);
        }
    }
    Ok(())
}

#[test]
fn later_failures() -> Result<()> {
    for (paper, known, unknown) in examples()? {
        for (k, level) in [1, 2, 4]
            .into_iter()
            .flat_map(|k| LEVELS.map(|level| (k, level)))
        {
            let ours = limit(&known.failure_time(k.into())?, level);
            agree(
                "(4.6)",
                ours,
                paper.next_failure_known(BETA, k, level),
                INTEGRATED,
            );
            let ours = limit(&unknown.failure_time(k.into())?, level);
            agree(
                "(4.10)",
                level,
                paper.next_failure_level(k, ours),
                INTEGRATED,
            );
        }
    }
    Ok(())
}

#[test]
fn counts() -> Result<()> {
    for (paper, known, unknown) in examples()? {
        for (k, until) in (0..4).flat_map(|k| [1.1, 1.5].map(|times| (k, times * paper.tau))) {
            agree(
                "(4.14)",
                known.count_until(until)?.cdf(k)?,
                paper.count_known(BETA, until, k),
                EXACT,
            );
            agree(
                "(4.18)",
                unknown.count_until(until)?.cdf(k)?,
                paper.count(until, k),
                INTEGRATED,
            );
        }
    }
    Ok(())
}

#[test]
fn a_target_intensity() -> Result<()> {
    for (paper, known, unknown) in examples()? {
        let (value, time) = (0.6 * paper.intensity_mean(), 4.0 * paper.tau);
        let target = Target::Intensity(value);
        let met =
            |time: f64, value: f64| paper.over_beta(|beta| paper.target_known(beta, time, value));
        agree(
            "(4.24)",
            known.probability_of_target(target, time)?,
            paper.target_known(BETA, time, value),
            EXACT,
        );
        agree(
            "(4.25)",
            unknown.probability_of_target(target, time)?,
            met(time, value),
            INTEGRATED,
        );
        for level in [0.5, 0.8, 0.95] {
            let ours = finite(known.time_to_target(target, level)?);
            agree(
                "(4.26)",
                ours,
                paper.time_to_target_known(BETA, value, level),
                INTEGRATED,
            );
            let ours = finite(unknown.time_to_target(target, level)?);
            agree("(4.25) for T", level, met(ours, value), INTEGRATED);
            for time in [paper.tau, time] {
                let ours = limit(&known.intensity_at(time)?, level);
                agree(
                    "(3.16), (4.27)",
                    ours,
                    paper.intensity_limit_known(BETA, time, level),
                    INTEGRATED,
                );
                let ours = limit(&unknown.intensity_at(time)?, level);
                agree("(4.25) for λ", level, met(time, ours), INTEGRATED);
            }
        }
    }
    Ok(())
}

#[test]
fn a_second_systems_failures() -> Result<()> {
    for (paper, known, unknown) in examples()? {
        for (k, level) in [(1, 0.5), (5, 0.05), (15, 0.95)] {
            let ours = limit(&known.new_system().failure_time(k.into())?, level);
            agree(
                "(5.3)",
                ours,
                paper.second_failure_known(BETA, k, level),
                INTEGRATED,
            );
            let ours = limit(&unknown.new_system().failure_time(k.into())?, level);
            agree("(5.6)", ours, paper.second_failure(k, level), INTEGRATED);
        }
    }
    Ok(())
}

#[test]
fn a_second_systems_failures_given_their_number() -> Result<()> {
    let (m, until) = (8, 3000.0);
    for (paper, known, unknown) in examples()? {
        for level in LEVELS {
            let ours = |posterior: &Posterior, k: u32| -> Result<f64> {
                Ok(limit(
                    &posterior
                        .new_system()
                        .failure_time_given(k.into(), m.into(), until)?,
                    level,
                ))
            };
            for k in [1, 5, m] {
                agree(
                    "(5.8)",
                    ours(&known, k)?,
                    Tian::given_count_known(BETA, k, m, until, level),
                    INTEGRATED,
                );
                agree(
                    "(5.10)",
                    level,
                    paper.given_count_level(k, m, until, ours(&unknown, k)?),
                    INTEGRATED,
                );
            }
            agree(
                "(5.11)",
                ours(&unknown, m)?,
                paper.last_given_count(m, until, level),
                INTEGRATED,
            );
        }
    }
    Ok(())
}

#[test]
fn a_second_systems_count() -> Result<()> {
    for (paper, known, unknown) in examples()? {
        for (until, m) in [(100.0, 0), (1000.0, 6), (9000.0, 35)] {
            let theirs = |beta| paper.second_count_known(beta, until, m);
            agree(
                "(5.13)",
                known.new_system().count_until(until)?.cdf(m)?,
                theirs(BETA),
                EXACT,
            );
            agree(
                "(5.15)",
                unknown.new_system().count_until(until)?.cdf(m)?,
                paper.over_beta(theirs),
                INTEGRATED,
            );
        }
    }
    Ok(())
}

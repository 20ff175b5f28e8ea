use nhpp_mle::{Error, Options, fit, fit_with};
use nhpp_models::{Failures, GoelOkumoto, HossainDahiya, Process};
use nhpp_repro::Result;
use nhpp_repro::fixtures::{nlr, times};
use nhpp_repro::formulas::chapter_4::Chapter4;
use nhpp_repro::formulas::poisson;

use super::{EXACT, INTEGRATED, agree};

/// So few failures, so far apart, that c matters.
const SHORT_LOG: [f64; 6] = [3.0, 8.0, 20.0, 31.0, 70.0, 160.0];

#[test]
fn goel_okumoto_has_an_estimate_just_when_theorem_4_3_1_says() -> Result<()> {
    let whole = nlr()?;
    let mut without = Vec::new();
    for k in 2..=40 {
        let s = &times(&whole)[..k];
        let (n, total, last) = (k as f64, s.iter().sum::<f64>(), s[k - 1]);
        match fit(GoelOkumoto, &Failures::from_times(s.iter().copied())?) {
            Ok(ours) => {
                assert!(last > 2.0 * total / n, "k = {k}");
                let paper = Chapter4::goel_okumoto_estimate(n, total, last);
                agree("(4.3.2)", ours.parameter("alpha")?, paper.a, INTEGRATED);
                agree("(4.3.4)", ours.parameter("beta")?, paper.b, INTEGRATED);
            }
            Err(Error::NoFiniteEstimate(_)) if last <= 2.0 * total / n => without.push(k),
            Err(error) => return Err(error.into()),
        }
    }
    assert!(without.contains(&10) && without.contains(&20) && !without.contains(&40));
    Ok(())
}

#[test]
fn remaining_faults_and_reliability() -> Result<()> {
    let (a, b) = (6.0, 0.02);
    let mut processes = vec![(0.0, Process::new(GoelOkumoto, [("alpha", a), ("beta", b)])?)];
    for c in [0.0, 0.4, 0.99] {
        processes.push((
            c,
            Process::new(HossainDahiya, [("a", a), ("b", b), ("c", c)])?,
        ));
    }
    for (c, ours) in processes {
        let paper = Chapter4 { a, b, c };
        agree(
            "(4.4.9), mended",
            ours.log_likelihood(&Failures::from_times(SHORT_LOG)?)?,
            paper.log_likelihood(&SHORT_LOG),
            EXACT,
        );
        for t in [5.0, 160.0, 400.0] {
            let remaining = ours.remaining_faults(t)?;
            agree("(4.4.4)", ours.mean(t)?, paper.mean(t), EXACT);
            agree(
                "(4.3.9), (4.4.21)",
                remaining.mean(),
                paper.remaining(t),
                EXACT,
            );
            agree(
                "(4.2.6)",
                remaining.probability(2),
                poisson(2.0, paper.remaining(t)),
                EXACT,
            );
            agree(
                "(4.2.8), (4.4.22)",
                ours.reliability(t, 30.0)?,
                paper.reliability(t, 30.0),
                EXACT,
            );
        }
    }
    Ok(())
}

fn hossain_dahiya(s: &[f64], options: &Options) -> Result<Chapter4> {
    let fit = fit_with(
        HossainDahiya,
        &Failures::from_times(s.iter().copied())?,
        options,
    )?;
    Ok(Chapter4 {
        a: fit.parameter("a")?,
        b: fit.parameter("b")?,
        c: fit.parameter("c")?,
    })
}

#[test]
fn hossain_dahiya_solves_its_likelihood_equations() -> Result<()> {
    for s in [&SHORT_LOG, times(&nlr()?)] {
        for c in [0.1, 0.6, 0.99] {
            let scores = hossain_dahiya(s, &Options::default().fix("c", c))?.scores(s);
            assert!(
                scores.iter().all(|score| score.abs() < INTEGRATED),
                "c = {c}: {scores:?}"
            );
        }
    }
    Ok(())
}

/// The library reads "almost unchanged" as a fall of under 1%, and tries c in steps of 0.05.
#[test]
fn c_is_the_least_that_no_larger_one_improves_on() -> Result<()> {
    for s in [&SHORT_LOG, times(&nlr()?)] {
        let mut deviations = Vec::new();
        for c in (0..20).map(|step| f64::from(step) / 20.0).chain([0.99]) {
            deviations.push((
                c,
                hossain_dahiya(s, &Options::default().fix("c", c))?.deviation(s),
            ));
        }
        let improves = |c: f64, msd: f64| {
            deviations
                .iter()
                .any(|later| later.0 > c && later.1 < 0.99 * msd)
        };
        let settled = deviations.iter().find(|&&(c, msd)| !improves(c, msd));
        assert_eq!(
            settled.map(|&(c, _)| c),
            Some(hossain_dahiya(s, &Options::default())?.c)
        );
    }
    Ok(())
}

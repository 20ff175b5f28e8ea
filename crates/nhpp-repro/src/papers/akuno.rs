//! Akuno, Orawo and Islam: predictions for a second Goel–Okumoto system.

use nhpp_bayes::Forecast;
use nhpp_mle::fit;
use nhpp_models::{Failures, GoelOkumoto, Process};

use super::{About, limit, with_known_beta};
use crate::Result;
use crate::fixtures::{software_one, software_two, times};
use crate::formulas::akuno::Akuno;
use crate::number::show;
use crate::page::Section;
use crate::row::{Number, Row, Slip};

pub const ABOUT: About = About {
    name: "akuno",
    title: "Akuno, Orawo and Islam 2014: Goel–Okumoto, two samples",
    citation: "A. O. Akuno, L. A. Orawo and A. S. Islam (2014), “Two-sample Bayesian predictive analyses for an \
               exponential non-homogeneous Poisson process in software reliability”, *Open Journal of Statistics* 4, 742–750.",
    finding: "Its predictive formulas hold, but only one of its five computed numbers follows from them.",
};

const OTHER_LOG: Slip = Slip {
    name: "software two",
    account: "The printed estimates are far from software one's, and within 0.3% of software two's. That is most likely \
              where they come from, but it does not give the printed digits.",
};

/// The β that every prediction takes as known.
const BETA: f64 = 0.001_022_177;
const END: f64 = 200.0;

pub fn sections() -> Result<Vec<Section>> {
    let one = software_one()?;
    let second = with_known_beta(GoelOkumoto, &one, BETA)?.new_system();
    Ok(vec![
        estimates(&one)?,
        predictions(&second)?,
        formulas(&one, &second)?,
    ])
}

fn estimates(one: &Failures) -> Result<Section> {
    let mut section = Section::new(
        "Simulation and estimates",
        "The logs are `fixtures/software-one.csv` and `software-two.csv`. The paper gives no seed, so we take them as printed.",
    );
    let truth = Process::new(GoelOkumoto, [("alpha", 100.0), ("beta", 0.001_074_1)])?;
    let found = truth.mean(END)? / 100.0;
    section.add(Row::claim(
        "§4",
        "share of the faults found by T = 200",
        "most",
        show(found),
        found > 0.5,
    ));
    let (ours, other) = (fit(GoelOkumoto, one)?, fit(GoelOkumoto, &software_two()?)?);
    for (quantity, name, printed) in [("α̂", "alpha", "102.756"), ("β̂", "beta", "0.001022177")]
    {
        let number = Number::new(
            "§5",
            &format!("{quantity} of software one"),
            printed,
            ours.parameter(name)?,
        );
        section.add(number.slip(&OTHER_LOG, other.parameter(name)?));
    }
    Ok(section)
}

fn predictions(second: &Forecast) -> Result<Section> {
    let fifteenth = second.failure_time(15)?;
    let last = second.failure_time_given(15, 15, END)?;
    let text = format!(
        "For a second system, from software one's 10 failures and the printed β = {BETA}. We found no cause for \
         33.737: the 15th failure has come by then with probability {}, and it never comes with probability {}. \
         199.00 is the next whole number above the right limit, and its level is {}.",
        show(fifteenth.cdf(33.737)?),
        show(1.0 - fifteenth.cdf(f64::INFINITY)?),
        show(last.cdf(199.0)?),
    );
    let mut section = Section::new("Predictions", &text);
    let count = second.count_until(END)?.cdf(16)?;
    section.add(Number::new(
        "§6, A2",
        "90% limit on the 15th failure",
        "33.737",
        limit(&fifteenth, 0.9)?,
    ));
    section.add(Number::new(
        "§6, B2",
        "probability of at most 16 failures by 200",
        "0.9157",
        count,
    ));
    section.add(Number::new(
        "§6, C2",
        "90% limit on the 15th of 15 failures by 200",
        "199.00",
        limit(&last, 0.9)?,
    ));
    Ok(section)
}

fn formulas(one: &Failures, second: &Forecast) -> Result<Section> {
    let mut section = Section::new(
        "Formulas",
        "Proposition 3 states (9) for any r from 1 to m, and it holds only for r = m; (A.15) is the general case. (15) is \
         meant to expand exp(βT) − 1, whose terms are (βT)ʲ/j! and not (βT/j!)ʲ. At the estimate its right side should be n/β̂.",
    );
    let paper = Akuno {
        n: one.count() as f64,
        end: END,
        beta: BETA,
    };
    for r in [15, 10] {
        let ours = limit(&second.failure_time_given(r, 15, END)?, 0.9)?;
        let quantity = format!("90% limit on the {r}th of 15 failures by 200");
        section.add(Row::formula(
            "(9)",
            &quantity,
            paper.last_given_count(15, END, 0.9),
            ours,
        ));
    }
    let beta = fit(GoelOkumoto, one)?.parameter("beta")?;
    let right_side =
        Akuno { beta, ..paper }.likelihood_equation_as_misprinted(times(one).iter().sum());
    section.add(Row::formula(
        "(15)",
        "its right side, for software one",
        right_side,
        paper.n / beta,
    ));
    Ok(section)
}

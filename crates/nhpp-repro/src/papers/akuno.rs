//! Akuno, Orawo and Islam: predictions for a second Goel–Okumoto system.

use nhpp_bayes::Forecast;
use nhpp_mle::fit;
use nhpp_models::{Failures, GoelOkumoto, Process};

use super::{About, limit, shortfall, with_known_beta};
use crate::Result;
use crate::fixtures::{software_one, software_two, times};
use crate::formulas::akuno::Akuno;
use crate::formulas::root;
use crate::number::show;
use crate::published::{Cell, Published};
use crate::row::{Number, Row, Search, Slip};
use crate::section::Section;

pub const ABOUT: About = About {
    name: "akuno",
    short_title: "Akuno 2014",
    title: "Akuno, Orawo and Islam 2014: Goel–Okumoto, two samples",
    citation: "A. O. Akuno, L. A. Orawo and A. S. Islam (2014), “Two-sample Bayesian predictive analyses for an \
               exponential non-homogeneous Poisson process in software reliability”, *Open Journal of Statistics* 4, 742–750.",
    finding: "Its predictive formulas hold, and one of its five computed numbers follows from them as printed. Its predictions take the printed β̂ as known. The estimates \
              given for its first log are those of its second, and the limit 33.737 follows if a power is left out of (7). We cannot \
              explain the limit 199.00, which is near ours and on the safe side, or its remark that the test finds most faults.",
};

const OTHER_LOG: Slip = Slip::new(
    "software two, early stop",
    "The printed estimates are most likely software two's, from a search that stopped just short of the maximum. \
     That likelihood has a long, flat ridge, so a shortfall too small to matter still moves them by 0.2%.",
);
const POWER: Slip = Slip::new(
    "no n-th power",
    "(7) is right as printed. With (1 − exp(−βT)) in place of its n-th power, the limit comes within 0.003 of the \
     printed one, at which the level is then 0.90 to the digits given. So that is the likely slip.",
);

/// The β that every prediction takes as known.
const BETA: f64 = 0.001_022_177;
const END: f64 = 200.0;

pub fn sections() -> Result<Vec<Section>> {
    let one = software_one()?;
    let second = with_known_beta(GoelOkumoto, &one, BETA)?.new_system();
    let paper = Akuno {
        n: one.count() as f64,
        end: END,
        beta: BETA,
    };
    Ok(vec![
        estimates(&one)?,
        predictions(&paper, &second)?,
        formulas(&paper, &one, &second)?,
    ])
}

/// The two logs side by side. The `truth` is what they were drawn from.
fn logs(one: &Failures, two: &Failures, truth: &Process) -> Result<Published> {
    let line = |i: usize| {
        let time = |log| {
            times(log)
                .get(i)
                .map_or(String::new(), |time| format!("{time:.4}"))
        };
        [(i + 1).to_string(), time(one), time(two)]
            .map(Cell::plain)
            .into()
    };
    Ok(Published {
        name: "akuno-logs".into(),
        title: "§4: the two simulated logs",
        note: format!(
            "These are the input, as printed: the paper gives no seed. Both were drawn by thinning, up to T = 200, from \
             α = 100 and β = 0.0010741, which expect {:.1} failures.",
            truth.mean(END)?
        ),
        heading: ["failure", "software one", "software two"]
            .map(Cell::plain)
            .into(),
        lines: (0..times(one).len().max(times(two).len()))
            .map(line)
            .collect(),
    })
}

fn estimates(one: &Failures) -> Result<Section> {
    let mut section = Section::new(
        "Simulation and estimates",
        "The logs are `fixtures/software-one.csv` and `software-two.csv`. §4 says that its β and T find most faults in the test. \
         That is so for T = 1,000 and above, which it also lists, but not for the 200 that it uses.",
    );
    let truth = Process::new(GoelOkumoto, [("alpha", 100.0), ("beta", 0.001_074_1)])?;
    let two = software_two()?;
    section.published.push(logs(one, &two, &truth)?);
    let found = truth.mean(END)? / 100.0;
    section.add(Row::claim(
        "§4",
        "share of the faults found in the test",
        "most",
        show(found),
        found > 0.5,
    ));

    let (ours, other) = (fit(GoelOkumoto, one)?, fit(GoelOkumoto, &two)?);
    let shortfall = shortfall(&other, [("alpha", 102.756), ("beta", BETA)])?;
    for (symbol, name, printed) in [("α̂", "alpha", "102.756"), ("β̂", "beta", "0.001022177")] {
        let number = Number::new(
            "§5",
            &format!("{symbol} of software one"),
            printed,
            ours.parameter(name)?,
        )
        .slip(&OTHER_LOG, other.parameter(name)?)
        .searched_with_slip(Search::Estimates {
            shortfall,
            give: None,
        });
        section.add(number);
    }
    Ok(section)
}

fn predictions(paper: &Akuno, second: &Forecast) -> Result<Section> {
    let fifteenth = second.failure_time(15)?;
    let last = second.failure_time_given(15, 15, END)?;
    let text = format!(
        "For a second system, from software one's 10 failures and the printed β = {BETA}. The 15th failure has come \
         by 33.737 with probability {}, and it never comes with probability {}. The level of 199.00 is {}.",
        show(fifteenth.cdf(33.737)?),
        show(1.0 - fifteenth.cdf(f64::INFINITY)?),
        show(last.cdf(199.0)?),
    );
    let mut section = Section::new("Predictions", &text);
    let slipped = |limit| paper.failure_level_without_power(15, limit);
    let (count, last) = (second.count_until(END)?.cdf(16)?, limit(&last, 0.9)?);
    let numbers = [
        Number::new(
            "§6, A2",
            "90% limit on the 15th failure",
            "33.737",
            limit(&fifteenth, 0.9)?,
        )
        .slip(&POWER, root(|limit| slipped(limit) - 0.9, 0.0, END))
        .searched_with_slip(Search::Level {
            asked: "0.90",
            reached: slipped(33.737),
        }),
        Number::new(
            "§6, B2",
            "probability of at most 16 failures by 200",
            "0.9157",
            count,
        ),
        Number::new(
            "§6, C2",
            "90% limit on the 15th of 15 failures by 200",
            "199.00",
            last,
        ),
    ];
    for number in numbers {
        section.add(number);
    }
    Ok(section)
}

fn formulas(paper: &Akuno, one: &Failures, second: &Forecast) -> Result<Section> {
    let mut section = Section::new(
        "Formulas",
        "In our copy, Proposition 3 states (9) for any r from 1 to m, and it holds only for r = m; (A.15) is the general case. (15) is \
         meant to expand exp(βT) − 1, whose terms are (βT)ʲ/j! and not (βT/j!)ʲ. At the estimate its right side should be n/β̂.",
    );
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
        Akuno { beta, ..*paper }.likelihood_equation_as_misprinted(times(one).iter().sum());
    section.add(Row::formula(
        "(15)",
        "its right side, for software one",
        right_side,
        paper.n / beta,
    ));
    Ok(section)
}

//! Chapter IV: Goel–Okumoto fits to ever more of one log, and Hossain–Dahiya.

use nhpp_mle::{Error, Fit, Options, fit, fit_with};
use nhpp_models::{Failures, GoelOkumoto, HossainDahiya};

use super::About;
use crate::Result;
use crate::fixtures::{nlr, times};
use crate::formulas::chapter_4::Chapter4;
use crate::number::show;
use crate::page::Section;
use crate::row::{Number, Row, Slip};

pub const ABOUT: About = About {
    name: "chapter-4",
    title: "Chapter IV: Goel–Okumoto and Hossain–Dahiya",
    citation: "“Estimation of parameters for a NHPP model”, chapter IV of a thesis. Our copy gives no author or year.",
    finding: "Its estimates are good to three or four digits of the four to six printed, and one row rests on a mistyped sum.",
};

const MISTYPED_SUM: Slip = Slip {
    name: "s₃₀ mistyped",
    account: "The gaps add up to 226940, and the table has 256940. The fit of that row ends there, though the sum beside \
              it and the later rows use the right time. So the chapter finds 5 faults left where the data give 12.",
};

/// Each row of Table 4.1 that has results: k, sₖ, Σsᵢ, and â, b̂ and ν̂ unless it is starred.
const TABLE: [(usize, &str, &str, Option<[&str; 3]>); 8] = [
    (5, "23680", "54970", Some(["14.3041", "1.8163", "9"])),
    (10, "40470", "219780", None),
    (15, "89930", "559080", Some(["23.1321", "1.1625", "8"])),
    (20, "102710", "1044970", None),
    (25, "154460", "1773730", Some(["64.5329", "0.3172", "40"])),
    (30, "256940", "2719730", Some(["35.4919", "0.7262", "5"])),
    (35, "312360", "4114530", Some(["44.5232", "0.4938", "10"])),
    (40, "395860", "5921150", Some(["50.4479", "0.3978", "10"])),
];

pub fn sections() -> Result<Vec<Section>> {
    let data = nlr()?;
    Ok(vec![
        sums(&data),
        estimates(&data)?,
        hossain_dahiya(&data)?,
        formulas(&data)?,
    ])
}

fn sums(data: &Failures) -> Section {
    let mut section = Section::new(
        "The sums of Table 4.1",
        "The log is `fixtures/nlr.csv`. The column headed s̄ₖ is the sum of the first k failure times, not their mean.",
    );
    for (k, last, total, _) in TABLE {
        let s = &times(data)[..k];
        section.add(Number::new(
            "Table 4.1",
            &format!("sₖ, k = {k}"),
            last,
            s[k - 1],
        ));
        section.add(Number::new(
            "Table 4.1",
            &format!("Σsᵢ, k = {k}"),
            total,
            s.iter().sum::<f64>(),
        ));
    }
    section
}

fn first(data: &Failures, k: usize) -> Result<Failures> {
    Ok(Failures::from_times(times(data)[..k].iter().copied())?)
}

/// â, b̂ in units of 10⁻⁵, and the expected number of remaining faults.
fn columns(fit: &Fit) -> Result<[f64; 3]> {
    let remaining = fit.process().remaining_faults(fit.data().end())?.mean();
    Ok([
        fit.parameter("alpha")?,
        fit.parameter("beta")? * 1e5,
        remaining,
    ])
}

fn estimates(data: &Failures) -> Result<Section> {
    let mut section = Section::new(
        "The estimates of Table 4.1",
        "Goel–Okumoto, fitted to the first k failures. The b̂ that each printed â implies lies up to 4e-9 above the root, \
         as if the search had stopped early. The chapter does not give its method, so we cannot repeat that, and \
         estimates that agree to three or four digits count as not reproduced.",
    );
    for (k, last, _, printed) in TABLE {
        let log = first(data, k)?;
        let (printed, ours) = match (printed, fit(GoelOkumoto, &log)) {
            (Some(printed), Ok(ours)) => (printed, columns(&ours)?),
            (None, Err(Error::NoFiniteEstimate(why))) => {
                let sides = why.condition().ok_or("Goel–Okumoto gave no condition")?;
                let ours = format!("none: sₖ = {:.0}, 2s̄ = {:.0}", sides.left, sides.right);
                section.add(Row::claim(
                    "Table 4.1",
                    &format!("estimate, k = {k}"),
                    "none",
                    ours,
                    true,
                ));
                continue;
            }
            _ => {
                return Err(
                    format!("we and Table 4.1 differ on whether row {k} has an estimate").into(),
                );
            }
        };
        let end: f64 = last.parse()?;
        let slipped = if end == log.end() {
            None
        } else {
            Some(columns(&fit(GoelOkumoto, &log.ended_at(end)?)?)?)
        };
        for (column, name) in ["â", "b̂ × 10⁵", "ν̂(sₖ)"].into_iter().enumerate() {
            let number = Number::new(
                "Table 4.1",
                &format!("{name}, k = {k}"),
                printed[column],
                ours[column],
            );
            section.add(match slipped {
                Some(slipped) => number.slip(&MISTYPED_SUM, slipped[column]),
                None => number,
            });
        }
    }
    let b = fit(GoelOkumoto, data)?.parameter("beta")?;
    section.add(Number::new(
        "Table 4.1",
        "b̂ in its heading's unit of 10⁻³, k = 40",
        "0.3978e-3",
        b,
    ));
    Ok(section)
}

/// Hossain–Dahiya's estimate for a given c, as the library's and in the chapter's symbols.
fn at_control(data: &Failures, c: f64) -> Result<(Fit, Chapter4)> {
    let fit = fit_with(HossainDahiya, data, &Options::default().fix("c", c))?;
    let (a, b) = (fit.parameter("a")?, fit.parameter("b")?);
    Ok((fit, Chapter4 { a, b, c }))
}

fn hossain_dahiya(data: &Failures) -> Result<Section> {
    let mut section = Section::new(
        "Hossain–Dahiya",
        "§4.4 has no example, so we try its claims on the same log. With 40 failures c hardly moves the estimates, \
         though it moves the faults that remain. With 5, a c near 1 gives quite another estimate. Theorem 4.4.1's sₙ > 2s̄ is only sufficient, so the library searches even where it fails.",
    );
    let mut lines = Vec::new();
    for k in [5, 40] {
        let log = first(data, k)?;
        let (mut deviations, mut share_of_bound) = (Vec::new(), 0.0);
        for c in [0.0, 0.5, 0.9, 0.99] {
            let (fit, process) = at_control(&log, c)?;
            let deviation = process.deviation(times(&log));
            let remaining = fit.process().remaining_faults(log.end())?.mean();
            let values = [process.a, process.b, remaining, deviation].map(show);
            lines.push(
                [k.to_string(), c.to_string()]
                    .into_iter()
                    .chain(values)
                    .collect(),
            );
            deviations.push(deviation);
            share_of_bound = process.a * -(-process.b * log.end()).exp_m1() / k as f64;
        }
        section.add(Row::claim(
            "(4.4.14)",
            &format!("â(1 − exp(−b̂sₖ))/k at c = 0.99, k = {k}"),
            "below 1",
            show(share_of_bound),
            share_of_bound < 1.0,
        ));
        section.add(Row::claim(
            "(4.4.20)",
            &format!("MSD as c rises from 0 to 0.99, k = {k}"),
            "falls",
            format!("from {} to {}", show(deviations[0]), show(deviations[3])),
            deviations.is_sorted_by(|earlier, later| earlier > later),
        ));
    }
    section.table(&["k", "c", "â", "b̂", "ν̂(sₖ)", "MSD"], lines);
    Ok(section)
}

fn formulas(data: &Failures) -> Result<Section> {
    let mut section = Section::new(
        "Formulas",
        "Both are evaluated at the estimates from all 40 failures. (4.3.10) lacks the factor a in its exponent. The last \
         sum of (4.4.9) has exp(−Φ) where the likelihood above it has exp(Φ); with c above exp(−Φ) it is not even defined.",
    );
    let (fit, process) = at_control(data, 0.0)?;
    section.add(Row::formula(
        "(4.3.10)",
        "reliability over the next 10,000",
        process.reliability_as_misprinted(data.end(), 1e4),
        fit.process().reliability(data.end(), 1e4)?,
    ));
    section.add(Row::formula(
        "(4.4.9)",
        "log-likelihood at c = 0",
        process.log_likelihood_as_misprinted(times(data)),
        fit.log_likelihood(),
    ));
    Ok(section)
}

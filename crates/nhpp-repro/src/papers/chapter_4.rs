//! Chapter IV: Goel–Okumoto fits to ever more of one log, and Hossain–Dahiya.

use nhpp_mle::{Error, Fit, Options, fit, fit_with};
use nhpp_models::{Failures, GoelOkumoto, HossainDahiya};

use super::{About, shortfall};
use crate::Result;
use crate::fixtures::{nlr, times};
use crate::formulas::chapter_4::Chapter4;
use crate::number::show;
use crate::published::{Cell, Published};
use crate::row::{Number, Row, Search, Slip};
use crate::section::Section;
use crate::verdict::Kind;

pub const ABOUT: About = About {
    name: "chapter-4",
    short_title: "Chapter IV",
    title: "Chapter IV: Goel–Okumoto and Hossain–Dahiya",
    citation: "“Estimation of parameters for a NHPP model”, chapter IV of a thesis. Our copy gives no author or year.",
    finding: "Its estimates agree with ours within a solver's tolerance, and its claims for Hossain–Dahiya hold where we tried \
              them. In our copy, one row of Table 4.1 rests on a mistyped sum, and two formulas are misprinted. That copy \
              is machine-read and badly garbled, so the original may not have those two faults.",
};

const MISTYPED_SUM: Slip = Slip::new(
    "s₃₀ = 256940",
    "The gaps add up to 226940, and in our copy the table has 256940. The fit of that row ends there, though the sum beside \
     it and the later rows use the right time. So the chapter finds 5 faults left where the data give 12.",
);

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
    let (sums, sum_cells) = sums(&data);
    let (mut estimates, estimate_cells) = estimates(&data)?;

    // Every failure has its number and its gap, and every fifth has results.
    let mut lines = Vec::new();
    let mut before = 0.0;
    for (k, &time) in (1..).zip(times(&data)) {
        lines.push(vec![Cell::plain(k), Cell::plain(time - before)]);
        before = time;
    }
    for (((k, ..), sums), results) in TABLE.into_iter().zip(sum_cells).zip(estimate_cells) {
        lines[k - 1].extend(sums.into_iter().chain(results));
    }
    let mut heading: Vec<Cell> = ["Sr. No.", "tᵢ", "sₖ", "Σsᵢ", "â"].map(Cell::plain).into();
    heading.extend([estimates.tabulate(unit_of_b(&data)?), Cell::plain("ν̂(sₖ)")]);
    for line in &mut lines {
        line.resize(heading.len(), Cell::plain(""));
    }
    estimates.published.push(Published {
        name: "chapter-4-table-4-1".into(),
        title: "Table 4.1: MLE and residual number of failures for the Goel–Okumoto model",
        note: "As in the chapter, * means that no estimate exists.".into(),
        heading,
        lines,
    });
    Ok(vec![
        estimates,
        hossain_dahiya(&data)?,
        formulas(&data)?,
        sums,
    ])
}

/// With the cells of sₖ and Σsᵢ for each row of [`TABLE`].
fn sums(data: &Failures) -> (Section, [[Cell; 2]; 8]) {
    let mut section = Section::new(
        "The running sums of Table 4.1",
        "The log is `fixtures/nlr.csv`. The column headed s̄ₖ is the sum of the first k failure times, not their mean.",
    );
    let cells = TABLE.map(|(k, last, total, _)| {
        let s = &times(data)[..k];
        [("sₖ", last, s[k - 1]), ("Σsᵢ", total, s.iter().sum())].map(|(name, printed, ours)| {
            let row = Row::from(Number::new(
                "Table 4.1",
                &format!("{name}, k = {k}"),
                printed,
                ours,
            ));
            section.tabulate(
                row.mistyped(&MISTYPED_SUM, &ours.to_string())
                    .of_kind(Kind::Sum),
            )
        })
    });
    (section, cells)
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

/// With the cells of â, b̂ and ν̂ for each row of [`TABLE`].
fn estimates(data: &Failures) -> Result<(Section, Vec<Vec<Cell>>)> {
    let mut section = Section::new(
        "The estimates of Table 4.1",
        "Goel–Okumoto, fitted to the first k failures. The printed estimates agree with ours to three or four digits. \
         The likelihood is so flat there that a solver may well stop at them: the tolerance column shows how far the \
         log-likelihood ln L at each printed pair falls short of the greatest. In our copy the column of b̂ is headed 10⁻³. \
         Its values are in units of 10⁻⁵, and the chapter uses them so.",
    );
    let mut cells = Vec::new();
    for (k, last, _, printed) in TABLE {
        let log = first(data, k)?;
        cells.push(match (printed, fit(GoelOkumoto, &log)) {
            (Some(printed), Ok(ours)) => {
                let numbers = estimate(&ours, last.parse()?, printed)?;
                numbers
                    .into_iter()
                    .map(|number| section.tabulate(number))
                    .collect()
            }
            (None, Err(Error::NoFiniteEstimate(why))) => {
                let sides = why.condition().ok_or("Goel–Okumoto gave no condition")?;
                let ours = format!("none: sₖ = {:.0}, 2s̄ = {:.0}", sides.left, sides.right);
                section.tabulate(Row::claim(
                    "Table 4.1",
                    &format!("estimate, k = {k}"),
                    "none",
                    ours,
                    true,
                ));
                vec![Cell::plain("*"); 3]
            }
            _ => {
                return Err(
                    format!("we and Table 4.1 differ on whether row {k} has an estimate").into(),
                );
            }
        });
    }
    Ok((section, cells))
}

/// One row's â, b̂ and ν̂. The chapter's own fit ends at the printed sₖ, which is `end`.
fn estimate(ours: &Fit, end: f64, printed: [&'static str; 3]) -> Result<Vec<Number>> {
    let log = ours.data();
    let slipped = if end == log.end() {
        None
    } else {
        Some(fit(GoelOkumoto, &log.clone().ended_at(end)?)?)
    };
    let (a, b) = (printed[0].parse()?, printed[1].parse::<f64>()? * 1e-5);
    let shortfall = shortfall(
        slipped.as_ref().unwrap_or(ours),
        [("alpha", a), ("beta", b)],
    )?;
    let names = ["â", "b̂ × 10⁵", "ν̂(sₖ)"];
    let gives = [None, None, Some(Chapter4 { a, b, c: 0.0 }.phi(end))];
    let number = |column: usize| {
        let quantity = format!("{}, k = {}", names[column], log.count());
        let number = Number::new(
            "Table 4.1",
            &quantity,
            printed[column],
            columns(ours)?[column],
        );
        let search = Search::Estimates {
            shortfall,
            give: gives[column],
        };
        Ok(match &slipped {
            Some(slipped) => number
                .slip(&MISTYPED_SUM, columns(slipped)?[column])
                .searched_with_slip(search),
            None => number.searched(search),
        })
    };
    (0..names.len()).map(number).collect()
}

/// The heading of the column of b̂, with the power of 10 that turns its last entry into ours.
fn unit_of_b(data: &Failures) -> Result<Row> {
    let power = (fit(GoelOkumoto, data)?.parameter("beta")? / 0.3978)
        .log10()
        .round();
    let (printed, ours) = ("b̂ in 1e-3", format!("b̂ in 1e{power}"));
    let row = Row::claim(
        "Table 4.1",
        "the heading of b̂",
        printed,
        ours.clone(),
        ours == printed,
    );
    Ok(row.remark("our copy may have misread the power"))
}

/// Hossain–Dahiya's estimate for a given c, as the library's and in the chapter's symbols.
fn at_control(data: &Failures, c: f64) -> Result<(Fit, Chapter4)> {
    let fit = fit_with(HossainDahiya, data, &Options::default().fix("c", c))?;
    let (a, b) = (fit.parameter("a")?, fit.parameter("b")?);
    Ok((fit, Chapter4 { a, b, c }))
}

/// Whether the reliability over one mean gap rises, at each of 100 steps of age.
fn reliability_rises(fit: &Fit) -> Result<Vec<bool>> {
    let (end, failures) = (fit.data().end(), fit.data().count() as f64);
    let at = |step: u32| {
        fit.process()
            .reliability(f64::from(step) * end / 20.0, end / failures)
    };
    (0..100).map(|step| Ok(at(step + 1)? > at(step)?)).collect()
}

fn hossain_dahiya(data: &Failures) -> Result<Section> {
    let mut section = Section::new(
        "Hossain–Dahiya",
        "§4.4 has no example, so we try its claims on the same log. With 40 failures c hardly moves the estimates, \
         though it moves the faults that remain. With 5, a c near 1 gives quite another estimate. Theorem 4.4.1's \
         sₙ > 2s̄ is only sufficient, so the library searches even where it fails.\n\n\
         Lemma 4.4.1 says that the failure rate decreases (DFR): the chance F̄(x | t) of no failure in the next x rises \
         with the age t. We try it at each fit below, with x = sₖ/k and 101 ages from 0 to 5sₖ. In our copy its proof calls a function \
         of u decreasing where it needs, and has, an increasing one.",
    );
    let mut lines = Vec::new();
    for k in [5, 40] {
        let log = first(data, k)?;
        let (mut deviations, mut share_of_bound) = (Vec::new(), 0.0);
        let mut rising = Vec::new();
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
            rising.extend(reliability_rises(&fit)?);
            share_of_bound = process.a * -(-process.b * log.end()).exp_m1() / k as f64;
        }
        let steps_up = rising.iter().filter(|&&rises| rises).count();
        let claims = [
            Row::claim(
                "Lemma 4.4.1",
                &format!("reliability as the age rises, k = {k}"),
                "rises",
                format!("rises in {steps_up} of {} steps", rising.len()),
                steps_up == rising.len(),
            ),
            Row::claim(
                "(4.4.14)",
                &format!("â(1 − exp(−b̂sₖ))/k at c = 0.99, k = {k}"),
                "below 1",
                show(share_of_bound),
                share_of_bound < 1.0,
            ),
            Row::claim(
                "(4.4.20)",
                &format!("MSD as c rises from 0 to 0.99, k = {k}"),
                "falls",
                format!("from {} to {}", show(deviations[0]), show(deviations[3])),
                deviations.is_sorted_by(|earlier, later| earlier > later),
            ),
        ];
        for claim in claims {
            section.add(claim.of_kind(Kind::Example));
        }
    }
    section.table(&["k", "c", "â", "b̂", "ν̂(sₖ)", "MSD"], lines);
    Ok(section)
}

fn formulas(data: &Failures) -> Result<Section> {
    let mut section = Section::new(
        "Formulas",
        "Both are evaluated at the estimates from all 40 failures. In our copy, (4.3.10) lacks the factor a in its exponent. The last \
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

//! §4.4.3 and §4.4.4: the four questions (A) to (D), under four priors.

use nhpp_bayes::{Error, Posterior, Prior, Target};
use nhpp_models::{Failures, MusaOkumoto};

use super::{BETA, GAMMA, gamma_for_alpha, printed, with_gamma_priors};
use crate::Result;
use crate::fixtures::times;
use crate::formulas::cheruiyot::Cheruiyot;
use crate::number::{Printed, show};
use crate::papers::{at_most, finite, limit, plot_of_counts};
use crate::published::{Cell, Published, by_count};
use crate::row::{Number, Row, Slip};
use crate::section::Section;

const ALL_THIRTY: Slip = Slip::new(
    "n = 30",
    "The predictions are made at T = 180 or 182.21, when 17 or 19 failures had happened, but count all 30 as \
     having come by then. That overstates the rate of failure by more than half.",
);
const LOWER_POINT: Slip = Slip::new(
    "n = 30, 10% point",
    "χ²(2n; 0.90) is taken as the point with 90% above it, so these “90%” limits are 10% limits.",
);
const FREEDOM: Slip = Slip::new(
    "n = 30, 10% point, 2n",
    "In our copy (88) and (95) also have 2n degrees of freedom, where the posterior has 2(n + a).",
);
const STRAY_DIGIT: Slip = Slip::new(
    "n = 30, stray digit",
    "In our copy γ₁₅ has nine decimals where the rest of its list has eight. One 4 is doubled.",
);

/// (A) looks from the first of these times to the second.
const PERIOD: (f64, f64) = (180.0, 250.0);
/// (B), (C) and (D) look ahead from this time.
const NOW: f64 = 182.21;
const TARGET: f64 = 0.03;
/// (B) asks whether the target is met at this time.
const DEADLINE: f64 = 277.83;
/// (D) asks for a limit on the intensity at this time.
const HORIZON: f64 = 900.0;
const LEVEL: f64 = 0.9;

const TARGET_MET: &str = "Pr(λ(277.83) ≤ 0.03)";
const WAIT: &str = "hours to λ ≤ 0.03, at 90%";

fn unknown(quantity: &str) -> String {
    format!("{quantity}, β unknown")
}

pub fn sections(data: &Failures) -> Result<[Section; 4]> {
    let mut plain = Section::new(
        "Predictions for a known β, with the prior 1/α",
        "β is the printed 0.008282448. γₖ is the probability of at most k failures in (180, 250], and the other \
         questions are asked at 182.21. Ours use the failures seen by then.",
    );
    let case = Known {
        place: "§4.4.3",
        prior: Prior::default(),
        alpha_prior: (0.0, 0.0),
        slip: &LOWER_POINT,
        counts: printed::KNOWN,
        answers: ["1.687506e-06", "538.7523", "0.02473799"],
    };
    let plain_counts = case.rows(&mut plain, data)?;
    let mut informed = Section::new(
        "Predictions for a known β, with a gamma prior",
        "The same, with α ~ Gamma(2, 1/2).",
    );
    let case = Known {
        place: "§4.4.4",
        prior: gamma_for_alpha(),
        alpha_prior: GAMMA,
        slip: &FREEDOM,
        counts: printed::KNOWN_WITH_GAMMA,
        answers: ["0.0007319763", "242.3671", "0.01602707"],
    };
    let informed_counts = case.rows(&mut informed, data)?;
    let title = "Figure 4.2: at most k failures in (180, 250], β known";
    let lists = [
        ("prior 1/α", &plain_counts.ours[..]),
        ("gamma prior", &informed_counts.ours[..]),
    ];
    informed.figure(
        "cheruiyot-4-2",
        title,
        plot_of_counts(title, lists, &[&printed::KNOWN, &printed::KNOWN_WITH_GAMMA]),
    );
    let (improper, unknown_counts) = improper(data, &plain_counts.ours)?;
    plain.published.push(Published {
        name: "cheruiyot-gamma".into(),
        title: "§4.4.3 and §4.4.4 (A): the probability γₖ of at most k failures in (180, 250]",
        note: "Ours are from the 17 failures seen by 180. Counting all 30, as the thesis does, gives its lists for a known β. \
               For an unknown β its posterior is improper, and ours are under the reference prior.".into(),
        heading: ["k", "§4.4.3 (i) β known", "§4.4.3 (ii) β unknown", "§4.4.4 β known, gamma prior"].map(Cell::plain).into(),
        lines: by_count(&[&plain_counts.cells, &unknown_counts, &informed_counts.cells]),
    });
    Ok([plain, improper, informed, gamma_priors(data)?])
}

/// Our γ₀ to γ₁₅, and their cells in the published table.
struct List {
    ours: Vec<f64>,
    cells: Vec<Cell>,
}

/// (B) and (C) of a posterior at [`NOW`].
fn target_answers(posterior: &Posterior) -> Result<[f64; 2]> {
    let target = Target::Intensity(TARGET);
    Ok([
        posterior.probability_of_target(target, DEADLINE)?,
        finite(posterior.time_to_target(target, LEVEL)?)? - NOW,
    ])
}

/// One prior for α, with β known, and what is printed for it.
struct Known {
    place: &'static str,
    prior: Prior,
    alpha_prior: (f64, f64),
    /// The slip in (C) and (D).
    slip: &'static Slip,
    counts: [&'static str; 16],
    /// (B), (C) and (D).
    answers: [&'static str; 3],
}

impl Known {
    /// Adds its rows, and returns our γₖ.
    fn rows(&self, section: &mut Section, data: &Failures) -> Result<List> {
        let place = |question: &str| format!("{} ({question})", self.place);
        let at = |time: f64| -> Result<Posterior> {
            Ok(Posterior::new(
                MusaOkumoto,
                &data.through(time)?,
                self.prior.clone().fix("beta", BETA),
            )?)
        };
        let slipped = |end| Cheruiyot {
            t: times(data),
            end,
            alpha_prior: self.alpha_prior,
        };
        let counts = at_most(&at(PERIOD.0)?, PERIOD.1, 15)?;
        let mut cells = Vec::new();
        for (k, (printed, &ours)) in (0..).zip(self.counts.iter().zip(&counts)) {
            let number = Number::new(&place("A"), &format!("γₖ, k = {k}"), printed, ours);
            let with_slip = slipped(PERIOD.0).count(BETA, PERIOD.1, k);
            // Ours and the slip's go to the decimals of the rest of the list.
            let usual = Printed::new(self.counts[0]);
            let mut row = Row::from(number.slip(&ALL_THIRTY, with_slip));
            if printed.len() > usual.text.len() {
                row = row.mistyped(&STRAY_DIGIT, &usual.round(with_slip));
            }
            cells.push(section.tabulate(Row {
                rounded: usual.round(ours),
                ..row
            }));
        }

        let (posterior, slipped, freedom) = (at(NOW)?, slipped(NOW), 2.0 * data.count() as f64);
        let [met, wait] = target_answers(&posterior)?;
        let known = |quantity: &str| format!("{quantity}, β known");
        let number = Number::new(&place("B"), &known(TARGET_MET), self.answers[0], met);
        section.add(number.slip(&ALL_THIRTY, slipped.target(BETA, DEADLINE, TARGET)));
        let number = Number::new(&place("C"), &known(WAIT), self.answers[1], wait);
        section.add(number.slip(self.slip, slipped.wait(BETA, TARGET, freedom, 1.0 - LEVEL)));
        let most = limit(&posterior.intensity_at(HORIZON)?, LEVEL)?;
        let number = Number::new(
            &place("D"),
            &known("90% limit on λ(900)"),
            self.answers[2],
            most,
        );
        section.add(number.slip(
            self.slip,
            slipped.intensity_limit(BETA, HORIZON, freedom, 1.0 - LEVEL),
        ));
        Ok(List {
            ours: counts,
            cells,
        })
    }
}

/// The rows for 1/(αβ), and the cells of its list. `known` are our γₖ for a known β.
fn improper(data: &Failures, known: &[f64]) -> Result<(Section, Vec<Cell>)> {
    let text = format!(
        "**This posterior is improper.** As β falls to 0 the integrand of the constant k in (30) tends to a multiple of \
         1/β, so k is infinite, and a Monte Carlo estimate depends on where the draws fall. The thesis does not say where \
         they did. With n = 30 and β confined to between 0.008282 and 0.01, we come within {:.3} of its list. The library \
         refuses that prior, so beside each number is the answer under its default, the reference prior.",
        distance_when_confined(data)
    );
    let mut section = Section::new("Predictions with the prior 1/(αβ)", &text);
    let reference = |time: f64| -> Result<Posterior> {
        let seen = data.through(time)?;
        match Posterior::new(MusaOkumoto, &seen, Prior::log_uniform()) {
            Err(Error::Improper { .. }) => {
                Ok(Posterior::new(MusaOkumoto, &seen, Prior::default())?)
            }
            _ => Err("the posterior under 1/(αβ) was not found to be improper".into()),
        }
    };
    // These come from quadrature, so the table does not give them the thesis's nine decimals.
    let row = |place, quantity: &str, printed, ours: f64| {
        let words = format!("improper; reference prior {}", show(ours));
        let row = Row::from(Number::new(place, quantity, printed, words)).not_given("draws");
        Row {
            rounded: format!("{ours:.6}"),
            ..row
        }
    };
    let counts = at_most(&reference(PERIOD.0)?, PERIOD.1, 15)?;
    let mut cells = Vec::new();
    for (k, (printed, &ours)) in printed::UNKNOWN.iter().zip(&counts).enumerate() {
        cells.push(section.tabulate(row("§4.4.3 (A)", &format!("γₖ, k = {k}"), printed, ours)));
    }
    section.add(higher_when_unknown(known[15], counts[15]));
    let [met, wait] = target_answers(&reference(NOW)?)?;
    section.add(row("§4.4.3 (B)", &unknown(TARGET_MET), "0.193896", met));
    section.add(row("§4.4.3 (C)", &unknown(WAIT), "414", wait));
    let title = "Figure 4.1: at most k failures in (180, 250]";
    let lists = [
        ("β known", known),
        ("β unknown, reference prior", &counts[..]),
    ];
    section.figure(
        "cheruiyot-4-1",
        title,
        plot_of_counts(title, lists, &[&printed::KNOWN, &printed::UNKNOWN]),
    );
    Ok((section, cells))
}

/// The greatest distance from the printed list for 1/(αβ), with all 30 failures and β in a narrow range.
fn distance_when_confined(data: &Failures) -> f64 {
    let paper = Cheruiyot {
        t: times(data),
        end: PERIOD.0,
        alpha_prior: (0.0, 0.0),
    };
    let distance = |(k, printed)| {
        let confined = paper.over_beta_between((BETA, 0.01), (0.0, 0.0), |beta| {
            paper.count(beta, PERIOD.1, k)
        });
        (confined - Printed::new(printed).value).abs()
    };
    (0..)
        .zip(printed::UNKNOWN)
        .map(distance)
        .fold(0.0, f64::max)
}

/// The remark under Figure 4.1, given our γ₁₅ for a known and an unknown β.
fn higher_when_unknown(known: f64, unknown: f64) -> Row {
    Row::claim(
        "§4.4.3 (A)",
        "γ₁₅ with β unknown, against β known",
        "higher",
        format!("{} against {}", show(unknown), show(known)),
        unknown > known,
    )
    .remark(format!(
        "its own lists have {} against {}",
        printed::UNKNOWN[15],
        printed::KNOWN[15]
    ))
}

fn gamma_priors(data: &Failures) -> Result<Section> {
    let mut section = Section::new(
        "Predictions with gamma priors for α and β",
        "Both are Gamma(2, 1/2). The thesis integrates over β with 1,000 draws and does not say from what, so we cannot \
         state their error. It could be very large: that prior has a mean of 4, and hardly one draw in 1,000 falls where \
         the likelihood is. We give the exact integrals, with the 19 failures seen and with all 30.",
    );
    let ours = with_gamma_priors(&data.through(NOW)?)?;
    let [met, wait] = target_answers(&ours)?;
    let slipped = Cheruiyot {
        t: times(data),
        end: NOW,
        alpha_prior: GAMMA,
    };
    let slipped_met = slipped.over_beta(GAMMA, |beta| slipped.target(beta, DEADLINE, TARGET));
    let slipped_wait = slipped.wait_over_beta(GAMMA, TARGET, LEVEL);
    for number in [
        Number::new("§4.4.4 (B)", &unknown(TARGET_MET), "0.08730647", met)
            .slip(&ALL_THIRTY, slipped_met),
        Number::new("§4.4.4 (C)", &unknown(WAIT), "147", wait).slip(&ALL_THIRTY, slipped_wait),
    ] {
        section.add(Row::from(number).not_given("draws"));
    }
    Ok(section)
}

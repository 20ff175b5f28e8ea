//! §4.4.3 and §4.4.4: the four questions (A) to (D), under four priors.

use nhpp_bayes::{Error, Posterior, Prior, Target};
use nhpp_models::{Failures, MusaOkumoto};

use super::{BETA, GAMMA, gamma_for_alpha, printed, with_gamma_priors};
use crate::Result;
use crate::fixtures::times;
use crate::formulas::cheruiyot::Cheruiyot;
use crate::number::show;
use crate::page::Section;
use crate::papers::{at_most, finite, limit, plot_of_counts};
use crate::row::{Number, Slip};

const ALL_THIRTY: Slip = Slip {
    name: "n = 30",
    account: "The predictions are made at T = 180 or 182.21, when 17 or 19 failures had happened, but count all 30 as \
              having come by then. That overstates the rate of failure by more than half.",
};
const LOWER_POINT: Slip = Slip {
    name: "n = 30, 10% point",
    account: "χ²(2n; 0.90) is taken as the point with 90% above it, so these “90%” limits are 10% limits.",
};
const FREEDOM: Slip = Slip {
    name: "n = 30, 10% point, 2n",
    account: "(88) and (95) also have 2n degrees of freedom, where the posterior has 2(n + a).",
};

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

pub fn sections(data: &Failures) -> Result<[Section; 4]> {
    let mut plain = Section::new(
        "Predictions for a known β, with the prior 1/α",
        "β is the printed 0.008282448. γₖ is the probability of at most k failures in (180, 250], and the other \
         questions are asked at 182.21. Ours use the failures seen by then. The printed γ₁₅ has a stray 4.",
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
        ("prior 1/α", &plain_counts[..]),
        ("gamma prior", &informed_counts[..]),
    ];
    informed.figure(
        "cheruiyot-4-2",
        title,
        plot_of_counts(title, lists, &[&printed::KNOWN, &printed::KNOWN_WITH_GAMMA]),
    );
    Ok([
        plain,
        improper(data, &plain_counts)?,
        informed,
        gamma_priors(data)?,
    ])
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
    fn rows(&self, section: &mut Section, data: &Failures) -> Result<Vec<f64>> {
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
        for (k, (printed, &ours)) in (0..).zip(self.counts.iter().zip(&counts)) {
            let number = Number::new(&place("A"), &format!("γₖ, k = {k}"), printed, ours);
            section.add(number.slip(&ALL_THIRTY, slipped(PERIOD.0).count(BETA, PERIOD.1, k)));
        }

        let (posterior, slipped, freedom) = (at(NOW)?, slipped(NOW), 2.0 * data.count() as f64);
        let [met, wait] = target_answers(&posterior)?;
        let number = Number::new(&place("B"), TARGET_MET, self.answers[0], met);
        section.add(number.slip(&ALL_THIRTY, slipped.target(BETA, DEADLINE, TARGET)));
        let number = Number::new(&place("C"), WAIT, self.answers[1], wait);
        section.add(number.slip(self.slip, slipped.wait(BETA, TARGET, freedom, 1.0 - LEVEL)));
        let most = limit(&posterior.intensity_at(HORIZON)?, LEVEL)?;
        let number = Number::new(&place("D"), "90% limit on λ(900)", self.answers[2], most);
        section.add(number.slip(
            self.slip,
            slipped.intensity_limit(BETA, HORIZON, freedom, 1.0 - LEVEL),
        ));
        Ok(counts)
    }
}

/// The rows for 1/(αβ). `known` are our γₖ for a known β.
fn improper(data: &Failures, known: &[f64]) -> Result<Section> {
    let mut section = Section::new(
        "Predictions with the prior 1/(αβ)",
        "**This posterior is improper.** As β falls to 0 the integrand of the constant k in (30) tends to a multiple of \
         1/β, so k is infinite, and a Monte Carlo estimate of it means nothing. The library refuses that prior. Beside \
         each number is the answer under its default, the reference prior.",
    );
    let reference = |time: f64| -> Result<Posterior> {
        let seen = data.through(time)?;
        match Posterior::new(MusaOkumoto, &seen, Prior::log_uniform()) {
            Err(Error::Improper { .. }) => {
                Ok(Posterior::new(MusaOkumoto, &seen, Prior::default())?)
            }
            _ => Err("the posterior under 1/(αβ) was not found to be improper".into()),
        }
    };
    let beside = |value: f64| format!("improper; reference prior {}", show(value));
    let counts = at_most(&reference(PERIOD.0)?, PERIOD.1, 15)?;
    for (k, (printed, &ours)) in printed::UNKNOWN.iter().zip(&counts).enumerate() {
        section.add(Number::new(
            "§4.4.3 (A)",
            &format!("γₖ, k = {k}"),
            printed,
            beside(ours),
        ));
    }
    let [met, wait] = target_answers(&reference(NOW)?)?;
    section.add(Number::new(
        "§4.4.3 (B)",
        TARGET_MET,
        "0.193896",
        beside(met),
    ));
    section.add(Number::new("§4.4.3 (C)", WAIT, "414", beside(wait)));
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
    Ok(section)
}

fn gamma_priors(data: &Failures) -> Result<Section> {
    let mut section = Section::new(
        "Predictions with gamma priors for α and β",
        "Both are Gamma(2, 1/2). The thesis integrates over β with 1,000 draws and does not say from what, so we cannot \
         state their error. The exact integrals are far from its numbers, with 19 failures and with 30.",
    );
    let ours = with_gamma_priors(&data.through(NOW)?)?;
    let [met, wait] = target_answers(&ours)?;
    let slipped = Cheruiyot {
        t: times(data),
        end: NOW,
        alpha_prior: GAMMA,
    };
    let slipped_met = slipped.over_beta(GAMMA, |beta| slipped.target(beta, DEADLINE, TARGET));
    section.add(
        Number::new("§4.4.4 (B)", TARGET_MET, "0.08730647", met).slip(&ALL_THIRTY, slipped_met),
    );
    let slipped_wait = slipped.wait_over_beta(GAMMA, TARGET, LEVEL);
    section.add(Number::new("§4.4.4 (C)", WAIT, "147", wait).slip(&ALL_THIRTY, slipped_wait));
    Ok(section)
}

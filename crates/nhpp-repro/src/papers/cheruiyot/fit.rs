//! §4.4.1 and §4.4.2: the estimates, and the Laplace tests of fit.

use nhpp_assess::LaplaceFit;
use nhpp_mle::{Options, fit, fit_with};
use nhpp_models::{Failures, GoelOkumoto, Model, MusaOkumoto, Process};
use statrs::distribution::{ContinuousCDF, Normal};

use super::{ALPHA, BETA};
use crate::Result;
use crate::fixtures::times;
use crate::formulas::cheruiyot::{Cheruiyot, laplace_variance};
use crate::number::show;
use crate::papers::shortfall;
use crate::row::{Number, Row, Search, Slip};
use crate::section::Section;

const SIX_STEPS: Slip = Slip::new(
    "six steps",
    "Newton's method on (106), from the thesis's start of 0.0001, gives the printed α̂ and β̂ at its sixth step, \
     where the score is still 0.78. Two more reach the root. The difference is of no practical account.",
);
const VARIANCE: Slip = Slip::formula(
    "its variance",
    "In our copy, (118) and (122) have 5β²τ² where the Fisher information has β²τ², which makes the variance of Sₙ 16 times \
     too large. These rows also take the β̂ of six steps.",
);
const VARIANCE_AND_TAIL: Slip = Slip::new(
    "its variance, one tail",
    "The test is two-sided, and this p-value is the upper tail alone.",
);
const OTHER_BETA: Slip = Slip::new(
    "β = 0.003969",
    "Goel–Okumoto is tested at this β, which is not its estimate. We could not find where it comes from.",
);
const OTHER_BETA_AND_TAIL: Slip = Slip::new(
    "β = 0.003969, one tail",
    "The upper tail alone puts the p-value below 0.05, though Sₙ is inside the thesis's own critical value.",
);

pub fn estimates(data: &Failures) -> Result<Section> {
    let mut section = Section::new("Estimates", "Musa–Okumoto, fitted to all 30 failures.");
    let ours = fit(MusaOkumoto, data)?;
    let (alpha, beta) = Cheruiyot {
        t: times(data),
        end: data.end(),
        alpha_prior: (0.0, 0.0),
    }
    .newton(6);
    let early = Process::new(MusaOkumoto, [("alpha", alpha), ("beta", beta)])?;
    let (ours, at) = (ours.process(), 182.21);
    for (place, quantity, printed, ours, early) in [
        ("§4.4.1", "β̂", "0.008282448", ours.parameter("beta")?, beta),
        (
            "§4.4.1",
            "α̂",
            "15.285550499",
            ours.parameter("alpha")?,
            alpha,
        ),
        (
            "§4.4.3 and §4.4.4 (B)",
            "λ̂(182.21)",
            "0.05045615",
            ours.intensity(at)?,
            early.intensity(at)?,
        ),
    ] {
        let number = Number::new(place, quantity, printed, ours);
        section.add(
            number
                .searched(early_stop(data, early)?)
                .slip(&SIX_STEPS, early),
        );
    }
    let total = ours.total();
    let is_alpha = total.is_some_and(|total| (total / ALPHA - 1.0).abs() < 1e-9);
    let claim = Row::claim(
        "§2.4",
        "failures expected eventually",
        "α",
        total.map_or("infinite".into(), show),
        is_alpha,
    );
    section.add(claim.remark("α ln(1 + βt) grows without limit"));
    Ok(section)
}

/// The search for the printed estimates, for a number to which they `give` this value.
fn early_stop(data: &Failures, give: f64) -> Result<Search> {
    let shortfall = shortfall(&fit(MusaOkumoto, data)?, [("alpha", ALPHA), ("beta", BETA)])?;
    Ok(Search::Estimates {
        shortfall,
        give: Some(give),
    })
}

/// The library's test with β held at `beta`.
fn test_at(model: impl Into<Model>, data: &Failures, beta: f64) -> Result<LaplaceFit> {
    let held = fit_with(model, data, &Options::default().fix("beta", beta))?;
    Ok(LaplaceFit::at(held.process(), data)?)
}

pub fn tests(data: &Failures) -> Result<Section> {
    let mut section = Section::new(
        "Goodness of fit",
        "The Laplace statistic Sₙ, its variance δ, the 5% critical value and the p-value. At their estimates neither \
         model is rejected.",
    );
    let statistic = test_at(MusaOkumoto, data, BETA)?.statistic;
    let test = Test {
        name: "Musa–Okumoto",
        model: MusaOkumoto.into(),
        printed: ["-0.3446299", "0.9327387", "1.892902", "0.639394"],
        conclusion: "not rejected",
        slips: [&SIX_STEPS, &VARIANCE, &VARIANCE, &VARIANCE_AND_TAIL],
        slipped: (statistic, laplace_variance(BETA * data.end(), 5.0)),
        search: Some(early_stop(data, statistic)?),
    };
    test.add_rows(&mut section, data)?;

    let beta = fit(GoelOkumoto, data)?.parameter("beta")?;
    section.add(Number::new("§4.4.2", "Goel–Okumoto: β̂", "0.003969", beta));
    let slipped = test_at(GoelOkumoto, data, 0.003_969)?;
    let test = Test {
        name: "Goel–Okumoto",
        model: GoelOkumoto.into(),
        printed: ["0.5760702", "0.1046887", "0.6341587", "0.03750259"],
        conclusion: "rejected",
        slips: [&OTHER_BETA, &OTHER_BETA, &OTHER_BETA, &OTHER_BETA_AND_TAIL],
        slipped: (slipped.statistic, slipped.variance),
        search: None,
    };
    test.add_rows(&mut section, data)?;
    Ok(section)
}

/// What the thesis prints of one model's test.
struct Test {
    name: &'static str,
    model: Model,
    /// Sₙ, δ, the critical value and the p-value.
    printed: [&'static str; 4],
    conclusion: &'static str,
    /// The slip in each of those numbers.
    slips: [&'static Slip; 4],
    /// The Sₙ and δ that the slips give.
    slipped: (f64, f64),
    /// The search behind Sₙ, if it is taken at the model's estimates.
    search: Option<Search>,
}

impl Test {
    fn add_rows(self, section: &mut Section, data: &Failures) -> Result<()> {
        let Self {
            name,
            conclusion,
            slips,
            slipped: (statistic, variance),
            ..
        } = self;
        let normal = Normal::standard();
        let critical = |variance: f64| normal.inverse_cdf(0.975) * variance.sqrt();
        let laplace = LaplaceFit::at(fit(self.model, data)?.process(), data)?;
        let ours = [
            laplace.statistic,
            laplace.variance,
            critical(laplace.variance),
            laplace.p_value(),
        ];
        let slipped = [
            statistic,
            variance,
            critical(variance),
            normal.sf(statistic / variance.sqrt()),
        ];
        for (i, quantity) in ["Sₙ", "δ", "critical value", "p-value"]
            .into_iter()
            .enumerate()
        {
            let number = Number::new(
                "§4.4.2",
                &format!("{name}: {quantity}"),
                self.printed[i],
                ours[i],
            )
            .slip(slips[i], slipped[i]);
            section.add(match self.search {
                Some(search) if i == 0 => number.searched(search),
                _ => number,
            });
        }
        let decide = |p: f64| if p < 0.05 { "rejected" } else { "not rejected" };
        let (found, with_slip) = (decide(ours[3]), decide(slipped[3]));
        let claim = Row::claim(
            "§4.4.2",
            &format!("{name} at 5%"),
            conclusion,
            found.into(),
            found == conclusion,
        );
        section.add(claim.slip(slips[3], with_slip.into(), with_slip == conclusion));
        Ok(())
    }
}

//! §4.4.1 and §4.4.2: the estimates, and the Laplace tests of fit.

use nhpp_assess::LaplaceFit;
use nhpp_mle::{Options, fit, fit_with};
use nhpp_models::{Failures, GoelOkumoto, Model, MusaOkumoto, Process};
use statrs::distribution::{ContinuousCDF, Normal};

use super::BETA;
use crate::Result;
use crate::fixtures::times;
use crate::formulas::cheruiyot::{Cheruiyot, laplace_variance};
use crate::number::show;
use crate::page::Section;
use crate::row::{Number, Row, Slip};

const SIX_STEPS: Slip = Slip {
    name: "six steps",
    account: "Newton's method on (106), from the thesis's start of 0.0001, gives the printed α̂ and β̂ at its sixth step, \
              where the score is still 0.78. Two more reach the root.",
};
const VARIANCE: Slip = Slip {
    name: "wrong variance",
    account: "(118) and (122) have 5β²τ² where the Fisher information has β²τ², which makes the variance of Sₙ 16 times \
              too large. These rows also take the β̂ of six steps.",
};
const VARIANCE_AND_TAIL: Slip = Slip {
    name: "wrong variance, one tail",
    account: "The test is two-sided, and this p-value is the upper tail alone.",
};
const OTHER_BETA: Slip = Slip {
    name: "β = 0.003969",
    account: "Goel–Okumoto is tested at this β, which is not its estimate. We do not know where it comes from.",
};
const OTHER_BETA_AND_TAIL: Slip = Slip {
    name: "β = 0.003969, one tail",
    account: "The upper tail alone puts the p-value below 0.05, though Sₙ is inside the thesis's own critical value.",
};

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
    section.add(
        Number::new("§4.4.1", "β̂", "0.008282448", ours.parameter("beta")?).slip(&SIX_STEPS, beta),
    );
    section.add(
        Number::new("§4.4.1", "α̂", "15.285550499", ours.parameter("alpha")?)
            .slip(&SIX_STEPS, alpha),
    );
    let intensity = Number::new(
        "§4.4.3 and §4.4.4 (B)",
        "λ̂(182.21)",
        "0.05045615",
        ours.process().intensity(182.21)?,
    );
    section.add(intensity.slip(&SIX_STEPS, early.intensity(182.21)?));
    let total = ours.process().total();
    let words = total.map_or("infinite".into(), show);
    section.add(Row::claim(
        "§2.4",
        "failures expected eventually",
        "α",
        words,
        total.is_some(),
    ));
    Ok(section)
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
    let slipped = (statistic, laplace_variance(BETA * data.end(), 5.0));
    let printed = ["-0.3446299", "0.9327387", "1.892902", "0.639394"];
    let slips = [&SIX_STEPS, &VARIANCE, &VARIANCE, &VARIANCE_AND_TAIL];
    test(
        &mut section,
        ("Musa–Okumoto", MusaOkumoto.into()),
        data,
        (printed, "not rejected"),
        slips,
        slipped,
    )?;

    let beta = fit(GoelOkumoto, data)?.parameter("beta")?;
    section.add(Number::new("§4.4.2", "Goel–Okumoto: β̂", "0.003969", beta));
    let slipped = test_at(GoelOkumoto, data, 0.003_969)?;
    let printed = ["0.5760702", "0.1046887", "0.6341587", "0.03750259"];
    let slips = [&OTHER_BETA, &OTHER_BETA, &OTHER_BETA, &OTHER_BETA_AND_TAIL];
    let slipped = (slipped.statistic, slipped.variance);
    test(
        &mut section,
        ("Goel–Okumoto", GoelOkumoto.into()),
        data,
        (printed, "rejected"),
        slips,
        slipped,
    )?;
    Ok(section)
}

/// One model's rows. `slipped` are the Sₙ and δ that the slips give.
fn test(
    section: &mut Section,
    (name, model): (&str, Model),
    data: &Failures,
    (printed, conclusion): ([&'static str; 4], &str),
    slips: [&'static Slip; 4],
    (statistic, variance): (f64, f64),
) -> Result<()> {
    let normal = Normal::standard();
    let critical = |variance: f64| normal.inverse_cdf(0.975) * variance.sqrt();
    let laplace = LaplaceFit::at(fit(model, data)?.process(), data)?;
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
            printed[i],
            ours[i],
        );
        section.add(number.slip(slips[i], slipped[i]));
    }
    let found = if laplace.p_value() < 0.05 {
        "rejected"
    } else {
        "not rejected"
    };
    section.add(Row::claim(
        "§4.4.2",
        &format!("{name} at 5%"),
        conclusion,
        found.into(),
        found == conclusion,
    ));
    Ok(())
}

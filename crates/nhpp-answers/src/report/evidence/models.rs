//! How well the models fit.

use nhpp_assess::{CheckOptions, Ranked, Trend, Verdict, check_fit};
use nhpp_mle::Quantity;
use nhpp_models::Homogeneous;

use crate::Document;
use crate::catalogue::{CLOSE_AIC, rivals};
use crate::document::Column::{Detail, Number, Words};
use crate::part::{Part, Why};
use crate::prose::{capitalised, fixed, listed, model_title, number, p_value};
use crate::report::study::Study;

pub(super) fn ranking(study: &Study) -> Part<Document> {
    let best = model_title(study.best_fit()?.model());
    let entries = study.ranking.poisson();
    let score = |value: Option<f64>| value.map_or("–".into(), |value| fixed(value, 1));
    let row = |entry: &Ranked| {
        let fit = entry.fit().ok()?;
        let remaining = match fit.estimate(Quantity::RemainingFaults) {
            Ok(faults) if faults < 0.05 => "0".into(),
            Ok(faults) if faults < 10.0 => fixed(faults, 1),
            Ok(faults) => number(faults),
            Err(_) => "no limit".into(),
        };
        Some([
            capitalised(&model_title(entry.model())),
            score(entry.delta_aic()),
            score(entry.aic()),
            score(entry.aicc()),
            score(entry.bic()),
            fit.estimate(Quantity::Mtbf).map_or("–".into(), number),
            remaining,
        ])
    };
    let columns = [
        ("Model", Words),
        ("ΔAIC", Number),
        ("AIC", Detail),
        ("AICc", Detail),
        ("BIC", Detail),
        ("Its MTBF", Number),
        ("Its faults left", Number),
    ];
    let rivals = match rivals(entries.iter().map(Ranked::delta_aic)) {
        0 => "and no other that has an estimate comes close".into(),
        1 => "and one other does about as well".into(),
        count => format!("and {count} others do about as well"),
    };
    let mut note = format!(
        "A lower AIC is better, and a difference (ΔAIC) under {CLOSE_AIC} means little. The last two columns are each model's own maximum-likelihood estimates for the end of the log, and show how far the models disagree."
    );
    let unfitted = entries.iter().filter(|entry| entry.fit().is_err());
    let unfitted = listed(unfitted.map(|entry| model_title(entry.model())));
    if !unfitted.is_empty() {
        note += &format!(" This log gives no finite estimate for {unfitted}.");
    }
    let has_trend = study
        .growth()
        .is_ok_and(|growth| growth.trend != Trend::Unclear);
    let caveat = match has_trend && *study.best_fit()?.model() == Homogeneous.into() {
        true => {
            " The trend test finds a change in the rate that none of these curves follows well."
        }
        false => "",
    };
    let mut page = Document::default();
    page.say(format!(
            "The {best} model describes the past best, {rivals}.{caveat} The best fit is often not the best forecast, so the answers above rest on a blend of curves."
        ));
    page.table(&columns, entries.iter().filter_map(row))
        .note(note);
    if let Some(step) = crate::rounded::step(study.data) {
        page.note(crate::rounded::sentence(&study.clock, step));
    }
    Ok(page)
}

pub(super) fn checks(study: &Study) -> Part<Document> {
    let fit = study.best_fit()?;
    let (mut made, mut reasons) = (Vec::new(), Vec::<(String, Vec<String>)>::new());
    for (test, outcome) in check_fit(fit, &CheckOptions::default())? {
        let reason = match outcome {
            Ok(check) => {
                made.push(check);
                continue;
            }
            Err(nhpp_assess::Error::NotApplicable { reason, .. }) => reason,
            Err(other) => other.to_string(),
        };
        match reasons.iter_mut().find(|(known, _)| *known == reason) {
            Some((_, tests)) => tests.push(test.to_string()),
            None => reasons.push((reason, vec![test.to_string()])),
        }
    }
    let reasons = reasons
        .into_iter()
        .map(|(reason, tests)| format!("{} ({reason})", listed(tests)));
    let reasons = reasons.collect::<Vec<_>>().join("; ");
    if made.is_empty() {
        return Err(Why(format!("no test applies: {reasons}")));
    }

    let model = model_title(fit.model());
    let any = |verdict| made.iter().any(|check| check.verdict == verdict);
    let lead = if any(Verdict::OverDispersed) {
        format!(
            "Not entirely. The counts scatter more than the {model} model allows, so its own intervals would be too narrow. The forecast allows for extra scatter."
        )
    } else if any(Verdict::Rejected) {
        format!(
            "Not entirely. The failures stray from the {model} curve by more than chance explains, so trust that model's own estimates less."
        )
    } else {
        format!("No test finds fault with the {model} model. That does not prove it right.")
    };
    let rows = made.iter().map(|check| {
        [
            capitalised(&check.test.to_string()),
            number(check.statistic),
            p_value(check.p_value),
            check.verdict.to_string(),
        ]
    });
    let columns = [
        ("Test", Words),
        ("Statistic", Detail),
        ("P-value", Number),
        ("Verdict", Words),
    ];
    let mut page = Document::default();
    page.say(lead).table(&columns, rows);
    if !reasons.is_empty() {
        page.note(format!("Not tested: {reasons}."));
    }
    Ok(page)
}

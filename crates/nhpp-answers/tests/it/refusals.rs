//! The layer checks its own input, and gives its remedies as data.

use nhpp_answers::{Mention, Progress, Refusal, catalogue, fit, io, predict, simulate};
use serde_json::{Value, json};

use crate::{ask, growing, parsed};

fn prediction(question: &Value) -> Result<predict::Predicted, Refusal> {
    parsed::<predict::Question>(question.clone()).answer(&growing(), Progress::NONE)
}

#[test]
fn following_the_remedies_leads_to_an_answer() {
    let mut question = json!({"quantity": "parameter"});
    for option in ["model", "parameter"] {
        let refusal = prediction(&question).unwrap_err();
        let remedy = &refusal.remedies[0];
        assert_eq!(remedy.option, option);
        question[option] = json!(remedy.example.as_ref().unwrap_or(&remedy.values[0]));
    }
    assert!(prediction(&question).is_ok());
}

#[test]
fn each_front_end_words_a_remedy_for_itself() {
    let refusal = prediction(&json!({"quantity": "reliability"})).unwrap_err();
    let keyword = |mention: &Mention| match mention {
        Mention::Remedy(remedy) => format!("{}=", remedy.option),
        other => other.to_string(),
    };
    assert_eq!(
        refusal.message.worded(&keyword),
        "reliability needs the length of a mission; give mission="
    );
}

#[test]
fn an_error_in_reading_keeps_its_remedies_and_loses_its_flags() {
    let file = b"date\n01/02/2024 10:00\n03/04/2024 11:00\n05/06/2024 12:00\n";
    let refusal = Refusal::from(io::read_bytes(file, &io::Options::default()).unwrap_err());
    assert!(!refusal.to_string().contains("--"), "{refusal}");
    assert!(!refusal.remedies.is_empty());
    for remedy in refusal.remedies {
        assert_eq!(remedy.option, "date_format");
        let options = io::Options::default().with(&remedy.option, &remedy.values[0]);
        assert!(io::read_bytes(file, &options.unwrap()).is_ok());
    }
}

#[test]
fn a_wrong_model_name_gets_the_nearest() {
    assert_eq!(
        "duane".parse::<catalogue::AnyModel>().unwrap_err().remedies[0].values,
        ["power-law"]
    );
    let error = serde_json::from_value::<fit::Question>(json!({"model": ["weibul"]})).unwrap_err();
    assert!(
        error.to_string().contains("did you mean weibull?"),
        "{error}"
    );
}

#[test]
fn what_a_parser_of_flags_would_catch_is_caught_here() {
    let log = growing();
    let target = "time-to-target";
    for (refusal, words) in [
        (ask!(fit, &log, {"level": 90}).err(), "`level` is 90"),
        (ask!(check, &log, {"level": 0}).err(), "`level` is 0"),
        (ask!(backtest, &log, {"cuts": 2}).err(), "is 2"),
        (ask!(report, &log, {"target_mtbf": -2}).err(), "is -2"),
        (
            ask!(release, &log, {"testing_cost": 1}).err(),
            "`repair_cost`",
        ),
        (ask!(predict, &log, {"next": 0}).err(), "`next` is 0"),
        (
            ask!(predict, &log, {"next": 1, "until": 20}).err(),
            "give one of them",
        ),
        (ask!(predict, &log, {"until": "soon"}).err(), "\"soon\""),
        (
            ask!(predict, &log, {"quantity": "failure-time", "given": 2}).err(),
            "`until: T`",
        ),
        (
            ask!(predict, &log, {"next": 1, "another_system": true}).err(),
            "`prior_from`",
        ),
        (
            ask!(predict, &log, {"quantity": target, "target": 1, "target_mtbf": 1}).err(),
            "give one of them",
        ),
        (
            ask!(predict, &log, {"quantity": target, "target_reliability": 0.9}).err(),
            "`mission: D`",
        ),
    ] {
        let message = refusal.expect(words).to_string();
        assert!(message.contains(words), "{message}");
    }
    for (mut question, words) in [
        (json!({}), "`end: T`"),
        (json!({"end": 1, "failures": 1}), "give one of them"),
        (json!({"failures": 0}), "`failures` is 0"),
        (json!({"end": 1, "count_every": -1}), "`count_every` is -1"),
        (json!({"end": 1, "systems": 0}), "1 or more"),
    ] {
        question["model"] = json!("homogeneous");
        question["param"] = json!({"lambda": 1});
        let refusal = parsed::<simulate::Question>(question)
            .answer(Progress::NONE)
            .unwrap_err();
        assert!(refusal.to_string().contains(words), "{refusal}");
    }
}

#[test]
fn a_report_says_why_it_lacks_a_part_and_gives_the_rest() {
    let question: nhpp_answers::report::Question = crate::parsed(serde_json::json!({
        "find_change": true, "project": true, "covariate": "load", "by": "load"
    }));
    let file = "time,event,load\n20,1,1\n80,1,1\n100,0,1\n";
    let log = crate::read(file, question.reading(Default::default()));
    let findings = question.answer(&log, nhpp_answers::Progress::NONE).unwrap();

    let parts: Vec<_> = findings.omitted.iter().map(|own| own.part).collect();
    assert_eq!(parts, ["projection", "covariates", "comparison", "change"]);
    assert!(findings.mtbf.is_some());
    for omission in &findings.omitted {
        let why = omission.refusal.to_string();
        let mut sections = findings.sections.iter();
        let section = sections
            .find(|own| own.heading == omission.heading)
            .unwrap();
        assert!(section.notice().unwrap().to_string().contains(&why));
        assert!(
            crate::words(&findings)
                .replace(['<', '>'], "")
                .contains(&why)
        );
    }
    let projection = &crate::json(&findings)["omitted"][0];
    assert_eq!(projection["remedies"][0]["option"], "mode_column");
}

#[test]
fn an_interruption_ends_a_report_and_not_only_its_section() {
    use std::ops::ControlFlow;

    let question: nhpp_answers::report::Question =
        crate::parsed(serde_json::json!({"repair_cost": 1, "overhaul_cost": 5}));
    let stop = |stage: &str| match stage {
        "Fitting" => ControlFlow::Break(()),
        _ => ControlFlow::Continue(()),
    };
    let answer = question.answer(&crate::growing(), nhpp_answers::Progress::new(&stop));
    assert_eq!(answer.unwrap_err().to_string(), "the work was interrupted");
}

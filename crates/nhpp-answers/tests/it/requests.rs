//! Questions asked by name, with the options of reading beside their own.

use nhpp_answers::options::LOG;
use nhpp_answers::{Mention, Progress, ReadOptions, Request, io};
use serde_json::{Value, json};

use crate::{ask, growing, json, parsed};

fn refusal(name: &str, options: Value) -> String {
    let answer = |request: Request| request.answer(None, Progress::NONE);
    let outcome = Request::new(name, options).and_then(answer);
    outcome.unwrap_err().to_string()
}

#[test]
fn a_request_gives_its_questions_answer() {
    let (log, options) = (growing(), json!({"model": "power-law", "level": null}));
    let reply = Request::new("fit", options)
        .unwrap()
        .answer(Some(&log), Progress::NONE);
    let direct = ask!(fit, &log, {"model": "power-law"}).unwrap();
    assert_eq!(json(&reply.unwrap()), json(&direct));
}

#[test]
fn a_forecast_takes_further_requests_and_each_has_a_chart() {
    let (log, request) = (growing(), |name, options| {
        Request::new(name, options).unwrap()
    });
    let first = request("predict", json!({"model": "goel-okumoto"}));
    let forecaster = first.forecaster(&log, Progress::NONE).unwrap().unwrap();
    let count = request("predict", json!({"model": "goel-okumoto", "next": 4}));
    let reply = count.answer_from(&forecaster, Progress::NONE).unwrap();
    assert_eq!(
        json(&reply),
        json(&count.answer(Some(&log), Progress::NONE).unwrap())
    );

    let chart = count.chart(&reply, Some(&log), Some(&forecaster), Progress::NONE);
    let steps = &json(&chart)["series"][0]["shape"]["steps"];
    let at_most = ask!(predict, &log, {"model": "goel-okumoto", "next": 4, "at_most": steps[2][0]});
    assert_eq!(
        steps[2][1],
        json(&at_most.unwrap())["probabilities"][0]["probability"]
    );
}

#[test]
fn keywords_reach_the_reader() {
    let keywords: ReadOptions = parsed(json!({
        "end": 0.1, "missing_first": 3.0, "no_gaps": true, "delimiter": "tab", "sheet": null,
        "unobserved": [[1, 2], "3,4"], "where": [{"a": ["b", 1]}, "c!="],
    }));
    let expected = io::Options::default()
        .end(0.1)
        .missing_first(3)
        .gaps(false)
        .delimiter('\t')
        .unobserved(1, 2)
        .unobserved(3, 4)
        .keep("a", "b")
        .keep("a", "1")
        .exclude("c", "");
    assert_eq!(
        format!("{:?}", keywords.options().unwrap()),
        format!("{expected:?}")
    );
}

#[test]
fn a_refusal_names_the_key_at_fault() {
    for (name, options, expected) in [
        ("fit", json!({"level": "high"}), "`level`: "),
        ("predict", json!({"next": 1, "target": []}), "`target`: "),
        ("fit", json!({"levle": 0.8}), "no option \"levle\""),
        (
            "fit",
            json!({"counts": "some"}),
            "`counts` cannot be \"some\"",
        ),
        ("fit", json!({"where": {"a": []}}), "`where` lists no value"),
        ("fit", json!({"end": [4, 5]}), "`end` takes one value"),
        ("fit", json!({}), "`fit` needs a log"),
        ("models", json!({"sheet": "a"}), "`sheet` says how to read"),
        ("fits", json!({}), "no question \"fits\""),
    ] {
        let message = refusal(name, options);
        assert!(message.contains(expected), "{message}");
    }
}

#[test]
fn a_value_of_the_wrong_kind_is_refused_without_rust_terms() {
    for (name, options, expected) in [
        ("fit", json!({"level": "high"}), "expected a number"),
        ("check", json!({"seed": -1}), "expected a whole number"),
        ("project", json!({"method": "best"}), "unknown value `best`"),
    ] {
        let message = Request::new(name, options).unwrap_err().to_string();
        assert!(message.contains(expected), "{message}");
    }
}

#[test]
fn a_declaration_names_only_options_that_there_are() {
    for question in Request::listed() {
        let check = |key: &str| {
            let is_known = question.option(key).is_some() || key == LOG || key.starts_with("save_");
            assert!(is_known, "{} has no {key}", question.name);
        };
        let checked = |mention: &Mention| {
            match mention {
                Mention::Option(key) => check(key),
                Mention::Question(name) => assert!(Request::NAMES.contains(name), "{name}"),
                _ => {}
            }
            String::new()
        };
        for (index, option) in question.options().enumerate() {
            let first = question.options().position(|own| own.key == option.key);
            assert_eq!(first, Some(index), "{} is declared twice", option.key);
            (option.excludes.iter().chain(&option.needs)).for_each(|key| check(key));
            let help = [option.help()].into_iter().chain(option.details());
            (help.chain(option.default())).for_each(|text| drop(text.worded(&checked)));
        }
    }
}

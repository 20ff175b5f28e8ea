//! A request from the page, and the messages that answer it.

use std::ops::ControlFlow;

use nhpp_answers::io::{self, Preview, Reading};
use nhpp_answers::options::{Declaration, Kind, LOG};
use nhpp_answers::{Mention, Progress, Refusal, Remedy, Reply, Request, Text, Wording};
use nhpp_report::Report;
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};

use crate::labels::Labels;

/// What the page's form holds.
#[derive(Debug, Deserialize)]
struct Form {
    /// The options of the report and of the reading, as [`Request::new`] takes them.
    options: Map<String, Value>,
    title: String,
    labels: Labels,
}

/// An option of the report or of the reading, as far as the page must know it.
#[derive(Debug, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Declared {
    help: String,
    is_of_reading: bool,
    is_column: bool,
    repeats: bool,
    /// The words that it takes, if it takes no others.
    words: Vec<&'static str>,
}

/// Each option by its key, in the order of the command's help.
fn declared(wording: Wording) -> Vec<(&'static str, Declared)> {
    let report = Request::listed()
        .into_iter()
        .filter(|own| own.name == "report");
    let described = |option: &'static Declaration| Declared {
        help: option.help().worded(wording),
        is_of_reading: option.needs == Some(LOG),
        is_column: option.kind == Kind::Column,
        repeats: option.repeats,
        words: option.kind.words(),
    };
    let options = report.flat_map(|report| report.options());
    options.map(|own| (own.key, described(own))).collect()
}

/// News for the page. A request ends with a `Report` or a `Refusal`.
#[derive(Debug, Serialize)]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub enum Message<'a> {
    /// The options that there are. It comes first.
    Options {
        options: Vec<(&'static str, Declared)>,
    },
    /// A stage of long work begins.
    Stage { stage: &'a str },
    /// The file's first rows.
    Preview(Preview),
    /// How the file was read, as data and as a sentence for each fact. It comes again before the report,
    /// which weighs the doubts.
    Reading {
        reading: &'a Reading,
        account: Vec<String>,
        /// What each of its assumptions takes to be so.
        assumed: Vec<String>,
    },
    /// The report as a page, and as the command's JSON.
    Report {
        headline: &'a str,
        html: &'a str,
        json: String,
    },
    /// Why there is no report.
    Refusal {
        problem: String,
        remedies: Vec<Remedy>,
    },
}

type Listener<'a> = &'a (dyn Fn(&Message) + Sync);

/// Reads `file` and reports on it, as the JSON of a [`Form`] asks.
pub fn answer(form: &[u8], file: &[u8], send: Listener) {
    let outcome = serde_json::from_slice(form)
        .map_err(fault)
        .and_then(|form| report(&form, file, send));
    if let Err(refusal) = outcome {
        send(&refusal);
    }
}

fn report(form: &Form, file: &[u8], send: Listener) -> Result<(), Box<Message<'static>>> {
    let wording = |mention: &Mention| form.labels.spell(mention);
    let refused = |refusal: Refusal| Message::Refusal {
        problem: refusal.message.worded(&wording),
        remedies: refusal.remedies,
    };

    let options = declared(&wording);
    send(&Message::Options { options });
    let request = Request::new("report", &form.options).map_err(refused)?;
    let options = request.reading().map_err(refused)?;
    // Whatever prevents a preview also prevents the reading, which then says why.
    if let Ok(preview) = Preview::of(file, &options) {
        send(&Message::Preview(preview));
    }
    // The page offers the remedies as buttons, so the sentence leaves them out.
    let log = io::read_bytes(file, &options).map_err(|error| refused(request.unread(error)))?;
    send(&account(log.reading(), &wording));

    let begin = |stage: &str| {
        send(&Message::Stage { stage });
        ControlFlow::Continue(())
    };
    let reply = request.answer(Some(&log), Progress::new(&begin));
    let Reply::Report(findings) = reply.map_err(refused)? else {
        return Err(fault("a report was asked for, and another answer came"));
    };
    if let Some(data) = &findings.data {
        send(&account(&data.reading, &wording));
    }
    let page = Report::from_findings(&findings, Some(&form.title), &wording);
    send(&Message::Report {
        headline: page.headline(),
        html: page.html(),
        json: serde_json::to_string_pretty(&findings).map_err(fault)?,
    });
    Ok(())
}

fn account<'a>(reading: &'a Reading, wording: Wording) -> Message<'a> {
    let worded = |message| Text::from(message).worded(wording);
    let facts = reading
        .doubt_messages()
        .into_iter()
        .chain(reading.account());
    let assumed = reading.assumptions.iter().map(|own| own.usual.clone());
    Message::Reading {
        reading,
        account: facts.map(worded).collect(),
        assumed: assumed.map(worded).collect(),
    }
}

/// A refusal for what no user can cause.
fn fault(cause: impl std::fmt::Display) -> Box<Message<'static>> {
    Box::new(Message::Refusal {
        problem: format!("this page has a fault: {cause}"),
        remedies: Vec::new(),
    })
}

#[cfg(test)]
mod tests {
    use std::sync::Mutex;

    use serde_json::json;

    use super::*;

    const DAYS: &str = "date\n01/02/2025\n03/02/2025\n04/02/2025\n09/02/2025\n";

    /// Every message but the options and the stages.
    fn messages(file: &str, options: Value) -> Vec<Value> {
        let labels = json!({"end": "End", "target_mtbf": "Target MTBF"});
        let form = json!({"options": options, "title": "log", "labels": labels});
        let heard = Mutex::new(Vec::new());
        let hear = |message: &Message| heard.lock().unwrap().push(json!(message));
        answer(form.to_string().as_bytes(), file.as_bytes(), &hear);
        let mut heard = heard.into_inner().unwrap();
        heard.retain(|message| message["kind"] != "stage" && message["kind"] != "options");
        heard
    }

    #[test]
    fn a_refused_file_has_a_preview_and_remedies_that_lead_to_a_report() {
        let [preview, refusal] = &messages(DAYS, json!({}))[..] else {
            panic!("expected a preview and a refusal");
        };
        assert_eq!(preview["rows"][1], json!(["03/02/2025"]));
        let remedy = &refusal["remedies"][0];
        let choice = json!({remedy["option"].as_str().unwrap(): remedy["values"][0]});
        let heard = messages(DAYS, choice);
        let kinds: Vec<_> = heard.iter().map(|message| &message["kind"]).collect();
        assert_eq!(kinds, ["preview", "reading", "reading", "report"]);
    }

    #[test]
    fn only_remedies_that_a_report_takes_are_offered() {
        let heard = messages("stage,trials,failures\n1,14,5\n2,19,3\n3,15,4", json!({}));
        let remedies = heard[1]["remedies"].as_array().unwrap();
        let options: Vec<_> = remedies.iter().map(|remedy| &remedy["option"]).collect();
        assert_eq!(options, ["effort_column", "ignore_column"]);
    }

    #[test]
    fn sentences_name_the_forms_labels_and_no_flag() {
        let heard = messages("time\n3\n9\n20\n", json!({}));
        for text in [
            heard[1]["account"].to_string(),
            heard[3]["html"].to_string(),
        ] {
            assert!(text.contains("give “End” if") && !text.contains("--end"));
        }
        let heard = messages("time\n3\n9\n20\n", json!({"target_mtbf": "soon"}));
        let problem = heard[0]["problem"].as_str().unwrap();
        assert!(problem.starts_with("“Target MTBF”"), "{problem}");
    }
}

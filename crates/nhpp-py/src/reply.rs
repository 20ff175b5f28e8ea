//! An answer, in each form that Python shows.

use std::collections::HashMap;
use std::sync::Arc;

use nhpp_answers::chart::Chart;
use nhpp_answers::document::Block;
use nhpp_answers::{Answer, Request, Text, io};
use nhpp_report::Report;
use nhpp_report::plot::from_chart;
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use serde_json::{Value, json};

use crate::spelling::{named, spell};
use crate::subject::{Subject, request};
use crate::work::interruptibly;

#[pyclass(frozen, module = "nhpp._native")]
pub struct Reply(Arc<Asked>);

struct Asked {
    subject: Subject,
    request: Request,
    reply: nhpp_answers::Reply,
}

/// Answers the question `name`.
#[pyfunction]
pub fn ask(subject: &Subject, name: &str, options: &Bound<'_, PyAny>) -> PyResult<Reply> {
    let (request, subject) = (request(name, options)?, subject.clone());
    interruptibly(options.py(), move |progress| {
        let reply = match &subject.forecaster {
            Some(forecaster) => request.answer_from(forecaster, progress)?,
            None => request.answer(subject.log.as_deref(), progress)?,
        };
        Ok(Reply(Arc::new(Asked {
            subject,
            request,
            reply,
        })))
    })
}

#[pymethods]
impl Reply {
    /// The command's JSON.
    fn json(&self, py: Python<'_>) -> PyResult<String> {
        py.detach(|| serde_json::to_string(&self.0.reply))
            .map_err(|cause| PyRuntimeError::new_err(cause.to_string()))
    }

    /// The reader's sentences that name an option: each as the JSON has it, and in Python's words.
    fn sentences(&self) -> HashMap<String, String> {
        let messages = self
            .0
            .reply
            .data()
            .into_iter()
            .flat_map(|data| data.reading.messages());
        let both = messages.map(|own| (own.to_string(), own.worded(named)));
        both.filter(|(flags, keywords)| flags != keywords).collect()
    }

    /// The command's text.
    fn text(&self) -> String {
        nhpp_cli::plain_text(&self.0.reply.document(), &spell)
    }

    /// The answer's paragraphs, lists, tables and charts, as JSON with the options spelt and the charts drawn.
    fn blocks(&self, py: Python<'_>) -> PyResult<String> {
        let asked = Arc::clone(&self.0);
        interruptibly(py, move |progress| {
            let Asked {
                subject,
                request,
                reply,
            } = &*asked;
            let mut blocks: Vec<Value> = reply.document().blocks().iter().map(block).collect();
            let (log, forecaster) = (subject.log.as_deref(), subject.forecaster.as_deref());
            if let Some(chart) = request.chart(reply, log, forecaster, progress) {
                // It follows the answer, and comes before the detail.
                let gap = blocks.iter().position(|block| block[0] == "gap");
                blocks.insert(gap.unwrap_or(blocks.len()), drawn(&chart));
            }
            Ok(Value::from(blocks).to_string())
        })
    }

    /// A report's page.
    fn page(&self, py: Python<'_>, title: Option<&str>) -> Option<String> {
        let nhpp_answers::Reply::Report(findings) = &self.0.reply else {
            return None;
        };
        Some(py.detach(|| {
            Report::from_findings(findings, title, &spell)
                .html()
                .to_owned()
        }))
    }

    /// A simulated log as CSV.
    fn csv(&self) -> PyResult<Vec<u8>> {
        let mut csv = Vec::new();
        match &self.0.reply {
            nhpp_answers::Reply::Simulate(simulation) if let Some(log) = &simulation.log => {
                io::write_csv(log, &mut csv)
                    .map_err(|cause| PyRuntimeError::new_err(cause.to_string()))?;
            }
            _ => csv.extend(b"time\n"),
        }
        Ok(csv)
    }
}

fn block(block: &Block) -> Value {
    let words = |text: &Text| text.worded(&spell);
    match block {
        Block::Text(text) => json!(["text", words(text)]),
        Block::Note(text) => json!(["note", words(text)]),
        Block::List(items) => json!(["list", items.iter().map(words).collect::<Vec<_>>()]),
        Block::Table(table) => json!(["table", table]),
        Block::Chart(chart) => drawn(chart),
        _ => json!(["gap", null]),
    }
}

fn drawn(chart: &Chart) -> Value {
    let svg = from_chart(chart).size(640, 320).svg();
    json!(["chart", {"description": chart.description, "svg": svg}])
}

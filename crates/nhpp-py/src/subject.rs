//! What questions are asked of: a log, and its forecast if they rest on one.

use std::sync::Arc;

use nhpp_answers::forecast::Forecaster;
use nhpp_answers::io::Log;
use nhpp_answers::{Refusal, Request};
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use pyo3::types::{IntoPyDict, PyDict};

use crate::refusal::Refused;
use crate::source::Source;
use crate::work::interruptibly;
use crate::{plain, values};

#[pyclass(frozen, module = "nhpp._native")]
#[derive(Clone)]
pub struct Subject {
    /// The request that it was opened for.
    request: Arc<Request>,
    pub log: Option<Arc<Log>>,
    pub forecaster: Option<Arc<Forecaster>>,
}

pub fn request(name: &str, options: &Bound<'_, PyAny>) -> PyResult<Request> {
    Request::new(name, values::json(options)?).map_err(|refusal| raise(options.py(), refusal))
}

fn raise(py: Python<'_>, refusal: Refusal) -> PyErr {
    Refused::from(refusal).raise(py)
}

/// Reads the log as the question `name` needs it, and makes any forecast that the question rests on.
#[pyfunction]
pub fn open(
    name: &str,
    options: &Bound<'_, PyAny>,
    source: Option<&Bound<'_, PyAny>>,
) -> PyResult<Subject> {
    let (request, source) = (
        request(name, options)?,
        source.map(Source::new).transpose()?,
    );
    interruptibly(options.py(), move |progress| {
        let reading = request.reading()?;
        let log = source.map(|source| source.read(&reading)).transpose();
        let log = log.map_err(|error| Refused::advised(request.unread(error)))?;
        let forecaster = log.as_ref().map(|log| request.forecaster(log, progress));
        Ok(Subject {
            forecaster: forecaster.transpose()?.flatten().map(Arc::new),
            log: log.map(Arc::new),
            request: Arc::new(request),
        })
    })
}

/// Finds a fit's estimates alone, if the question allows that. Beside them is the log, if it had to be read.
#[pyfunction]
pub fn estimate<'py>(
    options: &Bound<'py, PyAny>,
    source: &Bound<'py, PyAny>,
) -> PyResult<(Option<Subject>, Option<Bound<'py, PyDict>>)> {
    if let Some(estimates) = plain::estimates(options, source) {
        return Ok((None, Some(estimates?)));
    }
    let (py, request, source) = (options.py(), request("fit", options)?, Source::new(source)?);
    let is_small = source.is_small();
    let work = move || -> Result<_, Refused> {
        let log = source.read(&request.reading()?);
        let log = log.map_err(|error| Refused::advised(request.unread(error)))?;
        let estimates = request.estimates(&log);
        let subject = Subject {
            request: Arc::new(request),
            log: Some(Arc::new(log)),
            forecaster: None,
        };
        Ok((estimates, subject))
    };
    let (estimates, subject) = match is_small {
        true => py.detach(work).map_err(|refused| refused.raise(py))?,
        false => interruptibly(py, move |_| work())?,
    };
    let estimates = estimates.map(|named| named.iter().into_py_dict(py));
    Ok((Some(subject), estimates.transpose()?))
}

#[pymethods]
impl Subject {
    /// The posterior as JSON.
    fn posterior(&self, py: Python<'_>) -> PyResult<String> {
        let saved = self.request.posterior(self.forecaster.as_deref());
        serde_json::to_string_pretty(&saved.map_err(|refusal| raise(py, refusal))?)
            .map_err(|cause| PyRuntimeError::new_err(cause.to_string()))
    }

    /// The text of a study, if there is a log.
    fn study(&self, py: Python<'_>) -> PyResult<Option<String>> {
        let study = self.log.as_ref().map(|log| self.request.study(log));
        study.transpose().map_err(|refusal| raise(py, refusal))
    }
}

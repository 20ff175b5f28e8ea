//! The fit that a bootstrap repeats: one model, a few times in order, and perhaps an end.
//!
//! It takes a few microseconds, and making a request and a log would take several times as long. So
//! those wait until more than the estimates is wanted.

use nhpp_answers::Request;
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::types::{IntoPyDict, PyBool, PyBytes, PyDict, PyString};

use crate::source::{SMALL_LOG, doubles};

/// `None` for any other question, and wherever there is something to refuse or explain.
pub fn estimates<'py>(
    options: &Bound<'py, PyAny>,
    source: &Bound<'py, PyAny>,
) -> Option<PyResult<Bound<'py, PyDict>>> {
    let (py, options) = (options.py(), options.cast::<PyDict>().ok()?);
    let name = options.get_item(intern!(py, "model")).ok()??;
    let model = name.cast::<PyString>().ok()?.to_str().ok()?;
    let end = match (options.len(), options.get_item(intern!(py, "end")).ok()?) {
        (1, None) => None,
        (2, Some(end)) if !end.is_instance_of::<PyBool>() => Some(end.extract::<f64>().ok()?),
        _ => return None,
    };
    let ((header, cells),): ((String, Bound<'py, PyBytes>),) = source.extract().ok()?;
    let times = doubles(&cells);
    if !header.is_empty() || times.len() > SMALL_LOG {
        return None;
    }
    let times: Vec<f64> = times.collect();
    let parameters = py.detach(|| Request::estimates_of(model, &times, end))?;
    Some(parameters.into_py_dict(py))
}

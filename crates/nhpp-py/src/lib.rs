//! `nhpp._native`, the compiled half of the Python package. Its API is the package's own affair.
//!
//! It hands Python's values to `nhpp-answers` and its answers back, and knows no question by name.
//! `python/nhpp/_native.pyi` states the types.

#![cfg(feature = "extension")]

mod plain;
mod refusal;
mod reply;
mod source;
mod spelling;
mod subject;
mod values;
mod work;

use pyo3::prelude::*;

#[pymodule]
mod _native {
    use std::ffi::OsString;
    use std::io::ErrorKind;
    use std::path::PathBuf;

    use nhpp_answers::io;
    use pyo3::prelude::*;

    #[pymodule_export]
    use crate::reply::{Reply, ask};
    #[pymodule_export]
    use crate::subject::{Subject, estimate, open};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    #[pymodule_export]
    const FILE_BYTES: u64 = io::limits::FILE_BYTES;

    /// Runs the `nhpp` command, and returns its exit status.
    #[pyfunction]
    fn command(py: Python<'_>, arguments: Vec<OsString>) -> u8 {
        py.detach(|| nhpp_cli::run(arguments))
    }

    /// Replaces a file as a whole, or leaves it as it was.
    #[pyfunction]
    fn replace_file(py: Python<'_>, path: PathBuf, content: &[u8]) -> std::io::Result<()> {
        py.detach(|| io::replace_file(&path, content))
            .map_err(|error| {
                // The kind chooses the subclass of `OSError`.
                let kind = match &error {
                    io::Error::Io { cause, .. } => cause.kind(),
                    _ => ErrorKind::Other,
                };
                std::io::Error::new(kind, error.to_string())
            })
    }
}

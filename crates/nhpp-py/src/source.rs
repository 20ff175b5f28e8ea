//! A log as `nhpp._data` hands it over.

use nhpp_answers::io::{self, Frame, Log, Options};
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use pyo3::types::{PyBytes, PyTuple};

/// Up to this many numbers, a log is read and one model is fitted in about a millisecond or less.
pub const SMALL_LOG: usize = 10_000;

pub enum Source {
    File(PyBackedBytes),
    Frame { frame: Frame, is_small: bool },
}

pub fn doubles<'a>(bytes: &'a Bound<'_, PyBytes>) -> impl ExactSizeIterator<Item = f64> + 'a {
    let (numbers, _) = bytes.as_bytes().as_chunks();
    numbers.iter().copied().map(f64::from_le_bytes)
}

impl Source {
    /// From a file's bytes, or a tuple of columns. A column is a name with a list of texts, or with
    /// its numbers as little-endian doubles.
    pub fn new(source: &Bound<'_, PyAny>) -> PyResult<Self> {
        let Ok(columns) = source.cast::<PyTuple>() else {
            return Ok(Self::File(source.extract()?));
        };
        let (mut frame, mut is_small) = (Frame::default(), columns.len() == 1);
        for column in columns {
            let (name, cells): (String, Bound<'_, PyAny>) = column.extract()?;
            frame = match cells.cast::<PyBytes>() {
                Ok(bytes) => {
                    let numbers = doubles(bytes);
                    is_small &= numbers.len() <= SMALL_LOG;
                    frame.numbers(name, numbers)
                }
                Err(_) => {
                    is_small = false;
                    frame.texts(name, cells.extract::<Vec<String>>()?)
                }
            };
        }
        Ok(Self::Frame { frame, is_small })
    }

    /// Whether starting a thread would cost more than the work.
    pub fn is_small(&self) -> bool {
        matches!(self, Self::Frame { is_small: true, .. })
    }

    pub fn read(&self, options: &Options) -> Result<Log, io::Error> {
        match self {
            Self::File(bytes) => io::read_bytes(bytes, options),
            Self::Frame { frame, .. } => frame.read(options),
        }
    }
}

//! The module `hfray._native`, which runs hfray's jobs for the Python package.

mod column;

use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use hfray::{ErrorKind, Job};
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyDict, PyTuple};
use serde::Serialize;

use self::column::Column;

pyo3::import_exception!(hfray._errors, InputError);

/// Ctrl-C is noticed within this time, which is too short for a person to see.
const SIGNAL_INTERVAL: Duration = Duration::from_millis(50);

fn raised(error: hfray::Error) -> PyErr {
    match error.kind {
        ErrorKind::Internal => PyRuntimeError::new_err(error.to_string()),
        _ => InputError::new_err((error.message, error.field)),
    }
}

fn fault(error: impl std::fmt::Display) -> PyErr {
    PyRuntimeError::new_err(error.to_string())
}

/// Does the work on another thread, without the GIL, and cancels it if a signal's handler raises.
fn interruptible<T: Send>(
    py: Python<'_>,
    work: impl FnOnce(&Job) -> PyResult<T> + Send,
) -> PyResult<T> {
    let job = &Job::default();
    py.detach(|| {
        let (sender, outcome) = mpsc::channel();
        std::thread::scope(|scope| {
            let worker = scope.spawn(move || drop(sender.send(work(job))));
            loop {
                match outcome.recv_timeout(SIGNAL_INTERVAL) {
                    Ok(outcome) => return outcome,
                    Err(RecvTimeoutError::Timeout) => {
                        #[expect(clippy::redundant_closure_for_method_calls, reason = "lifetimes")]
                        Python::attach(|py| py.check_signals()).inspect_err(|_| job.cancel())?;
                    }
                    Err(RecvTimeoutError::Disconnected) => {
                        drop(worker.join());
                        return Err(fault("hfray failed on this request, which is a bug"));
                    }
                }
            }
        })
    })
}

#[pyclass(frozen)]
struct Session(hfray::Session);

#[pymethods]
impl Session {
    #[new]
    #[expect(clippy::needless_pass_by_value, reason = "PyO3 makes the vector")]
    fn new(py: Python<'_>, flags: Vec<String>) -> PyResult<Self> {
        py.detach(|| hfray::Session::new(&flags)).map(Self).map_err(raised)
    }

    /// The JSON answer, as a column with one row.
    fn answer<'py>(
        &self,
        py: Python<'py>,
        name: &str,
        body: &[u8],
    ) -> PyResult<Bound<'py, PyTuple>> {
        let column = interruptible(py, |job| {
            let mut column = Column::default();
            // Writing and reading the JSON of a fan takes about as long as tracing it.
            let written = if name == "trace" {
                self.0.trace(body, job).map_err(raised)?.serialize(&mut column)
            } else {
                let json = self.0.answer(name, body, "json", job).map_err(raised)?;
                let reader = &mut serde_json::Deserializer::from_slice(&json);
                serde_transcode::transcode(reader, &mut column)
            };
            written.map(|()| column).map_err(fault)
        })?;
        parts(py, column)
    }

    fn render(&self, py: Python<'_>, name: &str, body: &[u8], format: &str) -> PyResult<String> {
        let bytes = interruptible(py, |job| self.0.answer(name, body, format, job).map_err(raised));
        String::from_utf8(bytes?).map_err(fault)
    }
}

/// The arguments of `Column` in `hfray/_column.py`.
fn parts(py: Python<'_>, column: Column) -> PyResult<Bound<'_, PyTuple>> {
    let members = PyDict::new(py);
    for (name, member) in column.members {
        members.set_item(name, parts(py, member)?)?;
    }
    (
        PyBytes::new(py, &column.kinds),
        PyBytes::new(py, bytemuck::cast_slice(&column.numbers)),
        column.texts,
        PyBytes::new(py, bytemuck::cast_slice(&column.lengths)),
        column.items.map(|items| parts(py, *items)).transpose()?,
        members,
    )
        .into_pyobject(py)
}

/// Doubles as a JSON array, several times as fast as Python writes them. NaN becomes null.
#[pyfunction]
fn array_json(doubles: &[u8]) -> PyResult<String> {
    let values: Vec<f64> = doubles.as_chunks().0.iter().copied().map(f64::from_ne_bytes).collect();
    serde_json::to_string(&values).map_err(fault)
}

#[pyfunction]
fn decode(file: &[u8]) -> PyResult<String> {
    hfray::Session::decode(file).map_err(raised)
}

#[pymodule(name = "_native")]
fn native(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add("VERSION", env!("CARGO_PKG_VERSION"))?;
    module.add_class::<Session>()?;
    module.add_function(wrap_pyfunction!(array_json, module)?)?;
    module.add_function(wrap_pyfunction!(decode, module)?)
}

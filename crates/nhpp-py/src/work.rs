//! Long work, done away from the interpreter so that other threads run and Ctrl-C is heard.

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;
use std::{mem, process, thread};

use nhpp_answers::Progress;
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::refusal::Refused;

/// How often signals are looked for.
const POLL_INTERVAL: Duration = Duration::from_millis(40);

/// The threads, and the process that they belong to. Rayon's global pool would not do: a forked
/// child, as `multiprocessing` makes, would inherit it without its threads and wait for ever.
static POOL: Mutex<Option<(u32, Arc<ThreadPool>)>> = Mutex::new(None);

/// It is held only while attached to the interpreter, so no fork happens meanwhile.
fn slot(_: Python<'_>) -> MutexGuard<'static, Option<(u32, Arc<ThreadPool>)>> {
    POOL.lock().unwrap_or_else(PoisonError::into_inner)
}

fn pool(py: Python<'_>) -> PyResult<Arc<ThreadPool>> {
    let mut slot = slot(py);
    if let Some((_, pool)) = slot.as_ref().filter(|(owner, _)| *owner == process::id()) {
        return Ok(Arc::clone(pool));
    }
    let pool = ThreadPoolBuilder::new().build();
    let pool = Arc::new(pool.map_err(|cause| PyRuntimeError::new_err(cause.to_string()))?);
    // Dropping a parent's pool would signal threads that do not exist here.
    mem::forget(slot.replace((process::id(), Arc::clone(&pool))));
    Ok(pool)
}

/// Does `work` on other threads. An interrupt is raised at once, and the work stops at its next stage.
pub fn interruptibly<T: Send + 'static>(
    py: Python<'_>,
    work: impl FnOnce(Progress) -> Result<T, Refused> + Send + 'static,
) -> PyResult<T> {
    let (pool, is_stopped) = (pool(py)?, Arc::new(AtomicBool::new(false)));
    let (sender, mut receiver) = mpsc::channel();
    let stop = Arc::clone(&is_stopped);
    thread::Builder::new().spawn(move || {
        let listener = |_: &str| match is_stopped.load(Relaxed) {
            true => ControlFlow::Break(()),
            false => ControlFlow::Continue(()),
        };
        // After an interrupt nobody is waiting.
        sender
            .send(pool.install(|| work(Progress::new(&listener))))
            .ok();
    })?;
    loop {
        let receiver = &mut receiver;
        match py.detach(move || receiver.recv_timeout(POLL_INTERVAL)) {
            Ok(outcome) => return outcome.map_err(|refused| refused.raise(py)),
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => {
                return Err(PyRuntimeError::new_err(
                    "nhpp has a bug; standard error says where",
                ));
            }
        }
        if let Err(interrupt) = py.check_signals() {
            stop.store(true, Relaxed);
            // The stage under way keeps these threads busy, and the next question must not queue behind it.
            slot(py).take();
            return Err(interrupt);
        }
    }
}

//! A spinner for long work. It shows only when standard error is a terminal, and leaves no trace.

use std::ops::ControlFlow;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Mutex, PoisonError};
use std::thread;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};
use nhpp_answers::{Progress, Refusal};

use crate::refusal;

/// Work that is over sooner than this shows nothing.
const DELAY: Duration = Duration::from_millis(400);
const FRAME: Duration = Duration::from_millis(100);

/// Asks a question, and meanwhile shows each stage that it reports.
pub fn watched<T>(ask: impl FnOnce(Progress) -> Result<T, Refusal>) -> refusal::Result<T> {
    let stage = Mutex::new(String::new());
    let listener = |now: &str| {
        now.clone_into(&mut stage.lock().unwrap_or_else(PoisonError::into_inner));
        ControlFlow::Continue(())
    };
    let what = || stage.lock().unwrap_or_else(PoisonError::into_inner).clone();
    Ok(spinning(what, || ask(Progress::new(&listener)))?)
}

/// Does `work`, and meanwhile shows what it is.
pub fn during<T>(what: &'static str, work: impl FnOnce() -> T) -> T {
    spinning(|| what.to_owned(), work)
}

fn spinning<T>(what: impl Fn() -> String + Send, work: impl FnOnce() -> T) -> T {
    let spinner = ProgressBar::new_spinner();
    if spinner.is_hidden() {
        return work();
    }
    let (working, watcher) = mpsc::channel::<()>();
    thread::scope(|scope| {
        scope.spawn(move || {
            let style = ProgressStyle::with_template("{spinner} {msg} ({elapsed})");
            spinner.set_style(style.unwrap_or_else(|_| ProgressStyle::default_spinner()));
            let mut wait = DELAY;
            while watcher.recv_timeout(wait) == Err(RecvTimeoutError::Timeout) {
                spinner.set_message(what());
                spinner.tick();
                wait = FRAME;
            }
            spinner.finish_and_clear();
        });
        let _until_done = working;
        work()
    })
}

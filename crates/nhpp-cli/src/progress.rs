//! A sign of life on long work. It shows only when standard error is a terminal, and leaves no trace.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};

/// Work that is over sooner than this shows nothing.
const PATIENCE: Duration = Duration::from_millis(400);
const FRAME: Duration = Duration::from_millis(100);

/// Does `work`, and meanwhile shows what it is and for how long it has run.
pub fn during<T>(what: &'static str, work: impl FnOnce() -> T) -> T {
    let spinner = ProgressBar::new_spinner();
    if spinner.is_hidden() {
        return work();
    }
    let (working, watcher) = mpsc::channel::<()>();
    thread::scope(|scope| {
        scope.spawn(move || {
            let style = ProgressStyle::with_template(&format!("{{spinner}} {what} ({{elapsed}})"));
            spinner.set_style(style.unwrap_or_else(|_| ProgressStyle::default_spinner()));
            let mut wait = PATIENCE;
            while watcher.recv_timeout(wait) == Err(RecvTimeoutError::Timeout) {
                spinner.tick();
                wait = FRAME;
            }
            spinner.finish_and_clear();
        });
        let _until_done = working;
        work()
    })
}

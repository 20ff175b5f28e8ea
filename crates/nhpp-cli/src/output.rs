//! Writing to the terminal and to files. Control characters are escaped here, once for all commands.

use std::io::{self, Write};
use std::path::Path;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::SeqCst};
use std::sync::{Arc, LazyLock};

use nhpp_answers::Answer;
use serde::Serialize;
use signal_hook::consts::signal::*;
use signal_hook::{flag, low_level};

use crate::flags;
use crate::refusal::{Refusal, Result};

/// How answers are shown.
#[derive(Debug, Clone, Copy)]
pub struct Output {
    pub json: bool,
}

impl Output {
    pub fn show(self, answer: &impl Answer) -> Result<()> {
        if self.json {
            return print(json(answer)?.as_bytes());
        }
        print(escaped(&answer.document().worded(&flags::spell)).as_bytes())
    }
}

/// A JSON document, with a line end.
pub fn json(value: &impl Serialize) -> Result<String> {
    Ok(escaped(&serde_json::to_string_pretty(value)?) + "\n")
}

/// Writes to standard output.
pub fn print(bytes: &[u8]) -> Result<()> {
    let mut stdout = io::stdout().lock();
    let written = stdout.write_all(bytes).and_then(|()| stdout.flush());
    written.map_err(Refusal::unwritten)
}

/// Whether `path` is `-`, which stands for standard input or output.
pub fn is_standard(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// Replaces the file at `path` as a whole. Without one, or with `-`, writes to standard output.
pub fn deliver(path: Option<&Path>, bytes: &[u8]) -> Result<()> {
    match path.filter(|path| !is_standard(path)) {
        Some(path) => replace(path, bytes),
        None => print(bytes),
    }
}

/// Replaces a file as a whole.
pub fn replace(path: &Path, bytes: &[u8]) -> Result<()> {
    let write = || nhpp_io::replace_file(path, bytes);
    // A pipe or a device can keep the writer waiting, and needs no temporary file.
    let is_special = path.exists() && !path.is_file();
    Ok(if is_special {
        write()
    } else {
        uninterrupted(write)
    }?)
}

/// Puts off an interrupt until `work` is done, so that it leaves no temporary file behind.
fn uninterrupted<T>(work: impl FnOnce() -> T) -> T {
    #[cfg(unix)]
    const SIGNALS: [i32; 5] = [SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGXFSZ];
    #[cfg(not(unix))]
    const SIGNALS: [i32; 2] = [SIGINT, SIGTERM];
    /// Whether no work is under way, and the signal that came while some was.
    static STATE: LazyLock<(Arc<AtomicBool>, Arc<AtomicUsize>)> = LazyLock::new(|| {
        let (is_idle, pending) = (Arc::new(AtomicBool::new(true)), Arc::default());
        for signal in SIGNALS {
            // Without a handler the work is still done, as it is on a platform without signals.
            let _ = flag::register_conditional_default(signal, Arc::clone(&is_idle));
            let _ = flag::register_usize(signal, Arc::clone(&pending), signal as usize);
        }
        (is_idle, pending)
    });
    let (is_idle, pending) = &*STATE;
    is_idle.store(false, SeqCst);
    let outcome = work();
    is_idle.store(true, SeqCst);
    if let signal @ 1.. = pending.swap(0, SeqCst) {
        let _ = low_level::emulate_default_handler(signal as i32);
    }
    outcome
}

/// Writes a line to standard error.
pub fn remark(text: &str) {
    // If that is closed too, there is nobody left to tell.
    let _ = writeln!(io::stderr(), "{}", escaped(text.trim_end()));
}

/// Escapes control characters but the line end, and those that reorder text. The escapes are JSON's,
/// so a JSON document keeps its meaning.
pub fn escaped(text: &str) -> String {
    let mut safe = String::with_capacity(text.len());
    for character in text.chars() {
        let reorders = matches!(character, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
        if reorders || (character.is_control() && character != '\n') {
            safe += &format!("\\u{:04x}", u32::from(character));
        } else {
            safe.push(character);
        }
    }
    safe
}

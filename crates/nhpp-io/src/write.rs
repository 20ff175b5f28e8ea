//! Writes failure data as CSV, and replaces files safely.

use std::collections::HashSet;
use std::fs::{self, OpenOptions};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use nhpp_models::{Failures, System};

use crate::error::{Error, Result};
use crate::interpret::Mark;
use crate::quote::exact;
use crate::quoted_path;
use crate::source::trimmed;
use crate::value::guard::needs_guard;

/// Writes failure data as CSV that reads back the same, in the simplest layout that holds it.
///
/// A system's name that a spreadsheet would run as a formula gets an apostrophe in front, which
/// reading takes off again. Names are trimmed and cut to 300 bytes, and one that is empty or
/// taken gets the system's number.
///
/// ```
/// let data = nhpp_io::models::Failures::from_times([3.0, 8.5])?.ended_at(20.0)?;
/// let mut csv = Vec::new();
/// nhpp_io::write_csv(&data, &mut csv)?;
/// assert_eq!(csv, b"time,event\n3,1\n8.5,1\n20,0\n");
/// # Ok::<(), nhpp_io::Error>(())
/// ```
///
/// # Errors
///
/// If the writer fails. See [`Error::is_broken_pipe`].
pub fn write_csv(failures: &Failures, writer: impl Write) -> Result<()> {
    write_rows(failures.systems(), &mut BufWriter::new(writer))
        .map_err(|cause| Error::io("write the output", cause))
}

struct Line {
    /// The start of the period of observation.
    start: f64,
    time: f64,
    mark: Mark,
    /// The start and the count of the interval that ends here.
    count: Option<(f64, u64)>,
}

fn lines(system: &System) -> impl Iterator<Item = Line> {
    let mut times = system.times().iter().copied().peekable();
    let mut counts = system.counts().iter().peekable();
    let mut windows = system.windows().iter().peekable();
    let is_plain = is_plain_counts(system);
    std::iter::from_fn(move || {
        let window = **windows.peek()?;
        let next_time = times.peek().map_or(f64::INFINITY, |&time| time);
        let (time, mark, count) = if let Some(counted) =
            counts.next_if(|counted| counted.end <= window.end.min(next_time))
        {
            (
                counted.end,
                Mark::COUNTED,
                Some((counted.start, counted.count)),
            )
        } else if let Some(time) = times.next_if(|&time| time <= window.end) {
            (time, Mark::FAILURE, None)
        } else {
            windows.next();
            if windows.peek().is_none() && (system.is_failure_ended() || is_plain) {
                return None;
            }
            (window.end, Mark::END, None)
        };
        Some(Line {
            start: window.start,
            time,
            mark,
            count,
        })
    })
}

/// Whether counted intervals, and nothing else, cover the one period of observation.
fn is_plain_counts(system: &System) -> bool {
    let counts = system.counts();
    system.times().is_empty()
        && counts
            .first()
            .is_some_and(|first| first.start == system.start())
        && counts.last().is_some_and(|last| last.end == system.end())
        && counts.windows(2).all(|pair| pair[0].end == pair[1].start)
}

fn write_rows(systems: &[System], out: &mut impl Write) -> io::Result<()> {
    let any = |test: fn(&System) -> bool| systems.iter().any(test);
    let has_counts = any(|system| !system.counts().is_empty());
    let columns = [
        (
            "system",
            systems.len() > 1 || any(|system| system.name().is_some()),
        ),
        (
            "start",
            any(|system| system.start() > 0.0 || system.windows().len() > 1),
        ),
        (
            "from",
            any(|system| !system.counts().is_empty() && !is_plain_counts(system)),
        ),
        ("time", true),
        ("count", has_counts),
        ("event", any(|system| !is_plain_counts(system))),
    ];
    // Without `start`, a reader takes the intervals that `from` gives for all that was observed.
    let mut wanted = columns.map(|column| column.1);
    wanted[1] |= wanted[2];
    let mut row = |fields: [&str; 6]| {
        let mut separator = "";
        for (field, _) in fields.iter().zip(wanted).filter(|(_, wanted)| *wanted) {
            write!(out, "{separator}{field}")?;
            separator = ",";
        }
        writeln!(out)
    };
    row(columns.map(|column| column.0))?;
    let mut taken = HashSet::new();
    for (index, system) in systems.iter().enumerate() {
        let name = trimmed(system.name().unwrap_or_default());
        let mut name = trimmed(&name[..name.floor_char_boundary(300)]).to_owned();
        while name.is_empty() || !taken.insert(name.clone()) {
            name = format!("{name} ({})", index + 1).trim().to_owned();
        }
        let name = field(&name);
        for line in lines(system) {
            let start = if wanted[1] {
                exact(line.start)
            } else {
                String::new()
            };
            let (from, count) = line
                .count
                .map(|(from, count)| (exact(from), count.to_string()))
                .unwrap_or_default();
            let event = match line.mark {
                Mark::FAILURE => "1",
                Mark::END => "0",
                _ => "",
            };
            row([&name, &start, &from, &exact(line.time), &count, event])?;
        }
    }
    out.flush()
}

fn field(name: &str) -> String {
    let guard = if needs_guard(name) { "'" } else { "" };
    if name.contains([',', ';', '|', '"', '\t', '\r', '\n']) {
        format!("\"{guard}{}\"", name.replace('"', "\"\""))
    } else {
        format!("{guard}{name}")
    }
}

/// Writes a file so that it holds either its old content or all of the new, whatever happens.
///
/// The content goes to a temporary file in the same folder, which then takes the file's name and
/// permissions. A symbolic link is followed and stays a link. What is not a regular file, such as
/// a pipe or `/dev/stdout`, is written to directly.
///
/// # Errors
///
/// If the file is read-only, its folder is missing or cannot be written, or the disk is full.
#[doc(hidden)]
pub fn replace_file(path: impl AsRef<Path>, content: &[u8]) -> Result<()> {
    let path = path.as_ref();
    replace(path, content).map_err(|cause| Error::io(format!("write {}", quoted_path(path)), cause))
}

fn replace(path: &Path, content: &[u8]) -> io::Result<()> {
    let existing = match fs::metadata(path) {
        Ok(metadata) => Some(metadata),
        Err(cause) if cause.kind() == io::ErrorKind::NotFound => None,
        Err(cause) => return Err(cause),
    };
    let target = link_target(path).filter(|_| existing.as_ref().is_none_or(fs::Metadata::is_file));
    let Some(target) = target else {
        return OpenOptions::new()
            .append(true)
            .open(path)?
            .write_all(content);
    };
    if existing
        .as_ref()
        .is_some_and(|metadata| metadata.permissions().readonly())
    {
        return Err(io::Error::new(
            io::ErrorKind::PermissionDenied,
            "it is read-only",
        ));
    }
    // The temporary file's name would only confuse a message about the folder.
    let plain = |cause: io::Error| match cause.kind() {
        kind @ io::ErrorKind::NotFound => {
            let folder = quoted_path(folder(&target));
            let message =
                format!("the folder {folder} does not exist; create it, or choose another");
            io::Error::new(kind, message)
        }
        kind => io::Error::from(kind),
    };
    // Made like any new file, it gets the permissions that the user's umask allows.
    let create = |path: &Path| OpenOptions::new().write(true).create_new(true).open(path);
    let mut file = tempfile::Builder::new()
        .prefix(".nhpp-")
        .make_in(folder(&target), create)
        .map_err(plain)?;
    if let Some(metadata) = existing {
        file.as_file().set_permissions(metadata.permissions())?;
    }
    file.as_file_mut().write_all(content)?;
    file.as_file().sync_all()?;
    file.persist(&target)
        .map(drop)
        .map_err(|failure| failure.error)
}

fn folder(path: &Path) -> &Path {
    path.parent()
        .filter(|parent| !parent.as_os_str().is_empty())
        .unwrap_or(Path::new("."))
}

/// Where a chain of links ends, even if nothing is there yet. `None` if it leads to an open
/// descriptor, as `/dev/stdout` does: the file behind that belongs to whoever opened it.
fn link_target(path: &Path) -> Option<PathBuf> {
    let mut path = path.to_owned();
    // The system has followed this chain already, so it is no loop; the bound is for a race.
    for _ in 0..64 {
        let real = fs::canonicalize(folder(&path)).unwrap_or_default();
        if real.starts_with("/proc") || real.starts_with("/dev/fd") {
            return None;
        }
        match fs::read_link(&path) {
            Ok(next) => path = folder(&path).join(next),
            Err(_) => break,
        }
    }
    Some(path)
}

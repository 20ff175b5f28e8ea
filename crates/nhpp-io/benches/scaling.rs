//! Time and peak memory of reading 1e5, 1e6 and 1e7 rows: `cargo bench -p nhpp-io`.
//!
//! Each file is read by a process of its own, so that the peak is that of one reading.

use std::error::Error;
use std::fs::{self, File};
use std::io::{BufWriter, Write};
use std::path::Path;
use std::process::Command;
use std::time::{Duration, Instant};

use jiff::Timestamp;
use nhpp_io::Options;

type Result<T> = std::result::Result<T, Box<dyn Error>>;

/// A kind of file: its name, its header, and its n-th row.
type Kind = (&'static str, &'static str, fn(u64) -> String);

const KINDS: [Kind; 6] = [
    ("times", "time", |n| format!("{}.25", 7 * n)),
    ("counts", "time,count", |n| {
        format!("{n},{}", scrambled(n) % 9)
    }),
    ("fleet of 1,000, unsorted", "system,time,event", |n| {
        format!("pump-{},{}.5,1", n % 1000, scrambled(n))
    }),
    ("tracker export, unsorted", "Key,Type,Created", |n| {
        format!("APP-{n},Bug,{}", date(n).strftime("%d/%b/%y %I:%M %p"))
    }),
    ("bare dates, unsorted", "date", |n| {
        date(n).strftime("%Y-%m-%d").to_string()
    }),
    ("JSON lines, unsorted", "", |n| {
        format!(r#"{{"number":{n},"createdAt":"{}"}}"#, date(n))
    }),
];

/// Spreads the rows over three years of seconds, in no order.
fn scrambled(n: u64) -> u64 {
    (n.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 20) % 94_608_000
}

fn date(n: u64) -> Timestamp {
    Timestamp::from_second(1_700_000_000 + scrambled(n) as i64).expect("within three years of 2023")
}

/// Prints the best of three readings, and the peak memory where the system tells it.
fn measure(path: &str) -> Result<()> {
    let (mut best, mut peak) = (Duration::MAX, None);
    for _ in 0..3 {
        let started = Instant::now();
        nhpp_io::read_path(path, &Options::default())?;
        best = best.min(started.elapsed());
        peak = peak.or_else(peak_kilobytes);
    }
    let peak = peak.map_or("?".to_owned(), |peak| (peak * 1024 / 1_000_000).to_string());
    print!("{:.3} s, {peak} MB", best.as_secs_f64());
    Ok(())
}

fn peak_kilobytes() -> Option<u64> {
    let status = fs::read_to_string("/proc/self/status").ok()?;
    status
        .split("VmHWM:")
        .nth(1)?
        .split_whitespace()
        .next()?
        .parse()
        .ok()
}

fn write(path: &Path, (_, header, row): Kind, rows: u64) -> Result<()> {
    let mut file = BufWriter::new(File::create(path)?);
    writeln!(file, "{header}")?;
    (1..=rows).try_for_each(|n| writeln!(file, "{}", row(n)))?;
    Ok(file.flush()?)
}

fn main() -> Result<()> {
    let arguments: Vec<String> = std::env::args().collect();
    if let [_, flag, path] = &arguments[..]
        && flag == "--measure"
    {
        return measure(path);
    }
    // `cargo test --all-targets` runs this program too, without the flag.
    if !arguments.iter().any(|argument| argument == "--bench") {
        return Ok(());
    }
    let folder = tempfile::tempdir()?;
    let path = folder.path().join("log");
    println!("| file | 1e5 rows | 1e6 rows | 1e7 rows | size at 1e7 |\n|---|---|---|---|---|");
    for kind in KINDS {
        print!("| {} ", kind.0);
        for rows in [100_000, 1_000_000, 10_000_000] {
            write(&path, kind, rows)?;
            let run = Command::new(std::env::current_exe()?)
                .arg("--measure")
                .arg(&path)
                .output()?;
            if !run.status.success() {
                return Err(String::from_utf8_lossy(&run.stderr).into());
            }
            print!("| {} ", String::from_utf8_lossy(&run.stdout));
        }
        println!("| {} MB |", fs::metadata(&path)?.len() / 1_000_000);
    }
    Ok(())
}

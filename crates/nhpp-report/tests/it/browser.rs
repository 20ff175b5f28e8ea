//! The page in a real browser, at the widths of phones, a tablet and a desktop.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use nhpp_report::models::Failures;
use nhpp_report::{Options, Report, Target};

use crate::{MARKUP, counts, dated, power_law, worded};

/// What the checks must object to, lest they pass everything.
const FAULTY: &str = r#"<h1 style="width: 2000px">other</h1><img src="x.png"><script>document.title = "ran"</script>"#;

fn chromium() -> PathBuf {
    let path = env::var_os("PATH").unwrap_or_default();
    let names = ["chromium", "chromium-browser", "google-chrome"];
    let mut on_path =
        env::split_paths(&path).flat_map(|folder| names.map(|name| folder.join(name)));
    env::var_os("CHROMIUM")
        .map(PathBuf::from)
        .or_else(|| on_path.find(|file| file.is_file()))
        .expect("Chromium is not on PATH; install it, or set CHROMIUM to its path")
}

/// Whether this process is root's, judging by a folder that it made.
#[cfg(unix)]
fn is_root(own: &Path) -> bool {
    std::os::unix::fs::MetadataExt::uid(&own.metadata().unwrap()) == 0
}

#[cfg(not(unix))]
fn is_root(_: &Path) -> bool {
    false
}

/// The lines that browser.html writes about the pages in `folder`.
fn inspect(folder: &Path, pages: &[String]) -> Vec<String> {
    let harness = folder.join("browser.html");
    let pages = format!("pages = [{}]", pages.join(","));
    fs::write(
        &harness,
        include_str!("browser.html").replace("pages = PAGES", &pages),
    )
    .unwrap();
    let output = Command::new(chromium())
        .args([
            "--headless",
            "--disable-gpu",
            "--disable-quic",
            "--no-first-run",
        ])
        .args([
            "--disable-background-networking",
            "--disable-component-update",
            "--disable-sync",
        ])
        .args([
            "--allow-file-access-from-files",
            "--hide-scrollbars",
            "--timeout=120000",
            "--dump-dom",
        ])
        // Chromium will not start as root with its sandbox on.
        .args(is_root(folder).then_some("--no-sandbox"))
        .arg(format!(
            "--user-data-dir={}",
            folder.join("profile").display()
        ))
        .arg(&harness)
        .output()
        .unwrap();
    let dom = String::from_utf8_lossy(&output.stdout);
    let Some((_, result)) = dom.split_once("<pre id=\"result\">") else {
        panic!(
            "Chromium gave no page: {}",
            String::from_utf8_lossy(&output.stderr)
        );
    };
    result
        .split_once("</pre>")
        .unwrap()
        .0
        .lines()
        .map(Into::into)
        .collect()
}

#[test]
#[ignore = "needs Chromium; .ci/browser runs it"]
fn pages_fit_the_screen_and_load_nothing() {
    let folder = tempfile::tempdir().unwrap();
    let mut pages = Vec::new();
    let mut save = |name: &str, html: &str, title: &str, plots: usize, ordinary: bool| {
        fs::write(folder.path().join(name), html).unwrap();
        let title = format!("{title:?}").replace('<', "\\x3c");
        pages.push(format!(
            "{{file: {name:?}, title: {title}, plots: {plots}, ordinary: {ordinary}}}"
        ));
    };
    let page = |data: &Failures, options: Options| {
        let report = Report::new(data, &options.target(Target::Mtbf(3.0))).unwrap();
        // The policy is a second line of defence, and would hide a fault in the first.
        let kept = report
            .html()
            .lines()
            .filter(|line| !line.contains("Content-Security-Policy"));
        kept.collect::<Vec<_>>().join("\n")
    };

    let times = power_law(100, 0.5);
    let fleet =
        Failures::fleet([("a", times.through(60.0).unwrap()), ("b", times.clone())]).unwrap();
    let weekly = counts([
        2100, 1700, 1900, 1100, 1200, 700, 800, 400, 500, 200, 300, 100,
    ]);
    for (name, data, options, plots) in [
        ("dated.html", &times, dated(), 4),
        ("fleet.html", &fleet, Options::default(), 4),
        (
            "counts.html",
            &weekly,
            Options::default().unit("week", "weeks"),
            4,
        ),
        (
            "single.html",
            &Failures::from_times([5.0]).unwrap(),
            Options::default(),
            2,
        ),
    ] {
        save(name, &page(data, options.title(name)), name, plots, true);
    }
    let hostile = format!("{MARKUP}{}", "long".repeat(60));
    save(
        "hostile.html",
        &page(&times, worded(&hostile)),
        &hostile,
        4,
        false,
    );
    save("faulty.html", FAULTY, "faulty", 4, false);

    let lines = inspect(folder.path(), &pages);
    assert_eq!(lines.len(), 4 * pages.len(), "{lines:#?}");
    for line in &lines {
        let expected = match line.starts_with("faulty") {
            true => ": overflow, request, script, title, plots",
            false => ": ok",
        };
        assert!(line.ends_with(expected), "{lines:#?}");
    }
}

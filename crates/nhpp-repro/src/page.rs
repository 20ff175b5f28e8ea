//! A paper's page: its sections, and how they are written out as Markdown.

use crate::row::{Row, Slip, Verdict};
use crate::{File, Paper};

/// Everything that was recomputed for one paper.
#[derive(Debug)]
pub struct Page {
    pub(crate) paper: Paper,
    pub(crate) sections: Vec<Section>,
}

/// Rows on one subject, with what a reader needs to know about them.
#[derive(Debug, Default)]
pub(crate) struct Section {
    title: String,
    text: String,
    rows: Vec<Row>,
    /// Results of ours that have no printed counterpart, the heading first.
    table: Vec<Vec<String>>,
    /// Each figure's caption and drawing.
    figures: Vec<(String, File)>,
}

impl Section {
    pub fn new(title: &str, text: &str) -> Self {
        Self {
            title: title.into(),
            text: text.into(),
            ..Self::default()
        }
    }

    pub fn add(&mut self, row: impl Into<Row>) {
        self.rows.push(row.into());
    }

    pub fn table(&mut self, heading: &[&str], lines: Vec<Vec<String>>) {
        self.table = vec![heading.iter().map(|&name| name.into()).collect()];
        self.table.extend(lines);
    }

    pub fn figure(&mut self, name: &str, caption: &str, svg: String) {
        let file = File {
            name: format!("{name}.svg"),
            text: svg,
        };
        self.figures.push((caption.into(), file));
    }

    /// Its tables, each followed by an empty line.
    fn tables(&self) -> String {
        let has_slip = self.rows.iter().any(|row| row.slip.is_some());
        let line = |mut cells: Vec<String>| {
            if !has_slip {
                cells.remove(4);
            }
            cells
        };
        let heading = [
            "where",
            "quantity",
            "printed",
            "ours",
            "with the slip",
            "tolerance",
            "verdict",
        ];
        let mut rows = vec![line(heading.map(String::from).into())];
        rows.extend(self.rows.iter().map(|row| {
            let slip = row
                .slip
                .as_ref()
                .map(|(slip, value)| format!("{value} ({})", slip.name));
            line(vec![
                row.place.clone(),
                row.quantity.clone(),
                row.printed.clone(),
                row.ours.clone(),
                slip.unwrap_or_default(),
                row.tolerance.clone(),
                row.verdict.to_string(),
            ])
        }));
        let tables = [&rows, &self.table]
            .into_iter()
            .filter(|lines| lines.len() > 1);
        tables.map(|lines| table(lines) + "\n").collect()
    }
}

impl Page {
    /// The paper.
    pub fn paper(&self) -> Paper {
        self.paper
    }

    fn rows(&self) -> impl Iterator<Item = &Row> {
        self.sections.iter().flat_map(|section| &section.rows)
    }

    /// How many rows have each of [`Verdict::ALL`].
    pub fn tally(&self) -> Tally {
        Tally(Verdict::ALL.map(|verdict| self.rows().filter(|row| row.verdict == verdict).count()))
    }

    /// The tables under their headings, aligned for a terminal.
    pub fn tables(&self) -> String {
        let mut text = format!("# {}\n\n", self.paper.title());
        for section in &self.sections {
            text += &format!("## {}\n\n{}", section.title, section.tables());
        }
        text + &format!("{}\n", self.tally())
    }

    /// The page as Markdown, and its figures as SVG.
    pub fn files(&self) -> Vec<File> {
        let paper = self.paper;
        let mut text = format!(
            "{GENERATED}\n\n# {}\n\n{}\n\n{}\n\n{} The [index](README.md) says how verdicts are decided.\n\n",
            paper.title(),
            paper.citation(),
            paper.finding(),
            self.tally(),
        );
        let mut files = Vec::new();
        let mut told: Vec<&Slip> = Vec::new();
        for section in &self.sections {
            text += &format!(
                "## {}\n\n{}\n\n{}",
                section.title,
                section.text,
                section.tables()
            );
            for &(slip, _) in section.rows.iter().filter_map(|row| row.slip.as_ref()) {
                if !told.contains(&slip) {
                    text += &format!("**Slip “{}”.** {}\n\n", slip.name, slip.account);
                    told.push(slip);
                }
            }
            for (caption, file) in &section.figures {
                text += &format!("![{caption}]({})\n\n", file.name);
                files.push(file.clone());
            }
        }
        text.pop();
        files.insert(
            0,
            File {
                name: paper.file_name(),
                text,
            },
        );
        files
    }
}

/// How many rows have each of [`Verdict::ALL`].
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Tally(pub [usize; 4]);

impl Tally {
    /// The number of rows.
    pub fn rows(&self) -> usize {
        self.0.iter().sum()
    }
}

impl std::fmt::Display for Tally {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let counts = self.0.iter().zip(Verdict::ALL);
        let parts: Vec<String> = counts
            .map(|(count, verdict)| format!("{count} {verdict}"))
            .collect();
        write!(f, "{} rows: {}.", self.rows(), parts.join(", "))
    }
}

pub(crate) const GENERATED: &str =
    "<!-- Written by `cargo xtask reproduce` from crates/nhpp-repro. Edit that, not this. -->";

/// A Markdown table with its columns aligned. The first line is the heading.
pub(crate) fn table(lines: &[Vec<String>]) -> String {
    // The accents of β̂ and s̄ take no room.
    let width = |cell: &String| {
        cell.chars()
            .filter(|c| !('\u{300}'..='\u{36f}').contains(c))
            .count()
    };
    let widths: Vec<usize> = (0..lines[0].len())
        .map(|column| {
            lines
                .iter()
                .map(|line| width(&line[column]))
                .max()
                .unwrap_or(0)
        })
        .collect();
    let write = |line: &Vec<String>| {
        let pad = |(cell, room): (&String, &usize)| {
            format!("| {cell}{} ", " ".repeat(room - width(cell)))
        };
        line.iter().zip(&widths).map(pad).collect::<String>() + "|\n"
    };
    let rule = widths.iter().map(|&room| "-".repeat(room)).collect();
    [&lines[0], &rule]
        .into_iter()
        .chain(&lines[1..])
        .map(write)
        .collect()
}

//! A part of a paper's audit: rows on one subject, with what a reader needs to know about them.

use crate::File;
use crate::document::{Document, Lines, headed};
use crate::published::{Cell, Published};
use crate::row::{Row, Slip};
use crate::verdict::Kind;

#[derive(Debug, Default)]
pub struct Section {
    title: String,
    text: String,
    pub rows: Vec<Row>,
    /// The paper's tables that these rows fill. The page shows them before the audit.
    pub published: Vec<Published>,
    /// Results of ours that have no printed counterpart.
    tables: Vec<Lines>,
    /// Each figure's caption and drawing.
    pub figures: Vec<(String, File)>,
    figures_in_pairs: bool,
}

impl Section {
    pub fn new(title: &str, text: &str) -> Self {
        Self {
            title: title.into(),
            text: text.into(),
            ..Self::default()
        }
    }

    /// Adds a row. If it is a result, the page's first table lists it.
    pub fn add(&mut self, row: impl Into<Row>) {
        self.rows.push(row.into());
    }

    /// Adds a row, and gives the cell that stands for it in a published table.
    pub fn tabulate(&mut self, row: impl Into<Row>) -> Cell {
        let row = Row {
            is_tabulated: true,
            ..row.into()
        };
        let cell = Cell::from(&row);
        self.rows.push(row);
        cell
    }

    pub fn table(&mut self, heading: &[&str], lines: Vec<Vec<String>>) {
        self.tables.push(headed(heading, lines));
    }

    pub fn figure(&mut self, name: &str, caption: &str, svg: String) {
        let file = File {
            name: format!("{name}.svg"),
            text: svg,
        };
        self.figures.push((caption.into(), file));
    }

    /// Sets each second figure beside the one before it.
    pub fn pair_figures(&mut self) {
        self.figures_in_pairs = true;
    }

    /// Writes it, with the account of each slip that is not yet among those `told`.
    pub fn write(&self, document: &mut Document, told: &mut Vec<&'static Slip>) {
        document.heading(3, &self.title);
        document.paragraph(&self.text);
        let is_example = |row: &Row| row.kind == Kind::Example;
        for rows in self.rows.chunk_by(|a, b| is_example(a) == is_example(b)) {
            // A paper prints no value for an example of ours.
            let theirs = if is_example(&rows[0]) {
                "by the paper, on our example"
            } else {
                "printed"
            };
            document.folded_table(audit(rows, theirs));
        }
        for &(slip, _) in self.rows.iter().filter_map(|row| row.slip.as_ref()) {
            if !told.contains(&slip) {
                document.paragraph(format!("**“{}”.** {}", slip.name, slip.account));
                told.push(slip);
            }
        }
        for lines in &self.tables {
            document.folded_table(lines.clone());
        }
        let image = |(caption, file): &(String, File)| format!("![{caption}]({})", file.name);
        for figures in self
            .figures
            .chunks(if self.figures_in_pairs { 2 } else { 1 })
        {
            let images: Vec<String> = figures.iter().map(image).collect();
            document.markdown_only(match &images[..] {
                [left, right] => format!("| {left} | {right} |\n|---|---|"),
                _ => images.concat(),
            });
        }
    }
}

/// `rows` as a table, in which the paper's values are headed `theirs`.
fn audit(rows: &[Row], theirs: &str) -> Lines {
    const SLIP_COLUMN: usize = 4;
    let line = |row: &Row| {
        let slip = row.slip.as_ref();
        vec![
            row.place.clone(),
            row.quantity.clone(),
            row.theirs.clone(),
            row.ours.clone(),
            slip.map_or(String::new(), |(slip, value)| {
                format!("{value} ({})", slip.name)
            }),
            row.tolerance.clone(),
            match &row.remark {
                Some(remark) => format!("{}: {remark}", row.verdict),
                None => row.verdict.to_string(),
            },
        ]
    };
    let heading = [
        "where",
        "quantity",
        theirs,
        "ours",
        "with the slip",
        "tolerance",
        "verdict",
    ];
    let mut lines = headed(&heading, rows.iter().map(line));
    if rows.iter().all(|row| row.slip.is_none()) {
        for line in &mut lines {
            line.remove(SLIP_COLUMN);
        }
    }
    lines
}

//! A paper's table in its own layout, with our values in it, and the printed ones where they differ.

use crate::File;
use crate::document::Document;
use crate::row::Row;
use crate::verdict::{Kind, Verdict};

/// Our value, and how the paper's compares.
#[derive(Debug, Clone)]
pub struct Cell {
    text: String,
    theirs: String,
    verdict: Verdict,
}

impl Cell {
    /// A label or an input, which there is nothing to compare with.
    pub fn plain(text: impl ToString) -> Self {
        Self {
            text: text.to_string(),
            theirs: String::new(),
            verdict: Verdict::Reproduced,
        }
    }

    fn marked(&self) -> String {
        match self.verdict.mark() {
            Some(mark) if self.text == self.theirs => format!("**{}** {mark}", self.text),
            Some(mark) => format!("**{}** ({}) {mark}", self.text, self.theirs),
            None => self.text.clone(),
        }
    }
}

impl From<&Row> for Cell {
    fn from(row: &Row) -> Self {
        Self {
            text: row.rounded.clone(),
            theirs: row.theirs.clone(),
            verdict: row.verdict,
        }
    }
}

#[derive(Debug, Clone)]
pub struct Published {
    /// The name of its CSV file, without the ending.
    pub name: String,
    pub title: &'static str,
    /// What a reader needs in order to lay it beside the paper.
    pub note: String,
    pub heading: Vec<Cell>,
    pub lines: Vec<Vec<Cell>>,
}

impl Published {
    /// The results among `rows` that no table of the paper shows, if there are any.
    pub fn results_in_the_text<'a>(
        paper: &str,
        rows: impl Iterator<Item = &'a Row>,
    ) -> Option<Self> {
        let line = |row: &Row| {
            let texts = [
                &row.place,
                &row.quantity,
                &row.theirs,
                &row.ours,
                &row.reasoned_verdict(),
            ];
            texts.map(Cell::plain).into()
        };
        let listed = rows.filter(|row| row.kind == Kind::Result && !row.is_tabulated);
        let lines: Vec<_> = listed.map(line).collect();
        (!lines.is_empty()).then(|| Self {
            name: format!("{paper}-results"),
            title: "The results in its text",
            note: String::new(),
            heading: ["where", "quantity", "printed", "ours", "verdict"]
                .map(Cell::plain)
                .into(),
            lines,
        })
    }

    fn all_lines(&self) -> impl Iterator<Item = &Vec<Cell>> {
        [&self.heading].into_iter().chain(&self.lines)
    }

    pub fn write(&self, document: &mut Document) {
        document.heading(2, self.title);
        let key: Vec<String> = Verdict::ALL
            .into_iter()
            .filter(|&verdict| {
                self.all_lines()
                    .flatten()
                    .any(|cell| cell.verdict == verdict)
            })
            .filter_map(|verdict| Some(format!("{} {verdict}", verdict.mark()?)))
            .collect();
        if !self.note.is_empty() {
            document.paragraph(&self.note);
        }
        if !key.is_empty() {
            document.paragraph(format!(
                "Each value is ours, with the printed one in brackets where it differs. Marks: {}.",
                key.join(", ")
            ));
        }
        let marked = |line: &Vec<Cell>| line.iter().map(Cell::marked).collect();
        document.table(self.all_lines().map(marked).collect());
        document.markdown_only(format!("As CSV: [{0}.csv]({0}.csv).", self.name));
    }

    /// The cells are bare, so that they read as numbers. If the paper differs anywhere, a last
    /// column says where.
    pub fn csv(&self) -> File {
        let differs = self
            .all_lines()
            .flatten()
            .any(|cell| cell.verdict != Verdict::Reproduced);
        let line = |cells: &[Cell], last: String| {
            let texts = cells.iter().map(|cell| cell.text.as_str());
            let fields: Vec<String> = texts
                .chain(differs.then_some(last.as_str()))
                .map(quoted)
                .collect();
            fields.join(",") + "\n"
        };
        let differences = |cells: &[Cell]| {
            let differing = cells
                .iter()
                .zip(&self.heading)
                .filter(|(cell, _)| cell.verdict != Verdict::Reproduced);
            let notes = differing.map(|(cell, column)| {
                format!(
                    "{}: printed {} ({})",
                    column.text, cell.theirs, cell.verdict
                )
            });
            notes.collect::<Vec<_>>().join("; ")
        };
        // The byte-order mark tells a spreadsheet that the Greek letters are UTF-8.
        let mut text = format!(
            "\u{feff}{}",
            line(&self.heading, "where the paper differs".into())
        );
        text.extend(
            self.lines
                .iter()
                .map(|cells| line(cells, differences(cells))),
        );
        File {
            name: format!("{}.csv", self.name),
            text,
        }
    }
}

fn quoted(field: &str) -> String {
    if field.contains([',', '"', '\n']) {
        format!("\"{}\"", field.replace('"', "\"\""))
    } else {
        field.into()
    }
}

/// The lines of a table of γₖ: k from 0, and a column for each of `lists`.
pub fn by_count(lists: &[&[Cell]]) -> Vec<Vec<Cell>> {
    let line = |k: usize| {
        let values = lists.iter().map(|list| list[k].clone());
        [Cell::plain(k)].into_iter().chain(values).collect()
    };
    (0..lists[0].len()).map(line).collect()
}

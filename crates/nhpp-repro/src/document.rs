//! Text and tables, written out as Markdown or for a terminal.

use textwrap::core::display_width;
use textwrap::{Options, WordSplitter, fill, wrap};

/// The columns of a terminal.
const WIDTH: usize = 100;

/// On a page, a table of the audit with more rows than this is folded away.
const LONGEST_OPEN: usize = 12;

const GENERATED: &str =
    "<!-- Written by `cargo xtask reproduce` from crates/nhpp-repro. Edit that, not this. -->";

/// The cells of a table, line by line, with the heading first.
pub type Lines = Vec<Vec<String>>;

/// A table's `lines` under its `heading`.
pub fn headed(heading: &[&str], lines: impl IntoIterator<Item = Vec<String>>) -> Lines {
    let heading = heading.iter().map(|&name| name.into()).collect();
    [heading].into_iter().chain(lines).collect()
}

enum Block {
    Heading(usize, String),
    Paragraph(String),
    Table(Lines),
    /// Links, figures and the like, which a terminal leaves out.
    Markdown(String),
}

/// Blocks in their order. Their text is Markdown with no more than bold and code in it.
#[derive(Default)]
pub struct Document(Vec<Block>);

impl Document {
    pub fn heading(&mut self, level: usize, text: &str) {
        self.0.push(Block::Heading(level, text.into()));
    }

    pub fn paragraph(&mut self, text: impl Into<String>) {
        self.0.push(Block::Paragraph(text.into()));
    }

    pub fn table(&mut self, lines: Lines) {
        self.0.push(Block::Table(lines));
    }

    /// A table that a page folds away if it is long. A terminal shows it whole.
    pub fn folded_table(&mut self, lines: Lines) {
        let rows = lines.len() - 1;
        if rows <= LONGEST_OPEN {
            return self.table(lines);
        }
        self.markdown_only(format!("<details><summary>All {rows} rows</summary>"));
        self.table(lines);
        self.markdown_only("</details>");
    }

    pub fn markdown_only(&mut self, text: impl Into<String>) {
        self.0.push(Block::Markdown(text.into()));
    }

    pub fn markdown(&self) -> String {
        let blocks = self.0.iter().map(|block| match block {
            Block::Heading(level, text) => format!("\n{} {text}\n", "#".repeat(*level)),
            Block::Paragraph(text) | Block::Markdown(text) => format!("\n{text}\n"),
            Block::Table(lines) => format!("\n{}", markdown_table(lines)),
        });
        format!("{GENERATED}\n{}", blocks.collect::<String>())
    }

    /// Each block within [`WIDTH`] columns, and followed by an empty line.
    pub fn terminal(&self) -> String {
        let blocks = self.0.iter().filter_map(|block| match block {
            Block::Heading(1, text) => Some(format!("{text}\n{}", "=".repeat(display_width(text)))),
            Block::Heading(_, text) => Some(text.clone()),
            Block::Paragraph(text) => Some(fill(&plain(text), whole_words(WIDTH))),
            Block::Table(lines) => Some(terminal_table(lines)),
            Block::Markdown(_) => None,
        });
        blocks.map(|block| block + "\n\n").collect()
    }
}

fn plain(markdown: &str) -> String {
    markdown.replace("**", "")
}

/// The widths of the columns if `measure` gives the room that each cell of `lines` needs.
fn widths(lines: &[Vec<String>], measure: impl Fn(&str) -> usize) -> Vec<usize> {
    let widest = |column: usize| lines.iter().map(|line| measure(&line[column])).max();
    (0..lines[0].len()).filter_map(widest).collect()
}

/// One line of text across a table.
fn across(cells: impl IntoIterator<Item = impl AsRef<str>>, widths: &[usize]) -> String {
    let mut text = String::new();
    for (cell, room) in cells.into_iter().zip(widths) {
        let cell = cell.as_ref();
        text += &format!("| {cell}{} ", " ".repeat(room - display_width(cell)));
    }
    text + "|\n"
}

fn rule(widths: &[usize]) -> String {
    across(widths.iter().map(|&room| "-".repeat(room)), widths)
}

/// The columns are aligned, so that the source can be read too.
fn markdown_table(lines: &Lines) -> String {
    let widths = widths(lines, display_width);
    let body: String = lines[1..]
        .iter()
        .map(|line| across(line, &widths))
        .collect();
    across(&lines[0], &widths) + &rule(&widths) + &body
}

/// The widths of columns that fit a terminal. Headings are wrapped first and then other cells, but
/// never inside a word, since half a number misleads.
fn narrowed(lines: &Lines) -> Vec<usize> {
    let room = WIDTH - 3 * lines[0].len() - 1;
    let words = widths(lines, |cell| {
        cell.split(' ').map(display_width).max().unwrap_or(0)
    });
    let body = widths(&lines[1..], display_width);
    let unwrapped = words
        .iter()
        .zip(body)
        .map(|(&word, body)| word.max(body))
        .collect();
    let mut widths = widths(lines, display_width);
    for least in [unwrapped, words] {
        while widths.iter().sum::<usize>() > room {
            let spare = widths
                .iter_mut()
                .zip(&least)
                .filter(|(width, least)| **width > **least);
            let Some((widest, _)) = spare.max_by_key(|(width, _)| **width) else {
                break;
            };
            *widest -= 1;
        }
    }
    widths
}

fn terminal_table(lines: &Lines) -> String {
    let plain_line = |line: &Vec<String>| line.iter().map(|cell| plain(cell)).collect();
    let lines: Lines = lines.iter().map(plain_line).collect();
    let widths = narrowed(&lines);
    let write = |line: &Vec<String>| -> String {
        let cells: Vec<_> = line
            .iter()
            .zip(&widths)
            .map(|(cell, &width)| wrap(cell, whole_words(width)))
            .collect();
        let height = cells.iter().map(Vec::len).max().unwrap_or(0);
        let level = |i: usize| {
            across(
                cells.iter().map(|cell| cell.get(i).map_or("", |part| part)),
                &widths,
            )
        };
        (0..height).map(level).collect()
    };
    let body: String = lines[1..].iter().map(write).collect();
    write(&lines[0]) + &rule(&widths) + body.trim_end()
}

/// Lines break at spaces only, and not at the hyphen of 1e-5.
fn whole_words(width: usize) -> Options<'static> {
    Options::new(width).word_splitter(WordSplitter::NoHyphenation)
}

//! Text for people: paragraphs and tables that fit 100 columns.

use comfy_table::{CellAlignment, ContentArrangement, Table, presets};

const WIDTH: usize = 100;

#[derive(Debug, Default)]
pub struct Page(String);

impl Page {
    /// Leaves one blank line after whatever came before.
    pub fn gap(&mut self) -> &mut Self {
        if !self.0.is_empty() && !self.0.ends_with("\n\n") {
            self.0.push('\n');
        }
        self
    }

    /// Adds each line of `text`, wrapped.
    pub fn say(&mut self, text: impl AsRef<str>) -> &mut Self {
        text.as_ref().lines().for_each(|line| self.wrap("", line));
        self
    }

    /// Adds an entry of a list, wrapped.
    pub fn item(&mut self, text: impl AsRef<str>) -> &mut Self {
        self.wrap("  - ", text.as_ref());
        self
    }

    /// Adds a table. A title that starts with `<` is of a column of words, which is set flush left.
    /// Columns with nothing below the title are left out.
    pub fn table(
        &mut self,
        titles: &[&str],
        rows: impl IntoIterator<Item = Vec<String>>,
    ) -> &mut Self {
        let rows: Vec<_> = rows.into_iter().collect();
        let is_used = |&column: &usize| rows.iter().any(|row| !row[column].is_empty());
        let used: Vec<_> = (0..titles.len()).filter(is_used).collect();
        if used.is_empty() {
            return self;
        }
        let mut table = Table::new();
        table
            .load_style(presets::NOTHING)
            .set_width(WIDTH as u16)
            .set_content_arrangement(ContentArrangement::Dynamic);
        table.set_header(used.iter().map(|&at| titles[at].trim_start_matches('<')));
        table.add_rows(rows.iter().map(|row| used.iter().map(|&at| &row[at])));
        for (column, &at) in table.column_iter_mut().zip(&used) {
            column.set_padding((2, 0));
            if !titles[at].starts_with('<') {
                column.set_cell_alignment(CellAlignment::Right);
            }
        }
        self.0 += &table.trim_fmt();
        self.0.push('\n');
        self
    }

    pub fn into_text(self) -> String {
        format!("{}\n", self.0.trim_end())
    }

    fn wrap(&mut self, marker: &str, text: &str) {
        let indent = marker.len();
        let mut column = indent;
        self.0 += marker;
        for word in text.split(' ').filter(|word| !word.is_empty()) {
            let width = word.chars().count();
            if column > indent && column + 1 + width > WIDTH {
                self.0 += &format!("\n{:indent$}", "");
                column = indent;
            } else if column > indent {
                self.0.push(' ');
                column += 1;
            }
            self.0 += word;
            column += width;
        }
        self.0.push('\n');
    }
}

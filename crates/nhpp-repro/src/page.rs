//! A paper's page: its results and tables beside ours, and then the audit.

use crate::document::Document;
use crate::papers::Methods;
use crate::published::Published;
use crate::row::Row;
use crate::section::Section;
use crate::summary::write_counts;
use crate::{File, Paper};

/// Everything that was recomputed for one paper.
#[derive(Debug)]
pub struct Page {
    pub(crate) paper: Paper,
    pub(crate) sections: Vec<Section>,
    pub(crate) methods: Methods,
}

impl Page {
    /// The paper.
    pub fn paper(&self) -> Paper {
        self.paper
    }

    /// For a terminal: what we found, and the paper's results and tables, with each printed value that
    /// differs beside ours.
    pub fn published(&self) -> String {
        self.front().terminal()
    }

    /// For a terminal: the same, and then the audit, with a row for each result.
    pub fn tables(&self) -> String {
        self.whole().terminal()
    }

    /// The page as Markdown, and then its published tables as CSV and its figures as SVG.
    pub fn files(&self) -> Vec<File> {
        let page = File {
            name: self.paper.file_name(),
            text: self.whole().markdown(),
        };
        let figures = self.sections.iter().flat_map(|section| &section.figures);
        [page]
            .into_iter()
            .chain(self.published_tables().map(|table| table.csv()))
            .chain(figures.map(|(_, file)| file.clone()))
            .collect()
    }

    pub(crate) fn rows(&self) -> impl Iterator<Item = &Row> {
        self.sections.iter().flat_map(|section| &section.rows)
    }

    fn published_tables(&self) -> impl Iterator<Item = Published> {
        let tables = self.sections.iter().flat_map(|section| &section.published);
        let results = Published::results_in_the_text(self.paper.name(), self.rows());
        results.into_iter().chain(tables.cloned())
    }

    fn front(&self) -> Document {
        let mut document = Document::default();
        document.heading(1, self.paper.title());
        document.markdown_only(self.paper.citation());
        document.paragraph(self.paper.finding());
        document.markdown_only(
            "The [index](README.md#verdicts) gives the rule for each verdict, and the [audit](#audit) the evidence for each row.",
        );
        for table in self.published_tables() {
            table.write(&mut document);
        }
        document
    }

    fn whole(&self) -> Document {
        let mut document = self.front();
        document.heading(2, "Audit");
        write_counts(&mut document, std::slice::from_ref(self));
        let mut told = Vec::new();
        for section in &self.sections {
            section.write(&mut document, &mut told);
        }
        document
    }
}

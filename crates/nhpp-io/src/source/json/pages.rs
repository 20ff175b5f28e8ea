//! Exports that come in pages.

use super::walk::{Event, walk};
use crate::error::Error;
use crate::telling::*;
use crate::vocabulary::Term;
use crate::{Accept, Assumption, Options, Reading};

/// What the wrapping around the records says of other pages. The last page has the last word.
#[derive(Default)]
pub(super) struct Pages {
    total: u32,
    /// The pages that gave their number, and how many there are said to be.
    numbered: u32,
    total_pages: u32,
    /// The records so far, when a page last named the next one.
    named_next_after: Option<u32>,
    /// A flag says whether more pages follow.
    has_more: Option<bool>,
    /// The same for pages before the first, which only that page can tell.
    has_earlier: bool,
    /// The records before the page that is being read.
    pub earlier: u32,
}

impl Pages {
    /// Takes in a value that stands outside the records.
    pub fn hear(&mut self, path: &str, text: &str) {
        let key = path.rsplit('.').next().unwrap_or_default();
        if Term::TotalRecords.fits(key) {
            self.total = text.parse().unwrap_or(0);
        } else if Term::Page.fits(key) {
            self.numbered += 1;
        } else if Term::TotalPages.fits(key) {
            self.total_pages = text.parse().unwrap_or(0);
        } else if path.split('.').any(|key| Term::NextPage.fits(key))
            && !["", "false"].contains(&text)
        {
            self.named_next_after = Some(self.earlier);
        } else if Term::MorePages.fits(key) {
            self.has_more = Some(text == "true");
        } else if key == "hasPreviousPage" && self.earlier == 0 {
            self.has_earlier = text == "true";
        } else if Term::LastPage.fits(key) {
            self.has_more = Some(text == "false");
        }
    }

    /// Refuses an export that says it is not whole.
    pub fn review(
        &self,
        records: u32,
        keys: &[String],
        options: &Options,
        reading: &mut Reading,
    ) -> Result<()> {
        let total = self.total;
        let sign = if total > records {
            format!("holds {records} records but gives a total of {total}")
        } else if self.numbered > 0 && self.total_pages > self.numbered {
            format!("holds {} of {} pages", self.numbered, self.total_pages)
        } else if self.has_earlier {
            "says that other pages come before it".to_owned()
        } else if self
            .has_more
            .unwrap_or(self.named_next_after == Some(self.earlier))
        {
            "says that more pages follow".to_owned()
        } else {
            let has = |key: &str| keys.iter().any(|own| own == key);
            let is_page = (records == 30 && has("createdAt"))
                || ([20, 30, 100].contains(&records) && has("created_at"));
            if is_page && !options.accept.contains(&Accept::PartialExport) {
                reading.assume(Assumption::of_whole_export(records as usize));
            }
            return Ok(());
        };
        if !options.accept.contains(&Accept::PartialExport) {
            ask!(
                [give(
                    ACCEPT,
                    ["partial-export"],
                    "to read these records alone"
                )],
                "the file {sign}, so it is only a page of an export and failures are missing; \
                 export all the pages"
            );
        }
        reading.doubt(format!("The file {sign}, so failures are missing."));
        Ok(())
    }
}

/// The path of the records, if the file is several pages that each wrap them in an object, as
/// `gh api --paginate` writes them with or without `--slurp`.
pub(super) fn list_in_each(text: &str) -> Option<String> {
    // The depth of a page's members.
    let members = 1 + usize::from(text.trim_start().starts_with('['));
    let (mut list, mut found, mut is_page, mut is_ticket) = (None, None, false, false);
    // The first page tells, so the walk is cut short there. A fault is left to the full pass.
    let _ = walk(text, &mut |event, depth, path| {
        let key = path.rsplit('.').next().unwrap_or_default();
        let is_outside = list.as_ref().is_none_or(|(level, _)| depth <= *level);
        match event {
            Event::Close if depth < members => return Err(Error::invalid(None, "")),
            Event::Close if is_outside => list = None,
            Event::List if is_outside && depth >= members => {
                list = Some((depth, Term::Records.fits(key).then(|| path.to_owned())))
            }
            Event::Object if !is_outside && found.is_none() => {
                found = list.clone().and_then(|list| list.1)
            }
            Event::Scalar(..) if depth < members => return Err(Error::invalid(None, "")),
            Event::Scalar(..) if is_outside => {
                let paging = [
                    Term::TotalRecords,
                    Term::NextPage,
                    Term::MorePages,
                    Term::LastPage,
                ];
                is_page |= paging.iter().any(|term| term.fits(key));
                is_ticket |= [Term::Created, Term::Date, Term::Time]
                    .iter()
                    .any(|term| term.fits(key));
            }
            _ => {}
        }
        Ok(())
    });
    found.filter(|_| is_page && !is_ticket)
}

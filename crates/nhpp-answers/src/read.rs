//! How is the file read?

use nhpp_io::Log;
use serde::Serialize;

use crate::options::options;
use crate::{Answer, Data, Document};

options! {
    /// Asks how a log was read. [`Request::study`](crate::Request::study) saves that.
    pub struct Question {}
}

/// How a log was read.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Account {
    /// The log.
    pub data: Data,
}

impl Question {
    /// Gives the account.
    pub fn answer(&self, log: &Log) -> Account {
        Account {
            data: Data::new(log),
        }
    }
}

impl Answer for Account {
    fn write(&self, page: &mut Document) {
        self.data.write(page);
    }
}

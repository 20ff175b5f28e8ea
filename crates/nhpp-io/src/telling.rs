//! What every step needs to tell the user something: refusals, remedies, quoting and the options' names.

pub(crate) use crate::error::{Result, ask, refuse};
pub(crate) use crate::options::key::*;
pub(crate) use crate::quote::{counted, listed, quoted, shown};
pub(crate) use crate::remedy::{give, state};

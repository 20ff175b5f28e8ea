//! The degrees of certainty that the rules answer with.

use crate::assumption::{Alternative, Assumption};
use crate::message::Key;
use crate::profile::Column;
use crate::telling::*;

/// How sure it is that a column has a role, from the surest down.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Odds {
    /// Its header says so, and its cells agree. The lower the rank of the name, the better.
    Named(usize),
    /// Its cells leave no doubt.
    Sure,
    /// It gets the role, and the reading without it stays open.
    Likely,
    /// Neither reading is the usual one, so the user is asked.
    Even,
    /// It is not used, and the reading with it stays open.
    Unlikely,
    /// It is not used, which is true either way. The role is only offered.
    Offered,
}

pub(super) const SYSTEMS: &str = "the names of a fleet's systems";

/// That a column is not used, though an option could give it a role.
pub(super) fn unused(column: &Column, key: Key, what: &str, is_open: bool) -> Assumption {
    let (usual, address) = (format!("{} is not used", column.label), [&column.address]);
    let other = Alternative::new(
        format!("{} holds {what}", column.label),
        [give(key, address, "")],
    );
    Assumption::new(
        usual,
        is_open.then(|| give(IGNORE_COLUMN, address, "")),
        [other],
    )
}

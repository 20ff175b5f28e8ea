//! The first step: what each column holds, and what its header hints at. Nothing here gives it a role.

mod column;
mod names;
mod role;

pub(crate) use column::{Cells, Claim, Column};
pub(crate) use names::{LAST_RESORT, Name};
pub(crate) use role::Role;

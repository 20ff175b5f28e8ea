//! What a column can be taken for.

use crate::message::Key;
use crate::options::key::*;
use crate::vocabulary::Term;

macro_rules! roles {
    ($($(#[$doc:meta])* $role:ident $label:literal $key:expr, [$($term:ident)*];)+) => {
        /// What a column is taken for, in the order in which an account lists them.
        #[derive(Debug, Clone, Copy, PartialEq, Eq)]
        pub(crate) enum Role {
            $($(#[$doc])* $role,)+
        }

        impl Role {
            pub const ALL: [Self; [$($label),+].len()] = [$(Self::$role),+];

            pub fn label(self) -> &'static str {
                [$($label),+][self as usize]
            }

            /// The option that gives a column this role.
            pub fn key(self) -> Option<Key> {
                [$($key),+][self as usize]
            }

            /// The headers for the role. Those of an earlier term win over those of a later one.
            pub(super) fn terms(self) -> &'static [Term] {
                const TERMS: &[&[Term]] = &[$(&[$(Term::$term),*]),+];
                TERMS[self as usize]
            }
        }
    };
}

roles! {
    System "system" Some(SYSTEM_COLUMN), [System Equipment];
    InService "start of service" Some(IN_SERVICE_COLUMN), [];
    Start "start" Some(START_COLUMN), [Start];
    From "interval start" None, [From];
    /// The year of a numbered week, month or quarter.
    Year "year" None, [];
    Time "time" Some(TIME_COLUMN), [Time Created Date Age TimeUnit RowLabels];
    TimeOfDay "time of day" None, [];
    Gap "gap" None, [Gap];
    End "end" Some(END_COLUMN), [];
    Effort "effort" Some(EFFORT_COLUMN), [];
    Count "count" Some(COUNT_COLUMN), [Count Failures];
    Total "running total" None, [Total];
    /// The number of failures at a row's exact time.
    Quantity "quantity" Some(QUANTITY_COLUMN), [InState];
    Number "failure number" None, [FailureNumber];
    Event "event" Some(EVENT_COLUMN), [Event MaybeEvent];
    Ticket "ticket" Some(TICKET_COLUMN), [Ticket];
}

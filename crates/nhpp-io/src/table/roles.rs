//! Decides which column plays which role, by the options and the headers.

use super::columns::Columns;
use super::names::{Name, Role};
use super::wide::Wide;
use crate::error::{Result, ask, quoted, refuse};
use crate::options::key::*;
use crate::remedy::give;
use crate::value::{date, number};
use crate::vocabulary::Term;
use crate::{Format, Options, Reading};

/// The column of each role.
#[derive(Default)]
pub(super) struct Roles([Option<usize>; Role::ALL.len()]);

impl Roles {
    pub fn get(&self, role: Role) -> Option<usize> {
        self.0[role as usize]
    }

    pub fn set(&mut self, role: Role, column: Option<usize>) {
        self.0[role as usize] = column;
    }

    pub fn has(&self, role: Role) -> bool {
        self.get(role).is_some()
    }

    pub fn has_counts(&self) -> bool {
        self.has(Role::Count) || self.has(Role::Total)
    }

    pub fn uses(&self, column: usize) -> bool {
        self.0.contains(&Some(column))
    }

    /// The column that every row of data must fill.
    pub fn clock(&self) -> usize {
        self.get(Role::Time)
            .or(self.get(Role::Gap))
            .unwrap_or_default()
    }
}

impl Columns<'_, '_> {
    /// For each column, whether `--ignore-column` names it.
    pub fn ignored(&self, options: &Options) -> Result<Vec<bool>> {
        let mut ignored = vec![false; self.names.len()];
        for wanted in &options.ignore_column {
            for column in self.named(wanted, Some(IGNORE_COLUMN))? {
                ignored[column] = true;
            }
        }
        Ok(ignored)
    }

    pub fn assign(&self, options: &Options, reading: &mut Reading) -> Result<Plan> {
        let ignored = self.ignored(options)?;
        let mut chooser = Chooser {
            columns: self,
            roles: Roles::default(),
            ignored: ignored.clone(),
        };
        let mut carried = Vec::new();
        for (wanted, is_required) in &options.carried {
            match self.named(wanted, None) {
                Ok(own) => carried.push((wanted.clone(), own)),
                Err(missing) if *is_required => return Err(missing),
                Err(_) => {}
            }
        }
        let group = options
            .group_column
            .as_ref()
            .map(|wanted| self.named(wanted, None))
            .transpose()?;
        // A covariate called "hours" or "state" is no clock and no event, but "system" stays one.
        for &column in carried
            .iter()
            .flat_map(|carried| &carried.1)
            .chain(group.iter().flatten())
        {
            let name = &self.names[column];
            let is_documented = |role| name.rank(role).is_some_and(|rank| rank < 2);
            chooser.ignored[column] |= !([Role::Time, Role::Count, Role::Event]
                .into_iter()
                .any(is_documented)
                || name.rank(Role::System).is_some());
        }
        chooser.as_told(options)?;
        let wide = chooser.wide(options)?;
        if !chooser.roles.has(Role::Time) && !chooser.roles.has(Role::Gap) {
            chooser.times(reading)?;
        }
        let on_calendar = match options.date_format.as_deref() {
            Some(format) => !format.trim().eq_ignore_ascii_case("none"),
            None => chooser.is_on_calendar(),
        };
        let mut is_tracker = false;
        if wide.is_none() {
            chooser.others(options, reading)?;
            if options.time_column.is_none() && options.gaps.is_none() {
                chooser.refuse_rival_dates()?;
            }
            chooser.worded_events()?;
            is_tracker = on_calendar && chooser.holds_tickets(reading);
        }
        Ok(Plan {
            roles: chooser.roles,
            wide,
            carried,
            group,
            ignored,
            on_calendar,
            is_tracker,
        })
    }
}

/// What becomes of each column of the file.
pub(super) struct Plan {
    pub roles: Roles,
    pub wide: Option<Wide>,
    /// The columns to carry, with the names that they were asked for under.
    pub carried: Vec<(String, Vec<usize>)>,
    pub group: Option<Vec<usize>>,
    pub ignored: Vec<bool>,
    pub on_calendar: bool,
    pub is_tracker: bool,
}

pub(super) struct Chooser<'c, 's, 'a> {
    pub columns: &'c Columns<'s, 'a>,
    pub roles: Roles,
    pub ignored: Vec<bool>,
}

impl Chooser<'_, '_, '_> {
    pub fn free(&self) -> impl Iterator<Item = usize> {
        (0..self.ignored.len()).filter(|&column| !self.ignored[column] && !self.roles.uses(column))
    }

    pub fn name(&self, column: usize) -> &Name {
        &self.columns.names[column]
    }

    /// Whether the times are dates, written as text or as numbers.
    pub fn is_on_calendar(&self) -> bool {
        self.columns.holds_dates(self.roles.clock())
    }

    fn as_told(&mut self, options: &Options) -> Result<()> {
        let told = [
            (&options.time_column, TIME_COLUMN, Role::Time),
            (&options.count_column, COUNT_COLUMN, Role::Count),
            (&options.event_column, EVENT_COLUMN, Role::Event),
            (&options.system_column, SYSTEM_COLUMN, Role::System),
            (&options.start_column, START_COLUMN, Role::Start),
            (&options.end_column, END_COLUMN, Role::End),
            (
                &options.in_service_column,
                IN_SERVICE_COLUMN,
                Role::InService,
            ),
            (&options.quantity_column, QUANTITY_COLUMN, Role::Quantity),
            (&options.effort_column, EFFORT_COLUMN, Role::Effort),
        ];
        for (wanted, flag, role) in told {
            let Some(wanted) = wanted else { continue };
            let [column] = self.columns.named(wanted, Some(flag))?[..] else {
                refuse!(
                    None,
                    "{flag}: several columns are called {}; give the position of one, counted \
                     from 1",
                    quoted(wanted)
                );
            };
            if self.roles.uses(column) {
                refuse!(
                    None,
                    "{flag}: the column {} already has another use; name another",
                    quoted(wanted)
                );
            }
            let sibling = match role {
                Role::Time => Role::Gap,
                Role::Count => Role::Total,
                other => other,
            };
            let is_sibling = self.name(column).rank(sibling).is_some();
            self.roles
                .set(if is_sibling { sibling } else { role }, Some(column));
        }
        Ok(())
    }

    /// Gives a role to the free column whose name suits it best, among those that `fits` accepts.
    pub fn pick(
        &mut self,
        role: Role,
        flag: crate::message::Key,
        fits: impl Fn(&Self, usize, usize) -> bool,
    ) -> Result<()> {
        let ranked = self
            .free()
            .filter_map(|column| Some((self.name(column).rank(role)?, column)));
        let ranked: Vec<(usize, usize)> = ranked
            .filter(|&(rank, column)| fits(self, column, rank))
            .collect();
        let Some(&(best, column)) = ranked.iter().min().filter(|_| !self.roles.has(role)) else {
            return Ok(());
        };
        let rivals: Vec<usize> = ranked
            .iter()
            .filter(|rival| rival.0 == best)
            .map(|rival| rival.1)
            .collect();
        if rivals.len() > 1 {
            ask!(
                None,
                [give(flag, self.columns.addresses(rivals.clone()), "")],
                "the columns {} could each give the {}",
                self.columns.list(rivals),
                role.label()
            );
        }
        self.roles.set(role, Some(column));
        Ok(())
    }

    /// Whether the rows of a dated log are a tracker's tickets, whose other fields describe them.
    fn holds_tickets(&self, reading: &Reading) -> bool {
        let is_field = |name: &Name| {
            is_ticket(name, reading) || name.is(Term::Tracker) || name.is(Term::TicketField)
        };
        !self.roles.has_counts()
            && !self.roles.has(Role::Event)
            && self.columns.names.iter().any(is_field)
    }

    fn others(&mut self, options: &Options, reading: &mut Reading) -> Result<()> {
        let columns = self.columns;
        let dated = columns.mostly(self.roles.clock(), date::is_date);
        let numeric =
            |_: &Self, column, rank| rank == 0 || columns.mostly(column, number::is_number);
        if dated
            && !columns.mostly(self.roles.clock(), |text| {
                text.contains(':') && !text.contains("00:00:00")
            })
        {
            let is_clock_time = |&column: &usize| {
                self.name(column).is(Term::TimeOfDay)
                    && columns.mostly(column, date::is_time_of_day)
            };
            let found = self.free().find(is_clock_time);
            self.roles.set(Role::TimeOfDay, found);
        }
        if options.count_column.is_none() && options.quantity_column.is_none() {
            self.pick(Role::Count, COUNT_COLUMN, numeric)?;
            self.pick(Role::Total, COUNT_COLUMN, numeric)?;
        }
        let has_counts = self.roles.has_counts();
        if !has_counts {
            self.pick(Role::Number, IGNORE_COLUMN, |_, column, _| {
                columns.mostly(column, number::is_number)
            })?;
        }
        if !has_counts && !self.roles.has(Role::Number) {
            let counts_up = |column| {
                columns.is_numbering(column)
                    && columns
                        .cells(column)
                        .any(|text| number::either(text) > Some(1.0))
            };
            let found = self
                .free()
                .find(|&column| self.name(column).is(Term::Numbered) && counts_up(column));
            self.roles.set(Role::Number, found);
        }
        self.flagged_events(dated)?;
        // In a tracker's export, "Asset" or "Start date" describes the ticket and not the
        // observation.
        let has_events = self.roles.has(Role::Event);
        let on_calendar = self.is_on_calendar();
        let ticket = self
            .free()
            .find(|&column| is_ticket(self.name(column), reading));
        let is_tracker = ticket.is_some()
            || self
                .free()
                .any(|column| self.name(column).is(Term::Tracker));
        self.pick(Role::System, SYSTEM_COLUMN, |_, column, rank| {
            let is_unit = columns.mostly(column, |text| {
                text.len() > 1 && crate::Unit::named(text).is_some()
            });
            if on_calendar && !has_events {
                rank < 2 && !is_tracker
            } else {
                rank < 2 || !is_unit
            }
        })?;
        if dated && !has_events && !has_counts && !self.roles.has(Role::System) {
            self.roles.set(Role::Ticket, ticket);
        }
        if !dated || has_events || has_counts || self.roles.has(Role::System) {
            let same_clock = |_: &Self, column, _| {
                columns.mostly(column, date::is_date) == dated
                    || columns.cells(column).next().is_none()
            };
            self.pick(Role::Start, START_COLUMN, same_clock)?;
            if has_counts {
                self.pick(Role::From, IGNORE_COLUMN, same_clock)?;
            }
        }
        Ok(())
    }
}

/// Outside JSON, a "number" may well be a number of failures.
fn is_ticket(name: &Name, reading: &Reading) -> bool {
    name.rank(Role::Ticket).is_some() && (name.key != "number" || reading.format == Format::Json)
}

//! What the caller can say about a file. Each option is declared here, and nowhere else.

mod choices;
pub mod declaration;
mod filter;
mod outline;

pub use choices::*;
use declaration::{Declaration, Kind, Slot, Value};
pub(crate) use filter::Filter;
pub use outline::Outline;

use crate::Unit;
use crate::error::{Error, refuse};
use crate::message::Key;
use crate::quote::quoted;

const OBSERVATION: &str = "Observation";
const COLUMNS: &str = "Rows and columns";
const SPELLING: &str = "How the file is written";

/// Declares each option: its help, any further documentation, the constant by which messages name it,
/// its flag, its placeholder, its field, and the argument of its method with the call that converts it.
macro_rules! options {
    ($($heading:ident { $(
        #[doc = $help:literal] $(#[$more:meta])*
        $key:ident $flag:literal $placeholder:literal $name:ident: $slot:ty
        $(= ($argument:ident: $type:ty) $(.$convert:ident())?)?;
    )+ })+) => {
        /// How to read a file. The default takes the usual reading of whatever the file leaves open.
        ///
        /// A column is named by its header, in any letter case, or by its position from 1. A time is a
        /// number on the log's clock or, for a log with a calendar, a date such as `2024-03-31` (its
        /// 00:00) or `2024-03-31 17:30`. Values are checked when a file is read.
        #[derive(Debug, Clone, Default, PartialEq)]
        #[must_use]
        pub struct Options {
            $($(pub(crate) $name: $slot,)+)+
            /// Each column to carry, and whether the file must have it.
            pub(crate) carried: Vec<(String, bool)>,
            pub(crate) group_column: Option<String>,
            pub(crate) expected: Option<Outline>,
        }

        /// The constants by which messages name the options.
        #[allow(dead_code, reason = "no message names some of them")]
        pub(crate) mod key {
            use super::{Key, name};

            $($(pub const $key: Key = Key::new(name(stringify!($name)), $flag);)+)+
            pub const NO_GAPS: Key = Key::new("no_gaps", "--no-gaps");
            pub const TRIALS_COLUMN: Key = Key::new("trials_column", "--trials-column");
        }

        impl Options {
            /// Every option, for the front ends to make their flags and keywords from.
            #[doc(hidden)]
            pub const DECLARATIONS: &[Declaration] = &[$($(Declaration {
                key: key::$key.name,
                kind: <$slot as Slot>::Value::KIND,
                repeats: <$slot as Slot>::REPEATS,
                placeholder: $placeholder,
                heading: $heading,
                help: $help.trim_ascii(),
            },)+)+];

            $($(options!(@method [#[doc = concat!("`", $flag, "`:", $help, ".")] $(#[$more])*]
                $name $($argument: $type, $($convert)?)?);)+)+

            /// Each option that is set, by its name and value in [`with`](Self::with).
            pub fn settings(&self) -> Vec<(&'static str, String)> {
                let mut settings = Vec::new();
                $($(settings.extend(self.$name.iter().map(|own| (key::$key.name, own.written())));)+)+
                settings
            }

            fn set(&mut self, option: &str, text: &str) -> Result<(), Error> {
                $($(if option == key::$key.name {
                    self.$name.put(read(key::$key, $placeholder, text)?);
                    return Ok(());
                })+)+
                refuse!("there is no option {}", quoted(option))
            }
        }
    };
    (@method [$($doc:tt)*] $name:ident) => {};
    (@method [$($doc:tt)*] $name:ident $argument:ident: $type:ty, $($convert:ident)?) => {
        $($doc)*
        pub fn $name(mut self, $argument: $type) -> Self {
            self.$name.put($argument$(.$convert())?);
            self
        }
    };
}

options! {
    OBSERVATION {
        /// Observation went on until this time or date, in a fleet for the systems without an end row
        END "--end" "T" end: Option<String> = (time: impl ToString).to_string();
        /// The date of time 0, or as a number the time at which observation began
        ///
        /// Earlier rows are dropped.
        START "--start" "DATE" start: Option<String> = (time: impl ToString).to_string();
        /// Use only what was known at this time or date, as if observation ended there
        THROUGH "--through" "T" through: Option<String> = (time: impl ToString).to_string();
        /// Nobody watched between these times or dates
        UNOBSERVED "--unobserved" "FROM,TO" unobserved: Vec<(String, String)>;
        /// This many earlier failures happened at unknown times before the first one listed
        MISSING_FIRST "--missing-first" "K" missing_first: Option<u64> = (count: u64);
        /// When systems without an end stopped: with the log, or each at its own last row
        SYSTEM_ENDS "--system-ends" "WHEN" system_ends: Option<SystemEnds> = (when: SystemEnds);
        /// When systems without a start began: with the log, or each at its own first row
        SYSTEM_STARTS "--system-starts" "WHEN" system_starts: Option<SystemStarts> = (when: SystemStarts);
        /// The unit of time: seconds, minutes, hours, days, weeks, ... (days for dates unless given)
        ///
        /// Numbers are taken to be in it, or converted to it if their header names another.
        UNIT "--unit" "UNIT" unit: Option<Unit> = (unit: Unit);
        /// The effort in each coming period, for dates beyond the log (the recent mean unless given)
        EFFORT_RATE "--effort-rate" "R" effort_rate: Option<f64> = (rate: f64);
    }
    COLUMNS {
        /// The numbers are times between failures, or lengths of counted intervals
        ///
        /// `false`, or `--no-gaps`, says that they are cumulative times, in whatever order.
        GAPS "--gaps" "" gaps: Option<bool> = (gaps: bool);
        /// The sheet of a workbook, or the list of records in a JSON object
        SHEET "--sheet" "NAME" sheet: Option<String> = (name: impl Into<String>).into();
        /// Keep only the rows with this value; COLUMN!=VALUE drops them instead
        WHERE "--where" "COLUMN=VALUE" filters: Vec<Filter>;
        /// What the column of a filter or of groups describes (told from its content unless given)
        WHERE_SCOPE "--where-scope" "SCOPE" where_scope: Option<Scope> = (scope: Scope);
        /// The column of times or dates, by name or by position from 1
        TIME_COLUMN "--time-column" "COLUMN" time_column: Option<String> = (column: impl Into<String>).into();
        /// The column of failure counts
        COUNT_COLUMN "--count-column" "COLUMN" count_column: Option<String> = (column: impl Into<String>).into();
        /// The column that tells failures from ends of observation
        EVENT_COLUMN "--event-column" "COLUMN" event_column: Option<String> = (column: impl Into<String>).into();
        /// The column that names the systems of a fleet
        SYSTEM_COLUMN "--system-column" "COLUMN" system_column: Option<String> = (column: impl Into<String>).into();
        /// One column to each system: names between commas, or positions such as 2-5
        ///
        /// Each holds a system's failure times, or its counts if another column holds the periods.
        SYSTEM_COLUMNS "--system-columns" "COLUMNS" system_columns: Vec<String> = (columns: impl Into<String>).into();
        /// One row to each system, with its failure times or its counts by period in these columns
        TIME_COLUMNS "--time-columns" "COLUMNS" time_columns: Vec<String> = (columns: impl Into<String>).into();
        /// The column that tells when observation of a system began
        START_COLUMN "--start-column" "COLUMN" start_column: Option<String> = (column: impl Into<String>).into();
        /// The column that tells when observation of a system ended
        END_COLUMN "--end-column" "COLUMN" end_column: Option<String> = (column: impl Into<String>).into();
        /// The column of each system's first day in service, from which its age counts
        ///
        /// The log then has no calendar.
        IN_SERVICE_COLUMN "--in-service-column" "COLUMN" in_service_column: Option<String> = (column: impl Into<String>).into();
        /// The column that tells how many failures came at a row's exact time
        QUANTITY_COLUMN "--quantity-column" "COLUMN" quantity_column: Option<String> = (column: impl Into<String>).into();
        /// The column of each period's effort, whose running total is then the clock
        ///
        /// See [`Effort`](crate::Effort).
        EFFORT_COLUMN "--effort-column" "COLUMN" effort_column: Option<String> = (column: impl Into<String>).into();
        /// The column of each ticket's key, by which one that is listed twice counts once
        TICKET_COLUMN "--ticket-column" "COLUMN" ticket_column: Option<String> = (column: impl Into<String>).into();
        /// Give a column no meaning, whatever its name or content
        IGNORE_COLUMN "--ignore-column" "COLUMN" ignore_column: Vec<String> = (column: impl Into<String>).into();
        /// Whether each count is of one interval or a running total
        COUNTS "--counts" "KIND" counts: Option<Counts> = (counts: Counts);
        /// Whether each effort is of one interval or a running total
        EFFORTS "--efforts" "KIND" efforts: Option<Counts> = (efforts: Counts);
        /// Which day of its period the date beside a count is
        COUNT_DATES "--count-dates" "DAY" count_dates: Option<CountDates> = (day: CountDates);
        /// What a period without a row is (zero failures unless given)
        MISSING_PERIODS "--missing-periods" "KIND" missing_periods: Option<MissingPeriods> = (meaning: MissingPeriods);
        /// An event code that means a failure (1 unless given)
        FAILURE_EVENT "--failure-event" "CODE" failure_event: Vec<String> = (code: impl Into<String>).into();
        /// An event code that means the end of observation (0 unless given)
        END_EVENT "--end-event" "CODE" end_event: Vec<String> = (code: impl Into<String>).into();
        /// An event code that means the start of observation
        START_EVENT "--start-event" "CODE" start_event: Vec<String> = (code: impl Into<String>).into();
        /// Take the file as it stands, in spite of a doubt
        ACCEPT "--accept" "DOUBT" accept: Vec<Accept> = (doubt: Accept);
    }
    SPELLING {
        /// The line or row that holds the header, or 0 for none
        HEADER_ROW "--header-row" "N" header_row: Option<u32> = (row: u32);
        /// dmy, mdy, ymd, unix, unix-ms, excel, none, or a pattern such as "%d/%m/%Y %H:%M"
        ///
        /// `excel` is days from 1899-12-30, and `none` is for numbers that are not dates.
        DATE_FORMAT "--date-format" "FORMAT" date_format: Option<String> = (format: impl Into<String>).into();
        /// The zone of dates that name none, such as Europe/Berlin or +05:30 (UTC unless given)
        TIME_ZONE "--time-zone" "ZONE" time_zone: Option<String> = (zone: impl Into<String>).into();
        /// The decimal mark; the other mark then separates thousands
        DECIMAL "--decimal" "MARK" decimal: Option<Decimal> = (mark: Decimal);
        /// The character between fields, or "tab"; a space stands for any run of blanks
        DELIMITER "--delimiter" "CHARACTER" delimiter: Option<char> = (delimiter: char);
        /// The encoding of text without a byte-order mark, such as windows-1251 or shift_jis
        ENCODING "--encoding" "NAME" encoding: Option<String> = (label: impl Into<String>).into();
    }
}

/// An option is called as its field is, but no field can be called `where`.
const fn name(field: &'static str) -> &'static str {
    match field.as_bytes() {
        b"filters" => "where",
        _ => field,
    }
}

fn read<T: Value>(key: Key, placeholder: &str, text: &str) -> Result<T, Error> {
    let kind = match (T::KIND, placeholder) {
        (Kind::Switch, _) => "true or false".to_owned(),
        (Kind::Number, _) => "a number".to_owned(),
        (Kind::Whole, _) => "a whole number, 0 or more".to_owned(),
        (Kind::Choice(words), _) => words.join(" or "),
        (_, "UNIT") => format!("one of {}", Unit::names()),
        (_, "CHARACTER") => "one character, such as ';', or tab".to_owned(),
        (_, form) => form.to_owned(),
    };
    let problem = || format!("{key} cannot be {}; give {kind}", quoted(text));
    T::read(text).ok_or_else(|| Error::invalid(None, problem()))
}

impl Options {
    /// `--unobserved`: nobody watched between these times. Each call adds a period.
    pub fn unobserved(mut self, from: impl ToString, to: impl ToString) -> Self {
        self.unobserved.push((from.to_string(), to.to_string()));
        self
    }

    /// `--where COLUMN=VALUE`: keep only the rows with this value, in any letter case. Values
    /// for one column are alternatives; different columns must all match. What becomes of the time
    /// watched depends on the column's [`Scope`].
    pub fn keep(mut self, column: impl Into<String>, value: impl Into<String>) -> Self {
        self.filters.push(Filter::new(column, value, true));
        self
    }

    /// `--where COLUMN!=VALUE`: drop the rows with this value, which may be empty.
    pub fn exclude(mut self, column: impl Into<String>, value: impl Into<String>) -> Self {
        self.filters.push(Filter::new(column, value, false));
        self
    }

    /// Keeps a column with the log, for [`Log::carried`](crate::Log::carried). No question is asked
    /// about what it means. Each call adds one.
    pub fn carry(mut self, column: impl Into<String>) -> Self {
        self.carried.push((column.into(), true));
        self
    }

    /// As [`carry`](Self::carry), for a column that the file may lack.
    pub fn carry_if_present(mut self, column: impl Into<String>) -> Self {
        self.carried.push((column.into(), false));
        self
    }

    /// Splits the log by the values of a column, into [`Log::groups`](crate::Log::groups).
    pub fn group_by(mut self, column: impl Into<String>) -> Self {
        self.group_column = Some(column.into());
        self
    }

    /// The [outline](crate::Log::outline) of an earlier export. Each difference from it is a doubt.
    pub fn expect(mut self, outline: Outline) -> Self {
        self.expected = Some(outline);
        self
    }

    /// Whatever names columns, among the options.
    pub(crate) fn columns(&self) -> Vec<String> {
        let roles = self
            .settings()
            .into_iter()
            .filter(|own| own.0.contains("_column"));
        let filters = self.filters.iter().map(|own| &own.column);
        let others = filters
            .chain(self.carried.iter().map(|own| &own.0))
            .chain(&self.group_column);
        roles.map(|own| own.1).chain(others.cloned()).collect()
    }

    /// Sets an option by its name, from text: the way to follow a [`Remedy`](crate::Remedy).
    ///
    /// The name is that of the method, such as `count_column`. `gaps` takes `true` or `false`,
    /// `unobserved` takes `FROM,TO`, and `where` takes `COLUMN=VALUE` or `COLUMN!=VALUE`.
    /// `trials_column`, which a fit of one-shot items takes, carries that column.
    ///
    /// # Errors
    ///
    /// If there is no such option, or the value is not of its kind.
    pub fn with(mut self, option: &str, value: &str) -> Result<Self, Error> {
        match option {
            "carry" | "trials_column" => Ok(self.carry(value)),
            "carry_if_present" => Ok(self.carry_if_present(value)),
            "group_by" => Ok(self.group_by(value)),
            _ => self.set(option, value).map(|()| self),
        }
    }
}

/// Why rows were dropped. The JSON holds these words, with the flags in them.
pub(crate) const FILTERED: &str = "left out by --where";
pub(crate) const TOO_EARLY: &str = "before --start";
pub(crate) const PULL_REQUEST: &str = "a pull request (--ignore-column pull_request keeps it)";

/// One of those reasons as a template.
pub(crate) fn reason(reason: &str) -> String {
    let marked = |text: String, key: &Key| text.replace(key.flag, &key.to_string());
    let keys = [key::WHERE, key::START, key::IGNORE_COLUMN];
    keys.iter().fold(reason.to_owned(), marked)
}

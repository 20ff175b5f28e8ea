//! The file argument, and the options that say how to read it.

use std::path::{Path, PathBuf};

use clap::Args;
use nhpp_io::{
    Accept, CountDates, Counts, Decimal, Error, Log, MissingPeriods, Options, Scope, Unit,
};
use same_file::Handle;

use crate::refusal::{self, refuse};
use crate::{output, progress};

const OBSERVATION: &str = "Observation";
const COLUMNS: &str = "Rows and columns";
const SPELLING: &str = "How the file is written";

/// A failure log, as every command that reads one takes it.
#[derive(Debug, Args)]
pub struct Input {
    /// The failure log: CSV, TSV, a column of numbers, a workbook or JSON; - is standard input
    #[arg(help_heading = None)]
    pub file: PathBuf,

    /// Observation went on until this time or date [default: the last failure]
    #[arg(long, value_name = "T", allow_negative_numbers = true, help_heading = OBSERVATION)]
    end: Option<String>,

    /// The date of time 0, or as a number the time at which observation began
    #[arg(long, value_name = "DATE", allow_negative_numbers = true, help_heading = OBSERVATION)]
    start: Option<String>,

    /// Use only what was known at this time or date, as if observation ended there
    #[arg(long, value_name = "T", allow_negative_numbers = true, help_heading = OBSERVATION)]
    through: Option<String>,

    /// Nobody watched between these times or dates (repeatable)
    #[arg(long, value_name = "FROM,TO", value_parser = period, help_heading = OBSERVATION)]
    unobserved: Vec<(String, String)>,

    /// K earlier failures happened at unknown times before the first one listed
    #[arg(long, value_name = "K", allow_negative_numbers = true, help_heading = OBSERVATION)]
    missing_first: Option<u64>,

    /// The unit of time: seconds, minutes, hours, days, weeks, ... [default for dates: days]
    #[arg(long, help_heading = OBSERVATION)]
    unit: Option<Unit>,

    /// The numbers are times between failures, or lengths of counted intervals
    #[arg(long, conflicts_with = "no_gaps", help_heading = COLUMNS)]
    gaps: bool,

    /// The numbers are cumulative times, in whatever order
    #[arg(long, help_heading = COLUMNS)]
    no_gaps: bool,

    /// The sheet of a workbook, or the list of records in a JSON object
    #[arg(long, value_name = "NAME", help_heading = COLUMNS)]
    sheet: Option<String>,

    /// Keep only the rows with this value; COLUMN!=VALUE drops them instead (repeatable)
    #[arg(long = "where", value_name = "COLUMN=VALUE", value_parser = condition, help_heading = COLUMNS)]
    conditions: Vec<(String, String)>,

    /// What --where chooses: failures, systems or periods [default: told from the column]
    #[arg(long, value_name = "SCOPE", help_heading = COLUMNS)]
    where_scope: Option<Scope>,

    /// The column of times or dates, by name or by position from 1
    #[arg(long, value_name = "COLUMN", help_heading = COLUMNS)]
    time_column: Option<String>,

    /// The column of failure counts
    #[arg(long, value_name = "COLUMN", help_heading = COLUMNS)]
    count_column: Option<String>,

    /// The column that tells failures from ends of observation
    #[arg(long, value_name = "COLUMN", help_heading = COLUMNS)]
    event_column: Option<String>,

    /// The column that names the systems of a fleet
    #[arg(long, value_name = "COLUMN", help_heading = COLUMNS)]
    system_column: Option<String>,

    /// One column to each system: names between commas, or positions such as 2-5
    #[arg(long, value_name = "COLUMNS", help_heading = COLUMNS)]
    system_columns: Vec<String>,

    /// The column that tells when observation of a system began
    #[arg(long, value_name = "COLUMN", help_heading = COLUMNS)]
    start_column: Option<String>,

    /// The column that tells when observation of a system ended
    #[arg(long, value_name = "COLUMN", help_heading = COLUMNS)]
    end_column: Option<String>,

    /// The column of each system's first day in service, from which its age counts
    #[arg(long, value_name = "COLUMN", help_heading = COLUMNS)]
    in_service_column: Option<String>,

    /// The column that tells how many failures came at a row's exact time
    #[arg(long, value_name = "COLUMN", help_heading = COLUMNS)]
    quantity_column: Option<String>,

    /// The column of each period's effort, whose running total is then the clock
    #[arg(long, value_name = "COLUMN", help_heading = COLUMNS)]
    effort_column: Option<String>,

    /// The effort in each coming period, for dates beyond the log [default: the recent mean]
    #[arg(long, value_name = "R", allow_negative_numbers = true, help_heading = OBSERVATION)]
    effort_rate: Option<f64>,

    /// Give a column no meaning, whatever its name (repeatable)
    #[arg(long, value_name = "COLUMN", help_heading = COLUMNS)]
    ignore_column: Vec<String>,

    /// What the counts are: per-interval or cumulative
    #[arg(long, value_name = "KIND", help_heading = COLUMNS)]
    counts: Option<Counts>,

    /// Which day of its period the date beside a count is: first or last
    #[arg(long, value_name = "DAY", help_heading = COLUMNS)]
    count_dates: Option<CountDates>,

    /// What a period without a row is: zero (no failures) or unobserved [default: zero]
    #[arg(long, value_name = "KIND", help_heading = COLUMNS)]
    missing_periods: Option<MissingPeriods>,

    /// An event code that means a failure (repeatable) [default: 1]
    #[arg(long, value_name = "CODE", allow_negative_numbers = true, help_heading = COLUMNS)]
    failure_event: Vec<String>,

    /// An event code that means the end of observation (repeatable) [default: 0]
    #[arg(long, value_name = "CODE", allow_negative_numbers = true, help_heading = COLUMNS)]
    end_event: Vec<String>,

    /// An event code that means the start of observation (repeatable)
    #[arg(long, value_name = "CODE", allow_negative_numbers = true, help_heading = COLUMNS)]
    start_event: Vec<String>,

    /// Read the file in spite of a doubt: far-dates or partial-export (repeatable)
    #[arg(long, value_name = "DOUBT", help_heading = COLUMNS)]
    accept: Vec<Accept>,

    /// The line or row that holds the header, or 0 for none
    #[arg(long, value_name = "N", help_heading = SPELLING)]
    header_row: Option<u32>,

    /// dmy, mdy, ymd, unix, unix-ms, excel, none, or a pattern such as "%d/%m/%Y %H:%M"
    #[arg(long, value_name = "FORMAT", help_heading = SPELLING)]
    date_format: Option<String>,

    /// The zone of dates that name none, such as Europe/Berlin or +05:30 [default: UTC]
    #[arg(long, value_name = "ZONE", allow_hyphen_values = true, help_heading = SPELLING)]
    time_zone: Option<String>,

    /// The decimal mark: point or comma
    #[arg(long, value_name = "MARK", help_heading = SPELLING)]
    decimal: Option<Decimal>,

    /// The character between fields, or "tab"
    #[arg(long, value_name = "CHARACTER", value_parser = delimiter, help_heading = SPELLING)]
    delimiter: Option<char>,

    /// The encoding of the text, such as windows-1251 or shift_jis
    #[arg(long, value_name = "NAME", help_heading = SPELLING)]
    encoding: Option<String>,
}

impl Input {
    /// Reads the file, or standard input, with further options such as columns to carry.
    pub fn load_with(&self, more: impl FnOnce(Options) -> Options) -> Result<Log, Error> {
        let options = more(self.options());
        if output::is_standard(&self.file) {
            nhpp_io::read_from(std::io::stdin().lock(), &options)
        } else {
            progress::during("Reading", || nhpp_io::read_path(&self.file, &options))
        }
    }

    /// Refuses to write to `output` if that is the log itself.
    pub fn protect_from(&self, output: &Path) -> refusal::Result<()> {
        if output::is_standard(output) || !output.is_file() {
            return Ok(());
        }
        // Opening a named pipe to look at it would take the writer's one chance.
        let log = match output::is_standard(&self.file) {
            true => Handle::stdin().ok(),
            false => self
                .file
                .is_file()
                .then(|| Handle::from_path(&self.file).ok())
                .flatten(),
        };
        if log.is_some() && log == Handle::from_path(output).ok() {
            refuse!("{output:?} is the log itself, which would be lost; write to another file");
        }
        // A pipe does not tell where it is fed from, so no file that holds a log is replaced.
        let is_piped =
            !log.is_some_and(|log| log.as_file().metadata().is_ok_and(|file| file.is_file()));
        let holds_a_log = || {
            [self.options(), Options::default()]
                .iter()
                .any(|options| nhpp_io::read_path(output, options).is_ok())
        };
        if is_piped && holds_a_log() {
            refuse!("{output:?} holds a failure log, which would be lost; write to another file");
        }
        Ok(())
    }

    fn options(&self) -> Options {
        let mut options = Options::default();
        // Each flag has a method of its name, which is called for every value given.
        macro_rules! pass {
            ($($flag:ident),+) => {
                $(options = self.$flag.iter().cloned().fold(options, Options::$flag);)+
            };
        }
        pass!(end, start, through, missing_first, unit, sheet);
        pass!(
            time_column,
            count_column,
            event_column,
            system_column,
            ignore_column
        );
        pass!(system_columns, start_column, end_column, in_service_column);
        pass!(quantity_column, effort_column, where_scope, missing_periods);
        pass!(start_event, accept, header_row, effort_rate);
        pass!(counts, count_dates, failure_event, end_event);
        pass!(date_format, time_zone, decimal, delimiter, encoding);
        if self.gaps || self.no_gaps {
            options = options.gaps(self.gaps);
        }
        for (from, to) in &self.unobserved {
            options = options.unobserved(from, to);
        }
        for (column, value) in &self.conditions {
            options = match column.strip_suffix('!') {
                Some(column) => options.exclude(column, value),
                None => options.keep(column, value),
            };
        }
        options
    }
}

fn pair(text: &str, joint: char, example: &str) -> Result<(String, String), String> {
    match text.split_once(joint) {
        Some((left, right)) => Ok((left.to_owned(), right.to_owned())),
        None => Err(format!("it has no '{joint}'; write it like {example}")),
    }
}

fn period(text: &str) -> Result<(String, String), String> {
    pair(text, ',', "120,150 or 2024-12-24,2025-01-02")
}

fn condition(text: &str) -> Result<(String, String), String> {
    pair(text, '=', "'Issue Type=Bug' or 'Resolution!=Duplicate'")
}

fn delimiter(text: &str) -> Result<char, String> {
    match text {
        "tab" | "\\t" => Ok('\t'),
        "space" => Ok(' '),
        _ => text
            .parse()
            .map_err(|_| "give one character, such as ';', or tab".to_owned()),
    }
}

#[cfg(test)]
mod tests {
    use clap::Parser;

    use super::*;

    #[derive(Parser)]
    struct Command {
        #[command(flatten)]
        input: Input,
    }

    #[test]
    fn every_flag_reaches_the_reader() {
        let line = "nhpp log.csv --end 9 --start 1 --through 8 --unobserved 2,3 --missing-first 4 \
                    --unit hours --no-gaps --sheet S --where a=b=c --where d!= --time-column t \
                    --count-column c --event-column e --system-column s --ignore-column i \
                    --counts cumulative --count-dates last --failure-event 2 --end-event -1 \
                    --date-format dmy --time-zone -05:00 --decimal comma --delimiter tab \
                    --encoding gbk --system-columns a,b --start-column f --end-column g \
                    --in-service-column h --quantity-column q --effort-column u --effort-rate 7 \
                    --where-scope systems --missing-periods unobserved --start-event S \
                    --accept far-dates --header-row 2";
        let expected = Options::default()
            .end(9)
            .start(1)
            .through(8)
            .unobserved(2, 3)
            .missing_first(4)
            .unit(Unit::Hours)
            .gaps(false)
            .sheet("S")
            .keep("a", "b=c")
            .exclude("d", "")
            .time_column("t")
            .count_column("c")
            .event_column("e")
            .system_column("s")
            .ignore_column("i")
            .counts(Counts::Cumulative)
            .count_dates(CountDates::Last)
            .failure_event("2")
            .end_event("-1")
            .date_format("dmy")
            .time_zone("-05:00")
            .decimal(Decimal::Comma)
            .delimiter('\t')
            .encoding("gbk")
            .system_columns("a,b")
            .start_column("f")
            .end_column("g")
            .in_service_column("h")
            .quantity_column("q")
            .effort_column("u")
            .effort_rate(7.0)
            .where_scope(Scope::Systems)
            .missing_periods(MissingPeriods::Unobserved)
            .start_event("S")
            .accept(Accept::FarDates)
            .header_row(2);
        let options = Command::parse_from(line.split(' ')).input.options();
        assert_eq!(format!("{options:?}"), format!("{expected:?}"));
    }
}

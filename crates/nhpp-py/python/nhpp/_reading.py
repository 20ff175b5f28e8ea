"""The keywords that say how to read a log.

From its first heading on, `Reading` is written from the options' declarations, by the `generated`
tests of nhpp-cli.
"""

from collections.abc import Mapping, Sequence
from datetime import date
from typing import Literal, TypeAlias, TypedDict

Moment: TypeAlias = float | str | date
"""A time on the log's clock, or a date if the log has a calendar."""

Column: TypeAlias = str | int
"""A column's name, or its position from 1."""

Condition: TypeAlias = str | Mapping[str, float | str | Sequence[float | str]]


class Reading(TypedDict, total=False):
    """How to read a log. Each function that takes `data` takes these as keywords.

    None is needed for a log that can be read in only one way. If one is, the refusal names it.
    A time may be a date if the log is dated. A column is a name, or a position from 1.
    `gaps=False` says that numbers are cumulative times, in whatever order. `unobserved` is a pair
    (from, to). `where` is {"type": "Bug"}, {"priority": [1, 2]}, "type=Bug" or, to drop rows,
    "resolution!=Duplicate". The dates of a frame have its own time zone, if it has one.

    Observation:
        end: Observation went on until this time or date, in a fleet for the systems without an end
            row.
        start: The date of time 0, or as a number the time at which observation began.
        through: Use only what was known at this time or date, as if observation ended there.
        unobserved: Nobody watched between these times or dates. Give one, or a list.
        missing_first: This many earlier failures happened at unknown times before the first one
            listed.
        system_ends: When systems without an end stopped: with the log, or each at its own last row.
            One of "log", "own".
        system_starts: When systems without a start began: with the log, or each at its own first
            row. One of "log", "own".
        unit: The unit of time: seconds, minutes, hours, days, weeks, ... (days for dates unless
            given).
        effort_rate: The effort in each coming period, for dates beyond the log (the recent mean
            unless given).

    Rows and columns:
        gaps: The numbers are times between failures, or lengths of counted intervals.
        sheet: The sheet of a workbook, or the list of records in a JSON object.
        where: Keep only the rows with this value; COLUMN!=VALUE drops them instead. Give one, or a
            list.
        where_scope: What the column of a filter or of groups describes (told from its content
            unless given). One of "failures", "systems", "periods".
        time_column: The column of times or dates, by name or by position from 1.
        count_column: The column of failure counts.
        event_column: The column that tells failures from ends of observation.
        system_column: The column that names the systems of a fleet.
        system_columns: One column to each system: names between commas, or positions such as 2-5.
            Give one, or a list.
        time_columns: One row to each system, with its failure times or its counts by period in
            these columns. Give one, or a list.
        start_column: The column that tells when observation of a system began.
        end_column: The column that tells when observation of a system ended.
        in_service_column: The column of each system's first day in service, from which its age
            counts.
        quantity_column: The column that tells how many failures came at a row's exact time.
        effort_column: The column of each period's effort, whose running total is then the clock.
        ticket_column: The column of each ticket's key, by which one that is listed twice counts
            once.
        ignore_column: Give a column no meaning, whatever its name or content. Give one, or a list.
        counts: Whether each count is of one interval or a running total. One of "per-interval",
            "cumulative".
        efforts: Whether each effort is of one interval or a running total. One of "per-interval",
            "cumulative".
        count_dates: Which day of its period the date beside a count is. One of "first", "last".
        missing_periods: What a period without a row is (zero failures unless given). One of "zero",
            "unobserved".
        failure_event: An event code that means a failure (1 unless given). Give one, or a list.
        end_event: An event code that means the end of observation (0 unless given). Give one, or a
            list.
        start_event: An event code that means the start of observation. Give one, or a list.
        accept: Take the file as it stands, in spite of a doubt. One of "far-dates",
            "partial-export", "silence", "changes".

    How the file is written:
        header_row: The line or row that holds the header, or 0 for none.
        date_format: dmy, mdy, ymd, unix, unix-ms, excel, none, or a pattern such as "%d/%m/%Y
            %H:%M".
        time_zone: The zone of dates that name none, such as Europe/Berlin or +05:30 (UTC unless
            given).
        decimal: The decimal mark; the other mark then separates thousands. One of "point", "comma".
        delimiter: The character between fields, or "tab"; a space stands for any run of blanks.
        encoding: The encoding of text without a byte-order mark, such as windows-1251 or shift_jis.
    """

    end: Moment | None
    start: Moment | None
    through: Moment | None
    unobserved: tuple[Moment, Moment] | Sequence[tuple[Moment, Moment]] | None
    missing_first: int | None
    system_ends: Literal["log", "own"] | None
    system_starts: Literal["log", "own"] | None
    unit: str | None
    effort_rate: float | None
    gaps: bool | None
    sheet: str | None
    where: Condition | Sequence[Condition] | None
    where_scope: Literal["failures", "systems", "periods"] | None
    time_column: Column | None
    count_column: Column | None
    event_column: Column | None
    system_column: Column | None
    system_columns: Column | Sequence[Column] | None
    time_columns: Column | Sequence[Column] | None
    start_column: Column | None
    end_column: Column | None
    in_service_column: Column | None
    quantity_column: Column | None
    effort_column: Column | None
    ticket_column: Column | None
    ignore_column: Column | Sequence[Column] | None
    counts: Literal["per-interval", "cumulative"] | None
    efforts: Literal["per-interval", "cumulative"] | None
    count_dates: Literal["first", "last"] | None
    missing_periods: Literal["zero", "unobserved"] | None
    failure_event: float | str | Sequence[float | str] | None
    end_event: float | str | Sequence[float | str] | None
    start_event: float | str | Sequence[float | str] | None
    accept: (
        Literal["far-dates", "partial-export", "silence", "changes"]
        | Sequence[Literal["far-dates", "partial-export", "silence", "changes"]]
    ) | None
    header_row: int | None
    date_format: str | None
    time_zone: str | None
    decimal: Literal["point", "comma"] | None
    delimiter: str | None
    encoding: str | None

"""From whatever holds a log to a file's bytes, or to columns.

No array or frame library is imported: one whose value is given has been imported already.
"""

import math
import os
import struct
import sys
from collections.abc import Iterable, Mapping, Sequence
from datetime import date, datetime, time, timedelta, timezone
from numbers import Real
from typing import IO, Any, NamedTuple, Protocol, TypeAlias

from nhpp import _native
from nhpp._refusal import Refusal


class _ArrayLike(Protocol):
    def __array__(self) -> Any: ...


class _Simulated(Protocol):
    def _csv(self) -> bytes: ...


Path: TypeAlias = str | os.PathLike[str]
Data: TypeAlias = (
    Path | bytes | IO[Any] | Iterable[Any] | Mapping[str, Any] | _ArrayLike | _Simulated
)
"""A log: a path, an open file, a list, an array, a frame or a simulation."""

Cells: TypeAlias = bytes | list[str]
"""A column's numbers as little-endian doubles, or its texts."""

_PLAIN_NUMBERS = frozenset({float, int})

_EXACT = 2**53
"""Beyond this a whole number, such as an identifier, does not fit in a double."""


class Source(NamedTuple):
    """A copy of a log, which later changes to the user's file or frame do not touch."""

    content: bytes | tuple[tuple[str, Cells], ...]
    path: str | None = None
    time_zone: str | None = None
    library: str | None = None


def source(data: Any) -> Source:
    """Copies the log."""
    if (numbers := bare_numbers(data)) is not None:
        return Source((("", numbers),))
    if isinstance(data, str | os.PathLike):
        return Source(read_file(data), absolute(data))
    if isinstance(data, bytes | bytearray):
        return Source(bytes(data))
    if _is(data, "pandas", "DataFrame", "Series"):
        return _frame(_pandas(data), "pandas")
    if _is(data, "polars", "DataFrame", "Series"):
        columns = data.get_columns() if hasattr(data, "get_columns") else [data]
        return _frame([(column.name, column.to_list()) for column in columns], "polars")
    if hasattr(type(data), "_csv"):
        return Source(data._csv())
    if hasattr(data, "read"):
        content = data.read(_native.FILE_BYTES + 1)
        name = getattr(data, "name", None)
        is_named = isinstance(name, str | bytes | os.PathLike) and os.path.isfile(name)
        path = absolute(os.fsdecode(data.name)) if is_named else None
        return Source(content.encode() if isinstance(content, str) else content, path)
    return _frame(_columns(data))


def absolute(path: Path) -> str:
    return os.path.abspath(os.path.expanduser(path))


def bare_numbers(data: Any) -> bytes | None:
    """The doubles of a plain array or list of numbers, which is the log that must cost least."""
    if type(data) is list:
        is_plain = data and set(map(type, data)) <= _PLAIN_NUMBERS
        try:
            return struct.pack(f"<{len(data)}d", *data) if is_plain else None
        except struct.error:
            # A whole number is too large for a double, and the reader will say which.
            return None
    numpy = sys.modules.get("numpy")
    if numpy and type(data) is numpy.ndarray and data.ndim == 1 and data.dtype == "<f8":
        numbers: bytes = data.tobytes()
        return numbers
    return None


def read_file(path: Path) -> bytes:
    """At most one byte more than the reader takes, so that an endless file is refused too."""
    pieces, left = [], _native.FILE_BYTES + 1
    with open(os.path.expanduser(path), "rb") as file:
        while piece := file.read(min(left, 1 << 20)):
            pieces.append(piece)
            left -= len(piece)
    return b"".join(pieces)


def listed(array: Any) -> Any:
    """An array's `tolist()`, but with dates and durations where that gives nanoseconds."""
    dtype = getattr(array, "dtype", None)
    if _is(dtype, "numpy", "dtype") and hasattr(array, "astype"):
        unit = {"M": "datetime64[us]", "m": "timedelta64[us]"}.get(array.dtype.kind)
        return (array.astype(unit) if unit else array).tolist()
    return array.tolist()


def is_decimal(value: object) -> bool:
    return _is(value, "decimal", "Decimal")


def is_not_a_time(value: Any) -> bool:
    """Whether it is the NaT of pandas or numpy, which like NaN differs from itself."""
    is_time = isinstance(value, datetime) or _is(value, "numpy", "datetime64", "timedelta64")
    return is_time and bool(value != value)  # noqa: PLR0124


def _is(value: object, module: str, *names: str) -> bool:
    library = sys.modules.get(module)
    return library is not None and any(isinstance(value, getattr(library, name)) for name in names)


def _pandas(data: Any) -> list[tuple[str, Any]]:
    """The columns, after the index if that has a name or holds dates or durations."""
    index = data.index
    levels = [index.get_level_values(level) for level in range(index.nlevels)]
    kept = [
        (str(level.name or ("time" if level.dtype.kind == "m" else "date")), level)
        for level in levels
        if level.name is not None or level.dtype.kind in "Mm" or hasattr(level, "asfreq")
    ]
    if data.ndim == 1:
        # `resample(...).size()` and `groupby(...).size()` leave their counts without a name.
        columns = [(str(data.name or ("count" if kept else "")), data)]
    else:
        is_unnamed = not kept and list(data.columns) == list(range(data.shape[1]))
        columns = [("" if is_unnamed else str(name), own) for name, own in data.items()]
    names = {name for name, _ in columns}

    def values(column: Any) -> Any:
        if _is(column.dtype, "numpy", "dtype") and column.dtype.kind != "O":
            return column.to_numpy()
        return [
            None if is_blank else value
            for value, is_blank in zip(column, column.isna(), strict=True)
        ]

    kept = [level for level in kept if level[0] not in names]
    return [(name, values(column)) for name, column in kept + columns]


def _columns(data: Any) -> list[tuple[str, Any]]:
    """The columns of a mapping, an array, or a sequence of values or of rows."""
    if isinstance(data, dict):
        for name, column in data.items():
            if not _is_sequence(column):
                raise TypeError(f"`data[{name!r}]` is no column; give a list with a value per row")
    if isinstance(data, Mapping) and all(map(_is_sequence, data.values())):
        return [(str(name), column) for name, column in data.items()]
    if _is(data, "numpy", "ndarray") and data.ndim in (1, 2):
        if data.dtype.names:
            return [(name, data[name]) for name in data.dtype.names]
        return [("", column) for column in (data.T if data.ndim == 2 else [data])]
    if not _is_sequence(data) or getattr(data, "ndim", 1) != 1:
        raise TypeError(
            f"`data` cannot be this {type(data).__name__}; give a path, a list, an array, "
            "a dictionary of columns, or a pandas or polars frame"
        )
    rows = list(data)
    if rows and all(isinstance(row, Mapping) for row in rows):
        names = dict.fromkeys(name for row in rows for name in row)
        return [(str(name), [row.get(name) for row in rows]) for name in names]
    if rows and all(map(_is_sequence, rows)):
        if len(set(map(len, rows))) > 1:
            raise Refusal(
                "the rows of `data` differ in length; for a fleet, give columns such as "
                '{"system": [...], "time": [...]}'
            )
        titles = getattr(rows[0], "_fields", [""] * len(rows[0]))
        return list(zip(titles, zip(*rows, strict=True), strict=True))
    return [("", rows)]


def _is_sequence(value: object) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, str | bytes | Mapping)


def _frame(columns: list[tuple[str, Any]], library: str | None = None) -> Source:
    content, zone = [], None
    for name, values in columns:
        cells: Cells | None = _array_numbers(values)
        if cells is None:
            values = listed(values) if hasattr(values, "tolist") else list(values)
            cells = _numbers(values)
        if cells is None:
            zone = zone or _zone(values)
            cells = [_text(value) for value in _days(values)]
        content.append((name, cells))
    return Source(tuple(content), None, zone, library)


def _array_numbers(values: Any) -> bytes | None:
    if type(values) is list or not _is(values, "numpy", "ndarray") or hasattr(values, "mask"):
        return None
    kind = values.dtype.kind
    if kind == "f" or (kind in "iu" and values.max(initial=0) <= _EXACT):
        return bytes(values.astype("<f8").tobytes())
    return None


def _numbers(values: Sequence[Any]) -> bytes | None:
    """The values as doubles, if each is a number or a blank."""
    kinds = set(map(type, values))
    if not kinds <= _PLAIN_NUMBERS:
        filled = [value for value in values if value is not None]
        if bool in kinds or not all(
            (isinstance(value, Real) and not _is(value, "numpy", "timedelta64"))
            or is_decimal(value)
            for value in filled
        ):
            return None
        values = [math.nan if value is None else value for value in values]
    if kinds != {float} and any(
        abs(value) > _EXACT and not isinstance(value, float) and value % 1 == 0 for value in values
    ):
        return None
    return struct.pack(f"<{len(values)}d", *values)


def _days(values: Sequence[Any]) -> Sequence[Any]:
    """The values, as days if all are midnights: frames have no other way to hold a day in a zone."""
    filled = (value for value in values if value is not None)
    if all(
        isinstance(own, datetime) and not _is_blank(own) and own.time() == time() for own in filled
    ):
        return [value and value.date() for value in values]
    return values


def _text(value: Any) -> str:
    """One cell of a column that is not all numbers."""
    if type(value) is str:
        return value
    if hasattr(value, "tolist"):
        value = listed(value)
    if isinstance(value, list | tuple):
        return ", ".join(map(_text, value))
    if value is None or _is_blank(value):
        return ""
    if isinstance(value, date):
        return value.isoformat()
    if isinstance(value, timedelta):
        minutes, rest = divmod(abs(value), timedelta(minutes=1))
        sign = "-" if value < timedelta() else ""
        return f"{sign}{minutes // 60}:{minutes % 60:02}:{rest.total_seconds():09.6f}"
    return str(value)


def _is_blank(value: object) -> bool:
    pandas = sys.modules.get("pandas")
    if pandas and (value is pandas.NA or value is pandas.NaT):
        return True
    return isinstance(value, float) and math.isnan(value)


def _zone(values: Sequence[Any]) -> str | None:
    """The name of the time zone of a column of dates, if they have one."""
    dates = (value for value in values if isinstance(value, datetime) and not _is_blank(value))
    first = next(dates, None)
    zone = first and first.tzinfo
    if first and isinstance(zone, timezone):
        # An offset is the log's zone only if it holds throughout, which summer time prevents.
        offset = first.strftime("%z")
        is_fixed = all(other.utcoffset() == first.utcoffset() for other in dates)
        return ("UTC" if offset == "+0000" else f"{offset[:3]}:{offset[3:5]}") if is_fixed else None
    return getattr(zone, "key", None) or getattr(zone, "zone", None)

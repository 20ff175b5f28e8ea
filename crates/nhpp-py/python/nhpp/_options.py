"""From a function's arguments to the options of a question."""

import difflib
import math
import os
from collections.abc import Iterable, Mapping
from datetime import date
from numbers import Integral, Real
from typing import Any, TypeAlias

from nhpp import _data
from nhpp._reading import Reading
from nhpp._refusal import Refusal

Options: TypeAlias = dict[str, Any]

_READING = frozenset(Reading.__annotations__)
_NOT_OPTIONS = frozenset({"self", "data", "reading", "title"})
STORED = {"prior_from": "Forecast", "plan": "Plan", "study": "Study"}
"""The options that take what was saved, each with the class that holds it."""


def gather(name: str, arguments: Mapping[str, Any]) -> Options:
    """The options among the `locals()` of the function `name`, as plain values of their own."""
    options = {}
    for key, value in arguments.items():
        if value is None or value is False or key in _NOT_OPTIONS:
            continue
        convert = _stored if key in STORED else plain
        options[key.rstrip("_")] = convert(key, value)
    for key, value in arguments.get("reading", {}).items():
        if key not in _READING:
            known = (arguments.keys() | _READING) - {"self", "reading"}
            close = difflib.get_close_matches(key, known, 1)
            advice = f"did you mean {close[0]!r}?" if close else f"see help(nhpp.{name})"
            raise TypeError(f"{name}() takes no keyword {key!r}; {advice}")
        if value is not None:
            options[key] = plain(key, value)
    if isinstance(where := options.get("where"), list) and bool in map(type, where):
        raise TypeError('`where` cannot be a mask; name a column\'s values, as in {"type": "Bug"}')
    return options


def plain(key: str, value: Any) -> Any:
    """The value as text, numbers, switches, lists and dictionaries."""
    kind = type(value)
    if kind is str or kind is int or kind is bool or value is None:
        return value
    if isinstance(value, float):
        if not math.isfinite(value):
            raise Refusal(f"`{key}` is {value}; give a finite number")
        return float(value)
    if isinstance(value, str):
        return str(value)
    if _data.is_not_a_time(value):
        raise Refusal(f"`{key}` is NaT; give a date, or leave it out")
    if isinstance(value, date):
        return value.isoformat()
    if isinstance(value, Mapping):
        return {str(name): plain(key, item) for name, item in value.items()}
    if hasattr(value, "tolist"):
        return plain(key, _data.listed(value))
    if isinstance(value, Integral):
        return int(value)
    if isinstance(value, Real) or _data.is_decimal(value):
        return plain(key, float(value))
    if isinstance(value, Iterable) and kind is not bytes:
        return [plain(key, item) for item in value]
    raise TypeError(
        f"`{key}` cannot be a {kind.__name__}; give a number, a date or text, "
        "and a length of time as a number in the log's unit"
    )


def inputs(arguments: Mapping[str, Any]) -> dict[str, str]:
    """The absolute path of each file that the arguments name, other than the log."""
    paths = ((key, arguments.get(key)) for key in STORED)
    return {key: _data.absolute(own) for key, own in paths if isinstance(own, str | os.PathLike)}


def _stored(key: str, value: Any) -> Any:
    """What was saved, from the object that holds it or from its file."""
    if getattr(value, "_STORED_AS", None) == key:
        return value._stored()
    if not isinstance(value, str | os.PathLike):
        raise TypeError(f"`{key}` must be a {STORED[key]}, or the path of a saved one")
    name = os.fsencode(value).decode(errors="replace")
    return {"name": name, "text": _data.read_file(value).decode(errors="replace")}

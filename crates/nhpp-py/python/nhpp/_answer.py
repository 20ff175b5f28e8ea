"""What every answer can do."""

import json
import os
from typing import Any, Literal, Self

from nhpp import _data, _display, _native, _options, _tables
from nhpp._data import Path, Source
from nhpp._options import Options
from nhpp._record import Record
from nhpp._refusal import Refusal

Library = Literal["pandas", "polars"]

_PICKLE_VERSION = 1

# The table that `to_frame()` gives for each question, by its place in the JSON.
_TABLES = {
    "backtest": ("default", "rule_of_thumb", "models"),
    "change": ("change",),
    "check": ("trend",),
    "compare": ("groups",),
    "fit": ("fits",),
    "models": ("models",),
    "overhaul": ("costs",),
    "plan demonstration": ("tests",),
    "plan idealised": ("milestones",),
    "plan pm2": ("milestones",),
    "project": ("modes",),
    "read": ("data.reading.columns",),
    "release": ("best", "now", "at"),
    "report": ("mtbf", "count"),
}


class Asked:
    """A question with its options and its log, from which all else can be computed again."""

    __slots__ = ("inputs", "name", "options", "source", "subject")

    def __init__(
        self,
        name: str,
        options: Options,
        source: Source | None,
        subject: _native.Subject | None = None,
        inputs: dict[str, str] | None = None,
    ) -> None:
        self.name, self.options, self.source, self.subject = name, options, source, subject
        self.inputs = inputs or {}
        """The absolute path of each file that an option names, by its key."""

    @classmethod
    def of(cls, name: str, arguments: dict[str, Any], function: str = "") -> Self:
        """The question `name`, from the `locals()` of the function that asks it."""
        options = _options.gather(function or name.replace(" ", "_"), arguments)
        data = arguments.get("data")
        source = None if data is None else _data.source(data)
        if source and source.time_zone:
            options.setdefault("time_zone", source.time_zone)
        return cls(name, options, source, None, _options.inputs(arguments))

    def opened(self) -> _native.Subject:
        """The log as it was read, with any forecast."""
        if self.subject is None:
            content = self.source.content if self.source else None
            self.subject = _native.open(self.name, self.options, content)
        return self.subject

    def write(self, path: Path, content: bytes, continues: str | None = None) -> None:
        """Replaces a file as a whole, unless it is an input other than the one that it `continues`."""
        path = os.path.expanduser(path)
        inputs = {"log itself": self.source and self.source.path, **self.inputs}
        for name, own in inputs.items():
            both_exist = own and os.path.exists(own) and os.path.exists(path)
            if own and both_exist and name != continues and os.path.samefile(own, path):
                raise Refusal(f"{path!r} is the {name}, which would be lost; give another `path`")
        _native.replace_file(path, content)

    def state(self) -> dict[str, Any]:
        """What a pickle holds. It has only built-in types, and opens in every later release."""
        return {
            "version": _PICKLE_VERSION,
            "name": self.name,
            "options": self.options,
            "source": self.source and self.source._asdict(),
            "inputs": self.inputs,
        }

    @classmethod
    def restored(cls, state: dict[str, Any]) -> Self:
        if state["version"] > _PICKLE_VERSION:
            raise Refusal("this was pickled by a later release of nhpp; upgrade to open it")
        source = state["source"] and Source(**state["source"])
        return cls(state["name"], state["options"], source, None, state.get("inputs"))


class Answer(Record):
    """The answer to a question.

    Its attributes are the keys of the `nhpp` command's JSON, in which None stands for a value that
    is infinite, never comes or does not apply. It prints as the command does, a notebook shows it
    with its plot, and it can be pickled.
    """

    def __init__(self, asked: Asked) -> None:
        self._asked = asked
        self._reply: _native.Reply | None = None
        self._json: dict[str, Any] | None = None

    def _answered(self) -> Self:
        """Does the work now, so that a refusal is raised by the call that asked."""
        self._native()
        return self

    def _native(self) -> _native.Reply:
        if self._reply is None:
            self._reply = _native.ask(self._asked.opened(), self._asked.name, self._asked.options)
        return self._reply

    def _fields(self) -> dict[str, Any]:
        if self._json is None:
            self._json = json.loads(self._native().json())
            self._keywords = self._native().sentences()
        return self._json

    def to_frame(self, table: str | None = None, *, library: Library | None = None) -> Any:
        """The answer's main table, or another, as a data frame.

        Args:
            table: The table's key in `to_dict()`, with dots for a nested one, such as
                "running_laplace" or "fits.0.parameters".
            library: The default is the one that held the log, or else pandas if it is installed.
        """
        source = self._asked.source
        columns = self._table() if table is None else _tables.columns(self._attributes(), (table,))
        return _tables.frame(columns, library or (source.library if source else None))

    def _table(self) -> _tables.Columns:
        return _tables.columns(self._fields(), _TABLES[self._asked.name])

    def to_svg(self) -> str | None:
        """The answer's plot as an SVG document, or None if it has none."""
        charts = (chart for kind, chart in self._blocks() if kind == "chart")
        return next((str(chart["svg"]) for chart in charts), None)

    def _blocks(self) -> list[_display.Block]:
        return list(json.loads(self._native().blocks()))

    def __repr__(self) -> str:
        return self._native().text().rstrip()

    def _repr_html_(self) -> str:
        return _display.blocks(self._blocks())

    def __getstate__(self) -> dict[str, Any]:
        return {**self._asked.state(), "json": self._fields(), "sentences": self._sentences()}

    def __setstate__(self, state: dict[str, Any]) -> None:
        Answer.__init__(self, Asked.restored(state))
        self._json, self._keywords = state["json"], state.get("sentences", {})

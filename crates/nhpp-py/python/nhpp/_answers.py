"""The answers that can do more than any answer can."""

import csv
import json
from typing import Any

from nhpp import _display, _tables
from nhpp._answer import Answer, Asked
from nhpp._data import Path
from nhpp._record import Record
from nhpp._refusal import Refusal


class Fits(Answer):
    """Maximum-likelihood fits, which are listed in `fits`.

    The attributes of the `best` one are at hand too, such as `model`, `aic` and `parameters`.
    """

    _estimates: dict[str, float] | None = None

    @property
    def best(self) -> Record:
        """The only fit, or else the first whose AIC is the least in its family."""
        fits = self._fields()["fits"]
        if not fits:
            raise Refusal(self._fields()["refused"][0]["reason"])
        return Record(next((fit for fit in fits if fit.get("delta_aic") == 0), fits[0]))

    @property
    def estimates(self) -> dict[str, float]:
        """The `best` fit's parameters by name.

        For one model this alone is computed at once, and the intervals when they are first needed.
        It raises a `Refusal` with the reason if the model has no finite estimate.
        """
        if self._estimates is not None:
            return dict(self._estimates)
        best = self.best
        if "parameters" not in best:
            raise Refusal(best.reason)
        return {name: own.estimate for name, own in best.parameters.items()}

    def _attributes(self) -> dict[str, Any]:
        fields = self._fields()
        return self.best._fields() | fields if fields["fits"] else fields


class Report(Answer):
    """A verdict and its evidence. A notebook shows the whole page."""

    _title: str | None = None

    def to_html(self) -> str:
        """The page, as one HTML document that needs no network."""
        return self._native().page(self._title) or ""

    def save(self, path: Path) -> None:
        """Writes the page."""
        self._asked.write(path, self.to_html().encode())

    def _repr_html_(self) -> str:
        return _display.page(self.to_html())

    def __getstate__(self) -> dict[str, Any]:
        return {**super().__getstate__(), "title": self._title}

    def __setstate__(self, state: dict[str, Any]) -> None:
        super().__setstate__(state)
        self._title = state["title"]


class Plan(Answer):
    """A planned growth curve. Give it to `report` as `plan`, to track a log against it."""

    _STORED_AS = "plan"

    def save(self, path: Path) -> None:
        """Writes the plan, for `plan` in a later report from Python or the command."""
        self._stored()
        self._asked.write(path, (json.dumps(self._fields(), indent=2) + "\n").encode())

    def _stored(self) -> Any:
        if self._fields()["plan"] is None:
            raise Refusal("the goal is out of reach, so there is no plan; give a lower `goal_mtbf`")
        return self._fields()["plan"]


class Study(Answer):
    """How a log was read. Give it to any question as `study`, to read a later export the same way."""

    _STORED_AS = "study"

    def save(self, path: Path) -> None:
        """Writes the options as TOML, for `study` in Python, the command or the page."""
        self._asked.write(path, self._stored()["text"].encode())

    def _stored(self) -> dict[str, str]:
        return {"name": "study", "text": self._asked.opened().study() or ""}


class Simulation(Answer):
    """A simulated log. It serves as the `data` of any question."""

    def save(self, path: Path) -> None:
        """Writes the log as CSV."""
        self._asked.write(path, self._csv())

    def _csv(self) -> bytes:
        return self._native().csv()

    def _table(self) -> _tables.Columns:
        header, *rows = csv.reader(self._csv().decode().splitlines())
        return {name: [_cell(row[at]) for row in rows] for at, name in enumerate(header)}


def _cell(text: str) -> object:
    try:
        return json.loads(text) if text else None
    except ValueError:
        return text


def ask(name: str, arguments: dict[str, Any]) -> Answer:
    """Answers the question `name`, from the `locals()` of the function that asks it."""
    return Answer(Asked.of(name, arguments))._answered()

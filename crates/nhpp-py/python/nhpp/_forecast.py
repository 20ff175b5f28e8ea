"""Forecasts, and the distributions that they give.

The keywords and their entries in `Args` are written from the options' declarations, by the
`generated` tests of nhpp-cli.
"""

import json
import math
import sys
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, Literal, TypeAlias, Unpack

from nhpp import _options, _tables
from nhpp._answer import Answer, Asked
from nhpp._answers import Study, ask
from nhpp._data import Data, Path
from nhpp._reading import Moment, Reading
from nhpp._refusal import Refusal

Quantity: TypeAlias = Literal[
    "count",
    "failure-time",
    "intensity",
    "mtbf",
    "time-to-target",
    "remaining",
    "reliability",
    "parameter",
    "draws",
]

# The quantities that are not distributions, and where their answers are.
_NO_DISTRIBUTION = {"reliability": "reliability", "draws": "to_frame()"}


class Prediction(Answer):
    """The forecast of one quantity, which is also its distribution.

    `cdf` and `ppf` take a number and give a number, take a list and give a list, or take an array
    and give an array of the same shape. A time is on the log's clock, and `limits` has its date.
    They do not apply to "reliability", which is one probability, or to "draws".
    """

    def cdf(self, x: Any) -> Any:
        """The probability that the quantity is at most `x`, which may be a date if it is a time.

        For "time-to-target" it is the probability that the target is met at the time `x`.
        """

        def probabilities(values: list[Any]) -> list[float]:
            answer = self._again(at_most=values)
            return [entry["probability"] for entry in answer["probabilities"]]

        return _over("x", x, probabilities)

    def ppf(self, q: Any) -> Any:
        """The quantile at `q`, strictly between 0 and 1: the one-sided upper limit at that level.

        It is `math.inf` where the value is infinite, or the time never comes.
        """

        def quantiles(levels: list[Any]) -> list[float]:
            limits = self._again(level=[_level("q", level) for level in levels])["limits"]
            return [math.inf if own["value"] is None else own["value"] for own in limits]

        return _over("q", q, quantiles)

    @property
    def median(self) -> float:
        """The quantile at 0.5."""
        median: float = self.ppf(0.5)
        return median

    def interval(self, level: float = 0.9) -> tuple[float, float]:
        """The two-sided interval with this probability, and equal tails."""
        tail = (1 - _level("level", _options.plain("level", level))) / 2
        # Rounding makes the tail of 0.9 the same 0.05 that the answer's own limits have.
        lower, upper = self.ppf([round(tail, 15), round(1 - tail, 15)])
        return lower, upper

    def _again(self, **changes: list[Any]) -> dict[str, Any]:
        asked = self._asked
        if place := _NO_DISTRIBUTION.get(quantity := asked.options["quantity"]):
            raise Refusal(f"{quantity!r} has no quantiles or distribution function; see `{place}`")
        options = {**asked.options, "at_most": None, "level": None, **changes}
        return Answer(Asked(asked.name, options, asked.source, asked.opened()))._fields()

    def _table(self) -> _tables.Columns:
        fields = self._fields()
        keys = [key for key in ("draws", "limits", "probabilities") if fields.get(key)]
        return _tables.columns(fields, tuple(keys))


def _level(key: str, level: Any) -> float:
    if not (isinstance(level, float) and 0 < level < 1):
        raise Refusal(f"`{key}` is {level!r}; it must lie strictly between 0 and 1")
    return level


def _over(key: str, values: Any, function: Callable[[list[Any]], list[float]]) -> Any:
    """Applies a function of a list to a value, a sequence or an array, and keeps its form."""

    def finite(value: Any) -> Any:
        is_infinite = isinstance(value, float) and math.isinf(value)
        return math.copysign(sys.float_info.max, value) if is_infinite else value

    def apply(items: Iterable[Any]) -> list[float]:
        plain = [_options.plain(key, finite(item)) for item in items]
        return function(plain) if plain else []

    if isinstance(values, str) or not isinstance(values, Iterable) or _is_scalar(values):
        return apply([values])[0]
    numpy = sys.modules.get("numpy")
    if numpy and hasattr(values, "__array__"):
        array = numpy.asarray(values)
        return numpy.array(apply(array.ravel()), dtype=float).reshape(array.shape)
    items = list(values)
    if any(isinstance(item, list | tuple) for item in items):
        return [_over(key, item, function) for item in items]
    return apply(items)


def _is_scalar(array: object) -> bool:
    return getattr(array, "ndim", None) == 0


class Forecast:
    """A log's forecast, or one model's posterior, which takes many questions. See `nhpp.forecast`.

    A notebook shows its MTBF now, what it rests on, and how the log was read.
    Its pickle holds the log and the options, and the forecast is computed again from them.
    """

    _STORED_AS = "prior_from"

    def __init__(self, asked: Asked) -> None:
        self._asked = asked

    def predict(
        self,
        quantity: Quantity,
        parameter: str | None = None,
        *,
        at_most: Moment | Iterable[Moment] | None = None,
        level: float | Iterable[float] | None = None,
        from_: Moment | None = None,
        until: Moment | None = None,
        next: float | None = None,
        k: int | None = None,
        given: int | None = None,
        at: Moment | None = None,
        new_system: bool = False,
        target: float | None = None,
        target_mtbf: float | None = None,
        target_reliability: float | None = None,
        mission: float | None = None,
        size: int | None = None,
        seed: int | None = None,
    ) -> Prediction:
        """Forecasts one quantity, as `nhpp.predict` does."""
        return Prediction(self._then("predict", locals()))._answered()

    def release(
        self,
        *,
        testing_cost: float,
        repair_cost: float,
        field_cost: float,
        field_period: float,
        at: Moment | Iterable[Moment] | None = None,
    ) -> Answer:
        """Finds the release time that costs least, as `nhpp.release` does."""
        return Answer(self._then("release", locals()))._answered()

    def save(self, path: Path) -> None:
        """Writes a named model's posterior, for `prior_from` in Python or the command."""
        posterior = self._asked.opened().posterior() + "\n"
        self._asked.write(path, posterior.encode(), continues="prior_from")

    def _stored(self) -> Any:
        return json.loads(self._asked.opened().posterior())

    def _then(self, name: str, arguments: dict[str, Any]) -> Asked:
        asked = self._asked
        options = asked.options | _options.gather(name, arguments)
        return Asked(name, options, asked.source, asked.opened())

    def __repr__(self) -> str:
        options = self._asked.options
        shown = (f"{key}={own!r}" for key, own in options.items() if key not in _options.STORED)
        return f"nhpp.forecast({', '.join(['…', *shown])})"

    def _repr_html_(self) -> str | None:
        try:
            return self.predict("mtbf")._repr_html_()
        except Refusal:
            return None

    def __getstate__(self) -> dict[str, Any]:
        return self._asked.state()

    def __setstate__(self, state: dict[str, Any]) -> None:
        self._asked = Asked.restored(state)


def forecast(
    data: Data,
    *,
    model: str | None = None,
    fix: Mapping[str, float] | None = None,
    prior: str | Sequence[str] | None = None,
    prior_from: Forecast | Path | None = None,
    another_system: bool = False,
    study: Study | Path | None = None,
    **reading: Unpack[Reading],
) -> Forecast:
    """Makes a forecast once, to be asked many questions. With `model` it is that model's posterior.

    Args:
        data: The log: a path, a list, an array or a frame.
        model: Take this model from `nhpp.models()` to be right. Default: several combined, which
            holds better on real logs.
        fix: Take a parameter as known. For example, {"beta": 0.003}. Fixing a shape at its estimate
            hides most of the uncertainty.
        prior: reference, log-uniform, NAME=gamma:SHAPE,RATE, NAME=inverse-gamma:SHAPE,SCALE, or
            "about 120 faults, surely 60 to 250". Give one, or a list. Default: reference.
        prior_from: Start from the posterior of an earlier phase, whose failures this log must not
            repeat. Give the object, or the file that it was saved in. `Forecast.save()` writes one,
            and its model is taken too.
        another_system: This log is of another system than that of `prior_from`, whatever its dates
            and times. Without it, a dated log or one with late entry must continue the saved one.
        study: Take the options that are not given here from this study, which `nhpp.read()` saves.
            Give the object, or the file that it was saved in.
        **reading: How to read the log, such as `end`: see `nhpp.Reading`.
    """
    asked = Asked.of("predict", locals(), "forecast")
    if asked.source is None:
        raise TypeError("`data` is None; give a log of failures")
    asked.opened()
    return Forecast(asked)


def predict(
    data: Data,
    quantity: Quantity,
    parameter: str | None = None,
    *,
    at_most: Moment | Iterable[Moment] | None = None,
    level: float | Iterable[float] | None = None,
    from_: Moment | None = None,
    until: Moment | None = None,
    next: float | None = None,
    k: int | None = None,
    given: int | None = None,
    at: Moment | None = None,
    new_system: bool = False,
    target: float | None = None,
    target_mtbf: float | None = None,
    target_reliability: float | None = None,
    mission: float | None = None,
    size: int | None = None,
    seed: int | None = None,
    model: str | None = None,
    fix: Mapping[str, float] | None = None,
    prior: str | Sequence[str] | None = None,
    prior_from: Forecast | Path | None = None,
    another_system: bool = False,
    study: Study | Path | None = None,
    **reading: Unpack[Reading],
) -> Prediction:
    """Forecasts failures, the MTBF, the remaining faults or the time to a target.

    "Now" is the end of observation. An option that does not apply to the quantity is refused.

    Args:
        data: The log: a path, a list, an array or a frame.
        quantity: What to forecast.
            "count": Failures from now or `from_` a later time, with `until` or `next`.
            "failure-time": The time of failure number `k` from now, on the log's clock.
            "intensity": The failure rate `at` a time.
            "mtbf": The instantaneous MTBF `at` a time.
            "time-to-target": When a `target`, `target_mtbf` or `target_reliability` is met.
            "remaining": Faults not yet found.
            "reliability": The probability of no failure in the next `mission`.
            "parameter": One parameter of a `model`, by its name.
            "draws": Draws of all parameters of a `model` from the posterior, as a table.
        parameter: For the quantity "parameter": its name.
        at_most: Give the probability that the quantity is at most each of these numbers or dates.
        level: Give the quantile, which is the one-sided upper limit, at each of these levels. For a
            count it is the least number whose probability reaches the level. A target counts as met
            at the highest level, or else at 0.9. Default: the median and a 90% interval, unless
            there is `at_most`.
        from_: Count failures from this later time or date. Default: the end of observation.
        until: Count failures up to this time or date.
        next: Count failures for this much longer, in the log's unit of time.
        k: Which failure from now. Default: 1.
        given: For a failure's time, suppose that there are this many failures by `until`.
        at: The time or date of the intensity or MTBF. Default: the end of observation.
        new_system: Ask of a second system, which starts at time 0. It applies to a count, a
            failure's time and reliability.
        target: The target: an intensity of at most this many failures per unit of time.
        target_mtbf: The target: an instantaneous MTBF of at least this.
        target_reliability: The target: at least this probability of no failure in a `mission`.
        mission: The length of a mission.
        size: How many draws. Default: 1000.
        seed: The same seed gives the same draws, or forecast by a model with a history. Default: 1.
        model: Take this model from `nhpp.models()` to be right. Default: several combined, which
            holds better on real logs.
        fix: Take a parameter as known. For example, {"beta": 0.003}. Fixing a shape at its estimate
            hides most of the uncertainty.
        prior: reference, log-uniform, NAME=gamma:SHAPE,RATE, NAME=inverse-gamma:SHAPE,SCALE, or
            "about 120 faults, surely 60 to 250". Give one, or a list. Default: reference.
        prior_from: Start from the posterior of an earlier phase, whose failures this log must not
            repeat. Give the object, or the file that it was saved in. `Forecast.save()` writes one,
            and its model is taken too.
        another_system: This log is of another system than that of `prior_from`, whatever its dates
            and times. Without it, a dated log or one with late entry must continue the saved one.
        study: Take the options that are not given here from this study, which `nhpp.read()` saves.
            Give the object, or the file that it was saved in.
        **reading: How to read the log, such as `end`: see `nhpp.Reading`.
    """
    return Prediction(Asked.of("predict", locals()))._answered()


def release(
    data: Data,
    *,
    testing_cost: float,
    repair_cost: float,
    field_cost: float,
    field_period: float,
    at: Moment | Iterable[Moment] | None = None,
    model: str | None = None,
    fix: Mapping[str, float] | None = None,
    prior: str | Sequence[str] | None = None,
    prior_from: Forecast | Path | None = None,
    another_system: bool = False,
    study: Study | Path | None = None,
    **reading: Unpack[Reading],
) -> Answer:
    """Finds the release time with the least expected cost, which is `best.time`.

    Args:
        data: The log: a path, a list, an array or a frame.
        testing_cost: The cost of testing for one unit of the log's time.
        repair_cost: The cost of fixing a failure that is found in test.
        field_cost: The cost of a failure in the field.
        field_period: How long the release serves, as the test time that would give the same use.
        at: Also give the cost of a release at each of these times or dates.
        model: Take this model from `nhpp.models()` to be right. Default: several combined, which
            holds better on real logs.
        fix: Take a parameter as known. For example, {"beta": 0.003}. Fixing a shape at its estimate
            hides most of the uncertainty.
        prior: reference, log-uniform, NAME=gamma:SHAPE,RATE, NAME=inverse-gamma:SHAPE,SCALE, or
            "about 120 faults, surely 60 to 250". Give one, or a list. Default: reference.
        prior_from: Start from the posterior of an earlier phase, whose failures this log must not
            repeat. Give the object, or the file that it was saved in. `Forecast.save()` writes one,
            and its model is taken too.
        another_system: This log is of another system than that of `prior_from`, whatever its dates
            and times. Without it, a dated log or one with late entry must continue the saved one.
        study: Take the options that are not given here from this study, which `nhpp.read()` saves.
            Give the object, or the file that it was saved in.
        **reading: How to read the log, such as `end`: see `nhpp.Reading`.
    """
    return ask("release", locals())

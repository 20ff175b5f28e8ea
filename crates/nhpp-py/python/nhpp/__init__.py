"""Reliability growth from a log of failures, with non-homogeneous Poisson processes.

>>> import nhpp
>>> times = [3, 8, 15, 24, 38, 55, 81, 120, 170, 260]
>>> nhpp.check(times, end=400).growth.verdict
'growing'
>>> round(nhpp.fit(times, model="goel-okumoto", end=400).estimates["alpha"], 1)
10.1
>>> count = nhpp.predict(times, "count", next=100, end=400)
>>> count.median, count.cdf(1) > 0.5
(0, True)

There is a function for each question of the `nhpp` command, whose keywords are the command's options.
`data` is a path, a list, a numpy array, or a pandas or polars frame, and `Reading` lists the keywords
that say how to read it. Each function returns an `Answer`, or raises a `Refusal`.
"""

from nhpp import _native
from nhpp._answer import Answer
from nhpp._answers import Fits, Plan, Report, Simulation, Study
from nhpp._forecast import Forecast, Prediction, forecast, predict, release
from nhpp._programme import (
    overhaul,
    plan_demonstration,
    plan_idealised,
    plan_pm2,
    project,
)
from nhpp._questions import (
    backtest,
    change,
    check,
    compare,
    fit,
    models,
    read,
    report,
    simulate,
)
from nhpp._reading import Reading
from nhpp._record import Record
from nhpp._refusal import Refusal, Remedy

__version__: str = _native.VERSION

__all__ = [
    "Answer",
    "Fits",
    "Forecast",
    "Plan",
    "Prediction",
    "Reading",
    "Record",
    "Refusal",
    "Remedy",
    "Report",
    "Simulation",
    "Study",
    "backtest",
    "change",
    "check",
    "compare",
    "fit",
    "forecast",
    "models",
    "overhaul",
    "plan_demonstration",
    "plan_idealised",
    "plan_pm2",
    "predict",
    "project",
    "read",
    "release",
    "report",
    "simulate",
]

# Pickles and tracebacks then hold the public names, which are the ones that are kept.
for _name in __all__:
    globals()[_name].__module__ = __name__
del _name

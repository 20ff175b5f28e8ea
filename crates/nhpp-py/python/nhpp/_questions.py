"""The questions about one log, and simulation.

The keywords and their entries in `Args` are written from the options' declarations, by the
`generated` tests of nhpp-cli.
"""

import os
from collections.abc import Iterable, Mapping, Sequence
from typing import Literal, Unpack

from nhpp import _native
from nhpp._answer import Answer, Asked
from nhpp._answers import Fits, Plan, Report, Simulation, Study, ask
from nhpp._data import Data, Path
from nhpp._reading import Moment, Reading


def check(
    data: Data,
    *,
    model: str | Sequence[str] | None = None,
    level: float | None = None,
    replicates: int | None = None,
    seed: int | None = None,
    study: Study | Path | None = None,
    **reading: Unpack[Reading],
) -> Answer:
    """Tests whether reliability is changing, which is `growth.verdict`, and whether a model fits.

    Args:
        data: The log: a path, a list, an array or a frame.
        model: A model whose fit to test. Give one, or a list. Default: the best by AIC.
        level: The confidence level of the growth ratio, and of a fleet's mean cumulative function.
            Default: 0.9.
        replicates: How many logs to simulate for the p-values of the fit tests (a parametric
            bootstrap).
        seed: The same seed gives the same p-values. Default: 1.
        study: Take the options that are not given here from this study, which `nhpp.read()` saves.
            Give the object, or the file that it was saved in.
        **reading: How to read the log, such as `end`: see `nhpp.Reading`.
    """
    return ask("check", locals())


def fit(
    data: Data,
    *,
    model: str | Sequence[str] | None = None,
    fix: Mapping[str, float] | None = None,
    level: float | None = None,
    intervals: Literal["profile", "wald"] | None = None,
    trials_column: str | None = None,
    covariate: str | Sequence[str] | None = None,
    categorical: str | Sequence[str] | Mapping[str, float | str] | None = None,
    covariates_scale: Literal["rate", "clock"] | None = None,
    frailty: bool = False,
    given: Mapping[str, float | str] | None = None,
    next: float | None = None,
    study: Study | Path | None = None,
    **reading: Unpack[Reading],
) -> Fits:
    """Fits models by maximum likelihood, and ranks them. "No finite estimate" is an answer.

    Args:
        data: The log: a path, a list, an array or a frame.
        model: A model from `nhpp.models()`. Give one, or a list. Default: all growth curves, best
            first.
        fix: Hold a parameter of the `model` at a value. For example, {"beta": 0.003}.
        level: The confidence level of the two-sided intervals. Each end alone is a one-sided bound
            at (1 + level)/2. Default: 0.9.
        intervals: How the intervals are found. Default: profile.
        trials_column: Fit one-shot items: the column with each stage's trials, beside its count of
            failures. The model is the power law.
        covariate: A column with a number or a label for each system or counted interval. Give one,
            or a list. A column of words is categorical.
        categorical: A covariate of labels, even if they look like numbers; COLUMN=LEVEL sets the
            reference. Give one, or a list. The reference level is otherwise the first in the log.
        covariates_scale: What the covariates multiply: the failure rate, or the speed of the clock.
            Default: rate.
        frailty: Give each system a rate of its own, test whether they differ, and list the worst.
        given: Forecast with a covariate at this value. For example, {"load": 1.2}. Default: each
            system's last value.
        next: With covariates or frailty, forecast this much longer. Default: about a quarter of the
            log.
        study: Take the options that are not given here from this study, which `nhpp.read()` saves.
            Give the object, or the file that it was saved in.
        **reading: How to read the log, such as `end`: see `nhpp.Reading`.
    """
    asked = Asked.of("fit", locals())
    fits = Fits(asked)
    if asked.source is not None:
        asked.subject, fits._estimates = _native.estimate(asked.options, asked.source.content)
    return fits._answered() if fits._estimates is None else fits


def backtest(
    data: Data,
    *,
    model: str | Sequence[str] | None = None,
    level: float | None = None,
    cuts: float | Iterable[float] | None = None,
    horizon: float | None = None,
    study: Study | Path | None = None,
    **reading: Unpack[Reading],
) -> Answer:
    """Cuts the log, and scores the forecasts that would have been made at each cut.

    Args:
        data: The log: a path, a list, an array or a frame.
        model: A model to try beside the default forecast. Give one, or a list. Default: all growth
            curves.
        level: The probability of the two-sided intervals that are scored. Default: 0.9.
        cuts: Where to cut the log, as shares of its length. Default: 0.3, 0.4, 0.5, 0.6, 0.7 and
            0.8.
        horizon: How far each forecast looks, as a share of the log's length. Default: 0.2.
        study: Take the options that are not given here from this study, which `nhpp.read()` saves.
            Give the object, or the file that it was saved in.
        **reading: How to read the log, such as `end`: see `nhpp.Reading`.
    """
    return ask("backtest", locals())


def compare(
    data: Data,
    *,
    by: str | None = None,
    at: Moment | None = None,
    cost_column: str | None = None,
    model: str | None = None,
    level: float | None = None,
    study: Study | Path | None = None,
    **reading: Unpack[Reading],
) -> Answer:
    """Compares versions, components, failure modes or suppliers side by side.

    Args:
        data: The log: a path or a frame.
        by: The column whose values name the groups. It may be left out if there is a `cost_column`.
        at: Compare the means at this age or date. Default: the latest that every group reached.
        cost_column: The column of each failure's cost or downtime, for the mean cumulative cost. A
            row of counts has their total.
        model: The model to fit to each group. Default: power-law.
        level: The confidence level of the two-sided intervals. Default: 0.9.
        study: Take the options that are not given here from this study, which `nhpp.read()` saves.
            Give the object, or the file that it was saved in.
        **reading: How to read the log, such as `end`: see `nhpp.Reading`.
    """
    return ask("compare", locals())


def change(
    data: Data,
    *,
    at: Moment | None = None,
    level: float | None = None,
    study: Study | Path | None = None,
    **reading: Unpack[Reading],
) -> Answer:
    """Tests for a change in the failure rate, at a known time or the likeliest one.

    Args:
        data: The log: a path, a list, an array or a frame.
        at: The time or date of the change. Default: search for the likeliest.
        level: The confidence level of the two-sided intervals. Default: 0.9.
        study: Take the options that are not given here from this study, which `nhpp.read()` saves.
            Give the object, or the file that it was saved in.
        **reading: How to read the log, such as `end`: see `nhpp.Reading`.
    """
    return ask("change", locals())


def report(
    data: Data,
    *,
    title: str | None = None,
    target: float | None = None,
    target_mtbf: float | None = None,
    target_reliability: float | None = None,
    mission: float | None = None,
    until: Moment | None = None,
    level: float | None = None,
    plan: Plan | Path | None = None,
    project: bool = False,
    repair_cost: float | None = None,
    overhaul_cost: float | None = None,
    mode_column: str | None = None,
    class_column: str | None = None,
    effectiveness_column: str | None = None,
    effectiveness: float | None = None,
    covariate: str | Sequence[str] | None = None,
    categorical: str | Sequence[str] | Mapping[str, float | str] | None = None,
    covariates_scale: Literal["rate", "clock"] | None = None,
    frailty: bool = False,
    given: Mapping[str, float | str] | None = None,
    by: str | None = None,
    cost_column: str | None = None,
    change_at: Moment | None = None,
    find_change: bool = False,
    study: Study | Path | None = None,
    **reading: Unpack[Reading],
) -> Report:
    """Answers everything that a test lead asks, on one page. `target.met` can gate a release.

    Args:
        data: The log: a path, a list, an array or a frame.
        title: What the log is of, for the heading. The default is the file's name.
        target: The target: an intensity of at most this many failures per unit of time.
        target_mtbf: The target: an instantaneous MTBF of at least this.
        target_reliability: The target: at least this probability of no failure in a `mission`.
        mission: The length of a mission.
        until: Forecast failures up to this time or date. Default: about a quarter of the log ahead.
        level: The probability of the two-sided intervals, and the one at which a target counts as
            met. Default: 0.9.
        plan: Track the log against this growth plan, from `nhpp.plan_idealised()` or
            `nhpp.plan_pm2()` with `Plan.save()`. Give the object, or the file that it was saved in.
        project: Add the MTBF after delayed fixes, as `nhpp.project()` gives it by Crow's model.
        repair_cost: Add the cheapest age for an overhaul, with this cost of one repair.
        overhaul_cost: The cost of one overhaul.
        mode_column: The column with each failure's mode. Default: "mode" or "failure mode".
        class_column: The column with its class: A is never fixed, BC was fixed in the test, BD is
            fixed after it. B is read as BD. Default: "class" or "classification".
        effectiveness_column: The column with the share of a BD mode's rate that its fix removes.
            Default: "effectiveness" or "effectiveness factor".
        effectiveness: That share for each BD mode that the log gives none for.
        covariate: A column with a number or a label for each system or counted interval. Give one,
            or a list. A column of words is categorical.
        categorical: A covariate of labels, even if they look like numbers; COLUMN=LEVEL sets the
            reference. Give one, or a list. The reference level is otherwise the first in the log.
        covariates_scale: What the covariates multiply: the failure rate, or the speed of the clock.
            Default: rate.
        frailty: Give each system a rate of its own, test whether they differ, and list the worst.
        given: Forecast with a covariate at this value. For example, {"load": 1.2}. Default: each
            system's last value.
        by: Compare the groups that this column names, as `nhpp.compare()` does.
        cost_column: The column of each failure's cost or downtime, for the mean cumulative cost.
        change_at: Test for a change at this time or date.
        find_change: Search for the likeliest time of a change.
        study: Take the options that are not given here from this study, which `nhpp.read()` saves.
            Give the object, or the file that it was saved in.
        **reading: How to read the log, such as `end`: see `nhpp.Reading`.
    """
    asked = Asked.of("report", locals())
    answer, path = Report(asked), asked.source and asked.source.path
    answer._title = os.path.basename(path) if title is None and path else title
    return answer._answered()


def read(
    data: Data,
    *,
    study: Study | Path | None = None,
    **reading: Unpack[Reading],
) -> Study:
    """Shows how a log is read. The result's `save` writes that as a study.

    Args:
        data: The log: a path, a list, an array or a frame.
        study: Take the options that are not given here from this study, which `nhpp.read()` saves.
            Give the object, or the file that it was saved in.
        **reading: How to read the log, such as `end`: see `nhpp.Reading`.
    """
    return Study(Asked.of("read", locals()))._answered()


def simulate(
    model: str,
    param: Mapping[str, float],
    *,
    end: float | None = None,
    failures: int | None = None,
    systems: int | None = None,
    count_every: float | None = None,
    method: Literal["inverse", "thinning"] | None = None,
    seed: int | None = None,
    study: Study | Path | None = None,
) -> Simulation:
    """Draws a log from a model with known parameters. Give `end` or `failures`.

    Args:
        model: A model from `nhpp.models()`.
        param: The value of each parameter. For example, {"beta": 0.01}.
        end: Watch until this time; give this or `failures`.
        failures: Watch until this many failures have come, or the faults run out. If they run out
            first, the log ends at its last failure and a note says so.
        systems: Draw a fleet of this many independent systems. Default: 1.
        count_every: Give counts in intervals of this length, instead of failure times. The last
            interval ends at `end`.
        method: How failure times are drawn; both ways give the same law. Default: inverse.
        seed: The same seed gives the same log. Default: 1.
        study: Take the options that are not given here from this study, which `nhpp.read()` saves.
            Give the object, or the file that it was saved in.
    """
    return Simulation(Asked.of("simulate", locals()))._answered()


def models() -> Answer:
    """Lists the models, with their formulas and parameters."""
    return ask("models", {})

"""The questions of a growth programme.

The keywords and their entries in `Args` are written from the options' declarations, by the
`generated` tests of nhpp-cli.
"""

from collections.abc import Mapping, Sequence
from typing import Literal, Unpack

from nhpp._answer import Answer, Asked
from nhpp._answers import Plan, Study, ask
from nhpp._data import Data, Path
from nhpp._forecast import Forecast
from nhpp._reading import Reading


def plan_idealised(
    *,
    initial_mtbf: float,
    initial_time: float,
    growth_rate: float | None = None,
    test_time: float | None = None,
    goal_mtbf: float | None = None,
    at: float | None = None,
    study: Study | Path | None = None,
) -> Plan:
    """Plans a Duane curve. Give two of the growth rate, the test time and the goal, to get the third.

    Args:
        initial_mtbf: The MTBF through the first phase.
        initial_time: The length of the first phase, in which nothing is fixed.
        growth_rate: The slope of the MTBF on a Duane plot, such as 0.3; it is 1 less the power
            law's beta.
        test_time: The whole time on test, with the first phase.
        goal_mtbf: The MTBF to be reached.
        at: Also give the plan's values after this much testing.
        study: Take the options that are not given here from this study, which `nhpp.read()` saves.
            Give the object, or the file that it was saved in.
    """
    return Plan(Asked.of("plan idealised", locals()))._answered()


def plan_pm2(
    *,
    initial_mtbf: float,
    goal_mtbf: float,
    test_time: float,
    strategy: float,
    effectiveness: float,
    at: float | None = None,
    study: Study | Path | None = None,
) -> Plan:
    """Plans a PM2 curve, which rests on how many failure modes are fixed, and how well.

    Args:
        initial_mtbf: The MTBF at the start.
        goal_mtbf: The MTBF to be reached.
        test_time: The time on test in which to reach it.
        strategy: The share of the initial failure rate whose modes will be fixed once seen, such as
            0.95.
        effectiveness: The share of a mode's failure rate that its fix removes on average, such as
            0.7.
        at: Also give the plan's values after this much testing.
        study: Take the options that are not given here from this study, which `nhpp.read()` saves.
            Give the object, or the file that it was saved in.
    """
    return Plan(Asked.of("plan pm2", locals()))._answered()


def plan_demonstration(
    data: Data | None = None,
    *,
    mtbf: float,
    level: float | None = None,
    failures: int | None = None,
    true_mtbf: float | None = None,
    power: float | None = None,
    model: str | None = None,
    fix: Mapping[str, float] | None = None,
    prior: str | Sequence[str] | None = None,
    prior_from: Forecast | Path | None = None,
    another_system: bool = False,
    study: Study | Path | None = None,
    **reading: Unpack[Reading],
) -> Answer:
    """Plans a fixed-length test that shows an MTBF, with both risks and the chance of passing.

    Args:
        data: The growth test's log, whose forecast then gives the chance of passing.
        mtbf: The MTBF to be shown.
        level: The confidence with which to show it; the consumer's risk is 1 less this. Default:
            0.9.
        failures: The most failures with which the test is passed. Default: as `power` needs, or
            else 0.
        true_mtbf: The MTBF that the design is thought to have, if there is no log to tell.
        power: Find the shortest test that is passed with this probability; the producer's risk is 1
            less this.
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
    return ask("plan demonstration", locals())


def project(
    data: Data,
    *,
    method: Literal["crow", "ampm"] | None = None,
    estimator: Literal["unbiased", "mle"] | None = None,
    level: float | None = None,
    mode_column: str | None = None,
    class_column: str | None = None,
    effectiveness_column: str | None = None,
    effectiveness: float | None = None,
    study: Study | Path | None = None,
    **reading: Unpack[Reading],
) -> Answer:
    """Projects the MTBF once the delayed fixes are in, which is `projected_mtbf`.

    Args:
        data: The log, with each failure's mode: a path or a frame.
        method: The projection model; crow is Crow Extended if the log has BC modes. Default: crow.
        estimator: How Crow's model estimates its shapes. Default: unbiased.
        level: The confidence level of the MTBFs' two-sided intervals. Default: 0.9.
        mode_column: The column with each failure's mode. Default: "mode" or "failure mode".
        class_column: The column with its class: A is never fixed, BC was fixed in the test, BD is
            fixed after it. B is read as BD. Default: "class" or "classification".
        effectiveness_column: The column with the share of a BD mode's rate that its fix removes.
            Default: "effectiveness" or "effectiveness factor".
        effectiveness: That share for each BD mode that the log gives none for.
        study: Take the options that are not given here from this study, which `nhpp.read()` saves.
            Give the object, or the file that it was saved in.
        **reading: How to read the log, such as `end`: see `nhpp.Reading`.
    """
    return ask("project", locals())


def overhaul(
    data: Data,
    *,
    repair_cost: float,
    overhaul_cost: float,
    level: float | None = None,
    study: Study | Path | None = None,
    **reading: Unpack[Reading],
) -> Answer:
    """Finds the age at which an overhaul is cheapest, which is `age`.

    Args:
        data: The log: a path, a list, an array or a frame.
        repair_cost: The cost of one repair, which leaves the system as it was.
        overhaul_cost: The cost of one overhaul, which leaves it as good as new.
        level: The confidence level of the two-sided intervals. Default: 0.9.
        study: Take the options that are not given here from this study, which `nhpp.read()` saves.
            Give the object, or the file that it was saved in.
        **reading: How to read the log, such as `end`: see `nhpp.Reading`.
    """
    return ask("overhaul", locals())

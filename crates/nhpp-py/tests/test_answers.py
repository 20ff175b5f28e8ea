"""Answers, forecasts and refusals as Python objects."""

import doctest
import math
import pickle
from datetime import date, timedelta
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import pytest

import nhpp
from support import FIXTURES, ROOT, TIMES, XIE


@pytest.mark.parametrize("model", [model.name for model in nhpp.models().models])
@pytest.mark.parametrize("options", [{}, {"end": TIMES[-1]}, {"end": 900}, {"through": 500}])
def test_the_quick_estimates_are_the_full_answers(model: str, options: dict[str, Any]) -> None:
    fit = nhpp.fit(TIMES, model=model, **options)
    if fit.status == "no-finite-estimate":
        with pytest.raises(nhpp.Refusal) as refusal:
            _ = fit.estimates
        assert str(refusal.value) == fit.reason
    else:
        assert fit.estimates == {name: own.estimate for name, own in fit.parameters.items()}


@pytest.mark.parametrize(("times", "end"), [([5, 3, 9], 20), ([3, 5, 9], 8), ([-3, 5, 9], 20)])
def test_a_quick_fit_refuses_at_once(times: list[int], end: int) -> None:
    with pytest.raises(nhpp.Refusal):
        nhpp.fit(times, model="homogeneous", end=end)


def test_intervals_wait_until_they_are_needed() -> None:
    fit = nhpp.fit(TIMES, model="goel-okumoto")
    assert not hasattr(fit, "_ipython_display_")
    assert fit.estimates and fit._reply is None


def test_a_posterior_has_its_closed_form() -> None:
    # A gamma prior of shape 2 and rate 10, and one failure in 40 hours, give shape 3 and rate 50.
    posterior = nhpp.forecast([15.0], end=40, model="homogeneous", prior="lambda=gamma:2,10")
    rate = posterior.predict("parameter", "lambda")
    x = np.linspace(0, 0.2, 12).reshape(3, 4)
    expected = 1 - np.exp(-50 * x) * (1 + 50 * x + (50 * x) ** 2 / 2)
    np.testing.assert_allclose(rate.cdf(x), expected, atol=1e-9)
    np.testing.assert_allclose(rate.ppf(expected[1:]), x[1:], rtol=1e-6)
    assert rate.cdf([-math.inf, math.inf]) == pytest.approx([0, 1])
    assert rate.cdf([]) == []
    assert posterior.predict("count", next=25).cdf(0) == pytest.approx((50 / 75) ** 3)


def test_a_prediction_agrees_with_its_own_limits() -> None:
    mtbf = nhpp.predict(TIMES, "mtbf")
    lower, median, upper = (limit.value for limit in mtbf.limits)
    assert (mtbf.interval(), mtbf.median) == ((lower, upper), median)
    assert nhpp.predict(TIMES, "failure-time", k=50, model="goel-okumoto").ppf(0.9) == math.inf


def test_nested_lists_and_numpy_levels() -> None:
    count = nhpp.predict(TIMES, "count", next=100)
    assert count.cdf([[0, 1], [2, 3]]) == count.cdf(np.arange(4).reshape(2, 2)).tolist()
    level: Any = np.float32(0.5)
    assert count.interval(level) == count.interval(0.5)


@pytest.mark.parametrize(
    ("quantity", "options", "place"),
    [("reliability", {"mission": 9}, "`reliability`"), ("draws", {"size": 3}, "`to_frame")],
)
def test_what_is_no_distribution_says_where_its_answer_is(
    quantity: Any, options: dict[str, Any], place: str
) -> None:
    with pytest.raises(nhpp.Refusal, match=f"no quantiles.*{place}"):
        nhpp.predict(TIMES, quantity, model="power-law", **options).ppf(0.5)


def test_a_notebook_shows_a_forecast() -> None:
    html = nhpp.forecast(TIMES, model="power-law")._repr_html_() or ""
    assert all(part in html for part in ("MTBF", "<img", "power-law", "30 failures"))
    assert nhpp.forecast(TIMES, model="geometric")._repr_html_() is None


def test_attributes_name_keywords_where_the_json_names_flags() -> None:
    log = {"time": TIMES, "--mode": ["leak", "wear"] * 15}
    reading = nhpp.fit(log, model="power-law", where={"--mode": "leak"}).data.reading
    assert reading.to_dict()["dropped"][0]["reason"] == "left out by --where"
    assert reading.dropped[0].reason == "left out by `where`"
    assert reading.filters[0].column == "--mode"
    data = nhpp.fit(TIMES, model="power-law").data
    assert "--gaps" in data.to_dict()["reading"]["notes"][0]
    assert "`gaps=True`" in data.reading.notes[0] and "--" not in repr(data)


def test_a_weighed_doubt_names_keywords() -> None:
    log = {"time": range(1, 7), "count": [9, 7, 8, 3, 2, 1], "effort": [10, 40, 90, 60, 80, 70]}
    fit = nhpp.fit(log, model="power-law")
    for own in (fit, pickle.loads(pickle.dumps(fit))):
        assert "--effort-column" in own.to_dict()["data"]["reading"]["doubts"][0]
        assert "`effort_column`" in own.data.reading.doubts[0] and "--" not in repr(own.data)


def test_a_record_that_labels_a_table_stands_for_it() -> None:
    checks = nhpp.check(FIXTURES / "simulated-pumps.csv", model="homogeneous", replicates=99)
    assert len(checks.to_frame("mean_cumulative")) == len(checks.mean_cumulative.steps) > 1


def test_a_file_that_cannot_be_written_is_its_kind_of_error(tmp_path: Path) -> None:
    with pytest.raises(FileNotFoundError, match="absent"):
        nhpp.simulate("homogeneous", {"lambda": 1}, end=9).save(tmp_path / "absent" / "log.csv")


def test_a_count_may_be_a_float() -> None:
    size: Any = 1e2
    assert len(nhpp.predict(TIMES, "draws", model="power-law", size=size).draws.beta) == 100


def test_a_time_may_be_a_date() -> None:
    log = FIXTURES / "simulated-tracker.csv"
    time = nhpp.predict(log, "failure-time", start="2025-01-06", end="2025-03-31")
    assert time.cdf(date(2025, 4, 2)) == time.cdf(86) > 0
    assert time.cdf(np.array(["2025-04-02"], dtype="datetime64[ns]"))[0] == time.cdf(86)


def test_a_forecast_pickles_without_its_file(tmp_path: Path) -> None:
    path = tmp_path / "log.csv"
    path.write_bytes(XIE.read_bytes())
    forecast = nhpp.forecast(path, end=800)
    stored = pickle.dumps(forecast)
    path.unlink()
    assert pickle.loads(stored).predict("count", next=99) == forecast.predict("count", next=99)


def test_a_version_1_pickle_opens() -> None:
    source = {"content": b"time\n15\n", "path": None, "time_zone": None, "library": None}
    options = {"model": "homogeneous", "prior": "lambda=gamma:2,10", "end": 40}
    state = {"version": 1, "name": "predict", "options": options, "source": source}
    forecast = nhpp.Forecast.__new__(nhpp.Forecast)
    forecast.__setstate__(state)
    assert forecast.predict("intensity").mean == pytest.approx(3 / 50)
    assert b"nhpp._" not in pickle.dumps(forecast)
    with pytest.raises(nhpp.Refusal, match="later release"):
        forecast.__setstate__(state | {"version": 2})


@pytest.mark.parametrize("data", [[5, 3, 9, 4], b"date\n01/02/2024\n03/02/2024\n05/04/2024\n"])
def test_each_remedy_settles_its_refusal(data: Any) -> None:
    with pytest.raises(nhpp.Refusal) as caught:
        nhpp.fit(data, model="homogeneous")
    refusal = pickle.loads(pickle.dumps(caught.value))
    choices = [(own.keyword, value) for own in refusal.remedies for value in own.values]
    assert len(choices) > 1
    for keyword, value in choices:
        # A column's position is printed as a number. What is printed and what is listed must both work.
        printed: Any = int(value) if str(value).isdigit() else value
        assert f"{keyword}={printed!r}".replace("'", '"') in str(refusal)
        for given in (value, printed):
            remedy: dict[str, Any] = {keyword: given}
            assert nhpp.fit(data, model="homogeneous", **remedy).estimates


@pytest.mark.parametrize(
    ("options", "error", "message"),
    [
        ({}, nhpp.Refusal, "give `until=T` on the log's clock, or `next=D`"),
        ({"next": 1, "from_": 2}, nhpp.Refusal, "`from_` is 2"),
        ({"next": "soon"}, nhpp.Refusal, "`next`: "),
        ({"next": math.nan}, nhpp.Refusal, "`next` is nan"),
        ({"next": timedelta(1)}, TypeError, "`next` cannot be a timedelta"),
        ({"next": 1, "end": 5}, nhpp.Refusal, "`end`.*`through`"),
        ({"next": 1, "model": "goel-okumotto"}, nhpp.Refusal, "`model`.*goel-okumoto"),
        ({"next": 1, "fix": {"beta": 1}}, nhpp.Refusal, '`model="goel-okumoto"`'),
        ({"next": 1, "prior_from": XIE}, nhpp.Refusal, "`prior_from`"),
        ({"next": 1, "end": np.datetime64("NaT")}, nhpp.Refusal, "`end` is NaT"),
        ({"next": 1, "end": pd.NaT}, nhpp.Refusal, "`end` is NaT"),
        ({"next": 1, "where": np.array(TIMES) > 9}, TypeError, "`where` cannot be a mask"),
        ({"nxt": 1}, TypeError, "did you mean 'next'"),
    ],
)
def test_a_refusal_names_the_keyword(
    options: dict[str, Any], error: type[Exception], message: str
) -> None:
    with pytest.raises(error, match=message):
        nhpp.predict(TIMES, "count", **options)


def test_a_logs_text_stays_text() -> None:
    label = "<img src=x>\x1b[2J"
    log = {"time": TIMES, "mode": [label, "wear"] * 15}
    answer = nhpp.compare(log, by="mode")
    assert "&lt;img src=x&gt;" in answer._repr_html_()
    assert "<img src=x>" not in answer._repr_html_() + (answer.to_svg() or "")
    assert "\x1b" not in repr(answer)
    assert "<img src=x>" not in nhpp.report(log, by="mode", title=label).to_html()


def test_no_input_is_overwritten(tmp_path: Path) -> None:
    log, plan, study = (tmp_path / name for name in ("log.csv", "plan.json", "study.toml"))
    log.write_bytes(XIE.read_bytes())
    nhpp.plan_idealised(initial_mtbf=9, initial_time=90, test_time=900, goal_mtbf=30).save(plan)
    nhpp.read(log).save(study)
    before = [path.read_bytes() for path in (log, plan, study)]
    with log.open() as opened:
        reports = [nhpp.report(data, plan=plan, study=study) for data in (log, opened)]
    for report in [*reports, pickle.loads(pickle.dumps(reports[0]))]:
        for path, name in ((log, "log itself"), (plan, "plan"), (study, "study")):
            with pytest.raises(nhpp.Refusal, match=f"is the {name}"):
                report.save(tmp_path / "." / path.name)
    assert [path.read_bytes() for path in (log, plan, study)] == before


def test_a_reference_level_may_be_given_by_name() -> None:
    log = FIXTURES / "simulated-pumps.csv"
    for level in ("new", "old"):
        fit = nhpp.fit(log, model="power-law", categorical={"seal": level})
        assert [own.reference for own in fit.coefficients.values()] == [level]


def test_the_examples_in_the_docs(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    (tmp_path / "fixtures").symlink_to(FIXTURES)
    monkeypatch.chdir(tmp_path)
    # A fence would otherwise be taken as part of the output above it.
    page = (ROOT / "docs/python.md").read_text(encoding="utf-8").replace("```", "\n")
    runner = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE)
    for name, text in (("python.md", page), ("nhpp", nhpp.__doc__ or "")):
        results = runner.run(doctest.DocTestParser().get_doctest(text, {}, name, name, 0))
        assert results.attempted and not results.failed

"""Each way of holding a log gives the same answer as its file."""

import array
import io
import math
from datetime import date, datetime, timedelta
from decimal import Decimal
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import polars as pl
import pytest

import nhpp
from support import FIXTURES, TIMES, XIE

TRACKER = FIXTURES / "simulated-tracker.csv"


def fitted(data: Any, **options: Any) -> dict[str, Any]:
    answer = nhpp.fit(data, model="power-law", **options).to_dict()
    reading = answer["data"].pop("reading")
    return answer | {key: reading[key] for key in ("layout", "unit", "start_date", "end_date")}


@pytest.mark.parametrize(
    "data",
    [
        str(XIE),
        XIE.read_bytes(),
        io.StringIO(XIE.read_text()),
        TIMES,
        tuple(TIMES),
        iter(TIMES),
        array.array("d", TIMES),
        [Decimal(str(time)) for time in TIMES],
        np.array(TIMES),
        np.array(TIMES, dtype=">f8"),
        np.repeat(TIMES, 2)[::2],
        np.array(TIMES).reshape(-1, 1),
        list(np.array(TIMES)),
        {"time": TIMES},
        [{"time": time} for time in TIMES],
        pd.Series(TIMES),
        pd.Series(TIMES, dtype="Float64"),
        pd.DataFrame(TIMES),
        pd.DataFrame({"time": TIMES}),
        pl.Series(TIMES),
        pl.DataFrame({"time": TIMES}),
    ],
    ids=lambda data: type(data).__name__,
)
def test_times(data: Any) -> None:
    assert fitted(data, end=800) == fitted(XIE, end=800)


@pytest.mark.parametrize("name", ["", "time"])
@pytest.mark.parametrize("scale", [1e-30, 1.0, 1e12])
def test_every_bit_of_a_number_is_kept(name: str, scale: float) -> None:
    times = np.sort(np.random.default_rng(1).random(50)) * scale
    checks = nhpp.check({name: times}, model="homogeneous", replicates=99)
    seen = [point.time for point in checks.running_laplace]
    assert len(seen) > 40
    assert set(seen) <= set(times)


@pytest.mark.parametrize("table", [dict, pd.DataFrame, pl.DataFrame])
@pytest.mark.parametrize("scale", [1e-30, 1e-3, 1.0, 1e12])
def test_every_bit_of_a_fleets_numbers_is_kept(table: Any, scale: float) -> None:
    times = np.sort(np.random.default_rng(2).random(60)) * scale
    end = float(np.nextafter(times[-1], math.inf))
    log = table({"system": ["a", "b", "c"] * 20, "time": times, "end": [end] * 60})
    checks = nhpp.check(log, end_column="end", model="homogeneous", replicates=99)
    assert [step.time for step in checks.mean_cumulative.steps] == times.tolist()
    assert checks.data.end == end


def test_a_power_law_fit_has_its_closed_form() -> None:
    beta = len(TIMES) / sum(math.log(800 / time) for time in TIMES)
    gaps = np.diff(TIMES, prepend=0)
    fit = nhpp.fit(gaps, gaps=True, end=800, model="power-law")
    assert fit.estimates["beta"] == pytest.approx(beta, rel=1e-12)


def test_dated_frames() -> None:
    expected = fitted(TRACKER, start="2025-01-06", end="2025-03-31")
    frame = pd.read_csv(TRACKER, parse_dates=["created"])
    for data in (
        frame,
        frame.set_index("created"),
        frame["created"],
        frame["created"].to_numpy().astype("datetime64[ns]"),
        list(frame["created"]),
        pl.read_csv(TRACKER, try_parse_dates=True),
    ):
        assert fitted(data, start=date(2025, 1, 6), end=np.datetime64("2025-03-31")) == expected


@pytest.mark.parametrize("zone", ["Asia/Kolkata", "+05:30", "-08:00", "UTC"])
def test_a_frames_time_zone_is_the_logs(zone: str) -> None:
    frame = pd.read_csv(TRACKER, parse_dates=["created"])
    frame["created"] = frame["created"].dt.tz_localize(zone)
    assert fitted(frame, start="2025-01-06") == fitted(TRACKER, start="2025-01-06", time_zone=zone)


def test_offsets_that_differ_are_no_zone() -> None:
    stamps = ["2025-03-20T09:00+01:00", "2025-03-25T10:00+01:00", "2025-04-02T11:00+02:00"]
    assert fitted(list(map(datetime.fromisoformat, stamps))) == fitted(stamps)


def test_a_column_must_be_one() -> None:
    with pytest.raises(TypeError, match=r"`data\['system'\]` is no column"):
        nhpp.fit({"time": TIMES, "system": "a"})


@pytest.mark.parametrize("zone", [None, "Europe/Berlin"])
def test_counts_by_day(zone: str | None) -> None:
    created = pd.read_csv(TRACKER, parse_dates=["created"])["created"].dt.normalize()
    days = "date\n" + "\n".join(created.dt.strftime("%Y-%m-%d"))
    expected = fitted(days.encode(), time_zone=zone)
    created = created.dt.tz_localize(zone)
    assert fitted(created) == expected
    daily = created.to_frame().resample("D", on="created").size()
    assert fitted(daily)["fits"] == expected["fits"]


def test_durations() -> None:
    hours = [1.5, 4.25, 26.0, 80.5]
    assert fitted([timedelta(hours=hour) for hour in hours]) == fitted(hours, unit="hours")
    assert fitted(pd.to_timedelta(hours, unit="h").to_numpy()) == fitted(hours, unit="hours")
    counts = pd.Series([9, 6, 4, 1], index=pd.to_timedelta(hours, unit="h"))
    assert fitted(counts) == fitted({"time": hours, "count": [9, 6, 4, 1]}, unit="hours")


@pytest.mark.parametrize("read", [pd.read_csv, pl.read_csv])
def test_a_fleet_with_labels_and_blanks(read: Any) -> None:
    path = FIXTURES / "simulated-pumps.csv"
    ours, theirs = (
        nhpp.compare(data, by="mode", cost_column="cost") for data in (read(path), path)
    )
    assert ours.groups == theirs.groups
    assert type(ours.to_frame()) is type(read(path))


def test_a_simulation_is_a_log(tmp_path: Path) -> None:
    log = nhpp.simulate("power-law", {"alpha": 5, "beta": 0.6}, end=900, systems=3)
    log.save(tmp_path / "log.csv")
    assert fitted(log) == fitted(log.to_frame()) == fitted(tmp_path / "log.csv")
    assert fitted(log)["data"]["failures"] == log.data.failures


@pytest.mark.parametrize(
    "data",
    [
        [1.0, math.nan, 3.0],
        [1.0, None, 3.0],
        [1.0, math.inf, 3.0],
        [1.0, -2.0, 3.0],
        [1, 10**400],
        np.ma.array([1.0, 2.0, 3.0], mask=[False, True, False]),
        pd.Series(pd.to_datetime(["2025-01-06 10:00", None, "2025-01-09 11:00"])),
        pl.DataFrame({"time": [1.0, None, 3.0]}),
    ],
)
def test_a_bad_value_is_refused_by_its_row(data: Any) -> None:
    with pytest.raises(nhpp.Refusal, match="row 2"):
        nhpp.fit(data)


@pytest.mark.parametrize("first", [240_101, 20_240_101, 1_700_000_000])
def test_numbers_that_look_like_dates_are_asked_about(first: int) -> None:
    numbers = list(range(first, first + 20, 2))
    for data in (numbers, {"time": numbers}):
        with pytest.raises(nhpp.Refusal, match="date_format"):
            nhpp.fit(data, model="homogeneous")


def test_a_log_without_failures() -> None:
    with pytest.raises(nhpp.Refusal, match='0 as "event"'):
        nhpp.fit([], end=100)
    quiet = nhpp.fit({"time": [100], "event": [0]})
    assert quiet.mtbf_lower_bound == pytest.approx(100 / math.log(10))
    with pytest.raises(nhpp.Refusal, match="1 or more failures"):
        _ = quiet.estimates


def test_later_changes_to_the_data_do_not_reach_the_answer() -> None:
    times = np.array(TIMES)
    fit = nhpp.fit(times, model="power-law")
    times *= 2
    assert fit.data.end == TIMES[-1]

"""Python has the command's questions and options, and gives its answers."""

import inspect
import json
import pickle
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

import pytest

import nhpp
from support import FIXTURES, XIE, command

# The flags that are not keywords, and what takes their place.
OTHERWISE = {
    "help": help,
    "json": nhpp.Answer.to_dict,
    "plot": nhpp.Answer.to_svg,
    "output": nhpp.Report.save,
    "save_plan": nhpp.Plan.save,
    "save_posterior": nhpp.Forecast.save,
    "save_study": nhpp.Study.save,
    "no_gaps": "gaps=False",
    "require_target": "answer.target.met",
}

COSTS = {"testing_cost": 1, "repair_cost": 5, "field_cost": 200, "field_period": 1000}
PM2: dict[str, Any] = {
    "initial_mtbf": 40,
    "goal_mtbf": 90,
    "test_time": 6000,
    "strategy": 0.9,
    "effectiveness": 0.8,
}
CASES: list[tuple[str, str, dict[str, Any]]] = [
    ("check", "xie", {"replicates": 99, "seed": 3, "end": 800}),
    ("fit", "xie", {}),
    ("fit", "engine", {"model": "power-law", "missing_first": 3, "level": 0.8}),
    ("fit", "xie", {"model": "hossain-dahiya", "fix": {"c": 0.8}, "intervals": "wald"}),
    ("fit", "xie", {"model": ["geometric", "power-law"]}),
    ("fit", "one-shot", {"trials_column": "trials"}),
    (
        "fit",
        "simulated-pumps",
        {"model": "power-law", "covariate": ["load", "seal"], "given": {"seal": "new"}},
    ),
    ("predict", "xie", {"quantity": "count", "from_": 800, "next": 200, "at_most": [0, 5]}),
    ("predict", "xie", {"quantity": "count", "next": 200, "model": "geometric"}),
    ("predict", "xie", {"quantity": "reliability", "mission": 20}),
    (
        "predict",
        "xie",
        {"quantity": "remaining", "model": "goel-okumoto", "prior": "about 40, surely 30 to 90"},
    ),
    ("predict", "xie", {"quantity": "draws", "model": "musa-okumoto", "size": 20}),
    (
        "predict",
        "simulated-tracker",
        {"quantity": "time-to-target", "target_mtbf": 2, "start": "2025-01-06"},
    ),
    ("release", "xie", {**COSTS, "at": 900}),
    ("backtest", "xie", {"model": "power-law", "cuts": [0.5, 0.7]}),
    ("report", "simulated-tracker", {"start": "2025-01-06", "end": "2025-03-31", "target_mtbf": 2}),
    ("report", "simulated-programme", {"project": True}),
    ("compare", "simulated-pumps", {"by": "seal", "cost_column": "cost", "where": "mode!=leak"}),
    ("change", "simulated-redesign", {}),
    (
        "plan idealised",
        "",
        {"initial_mtbf": 40, "initial_time": 500, "test_time": 6000, "goal_mtbf": 90},
    ),
    ("plan pm2", "", PM2),
    ("plan demonstration", "", {"mtbf": 50, "true_mtbf": 90, "power": 0.8}),
    ("plan demonstration", "simulated-programme", {"mtbf": 50, "failures": 8}),
    ("project", "simulated-programme", {}),
    ("overhaul", "simulated-wear", {"repair_cost": 800, "overhaul_cost": 5000}),
    (
        "simulate",
        "",
        {"model": "power-law", "param": {"alpha": 5, "beta": 0.6}, "end": 900, "systems": 2},
    ),
    ("read", "simulated-tracker", {"start": "2025-01-06"}),
    ("models", "", {}),
]


def questions(*path: str) -> Iterator[str]:
    """The command's questions, from its help."""
    before_options = command(*path, "-h").stdout.split("\nOptions:")[0]
    if "<COMMAND>" not in before_options:
        yield " ".join(path)
        return
    for name in re.findall(r"^  (\S+)", before_options, re.MULTILINE):
        if name not in ("help", "completions"):
            yield from questions(*path, name)


def function(question: str) -> Any:
    return getattr(nhpp, re.sub("[ -]", "_", question))


def flags(options: dict[str, Any]) -> Iterator[str]:
    for key, value in options.items():
        if isinstance(value, dict):
            value = [f"{name}={own}" for name, own in value.items()]
        for item in value if isinstance(value, list) else [value]:
            flag = "--" + key.rstrip("_").replace("_", "-")
            yield item if key == "quantity" else flag if item is True else f"{flag}={item}"


@pytest.mark.parametrize("question", list(questions()))
def test_python_has_each_option_of_the_command(question: str) -> None:
    listed = re.findall(
        r"^ {2,6}(?:-\w, )?--([\w-]+)", command(*question.split(), "-h").stdout, re.MULTILINE
    )
    theirs = {flag.replace("-", "_") for flag in listed} - OTHERWISE.keys()
    own = set(inspect.signature(function(question)).parameters)
    reading = set(nhpp.Reading.__annotations__) if "reading" in own else set()
    ours = {name.rstrip("_") for name in own | reading}
    assert ours - {"data", "reading", "quantity", "parameter"} == theirs
    assert question in {case[0] for case in CASES}


@pytest.mark.parametrize("name", ["predict", "release"])
def test_a_forecast_takes_the_rest_of_a_questions_options(name: str) -> None:
    def names(of: Any) -> set[str]:
        return set(inspect.signature(of).parameters) - {"self"}

    assert names(getattr(nhpp.Forecast, name)) | names(nhpp.forecast) == names(function(name))


@pytest.mark.parametrize(("question", "log", "options"), CASES)
def test_the_answer_is_the_commands(
    question: str, log: str, options: dict[str, Any], tmp_path: Path
) -> None:
    data = [FIXTURES / f"{log}.csv"] if log else []
    page = ["-o", tmp_path / "page.html"] if question == "report" else []
    run = command(*question.split(), *data, *flags(options), *page, "--json")
    assert run.returncode == 0, run.stderr
    expected = json.loads(run.stdout)
    expected.pop("output", None)

    answer = function(question)(*data, **options)
    assert answer.to_dict() == expected
    shown = answer.to_html().split("</style>")[1] if page else answer._repr_html_()
    assert not re.search(r"(?<![\w-])--[a-z]", repr(answer) + shown)
    if question not in ("models", "read"):
        assert ElementTree.fromstring(answer.to_svg()).tag.endswith("svg")
    for library in ("pandas", "polars"):
        assert len(answer.to_frame(library=library)) > 0

    copy = pickle.loads(pickle.dumps(answer))
    assert (copy.to_dict(), repr(copy)) == (expected, repr(answer))


def test_the_command_has_its_exit_statuses() -> None:
    refused = command("fit", XIE, "--end", 1)
    assert (refused.returncode, refused.stdout) == (2, "")
    assert "--end" in refused.stderr
    gate = ["time-to-target", "--target-mtbf", 1e4, "--require-target"]
    assert command("predict", XIE, *gate).returncode == 3
    assert command("--version").stdout.split() == ["nhpp", nhpp.__version__]


def test_saved_files_pass_between_python_and_the_command(tmp_path: Path) -> None:
    ours, theirs, later = tmp_path / "ours.json", tmp_path / "theirs.json", tmp_path / "later.csv"
    earlier = nhpp.forecast(XIE, model="goel-okumoto")
    earlier.save(ours)
    command("predict", XIE, "remaining", "--model", "goel-okumoto", "--save-posterior", theirs)
    assert json.loads(ours.read_text()) == json.loads(theirs.read_text())

    later.write_text("time\n20\n90\n400\n")
    limits = json.loads(
        command("predict", later, "remaining", "--prior-from", ours, "--json").stdout
    )["limits"]
    assert nhpp.predict(later, "remaining", prior_from=theirs).to_dict()["limits"] == limits
    assert nhpp.predict(later, "remaining", prior_from=earlier).to_dict()["limits"] == limits

    plan, log = nhpp.plan_pm2(**PM2), FIXTURES / "simulated-programme.csv"
    plan.save(ours)
    run = command("report", log, "--plan", ours, "-o", tmp_path / "page.html", "--json")
    tracking = json.loads(run.stdout)["tracking"]
    assert nhpp.report(log, plan=plan).tracking.to_dict() == tracking
    assert nhpp.report(log, plan=ours).tracking.to_dict() == tracking


def test_a_study_passes_between_python_and_the_command(tmp_path: Path) -> None:
    ours, theirs = tmp_path / "ours.toml", tmp_path / "theirs.toml"
    study = nhpp.read(XIE, end=800, unit="hours")
    study.save(ours)
    command("read", XIE, "--end", 800, "--unit", "hours", "--save-study", theirs)
    assert ours.read_text() == theirs.read_text()
    for own in (study, theirs):
        assert nhpp.fit(XIE, model="power-law", study=own).data.end == 800
    assert nhpp.forecast(XIE, study=ours, end=900).predict("count", next=9).data.end == 900

"""The public Python interface, and the examples of its page in the manual."""

import json
import re
import subprocess
import sys
from functools import partial

import pytest

import searoom
from searoom.cli import main
from searoom.io import RESOURCES

FOG = RESOURCES / "examples" / "fog" / "01-a-a.json"
TIMES = ("compute_s", "first_safe_s")


def test_the_promise_is_small_and_loads_no_qt():
    assert searoom.__all__ == ["InputError", "Scenario", "Session", "Ship", "Waypoint", "display", "load", "plan"]
    code = "import sys, searoom; [getattr(searoom, name) for name in searoom.__all__]; print('PySide6' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout == "False\n"


def test_the_manuals_examples_run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "fog.json").write_bytes(FOG.read_bytes())
    page, names = (RESOURCES / "docs" / "python.md").read_text("utf-8"), {}
    examples = re.findall(r"```python\n(.*?)```", page, re.DOTALL)
    assert len(examples) >= 3
    for example in examples:
        exec(example, names)
        assert capsys.readouterr().out.splitlines() == re.findall(r"# prints (.*)", example)


@pytest.mark.parametrize(
    ("words", "call"),
    [
        (["plan", "--seed", "7", "--generations", "9"], partial(searoom.plan, seed=7, generations=9)),
        (["display", "--size", "31"], partial(searoom.display, size=31)),
    ],
)
def test_to_dict_is_what_the_command_prints(words, call, capsys):
    main([words[0], str(FOG), *words[1:], "--domain", "coastal", "--json"])
    printed, given = json.loads(capsys.readouterr().out), call(searoom.load(FOG, domain="coastal")).to_dict()
    assert printed | dict.fromkeys(TIMES) == given | dict.fromkeys(TIMES)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: searoom.load("absent.json"), "absent.json"),
        (lambda: searoom.load(FOG, visibility="hazy"), "visibility"),
        (lambda: searoom.load(FOG, visiblity="good"), "is not a keyword"),
        (lambda: searoom.plan(searoom.Scenario("", "good", [searoom.Ship("A", 91, 0, 0, 10)])), r"ships\[0\].lat"),
        (lambda: searoom.plan(searoom.Scenario("", "good", ())), "ships"),
        (lambda: searoom.plan("fog.json"), "must be a Scenario"),
        (lambda: searoom.plan(searoom.load(FOG), seed=-1), "seed"),
        (lambda: searoom.display(searoom.load(FOG), size=1), "size"),
        (lambda: searoom.Session(at="12:00:00"), "is not a keyword"),
        (lambda: searoom.Session().look(float("nan")), "unix_time"),
    ],
)
def test_bad_input_raises_input_error(call, cause):
    with pytest.raises(searoom.InputError, match=cause):
        call()


def test_a_session_counts_damage_and_withdraws_without_own_position():
    session = searoom.Session()
    session.hear("$GPRMC,torn*00", 1000)
    snapshot = session.look(1000)
    assert (session.damaged_lines, snapshot.advice.level, snapshot.targets) == (1, "withdrawn", ())

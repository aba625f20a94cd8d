"""The manual and the README keep up with the program."""

import json
import re
from pathlib import Path

import pytest

from searoom.cli import main
from searoom.commands._arguments import COMMANDS
from searoom.files import _scenario_schema as schema
from searoom.files import scenario_from_dict
from searoom.io import RANGES

ROOT = Path(__file__).resolve().parents[1]
DOCS = ROOT / "resources" / "docs"
FILES, MARKS, REFERENCE = ((DOCS / f"{name}.md").read_text(encoding="utf-8") for name in ("files", "marks", "commands"))


@pytest.mark.parametrize("command", ["", *COMMANDS])
def test_every_flag_is_in_the_manual(command, capsys):
    main([command, "--help"] if command else ["--help"])
    flags = set(re.findall(r"--[a-z-]+", capsys.readouterr().out)) - {"--help", "--version"}
    assert [flag for flag in flags if flag not in REFERENCE] == []


def test_every_field_is_in_the_manual():
    entries = [entry for name, entry in vars(schema).items() if name.endswith("Entry")]
    fields = {name for entry in entries for name in entry.model_fields} - {"format", "version"}
    assert [name for name in fields if f"`{name}`" not in FILES + MARKS] == []


def test_the_manuals_scenario_opens():
    example = re.search(r'\{"format".*?\n\n', FILES, re.DOTALL)[0]
    assert len(scenario_from_dict(json.loads(example)).ships) == 2


def test_the_stated_ranges_are_the_real_ones():
    text = (DOCS / "limits.md").read_text(encoding="utf-8")
    rows = re.findall(r"^\| `(\w+)`.*? \| (-?[\d.]+).*? \| ([\d.,]+) \|$", text, re.MULTILINE)
    assert len(rows) > 10
    assert [name for name, low, high in rows if RANGES[name] != (float(low), float(high.replace(",", "")))] == []


@pytest.mark.parametrize("page", [ROOT / "README.md", *sorted(DOCS.glob("*.md"))], ids=lambda page: page.name)
def test_every_link_leads_to_a_file(page):
    targets = re.findall(r"\]\((?!https?:)([^)#]+)", page.read_text(encoding="utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []

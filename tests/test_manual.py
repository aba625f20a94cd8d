"""The manual and the README keep up with the program."""

import json
import re
from dataclasses import asdict
from pathlib import Path

import pytest
from PySide6.QtWidgets import QMenu

from searoom.cli import main
from searoom.commands._arguments import COMMANDS
from searoom.files import _scenario_schema as schema
from searoom.files import scenario_from_dict
from searoom.io import RANGES
from searoom.model import Marking
from searoom.training import CRITERIA
from searoom.ui._launch import dispose, make_bridge

ROOT = Path(__file__).resolve().parents[1]
DOCS = ROOT / "resources" / "docs"
FILES, MARKS, REFERENCE = ((DOCS / f"{name}.md").read_text(encoding="utf-8") for name in ("files", "marks", "commands"))
PAGES = [ROOT / "README.md", *sorted(DOCS.glob("*.md"))]


def text_of(page):
    return page.read_text(encoding="utf-8")


def anchors_of(page):
    headings = re.findall(r"^#+ (.+)", text_of(page), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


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


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_every_link_leads_to_a_file(page):
    targets = re.findall(r"\]\((?!https?:)([^)#]+)", text_of(page))
    assert [target for target in targets if not (page.parent / target).exists()] == []


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_every_link_to_a_heading_finds_it(page):
    links = re.findall(r"\]\(([\w/.-]*)#([^)]+)\)", text_of(page))
    assert [link for link in links if link[1] not in anchors_of(page.parent / (link[0] or page.name))] == []


def test_both_tables_of_contents_have_every_page():
    pages = {page.name for page in DOCS.glob("*.md")} - {"index.md"}
    for contents in (ROOT / "README.md", DOCS / "index.md"):
        assert set(re.findall(r"^\| \[.*?([\w-]+\.md)\)", text_of(contents), re.MULTILINE)) == pages


def test_every_picture_is_shown():
    shown = {Path(name).name for page in PAGES for name in re.findall(r"!\[.+?\]\((.+?)\)", text_of(page))}
    assert shown == {picture.name for picture in DOCS.glob("*.png")}


def test_the_criteria_are_the_real_ones():
    rows = re.findall(r"^\| (.+?) \| (Rule.+?) \| `(\w+)` \|$", MARKS, re.MULTILINE)
    assert {name: (title, rules) for title, rules, name in rows} == CRITERIA


def test_the_instructors_defaults_are_the_real_ones():
    rows = re.findall(r"^\| `(\w+)` \| (\d+|true|false) \|", MARKS, re.MULTILINE)
    assert {name: json.loads(default) for name, default in rows} == asdict(Marking())


def test_every_menu_item_that_is_named_is_in_the_window(qapp):
    def paths_in(menu, above=()):
        for action in menu.actions():
            yield " > ".join(path := (*above, action.text().replace("&", "").rstrip("…")))
            if submenu := QMenu.menuInAction(action):
                yield from paths_in(submenu, path)

    bridge = make_bridge(keeps=False)
    try:
        real = set(paths_in(bridge.window.menuBar()))
    finally:
        dispose(bridge)
    named = {name for page in PAGES for name in re.findall(r"\*\*(\w+ > .+?)\*\*", " ".join(text_of(page).split()))}
    assert len(named) > 20
    assert named - real == set()

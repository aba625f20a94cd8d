"""searoom review"""

from argparse import Namespace
from collections.abc import Iterator
from typing import Any

from searoom.commands._common import options_from, planning
from searoom.commands._console import say, say_json, say_notes
from searoom.files import open_file
from searoom.training import review_json, review_of


def run(arguments: Namespace) -> int:
    opened = open_file(arguments.file, options_from(arguments))
    with planning(arguments.file):
        review = review_of(opened)
    if arguments.pdf:
        from searoom.ui import save_review_pdf

        save_review_pdf(review, arguments.pdf)
    document, notes = review_json(review), opened.scenario.notes
    say_notes(notes)
    if arguments.json:
        say_json(document, notes)
    else:
        say("\n".join(line for each in document["encounters"] for line in _lines(each)) or "No ship was a threat.")
    return 0


def _lines(met: dict[str, Any]) -> Iterator[str]:
    kind = met["encounter"] or f"sector {met['sector']}"
    least = f"{met['least_nm']:.2f} nm" + ", and still closing when the reports end" * met["still_closing"]
    yield f"{met['time']}  {met['name']}: {kind}, {met['duty']} ({met['rule']}). Least range {least}"
    for who, key in (("Own ship", "own_actions"), ("She", "her_actions"), ("Advice", "advised")):
        told = [f"{each['time'][11:19]} {each['text']}" for each in met[key]] or ["held course and speed"]
        yield from (f"  {who * (number == 0):<10}{line}" for number, line in enumerate(told))
    yield from (f"  {each['rule']}: {each['text']}" for each in met["findings"])

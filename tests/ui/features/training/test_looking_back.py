"""A table from ashore in the window: the traffic, a ship's bridge, and the review."""

import subprocess
import sys
import threading

from PySide6.QtWidgets import QPushButton

from searoom.files import Options
from searoom.ui.features.training._looking_back import LookingBack
from searoom.ui.shell import LongJob
from training.passages import OWN, crossing
from ui.encounters import click, point_of
from ui.legibility import SMALL_SCREEN_PX


def test_a_click_boards_a_ship_and_her_passage_is_reviewed(bridge, settle, wait_until, tmp_path, photograph):
    bridge.files.open(crossing(tmp_path / "table.csv", name="<B>FERRY"), Options("good"))
    wait_until(lambda: bridge.situation.picture)
    assert (bridge.source.mode, len(bridge.situation.scenario.ships)) == ("TRAFFIC", 4)
    t_s = bridge.source.timeline.t_s
    bridge.chart.set_range(12.0)
    click(bridge.chart, point_of(bridge, "OWN"))
    wait_until(lambda: bridge.source.mode == "LOG" and bridge.situation.picture)
    assert (bridge.situation.scenario.own.mmsi, bridge.situation.picture.clock_s) == (OWN, t_s)
    looking = bridge.findChild(LookingBack)
    looking.review()
    wait_until(lambda: looking.window)
    window = looking.window
    assert [window.list.topLevelItem(0).text(k) for k in (1, 3)] == ["<B>FERRY", "give way"]
    assert "<B>FERRY" in window.view.account.toPlainText()
    photograph(SMALL_SCREEN_PX, small_review=window)
    click(window.go)
    assert bridge.source.timeline.t_s == window.chosen.debrief.clock_s
    window.show()
    click(window.exercise)
    settle()
    assert (bridge.showing_document, bridge.document.scenario.own.name) == (True, "OWN")


def test_the_command_writes_a_pdf_with_no_screen(tmp_path):
    words = [
        "review",
        crossing(tmp_path / "table.csv"),
        "--own-mmsi",
        str(OWN),
        "--visibility",
        "good",
        "--pdf",
        tmp_path / "review.pdf",
    ]
    subprocess.run([sys.executable, "-m", "searoom", *words], check=True, capture_output=True)
    assert b"/Count 2" in (tmp_path / "review.pdf").read_bytes()


def test_a_long_job_shows_its_progress_and_can_be_cancelled(bridge, wait_until):
    job, ends, stopped = LongJob(bridge.window, bridge.worker("long", needs_kernels=False)), [], threading.Event()

    def work(progress):
        try:
            while not stopped.wait(0.01):
                progress(0.4)
        finally:
            stopped.set()

    job.start("Opening…", work, ends.append, ends.append)
    wait_until(lambda: job.dialog and job.dialog.value() == 40)
    click(job.dialog.findChild(QPushButton))
    wait_until(stopped.is_set)
    assert ([type(each).__name__ for each in ends], job.dialog) == (["CancelledError"], None)

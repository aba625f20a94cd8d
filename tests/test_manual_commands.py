"""Every `searoom` command in a code block of the README or the manual is run, in a folder of our own examples.

Each is first parsed as it is written. A command that ends by itself is then run as it is written. The others change so:

- A window is drawn off the screen, and `--screenshot` is added to end it.
- An address becomes that of a feed or a host that the test serves on loopback.
- A `watch` on a live source, and a station with no window, get Ctrl+C after their first order.
- `host` gets `--headless`, a free port, and a typed `quit`. Its `--open` is only parsed: it faces the network.
"""

import gc
import io
import os
import re
import shlex
import shutil
import socketserver
import sys
import threading
from contextlib import ExitStack, closing, redirect_stdout, suppress
from functools import partial
from pathlib import Path

import pytest

from chart.osm_maker import osm_xml, strait
from classroom.cadets import Hosted
from searoom.cli import main
from searoom.commands import parse_arguments
from searoom.commands._arguments import COMMANDS
from searoom.files import Options, open_file
from searoom.sensors import Encoder

ROOT = Path(__file__).resolve().parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "resources" / "docs").glob("*.md"))]
HEAD_ON = ROOT / "resources" / "lessons" / "01-rule-14-head-on.json"
STAND_INS = {"voyage.nmea": "session/replays/giving-way.nmea", "run.json": "stored/run/v2.json"}
CODE_BLOCK = re.compile(r"^```.*?^```|(?:^ {4}[^\n]*\n)+", re.MULTILINE | re.DOTALL)
COMMAND = re.compile(r"^\s*(?:searoom|python packaging/bootstrap\.py run)(?= |$)(.*)", re.MULTILINE)
AN_ORDER = "STARBOARD"


def blocks_of(page):
    """The commands of a block are run in order, since one may read what another wrote."""
    found = (COMMAND.findall(block) for block in CODE_BLOCK.findall(page.read_text(encoding="utf-8")))
    return [[shlex.split(line, comments=True) for line in lines] for lines in found if lines]


BLOCKS = {f"{page.stem}-{number}": block for page in PAGES for number, block in enumerate(blocks_of(page), 1)}


class Feed(socketserver.BaseRequestHandler):
    def handle(self):
        with suppress(OSError):
            self.request.sendall(self.server.sentences)
            self.request.recv(1)


class InterruptedAtAnOrder(io.StringIO):
    def write(self, text):
        super().write(text)
        if AN_ORDER in text:
            raise KeyboardInterrupt


@pytest.fixture
def folder(tmp_path, monkeypatch, qapp):
    shutil.copytree(ROOT / "resources", tmp_path / "resources", ignore=shutil.ignore_patterns("docs"))
    shutil.copytree(ROOT / "tests" / "session" / "replays", tmp_path / "tests" / "session" / "replays")
    for name, source in STAND_INS.items():
        shutil.copy(ROOT / "tests" / source, tmp_path / name)
    (tmp_path / "schemes.osm").write_text(osm_xml(strait()), encoding="utf-8")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("searoom.ui.common._loudspeaker._PLAYERS", ())
    interval_s = sys.getswitchinterval()
    yield tmp_path
    sys.setswitchinterval(interval_s)  # the window takes the process for its own
    gc.unfreeze()


def serve_feed(stack, scenario):
    server = stack.enter_context(socketserver.ThreadingTCPServer(("127.0.0.1", 0), Feed))
    server.sentences = Encoder().encode(scenario, 1_751_285_150.0, static=True)
    threading.Thread(target=partial(server.serve_forever, 0.02), daemon=True).start()
    stack.callback(server.shutdown)
    return f"tcp://127.0.0.1:{server.server_address[1]}"


def type_in(stack, monkeypatch, text):
    reading, writing = os.pipe()
    os.write(writing, text.encode())
    os.close(writing)
    monkeypatch.setattr(sys, "stdin", stack.enter_context(os.fdopen(reading, encoding="utf-8")))


def run(words, folder, monkeypatch):
    """Returns what was printed, and the files that the command was told to write."""
    written, output = parse_arguments(words), io.StringIO()
    head_on = open_file(HEAD_ON, Options()).scenario
    with ExitStack() as stack:
        if any("://" in word for word in words):
            words = [serve_feed(stack, head_on) if "://" in word else word for word in words]
            output = InterruptedAtAnOrder()
        if getattr(written, "join", None):
            hosted = stack.enter_context(closing(Hosted(folder, head_on, written.code)))
            words = [f"127.0.0.1:{hosted.port}" if word == written.join else word for word in words]
            output = InterruptedAtAnOrder()
        if written.command == "host":
            words = [*(word for word in words if word != "--open"), "--headless", "--port", "0"]
        if written.command == "window" and not (written.headless or written.screenshot):
            words = [*words, "--screenshot", "seen.png"]
        type_in(stack, monkeypatch, "quit\n" if written.command == "host" else "")
        with redirect_stdout(output):
            assert main(words) == 0, shlex.join(words)
    ran = vars(parse_arguments(words))
    named = [ran.get(flag) for flag in ("out", "png", "pdf", "csv", "screenshot")]
    return output.getvalue(), [path for each in named if each for path in (each if isinstance(each, list) else [each])]


@pytest.mark.parametrize("name", BLOCKS)
def test_the_commands_of_a_block_run(name, folder, monkeypatch):
    for words in BLOCKS[name]:
        printed, files = run(words, folder, monkeypatch)
        assert printed or files, f"{shlex.join(words)} gave nothing"
        assert [path for path in files if not (path.is_dir() or path.stat().st_size)] == []
        (folder / "seen.png").unlink(missing_ok=True)


def test_every_command_has_an_example():
    assert {parse_arguments(words).command for block in BLOCKS.values() for words in block} == {"window", *COMMANDS}

"""The window as a process of its own."""

import os
import shutil
import subprocess
import sys
import time

import pytest
from PySide6.QtGui import QImage

from searoom.files import read_scenario, write_scenario
from searoom.ui._system import missing_library
from searoom.ui.common import _kernels
from ui.encounters import head_on, white_pixels

pytestmark = pytest.mark.usefixtures("_warm")
on_linux = pytest.mark.skipif(sys.platform != "linux", reason="is about X11")


def without_a_screen():
    return {
        key: value for key, value in os.environ.items() if key not in ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    }


def searoom(*arguments):
    command = [sys.executable, "-m", "searoom", *map(str, arguments)]
    return subprocess.run(command, env=without_a_screen(), capture_output=True, text=True, timeout=120)


def test_a_newcomers_screenshot_has_land_and_a_display_and_needs_no_screen(tmp_path):
    done = searoom("--screenshot", tmp_path / "first.png")
    assert (done.returncode, done.stderr) == (0, "")
    image = QImage(str(tmp_path / "first.png"))
    assert (image.width(), image.height()) == (1366, 768)
    chart = [image.pixelColor(x, y) for x in range(0, 880, 10) for y in range(100, 650, 10)]
    assert sum(colour.red() > colour.blue() + 40 for colour in chart) > 100
    assert sum(image.pixelColor(x, y).name() == "#ffffff" for x in range(920, 1190, 3) for y in range(290, 550, 3)) > 50


def test_bad_input_with_a_screenshot_is_one_message(tmp_path):
    done = searoom(tmp_path / "gone.json", "--screenshot", tmp_path / "out.png")
    assert done.returncode == 2 and len(done.stderr.splitlines()) == 1 and "gone.json" in done.stderr
    assert not (tmp_path / "out.png").exists()


@on_linux
def test_a_missing_screen_is_explained():
    done = searoom()
    assert done.returncode == 2 and "there is no screen" in done.stderr


def test_a_missing_library_is_named_with_its_remedy():
    error = missing_library(ImportError("libEGL.so.1: cannot open shared object file: No such file or directory"))
    assert "libEGL.so.1" in str(error) and "apt-get install libegl1" in str(error)


def test_a_first_start_says_so_and_stays_usable(make_window, monkeypatch, wait_until):
    with monkeypatch.context() as patch:
        patch.setattr(_kernels, "is_warm", lambda: False)
        bridge = make_window()
    bridge.open_scenario(head_on())
    bridge.chart.repaint()
    assert "First start" in bridge.notices.texts["compiling"]
    assert "Nordic" in [text for text, _ in bridge.chart.labels.placed]
    assert bridge.window.advice.status == "planning" and white_pixels(bridge) == 0
    wait_until(lambda: bridge.window.advice.status == "safe")
    assert "compiling" not in bridge.notices.texts


@pytest.fixture
def x_server():
    if not (shutil.which("Xvfb") and shutil.which("xdotool")):
        pytest.skip("needs Xvfb and xdotool")
    command = ["Xvfb", "-displayfd", "1", "-screen", "0", "1366x768x24", "-nolisten", "tcp"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as server:
        try:
            yield without_a_screen() | {"DISPLAY": f":{server.stdout.readline().strip()}", "LC_ALL": "C.UTF-8"}
        finally:
            server.terminate()


@on_linux
def test_the_window_takes_real_keys_under_xvfb(x_server, tmp_path):
    def xdotool(*arguments):
        return subprocess.run(["xdotool", *arguments], env=x_server, check=True, capture_output=True, timeout=60)

    write_scenario(head_on(), path := tmp_path / "meeting.json")
    with subprocess.Popen([sys.executable, "-m", "searoom", path], env=x_server, stderr=subprocess.PIPE) as window:
        try:
            found = xdotool("search", "--sync", "--onlyvisible", "--name", "^Head-on").stdout.split()[0].decode()
            xdotool("windowfocus", "--sync", found, "mousemove", "300", "300", "click", "1")
            xdotool("key", "ctrl+i", "ctrl+s")
            deadline = time.monotonic() + 30
            while read_scenario(path).restricted:
                assert time.monotonic() < deadline
                time.sleep(0.05)
            xdotool("key", "ctrl+q")
            assert (window.wait(60), window.stderr.read()) == (0, b"")
        finally:
            window.kill()

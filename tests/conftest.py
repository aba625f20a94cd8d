"""What every test may count on: no screen, none of the user's own settings, and repeatable random cases."""

import os
import sys
import tempfile
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

ROOT = Path(__file__).resolve().parents[1]

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")

settings.register_profile(
    "quick", derandomize=True, database=None, deadline=None, max_examples=50, suppress_health_check=list(HealthCheck)
)
settings.register_profile("thorough", settings.get_profile("quick"), derandomize=False, max_examples=1500)
settings.load_profile("quick")


@pytest.fixture(scope="session")
def shared():
    """The folder of real logs, charts and routes beside the checkout. They are other people's, so not in it."""
    folder = ROOT.parent / "shared"
    if not folder.is_dir():
        pytest.skip(f"needs the test data in {folder}")
    return folder


@pytest.fixture(scope="session", autouse=True)
def _session_folders(tmp_path_factory):
    """Covers the fixtures that outlive one test."""
    with pytest.MonkeyPatch.context() as patch:
        _redirect_user_folders(patch, tmp_path_factory.mktemp("user"))
        patch.setenv("PYTHONPATH", str(ROOT / "app"), prepend=os.pathsep)  # for `python -m searoom`
        yield


@pytest.fixture(autouse=True)
def user_folders(monkeypatch):
    """Fresh folders for settings and data, for the test and its child processes. The kernel cache stays."""
    with tempfile.TemporaryDirectory(prefix="searoom-user-", ignore_cleanup_errors=True) as folder:
        _redirect_user_folders(monkeypatch, Path(folder))
        yield Path(folder)


def _redirect_user_folders(patch, folder):
    for kind in ("config", "data", "state"):
        patch.setenv(f"XDG_{kind.upper()}_HOME", str(folder / kind))
    if sys.platform == "win32":  # where settings and the cache share one root
        patch.setenv("WIN_PD_OVERRIDE_APPDATA", str(folder / "roaming"))
        patch.setenv("WIN_PD_OVERRIDE_LOCAL_APPDATA", str(folder / "local"))

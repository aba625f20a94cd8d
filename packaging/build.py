"""Build dist/searoom, a folder that runs with no Python and no network, and then try it as a user would."""

import json
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent
FOLDER = ROOT / "dist" / "searoom"
PROGRAM = FOLDER / ("searoom.exe" if os.name == "nt" else "searoom")
EXAMPLES = FOLDER / "_internal" / "searoom" / "resources" / "examples"


def build() -> None:
    places = ["--distpath", FOLDER.parent, "--workpath", ROOT / "build"]
    options = ["--noconfirm", "--log-level", "WARN", *places]
    subprocess.run([sys.executable, "-m", "PyInstaller", *options, HERE / "searoom.spec"], check=True)
    if sys.platform == "linux":
        for path in (HERE / "searoom.desktop", HERE / "add-to-menu.sh", ROOT / "resources" / "icons" / "searoom.png"):
            shutil.copy(path, FOLDER)


def smoke_test() -> None:
    """From another folder, with nothing on the path and none of the user's settings."""
    island, screenshot = EXAMPLES / "fog" / "09-b-g-island.json", FOLDER.parent / "screenshot.png"
    screenshot.unlink(missing_ok=True)
    with tempfile.TemporaryDirectory() as home:
        environment = {name: value for name, value in os.environ.items() if not name.startswith(("PYTHON", "XDG_"))}
        environment |= {"PATH": "", "HOME": home}

        def searoom(*words: str | Path) -> str:
            print("Trying searoom", *words, flush=True)
            return subprocess.check_output([PROGRAM, *words], cwd=home, env=environment, text=True)

        searoom("compile")
        require("already" in searoom("compile"), "the compiled planner was not kept")
        plan = json.loads(searoom("plan", island, "--json", "--out", "advised.rtz"))
        require(plan["status"] == "safe", f"the plan is {plan['status']}")
        searoom("convert", "advised.rtz", "advised.gpx")
        searoom(island, "--screenshot", screenshot)
        require(screenshot.stat().st_size > 20_000, "the screenshot is blank")


def require(condition: bool, failure: str) -> None:
    if not condition:
        sys.exit(f"The build is faulty: {failure}.")


if __name__ == "__main__":
    build()
    smoke_test()
    size_mb = sum(path.lstat().st_size for path in FOLDER.rglob("*")) / 2**20
    print(f"{FOLDER} works, and takes {size_mb:.0f} MB. Its window is in {FOLDER.parent / 'screenshot.png'}.")

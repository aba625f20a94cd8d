"""Build dist/searoom, a folder that runs with no Python and no network, and then try it as a user would."""

import json
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from slim import slim

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent
FOLDER = ROOT / "dist" / "searoom"
KERNELS = ROOT / "build" / "kernels"
SCREENSHOT = ROOT / "dist" / "screenshot.png"
FIX = "$GPRMC,120000,A,4000.000,N,03000.000,W,10.0,0.0,010125,,*3D\n"


def compile_kernels() -> None:
    """For any processor of this family, so that the laptop's first plan need not wait."""
    os.environ["NUMBA_CPU_NAME"] = "generic"
    from searoom.model._compiled import _LAYERS, cache_folder
    from searoom.planner._warm import warm_up

    print("Compiling the planner", flush=True)
    warm_up()
    shutil.rmtree(KERNELS, ignore_errors=True)
    for folder in filter(Path.exists, map(cache_folder, _LAYERS)):
        shutil.copytree(folder, KERNELS / folder.name)


def build() -> None:
    print("Building", FOLDER, flush=True)
    options = ["--noconfirm", "--log-level", "WARN", "--distpath", FOLDER.parent, "--workpath", KERNELS.parent]
    subprocess.run([sys.executable, "-m", "PyInstaller", *options, HERE / "searoom.spec"], check=True)
    if sys.platform == "linux":
        slim(FOLDER / "_internal")
        for path in (HERE / "searoom.desktop", HERE / "add-to-menu.sh", ROOT / "resources" / "icons" / "searoom.png"):
            shutil.copy(path, FOLDER)


def smoke_test(home: Path) -> None:
    """As a new user, in another folder and with nothing on the path."""
    from chart.cell_maker import bay

    environment = {name: value for name, value in os.environ.items() if not name.startswith(("PYTH", "XDG_", "NUMBA"))}
    environment |= {"PATH": "", "HOME": str(home), "WIN_PD_OVERRIDE_LOCAL_APPDATA": str(home)}

    def searoom(*words: str | Path, typed: str = "") -> str:
        print("Trying searoom", *words, flush=True)
        command = [FOLDER / "searoom", *words]
        return subprocess.check_output(command, input=typed, cwd=home, env=environment, text=True)

    resources = FOLDER / "_internal" / "searoom" / "resources"
    require(not (missing := files_in(ROOT / "resources") - files_in(resources)), f"it lacks {sorted(missing)}")
    island = resources / "examples" / "fog" / "09-b-g-island.json"
    plan = json.loads(searoom("plan", island, "--json", "--out", "advised.rtz"))
    require(plan["status"] == "safe", f"the plan is {plan['status']}")
    searoom("convert", "advised.rtz", "advised.gpx")
    (home / "log.nmea").write_text(FIX)
    display = json.loads(searoom("display", "log.nmea", "--chart", bay().write(home), "--json"))
    require("G" in "".join(display["rows"]), "the cell's shoals are not in the display")
    searoom("simulate", island.with_name("01-a-a.json"))
    searoom("review", passage_log(home), "--pdf", "review.pdf")
    require((home / "review.pdf").read_bytes().startswith(b"%PDF"), "the review is no PDF")
    hosted = searoom("host", island, "--headless", "--port", "0", typed="quit\n")
    require("127.0.0.1" in hosted, "it hosts no class")
    SCREENSHOT.unlink(missing_ok=True)
    searoom(island, "--screenshot", SCREENSHOT)
    require(SCREENSHOT.stat().st_size > 20_000, "the screenshot is blank")
    cached, shipped = ({path.parts[-2:] for path in folder.rglob("*.nbc")} for folder in (home, KERNELS))
    require(cached == shipped, f"it had to compile {sorted(name for _, name in cached ^ shipped)}")


def files_in(folder: Path) -> set[str]:
    return {path.relative_to(folder).as_posix() for path in folder.rglob("*") if path.is_file()}


def passage_log(folder: Path) -> Path:
    """Own ship meets another, nearly head on."""
    from sensors.sea import rmc, run_nm, vdm

    path = folder / "passage.nmea"
    path.write_bytes(b"".join(rmc(t_s) + vdm(211000001, 5 - run_nm(t_s), 0.3, 180, 10) for t_s in range(0, 1200, 10)))
    return path


def require(condition: bool, failure: str) -> None:
    if not condition:
        sys.exit(f"The build is faulty: {failure}.")


if __name__ == "__main__":
    sys.path[:0] = str(ROOT / "app"), str(ROOT / "tests")
    compile_kernels()
    build()
    with tempfile.TemporaryDirectory() as empty:
        smoke_test(Path(empty))
    size_mb = sum(path.lstat().st_size for path in FOLDER.rglob("*")) / 1e6
    print(f"{FOLDER} works, and takes {size_mb:.0f} MB. Its window is in {SCREENSHOT}.")

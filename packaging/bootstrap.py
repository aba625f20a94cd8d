"""Set Searoom up in .venv, and run it. Needs Python 3.11 or later and nothing else.

python packaging/bootstrap.py run [ARGS]    the window, or `searoom ARGS`
python packaging/bootstrap.py test [ARGS]   the tests, or `pytest ARGS`
python packaging/bootstrap.py lint          ruff, mypy for Linux, Windows and macOS, and import-linter
python packaging/bootstrap.py bench [NAME]  the benchmarks
python packaging/bootstrap.py build         a folder, in dist/, that runs without Python
"""

from __future__ import annotations  # so that an old Python gets as far as the message about it

import ctypes
import hashlib
import importlib.util
import os
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
ENVIRONMENT = ROOT / ".venv"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")

EXTRAS = {"run": "", "test": "[test]", "lint": "[test,lint]", "bench": "[test]", "build": "[build]"}
SYSTEMS = ("linux", "win32", "darwin")

# What Qt loads from the system, and Debian's package for each.
QT_LIBRARIES = {
    "libEGL.so.1": "libegl1",
    "libGL.so.1": "libgl1",
    "libglib-2.0.so.0": "libglib2.0-0",
    "libdbus-1.so.3": "libdbus-1-3",
    "libfontconfig.so.1": "libfontconfig1",
    "libxkbcommon-x11.so.0": "libxkbcommon-x11-0",
    "libX11-xcb.so.1": "libx11-xcb1",
    "libxcb-cursor.so.0": "libxcb-cursor0",
    "libxcb-icccm.so.4": "libxcb-icccm4",
    "libxcb-image.so.0": "libxcb-image0",
    "libxcb-keysyms.so.1": "libxcb-keysyms1",
    "libxcb-randr.so.0": "libxcb-randr0",
    "libxcb-render-util.so.0": "libxcb-render-util0",
    "libxcb-shape.so.0": "libxcb-shape0",
    "libxcb-xkb.so.1": "libxcb-xkb1",
}
TOOLS = {
    "test": {"Xvfb": "xvfb", "xdotool": "xdotool"},
    "build": {"objdump": "binutils"},
}


def main(words: list[str]) -> int:
    if sys.version_info < (3, 11):  # noqa: UP036
        return fail(f"Searoom needs Python 3.11 or later, and this is {sys.version.split()[0]}.")
    if not words or words[0] not in EXTRAS:
        say(__doc__)
        return 0 if words[:1] in (["-h"], ["--help"]) else 2
    job, rest = words[0], words[1:]
    if sys.platform == "linux":
        install_system_packages(missing_system_packages(job))
    if not (make_environment() and install(EXTRAS[job])):
        return fail("Setting up failed, as the lines above say. It needs a network the first time; then run it again.")
    if job in ("run", "test", "bench") and not compile_kernels(always=job != "run"):
        return fail("Compiling the planner failed, as the lines above say.")
    return do(job, rest)


def do(job: str, rest: list[str]) -> int:
    if job == "run":
        return subprocess.call([PYTHON, "-P", "-m", "searoom", *rest])
    if job == "test":
        return python("-m", "pytest", "-n", "auto", "--maxprocesses", "4", "--dist", "worksteal", *rest)
    if job == "lint":
        codes = [python("-m", "ruff", "check"), python("-m", "ruff", "format", "--check"), *check_types()]
        return max(*codes, python("-c", "from importlinter.cli import lint_imports_command as lint; lint()"))
    return python("tests/benchmarks" if job == "bench" else "packaging/build.py", *rest)


def check_types() -> list[int]:
    """As each system would run the code, side by side and each with a cache of its own."""
    commands = ([PYTHON, "-m", "mypy", "--platform", name, "--cache-dir", f".mypy_cache/{name}"] for name in SYSTEMS)
    checks = [subprocess.Popen(command, cwd=ROOT, stdout=subprocess.PIPE) for command in commands]
    for name, check in zip(SYSTEMS, checks, strict=True):
        say(f"mypy for {name}: {check.communicate()[0].decode(errors='replace').rstrip()}")
    return [check.returncode for check in checks]


def missing_system_packages(job: str) -> list[str]:
    missing = [package for library, package in QT_LIBRARIES.items() if not loads(library)]
    missing += [package for tool, package in TOOLS.get(job, {}).items() if not shutil.which(tool)]
    if not any(Path("/usr/share/fonts").rglob("*.[ot]tf")):
        missing.append("fonts-dejavu-core")
    if not PYTHON.exists() and not importlib.util.find_spec("ensurepip"):
        missing.append(f"python{sys.version_info[0]}.{sys.version_info[1]}-venv")
    return missing


def loads(library: str) -> bool:
    try:
        ctypes.CDLL(library)
    except OSError:
        return False
    return True


def install_system_packages(packages: list[str]) -> None:
    """Where we may not, say how and go on: the commands work without them."""
    if not packages:
        return
    if not shutil.which("apt-get"):
        say(f"The window needs what Debian calls {' '.join(packages)}. Install the same with your package manager.")
        return
    sudo = [] if os.geteuid() == 0 else ["sudo", "-n"]
    if not sudo or (shutil.which("sudo") and subprocess.call([*sudo, "true"], stderr=subprocess.DEVNULL) == 0):
        say(f"Installing {' '.join(packages)}")
        apt = [*sudo, "env", "DEBIAN_FRONTEND=noninteractive", "apt-get", "-qq"]
        subprocess.call([*apt, "update"], stdout=sys.stderr)
        if subprocess.call([*apt, "install", "--no-install-recommends", *packages], stdout=sys.stderr) == 0:
            return
    command = f"sudo apt-get update && sudo apt-get install {' '.join(packages)}"
    say(f"Some system packages are missing. Run:\n\n    {command}\n")


def make_environment() -> bool:
    if is_done("made") and PYTHON.exists():
        return True
    say(f"Making {ENVIRONMENT}")
    return subprocess.call([sys.executable, "-m", "venv", "--clear", ENVIRONMENT]) == 0 and mark_done("made")


def install(extras: str) -> bool:
    """In place, so that an edit or a `git pull` takes effect at once."""
    step = f"installed {extras} {hashlib.sha256((ROOT / 'pyproject.toml').read_bytes()).hexdigest()}"
    if is_done(step):
        return True
    say("Installing Searoom and its libraries. The first time, this takes a few minutes.")
    pip = [PYTHON, "-m", "pip", "install", "--quiet", "--disable-pip-version-check", "--editable", f".{extras}"]
    return subprocess.call(pip, cwd=ROOT, stdout=sys.stderr) == 0 and mark_done(step)


def compile_kernels(always: bool) -> bool:
    """For `run`, once: after that the window sees to it. Tests must not each compile for themselves."""
    if is_done("compiled") and not always:
        return True
    command = [PYTHON, "-P", "-m", "searoom", "compile"]
    return subprocess.call(command, stdout=sys.stderr) == 0 and mark_done("compiled")


def is_done(step: str) -> bool:
    return _stamp(step).exists()


def mark_done(step: str) -> bool:
    _stamp(step).touch()
    return True


def _stamp(step: str) -> Path:
    """An environment holds its own path, so one that has been moved is made again."""
    return ENVIRONMENT / f".done-{hashlib.sha256(os.fsencode(f'{step} {ROOT}')).hexdigest()[:16]}"


def python(*words: str) -> int:
    return subprocess.call([PYTHON, *words], cwd=ROOT)


def say(text: str) -> None:
    """On standard error, so that `run plan FILE --json` can be piped."""
    print(text, file=sys.stderr, flush=True)


def fail(text: str) -> int:
    say(text)
    return 2


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(130)

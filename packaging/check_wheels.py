"""Check that every dependency has a wheel for Windows and for macOS on Arm, so that no user needs a compiler.

python packaging/check_wheels.py    needs a network, and uv (`pip install uv`); it installs nothing

pip would not do: given another platform, it still judges a requirement's markers by the one that it runs on.
"""

import os
import re
import subprocess
import sys
import tomllib
from pathlib import Path

PROJECT = Path(__file__).resolve().parents[1] / "pyproject.toml"
PLATFORMS = ("x86_64-pc-windows-msvc", "aarch64-apple-darwin")
OLDEST_MACOS = "14.0"


def supported_pythons() -> list[str]:
    classifiers = tomllib.loads(PROJECT.read_text("utf-8"))["project"]["classifiers"]
    return re.findall(r"Python :: (3\.\d+)", "\n".join(classifiers))


def has_wheels(platform: str, python: str) -> bool:
    command = [sys.executable, "-m", "uv", "pip", "compile", PROJECT, "--quiet", "--no-header", "--no-annotate"]
    command += ["--only-binary", ":all:", "--python-platform", platform, "--python-version", python]
    environment = os.environ | {"MACOSX_DEPLOYMENT_TARGET": OLDEST_MACOS}
    result = subprocess.run(command, env=environment, stdout=subprocess.PIPE, text=True)
    print(f"{platform}, Python {python}:", " ".join(result.stdout.split()) or "FAILED", flush=True)
    return result.returncode == 0


if __name__ == "__main__":
    found = [has_wheels(platform, python) for platform in PLATFORMS for python in supported_pythons()]
    sys.exit(0 if all(found) else 1)

"""Make the built folder smaller on Linux, where the libraries are largest. The recipe has left out what it could."""

import re
import subprocess
import zipfile
from pathlib import Path

PACKED = (
    "llvmlite/binding/libllvmlite.so",
    "pyogrio.libs/libgdal*",
    "numpy.libs/lib*openblas*",
    "PySide6/Qt/lib/libicudata*",
)
_PIECE_BYTES = 4 * 2**20


def slim(internal: Path) -> None:
    drop_unneeded_libraries(internal)
    # What a wheel has in its .libs folder was rewritten to go there, and strip can leave it unloadable.
    strippable = [path for path in libraries_in(internal) if path.parent.suffix != ".libs"]
    subprocess.run(["strip", "--strip-unneeded", *strippable], check=True)
    for pattern in PACKED:
        (library,) = internal.glob(pattern)
        pack(library, internal / "packed")
    for link in internal.iterdir():
        if not link.exists():
            link.unlink()


def libraries_in(folder: Path) -> list[Path]:
    return [path for path in folder.rglob("*.so*") if re.search(r"\.so[.\d]*$", path.name) and not path.is_symlink()]


def drop_unneeded_libraries(internal: Path) -> None:
    """The system's libraries that came only for the sake of a plugin which was then left out."""
    libraries = libraries_in(internal)
    spare = {
        path.name: path
        for path in libraries
        if path.parent in (internal, internal / "PySide6/Qt/lib") and re.match("lib(?!python)", path.name)
    }
    needed = [path for path in libraries if path not in spare.values()] + list(internal.glob("libpython*"))
    while needed:
        headers = subprocess.check_output(["objdump", "--private-headers", *needed], text=True)
        needed = [spare.pop(name) for name in set(re.findall(r"NEEDED\s+(\S+)", headers)) & spare.keys()]
    for path in spare.values():
        path.unlink()


def pack(library: Path, folder: Path) -> None:
    """In pieces named after their places, which packed_libraries.py unpacks side by side."""
    folder.mkdir(exist_ok=True)
    content = library.read_bytes()
    with zipfile.ZipFile(folder / f"{library.name}.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        for start in range(0, len(content), _PIECE_BYTES):
            archive.writestr(str(start), content[start : start + _PIECE_BYTES])
    library.unlink()

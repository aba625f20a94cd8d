"""The tree's own rules: faces, and one meaning for a name."""

import ast
from collections import defaultdict
from importlib import import_module
from pathlib import Path

APP = Path(__file__).resolve().parents[1] / "app"
SOURCES = sorted(APP.rglob("*.py"))


def private_imports(source, package):
    """What this source takes from a private module, or by a private name, of any package but its own."""
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import):
            names = [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom):
            stem = package.rsplit(".", node.level - 1)[0] if node.level else ""
            names = [".".join(filter(None, (stem, node.module, alias.name))) for alias in node.names]
        else:
            continue
        for name in names:
            owner, private, rest = name.partition("._")
            if name.startswith("searoom") and private and not rest.startswith("_") and owner != package:
                yield name


def test_no_import_reaches_into_another_package():
    found = {
        str(path): names
        for path in SOURCES
        if (names := list(private_imports(path.read_text("utf-8"), ".".join(path.parent.relative_to(APP).parts))))
    }
    assert found == {}


def test_the_check_sees_each_way_of_reaching_in():
    source = "from searoom.model._ship import Ship\nfrom searoom.model import _ship\nimport searoom.io._zip\n"
    source += "from ..model._ship import Ship\nfrom searoom.rules._threat import Threat\nfrom searoom.io import decode"
    assert len(list(private_imports(source, "searoom.rules"))) == 4


def test_every_name_on_a_face_can_be_had():
    faces = [import_module(".".join(path.parent.relative_to(APP).parts)) for path in APP.rglob("__init__.pyi")]
    assert len(faces) > 15
    assert [name for face in faces for name in face.__all__ if not hasattr(face, name)] == []


def test_a_class_name_means_one_thing():
    homes = defaultdict(list)
    for path in SOURCES:
        for node in ast.parse(path.read_text("utf-8")).body:
            if isinstance(node, ast.ClassDef):
                homes[node.name].append(path.name)
    assert {name: files for name, files in homes.items() if len(files) > 1} == {}

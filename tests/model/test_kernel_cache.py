"""Compiled kernels are never older than their sources."""

import shutil

from searoom.model import _compiled


def test_a_constant_in_a_file_with_no_kernel_renews_every_layer_above_it(tmp_path, monkeypatch):
    package = shutil.copytree(_compiled._PACKAGE, tmp_path / "searoom", ignore=shutil.ignore_patterns("ui", "*.pyc"))
    monkeypatch.setattr(_compiled, "_PACKAGE", package)
    monkeypatch.setattr(_compiled, "cache_folder", _compiled.cache_folder.__wrapped__)
    before = {layer: _compiled.cache_folder(layer) for layer in _compiled._LAYERS}
    thresholds = package / "model" / "_thresholds.py"
    thresholds.write_bytes(thresholds.read_bytes().replace(b"HEAD_ON_DEG = 10.0", b"HEAD_ON_DEG = 11.0"))
    assert [layer for layer, folder in before.items() if _compiled.cache_folder(layer) == folder] == ["io"]

"""Output that is piped on Windows is in the computer's code page."""

import io
import json
import sys

import pytest

from searoom.cli import main
from sensors.sea import rmc, vdm


@pytest.mark.parametrize("code_page", ["cp1252", "cp437", "cp1251", "cp932"])
def test_a_code_page_garbles_nothing_of_ours(code_page, tmp_path, monkeypatch):
    def printed(*words):
        with io.TextIOWrapper(io.BytesIO(), code_page, newline="\r\n") as stream, monkeypatch.context() as patch:
            patch.setattr(sys, "stdout", stream)
            assert main([str(word) for word in words]) == 0
            stream.seek(0)
            return stream.read()

    log = tmp_path / "Ægir 海.nmea"
    log.write_bytes(rmc() + vdm(211000001, 5, 0.2, 180, 10))
    for words in (["--help"], ["host", "--help"], ["targets", log], ["watch", log, "--generations", 5]):
        assert (text := printed(*words)) and "\\" not in text.replace(r"\xc6", "").replace(r"\u6d77", "")
    assert len(json.loads(printed("targets", log, "--json"))["targets"]) == 1

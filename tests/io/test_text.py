import os
import pickle

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from searoom.io import (
    InputError,
    decode,
    misspelling_of,
    nearest_name,
    parse_choice,
    parse_number,
    ranged,
    read_bytes,
    read_text,
)
from searoom.io._text import parse_json

TEXT = '{"name": "Gdańsk Волга 海王丸"}\n\n'


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r", "\r\r\n"])
def test_unicode_reads_the_same_however_it_was_saved(encoding, line_end):
    notes = []
    assert decode(TEXT.replace("\n", line_end).encode(encoding), "a", notes) == TEXT
    assert notes == []


@pytest.mark.skipif(os.name == "nt", reason="Windows has a code page of its own")
@pytest.mark.parametrize(
    ("name", "page"),
    [
        ("Ærø – Färja 54°", "1252"),
        ("Łódź Wisła", "1250"),
        ("Волга", "1251"),
        ("한바다", "949"),
        ("海王丸 ソ", "932"),
        ("雪龙号", "936"),
    ],
)
def test_a_code_page_is_read_and_the_guess_is_told(name, page):
    notes = []
    assert decode(name.encode(f"cp{page}"), "a", notes) == name
    assert page in notes[0]


def test_one_stray_byte_does_not_spoil_the_other_names():
    assert decode("Ærø Волга ".encode() + "Färja".encode("cp1252"), "a") == "Ærø Волга Färja"


def test_a_declared_code_page_is_no_guess():
    notes = []
    assert decode("Gdańsk".encode("cp1250"), "a", notes, "windows-1250") == "Gdańsk"
    assert notes == []


def test_utf_16_cut_short_is_refused():
    with pytest.raises(InputError, match=r"UTF-16.*cut short"):
        decode(TEXT.encode("utf-16")[:-1], "a")


def test_what_cannot_be_read_is_named(tmp_path):
    with pytest.raises(InputError, match="gone: there is no such file"):
        read_text(tmp_path / "gone")
    with pytest.raises(InputError, match="is a folder"):
        read_text(tmp_path)
    (tmp_path / "big").write_bytes(bytes(2**20 + 1))
    with pytest.raises(InputError, match="limit of 1 MB"):
        read_bytes(tmp_path / "big", 2**20)


@pytest.mark.skipif(os.name == "nt", reason="needs a named pipe")
def test_a_pipe_is_refused_rather_than_waited_for(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    with pytest.raises(InputError, match="not an ordinary file"):
        read_text(tmp_path / "pipe")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("  \n", "empty"),
        ('{"ships": [{"lat": NaN}]}', r"ships\[0\].lat: NaN is not a finite"),
        ('{"a": -Infinity}', "a: -Infinity"),
        ('{"a": 1e999}', "a: 1e999"),
        ('{"a": ' + "9" * 5000 + "}", "not a finite number"),
        ('{"a": {"b": 1, "b": 2}}', "a.b: is given twice"),
        ("[" * 100_000, "nested deeper"),
        ('{"a": [1,\n', "line 2.*cut short"),
        ('{"lat": 55,9}', "decimal comma"),
        ('{"a": 1,\n}', "comma before a closing"),
        ('{"a": 1 // one\n}', "no comments"),
        ("{“a”: 1}", "straight double quotes"),
        ('{"a": "\\ud800"}', "half of a character"),
    ],
    ids=lambda value: value[:24],
)
def test_broken_json_gets_its_place_and_cause(text, message):
    with pytest.raises(InputError, match=message):
        parse_json(text, "a.json")


def test_brackets_in_a_name_are_not_nesting():
    assert parse_json('["\\"' + "[" * 100 + '"]', None) == ['"' + "[" * 100]


@given(st.floats(allow_nan=False, allow_infinity=False))
def test_a_number_is_the_same_in_quotes_and_with_a_comma(number):
    assert parse_number(f' "{number!r}" ') == parse_number(repr(number).replace(".", ",")) == number


@pytest.mark.parametrize("value", [True, None, "", "nan", "inf", "1_000", "1,2,3", "1.234,5", "10 kn", [1], "1e999"])
def test_what_is_not_a_number(value):
    with pytest.raises(ValueError, match="number"):
        parse_number(value)


def test_a_comma_that_could_part_thousands_is_refused_only_where_it_could():
    assert ranged("speed_kn", "1,200") == 1.2
    with pytest.raises(ValueError, match="ambiguous"):
        ranged("horizon_min", "1,200")


def test_names():
    assert parse_choice(" Not Under-Command", ["power", "not_under_command"]) == "not_under_command"
    assert nearest_name("draft_m", ["length_m", "draught_m"]) == "draught_m"
    assert nearest_name("longitude", ["lat", "lon", "length_m"]) == "lon"
    assert misspelling_of("waypiont", ["waypoint"]) == "waypoint"
    assert misspelling_of("sogMin", ["sog_max"]) is None
    assert misspelling_of("WAYPOINT", ["waypoint"]) is None


def test_numbers_from_numpy_are_numbers_and_a_huge_one_is_refused():
    assert (parse_number(np.int64(7)), parse_number(np.float32(0.5))) == (7, 0.5)
    with pytest.raises(ValueError, match="too large"):
        parse_number(10**400)


def test_an_input_error_passes_between_processes():
    error = pickle.loads(pickle.dumps(InputError("a.json", "line 2", "is cut off")))
    assert (str(error), error.place) == ("a.json: line 2: is cut off", "line 2")

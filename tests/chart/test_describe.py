import pytest
import shapely

from searoom.chart import NO_GO, Feature, headline, light_character, particulars


@pytest.mark.parametrize(
    ("kind", "attributes", "words"),
    [
        ("WRECKS", {}, "Wreck: depth unknown"),
        ("WRECKS", {"VALSOU": 0.0, "OBJNAM": "Tern"}, "Wreck: Tern, 0 m"),
        ("DEPARE", {"DRVAL1": 5.4, "DRVAL2": 9.1}, "Depth area: 5.4 to 9.1 m"),
        ("SOUNDG", {"VALSOU": -1.2}, "Sounding: dries 1.2 m"),
        ("TSSLPT", {"ORIENT": 50.0}, "Traffic lane: 050°"),
        (NO_GO, {}, "No-go area"),
    ],
)
def test_headline(kind, attributes, words):
    assert headline(Feature(kind, shapely.Point(0, 0), attributes)) == words


def test_codes_are_put_in_words():
    buoy = Feature("BOYLAT", shapely.Point(0, 0), {"COLOUR": "3,4", "CATLAM": 1.0, "HEIGHT": 4.5, "SCAMIN": 9999})
    assert particulars(buoy) == [
        "Colour: red, green",
        "Category of lateral mark: port-hand lateral mark",
        "Height: 4.5 m",
    ]


@pytest.mark.parametrize(
    ("attributes", "words"),
    [
        ({"LITCHR": 2.0, "SIGGRP": "(1)", "COLOUR": "1", "SIGPER": 2.5, "VALNMR": 9.0}, "Fl 2.5s 9M"),
        ({"LITCHR": 8, "SIGGRP": "(2)", "COLOUR": "4"}, "Oc(2) G"),
        ({"LITCHR": 25, "SIGGRP": "(6)(1)", "COLOUR": "1", "SIGPER": 15.0}, "Q(6)+LFl 15s"),
    ],
)
def test_light_character(attributes, words):
    assert light_character(attributes) == words

"""Sentences for the front of the window. The commands keep the method's terms, which programs and records rely on."""

import re
from collections.abc import Callable
from functools import lru_cache

from searoom.wording._terms import SECTOR_PLACES

_PHRASES: tuple[tuple[str, str | Callable[[re.Match[str]], str]], ...] = (
    (r"(?<=[,n] )sector ([A-G])\b", lambda found: f"{found[0]} ({SECTOR_PLACES[found[1]]})"),
    (r"(, |: | \()factor (\d\.\d\d)\b", lambda found: f"{found[1]}with {float(found[2]):.0%} of the room needed"),
    (r": domain breached\b", ": inside the safety zone"),
    (r"\bbreaches (.*?)'s domain already\b", r"is already inside \1's safety zone"),
    (r"\bbreaches (.*?)('s|the) domain\b", r"enters \1\2 safety zone"),
    (r"^Diagram\b", "Fog diagram"),
    (r"^House limit\b", "Searoom's limit"),
    (r"^Domain\b", "Too close"),
    (r"\bthe auto domain\b", "the automatic safety zone"),
    (r"\bthe domain\b", "the safety zone"),
    (r"\bbefore the breach\b", "before the safety zones touch"),
    (r"\b([Tt]he) diagram\b", r"\1 fog diagram"),
)


@lru_cache(maxsize=512)  # the window says the same many times a second
def in_plain_words(sentence: str) -> str:
    for term, plain in _PHRASES:
        sentence = re.sub(term, plain, sentence)
    return sentence

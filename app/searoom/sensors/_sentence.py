"""Bytes to lines, and lines to NMEA 0183 sentences."""

import re
from collections.abc import Iterator
from functools import reduce
from operator import xor
from typing import NamedTuple

from searoom.io import MAX_LINE_CHARS

_SENTENCE = re.compile(rb"[$!]([A-Za-z0-9]{4,9}),([^$!*\\]*)(\*[0-9A-Fa-f]{0,2})?")
_ENDS_IN_CHECKSUM = re.compile(rb"\*[0-9A-Fa-f]{2}\0*$")
_TAG_SOURCE = re.compile(rb"[\\,]s:([^,*\\]{1,15})")
_FOLDED_BYTES = 128


class Damaged(ValueError):
    """A line, or a field of it, that cannot be trusted. The text is the cause under which it is counted."""


class Sentence(NamedTuple):
    talker: str  # such as "GP", after the name of the equipment where a tag block gives one
    kind: str  # such as "RMC"
    fields: list[str]
    checked: bool  # whether it came with a checksum


class LineSplitter:
    """Cuts a stream into lines, wherever its reads happen to end."""

    def __init__(self) -> None:
        self._pending = b""

    def feed(self, data: bytes) -> list[bytes]:
        """The lines that `data` completes. Of an endless line only the end is kept, where a sentence may begin."""
        lines = (self._pending + data).replace(b"\r", b"\n").split(b"\n")
        self._pending = lines.pop()[-MAX_LINE_CHARS:]
        return [line[-MAX_LINE_CHARS:] for line in lines if line and not line.isspace()]

    def feed_datagram(self, data: bytes) -> list[bytes]:
        """Some senders leave out a datagram's last line end, and others cut a sentence in two."""
        return self.feed(data) + (self.finish() if _ENDS_IN_CHECKSUM.search(self._pending) else [])

    def finish(self) -> list[bytes]:
        """What is left when the stream ends."""
        return self.feed(b"\n")


def checksum(body: bytes) -> int:
    if len(body) > _FOLDED_BYTES:
        return reduce(xor, body, 0)
    bits = int.from_bytes(body)  # folded in halves, which is much quicker than byte by byte
    bits ^= bits >> 512
    bits ^= bits >> 256
    bits ^= bits >> 128
    bits ^= bits >> 64
    bits ^= bits >> 32
    bits ^= bits >> 16
    return (bits ^ bits >> 8) & 0xFF


def sentences_in(line: bytes) -> Iterator[Sentence | Damaged]:
    """A line's sentences, whatever stands round them: a time stamp, a tag block, an IEC 61162-450 header, noise.

    A tag block's own checksum is not tested, since shore networks get it wrong.
    """
    found = _SENTENCE.search(line)
    if not found:
        yield Damaged("not a sentence")
    while found:
        address, body, star = found.groups()
        following = _SENTENCE.search(line, found.end())
        cut_short = len(star) < 3 if star else following is not None
        if cut_short:
            yield Damaged("cut short")
        elif star and int(star[1:], 16) != checksum(found[0][1:-3]):
            yield Damaged("wrong checksum")
        else:
            name = address.decode().upper()
            talker, kind = (name[:2], name[2:]) if name[0] != "P" else ("P", name)  # P: a maker's own sentence
            if found.start() and (tag := _TAG_SOURCE.search(line, 0, found.start())):
                talker = f"{tag[1].decode('latin-1')} {talker}"
            yield Sentence(talker, kind, body.decode("latin-1").rstrip().split(","), bool(star))
        found = following

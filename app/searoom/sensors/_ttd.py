"""TTD, in which a radar packs several tracked targets into six-bit characters (IEC 61162-1)."""

from searoom.sensors._ais import PAYLOAD
from searoom.sensors._reports import RadarLoss, RadarPlot, Report, UnreadTraffic
from searoom.sensors._sentence import Damaged, Sentence

_WIDTHS = (2, 10, 12, 12, 12, 12, 3, 1, 14, 1, 1, 2, 8)  # in bits, of a target's fields
_CHARACTERS = {0: 15, 1: 7}  # by its first two bits: a target, or her CPA, which we work out ourselves
_NOT_TRACKED, _ACQUIRING, _LOST = 0, 1, 2
_NO_SPEED, _NO_RANGE = 4095, 16_383


class TtdReader:
    """A target may begin in one sentence of a message and end in the next."""

    def __init__(self) -> None:
        self._unfinished: tuple[tuple[str, int], str] | None = None

    def read(self, sentence: Sentence) -> tuple[Report, ...]:
        if len(sentence.fields) < 4:
            raise Damaged("cut short")
        try:
            count, number = (int(field or "1", 16) for field in sentence.fields[:2])
        except ValueError:
            raise Damaged("not a number") from None
        payload, before, self._unfinished = sentence.fields[3].strip(), self._unfinished, None
        if not PAYLOAD.fullmatch(payload):
            raise Damaged("not radar data")
        if before and before[0] == (sentence.talker, number - 1):
            payload = before[1] + payload
        elif number > 1 and len(payload) % _CHARACTERS[0]:  # where its first target begins cannot be told
            raise Damaged("part of a radar message")
        reports: list[Report] = []
        while payload and (size := _CHARACTERS.get(_six_bits(payload[0]) >> 4)) and size <= len(payload):
            reports += _target(sentence.talker, payload[:size]) if size == _CHARACTERS[0] else ()
            payload = payload[size:]
        if number < count:
            self._unfinished = (sentence.talker, number), payload[: _CHARACTERS[0]]
        elif payload:
            reports.append(UnreadTraffic("TTD"))
        return tuple(reports)


def _six_bits(character: str) -> int:
    return ord(character) - (48 if character < "`" else 56)


def _target(talker: str, characters: str) -> tuple[Report, ...]:
    bits = iter("".join(f"{_six_bits(each):06b}" for each in characters))
    fields = [int("".join(next(bits) for _ in range(width)), 2) for width in _WIDTHS]
    _, number, bearing, speed, course, _heading, status, is_test, distance, relative, through_water, *_ = fields
    if number == 0 or is_test:
        return ()
    if status in (_NOT_TRACKED, _LOST):
        return (RadarLoss(talker, number),)
    if bearing > 3600 or distance == _NO_RANGE:
        return (UnreadTraffic("TTD"),)
    settled = status != _ACQUIRING
    course_deg = course / 10 % 360 if settled and course <= 3600 else None
    speed_kn = speed / 10 if settled and speed != _NO_SPEED else None
    place, motion = (distance / 100, bearing / 10 % 360, False), (course_deg, speed_kn, bool(relative))
    return (RadarPlot(talker, number, None, *place, *motion, None, None, bool(through_water)),)

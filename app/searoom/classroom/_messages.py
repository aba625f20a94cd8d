"""What a host and a station say to each other: one JSON object a line, with a `kind` and the protocol's `version`."""

import json
from collections.abc import Mapping
from typing import Annotated, Any, Literal, NoReturn

from pydantic import BeforeValidator, Field

from searoom.classroom._chart_parcels import ChartParcel
from searoom.files import Entry, Seconds, clean_name, number, validate
from searoom.io import InputError, quoted
from searoom.training import AnyWhistle, OrderFields, SignalHeard, TimedOrderFields

PROTOCOL = 1
CLASS_PORT = 10120
MOST_STATION_BYTES = 2048
MOST_HOST_BYTES = 48 * 2**20  # the charts come in one message
MOST_CADET_CHARS = 60

_Cadet = Annotated[str, BeforeValidator(clean_name), Field(min_length=1, max_length=MOST_CADET_CHARS)]


class Message(Entry):
    kind: str
    version: int = PROTOCOL

    def line(self) -> bytes:
        return self.model_dump_json(exclude_none=True).encode() + b"\n"


class Hello(Message):
    kind: Literal["hello"] = "hello"
    name: _Cadet
    key: Annotated[str, Field(min_length=16, max_length=64)]
    code: Annotated[str, Field(max_length=20)] = ""


class Command(Message, OrderFields):
    kind: Literal["order"] = "order"
    ship: str


class Blast(Message):
    kind: Literal["signal"] = "signal"
    ship: str
    signal: AnyWhistle


class StillHere(Message):
    kind: Literal["here"] = "here"


class Welcome(Message):
    kind: Literal["welcome"] = "welcome"
    exam: bool
    day_s: Annotated[float, number("unix_time")]  # the Unix time at which the exercise's clock is nought
    charts: list[ChartParcel]


class OwnTerms(Message):
    """Own ship alone, with the weather, the task and what is left of her route. It comes when any of them changes."""

    kind: Literal["terms"] = "terms"
    scenario: dict[str, Any]


class Sensing(Message):
    """What her sensors have said since the last, and how things stand."""

    kind: Literal["sensors"] = "sensors"
    t_s: Seconds
    rewinds: int
    playing: bool
    rate: int
    advised: bool
    sentences: list[tuple[Annotated[float, Field(ge=-3600, le=1e6)], str]]
    heard: list[SignalHeard]
    order: TimedOrderFields | None = None  # her own last
    fog_signal: AnyWhistle = None
    outcome: str = ""


class WholeRun(Message):
    kind: Literal["run"] = "run"
    run: dict[str, Any]


class Refusal(Message):
    kind: Literal["refused"] = "refused"
    cause: str
    final: bool = False  # the host has hung up, and calling again will not help


FROM_A_STATION: dict[str, type[Message]] = {"hello": Hello, "order": Command, "signal": Blast, "here": StillHere}
FROM_A_HOST: dict[str, type[Message]] = {
    "welcome": Welcome,
    "terms": OwnTerms,
    "sensors": Sensing,
    "run": WholeRun,
    "refused": Refusal,
}


def read_message(line: bytes, kinds: Mapping[str, type[Message]]) -> Message:
    """Raises InputError with the cause."""
    try:
        document = json.loads(line.decode(), parse_constant=_refuse)
    except (ValueError, RecursionError):
        raise InputError(None, None, "a message was damaged: it is not JSON") from None
    if not (isinstance(document, dict) and isinstance(kind := document.get("kind"), str)):
        raise InputError(None, None, "a message was damaged: it has no kind")
    if (version := document.get("version")) != PROTOCOL and kind != "refused":
        versions = f"this one speaks version {PROTOCOL}, and the other {quoted(version)}"
        raise InputError(None, None, f"host and station need the same release of Searoom: {versions}")
    if kind not in kinds:
        raise InputError(None, None, f"a message was of an unknown kind, {quoted(kind)}")
    return validate(kinds[kind], document, f"a message ({kind}) was damaged")


def _refuse(constant: str) -> NoReturn:
    raise ValueError(constant)

"""What a watch remembers from one start to the next."""

import json
from collections.abc import Callable
from dataclasses import asdict
from typing import Any, TypeVar

from PySide6.QtCore import QSettings

from searoom.io import InputError
from searoom.sensors import Address, Particulars, parse_address
from searoom.session import Limits

Value = TypeVar("Value")


class WatchSettings:
    """`unreadable` names what was stored but has been set back to its default."""

    def __init__(self, settings: QSettings) -> None:
        self._settings = settings
        self.unreadable: list[str] = []
        self.particulars = self._read("own ship", Particulars.from_dict, Particulars())
        self.limits = self._read("alarms", Limits.from_dict, Limits())
        self.addresses: list[Address] = self._read("sources", lambda urls: list(map(parse_address, urls)), [])
        self.records = self._read("recording", bool, True)

    def take_first_asking(self) -> bool:
        """True once, and only while own draught or length is wanting."""
        wanting = None in (self.particulars.draught_m, self.particulars.length_m)
        first = wanting and not self._settings.contains(_key("asked for own ship"))
        self._settings.setValue(_key("asked for own ship"), True)
        return first

    def store(self, what: str) -> None:
        limits = asdict(self.limits) | {"harbour": False}  # the next watch must not begin muffled
        values = {
            "own ship": asdict(self.particulars),
            "alarms": limits,
            "sources": list(map(str, self.addresses)),
            "recording": self.records,
        }
        self._settings.setValue(_key(what), json.dumps(values[what]))
        self._settings.sync()

    def _read(self, what: str, parse: Callable[[Any], Value], default: Value) -> Value:
        if not self._settings.contains(_key(what)):
            return default
        try:
            return parse(json.loads(str(self._settings.value(_key(what)))))
        except (ValueError, TypeError, AttributeError, OverflowError, InputError):
            self.unreadable.append(what)
            return default


def _key(what: str) -> str:
    return f"watch/{what.replace(' ', '_')}"

"""Where a source of NMEA 0183 is: tcp://HOST:PORT, udp://[ADDRESS]:PORT or serial://DEVICE?baud=RATE."""

import re
from typing import Literal, NamedTuple

from searoom.io import InputError

BAUD_RATES = (4800, 9600, 19_200, 38_400, 57_600, 115_200)
_FORMS = "write tcp://HOST:PORT, udp://:PORT or serial://DEVICE?baud=38400"
_NETWORK = re.compile(r"(tcp|udp)://(\[[0-9a-f:.]+\]|[a-z0-9._-]{0,253}):([0-9]{1,9})/?", re.IGNORECASE)
_SERIAL = re.compile(r"serial://([^?\x00-\x1f]{1,250})(?:\?baud=([0-9]{1,9}))?", re.IGNORECASE)


class Address(NamedTuple):
    kind: Literal["tcp", "udp", "serial"]
    place: str  # a host to call; an address or multicast group to listen on, or "" for all; a device
    number: int  # the port, or the baud rate

    def __str__(self) -> str:
        if self.kind == "serial":
            return f"serial://{self.place}?baud={self.number}"
        return f"{self.kind}://{f'[{self.place}]' if ':' in self.place else self.place}:{self.number}"


def parse_address(text: str) -> Address:
    text = text.strip()
    if found := _SERIAL.fullmatch(text):
        baud = int(found[2] or BAUD_RATES[0])
        if not 300 <= baud <= 4_000_000:
            raise InputError(text, None, f"{baud} is not a baud rate: NMEA 0183 uses 4800, and AIS 38400")
        return Address("serial", found[1], baud)
    found = _NETWORK.fullmatch(text)
    if not found:
        raise InputError(text[:80], None, f"is not a source: {_FORMS}")
    host, port = found[2].strip("[]"), int(found[3])
    if not 1 <= port <= 65_535:
        raise InputError(text, None, "the port must be from 1 to 65535")
    if found[1].lower() == "udp":
        return Address("udp", host, port)
    if not host:
        raise InputError(text, None, "needs the host to call, as in tcp://192.168.1.20:10110")
    return Address("tcp", host, port)

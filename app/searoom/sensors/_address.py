"""Where a source of NMEA 0183 is: tcp://HOST:PORT, udp://[ADDRESS]:PORT[?interface=ADDRESS] or serial://DEVICE?baud=RATE."""

import re
from contextlib import suppress
from ipaddress import IPv4Address
from typing import Literal, NamedTuple

from searoom.io import InputError

BAUD_RATES = (4800, 9600, 19_200, 38_400, 57_600, 115_200)
_FORMS = "write tcp://HOST:PORT, udp://:PORT or serial://DEVICE?baud=38400"
_NETWORK = re.compile(
    r"(tcp|udp)://(\[[0-9a-f:.]+\]|[a-z0-9._-]{0,253}):([0-9]{1,9})/?(?:\?interface=(.*))?", re.IGNORECASE
)
_SERIAL = re.compile(r"serial://([^?\x00-\x1f]{1,250})(?:\?baud=([0-9]{1,9}))?", re.IGNORECASE)


class Address(NamedTuple):
    kind: Literal["tcp", "udp", "serial"]
    place: str  # a host to call; an address or multicast group to listen on, or "" for all; a device
    number: int  # the port, or the baud rate
    interface: str = ""  # this computer's address on the network of a multicast group; "" leaves it to the system

    def __str__(self) -> str:
        if self.kind == "serial":
            return f"serial://{self.place}?baud={self.number}"
        place = f"[{self.place}]" if ":" in self.place else self.place
        return f"{self.kind}://{place}:{self.number}{f'?interface={self.interface}' if self.interface else ''}"

    @property
    def is_group(self) -> bool:
        with suppress(ValueError):
            return self.kind == "udp" and IPv4Address(self.place).is_multicast
        return False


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
    if found[4] is not None:
        return _on_interface(text, Address("udp" if found[1].lower() == "udp" else "tcp", host, port, found[4]))
    if found[1].lower() == "udp":
        return Address("udp", host, port)
    if not host:
        raise InputError(text, None, "needs the host to call, as in tcp://192.168.1.20:10110")
    return Address("tcp", host, port)


def _on_interface(text: str, address: Address) -> Address:
    if not address.is_group:
        raise InputError(text[:80], None, "an interface is only for a multicast group, such as udp://239.192.0.2:60002")
    try:
        IPv4Address(address.interface)
    except ValueError:
        cause = "give the interface as this computer's address on that network, such as 192.168.1.5"
        raise InputError(text[:80], None, cause) from None
    return address

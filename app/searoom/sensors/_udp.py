"""Listening on UDP without taking a feed away from another program on this computer.

Of two programs that share a port, only the later gets what is sent to the computer itself. Both get a broadcast.
"""

import errno
import socket
import sys

from searoom.io import InputError
from searoom.sensors._address import Address

_HOW_TO_SHARE = (
    "Another program is listening on UDP port {port}, and Searoom would take its data away. To share the feed, have it "
    "broadcast, and listen on the network's broadcast address, such as udp://192.168.1.255:{port}. "
    "Or have that program pass it on to another port"
)


def check_port(address: Address) -> None:
    """Raises InputError for a UDP port that is another program's."""
    if address.kind == "udp" and _is_taken(address):
        raise InputError(str(address), None, _HOW_TO_SHARE.format(port=address.number))


def udp_listener(address: Address) -> socket.socket:
    """Raises OSError."""
    if _is_taken(address):
        raise OSError(errno.EADDRINUSE, _HOW_TO_SHARE.format(port=address.number))
    listener = _socket(address)
    try:
        listener.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)  # a plotter that starts later is not shut out
        if sys.platform == "darwin" and _is_for_all(address):  # where two may share a broadcast only by this
            listener.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEPORT, 1)
        # Bound to the group or the broadcast address, it hears nothing else. Windows allows only its own addresses.
        anywhere = sys.platform == "win32" and _is_for_all(address)
        listener.bind(("" if anywhere else address.place, address.number))
        if address.is_group:
            membership = socket.inet_aton(address.place) + socket.inet_aton(address.interface or "0.0.0.0")
            listener.setsockopt(socket.IPPROTO_IP, socket.IP_ADD_MEMBERSHIP, membership)
    except OSError:
        listener.close()
        raise
    return listener


def _socket(address: Address) -> socket.socket:
    return socket.socket(socket.AF_INET6 if ":" in address.place else socket.AF_INET, socket.SOCK_DGRAM)


def _is_taken(address: Address) -> bool:
    if _is_for_all(address):
        return False
    with _socket(address) as probe:
        if sys.platform == "win32":
            probe.setsockopt(socket.SOL_SOCKET, socket.SO_EXCLUSIVEADDRUSE, 1)
        try:
            probe.bind((address.place, address.number))
        except OSError as error:
            return error.errno == errno.EADDRINUSE
    return False


def _is_for_all(address: Address) -> bool:
    """A group, or a broadcast address. Only the system knows the masks: it refuses to aim a plain socket at one."""
    if address.is_group or address.place.endswith(".255"):
        return True
    with _socket(address) as probe:
        try:
            probe.connect((address.place or "127.0.0.1", address.number))  # which sends nothing
        except OSError as error:
            return error.errno == errno.EACCES
    return False

"""A class's host, and stations that speak to it over bare sockets, on this machine's loopback."""

import json
import socket
import threading
import time
from contextlib import suppress

from searoom.classroom import ClassTerms, Host, Journal
from searoom.classroom._port import LOOPBACK, listen
from searoom.files._examples import EXAMPLES
from searoom.training import in_bridge_style

THREE_BRIDGES = EXAMPLES / "class" / "three-bridges.json"
WAIT_S = 90


def until(found):
    deadline = time.monotonic() + WAIT_S
    while not (value := found()):
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.01)
    return value


class Hosted:
    def __init__(self, root, scenario, code="", **terms):
        listener = listen(LOOPBACK, 0)
        self.port, self.remarks, self.failures, self.callers = listener.getsockname()[1], [], [], []
        self.host = Host(listener, Journal.begin(root, in_bridge_style(scenario), ClassTerms(**terms), self.port, code))
        self.host.start(lambda view: self.remarks.extend(view.remarks), self.failures.append)

    @property
    def state(self):
        return self.host.view.state

    def do(self, request):
        """And wait until it is in the view."""
        done = []
        self.host.ask(request)
        self.host.ask(lambda _: done.append(self.host.view))
        until(lambda: done and self.host.view is not done[0])

    def call(self, name=None, **hello):
        self.callers.append(caller := Caller(self.port))
        if name:
            caller.say(**{"kind": "hello", "name": name, "key": "k" * 16} | hello)
        return caller

    def join(self, name, **hello):
        caller = self.call(name, **hello)
        caller.ship = caller.wait_for("terms")["scenario"]["ships"][0]["name"]
        return caller

    def close(self):
        for caller in self.callers:
            caller.close()
        self.host.close()


class Caller:
    """`told` is all that she has been sent."""

    def __init__(self, port):
        self.socket, self.told, self.ship = socket.create_connection((LOOPBACK, port)), [], None
        self.socket.settimeout(1.0)
        self.reader = threading.Thread(target=self._read, daemon=True)
        self.reader.start()

    def say(self, **message):
        self.send(json.dumps({"version": 1} | message).encode() + b"\n")

    def send(self, data):
        with suppress(OSError):
            self.socket.sendall(data)

    def order(self, **order):
        self.say(**{"kind": "order", "ship": self.ship} | order)

    def wait_for(self, kind, test=lambda _: True, since=0):
        return until(lambda: next((each for each in self.told[since:] if each["kind"] == kind and test(each)), None))

    def close(self):
        with suppress(OSError):
            self.socket.shutdown(socket.SHUT_RDWR)
        self.reader.join()
        self.socket.close()

    def _read(self):
        unread, said_at = b"", time.monotonic()
        with suppress(OSError):
            while True:
                with suppress(TimeoutError):
                    if not (data := self.socket.recv(2**20)):
                        return
                    *lines, unread = (unread + data).split(b"\n")
                    self.told += map(json.loads, lines)
                if self.ship and time.monotonic() - said_at > 2:
                    said_at = time.monotonic()
                    self.say(kind="here")

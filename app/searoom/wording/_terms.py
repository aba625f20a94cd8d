"""The program's own terms, in a watchkeeper's words."""

from searoom.model import Status

SECTOR_PLACES = {
    "A": "ahead",
    "B": "on the starboard bow",
    "C": "just abaft the starboard beam",
    "D": "on the starboard quarter",
    "E": "astern",
    "F": "on the port beam or quarter",
    "G": "on the port bow",
}
SECTOR_TURNS = {
    "A": "turn 60° to 90° to starboard, or slow down",
    "B": "turn to starboard until the target is 30° or more on the port bow",
    "C": "turn to port until the target is astern, or nearly so",
    "D": "turn to port until the target is astern",
    "E": "turn about 30° to port",
    "F": "turn to starboard until the target is astern",
    "G": "turn to starboard until the target is abeam to port, or slow down",
}
_STATUSES: dict[Status, str] = {
    "power": "power-driven",
    "sailing": "under sail",
    "fishing": "fishing",
    "constrained": "constrained by draught",
    "restricted": "restricted in ability to manoeuvre",
    "not_under_command": "not under command",
}


def status_text(status: Status) -> str:
    return _STATUSES[status]

"""The ship's instruments, and what the advice loses without each."""

from collections.abc import Collection

from searoom.sensors import INSTRUMENTS, Instrument

_INSTRUMENTS: dict[Instrument, tuple[str, str]] = {
    "position": ("position", "No advice and no collision alarm can be given."),
    "heading": ("heading", "Course over ground stands in for it, so a course to steer may not allow for the current."),
    "log": ("log", "The current is not measured. If you know it, enter it under Plan, Current."),
    "ais": ("AIS", "Ships are seen by radar only, with no name or status."),
    "radar": ("radar", "Craft without AIS are not seen, and the advice does not keep clear of them."),
}
_BLIND = "With neither AIS nor radar, no ship is seen."


def instrument_text(instrument: Instrument, heard: Collection[Instrument]) -> str:
    name, cost = _INSTRUMENTS[instrument]
    name = name[0].upper() + name[1:]
    if instrument in heard:
        return f"✓ {name}: heard"
    return f"✕ {name}: not heard. {_BLIND if instrument == 'ais' and 'radar' not in heard else cost}"


def missing_text(heard: Collection[Instrument]) -> str:
    missing = [_INSTRUMENTS[each][0] for each in INSTRUMENTS if each not in heard]
    return f"Not heard: {', '.join(missing)}" if missing else "All instruments heard"

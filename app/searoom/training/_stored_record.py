"""A run's record in its file. Tracks stay on their own plane, since a projection would bend their straight legs."""

from collections.abc import Sequence
from dataclasses import asdict
from pathlib import Path
from typing import Annotated, Any

import numpy as np
from pydantic import Field

from searoom.files import Entry, Seconds
from searoom.io import InputError, quoted
from searoom.model import Plane, Scenario, Scene, State, Track, make_state, range_nm
from searoom.training._record import RunRecord, Sailing

_COLUMNS = {"t_s": 3, "x_nm": 7, "y_nm": 7, "course_deg": 5, "speed_kn": 5}  # and the decimals of each
_LARGEST = 1e7
_MOST_KNOTS = 200_000

TrackRows = Annotated[list[list[float]], Field(min_length=2, max_length=_MOST_KNOTS)]


class _PlaneEntry(Entry):
    lat: Annotated[float, Field(ge=-90, le=90)]
    lon: Annotated[float, Field(ge=-180, le=180)]


class _SailingEntry(Entry):
    end_s: Annotated[Seconds, Field(gt=0)]
    time_lost_s: Seconds | None = None
    tracks: list[TrackRows]


class RecordEntry(Entry):
    plane: _PlaneEntry
    sailed: _SailingEntry
    advised: _SailingEntry
    piloted: dict[int, TrackRows] = Field({})


def record_to_dict(record: RunRecord) -> dict[str, Any]:
    def sailing(each: Sailing) -> dict[str, Any]:
        return {"end_s": each.end_s, "time_lost_s": each.time_lost_s, "tracks": list(map(rows_of, each.tracks))}

    piloted = {str(index): rows_of(track) for index, track in record.piloted.items()}
    sailings = {"sailed": sailing(record.sailed), "advised": sailing(record.advised)}
    return {"plane": asdict(record.plane), **sailings, "piloted": piloted}


def record_from(entry: RecordEntry, scenario: Scenario, path: Path) -> RunRecord:
    plane = Plane(entry.plane.lat, entry.plane.lon)
    starts = Scene.of(scenario, plane).starts

    def track(rows: list[list[float]], index: int, place: str) -> Track:
        try:
            if not 0 <= index < len(starts):
                raise ValueError("is for a ship that is not in the exercise")
            made = track_of(rows, starts[index])
            if made.knots["t_s"][0] != 0 or not range_nm(made.at(0.0), starts[index]) < 0.01:
                raise ValueError(f"does not begin where {quoted(scenario.ships[index].name)} does")
        except ValueError as error:
            raise InputError(path, f"record.{place}[{index}]", str(error)) from None
        return made

    def sailing(each: _SailingEntry, name: str) -> Sailing:
        if len(each.tracks) != len(starts):
            raise InputError(path, f"record.{name}.tracks", f"must have a track for each of the {len(starts)} ships")
        tracks = tuple(track(rows, index, f"{name}.tracks") for index, rows in enumerate(each.tracks))
        return Sailing(tracks, each.end_s, each.time_lost_s)

    piloted = {index: track(rows, index, "piloted") for index, rows in entry.piloted.items()}
    return RunRecord(plane, sailing(entry.sailed, "sailed"), sailing(entry.advised, "advised"), piloted)


def rows_of(track: Track) -> list[list[float]]:
    rows = np.column_stack([track.knots[name].round(decimals) for name, decimals in _COLUMNS.items()])
    kept: list[list[float]] = rows[np.diff(rows[:, 0], prepend=-np.inf) > 0].tolist()
    return kept if len(kept) > 1 else [kept[0], [kept[0][0] + 0.001, *kept[0][1:]]]


def track_of(rows: Sequence[Sequence[float]], start: State) -> Track:
    """In the current that sets the ship at her `start`. Raises ValueError with the cause."""
    if any(len(row) != len(_COLUMNS) for row in rows) or not (abs(np.array(rows)) < _LARGEST).all():
        raise ValueError(f"each row must be five numbers: {', '.join(_COLUMNS)}")
    track = Track.through([make_state(*row) for row in rows])
    if (np.diff(track.knots["t_s"]) <= 0).any():
        raise ValueError("its times must rise")
    track.knots["set_east_kn"], track.knots["set_north_kn"] = start.set_east_kn, start.set_north_kn
    return track

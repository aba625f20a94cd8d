"""An exercise's charts, on their way from the host to a station, which may not have them."""

import base64
import glob
import hashlib
import re
from collections.abc import Sequence
from pathlib import Path

from searoom.files import Entry
from searoom.io import InputError, quoted, write_atomically
from searoom.training import runs_folder

_MOST_BYTES = 32 * 2**20
_PLAIN_NAME = re.compile(r"\w[\w .,()+-]{0,99}(?<![ .])")


class ChartParcel(Entry):
    """A file with its updates, or a folder. The files are in base 64, by their paths within it."""

    main: str = ""  # the file that is the chart. With none, the folder is
    files: dict[str, str]


def pack_charts(charts: Sequence[Path]) -> list[ChartParcel]:
    try:
        members = [_files_of(chart) for chart in charts]
        if sum(file.stat().st_size for files in members for file in files) > _MOST_BYTES:
            cause = f"the charts are more than the {_MOST_BYTES // 2**20} MB that a class can be sent"
            raise InputError(charts[0], None, f"{cause}: give the exercise only the cells that it needs")
        return [_parcel(chart, files) for chart, files in zip(charts, members, strict=True)]
    except OSError as error:
        raise InputError(error.filename, None, f"could not be read: {error.strerror}") from None


def unpack_charts(parcels: Sequence[ChartParcel]) -> tuple[Path, ...]:
    """They are kept, since the cadet's saved run needs them."""
    charts = []
    for parcel in parcels:
        digest = hashlib.sha256(parcel.model_dump_json().encode()).hexdigest()[:16]
        folder = runs_folder() / "charts" / digest
        for name in (*parcel.files, *filter(None, [parcel.main])):
            if not all(map(_PLAIN_NAME.fullmatch, name.split("/"))):
                raise InputError(None, None, f"the host sent a chart with a name that is not allowed, {quoted(name)}")
        for name, text in parcel.files.items():
            try:
                if not (path := folder / name).exists():
                    path.parent.mkdir(parents=True, exist_ok=True)
                    write_atomically(path, base64.b64decode(text, validate=True))
            except (OSError, ValueError) as error:
                raise InputError(folder, name, f"the host's chart could not be kept: {error}") from None
        charts.append((folder / parcel.main).resolve())
    return tuple(charts)


def _files_of(chart: Path) -> list[Path]:
    if chart.is_dir():
        return [file for file in sorted(chart.rglob("*")) if file.is_file() and not file.name.startswith(".")]
    return (
        sorted(chart.parent.glob(f"{glob.escape(chart.stem)}.[0-9][0-9][0-9]")) if chart.suffix == ".000" else [chart]
    )


def _parcel(chart: Path, files: Sequence[Path]) -> ChartParcel:
    def name(file: Path) -> str:
        parts = file.relative_to(chart if chart.is_dir() else chart.parent).parts
        return "/".join(
            part if _PLAIN_NAME.fullmatch(part) else "_" + re.sub(r"[^\w.]", "_", part)[-90:] for part in parts
        )

    packed = {name(file): base64.b64encode(file.read_bytes()).decode() for file in files}
    return ChartParcel(main="" if chart.is_dir() else name(chart), files=packed)

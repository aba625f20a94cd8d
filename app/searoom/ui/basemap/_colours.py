"""The chart's colours: S-52's, with dusk and night raised so that a laptop keeps safe and unsafe water apart."""

from PySide6.QtGui import QColor

from searoom.ui.common import PALETTES, PaletteName

_TABLE = {
    "deep": ("#d4eaee", "#070707", "#070707"),
    "safe": ("#bad5e1", "#0e1215", "#090a0c"),
    "unsafe": ("#98c5f2", "#17283b", "#080e24"),
    "shallow": ("#73b6ef", "#1d3752", "#0a1433"),
    "drying": ("#83b295", "#1c3a2c", "#0b1a12"),
    "no_data": ("#bfc4c4", "#1e2021", "#121212"),
    "land": ("#c9b97a", "#37321f", "#1c170e"),
    "town": ("#b79c55", "#463a1c", "#261d0e"),
    "building": ("#8b661f", "#77602f", "#4a391a"),
    "coast": ("#525a5c", "#717a7c", "#48453f"),
    "safety": ("#414a4d", "#8a9699", "#5a5853"),
    "contour": ("#7d898c", "#414c51", "#292b2e"),
    "sounding": ("#6a777b", "#66737a", "#45433f"),
    "ink": ("#070707", "#a3adb1", "#6e675f"),
    "scheme": ("#c545c3", "#9a5c9f", "#6b326b"),
    "danger": ("#d01fb4", "#c257b8", "#8a357f"),
    "no_go": ("#d81e3c", "#c4505a", "#8f3226"),
    "red": ("#f15469", "#b5434f", "#7d291e"),
    "green": ("#45c45a", "#3c9450", "#23592f"),
    "yellow": ("#f4da48", "#ab9838", "#6b5c1f"),
    "white": ("#f4f8f8", "#8d9699", "#55504a"),
    "black": ("#070707", "#000000", "#000000"),
}


def chart_colours(palette: PaletteName) -> dict[str, QColor]:
    return {role: QColor(row[PALETTES.index(palette)]) for role, row in _TABLE.items()}

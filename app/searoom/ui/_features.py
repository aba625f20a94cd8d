"""Everything that is installed into the window, in order. `_bridge.py` says how to write a feature."""

from collections.abc import Callable

from searoom.ui import _conditions, _file_menu, _help_menu, _remarks, _routes, _view_menu
from searoom.ui._bridge import Bridge
from searoom.ui.charting import _install as _charting
from searoom.ui.panels import _details
from searoom.ui.training import _install as _training
from searoom.ui.watch import _install as _watch

FEATURES: tuple[Callable[[Bridge], object], ...] = (
    _file_menu.install,
    _routes.install,
    _conditions.install,
    _view_menu.install,
    _remarks.Remarks,
    _details.install,
    _charting.install,
    _watch.install,
    _training.install,
    _help_menu.install,
)

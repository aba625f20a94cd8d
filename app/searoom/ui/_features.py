"""Everything that is installed into the window, in order. `shell/_bridge.py` says how to write a feature."""

from collections.abc import Callable

from searoom.ui.features.charting import install_charting
from searoom.ui.features.classroom import install_classroom
from searoom.ui.features.drills import install_drills
from searoom.ui.features.training import install_training
from searoom.ui.features.watch import install_watch
from searoom.ui.shell import (
    Bridge,
    Remarks,
    install_conditions,
    install_details,
    install_file_menu,
    install_help_menu,
    install_routes,
    install_view_menu,
)

FEATURES: tuple[Callable[[Bridge], object], ...] = (
    install_file_menu,
    install_routes,
    install_conditions,
    install_view_menu,
    Remarks,
    install_details,
    install_charting,
    install_watch,
    install_training,
    install_drills,
    install_classroom,
    install_help_menu,
)

"""The Help menu."""

from searoom import __version__
from searoom.ui.common import message_box
from searoom.ui.dialogs import Manual
from searoom.ui.shell._bridge import Bridge

_ABOUT = (
    f"Searoom {__version__}, a collision-avoidance adviser.\n\n"
    "It advises, and never steers. It is not an approved ECDIS or radar, and it relieves nobody of keeping a proper "
    "look-out or of the COLREGs.\n\nThe manual credits the method's authors and the data."
)


def install_help_menu(bridge: Bridge) -> None:
    def read(page: str) -> None:
        (bridge.window.findChild(Manual) or Manual(bridge.window, bridge.theme)).turn_to(page)

    bridge.action("Help", "&Manual", lambda: read("index.md"), "F1")
    bridge.action("Help", "The &window and its keys", lambda: read("window.md"))
    bridge.action("Help", "&About Searoom", lambda: message_box(bridge.window, "About Searoom", _ABOUT).open())

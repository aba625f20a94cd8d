"""Where the picture comes from: a scenario, a log, a live watch, a simulation. One is in charge at a time."""

from collections.abc import Callable
from functools import partial, reduce
from pathlib import Path

from PySide6.QtCore import QObject

from searoom.ctpa import Trial
from searoom.files import Options
from searoom.model import Scenario
from searoom.ui.common._timeline import Timeline

Change = Callable[[Scenario], Scenario]


class Source(QObject):
    """Hands pictures to `Situation.show` or `Situation.follow`, from `start` until `stop`."""

    mode = ""  # in the header: LIVE, SIMULATION
    title = ""
    timeline: Timeline | None = None  # with none, the time bar's controls are hidden
    takes_orders = False

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._changes: dict[str, Change] = {}

    def start(self) -> None:
        self.refresh()

    def stop(self) -> None:
        """Another source takes over, or the window closes. The timeline has been stopped."""

    def may_stop(self) -> bool:
        """The place to ask the user before something is lost."""
        return True

    def refresh(self) -> None:
        """Show the present picture afresh, not as a continuation: what it is worked out from has changed."""
        raise NotImplementedError

    def change(self, what: str, change: Change) -> None:
        """The officer has set the visibility, the domain, the route or the like. It holds for every later picture."""
        self._changes.pop(what, None)
        self._changes[what] = change
        self.refresh()

    def with_changes(self, scenario: Scenario) -> Scenario:
        return self.terms()(scenario)

    def terms(self) -> Change:
        """The officer's changes as they are now, for any thread."""
        return partial(reduce, lambda changed, change: change(changed), tuple(self._changes.values()))

    def passage(self) -> tuple[Path, Options] | None:
        """The log of what is shown, if there is one."""
        return None

    def take_order(self, trial: Trial) -> None:
        """With `takes_orders`: Enter, a double click or the Order button, on the display's trial manoeuvre."""

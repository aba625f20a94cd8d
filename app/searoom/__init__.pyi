from ._api import Session as Session
from ._api import display as display
from ._api import load as load
from ._api import plan as plan
from .io import InputError as InputError
from .model import Scenario as Scenario
from .model import Ship as Ship
from .model import Waypoint as Waypoint

__version__: str

from ._install import install_watch as install_watch
from ._source import WatchSource as WatchSource

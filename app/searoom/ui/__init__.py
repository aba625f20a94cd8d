"""The window, and the only package that imports Qt. It draws snapshots and passes on clicks; it decides nothing."""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)  # the names are in __init__.pyi

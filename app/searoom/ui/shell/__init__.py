"""The main window, its menus and documents, and the `Bridge` through which a feature adds to it."""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)  # the names are in __init__.pyi

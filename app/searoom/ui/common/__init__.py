"""What every room of the window uses: the situation on the screen, workers, the theme, small widgets and drawing."""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)  # the names are in __init__.pyi

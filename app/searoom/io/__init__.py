"""Text of any encoding, archives, atomic saves, the stated limits, and the error that bad input raises."""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)  # the names are in __init__.pyi

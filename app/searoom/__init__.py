"""Searoom, a collision-avoidance adviser.

The public interface is the `searoom` command (`searoom.cli.main`), its files, and the names in `__all__`. Anything
else may change in any release.
"""

import lazy_loader

__version__ = "0.1.0"

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)  # the names are in __init__.pyi

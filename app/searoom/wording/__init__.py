"""Every sentence that a person reads about advice, findings, alarms and cautions, and the JSON that carries them."""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)  # the names are in __init__.pyi

from ._gallery import Gallery as Gallery
from ._manual import Manual as Manual
from ._settings import CheckedDialog as CheckedDialog
from ._settings import CurrentDialog as CurrentDialog
from ._settings import DomainDialog as DomainDialog
from ._settings import SettingsDialog as SettingsDialog

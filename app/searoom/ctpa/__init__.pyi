from ._display import Display as Display
from ._display import compute_display as compute_display
from ._outlook import Trial as Trial

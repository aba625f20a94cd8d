from ._display import Display as Display
from ._display import compute_display as compute_display
from ._lawful import SAME_COURSE_DEG as SAME_COURSE_DEG
from ._lawful import SAME_SPEED_KN as SAME_SPEED_KN
from ._outlook import Trial as Trial

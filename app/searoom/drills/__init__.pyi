from ._drill import Drill as Drill
from ._drill import Question as Question
from ._drill import direction_deg as direction_deg
from ._fog import pick_text as pick_text
from ._fog import picked_order as picked_order
from ._kinds import DRILLS as DRILLS
from ._kinds import drill as drill

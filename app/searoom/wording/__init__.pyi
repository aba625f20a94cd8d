from ._figures import UNKNOWN as UNKNOWN
from ._figures import domain_name as domain_name
from ._figures import duration as duration
from ._figures import generations as generations
from ._figures import miles as miles
from ._figures import time_of_day as time_of_day

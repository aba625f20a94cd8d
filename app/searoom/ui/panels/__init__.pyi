from ._advice import AdvicePanel as AdvicePanel
from ._chart_bar import ChartBar as ChartBar
from ._display import DisplayPanel as DisplayPanel
from ._fitness_plot import FitnessPlot as FitnessPlot
from ._header import Header as Header
from ._notices import Notices as Notices
from ._targets import TargetList as TargetList
from ._time_bar import TimeBar as TimeBar

from ._arguments import parse_arguments as parse_arguments
from ._console import complain as complain
from ._console import log_failure as log_failure
from ._console import prepare_streams as prepare_streams

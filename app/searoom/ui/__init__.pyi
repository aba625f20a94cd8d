from ._app import open_window as open_window
from ._app import save_results_pdf as save_results_pdf
from ._app import save_review_pdf as save_review_pdf
from ._start import Start as Start

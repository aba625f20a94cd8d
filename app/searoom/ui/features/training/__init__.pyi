from ._install import install_training as install_training
from ._pdf import write_review_pdf as write_review_pdf

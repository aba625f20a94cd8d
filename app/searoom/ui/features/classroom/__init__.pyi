from ._install import enter_class as enter_class
from ._install import install_classroom as install_classroom

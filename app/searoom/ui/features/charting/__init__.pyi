from ._install import install_charting as install_charting

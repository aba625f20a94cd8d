from ._install import install_watch as install_watch

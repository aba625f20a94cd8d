from ._install import install_training as install_training

from ._panel import install_drills as install_drills

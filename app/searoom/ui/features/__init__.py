"""The watch, training and charting. Each adds itself to the shell."""

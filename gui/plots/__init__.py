"""Plots drawn with pyqtgraph. Touch them only from the GUI thread."""

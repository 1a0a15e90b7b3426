"""Draws the charts that `files.charts` describes, with pyqtgraph."""

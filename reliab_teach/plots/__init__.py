"""Figures. The results of `stats/<topic>.py` are drawn by the functions of `plots/<topic>.py`."""

from .figures import draws, new_axes, plot, show

__all__ = ["draws", "new_axes", "plot", "show"]

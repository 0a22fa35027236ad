"""Interactive panels. `lesson01` and its siblings hold the course's; the names here build your own."""

from .controls import Choice, Entry, Resample, Slider, Steps, Toggle
from .own_formula import formula_panel
from .panel import Panel, Scene

__all__ = ["Choice", "Entry", "Panel", "Resample", "Scene", "Slider", "Steps", "Toggle", "formula_panel"]

"""What a panel is measured against, and the slider moves that both are put through."""

from typing import Any

import ipywidgets as widgets
import matplotlib.pyplot as plt

from reliab_teach.errors import DataError
from reliab_teach.panels import Panel
from reliab_teach.panels.registry import all_panels
from reliab_teach.plots.canvas import draw_afresh


def chosen_panels(patterns: list[str]) -> list[str]:
    """The names of the panels that contain any of the patterns; all of them if there is no pattern."""
    return [name for name in all_panels() if not patterns or any(pattern in name for pattern in patterns)]


def with_interact(panel: Panel) -> Any:
    """`ipywidgets.interact` on the panel's main slider: the same calculation and figure, drawn afresh.

    It shows no working and no table, which favours it.
    """
    values = panel.values

    def redraw(value: Any) -> None:
        try:
            scene = panel.calculate(**values | {panel.main: value})
        except DataError as error:
            print(error)
        else:
            draw_afresh(plt.figure(), panel.canvas.shape, scene.draw)
            plt.show()

    return widgets.interactive(redraw, value=panel.controls[panel.main].widget())


def sweep(panel: Panel, moves: int) -> list[Any]:
    """Positions across the main slider's range that have an answer, each visited once, in order."""
    control = panel.controls[panel.main]
    positions = [value for value in control.positions() if value != control.value]
    spread = positions[:: max(1, len(positions) // moves)]
    return [value for value in spread if _has_answer(panel, value)]


def _has_answer(panel: Panel, value: Any) -> bool:
    try:
        panel.calculate(**panel.values | {panel.main: value})
    except DataError:
        return False
    return True

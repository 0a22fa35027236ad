"""A life table's reliability, with its limits at the end of each interval."""

from typing import Any

from matplotlib.axes import Axes

from ..formatting import percent
from ..stats.life_table import LifeTable
from .figures import draws
from .interval_estimate import interval_curve
from .marks import segments
from .quantities import check_quantity, next_colour
from .style import thin


def limit_bars(
    table: LifeTable, ax: Axes, quantity: str, confidence: float, method: str, **style: Any
) -> None:
    band = table.band(confidence, method)
    t, lower, upper = (band[name].to_numpy()[thin(len(band), 60)] for name in ("time", "lower", "upper"))
    if quantity == "F":
        lower, upper = 1 - upper, 1 - lower
    segments(ax, t, lower, t, upper, linewidth=7, alpha=0.3, **style)


@draws(LifeTable)
def curve_with_limits(
    table: LifeTable,
    ax: Axes,
    quantity: str = "R",
    confidence: float | None = 0.95,
    method: str = "log-log",
    **style: Any,
) -> None:
    """As `interval_curve`, with limits on R or F unless `confidence` is None."""
    style = {"color": next_colour(ax), "label": "Life table", **style}
    if check_quantity(quantity) in "RF" and confidence is not None:
        label = f"{percent(confidence)} limits ({method})"
        limit_bars(table, ax, quantity, confidence, method, color=style["color"], label=label)
    interval_curve(table, ax, quantity, **style)

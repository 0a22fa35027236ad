"""One function of a distribution against time."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes

from ..data import checks
from ..stats.distributions import Distribution
from .figures import draws
from .style import BLUE, finish, round_up, with_unit

_LABELS = {"reliability": "Reliability, R", "cdf": "Fraction failed, F", "pdf": "Density", "hazard": "Hazard"}


@draws(Distribution)
def curve(
    model: Distribution,
    ax: Axes,
    function: str = "reliability",
    until: float = 0,
    unit: str = "",
    **style: Any,
) -> None:
    """`function` is "reliability", "cdf", "pdf" or "hazard"; `until` is where the time axis ends."""
    function = checks.choice(function, "function", _LABELS)
    end = checks.non_negative(until, "until") or round_up(model.quantile(0.99))
    t = np.linspace(0, end, 161)[1:]  # a density can be infinite at 0
    ax.plot(t, getattr(model, function)(t), **{"color": BLUE, **style})
    ax.set_xlim(0, end)
    rate = function in ("pdf", "hazard")
    ax.set_ylim(0, None if rate else 1.02)
    finish(
        ax,
        with_unit("Time", unit),
        with_unit(_LABELS[function], unit, per=True) if rate else _LABELS[function],
    )

"""A figure that is redrawn many times a second, as SVG.

Most of a matplotlib draw goes on making axes and on setting their ticks, labels and legends, which seldom
change under a slider. So one Figure is kept, and each of those parts is cached as a fragment of SVG under a
key of all that it depends on. Only the data are drawn every time. SVG is sharp at any pixel density, and
needs no pixels compressed.
"""

from __future__ import annotations

import io
import re
from collections import OrderedDict
from collections.abc import Callable, Hashable, Iterable
from typing import Any, cast

from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backends.backend_mixed import MixedModeRenderer
from matplotlib.backends.backend_svg import FigureCanvasSVG, RendererSVG
from matplotlib.figure import Figure
from matplotlib.ticker import AutoLocator, NullFormatter, NullLocator, ScalarFormatter
from matplotlib.transforms import Bbox

from .style import CYCLE, lay_out, snap, styled

Draw = Callable[..., object]
_CACHED_FRAGMENTS = 96
_NO_METADATA = dict.fromkeys(("Creator", "Date", "Format", "Type"))
_NEEDLESS = re.compile(r'(?<=<g) id="[^"]*"|(?<=>)\s+(?=<)')  # names of groups, and indentation
_PLAIN_TICKS = AutoLocator, NullLocator, ScalarFormatter, NullFormatter
_LOOKS: tuple[str, ...] = (
    "color",
    "facecolor",
    "edgecolor",
    "linestyle",
    "linewidth",
    "marker",
    "markerfacecolor",
    "alpha",
)
_LOOKS += ("markersize", "markeredgecolor", "hatch")


def draw_afresh(figure: Figure, shape: tuple[int, int], draw: Draw) -> Figure:
    """Fill an empty figure with the picture that a Canvas gives, the ordinary way."""
    with styled():
        _draw_on(lay_out(figure, *shape), draw)
    return figure


def _draw_on(axes: list[Any], draw: Draw) -> None:
    draw(*axes)
    for ax in axes:
        snap(ax)


class _KeptAxes(Axes):
    """Axes that note a request for a legend, which is built only if it is not in the cache."""

    wanted_legend: tuple[tuple[Any, ...], dict[str, Any]] | None = None

    def legend(self, *args: Any, **options: Any) -> Any:
        self.wanted_legend = args, options

    def fittings(self) -> str:
        """The settings that `wipe` does not undo. The course's own drawings leave them alone."""
        axes = self.xaxis, self.yaxis
        texts = [self.title, *(text for axis in axes for text in (axis.label, axis.majorTicks[0].label1))]
        return repr([
            (self.get_aspect(), self.axison, [spine.get_visible() for spine in self.spines.values()]),
            [(axis.have_units(), axis.get_visible(), axis.get_tick_params()) for axis in axes],
            [(text.get_rotation(), text.get_color(), text.get_fontsize()) for text in texts],
        ])  # fmt: skip

    def wipe(self) -> None:
        """Undo a drawing, as `clear` does in twenty times as long."""
        for artist in _data_artists(self):
            artist.remove()
        self.containers.clear()
        self.wanted_legend = None
        self.set_prop_cycle(color=CYCLE)
        self.dataLim = Bbox.null()
        self.ignore_existing_data_limits = True
        for axis, set_scale in ((self.xaxis, self.set_xscale), (self.yaxis, self.set_yscale)):
            if not _is_plain(axis):
                set_scale("linear")
        self.set_xlim(0, 1, auto=True)
        self.set_ylim(0, 1, auto=True)
        for text in (self.title, self.xaxis.label, self.yaxis.label):
            text.set_text("")


class Canvas:
    """Turns `draw(*axes)` into SVG: fastest if it only adds artists and sets scales, limits and labels."""

    def __init__(self, shape: tuple[int, int] = (1, 1)) -> None:
        self.shape = shape
        self._fragments: OrderedDict[Hashable, str] = OrderedDict()
        self._start()

    def _start(self) -> None:
        self.figure = Figure(dpi=72)
        FigureCanvasSVG(self.figure)
        with styled():
            self.axes = cast(list[_KeptAxes], lay_out(self.figure, *self.shape, axes_class=_KeptAxes))
            self._fittings = [ax.fittings() for ax in self.axes]
        self.width, self.height = self.figure.bbox.size

    def render(self, draw: Draw, *, data: bool = True, notes: bool = True) -> str:
        """The content of an <svg>. Without `notes` text on the plot is left out; without `data`, the plot."""
        with styled():
            for ax in self.axes:
                ax.wipe()
            _draw_on(self.axes, draw)
            if (
                len(self.figure.axes) != len(self.axes)
                or [ax.fittings() for ax in self.axes] != self._fittings
            ):
                return self._render_once(data, notes)
            return "".join(part for i, ax in enumerate(self.axes) for part in self._parts(i, ax, data, notes))

    def _render_once(self, data: bool, notes: bool) -> str:
        """A twin axis, a colour bar or restyled ticks cannot be wiped: draw it all, and start afresh."""
        for ax in self.figure.axes:
            for artist in _data_artists(ax):
                artist.set_visible(data and (notes or artist not in ax.texts))
            if isinstance(ax, _KeptAxes) and ax.wanted_legend:
                Axes.legend(ax, *ax.wanted_legend[0], **ax.wanted_legend[1])
        picture = self._svg(self.figure.axes)
        self._start()
        return picture

    def _parts(self, index: int, ax: _KeptAxes, data: bool, notes: bool) -> Iterable[str]:
        place = (index, *ax.get_position().bounds)
        for axis in (ax.xaxis, ax.yaxis):
            yield self._cached((place, _axis_key(axis)), lambda axis=axis: [axis])  # type: ignore[misc]
        yield self._cached((place, ax.get_title()), lambda: [*ax.spines.values(), ax.title])
        if data:
            shown = [artist for artist in _data_artists(ax) if notes or artist not in ax.texts]
            yield self._svg(sorted(shown, key=Artist.get_zorder))
        if ax.wanted_legend:
            args, options = ax.wanted_legend
            key = (place, _legend_key(ax, args, options))
            if options.get("loc", "best") == "best":  # its place depends on the data
                key = (place, object())
            yield self._cached(key, lambda: [Axes.legend(ax, *args, **options)])
            ax.legend_ = None

    def _cached(self, key: Hashable, artists: Callable[[], list[Any]]) -> str:
        if key not in self._fragments:
            self._fragments[key] = self._svg(artists())
            if len(self._fragments) > _CACHED_FRAGMENTS:
                self._fragments.popitem(last=False)
        self._fragments.move_to_end(key)
        return self._fragments[key]

    def _svg(self, artists: list[Any]) -> str:
        text = io.StringIO()
        vector = RendererSVG(self.width, self.height, text, image_dpi=144, metadata=_NO_METADATA)
        renderer = MixedModeRenderer(self.figure, self.width / 72, self.height / 72, 144, vector)
        for artist in artists:
            artist.draw(renderer)
        vector.finalize()
        svg = text.getvalue()
        return _NEEDLESS.sub("", svg[svg.index("</defs>") + len("</defs>") : svg.rindex("</svg>")])


def _data_artists(ax: Axes) -> list[Artist]:
    return [*ax.collections, *ax.patches, *ax.lines, *ax.images, *ax.artists, *ax.texts]


def _is_plain(axis: Any) -> bool:
    """Whether an axis is linear with the usual ticks, which then follow from its limits alone."""
    kinds = axis.major.locator, axis.minor.locator, axis.major.formatter, axis.minor.formatter
    return axis.get_scale() == "linear" and tuple(map(type, kinds)) == _PLAIN_TICKS


def _axis_key(axis: Any) -> Hashable:
    limits = tuple(axis.get_view_interval())
    if _is_plain(axis):
        return axis.axis_name, limits, axis.get_label_text()
    major, minor = axis.get_majorticklocs(), axis.get_minorticklocs()
    labels = axis.get_major_formatter().format_ticks(list(major))
    places = axis.get_transform().transform([*limits, *major]).tobytes()
    return axis.axis_name, limits, places, tuple(minor), tuple(labels), axis.get_label_text()


def _legend_key(ax: Axes, args: tuple[Any, ...], options: dict[str, Any]) -> Hashable:
    handles, labels = args if len(args) == 2 else ax.get_legend_handles_labels()
    getters = [getattr(handle, f"get_{look}", None) for handle in handles for look in _LOOKS]
    return repr([labels, args if len(args) == 1 else (), options, [get() for get in getters if get]])

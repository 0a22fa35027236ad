"""What a reader would call a fault in a figure."""

from itertools import combinations

from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure

from reliab_teach.plots.canvas import draw_afresh
from reliab_teach.plots.style import styled


def layout_faults(shape, draw):
    """Text that runs off the figure or over other text, and axes with nothing on them."""
    figure = draw_afresh(Figure(), shape, draw)
    renderer = FigureCanvasAgg(figure).get_renderer()
    with styled():
        figure.draw_without_rendering()
    texts, faults = [], []
    for ax in figure.axes:
        if not (ax.has_data() or ax.texts):
            faults.append("empty axes")
        texts += [ax.title, *ax.texts, *(ax.get_legend().get_texts() if ax.get_legend() else [])]
        for axis in (ax.xaxis, ax.yaxis):
            low, high = sorted(axis.get_view_interval())
            ticks = axis.get_major_ticks(len(axis.get_majorticklocs()))
            texts += [
                axis.label,
                axis.get_offset_text(),
                *(t.label1 for t in ticks if low <= t.get_loc() <= high),
            ]
    boxes = [(t.get_text(), _box(t, renderer)) for t in texts if t.get_text() and t.get_visible()]
    for text, box in boxes:
        if not (figure.bbox.contains(box.x0, box.y0) and figure.bbox.contains(box.x1, box.y1)):
            faults.append(f"{text!r} is clipped")
    return faults + [f"{a!r} overlaps {b!r}" for (a, x), (b, y) in combinations(boxes, 2) if x.overlaps(y)]


def _box(text, renderer):
    from matplotlib.text import Text

    return Text.get_window_extent(text, renderer).padded(
        -1.5
    )  # of an annotation, the words without the arrow

"""Keeping a saved notebook readable without a kernel.

A stored widget view reopens as "Error displaying widget: model not found". Each panel therefore displays a
static preview beside its view, and the views are dropped whenever a notebook is stored.
"""

from typing import Any

WIDGET_VIEW = "application/vnd.jupyter.widget-view+json"
_PREVIEWS = {"image/png", "text/markdown"}


def strip_widget_views(notebook: dict[str, Any]) -> None:
    """Drop each widget view that has a preview. A student's own widgets, and their state, are left alone."""
    others = False
    for cell in notebook.get("cells", []):
        for output in cell.get("outputs", []):
            data = output.get("data", {})
            if WIDGET_VIEW in data and _PREVIEWS & data.keys():
                del data[WIDGET_VIEW]
            others |= WIDGET_VIEW in data
    if not others:
        notebook.get("metadata", {}).pop("widgets", None)


def pre_save_hook(model: dict[str, Any], **_: Any) -> None:
    """For Jupyter's contents manager."""
    if model.get("type") == "notebook" and isinstance(model.get("content"), dict):
        strip_widget_views(model["content"])

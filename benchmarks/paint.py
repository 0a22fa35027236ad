"""Slider-to-paint time in real JupyterLab, beside `interact`: `python -m benchmarks.paint`.

Give parts of names to time only those panels.

The clock starts when the slider moves in the page. It stops at the presentation time that Chromium reports
(the Element Timing API) for the frame that holds the new figure; a panel's answer and working are in it too.
The two take turns at each slider position. With --dense the screen has twice the pixels each way, and
`interact` draws at twice the resolution so as to be as sharp as the panel.
"""

import statistics
import sys
import tempfile
from pathlib import Path
from typing import Any

import nbformat
from nbformat.v4 import new_code_cell, new_notebook

from reliab_teach.panels import Panel, Steps
from reliab_teach.panels.registry import all_panels
from tests.support.browser import chromium, command, jupyterlab, open_notebook, run_all

from .baseline import chosen_panels, sweep

TARGET = 0.35
_SETUP = f"""import sys; sys.path.insert(0, {str(Path(__file__).parent.parent)!r})
%matplotlib inline
from benchmarks.baseline import with_interact
from reliab_teach.panels.registry import all_panels
"""
_WATCH = """() => {
    window.painted = [];
    const tag = () => document.querySelectorAll(".jp-OutputArea img, .rt-answer")
        .forEach(e => e.hasAttribute("elementtiming") || e.setAttribute("elementtiming", e.tagName));
    const notebook = document.querySelector(".jp-Notebook");
    new MutationObserver(tag).observe(notebook, {childList: true, subtree: true});
    tag();
    new PerformanceObserver(list => painted.push(...list.getEntries())).observe({type: "element"});
}"""
_MOVE = """async ([selector, value]) => {
    const wait = ms => new Promise(done => setTimeout(done, ms));
    document.querySelector(selector).closest(".jp-OutputArea").scrollIntoView();
    await wait(200 + Math.random() * 17);  // a hand is not in step with the screen's refresh
    painted.length = 0;
    const start = performance.now();
    document.querySelector(selector + " .noUi-target").noUiSlider.set(value);
    for (let i = 0; i < 200 && !painted.length; i++) await wait(50);
    await wait(50);
    return painted.length ? Math.max(...painted.map(e => e.renderTime)) - start : null;
}"""


def moves(panel: Panel) -> list[Any]:
    """The slider positions that change the figure, as the browser's slider counts them."""
    control, found = panel.controls[panel.main], []
    for value in sweep(panel, 20):
        before = panel.picture
        if panel.set(**{panel.main: value}).picture != before:
            found.append(control.positions().index(value) if isinstance(control, Steps) else value)
    return found


def measure(page: Any, server: Any, folder: str, name: str, dense: bool) -> tuple[float, float]:
    make = f"all_panels()[{name!r}]()"
    sharp = '%config InlineBackend.figure_format = "retina"\n' * dense
    cells = [new_code_cell(f"{_SETUP}{sharp}with_interact({make})"), new_code_cell(make)]
    kernel = {"name": "python3", "display_name": "Python 3"}
    nbformat.write(new_notebook(cells=cells, metadata={"kernelspec": kernel}), Path(folder, f"{name}.ipynb"))
    open_notebook(page, server, f"{name}.ipynb")
    run_all(page)
    page.wait_for_selector(".rt-answer")
    page.wait_for_selector(".widget-interact img")
    page.wait_for_timeout(1500)
    page.evaluate(_WATCH)
    panel = all_panels()[name]()
    selectors = f".rt-control-{panel.main}", ".widget-interact"
    times = [[page.evaluate(_MOVE, [selector, value]) for selector in selectors] for value in moves(panel)]
    if any(None in pair for pair in times):
        raise RuntimeError(f"{name}: a move was never painted: {times}")
    command(page, "docmanager:save")
    page.evaluate(
        "jupyterapp.serviceManager.sessions.stopIfNeeded(jupyterapp.shell.currentWidget.context.path)"
    )
    ours, baseline = (statistics.median(column) for column in zip(*times, strict=True))
    return ours, baseline


def main(arguments: list[str]) -> int:
    dense, names = "--dense" in arguments, chosen_panels([a for a in arguments if a != "--dense"])
    missed = False
    print("| Panel | Panel (ms) | `interact` (ms) | Ratio |\n|---|--:|--:|--:|")
    with (
        tempfile.TemporaryDirectory() as folder,
        jupyterlab(folder) as server,
        chromium(1280, 800, 1 + dense) as page,
    ):
        for name in names:
            ours, baseline = measure(page, server, folder, name, dense)
            miss = ours / baseline > TARGET
            missed |= miss
            print(
                f"| {name} | {ours:.0f} | {baseline:.0f} | {ours / baseline:.2f}{' (miss)' * miss} |",
                flush=True,
            )
    return missed


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
